package continuous

import (
	"errors"
	"math"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A tip is the last stretch before a pole or infinity, which may span more scales than float64
// has. It is followed with wide numbers until the density is a pure power of the distance, whose
// integral is known, or until what is left does not count.

// A trend is the behaviour of the mass per e-fold of distance, from one distance on toward the end.
type trend struct {
	from  wide.Float
	decay float64    // e-folds by which it falls for each e-fold of distance
	rest  wide.Float // the mass beyond, were the decay to go on
	doubt float64    // the relative error of rest
	pure  bool       // the decay is steady
	noisy bool       // going further would show nothing but rounding
	lost  bool       // a sample fell on the other side of an anchor that is known to 30 digits
}

// weighTip adds the parts for a tip, and returns the log of their mass.
func (m *measurer) weighTip(p survey.Piece) (float64, error) {
	trends, err := m.follow(&p)
	if err != nil {
		return 0, err
	}
	last := trends[len(trends)-1]
	first, mass := len(m.parts), last.rest
	for i := 1; i < len(trends); i++ {
		near, far := wide.Min(trends[i-1].from, trends[i].from), wide.Max(trends[i-1].from, trends[i].from)
		if _, err := m.weigh(p.Between(near, far), m.found); err != nil {
			return 0, err
		}
	}
	for _, fitted := range m.parts[first:] {
		mass = mass.Add(fitted.mass)
	}
	rest := &part{Piece: p.Between(p.Near, last.from), mass: last.rest, err: last.rest.Scale(last.doubt)}
	if p.Endless() {
		rest.Piece = p.Between(last.from, p.Far)
	}
	// Still unsettled after a million e-folds, it diverges as 1/(x log x) does, or as good as.
	if math.Abs(last.from.Log64()) > 1e6 && rest.err.Cmp(mass.Scale(1e-3)) > 0 {
		return 0, divergence(&p)
	}
	rest.shape = powerLaw{piece: &rest.Piece, from: last.from, decay: last.decay}
	m.parts = append(m.parts, rest)
	return mass.Log64(), nil
}

func divergence(p *survey.Piece) error {
	if p.Endless() {
		return &survey.Fault{Reason: law.InfiniteMass, At: p.Side * inf}
	}
	return &survey.Fault{Reason: law.InfiniteMass, At: p.Anchor.Float64()}
}

// follow returns the trends at ever longer steps into the tip, up to the one that can stand for the rest.
func (m *measurer) follow(p *survey.Piece) ([]trend, error) {
	const mostOctaves = 1 << 55 // within the wide exponent
	start, direction := p.Far, int64(-1)
	if p.Endless() {
		start, direction = p.Near, 1
	}
	var trends []trend
	for octaves := int64(0); octaves < mostOctaves; octaves = max(4, 2*octaves) {
		next, err := m.trendAt(p, start.Ldexp(direction*octaves), direction*max(2, octaves/8))
		var fault *survey.Fault
		switch {
		case errors.As(err, &fault) && fault.Reason == law.InfiniteMass, err == nil && next.pure && next.decay < 1e-12:
			return nil, divergence(p)
		case errors.As(err, &fault) && fault.Reason == drowned && len(trends) > 0:
			return converged(p, trends)
		case err != nil:
			return nil, err
		case len(trends) > 0 && (next.noisy && trends[len(trends)-1].doubt <= next.doubt || next.lost):
			return converged(p, trends)
		}
		trends = append(trends, next)
		if next.decay > 0 && (next.doubt < ownTolerance || next.rest.Log64() < m.found+m.depth) || next.noisy {
			break
		}
	}
	return converged(p, trends)
}

func converged(p *survey.Piece, trends []trend) ([]trend, error) {
	if !(trends[len(trends)-1].decay > 0) {
		return nil, divergence(p)
	}
	return trends, nil
}

// trendAt measures the trend from three samples, so many octaves apart.
func (m *measurer) trendAt(p *survey.Piece, from wide.Float, octaves int64) (trend, error) {
	var mass [3]wide.Float // per e-fold
	noise := 0.0
	for i := range mass {
		t := from.Ldexp(int64(i) * octaves)
		y, err := m.sample(p, t)
		if err != nil {
			return trend{}, err
		}
		mass[i], noise = wide.Max(y, y.Noise()).Mul(t).Exact(), max(noise, y.RelativeNoise())
		if y.Sign() < 0 && y.RelativeNoise() < 0.1 { // by the rounding of a constant
			mass[i] = wide.Float{}
		}
	}
	if mass[0].Sign() <= 0 || mass[1].Sign() <= 0 || mass[2].Sign() <= 0 { // faster than any power
		r := trend{from: from, decay: 1, rest: wide.Max(wide.Max(mass[0], mass[1]), wide.Max(mass[2], wide.Float{})), doubt: 1}
		r.lost = p.Touches() && from.Cmp(p.Anchor.Abs().Ldexp(-85)) < 0
		if r.rest.Sign() == 0 {
			r.doubt = 0
		}
		return r, nil
	}
	step := math.Abs(float64(octaves)) * math.Ln2
	fall, nextFall := mass[0].Div(mass[1]).Log64(), mass[1].Div(mass[2]).Log64()
	bend := math.Abs(fall - nextFall)
	r := trend{from: from, decay: fall / step, doubt: inf, pure: bend < 1e-12 && noise < 1e-12, noisy: noise > bend/8}
	if noise > 0.5 && fall <= 0 {
		return r, &survey.Fault{Reason: drowned, At: p.At(from).Float64()}
	}
	if fall > 0 {
		r.rest = mass[0].Scale(1 / r.decay)
		r.doubt = min((bend+4*noise)*(1/fall+1/(fall*fall)), 1)
	}
	return r, nil
}

// A powerLaw is the rest of a tip. The mass beyond the distance t is (t/from)^±decay of it.
type powerLaw struct {
	piece *survey.Piece
	from  wide.Float
	decay float64
}

// exponent returns the power of t/from, and whether shares from that end count the mass beyond t.
func (p powerLaw) exponent(upper bool) (power float64, beyond bool) {
	if p.piece.Endless() {
		return -p.decay, upper == (p.piece.Side > 0)
	}
	return p.decay, upper != (p.piece.Side > 0)
}

func (p powerLaw) share(x float64, upper bool) float64 {
	power, beyond := p.exponent(upper)
	log := min(power*wide.From(x).Sub(p.piece.Anchor).Div(p.from).Log64(), 0)
	if beyond {
		return math.Exp(log)
	}
	return -math.Expm1(log)
}

func (p powerLaw) place(share float64, upper, _ bool) float64 {
	power, beyond := p.exponent(upper)
	log := math.Log1p(-share)
	if beyond {
		log = wide.From(share).Log64()
	}
	return p.piece.At(p.from.Mul(wide.Exp(wide.From(log / power)))).Float64()
}
