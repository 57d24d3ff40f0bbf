package symbolic

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/algebra"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/wide"
)

const (
	// tolerance allows for the difference between a decimal and its float, raised to a high power.
	tolerance = 1e-9
	// noiseMargin is how far a gap must stand above the estimate of its own rounding to be real.
	noiseMargin = 16
	// leastAgreed is the fewest points that pass a formula, so that one with no digits anywhere does not.
	leastAgreed = 3
	// farOut is where a function may have come so close to its limit that its inverse gets an argument out of range.
	farOut = 4
)

func isIntegral(p algebra.Problem, integral *expr.Node) bool {
	slope, err := Derivative(integral, p.Variable)
	if err != nil {
		return false
	}
	// The slope of a formula can be defined where the formula is not, as that of log(x) is.
	defined := expr.Apply(expr.If, expr.Apply(expr.Equal, integral, integral), slope, expr.Number(math.NaN()))
	return agree(p, p.Formula, defined, p.Formula)
}

func isInverse(p algebra.Problem, inverse *expr.Node, value string) bool {
	return agree(p, p.Formula, inverse.Substitute(map[string]*expr.Node{value: p.Formula}), expr.Name(p.Variable))
}

// agree reports whether got and want have the same value at the trial points where f is defined.
// A point does not count where the evaluation has lost its digits.
func agree(p algebra.Problem, f, got, want *expr.Node) bool {
	var tapes [3]*eval.Tape
	for i, formula := range []*expr.Node{f, got, want} {
		var err error
		if tapes[i], err = compile.Tape(withValues(p, formula), p.Variable); err != nil {
			return false
		}
	}
	agreed := 0
	for _, point := range trialPoints(p.Low, p.High) {
		x := wide.From(point)
		value, a, b := tapes[0].EvalWide(x), tapes[1].EvalWide(x), tapes[2].EvalWide(x)
		switch gap := a.Sub(b).Abs(); {
		case value.IsNaN() || value.IsInf() || a.IsInf():
		case a.IsNaN():
			if math.Abs(point) < farOut {
				return false
			}
		case gap.Cmp(b.Abs().Scale(tolerance)) <= 0:
			agreed++
		case gap.Cmp(gap.Noise().Scale(noiseMargin)) > 0:
			return false
		}
	}
	return agreed >= leastAgreed
}

// recedes reports whether the formula plainly moves away from a supposed limit, very near the low or
// the high end. Numbers can show no more than that, since a limit may be reached at any pace.
func recedes(p algebra.Problem, high bool, limit *expr.Node) bool {
	gap, err := compile.Tape(withValues(p, expr.Apply(expr.Sub, p.Formula, limit)), p.Variable)
	if err != nil {
		return false
	}
	end, inward := p.Low, 1.0
	if high {
		end, inward = p.High, -1
	}
	at := func(distance float64) wide.Float {
		if math.IsInf(end, 0) {
			return gap.EvalWide(wide.From(-inward / distance)).Abs()
		}
		return gap.EvalWide(wide.Sum(end, inward*distance)).Abs()
	}
	near, nearer := at(1e-20), at(1e-25) // 1 + 1e-25 still has some of the 30 digits left
	return !near.IsNaN() && !nearer.IsNaN() && !nearer.IsInf() && nearer.RelativeNoise()*noiseMargin < 1 &&
		nearer.Cmp(near.Scale(2).Add(wide.From(tolerance))) > 0
}

// trialPoints returns points all over a range, out to a million from its finite end or from 0.
// The steps are no round numbers, so as to miss the breaks of a formula in pieces.
func trialPoints(low, high float64) []float64 {
	points := algebra.Spread(low, high, 24)
	for _, origin := range []float64{0, low, high} {
		for step := 0.0123; step < 1e6; step *= 3.7 {
			points = append(points, origin-step, origin+step)
		}
	}
	return slices.DeleteFunc(points, func(x float64) bool { return !(low < x && x < high) })
}

// withValues puts in the values of the parameters, and for other names those that the search took.
func withValues(p algebra.Problem, f *expr.Node) *expr.Node {
	values := map[string]*expr.Node{}
	for _, name := range f.Unknowns() {
		values[name] = expr.Number(algebra.Generic(name))
	}
	for name, value := range p.Values {
		values[name] = expr.Number(value)
	}
	delete(values, p.Variable)
	return f.Substitute(values)
}
