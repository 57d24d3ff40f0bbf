package algebra

import (
	"cmp"
	"math"
	"slices"

	"github.com/variate/variate/expr"
)

// maxPieces bounds the branches of a result. Nobody reads more.
const maxPieces = 32

// A piece is a form between two constants. Its variable x is its own, and has that range.
type piece struct{ low, high, x, f *form }

// restricted returns p's form between low and high, simplified by what is known there.
func (c *calc) restricted(p piece, low, high *form) piece {
	x := c.variable(p.x.name, c.value(low), c.value(high))
	return piece{low, high, x, c.replace(p.f, p.x, x)}
}

// cut splits p at points inside it.
func (c *calc) cut(p piece, points []*form) []piece {
	slices.SortFunc(points, func(a, b *form) int { return cmp.Compare(c.value(a), c.value(b)) })
	points = slices.CompactFunc(points, func(a, b *form) bool { return sameNumber(c.value(a), c.value(b)) })
	var pieces []piece
	low := p.low
	for _, high := range append(points, p.high) {
		pieces, low = append(pieces, c.restricted(p, low, high)), high
	}
	return pieces
}

// sameNumber reports whether a and b differ only by the rounding of a short formula.
func sameNumber(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-14*min(math.Abs(a), math.Abs(b))
}

func (c *calc) isInside(point, x *form) bool {
	s, at := c.bounds(x), c.value(point)
	return s.low < at && at < s.high && !sameNumber(at, s.low) && !sameNumber(at, s.high)
}

func isSwitch(f *form) bool {
	switch f.op {
	case "abs", "sign", "floor", "ceil", expr.Not:
		return f.varies
	}
	return f.varies && isComparison(f)
}

// smoothPieces splits p until no piece holds a condition, abs, sign, floor or ceil. It returns nil if it cannot.
func (c *calc) smoothPieces(p piece) []piece {
	var done []piece
	for todo := []piece{p}; len(todo) > 0; {
		p, todo = todo[0], todo[1:]
		s := p.f.find(isSwitch)
		if s == nil {
			done = c.appendPiece(done, p)
			continue
		}
		points, ok := c.switchPoints(s, p.x)
		switch {
		case !ok || len(done)+len(todo)+len(points) > maxPieces:
			return nil
		case len(points) > 0:
			todo = append(c.cut(p, points), todo...)
		default:
			p.f = c.replace(p.f, s, c.settled(s))
			todo = slices.Insert(todo, 0, p)
		}
	}
	return done
}

// appendPiece adds p, or widens the last piece if that has the same constant value.
func (c *calc) appendPiece(pieces []piece, p piece) []piece {
	if last := len(pieces) - 1; last >= 0 && pieces[last].f == p.f {
		pieces[last] = c.restricted(p, pieces[last].low, p.high)
		return pieces
	}
	return append(pieces, p)
}

// switchPoints returns some of the points where s switches, and none only if it has none.
func (c *calc) switchPoints(s, x *form) ([]*form, bool) {
	y := s.args[0]
	switch s.op {
	case expr.Equal, expr.NotEqual, expr.Not:
		return nil, true
	case "floor", "ceil":
		bounds := c.bounds(y)
		if !(bounds.high-bounds.low <= maxPieces && math.Abs(bounds.low) < maxWhole) {
			return nil, false
		}
		for n := int(math.Ceil(bounds.low)); float64(n) < bounds.high; n++ {
			if points, ok := c.zeros(c.sub(y, c.integer(n)), x); !ok || len(points) > 0 {
				return points, ok
			}
		}
		return nil, true
	case "abs", "sign":
		return c.zeros(y, x)
	}
	return c.zeros(c.sub(y, s.args[1]), x)
}

// settled returns what s is on a piece where it does not switch.
func (c *calc) settled(s *form) *form {
	if s.is("abs") {
		return c.mul(c.decimal(math.Copysign(1, c.value(s.args[0]))), s.args[0])
	}
	return c.decimal(c.value(s))
}

// landmarks returns the zeros of the lines and quadratics in f, and the vertices of the latter, innermost first.
func (c *calc) landmarks(f, x *form) []*form {
	var points []*form
	for _, g := range slices.Backward(f.parts(varies)) {
		if isComparison(g) {
			g = c.sub(g.args[0], g.args[1])
		}
		switch p, _ := c.polynomial(g, x); p.degree() {
		case 1:
			points = append(points, c.neg(c.div(p[0], p[1])))
		case 2:
			points = append(append(points, c.neg(c.div(p[1], c.times(2, p[2])))), c.quadraticRoots(p)...)
		}
	}
	return points
}

