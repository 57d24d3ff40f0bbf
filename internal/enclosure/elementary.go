package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
)

// A shape describes a function of one argument that is smooth inside its domain.
type shape struct {
	domain interval.Interval // the zero value means the whole line
	value  func(x interval.Interval) interval.Interval
	slope  func(x, value interval.Interval) interval.Interval
	// swing says how much happens while the argument a runs through its span. By default it is the
	// e-folds by which the slope changes.
	swing func(a *Span) float64
	// atZero is the slope at 0 of a function that vanishes there, and otherwise 0.
	atZero float64
	// flatBeyond, if set, is the size of argument beyond which the function is within e^faint of its limit.
	flatBeyond float64
}

func (f shape) of(a Span) Span {
	if f.atZero != 0 && a.Log.Hi < -40 { // f is linear to the last bit, and a may have underflowed
		factor := number(f.atZero)
		factor.Value, factor.Log = factor.Value.Widen(interval.Elementary), factor.Log.Pad(interval.Elementary)
		r := Mul(a, factor)
		r.Rate = r.Rate.Widen(interval.Elementary)
		return r
	}
	r := from(&a, &a)
	x, ok := r.within(&a, f.domain)
	if !ok {
		return undefined()
	}
	r.setValue(f.value(x))
	slope := f.slope(x, r.Value)
	r.Slope = slope.Mul(a.Slope)
	if f.atZero != 0 && !slope.Contains(0) && x.Mag() < 1 {
		// f(x)/x is the slope somewhere between 0 and x.
		ratio := slope.Hull(interval.Point(f.atZero).Widen(interval.Elementary))
		r.Sign, r.zero = a.Sign, a.zero
		r.Log = r.Log.Meet(a.Log.Add(ratio.Log()))
		r.Rate = r.rateFromSlope().Meet(a.Rate.Mul(slope).Div(ratio))
	} else {
		r.Rate = r.rateFromSlope()
	}
	sensitivity := math.Log(slope.Mag()) - r.Log.Hi
	if math.Log(a.travel())+sensitivity < faint || f.flatBeyond > 0 && x.Mig() > f.flatBeyond {
		return r.settled()
	}
	if f.swing != nil {
		r.swing = f.swing(&a)
	} else {
		r.swing = max(slope.Abs().Log().Width(), min(a.swing, MaxSwing))
	}
	if r.swing > MaxSwing { // a step or a wave, which small variation does not excuse
		r.hidden = r.Log.Hi
	}
	r.bury(&a, sensitivity)
	return r.settled()
}

// within returns the part of a that lies in the domain of r, whose finite ends are edges.
func (r *Span) within(a *Span, domain interval.Interval) (interval.Interval, bool) {
	x := a.Value
	if domain.IsZero() {
		return x, true
	}
	if x.Hi < domain.Lo || x.Lo > domain.Hi {
		return x, false
	}
	for _, end := range [2]float64{domain.Lo, domain.Hi} {
		if x.Contains(end) && !math.IsInf(end, 0) && x.Lo < x.Hi && (end != 0 || a.Sign == 0) {
			r.markEdge(a, end)
		}
	}
	if x.Lo < domain.Lo || x.Hi > domain.Hi {
		r.Defined = max(r.Defined, MaybeUndefined)
	}
	return x.Meet(domain), true
}

func rising(f func(float64) float64) func(interval.Interval) interval.Interval {
	return func(x interval.Interval) interval.Interval { return x.Rising(f, interval.Elementary) }
}

// saturating is rising for a function with values from −1 to 1.
func saturating(f func(float64) float64) func(interval.Interval) interval.Interval {
	return func(x interval.Interval) interval.Interval { return x.Rising(f, interval.Elementary).Meet(unit) }
}

var unit = interval.Interval{Lo: -1, Hi: 1}

// oneMinusSquare returns 1 − x², for |x| ≤ 1, without cancellation.
func oneMinusSquare(x interval.Interval) interval.Interval {
	at := func(x float64) interval.Interval { return interval.Point(-x).Shift(1).Mul(interval.Point(x).Shift(1)) }
	return interval.Of(at(x.Mag()).Lo, at(x.Mig()).Hi)
}

// Expm1 returns e^a − 1.
func Expm1(a Span) Span {
	if a.Value.Mig() > 0.5 {
		return Sub(Exp(a), number(1))
	}
	r := shape{value: rising(math.Expm1), atZero: 1,
		slope: func(x, _ interval.Interval) interval.Interval { return x.Exp() }}.of(a)
	return r.signOf(&a)
}

// signOf gives r, a function with the sign of its argument, that sign even where it underflows.
func (r Span) signOf(a *Span) Span {
	if r.Defined != Undefined {
		r.Sign, r.zero = a.Sign, a.zero
	}
	return r
}

