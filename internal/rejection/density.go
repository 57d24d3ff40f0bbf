package rejection

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
)

var inf = math.Inf(1)

// A Density is a formula in one variable, with the law that was measured from it.
type Density struct {
	Formula  *expr.Node
	Variable string
	Law      law.Law
}

// A subject is a density with the landmarks that every set-up starts from.
type subject struct {
	Density
	ctx     context.Context
	support []law.Range
	logMass float64
	// core holds all but half a step of the uniform in each tail, so no word reaches beyond it.
	core           interval.Interval
	median, spread float64
	// marks are ascending points all over the mass, and at each of its features.
	marks []float64
}

func newSubject(ctx context.Context, d Density) *subject {
	const halfStep, twoUlp = 0x1p-65, 0x1p-51
	summary := d.Law.Summary()
	s := &subject{Density: d, ctx: ctx, support: summary.Support, logMass: summary.LogMass, median: d.Law.Quantile(0.5, false)}
	s.core = s.hull().Meet(interval.Of(d.Law.Quantile(halfStep, false), d.Law.Quantile(halfStep, true)).Widen(twoUlp))
	s.spread = max(d.Law.Quantile(0.25, true)-d.Law.Quantile(0.25, false), resolution(s.median))
	everywhere := []float64{1e-18, 1e-12, 1e-6, 1e-3, 0.03, 0.13, 0.29, 0.43} // none so round as to fall on a feature
	for _, upper := range [2]bool{false, true} {
		breaks, probes := d.Law.Knots(upper)
		for _, p := range slices.Concat(thinned(breaks), thinned(probes), everywhere) {
			s.marks = append(s.marks, d.Law.Quantile(p, upper))
		}
	}
	slices.Sort(s.marks)
	s.marks = slices.Compact(s.marks)
	return s
}

// thinned returns at most some hundreds of the values, evenly picked.
func thinned(values []float64) []float64 {
	var kept []float64
	for i := 0; i < len(values); i += 1 + len(values)/256 {
		kept = append(kept, values[i])
	}
	return kept
}

// hull returns the finite numbers between the ends of the support.
func (s *subject) hull() interval.Interval {
	return finite(law.Range{Low: s.support[0].Low, High: s.support[len(s.support)-1].High})
}

func finite(r law.Range) interval.Interval {
	return interval.Of(max(r.Low, -math.MaxFloat64), min(r.High, math.MaxFloat64))
}

// curve returns the formula divided by e^logScale, tested all over the mass.
func (s *subject) curve(formula *expr.Node, logScale float64) (*Curve, error) {
	c, err := NewCurve(formula, logScale, s.Variable)
	if err != nil {
		return nil, err
	}
	for _, x := range s.marks {
		c.Test(0, x)
	}
	return c, nil
}

// within reports whether x lies in one of the ascending ranges.
func within(ranges []law.Range, x float64) bool {
	for len(ranges) > 1 {
		if half := len(ranges) / 2; x < ranges[half].Low {
			ranges = ranges[:half]
		} else {
			ranges = ranges[half:]
		}
	}
	return len(ranges) == 1 && ranges[0].Low <= x && x <= ranges[0].High
}

// Fallback inverts the word.
func (s *subject) Fallback(_ int, word uint64) float64 { return s.Law.Quantile(philox.Tail(word)) }

// place words a position for a message.
func (s *subject) place(x float64) string {
	switch {
	case x > 0 && math.IsInf(x, 0):
		return "as " + s.Variable + " goes to inf"
	case math.IsInf(x, 0):
		return "as " + s.Variable + " goes to -inf"
	}
	return fmt.Sprintf("at %s = %.7g", s.Variable, x+0) // never -0
}

// gaps returns what the ascending ranges leave of the line.
func gaps(ranges []law.Range) []law.Range {
	var left []law.Range
	from := -inf
	for _, r := range append(slices.Clip(ranges), law.Range{Low: inf}) {
		if from < r.Low {
			left = append(left, law.Range{Low: from, High: r.Low})
		}
		from = r.High
	}
	return left
}

// A tailRange is the probabilities from beyond to beyond + share, in one tail.
type tailRange struct {
	beyond, share float64
	upper         bool
}

// probabilities returns those that x takes up in the nearer tail.
func (s *subject) probabilities(x interval.Interval) tailRange {
	outer, inner, upper := x.Lo, x.Hi, x.Lo >= s.median
	if upper {
		outer, inner = inner, outer
	}
	beyond := s.Law.Tail(outer, upper)
	return tailRange{beyond, max(s.Law.Tail(inner, upper)-beyond, 0), upper}
}
