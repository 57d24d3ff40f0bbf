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
	readings, err := m.readNodes(p)
	if err != nil {
		return nil, err
	}
	top, least := readings.clearRange()
	if result.shape = p; top.Sign() == 0 {
		result.err = readings.loudest().Mul(p.extent)
		result.blind = result.err.Sign() > 0
		return result, nil
	}
	_, exp := top.Frexp()
	var samples [chebyshev.N]float64
	for i, r := range readings {
		if r.noise.Cmp(top) < 0 { // or else it would swamp the others
			samples[i] = r.value.Ldexp(-exp).Float64()
		}
	}
	noise := wide.Min(readings.loudest(), top)
	p.scale, p.noise = p.extent.Ldexp(exp), least.noise.Ldexp(-exp).Float64()
	if readings.anyBlind() {
		const even = 16 // a ratio of values within which halving would only move the shore a little
		p.noise, p.shore = noise.Ldexp(-exp).Float64(), p.geometric || top.Cmp(least.value.Abs().Scale(even)) > 0
	}
	if p.series, p.err = chebyshev.Fit(&samples); !piece.NonNegative {
		if err := p.checkSign(m.budget); err != nil {
			return nil, err
		}
	}
	p.integral = max(p.series.Integral(), 0)
	result.mass, result.err = p.scale.Scale(p.integral).Exact(), wide.Max(p.scale.Scale(p.err), noise.Mul(p.extent)).Exact()
	return result, nil
}

// checkSign looks between the samples for a dip below 0, where intervals could not rule one out.
func (p *panel) checkSign(budget *survey.Budget) error {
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
		if p.series.At(tau) >= p.err {
			continue
		}
		x := p.x(tau, false)
		if survey.ClearlyNegative(p.piece.Tape, x) {
			return &survey.Fault{Reason: law.Negative, At: x}
		}
		if err := budget.Spend(p.piece.Tape.Len(), x); err != nil {
			return err
		}
	}
	return nil
}