// Log1p returns log(1 + a).
func Log1p(a Span) Span {
	if a.Value.Lo > 1 {
		return Log(Add(a, number(1)))
	}
	return shape{domain: interval.Of(-1, inf), value: rising(math.Log1p), atZero: 1,
		slope: func(x, _ interval.Interval) interval.Interval { return x.Shift(1).Inv() }}.of(a).signOf(&a)
}

func radians(a *Span) float64 { return max(a.travel(), min(a.swing, 1)) }

// Sin returns sin a.
func Sin(a Span) Span {
	return shape{value: interval.Interval.Sin, swing: radians, atZero: 1,
		slope: func(x, _ interval.Interval) interval.Interval { return x.Cos() }}.of(a)
}

// Cos returns cos a.
func Cos(a Span) Span {
	return shape{value: interval.Interval.Cos, swing: radians,
		slope: func(x, _ interval.Interval) interval.Interval { return x.Sin().Neg() }}.of(a)
}

// Atan returns the arc tangent of a.
func Atan(a Span) Span {
	return shape{value: rising(math.Atan), atZero: 1, flatBeyond: 1e22,
		slope: func(x, _ interval.Interval) interval.Interval { return x.Square().Shift(1).Inv() }}.of(a).signOf(&a)
}

// Asin returns the arc sine of a.
func Asin(a Span) Span {
	return shape{domain: unit, atZero: 1,
		value: rising(special.Asin),
		slope: func(x, _ interval.Interval) interval.Interval { return oneMinusSquare(x).Sqrt().Inv() }}.of(a)
}

// Acos returns the arc cosine of a.
func Acos(a Span) Span {
	return Neg(shape{domain: unit,
		value: rising(func(x float64) float64 { return -special.Acos(x) }),
		slope: func(x, _ interval.Interval) interval.Interval { return oneMinusSquare(x).Sqrt().Inv() }}.of(a))
}

// Sinh returns the hyperbolic sine of a.
func Sinh(a Span) Span {
	if a.Value.Mig() > 0.5 {
		return Mul(Sub(Exp(a), Exp(Neg(a))), number(0.5))
	}
	return shape{value: rising(math.Sinh), atZero: 1,
		slope: func(x, _ interval.Interval) interval.Interval { return rising(math.Cosh)(x.Abs()) }}.of(a).signOf(&a)
}

// Cosh returns the hyperbolic cosine of a.
func Cosh(a Span) Span {
	r := Mul(Add(Exp(a), Exp(Neg(a))), number(0.5))
	if a.Value.Mag() < 700 {
		r.setValue(rising(math.Cosh)(a.Value.Abs()).Meet(interval.Of(1, inf)))
		r.Slope = r.Slope.Meet(rising(math.Sinh)(a.Value).Mul(a.Slope))
	}
	r.Rate = r.Rate.Meet(saturating(math.Tanh)(a.Value).Mul(a.Slope))
	return r.settled()
}

// Tanh returns the hyperbolic tangent of a.
func Tanh(a Span) Span {
	return shape{value: saturating(math.Tanh), atZero: 1, flatBeyond: 26,
		slope: func(x, _ interval.Interval) interval.Interval { return rising(math.Cosh)(x.Abs()).Square().Inv() },
	}.of(a).signOf(&a)
}

// farOut is the log of the size beyond which asinh and acosh are log 2|x| to the last bit.
const farOut = 20

func logOfDouble(a Span) Span { return Log(Mul(Abs(a), number(2))) }

// Asinh returns the inverse hyperbolic sine of a.
func Asinh(a Span) Span {
	if a.Log.Lo > farOut && a.Sign != 0 {
		return Mul(logOfDouble(a), number(float64(a.Sign)))
	}
	return shape{value: rising(math.Asinh), atZero: 1,
		slope: func(x, _ interval.Interval) interval.Interval { return x.Square().Shift(1).Sqrt().Inv() }}.of(a).signOf(&a)
}

// Acosh returns the inverse hyperbolic cosine of a.
func Acosh(a Span) Span {
	if a.Log.Lo > farOut && a.Sign > 0 {
		return logOfDouble(a)
	}
	return shape{domain: interval.Of(1, inf), value: rising(math.Acosh),
		slope: func(x, _ interval.Interval) interval.Interval { return x.Shift(-1).Mul(x.Shift(1)).Sqrt().Inv() }}.of(a)
}

// Atanh returns the inverse hyperbolic tangent of a.
func Atanh(a Span) Span {
	return shape{domain: unit, value: rising(math.Atanh), atZero: 1,
		slope: func(x, _ interval.Interval) interval.Interval { return oneMinusSquare(x).Inv() }}.of(a)
}
