package discrete

import (
	"math"

	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// A heavy tail outlasts some formulas: a difference of close terms drowns in their rounding, and a
// ratio of gamma functions overflows. By then the tail is a power of the distance from some pole,
// but for terms that fall as the square of that distance. That power stands in for the formula.

const (
	// clean is the noise of a weight that no stand-in could better: they are fitted in float64.
	clean = 1e-14
	// mostDoubt is the greatest error of a power that is still of use.
	mostDoubt = 1e-3
)

// A powerTail is weight·((d − pole)/(from − pole))^−power, at the distances d past from.
type powerTail struct {
	from, pole float64
	weight     wide.Float
	power      float64
	error      float64 // of the power
}

// findPowerTail returns the closest fit to the weights between two distances, or nil if none is close.
func findPowerTail(weight func(distance float64) wide.Float, start, horizon float64) *powerTail {
	// The pole is likely to lie near 0, or near the start of the domain.
	best := fitOctaves(weight, max(start, 0), horizon)
	if start < 0 && start >= -exactLimit && (best == nil || best.error > mostDoubt*mostDoubt) {
		if other := fitOctaves(weight, start, horizon); best == nil || other != nil && other.error < best.error {
			return other
		}
	}
	return best
}

// fitOctaves goes inward by octaves of the distance from origin. Noise falls that way and the
// neglected terms grow, so it stops where those take over.
func fitOctaves(weight func(distance float64) wide.Float, origin, horizon float64) *powerTail {
	const (
		nearest   = 16     // too near for any tail to have settled
		overflows = 0x1p46 // nearer than this, a formula that has no value has really ended
		amplified = 16     // the effect of the weights' noise on the power
	)
	var places []float64
	var weights []wide.Float
	// At places with simple digits a difference may come out exact by luck.
	for span := (horizon - origin) / math.Phi; span >= nearest; span /= 2 {
		place := math.Floor(origin + span)
		w := weight(place)
		if (w.IsNaN() || w.IsInf()) && span < overflows {
			return nil
		}
		if !(w.Sign() > 0 && !w.IsInf() && w.RelativeNoise() < mostDoubt) {
			places, weights = nil, nil
			continue
		}
		places, weights = append(places, place), append(weights, w)
		outer := len(places) - 4
		if outer < 0 {
			continue
		}
		t, inner := fitPower(places[outer:], weights[outer:]), fitPower(places[outer+1:], weights[outer+1:])
		misfit, noise := math.Abs(t.power-inner.power), amplified*weights[outer].RelativeNoise()
		if t.error = misfit + noise + clean; noise <= max(misfit, clean) {
			if t.error < mostDoubt {
				return t
			}
			return nil
		}
	}
	return nil
}

// fitPower returns the tail through the first three points, whose distances fall by octaves.
func fitPower(places []float64, weights []wide.Float) *powerTail {
	const widest = 64 // the factor by which the pole may be nearer or further than the octaves' origin
	outerFall, innerFall := weights[1].Div(weights[0]).Log64(), weights[2].Div(weights[1]).Log64()
	outerGap, innerGap := places[0]-places[1], places[1]-places[2]
	// reach is how far the pole lies before the innermost place.
	outerLog := func(reach float64) float64 { return math.Log1p(outerGap / (reach + innerGap)) }
	reach, err := numeric.Root(func(reach float64) float64 {
		return innerFall*outerLog(reach) - outerFall*math.Log1p(innerGap/reach)
	}, innerGap/widest, innerGap*widest)
	if err != nil {
		reach = innerGap
	}
	return &powerTail{from: places[0], pole: places[2] - reach, weight: weights[0], power: outerFall / outerLog(reach)}
}

func (t *powerTail) at(distance float64) wide.Float {
	ratio := wide.Sum(distance, -t.pole).Div(wide.Sum(t.from, -t.pole))
	return t.weight.Mul(wide.Pow(ratio, wide.From(-t.power))).Blur(t.error * ratio.Log64())
}

// mend returns the tail's weight at a distance in place of the formula's y, if y has overflowed or
// is the same but for its greater noise. Whatever stands out from that noise is kept.
func (t *powerTail) mend(y wide.Float, distance float64) wide.Float {
	if t == nil || distance <= t.from {
		return y
	}
	const margin = 4 // noise is an estimate
	fitted := t.at(distance)
	if y.IsNaN() || y.IsInf() || y.Noise().Cmp(fitted.Noise()) > 0 && y.Sub(fitted).RelativeNoise() > 1.0/margin {
		return fitted
	}
	return y
}

// remainder returns the tail from the distance horizon to end.
func (t *powerTail) remainder(horizon, end float64) remainder {
	r, decay := remainder{horizon: horizon, pole: t.pole, stand: t}, t.power-1
	if horizon == end {
		return r
	}
	if math.Abs(decay) < max(t.error, level) {
		decay = 0
	}
	length := tailLength(decay, 0, 1, math.Log((end-t.pole)/(horizon-t.pole)))
	r.mass, r.decay = t.at(horizon).Scale(horizon-t.pole).Scale(length).Blur(t.error*length), 1/length
	return r
}
