package enclosure

import (
	"slices"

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
