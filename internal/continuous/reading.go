package continuous

import (
	"slices"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A reading is the density at one point, as far as rounding lets it be known.
type reading struct {
	value wide.Float // below 0 only by rounding
	noise wide.Float
	blind bool // not even the size of the value is known
}

func readingOf(y wide.Float) reading { return reading{y.Exact(), y.Noise(), y.RelativeNoise() > 0.5} }

func (r reading) times(t wide.Float) reading {
	return reading{r.value.Mul(t).Exact(), r.noise.Mul(t).Exact(), r.blind}
}

// read returns the density at the distance t from the anchor of p.
func (m *measurer) read(p *survey.Piece, t wide.Float) (reading, error) {
	at := p.At(t.Exact())
	if p.Tape == nil {
		return checked(m.density.at(at), at.Float64())
	}
	x := at.Float64()
	y, overflowed := p.Tape.EvalWideChecked(at)
	unsure := y.IsNaN() || y.Noise().IsInf() || overflowed
	if unsure || y.Sign() < 0 { // an enclosure must decide
		if err := m.budget.Spend(p.Tape.Len(), x); err != nil {
			return reading{}, err
		}
	}
	switch {
	case y.IsNaN() && x != p.Anchor.Float64() && survey.ClearlyUndefined(p.Tape, x):
		return checked(y, x)
	case unsure:
		value, noise := survey.Roughly(p.Tape, x)
		if value.IsInf() {
			return checked(value, x)
		}
		return reading{value, noise, noise.Ldexp(1).Cmp(value) > 0}, nil
	case y.Sign() < 0 && !survey.ClearlyNegative(p.Tape, x):
		return readingOf(y), nil
	}
	return checked(y, x)
}

// checked returns the reading of y, or the fault that y shows at x.
func checked(y wide.Float, x float64) (reading, error) {
	switch {
	case y.Sign() < 0:
		return reading{}, &survey.Fault{Reason: law.Negative, At: x}
	case y.IsNaN():
		return reading{}, &survey.Fault{Reason: law.Undefined, At: x}
	case y.IsInf():
		return reading{}, &survey.Fault{Reason: law.InfiniteMass, At: x}
	}
	return readingOf(y), nil
}

// nodeReadings are the mass per unit of a panel's coordinate, at the nodes of a fit.
type nodeReadings [chebyshev.N]reading

func (m *measurer) readNodes(p *panel) (readings nodeReadings, err error) {
	const overhead, widePerEnclosed = 4, 4 // in steps of a tape
	steps := overhead
	if p.piece.Tape != nil {
		steps += p.piece.Tape.Len()
	}
	if err := m.budget.Spend(steps*chebyshev.N/widePerEnclosed, p.x(0.5, false)); err != nil {
		return readings, err
	}
	for i, tau := range chebyshev.Nodes() {
		t := p.distance(tau)
		if readings[i], err = m.read(p.piece, t); err != nil {
			return readings, err
		}
		if p.geometric {
			readings[i] = readings[i].times(t)
		}
	}
	return readings, nil
}

// clearRange returns the greatest size and the least reading among those that are not blind.
func (rs *nodeReadings) clearRange() (top wide.Float, least reading) {
	least.value = wide.From(inf)
	for _, r := range rs {
		if size := r.value.Abs(); !r.blind {
			if top = wide.Max(top, size); size.Cmp(least.value.Abs()) < 0 {
				least = r
			}
		}
	}
	return top, least
}

func (rs *nodeReadings) loudest() (noise wide.Float) {
	for _, r := range rs {
		noise = wide.Max(noise, r.noise)
	}
	return noise
}

func (rs *nodeReadings) anyBlind() bool {
	return slices.ContainsFunc(rs[:], func(r reading) bool { return r.blind })
}
