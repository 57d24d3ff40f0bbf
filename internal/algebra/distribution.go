package algebra

import (
	"maps"
	"math"
	"slices"

	"github.com/variate/variate/expr"
)

// A Role says what the formula of a distribution gives.
type Role int

// The roles of a formula.
const (
	Density Role = iota
	Cumulative
	Quantile
)

// A Distribution is a formula that is known to state one. The Problem's range is the hull of the
// support, or (0, 1) for a quantile function.
type Distribution struct {
	Problem
	Role   Role
	Domain [2]*expr.Node // the ends of the domain as typed; nil is infinite
}

// Forms are the closed forms of a distribution, each nil if none was found. The
// quantile function is in u, and the others are in the distribution's variable, or x.
type Forms struct{ PDF, CDF, Quantile, Mass *expr.Node }

// A derivation holds the work on one distribution.
type derivation struct {
	*calc
	Distribution
	whole    piece
	narrowed [2]bool // the support ends before the domain does
	forms    Forms
}

// WithNumber returns d with the value of a parameter in place of its name.
func (d Distribution) WithNumber(name string) Distribution {
	value := map[string]*expr.Node{name: expr.Number(d.Values[name])}
	d.Formula, d.Values = d.Formula.Substitute(value), maps.Clone(d.Values)
	delete(d.Values, name)
	for side, end := range d.Domain {
		if end != nil {
			d.Domain[side] = end.Substitute(value)
		}
	}
	return d
}

// derive runs work within a budget.
func (d Distribution) derive(r reading, steps int, work func(*derivation)) *derivation {
	// The results have a variable of their own, which no parameter may hide.
	own := "u"
	if d.Role == Quantile {
		own = "x"
	}
	if _, taken := d.Values[own]; taken {
		d = d.WithNumber(own)
	}
	c, x := d.start(true, r)
	w := &derivation{calc: c, Distribution: d}
	c.within(steps, func() {
		w.whole = piece{x: x, f: c.readBasic(d.Formula)}
		w.whole.low, w.whole.high = w.end(0, d.Low), w.end(1, d.High)
		work(w)
	})
	return w
}

// Tests say whether a candidate for each form is right.
type Tests struct{ PDF, CDF, Quantile, Mass func(*expr.Node) bool }

// Forms searches for the closed forms that pass the tests.
func (d Distribution) Forms(tests Tests) Forms {
	work := (*derivation).fromDensityOrCDF
	if d.Role == Quantile {
		work = (*derivation).fromQuantile
	}
	var kept Forms
	steps := searchSteps
	try := func(r reading) *derivation {
		w := d.derive(r, steps, work)
		steps -= w.spent()
		keep := func(kept **expr.Node, found *expr.Node, passes func(*expr.Node) bool) {
			if found != nil && (*kept == nil || r == decimalsAsNames && isMuchShorter(found, *kept)) && passes(found) {
				*kept = found
			}
		}
		keep(&kept.PDF, w.forms.PDF, tests.PDF)
		keep(&kept.CDF, w.forms.CDF, tests.CDF)
		keep(&kept.Quantile, w.forms.Quantile, tests.Quantile)
		keep(&kept.Mass, w.forms.Mass, tests.Mass)
		return w
	}
	first := try(byName)
	if first.sawQuadratic && (kept.PDF == nil || kept.CDF == nil || kept.Quantile == nil) {
		try(otherRoots)
	}
	if len(d.Values) > 0 && (kept.CDF == nil || kept.Quantile == nil) {
		try(byValue)
	}
	if first.sawDecimal && kept.CDF != nil {
		try(decimalsAsNames)
	}
	return kept
}

// isMuchShorter reports whether a saves over a tenth of b's text, which is worth giving up exact fractions for.
func isMuchShorter(a, b *expr.Node) bool { return 10*len(a.String()) < 9*len(b.String()) }

// Mass searches only for the mass, with the parameters by name. The result is not checked.
func (d Distribution) Mass() *expr.Node {
	return d.derive(byName, searchSteps/2, func(w *derivation) { w.normalized() }).forms.Mass
}

// Density returns the density as stated, simplified but not normalized, or nil. The result is not checked.
func (d Distribution) Density() *expr.Node {
	return d.derive(decimalsAsNames, presentSteps, func(w *derivation) {
		switch w.Role {
		case Density:
			w.forms.PDF = w.guardDensity(w.presented(w.read(w.Formula)))
		case Cumulative:
			w.forms.PDF = w.guardDensity(w.join(w.slopesOf(w.smoothPieces(w.whole)), expr.Less))
		}
	}).forms.PDF
}

// end returns a form for one end of the support: as typed, or as the formula has it, or as a number.
func (w *derivation) end(side int, at float64) *form {
	if !isFinite(at) || w.Role == Quantile {
		return w.decimal(at)
	}
	if typed := w.Domain[side]; typed != nil {
		if typed.Op() == expr.Literal && typed.Value() == at && digits(at) > typedDigits {
			return w.recognize(at) // as from Go's math.Pi
		}
		if end := w.readBasic(typed); sameNumber(w.value(end), at) {
			return end
		}
	}
	w.narrowed[side] = true
	// Over the whole line, no condition has been settled yet.
	x := w.variable(w.Variable, math.Inf(-1), math.Inf(1))
	for _, point := range w.landmarks(w.readIn(x), x) {
		if sameNumber(w.value(point), at) {
			return point
		}
	}
	return w.recognize(at)
}

