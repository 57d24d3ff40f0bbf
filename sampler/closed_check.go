package sampler

import (
	"maps"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// constantsRounding is the probability by which a right formula may be off because its numbers are
// rounded: 0.3 in the formula, 3/10 in the algebra.
const constantsRounding = 1e-13

// fourUlp is the share of a number that is 2 to 4 of its ulp.
const fourUlp = 0x1p-51

// A tailPoint is a probability in the lower or the upper tail.
type tailPoint struct {
	p     float64
	upper bool
}

// u returns the point's place in (0, 1), with all its digits.
func (t tailPoint) u() wide.Float {
	if t.upper {
		return wide.Sum(1, -t.p)
	}
	return wide.From(t.p)
}

// A formCheck holds candidate formulas against a numeric law. It evaluates them with some 30
// digits, so it tells a wrong formula from one that only cancels in float64.
type formCheck struct {
	problem   *problem
	law       law.Law
	variable  string
	tolerance float64 // relative: wider than the law's error, and far below that of a wrong formula
	points    []tailPoint
	values    []float64 // the quantiles of points, and places in the domain that hold no mass
	refused   []form    // those for which a formula was not read back
}

func newFormCheck(p *problem, l law.Law) *formCheck {
	c := &formCheck{problem: p, law: l, variable: p.variable, tolerance: max(1e-8, 100*l.Summary().Error)}
	if p.form == formQuantile {
		c.variable = "x"
	}
	for _, upper := range []bool{false, true} {
		for _, probability := range checkedProbabilities(l, upper) {
			c.points = append(c.points, tailPoint{probability, upper})
			c.values = append(c.values, l.Quantile(probability, upper))
		}
	}
	c.values = slices.DeleteFunc(append(c.values, emptyPlaces(l)...), func(x float64) bool {
		return math.IsInf(x, 0) || !(p.domain.Low < x && x < p.domain.High) && p.form != formQuantile
	})
	return c
}

// checkedProbabilities covers one tail evenly, then far out, then each piece and narrow feature.
func checkedProbabilities(l law.Law, upper bool) []float64 {
	const even, mostKnots = 16, 48 // no probability is round, so as to miss the breaks
	var ps []float64
	for i := range even {
		ps = append(ps, (float64(i)+0.61)/(2*even))
	}
	for p := 0.007; p > 10*constantsRounding; p /= 7 {
		ps = append(ps, p)
	}
	breaks, probes := l.Knots(upper)
	ps = append(ps, thinned(probes, mostKnots)...)
	before := 0.0
	for _, p := range thinned(breaks, mostKnots) {
		ps, before = append(ps, (before+p)/2), p
	}
	return slices.DeleteFunc(append(ps, (before+0.499)/2), func(p float64) bool { return p < 10*constantsRounding })
}

// thinned returns at most count of values, evenly picked.
func thinned(values []float64, count int) []float64 {
	picked := make([]float64, min(count, len(values)))
	for i := range picked {
		picked[i] = values[i*len(values)/len(picked)]
	}
	return picked
}

// emptyPlaces returns a value in each gap of the support, and some beyond its ends.
func emptyPlaces(l law.Law) []float64 {
	const mostGaps = 32
	var places []float64
	support := l.Summary().Support
	for i := 1; i < min(len(support), mostGaps); i++ {
		places = append(places, support[i-1].High/2+support[i].Low/2)
	}
	hull, width := hullOf(l), l.Quantile(0.25, true)-l.Quantile(0.25, false)
	for _, distance := range []float64{width / 7, width * 3, width * 100} {
		places = append(places, hull.Low-distance, hull.High+distance)
	}
	return places
}

// compile returns the tape of a formula in variables and p's other parameters, or nil.
func (p *problem) compile(formula *expr.Node, variables ...string) *eval.Tape {
	values := maps.Clone(p.params)
	for _, name := range variables {
		delete(values, name)
	}
	tape, err := compile.Tape(formula.Substitute(values), variables...)
	if err != nil {
		return nil
	}
	return tape
}

func (c *formCheck) isMass(formula *expr.Node) bool {
	tape, want := c.problem.compile(formula), c.law.Summary().LogMass
	if tape == nil {
		return false
	}
	mass := tape.EvalWide()
	const logRounding = 1e-14 // relative; it matters for a mass such as exp(1e9)
	return mass.Sign() > 0 && math.Abs(mass.Log64()-want) <= c.tolerance+logRounding*math.Abs(want)
}

// nearby returns x moved down and up by the few ulp that a rounded end or break may be off.
func nearby(x float64) (below, above float64) {
	step := max(math.Abs(x)*0x1p-49, math.SmallestNonzeroFloat64)
	return x - step, x + step
}

func isBetween(x, a, b, slack float64) bool { return min(a, b)-slack <= x && x <= max(a, b)+slack }

func (c *formCheck) isCDF(formula *expr.Node) bool {
	tape := c.problem.compile(formula, c.variable)
	return tape != nil && !slices.ContainsFunc(c.values, func(x float64) bool {
		got, upper := tape.EvalWide(wide.From(x)), c.law.Tail(x, false) > 0.5
		if upper {
			got = wide.From(1).Sub(got)
		}
		below, above := nearby(x)
		a, b := c.law.Tail(below, upper), c.law.Tail(above, upper)
		return !isBetween(got.Float64(), a, b, c.tolerance*max(a, b)+constantsRounding) && !c.isAtEnd(x)
	})
}

// isAtEnd reports whether x is so near an end of the support that rounding may put it outside a formula's domain.
func (c *formCheck) isAtEnd(x float64) bool {
	hull := hullOf(c.law)
	below, above := nearby(x)
	return isBetween(hull.Low, below, above, 0) || isBetween(hull.High, below, above, 0)
}

func (c *formCheck) isDensity(formula *expr.Node) bool {
	tape := c.problem.compile(formula, c.variable)
	return tape != nil && c.law.Summary().Kind == law.Continuous && !slices.ContainsFunc(c.values, func(x float64) bool {
		got, want := tape.EvalWide(wide.From(x)), c.law.LogProb(x)
		// With no domain given, the formula is read back as ending where it is undefined.
		outside := math.IsInf(want, -1) && got.IsNaN() && !c.problem.domain.given()
		if outside || math.IsInf(want, 1) || c.isAtEnd(x) {
			return false
		}
		below, above := nearby(x)
		a, b := c.law.LogProb(below), c.law.LogProb(above)
		return got.Sign() < 0 || !isBetween(got.Log64(), min(a, want, b), max(a, want, b), c.tolerance)
	})
}

func (c *formCheck) isQuantile(formula *expr.Node) bool {
	tape := c.problem.compile(formula, "u")
	return tape != nil && !slices.ContainsFunc(c.points, func(t tailPoint) bool {
		return !isQuantileOf(c.law, t, tape.EvalWide(t.u()).Float64(), c.tolerance*t.p+constantsRounding, fourUlp)
	})
}

// isQuantileOf reports whether x is, but for the share rounding of itself, the quantile of a probability within slack of t's.
func isQuantileOf(l law.Law, t tailPoint, x, slack, rounding float64) bool {
	a, b := l.Quantile(max(t.p-slack, 0), t.upper), l.Quantile(min(t.p+slack, 0.5), t.upper)
	if t.p+slack > 0.5 {
		b = l.Quantile(1-t.p-slack, !t.upper)
	}
	return isBetween(x, a, b, min(math.Abs(x), math.MaxFloat64)*rounding+math.SmallestNonzeroFloat64)
}
