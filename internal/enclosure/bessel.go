package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

// BesselI returns the modified Bessel function of the first kind, of order v.
func BesselI(v, x Span) Span {
	if v.constant() && v.Value.Lo == v.Value.Hi && v.Value.Lo == math.Floor(v.Value.Lo) {
		r := besselI(Abs(v), Abs(x)) // I(−n, x) = I(n, x) = (−1)^n I(n, −x)
		if math.Mod(v.Value.Lo, 2) != 0 && x.Value.Lo < 0 {
			r = If(Less(x, number(0)), Neg(r), r)
		}
		return r
	}
	if v.Value.Lo >= 0 {
		return besselI(v, x)
	}
	// I(−v, x) = I(v, x) + (2/π) sin(πv) K(v, x)
	order, pi := Abs(v), Constant(wide.Pi())
	direct := besselI(order, x)
	reflected := Add(direct, Mul(Div(Mul(number(2), Sin(Mul(pi, order))), pi), BesselK(order, x)))
	return If(Less(v, number(0)), reflected, direct)
}

// besselI takes v ≥ 0, where I rises with x and falls with v.
func besselI(v, x Span) Span {
	r := from(&v, &x)
	at, ok := r.within(&x, interval.Of(0, inf))
	if !ok || x.Sign < 0 {
		return undefined()
	}
	order := v.Value
	r.Log = looseLog(special.LogBesselI(order.Hi, at.Lo), special.LogBesselI(order.Lo, at.Hi))
	if x.Sign > 0 || v.IsZero() {
		r.Sign = 1
	}
	// I′/I = v/x + I(v+1)/I(v), and that ratio is 1/(c + √(1 + c²)) for a c from (v + ½)/x to (v + 1)/x (Amos 1974).
	c := order.Add(interval.Of(0.5, 1)).Div(at)
	ratio := c.Add(c.Square().Shift(1).Sqrt()).Inv()
	return r.bessel(&v, &x, order.Mul(x.Rate).Add(ratio.Mul(x.Slope)))
}

// BesselK returns the modified Bessel function of the second kind, of order v.
func BesselK(v, x Span) Span {
	v = Abs(v)
	r := from(&v, &x)
	at, ok := r.within(&x, interval.Of(0, inf))
	if !ok || x.Sign < 0 {
		return undefined()
	}
	order := v.Value
	r.Log, r.Sign = looseLog(special.LogBesselK(order.Lo, at.Hi), special.LogBesselK(order.Hi, at.Lo)), 1
	// −x K′/K lies between √(x² + v²) and ½ + √(x² + (v + ½)²) (Segura 2011).
	between := func(x, v, half interval.Interval) interval.Interval {
		return interval.Of(x.Square().Add(v.Square()).Sqrt().Lo, half.Add(x.Square().Add(v.Add(half).Square()).Sqrt()).Hi)
	}
	half := interval.Point(0.5)
	rate := between(at, order, half).Mul(x.Rate).Meet(between(interval.Point(1), order.Div(at), half.Div(at)).Mul(x.Slope))
	return r.bessel(&v, &x, rate.Neg())
}

// bessel completes r from its logarithm and its rate at a fixed order.
func (r Span) bessel(v, x *Span, rate interval.Interval) Span {
	if !v.constant() {
		rate = interval.Entire()
	}
	r.Value, r.Rate = r.Log.Exp(), rate
	r.Slope = r.Value.Mul(rate)
	r.swing = inf
	if x.hidden > -inf || v.hidden > -inf || x.swing > MaxSwing && x.Log.Hi > faint/2 {
		r.hidden = r.Log.Hi
	}
	return r.settled()
}
