package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
)

// The branch point of Lambert's W, −1/e, is the sum of these. The first alone lies outside the
// domain, and counts as the branch point all the same.
const branchPoint, branchRest = -1 / math.E, 1.2428753672788363e-17

// lambert returns a branch of Lambert's W, from the branch point up to end.
func lambert(a Span, end float64, value func(interval.Interval) interval.Interval, atZero float64) Span {
	r := shape{domain: interval.Of(branchPoint, end), value: value, atZero: atZero,
		slope: func(_, w interval.Interval) interval.Interval { return w.Neg().Exp().Div(w.Shift(1)) }}.of(a)
	if !a.Edge.Found && r.Edge.Level == branchPoint { // W moves by 1e-8 in that fifth of an ulp
		r.Edge.Rest = branchRest
	}
	return r
}

// LambertW returns the principal branch of Lambert's W.
func LambertW(a Span) Span {
	if g := a.Log; a.Sign > 0 && g.Lo > 600 { // a may have overflowed
		// W = log a − log W contracts by 1/600 a step, and W′/W is a's rate over 1 + W.
		r := Log(a)
		slope, w := r.Slope, interval.Of(g.Lo/2, g.Hi)
		for range 7 { // to 1e-19
			w = w.Meet(g.Sub(w.Log()))
		}
		r.setValue(w)
		r.Slope = slope.Mul(interval.Point(1).Sub(w.Shift(1).Inv()))
		r.Rate = r.rateFromSlope()
		return r.settled()
	}
	return lambert(a, inf, func(x interval.Interval) interval.Interval {
		return x.Rising(special.LambertW, interval.Special).Meet(interval.Of(-1, inf))
	}, 1)
}

// LambertWm1 returns the lower branch of Lambert's W.
func LambertWm1(a Span) Span {
	return lambert(a, 0, func(x interval.Interval) interval.Interval {
		return x.Falling(special.LambertWm1, interval.Special).Meet(interval.Of(-inf, -1))
	}, 0)
}
