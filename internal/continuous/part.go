package continuous

import (
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A part is a stretch of the law, or a single value, with its mass.
type part struct {
	survey.Piece
	shape
	mass   wide.Float
	err    wide.Float // in mass
	blind  bool       // rounding hides the density all over it, so it has no mass and only an error
	limits law.Range  // of the quantiles in it, once it is part of a law
}

// slack returns about the least mass that lies within one ulp of any x in p, which the promise forgives.
func (p *part) slack() wide.Float {
	if p.Far.Sign() == 0 || p.Endless() || p.blind {
		return wide.Float{}
	}
	ulp := wide.Max(p.Anchor.Abs().Ldexp(-53), wide.From(0x1p-1074))
	mass := p.mass
	if fitted, ok := p.shape.(*panel); ok && ulp.Cmp(p.Far) < 0 {
		mass = wide.Min(fitted.endMass(false), fitted.endMass(true))
	}
	return mass.Mul(wide.Min(one, ulp.Div(p.Far.Sub(p.Near))))
}

// A shape says how a part's mass is spread over it. Shares count from the low end or, if upper,
// from the high end, and keep their relative accuracy there.
type shape interface {
	share(x float64, upper bool) float64
	// place undoes share. If strict, it never goes back as the share grows, not even by rounding.
	place(share float64, upper, strict bool) float64
}
