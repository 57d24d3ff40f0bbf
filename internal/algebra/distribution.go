package algebra

import (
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

// Forms are candidates for the closed forms of a distribution, each nil if none was found. The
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

// Forms searches for the closed forms. Parameters stay names, or else are put in as numbers, which
// finds the forms that exist only for those values.
func (d Distribution) Forms(byName bool) Forms {
	c, x := d.start(true, byName)
	w := derivation{calc: c, Distribution: d}
	c.within(searchSteps, func() {
		w.whole = piece{x: x, f: c.readBasic(d.Formula)}
		w.whole.low, w.whole.high = w.end(0, d.Low), w.end(1, d.High)
		switch d.Role {
		case Density:
			w.fromDensity()
		case Cumulative:
			w.fromCumulative()
		case Quantile:
			w.fromQuantile()
		}
	})
	return w.forms
}

// end returns a form for one end of the support: as typed, or as the formula has it, or as a number.
func (w *derivation) end(side int, at float64) *form {
	if !isFinite(at) || w.Role == Quantile {
		return w.decimal(at)
	}
	if typed := w.Domain[side]; typed != nil {
		if end := w.readBasic(typed); sameNumber(w.value(end), at) {
			return end
		}
	}
	w.narrowed[side] = true
	// Over the whole line, no condition has been settled yet.
	name := w.Variable
	x := w.variable(name, anything().low, anything().high)
	f := reader{calc: w.calc, basic: true, bound: map[string]*form{name: x}, done: map[*expr.Node]*form{}}.read(w.Formula)
	for _, point := range w.landmarks(f, x) {
		if sameNumber(w.value(point), at) {
			return point
		}
	}
	return w.recognize(at)
}

func (w *derivation) fromDensity() {
	pieces := w.antiderivative(w.whole)
	if pieces == nil {
		return
	}
	low, _ := w.ends(pieces[0])
	_, high := w.ends(pieces[len(pieces)-1])
	mass := w.normalize(pieces, low, high)
	if mass == nil {
		return
	}
	w.forms.PDF = w.guardDensity(w.presented(w.div(w.read(w.Formula), mass)))
	w.forms.CDF = w.cumulative(pieces)
	w.forms.Quantile = w.join(w.inverse(pieces, "u"), expr.LessEq)
}

func (w *derivation) fromCumulative() {
	pieces := w.smoothPieces(w.whole)
	if pieces == nil {
		return
	}
	low, _ := w.ends(pieces[0])
	_, high := w.ends(pieces[len(pieces)-1])
	if w.normalize(pieces, low, high) == nil {
		return
	}
	w.forms.CDF = w.cumulative(pieces)
	w.forms.PDF = w.guardDensity(w.join(w.slopesOf(pieces), expr.Less))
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

// normalize scales pieces that rise from low to high so that they rise from 0 to 1, and returns the mass or nil.
func (w *derivation) normalize(pieces []piece, low, high *form) *form {
	if !w.isFinite(low) || !w.isFinite(high) {
		return nil
	}
	mass := w.expand(w.sub(high, low))
	mass = w.shortest(w.factorFully(mass), mass)
	if w.isZero(mass) && !mass.calls("erf", "gammainc", "betainc") {
		return nil
	}
	w.forms.Mass = w.presented(mass)
	for i, p := range pieces {
		pieces[i].f = w.tidy(w.div(w.factorTerms(w.sub(p.f, low)), w.factor(mass)))
	}
	return mass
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

// cumulative writes a CDF, with the 0 below the support and the 1 above it if the domain goes on.
func (w *derivation) cumulative(pieces []piece) *expr.Node {
	pieces = slices.Clone(pieces)
	if w.narrowed[0] {
		pieces = slices.Insert(pieces, 0, piece{high: w.whole.low, x: w.whole.x, f: w.zero})
	}
	if w.narrowed[1] {
		pieces = append(pieces, piece{f: w.one})
	}
	// The float nearest to a pole of the tangent is below it, and belongs to the piece below.
	if slices.ContainsFunc(pieces, func(p piece) bool { return p.f.calls("tan") }) {
		return w.join(pieces, expr.LessEq)
	}
	return w.join(pieces, expr.Less)
}

// guardDensity makes a density 0 where the domain goes on beyond the support.
func (w *derivation) guardDensity(density *expr.Node) *expr.Node {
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
