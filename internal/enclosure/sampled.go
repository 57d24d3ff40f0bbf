package enclosure

import (
	"math"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// Where intervals are too loose, samples of a step that hides nothing stand in for them.

// Follow narrows s to a value of one sign, whose logarithm is within err of a series over the stretch.
func (s *Span) Follow(sign int, log chebyshev.Series, err float64) {
	size, rate := interval.Point(log[0]).Pad(err), interval.Point(0).Pad(2*chebyshev.N*err)
	for k, c := range log[1:] {
		size = size.Pad(math.Abs(c))
		if k == 0 {
			rate = rate.Shift(2 * c)
		} else { // the slope of T_n(2τ − 1) is at most 2n²
			rate = rate.Pad(2 * float64((k+1)*(k+1)) * math.Abs(c))
		}
	}
	s.Sign, s.Log, s.Rate = int8(sign), size, rate.Scale(1/s.extent)
	s.Value = size.Exp().Scale(float64(sign))
	s.Slope = s.Value.Mul(s.Rate)
	s.swing, s.Spread = min(s.swing, s.variation()), min(s.Spread, s.Log.Hi+math.Ln2)
}

// StayBelow narrows s to a smooth value of either sign and at most the given size.
func (s *Span) StayBelow(size wide.Float) {
	bound := max(size.Float64(), 0x1p-1000)
	s.setValue(s.Value.Meet(interval.Of(-bound, bound)))
	slope := 2 * chebyshev.N * chebyshev.N * bound / s.extent // Markov's inequality
	s.Slope = s.Slope.Meet(interval.Of(-slope, slope))
	s.Spread = min(s.Spread, s.Log.Hi+math.Ln2)
}

// Within returns the span of a function over x, given its positive, tame span s over a wider
// stretch with s = x, and its logarithm at one point.
func (s *Span) Within(x Span, log, point float64) Span {
	r := from(&x, &x)
	r.Sign, r.swing = 1, s.swing
	r.Log = s.Log.Meet(s.Rate.Mul(x.Value.Shift(-point)).Shift(log).Pad(1e-11))
	r.Value, r.Rate = r.Log.Exp(), s.Rate.Mul(x.Slope)
	r.Slope = r.Value.Mul(r.Rate)
	return r.settled()
}
