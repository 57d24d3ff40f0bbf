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
	from   wide.Float
	decay  float64    // e-folds by which it falls for each e-fold of distance
	wobble float64    // how far three samples are from one power, or could be by their noise, in e-folds
	rest   wide.Float // the mass beyond, were the decay to go on
	doubt  float64    // the relative error of rest
	pure   bool       // the decay is steady
	noisy  bool       // going further would show nothing but rounding
	blind  bool       // a sample was all noise, or fell on the other side of an anchor that is known to 30 digits
}

// outwardOf returns 1 for a tip whose end is at a greater distance, and −1 for one at its anchor.
func outwardOf(tip *survey.Piece) int64 {
	if tip.Endless() {
		return 1
	}
	return -1
}

// beyond reports whether the distance a is nearer to the tip's end than b is.
func beyond(tip *survey.Piece, a, b wide.Float) bool { return int64(a.Cmp(b)) == outwardOf(tip) }

// startToward returns the end of p that is further from the end of a tip on the same ray.
func startToward(tip, p *survey.Piece) wide.Float {
	if tip.Endless() {
		return p.Near
	}
	return p.Far
}

// weighTip adds the parts for a tip, and returns the log of their mass.
func (m *measurer) weighTip(p survey.Piece) (float64, error) {
	trends, err := m.follow(&p)
	if err != nil {
		return 0, err
	}
	if len(trends) == 0 {
		m.parts = append(m.parts, &part{Piece: p, err: wide.From(inf), blind: true})
		return -inf, nil
	}
	last := trends[len(trends)-1]
	if !(last.decay > 0) {
		return 0, divergence(&p)
	}
	first, rest := len(m.parts), powerTail(&p, last)
	for i := 1; i < len(trends); i++ {
		near, far := wide.Min(trends[i-1].from, trends[i].from), wide.Max(trends[i-1].from, trends[i].from)
		if _, err := m.weigh(p.Between(near, far), m.found); err != nil {
			return 0, err
		}
	}
	m.parts = append(m.parts, rest)
	var mass wide.Float
	for _, added := range m.parts[first:] {
		mass = mass.Add(added.mass)
	}
	// Still unsettled after a million e-folds, it diverges as 1/(x log x) does, or as good as.
	const farthest = 1e6
	if math.Abs(last.from.Log64()) > farthest && rest.err.Cmp(mass.Scale(steady)) > 0 {
		return 0, divergence(&p)
	}
	return mass.Log64(), nil
}

// powerTail returns the part from where a trend starts to the end of the tip.
func powerTail(tip *survey.Piece, t trend) *part {
	rest := &part{Piece: tip.Between(tip.Near, t.from), mass: t.rest, err: t.rest.Scale(t.doubt)}
	if tip.Endless() {
		rest.Piece = tip.Between(t.from, tip.Far)
	}
	rest.shape = powerLaw{piece: &rest.Piece, from: t.from, decay: t.decay}
	return rest
}

func divergence(p *survey.Piece) error {
	if p.Endless() {
		return &survey.Fault{Reason: law.InfiniteMass, At: p.Side * inf}
	}
	return &survey.Fault{Reason: law.InfiniteMass, At: p.Anchor.Float64()}
}

// follow returns the trends at ever longer steps into the tip, up to the one that can stand for the
// rest. There are none if the tip is blind from its start.
func (m *measurer) follow(tip *survey.Piece) ([]trend, error) {
	const mostOctaves = 1 << 55 // within the wide exponent
	start, outward := startToward(tip, tip), outwardOf(tip)
	var trends []trend
	for octaves := int64(0); octaves < mostOctaves; octaves = max(4, 2*octaves) {
		next, err := m.trendAt(tip, start.Ldexp(outward*octaves), outward*max(2, octaves/8))
		var fault *survey.Fault
		switch {
		case errors.As(err, &fault) && fault.Reason == law.InfiniteMass, err == nil && next.pure && next.decay < exactly:
			return nil, divergence(tip)
		case err != nil:
			return nil, err
		case next.blind, len(trends) > 0 && next.noisy && trends[len(trends)-1].doubt <= next.doubt:
			return trends, nil
		}
		trends = append(trends, next)
		if next.decay > 0 && (next.doubt < ownTolerance || next.rest.Log64() < m.found+m.depth) || next.noisy {
			break
		}
	}
	return trends, nil
}

// lostInAnchor reports whether the distance t is within the error of an anchor that is known to 30 digits.
func lostInAnchor(tip *survey.Piece, t wide.Float) bool {
	return tip.Touches() && t.Cmp(tip.Anchor.Abs().Ldexp(-85)) < 0
}

// exactly is the error in a logarithm below which a power counts as pure.
const exactly = 1e-12

// trendAt measures the trend from three samples, so many octaves apart.
func (m *measurer) trendAt(tip *survey.Piece, from wide.Float, octaves int64) (trend, error) {
	var mass [3]wide.Float // per e-fold
	noise := 0.0
	for i := range mass {
		t := from.Ldexp(int64(i) * octaves)
		r, err := m.read(tip, t)
		if err != nil && !lostInAnchor(tip, t) {
			return trend{}, err
		}
		if err != nil || r.blind {
			return trend{wobble: inf, noisy: true, blind: true}, nil
		}
		if r.value.Sign() > 0 {
			mass[i], noise = r.times(t).value, max(noise, r.noise.Div(r.value).Float64())
		}
	}
	if mass[0].Sign() == 0 || mass[1].Sign() == 0 || mass[2].Sign() == 0 { // faster than any power
		rest := wide.Max(wide.Max(mass[0], mass[1]), mass[2])
		return trend{from: from, decay: 1, wobble: inf, rest: rest, doubt: 1, blind: lostInAnchor(tip, from)}, nil
	}
	step := math.Abs(float64(octaves)) * math.Ln2
	fall, nextFall := mass[0].Div(mass[1]).Log64(), mass[1].Div(mass[2]).Log64()
	bend := math.Abs(fall - nextFall)
	r := trend{from: from, decay: fall / step, wobble: bend + 4*noise, doubt: inf, pure: max(bend, noise) < exactly, noisy: noise > bend/8}
	if fall > 0 {
		r.rest = mass[0].Scale(1 / r.decay)
		r.doubt = min(r.wobble*(1/fall+1/(fall*fall)), 1)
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
