package algebra

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
)

// byRoots solves a ratio of polynomials.
func (eq equation) byRoots() *form { return eq.rootOf(eq.sub(eq.f, eq.y)) }

// rootOf returns the x at which a ratio of polynomials in x is 0, or nil.
func (eq equation) rootOf(f *form) *form {
	if !eq.isRational(f, eq.x) {
		return nil
	}
	numerator, _ := eq.split(eq.factor(f), func(g *form) bool {
		base, exponent := eq.asPower(g)
		return base.kind == sum && g.has(eq.x) && !eq.looksNegative(exponent)
	})
	p, ok := eq.polynomial(numerator, eq.x)
	switch {
	case !ok || p.degree() < 1:
		return nil
	case p.degree() == 1:
		return eq.neg(eq.div(p[0], p[1]))
	case p.degree() == 2:
		roots := eq.quadraticRoots(p)
		if eq.sawQuadratic = true; (eq.reciprocalRoots || eq.sign(p[2]) == 0) && eq.sign(p[0]) != 0 {
			// The usual formula is 0/0 where the leading coefficient passes 0. That for 1/x is not.
			roots = mapped(eq.quadraticRoots(polynomial{p[2], p[1], p[0]}), eq.inv)
		}
		return eq.matching(eq.x, append(roots, mapped(roots, eq.withoutAbs)...)...)
	}
	// The polynomial in z = x + shift has no second term.
	p = eq.monic(p)
	shift := eq.div(p[p.degree()-1], eq.integer(p.degree()))
	z := eq.standIn("z", eq.add(eq.x, shift))
	if p, ok = eq.polynomial(eq.at(p, eq.sub(z, shift)), z); !ok {
		return nil
	}
	if root := eq.depressedRoot(p, z); root != nil {
		return eq.sub(root, shift)
	}
	return nil
}

// depressedRoot returns the root z of a monic polynomial that has no second term, or nil.
func (c *calc) depressedRoot(p polynomial, z *form) *form {
	switch n := p.degree(); {
	case n < 3:
		return nil
	case !slices.ContainsFunc(p[1:n], func(f *form) bool { return f != c.zero }):
		return c.root(c.neg(p[0]), c.integer(n), z)
	case n == 3:
		return c.matching(z, c.cubicRoots(p[1], p[0])...)
	case n == 4 && p[1] == c.zero:
		if square := c.matching(c.square(z), c.quadraticRoots(polynomial{p[0], p[2], c.one})...); square != nil {
			return c.root(square, c.two, z)
		}
	}
	return nil
}

// cubicRoots returns formulas for the real roots of z³ + p·z + q. With z = 2r·s the cubic becomes
// the rule for the sine or hyperbolic sine or cosine of a triple angle, which needs no complex numbers.
func (c *calc) cubicRoots(p, q *form) []*form {
	r := c.sqrt(c.mul(c.ratio(c.sign(p), 3), p))
	triple := c.div(q, c.times(2, c.pow(r, c.integer(3))))
	root := func(op expr.Op, sign int, shift *form) *form {
		third := c.div(c.add(c.call("a"+op, c.times(sign, triple)), shift), c.integer(3))
		return c.mul(c.two, r, c.call(op, third))
	}
	if c.sign(p) > 0 {
		return []*form{root("sinh", -1, c.zero)}
	}
	turn := c.times(2, c.pi)
	lowest, highest := root("sin", 1, c.neg(turn)), root("sin", 1, turn)
	onlyLow, onlyHigh := c.neg(root("cosh", 1, c.zero)), root("cosh", -1, c.zero)
	return []*form{
		root("sin", 1, c.zero), lowest, highest, onlyLow, onlyHigh,
		c.choice(c.call(expr.Less, triple, c.one), lowest, onlyLow),
		c.choice(c.call(expr.Greater, triple, c.minusOne), highest, onlyHigh),
	}
}

// zeros returns the points in the range of x at which f changes sign, in no order and perhaps with
// others among them. It fails if it cannot tell.
func (c *calc) zeros(f, x *form) (zeros []*form, ok bool) {
	for _, factor := range c.factorFully(f).factors() {
		base, _ := c.asPower(factor)
		if !base.varies || c.provenSign(base) != 0 {
			continue
		}
		found, ok := c.zerosOfFactor(base, x)
		if !ok {
			return nil, false
		}
		zeros = append(zeros, found...)
	}
	return slices.DeleteFunc(zeros, func(z *form) bool { return !c.isInside(z, x) }), true
}

func (c *calc) zerosOfFactor(f, x *form) ([]*form, bool) {
	if p, ok := c.polynomial(f, x); ok && p.degree() == 1 {
		return []*form{c.neg(c.div(p[0], p[1]))}, true
	} else if ok && p.degree() == 2 {
		return c.quadraticRoots(p), true
	}
	if wave := f.find(func(g *form) bool { return g.varies && (g.is("sin") || g.is("cos")) }); wave != nil {
		if line := c.ofDegree(1, f, wave); line != nil && !line[0].varies && !line[1].varies {
			return c.crossings(wave, c.neg(c.div(line[0], line[1])), x)
		}
	}
	if c.provenSign(c.factor(c.slope(f, x))) != 0 {
		y := c.newSymbol("y", true, c.bounds(f), *c.witness(f))
		if inverse := c.isolate(f, y, x, maxDetours); inverse != nil {
			return []*form{c.replace(inverse, y, c.zero)}, true
		}
	}
	return nil, c.sign(f) != 0
}

// crossings returns the x at which a sine or cosine of a line has the given value.
func (c *calc) crossings(wave, value, x *form) ([]*form, bool) {
	line, angle := c.ofDegree(1, wave.args[0], x), c.bounds(wave.args[0])
	if math.Abs(c.value(value)) >= 1 {
		return nil, true
	}
	if line == nil || !(angle.high-angle.low <= maxPieces*math.Pi && math.Abs(angle.low) < maxWhole) {
		return nil, false
	}
	first := c.call("a"+wave.op, value)
	second := c.neg(first)
	if wave.is("sin") {
		second = c.sub(c.pi, first)
	}
	var points []*form
	for turn := int(math.Floor(angle.low/(2*math.Pi))) - 1; float64(turn-1)*2*math.Pi < angle.high; turn++ {
		for _, y := range []*form{first, second} {
			points = append(points, c.div(c.sub(c.add(y, c.times(2*turn, c.pi)), line[0]), line[1]))
		}
	}
	return points, true
}
