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

// A Hat is a proposer for a density of one variable.
type Hat interface {
	Proposer
	// Height returns the hat at x, in the units of the normalized density.
	Height(x float64) float64
	// Level returns the height that a candidate's first word gives it, as a share of the hat's.
	Level(word uint64) float64
}

// A Result is a hat with what is known about it.
type Result struct {
	Hat     Hat
	Rate    float64 // of acceptance
	Bound   float64 // the multiple of the proposal, or for other hats their area, as f was typed
	BoundAt float64 // where f/G is greatest, or NaN
	Error   float64 // what the hat adds to the law's, relative to the nearer tail's probability
	Proven  bool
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
	const halfStep = 0x1p-65
	summary := d.Law.Summary()
	s := &subject{Density: d, ctx: ctx, support: summary.Support, logMass: summary.LogMass, median: d.Law.Quantile(0.5, false)}
	s.core = s.hull().Meet(interval.Of(d.Law.Quantile(halfStep, false), d.Law.Quantile(halfStep, true)).Widen(0x1p-51))
	s.spread = max(d.Law.Quantile(0.25, true)-d.Law.Quantile(0.25, false), resolution(s.median))
	for _, upper := range [2]bool{false, true} {
		breaks, probes := d.Law.Knots(upper)
		for _, p := range slices.Concat(thinned(breaks), thinned(probes), []float64{1e-18, 1e-12, 1e-6, 1e-3, 0.03, 0.13, 0.29, 0.43}) {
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
	return fmt.Sprintf("at %s = %.7g", s.Variable, x+0)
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

// between returns the probability beyond x's outer end, and that of x, from the nearer tail.
func (s *subject) between(x interval.Interval) (beyond, share float64, upper bool) {
	outer, inner := x.Lo, x.Hi
	if upper = x.Lo >= s.median; upper {
		outer, inner = inner, outer
	}
	beyond = s.Law.Tail(outer, upper)
	return beyond, max(s.Law.Tail(inner, upper)-beyond, 0), upper
}

// A Candidate is one attempt at a draw.
type Candidate struct {
	X, Height float64
	Accepted  bool
}

// Candidates returns the first attempts at the first n draws.
func Candidates(h Hat, words philox.Sequence, n int) []Candidate {
	var found []Candidate
	b, places := new(Batch), words
	places.Attempt++
	for len(found) < n {
		size := min(n-len(found), BatchSize)
		words.Fill(b.Words[0][:size], uint64(len(found)))
		places.Fill(b.Words[1][:size], uint64(len(found)))
		h.Propose(b, size)
		for i, x := range b.X[0][:size] {
			found = append(found, Candidate{X: x, Height: h.Level(b.Words[0][i]) * h.Height(x), Accepted: b.Accepted[i]})
		}
	}
	return found
}
