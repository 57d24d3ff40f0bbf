package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
)

// erfFlat is the size from which erf is ±1 to within e^faint.
const erfFlat = 7

func erfSlope(x, _ interval.Interval) interval.Interval {
	return x.Square().Neg().Exp().Mul(rounded(2 / math.SqrtPi))
}

// Erf returns the error function of a.
func Erf(a Span) Span {
	return shape{value: saturating(math.Erf), slope: erfSlope, atZero: 2 / math.SqrtPi, flatBeyond: erfFlat}.of(a).signOf(&a)
}

// Erfc returns 1 − erf a.
func Erfc(a Span) Span {
	x := a.Value
	r := shape{
		value: func(x interval.Interval) interval.Interval {
			v := x.Falling(math.Erfc, interval.Special)
			return interval.Of(v.Lo, min(max(v.Hi, 0x1p-1022), 2))
		},
		slope:      func(x, v interval.Interval) interval.Interval { return erfSlope(x, v).Neg() },
		flatBeyond: erfFlat,
	}.of(a)
	if a.Defined == Undefined {
		return r
	}
	r.Sign = 1
	r.Log = r.Log.Meet(looseLog(special.LogErfc(x.Hi), special.LogErfc(x.Lo)))
	if x.Lo > -20 { // erfc′/erfc = −2/(√π erfcx), and erfcx overflows from −26
		r.Rate = r.Rate.Meet(rounded(-2 / math.SqrtPi).Div(x.Falling(special.Erfcx, interval.Special)).Mul(a.Slope))
	} else if a.Slope.Lo >= 0 {
		r.Rate = r.Rate.Meet(interval.Of(-inf, 0))
	} else if a.Slope.Hi <= 0 {
		r.Rate = r.Rate.Meet(interval.Of(0, inf))
	}
	if x.Lo > 1 { // a plain decay, with no step to hide
		r.swing, r.hidden = inf, -inf
		r.bury(&a, math.Log(2*x.Hi+1))
	}
	return r.settled()
}

// Erfinv returns the inverse of the error function.
func Erfinv(a Span) Span {
	return shape{domain: unit, value: risingSpecial(special.Erfinv), atZero: math.SqrtPi / 2,
		slope: func(_, v interval.Interval) interval.Interval { return erfSlope(v, v).Inv() }}.of(a)
}

// Norminv returns the standard normal quantile of a.
func Norminv(a Span) Span {
	if a.Sign > 0 && a.Log.Hi < -700 { // a may have underflowed
		// With y = −2 log a, x² is y − log 2πy to within 0.02, and dx/d log a is Mills' ratio.
		r := Log(a)
		y := a.Log.Scale(-2)
		size := y.Sub(y.Mul(rounded(2 * math.Pi)).Log()).Pad(0.02).Meet(interval.Of(1000, inf)).Sqrt()
		r.setValue(size.Neg())
		r.Slope = r.Slope.Mul(size.Inv().Mul(interval.Of(0.999, 1)))
		r.Rate = r.rateFromSlope()
		return r.settled()
	}
	return shape{domain: interval.Of(0, 1), value: risingSpecial(special.Norminv),
		slope: func(_, v interval.Interval) interval.Interval {
			return v.Square().Scale(0.5).Exp().Mul(rounded(math.Sqrt2 * math.SqrtPi))
		}}.of(a)
}
