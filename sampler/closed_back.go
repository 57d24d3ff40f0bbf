package sampler

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// readsBack reports whether a right formula is accepted when it is given as a distribution. What
// stands in the way is cancellation at an end, as that of log(cosh(x + 1)/cosh(x − 1)) for large x.
// Only a formula that shows some is put to the test, which takes as long as any set-up.
func (c *formCheck) readsBack(as form, formula *expr.Node) bool {
	back := problem{form: as, typed: formula, variable: c.variable, params: maps.Clone(c.problem.params), domain: c.problem.domain}
	ends := back.domain.Range
	if as == formQuantile {
		back.variable, back.domain, ends = "u", wholeLine, law.Range{Low: 0, High: 1}
	}
	delete(back.params, back.variable)
	tape := back.compile(formula, back.variable)
	if tape == nil {
		return false
	}
	const lost = 1e-3 // the share of a value that is noise
	cancels := func(x wide.Float) bool {
		y := tape.EvalWide(x)
		return y.IsNaN() || y.RelativeNoise() > lost
	}
	if !slices.ContainsFunc(slices.Concat(approach(ends.Low, 1), approach(ends.High, -1)), cancels) {
		return true
	}
	// A refusal may take a second, and another formula that cancels is likely the first in another guise.
	if slices.Contains(c.refused, as) {
		return false
	}
	_, err := back.law(context.Background())
	if err != nil {
		c.refused = append(c.refused, as)
	}
	return err == nil
}

// approach returns points ever nearer to an end, which has the domain on the given side.
func approach(end, side float64) (points []wide.Float) {
	for _, distance := range []float64{1e-40, 1e-300} {
		if math.IsInf(end, 0) {
			points = append(points, wide.From(-side/distance))
		} else {
			points = append(points, wide.Sum(end, side*distance))
		}
	}
	return points
}
