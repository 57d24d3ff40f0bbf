package enclosure

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// A Polynomial is its coefficients, from the constant term up.
type Polynomial []wide.Float

// Plus returns p + q.
func (p Polynomial) Plus(q Polynomial) Polynomial {
	if len(p) < len(q) {
		p, q = q, p
	}
	sum := slices.Clone(p)
	for i, c := range q {
		sum[i] = sum[i].Add(c)
	}
	return sum
}

// Times returns p × q.
func (p Polynomial) Times(q Polynomial) Polynomial {
	product := make(Polynomial, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] = product[i+j].Add(a.Mul(b))
		}
	}
	return product
}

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

// Recenter narrows s, the span of p over x, by expanding p about the middle of the stretch. The
// terms of that expansion are as small as p's own changes, however those that were typed cancel.
func (s *Span) Recenter(p Polynomial, x *Span) {
	if x.extent == 0 || x.extent == inf || x.Value.Mag() > 1e100 || x.Value.Width() > 2*x.Value.Mig() && x.Value.Width() > 8 {
		return
	}
	middle := x.Value.Lo + x.Value.Width()/2
	var few [8]wide.Float
	shifted := append(few[:0], p...)
	for k := range len(p) - 1 { // Horner's rule, repeated
		for i := len(p) - 2; i >= k; i-- {
			shifted[i] = shifted[i].Add(shifted[i+1].Scale(middle))
		}
	}
	offset := x.Value.Shift(-middle)
	var value, slope interval.Interval
	for k, c := range shifted {
		term := interval.Point(c.Float64()).Widen(interval.Elementary).Pad(4*c.Noise().Float64() + 0x1p-1000)
		value = value.Add(term.Mul(offset.PowInt(k)))
		if k > 0 {
			slope = slope.Add(term.Scale(float64(k)).Mul(offset.PowInt(k - 1)))
		}
	}
	log, sign := s.Log, s.Sign
	s.setValue(s.Value.Meet(value))
	if s.Log = s.Log.Meet(log); sign != 0 {
		s.Sign = sign
	}
	s.Slope = s.Slope.Meet(slope.Mul(x.Slope))
	s.Rate = s.Rate.Meet(s.rateFromSlope())
	s.swing, s.Spread = min(s.swing, s.variation()), min(s.Spread, s.Log.Hi+1)
}