// antiderivative returns an integral of p that is continuous wherever it is finite, or nil.
func (c *calc) antiderivative(p piece) []piece {
	var pieces []piece
	for _, smooth := range c.smoothPieces(p) {
		found := c.integratePiece(smooth)
		if found == nil {
			return nil
		}
		pieces = append(pieces, found...)
	}
	for i := 1; i < len(pieces); i++ {
		_, before := c.ends(pieces[i-1])
		after, _ := c.ends(pieces[i])
		if before == nil || after == nil {
			return nil
		}
		if c.isFinite(before) && c.isFinite(after) {
			pieces[i].f = c.add(pieces[i].f, c.expand(c.sub(before, after)))
		}
	}
	return pieces
}

// ends returns the limits of p at its two ends.
func (c *calc) ends(p piece) (low, high *form) {
	return c.limit(p.f, p.x, p.low), c.limit(p.f, p.x, p.high)
}

// integratePiece integrates p whole, or else on each side of a centre, where the signs of more things are known.
func (c *calc) integratePiece(p piece) []piece {
	if pieces := c.integrateEach([]piece{p}); pieces != nil {
		return pieces
	}
	centres := slices.DeleteFunc(c.landmarks(p.f, p.x), func(point *form) bool { return !c.isInside(point, p.x) })
	if len(centres) == 0 {
		return nil
	}
	return c.integrateEach(c.cut(p, centres[len(centres)-1:]))
}

func (c *calc) integrateEach(pieces []piece) []piece {
	var results []piece
	for _, p := range pieces {
		var result *form
		c.within(integralSteps, func() { result = c.integrate(p.f, p.x, maxEffort) })
		if p.f = result; result == nil {
			return nil
		}
		smooth := c.smoothPieces(p)
		if !result.calls("ceil") || smooth == nil {
			smooth = []piece{p}
		}
		results = append(results, smooth...)
	}
	return results
}

// inverse returns the pieces of the inverse of monotone pieces, in ascending order of its variable,
// or nil. A jump becomes a constant piece, and a constant piece a jump.
func (c *calc) inverse(pieces []piece, name string) []piece {
	var result []piece
	var reached *form
	for _, p := range pieces {
		low, high := c.ends(p)
		if low == nil || high == nil {
			return nil
		}
		y := c.newSymbol(name, true, hull(c.value(low), c.value(high)), *c.witness(p.f))
		if reached != nil && !c.meet(reached, low) {
			result = append(result, piece{reached, low, y, p.low})
		}
		if reached = high; !p.f.varies {
			continue
		}
		x := c.isolate(p.f, y, p.x, maxDetours)
		if x == nil && occurrences(c.simplify(p.f), p.x) < occurrences(p.f, p.x) {
			x = c.isolate(c.simplify(p.f), y, p.x, maxDetours)
		}
		if !c.isFinite(x) {
			return nil
		}
		result = append(result, piece{low, high, y, x})
	}
	return c.ascending(result)
}

// ascending returns pieces that all rise, or reversed if they all fall, and else nil.
func (c *calc) ascending(pieces []piece) []piece {
	falls := func(p piece) bool { return c.value(p.high) < c.value(p.low) }
	if !slices.ContainsFunc(pieces, falls) {
		return pieces
	}
	for i, p := range pieces {
		if !falls(p) {
			return nil
		}
		pieces[i].low, pieces[i].high = p.high, p.low
	}
	slices.Reverse(pieces)
	return pieces
}

// meet reports whether two values of a function are the same, but for the rounding of long formulas.
func (c *calc) meet(a, b *form) bool {
	return a == b || c.isFinite(a) && math.Abs(c.value(a)-c.value(b)) <= 1e-12*max(1, math.Abs(c.value(a)))
}

// join writes pieces as one formula. op, which is < or <=, compares the variable with the end of each.
func (c *calc) join(pieces []piece, op expr.Op) *expr.Node {
	var joined, next *expr.Node
	for _, p := range slices.Backward(pieces) {
		node := c.presented(p.f)
		switch {
		case joined == nil:
			joined = node
		case !node.Same(next):
			joined = expr.Apply(expr.If, expr.Apply(op, expr.Name(p.x.name), c.presented(p.high)), node, joined)
		}
		next = node
	}
	return joined
}
