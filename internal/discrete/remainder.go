package discrete

import (
	"math"

	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// farthest is the furthest that weights are summed. With no more than 1e-10 of the mass beyond
// 2^53, a tail has long since settled into its final form there.
const farthest = 0x1p256

// settled is the least distance beside which any shift of a tail, up to 2^53, is nothing.
const settled = 0x1p128

// guess is the relative noise of a sum that may be off by as much as its size.
const guess = 0.5

// level is a decay so slight that the error of a fit may account for it.
const level = 1e-8

// A remainder is the tail beyond the horizon, the last place where the formula is looked at.
type remainder struct {
	horizon     float64 // its distance from 0
	mass        wide.Float
	decay, pole float64    // the mass beyond a distance d goes as (d − pole)^−decay
	stand       *powerTail // stands in for the formula up to the horizon, if not nil
}

func (r *remainder) diverges() bool { return r.mass.IsInf() && r.mass.Sign() > 0 }

// beyond returns the mass beyond a distance past the horizon.
func (r *remainder) beyond(distance float64) wide.Float {
	if r.mass.Sign() == 0 {
		return r.mass
	}
	return r.mass.Mul(wide.Pow(wide.From((distance-r.pole)/(r.horizon-r.pole)), wide.From(-r.decay)))
}

// reach returns the distance beyond which so much mass is left.
func (r *remainder) reach(mass wide.Float) float64 {
	return math.Ceil(r.pole + (r.horizon-r.pole)*math.Exp(r.mass.Div(mass).Log64()/r.decay))
}

// findRemainder returns the tail of weights that run up to the distance end, and start within
// the distance start. Its mass is infinite if their sum diverges.
func findRemainder(weight func(distance float64) wide.Float, start, end float64) remainder {
	r, read := furthestLegible(weight, start, end)
	last := weight(r.horizon)
	if read && (r.horizon >= settled || last.Sign() <= 0 || r.horizon == end && last.RelativeNoise() < clean) {
		return r
	}
	if steep, ok := steepRemainder(weight, start, r.horizon); read && r.horizon < end && ok {
		return steep
	}
	if b := bend(weight, r.horizon); read && b != 0 {
		// The remainder stands for a plain power, which the logarithm bends by this much in each e-fold.
		r.mass = r.mass.Blur(math.Abs(b) / math.Pow(math.Log(r.horizon), 2))
		return r
	}
	if t := findPowerTail(weight, start, r.horizon); t != nil {
		return t.remainder(r.horizon, end)
	}
	r.mass = r.mass.Blur(guess)
	return r
}

// furthestLegible returns the remainder beyond the furthest horizon at which the weights can be read.
// If there is none it reports false, and the horizon is 2^53.
func furthestLegible(weight func(distance float64) wide.Float, start, end float64) (remainder, bool) {
	// Γ overflows even a wide exponent soon after 2^53, and differences drown in noise sooner.
	for _, horizon := range []float64{farthest, settled, 0x1p80, 0x1p64, exactLimit} {
		if horizon = min(horizon, end); legibleUpTo(weight, start, horizon) {
			return extrapolate(weight, horizon, end), true
		}
	}
	r := remainder{horizon: min(end, exactLimit)}
	if w := weight(r.horizon); w.IsInf() && r.horizon < end {
		r.mass = w
	}
	return r, false
}

// steepRemainder reports whether the weights fall at the horizon faster than any power that leaves a
// remainder, and takes them to go on as a geometric series.
func steepRemainder(weight func(distance float64) wide.Float, start, horizon float64) (remainder, bool) {
	const power = 1024
	gap, last := math.Ceil((horizon-max(start, 0))/power), weight(horizon)
	fall := weight(horizon - gap).Div(last).Log64()
	return remainder{horizon: horizon, mass: last.Scale(gap / fall).Blur(guess), decay: fall * horizon / gap}, fall > 1
}

// legibleUpTo tries the last decades before the horizon too, at places whose digits are not so
// simple that a difference comes out exact by luck.
func legibleUpTo(weight func(float64) wide.Float, start, horizon float64) bool {
	for k := horizon / math.Phi; k > max(start, min(horizon/2, exactLimit)); k /= 1e4 {
		if !legible(weight(math.Floor(k))) {
			return false
		}
	}
	return legible(weight(horizon))
}

// legible reports whether w has the nine digits that a decay can be read from, or is surely next to nothing.
func legible(w wide.Float) bool {
	if w.IsNaN() || w.IsInf() {
		return false
	}
	return w.RelativeNoise() < 1e-9 || w.Noise().Log64() < underflow
}

// underflow is the log of a number that is 0 to float64.
const underflow = -700

// extrapolate returns the remainder that [fitDecay] gives.
func extrapolate(weight func(float64) wide.Float, horizon, end float64) remainder {
	r, last := remainder{horizon: horizon}, weight(horizon)
	if horizon == end || last.Sign() <= 0 || last.RelativeNoise() >= 1 {
		return r
	}
	a, b := fitDecay(weight, horizon)
	length := tailLength(a, b, math.Log(horizon), math.Log(end/horizon))
	r.mass, r.decay = last.Exact().Scale(horizon).Scale(length), 1/length
	return r
}

// fitDecay takes k·f(k) to go as e^(−a·s)·s^(−b) in s = log k, through three far points. That
// sum converges if a > 0, or if a = 0 and b > 1 (Bertrand's series).
func fitDecay(weight func(float64) wide.Float, horizon float64) (a, b float64) {
	const (
		spacing = 8    // octaves between the points
		steep   = 0.25 // a decay that no power of a logarithm accounts for
		bent    = 1e-5 // what level is to a, for b, which comes from a second difference
	)
	step, s := spacing*math.Ln2, math.Log(horizon)
	before := weight(math.Ldexp(horizon, -spacing))
	outer := before.Div(weight(horizon)).Log64()/step - 1
	inner := weight(math.Ldexp(horizon, -2*spacing)).Div(before).Log64()/step - 1
	outerLog, innerLog := -math.Log1p(-step/s)/step, -math.Log1p(-step/(s-step))/step
	a, b = outer, (inner-outer)/(innerLog-outerLog)
	if math.Abs(outer) < steep && math.Abs(b) > bent && math.Abs(b) < steep*s {
		a -= b * outerLog
	} else {
		b = 0
	}
	if math.Abs(a) < level {
		a = 0
	}
	return a, b
}

// bend returns the b of [fitDecay] if it holds an octave nearer too, and otherwise 0. A shifted
// power also seems to have a logarithm, but one that halves with each octave.
func bend(weight func(float64) wide.Float, horizon float64) float64 {
	const same = 1e-3
	_, b := fitDecay(weight, horizon)
	if _, nearer := fitDecay(weight, horizon/2); math.Abs(b-nearer) < same*math.Abs(b) {
		return b
	}
	return 0
}

// tailLength returns the integral of e^(−a·t)·(1 + t/s)^(−b) from 0 to end.
func tailLength(a, b, s, end float64) float64 {
	const barely = 1 + 1e-4 // a b that the three points cannot tell from 1
	endless := math.IsInf(end, 1)
	switch {
	case math.IsNaN(a) || endless && (a < 0 || a == 0 && b < barely):
		return math.Inf(1)
	case b == 0 && a != 0:
		return -math.Expm1(-a*end) / a
	case b == 0:
		return end
	case a == 0 && endless:
		return s / (b - 1)
	}
	length, _ := numeric.Integrate(func(t float64) float64 { return math.Exp(-a*t - b*math.Log1p(t/s)) }, 1e-10, 0, end)
	if math.IsNaN(length.Value) { // it overflows
		return math.Inf(1)
	}
	return length.Value
}