func (w *derivation) fromDensityOrCDF() {
	pieces, mass := w.normalized()
	if pieces == nil {
		return
	}
	w.forms.CDF = w.cumulative(pieces)
	if w.Role == Density {
		w.forms.PDF = w.guardDensity(w.presented(w.div(w.read(w.Formula), mass)))
	} else {
		w.forms.PDF = w.guardDensity(w.join(w.slopesOf(pieces), expr.Less))
	}
	if w.Role == Cumulative {
		pieces = w.withEnds(pieces) // a jump from one of them is an atom
	}
	w.forms.Quantile = w.join(w.inverse(pieces, "u"), expr.LessEq)
}

func (w *derivation) fromQuantile() {
	w.forms.Mass = expr.Number(1)
	w.forms.Quantile = w.presented(w.replace(w.read(w.Formula), w.whole.x, w.variable("u", 0, 1)))
	pieces := w.inverse(w.smoothPieces(w.whole), "x")
	if len(pieces) == 0 {
		return
	}
	w.whole = piece{low: pieces[0].low, high: pieces[len(pieces)-1].high, x: pieces[0].x}
	w.narrowed = [2]bool{w.isFinite(w.whole.low), w.isFinite(w.whole.high)}
	w.forms.CDF = w.cumulative(pieces)
	w.forms.PDF = w.guardDensity(w.join(w.slopesOf(pieces), expr.Less))
}

// normalized returns the pieces of the CDF, scaled to rise from 0 to 1, and the mass. Both are nil if it finds none.
func (w *derivation) normalized() (pieces []piece, mass *form) {
	if w.Role == Density {
		pieces = w.antiderivative(w.whole)
	} else {
		pieces = w.smoothPieces(w.whole)
	}
	if pieces == nil {
		return nil, nil
	}
	first, last := pieces[0], pieces[len(pieces)-1]
	low, high := w.limit(first.f, first.x, first.low), w.limit(last.f, last.x, last.high)
	if w.Role == Cumulative {
		low, high = w.beyond(0, low), w.beyond(1, high)
	}
	if !w.isFinite(low) || !w.isFinite(high) {
		return nil, nil
	}
	mass = w.expand(w.sub(high, low))
	mass = w.shortest(w.factorFully(mass), mass)
	w.forms.Mass = w.presented(mass)
	for i, p := range pieces {
		pieces[i].f = w.tidy(w.div(w.factorTerms(w.sub(p.f, low)), w.factor(mass)))
	}
	return pieces, mass
}

// beyond returns the constant that a CDF has just below its support or at the top of it, if it jumps
// there, and else its limit.
func (w *derivation) beyond(side int, limit *form) *form {
	at := w.whole.high
	if side == 0 {
		const sliver = 1e-9 // wider than the rounding of an end, and narrower than any typed piece
		at = w.variable(w.Variable, w.Low-sliver*max(1, math.Abs(w.Low)), w.Low)
	}
	if !isFinite([]float64{w.Low, w.High}[side]) {
		return limit
	}
	if outside := w.readIn(at); outside.kind == number && (limit == nil || !w.meet(outside, limit)) {
		w.narrowed[side] = true
		return outside
	}
	return limit
}

// readIn reads the formula with x in place of its variable.
func (w *derivation) readIn(x *form) *form {
	return reader{calc: w.calc, basic: true, bound: map[string]*form{w.Variable: x}, done: map[*expr.Node]*form{}}.read(w.Formula)
}

// factorTerms takes the constants that all terms share out of f, and leaves the rest as it is.
func (c *calc) factorTerms(f *form) *form {
	var terms []*form
	var flatten func(k, f *form)
	flatten = func(k, f *form) {
		for _, term := range f.terms() {
			if varying, constant := c.split(term, varies); varying.kind == sum {
				flatten(c.mul(k, constant), varying)
			} else {
				terms = append(terms, c.mul(k, term))
			}
		}
	}
	flatten(c.one, f)
	common, rest := c.pullCommon(c.add(terms...))
	varying, constant := c.split(common, varies)
	if varying != c.one {
		rest = c.add(mapped(rest.terms(), func(term *form) *form { return c.mul(varying, term) })...)
	}
	return c.mul(constant, rest)
}

func (c *calc) slopesOf(pieces []piece) []piece {
	slopes := slices.Clone(pieces)
	for i, p := range pieces {
		slopes[i].f = c.slope(p.f, p.x)
	}
	return slopes
}

// withEnds adds to the pieces of a CDF the 0 below the support and the 1 above it, where the domain goes on.
func (w *derivation) withEnds(pieces []piece) []piece {
	pieces = slices.Clone(pieces)
	if w.narrowed[0] {
		pieces = slices.Insert(pieces, 0, piece{w.whole.low, w.whole.low, w.whole.x, w.zero})
	}
	if w.narrowed[1] {
		pieces = append(pieces, piece{w.whole.high, w.whole.high, w.whole.x, w.one})
	}
	return pieces
}

func (w *derivation) cumulative(pieces []piece) *expr.Node {
	return w.join(w.withEnds(w.unwound(pieces)), expr.Less)
}

// guardDensity makes a density 0 where the domain goes on beyond the support.
func (w *derivation) guardDensity(density *expr.Node) *expr.Node {
	if density == nil {
		return nil
	}
	var outside []*expr.Node
	for side, end := range []*form{w.whole.low, w.whole.high} {
		if w.narrowed[side] {
			outside = append(outside, expr.Apply([]expr.Op{expr.Less, expr.Greater}[side], expr.Name(w.whole.x.name), w.presented(end)))
		}
	}
	switch len(outside) {
	case 0:
		return density
	case 2:
		outside[0] = expr.Apply(expr.Or, outside...)
	}
	return expr.Apply(expr.If, outside[0], expr.Number(0), density)
}
