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
}

// blind reports whether not even the size of the value is known.
func (r reading) blind() bool { return r.noise.Ldexp(1).Cmp(r.value.Abs()) > 0 }

func (r reading) times(t wide.Float) reading {
	return reading{r.value.Mul(t).Exact(), r.noise.Mul(t).Exact()}
}

// read returns the density at the distance t from the anchor of p.
func (m *measurer) read(p *survey.Piece, t wide.Float) (reading, error) {
	at := p.At(t.Exact())
	x, y, formula := at.Float64(), wide.Float{}, p.Tape != nil
	if formula {
		y = p.Tape.EvalWide(at)
	} else {
		y = m.density.at(at)
	}
	overflowed := p.Blurred && (y.IsInf() || y.Sign() == 0 && y.Noise().Sign() == 0)
	switch {
	case y.Sign() < 0 && (!formula || survey.ClearlyNegative(p.Tape, x)):
		return reading{}, &survey.Fault{Reason: law.Negative, At: x}
	case y.IsNaN() && (!formula || x != p.Anchor.Float64() && survey.ClearlyUndefined(p.Tape, x)):
		return reading{}, &survey.Fault{Reason: law.Undefined, At: x}
	case formula && (y.IsNaN() || y.Noise().IsInf() || overflowed):
		return reading{noise: survey.Ceiling(p.Tape, x)}, nil
	case y.IsInf():
		return reading{}, &survey.Fault{Reason: law.InfiniteMass, At: x}
	}
	return reading{y.Exact(), y.Noise()}, nil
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
		if size := r.value.Abs(); !r.blind() {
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

func (rs *nodeReadings) anyBlind() bool { return slices.ContainsFunc(rs[:], reading.blind) }
