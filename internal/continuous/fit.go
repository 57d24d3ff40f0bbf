package continuous

import (
	"math"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// fit samples the density on a piece and returns it as a panel.
func (m *measurer) fit(piece survey.Piece) (*part, error) {
	result := &part{Piece: piece}
	p := newPanel(&result.Piece)
	steps := 4
	if piece.Tape != nil {
		steps += piece.Tape.Len()
	}
	if err := m.budget.Spend(steps*chebyshev.N/4, p.x(0.5, false)); err != nil {
		return nil, err
	}
	var values [chebyshev.N]wide.Float
	var top, noise wide.Float
	least := wide.From(inf)
	for i, tau := range chebyshev.Nodes() {
		t := p.distance(tau)
		y, err := m.sample(&piece, t)
		if err != nil {
			return nil, err
		}
		if p.geometric {
			y = y.Mul(t)
		}
		values[i], top, noise = y, wide.Max(top, y.Abs()), wide.Max(noise, y.Noise())
		least = wide.Min(least, y.Abs())
	}
	result.shape, result.err = p, noise.Mul(p.extent)
	if top.Sign() == 0 {
		return result, nil
	}
	_, exp := top.Frexp()
	var samples [chebyshev.N]float64
	for i, y := range values {
		samples[i] = y.Ldexp(-exp).Float64()
	}
	p.scale, p.noise = p.extent.Ldexp(exp), noise.Ldexp(-exp).Float64()
	if least.Sign() > 0 && least.RelativeNoise() < 0.1 { // noise in proportion to the value is less in the lesser half
		p.noise = least.Noise().Ldexp(-exp).Float64()
	}
	if p.series, p.err = chebyshev.Fit(&samples); !piece.NonNegative {
		if err := p.checkSign(); err != nil {
			return nil, err
		}
	}
	p.integral = max(p.series.Integral(), 0)
	result.mass, result.err = p.scale.Scale(p.integral).Exact(), wide.Max(p.scale.Scale(p.err), result.err).Exact()
	return result, nil
}

// vanished is the log of the share of the mass, in an e-fold of distance, below which a value that
// is all noise is taken as 0. Noise does not fall as a tail does, and would add up without end.
const vanished = -16

// sample returns the density at the distance t. It is below 0 only by rounding.
func (m *measurer) sample(p *survey.Piece, t wide.Float) (wide.Float, error) {
	x := p.At(t.Exact())
	var y wide.Float
	if p.Tape != nil {
		y = p.Tape.EvalWide(x)
	} else {
		y = m.density.at(x)
	}
	fault := func(reason law.Reason) (wide.Float, error) { return y, &survey.Fault{Reason: reason, At: x.Float64()} }
	switch {
	case y.Sign() < 0 && (p.Tape == nil || survey.ClearlyNegative(p.Tape, x.Float64())):
		return fault(law.Negative)
	case y.IsNaN() && p.Tape != nil && !survey.PerhapsUndefined(p.Tape, x.Float64()), y.Noise().IsInf():
		return fault(drowned)
	case y.IsNaN() && (p.Tape == nil || survey.ClearlyUndefined(p.Tape, x.Float64())):
		return fault(law.Undefined)
	case y.IsNaN():
		return wide.Float{}, nil
	case y.IsInf():
		return fault(law.InfiniteMass)
	case y.RelativeNoise() > 0.5 && y.Noise().Mul(t).Log64() < m.found+vanished:
		return wide.Float{}, nil
	}
	return y, nil
}

// checkSign looks between the samples for a dip below 0, where intervals could not rule one out.
func (p *panel) checkSign() error {
	if p.piece.Tape == nil {
		return nil
	}
	const grid = 2 * chebyshev.N
	suspects := []float64{1e-3, 1e-6, 1e-9, 1 - 1e-3, 1 - 1e-6, 1 - 1e-9}
	before, here := inf, p.series.At(0)
	for i := range grid + 1 {
		after := inf
		if i < grid {
			after = p.series.At(float64(i+1) / grid)
		}
		if here <= before && here <= after && here < 0.05 {
			suspects = append(suspects, peak(func(tau float64) wide.Float { return wide.From(-p.series.At(tau)) },
				math.Max(float64(i-1)/grid, 0), math.Min(float64(i+1)/grid, 1), 40))
		}
		before, here = here, after
	}
	for _, tau := range suspects {
		if x := p.x(tau, false); p.series.At(tau) < p.err && survey.ClearlyNegative(p.piece.Tape, x) {
			return &survey.Fault{Reason: law.Negative, At: x}
		}
	}
	return nil
}

// peak returns where f is greatest between low and high, by so many steps of golden-section search.
func peak(f func(float64) wide.Float, low, high float64, steps int) float64 {
	const golden = 0.3819660112501051
	best := low + (high-low)*golden
	atBest := f(best)
	for range steps {
		far := high
		if best-low > high-best {
			far = low
		}
		next := best + (far-best)*golden
		if atNext := f(next); atNext.Cmp(atBest) > 0 {
			best, next, atBest = next, best, atNext
		}
		if next < best {
			low = next
		} else {
			high = next
		}
	}
	return best
}
