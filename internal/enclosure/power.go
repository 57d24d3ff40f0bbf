package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
)

// Pow returns a^b. A negative base needs an integer exponent.
func Pow(a, b Span) Span {
	if b.constant() && b.Defined == Defined && b.Value.Mag() < inf {
		return powConstant(a, b.Value)
	}
	if a.Value.Lo < 0 && b.Edge.Found && max(a.Defined, b.Defined) != Undefined { // the exponent may step through integers
		r := from(&b, &a)
		r.setValue(interval.Entire())
		r.Defined = MaybeUndefined
		return r.settled()
	}
	return Exp(Mul(b, Log(a)))
}

// Sqrt returns √a.
func Sqrt(a Span) Span { return powConstant(a, interval.Point(0.5)) }

// Cbrt returns the real cube root of a.
func Cbrt(a Span) Span {
	r := powConstant(Abs(a), interval.Point(1).Div(interval.Point(3)))
	if a.Sign == 0 {
		r.Value = a.Value.Rising(math.Cbrt, interval.Elementary)
	} else if a.Sign < 0 {
		r = Neg(r)
	}
	return r
}

func powConstant(a Span, c interval.Interval) Span {
	if c.IsZero() && a.Defined == Defined {
		return number(1)
	}
	integer := c.Lo == c.Hi && c.Lo == math.Floor(c.Lo)
	polynomial := integer && c.Lo > 0
	r := from(&a, &a)
	if !polynomial && a.Sign == 0 && !a.IsZero() {
		r.markEdge(&a, 0)
	}
	if !integer && !r.keepNonNegative(&a) {
		return undefined()
	}
	r.Log, r.Rate = a.Log.Mul(c), a.Rate.Mul(c)
	r.Value = powValue(a.Value, c, r.Log, integer)
	if r.Sign = a.Sign; !integer || math.Mod(c.Lo, 2) == 0 {
		r.Sign *= a.Sign
	}
	if !a.inRange() {
		r.valueFromLog()
	}
	if r.Slope = interval.Entire(); a.Sign != 0 || a.constant() {
		r.Slope = r.Value.Mul(r.Rate)
	}
	if a.Sign == 0 && polynomial || a.Log.Width() > 1 { // where that is unknown or loose
		lower := c.Shift(-1)
		r.Slope = r.Slope.Meet(powValue(a.Value, lower, a.Log.Mul(lower), integer).Mul(c).Mul(a.Slope))
	}
	if r.swing = c.Mag() * a.variation(); polynomial {
		r.swing = c.Lo * a.swing
	}
	// A tame base that comes close to 0 makes a spike, which another factor might cancel but for its tip.
	if a.hidden > -inf || r.swing > MaxSwing && !polynomial && a.swing < a.variation()/2 {
		r.hidden = r.Log.Hi
	}
	r.zero = a.zero
	return r.settled()
}

// powValue returns x^c, given the logarithm of its size.
func powValue(x, c, log interval.Interval, integer bool) interval.Interval {
	const mostProducts = 64 // beyond it the logarithm is as exact, and cheaper
	switch {
	case c == interval.Point(0.5):
		return x.Sqrt()
	case integer && c.Lo >= 0 && c.Lo <= mostProducts:
		return x.PowInt(int(c.Lo))
	case integer && c.Lo < 0 && c.Lo >= -mostProducts:
		return x.PowInt(int(-c.Lo)).Inv()
	}
	size := log.Exp()
	switch {
	case !integer || math.Mod(c.Lo, 2) == 0 || x.Lo >= 0:
		return size
	case x.Hi <= 0:
		return size.Neg()
	}
	return interval.Of(-size.Hi, size.Hi)
}

// keepNonNegative cuts the negative values out of a, for an r that is undefined on them. It
// reports whether anything is left.
func (r *Span) keepNonNegative(a *Span) bool {
	if a.Sign < 0 {
		return false
	}
	if a.Value.Lo < 0 {
		r.Defined = max(r.Defined, MaybeUndefined)
		a.Value.Lo = 0
		if a.Value.Hi > 1e-280 {
			a.Log = a.Log.Meet(a.Value.Log())
		}
	}
	return true
}

// Exp returns e^a.
func Exp(a Span) Span {
	r := from(&a, &a)
	r.Value, r.Log, r.Sign, r.Rate = a.Value.Exp(), a.Value, 1, a.Slope
	if a.Edge.Found && a.Value.Lo == -inf {
		r.Sign = 0 // a logarithm of 0, perhaps
	}
	r.Slope = r.Value.Mul(a.Slope)
	r.swing = a.travel()
	r.bury(&a, 0)
	return r.settled()
}

// bury notes that r, a function of a with log|d log r / da| ≤ sensitivity, hides whatever in a is
// not tame, unless that is too faint to count.
func (r *Span) bury(a *Span, sensitivity float64) {
	size := a.hidden
	if a.swing > MaxSwing {
		size = a.Log.Hi
	}
	if size > -inf && !(size+sensitivity < faint) {
		r.hidden = max(r.Log.Hi+lesser(0, size+sensitivity), -math.MaxFloat64)
	}
}

// Log returns the natural logarithm of a.
func Log(a Span) Span {
	r := from(&a, &a)
	if a.Sign == 0 && !a.IsZero() {
		r.markEdge(&a, 0)
	}
	if !r.keepNonNegative(&a) {
		return undefined()
	}
	if a.inRange() {
		a.Log = a.Log.Meet(a.Value.Log())
	}
	r.setValue(a.Log)
	r.Slope = a.Rate
	r.Rate = r.rateFromSlope()
	r.swing = 1
	// A steady rate makes the logarithm nearly linear, however far a itself moves.
	if a.hidden > -inf || a.variation() > MaxSwing && !(a.Rate.Mag() <= 4*a.Rate.Mig()) {
		r.hidden = r.Log.Hi
	}
	return r.settled()
}
