// Package interval is arithmetic on closed ranges of float64, rounded outward: the result of an
// operation holds every value that it takes on its operands.
//
// An infinite end stands for "without bound", so 0 × ∞ is 0. Results that are exact stay exact,
// which is what lets 1 − x² be proven non-negative up to x = 1.
package interval

import "math"

// An Interval is the numbers from Lo to Hi.
type Interval struct{ Lo, Hi float64 }

var inf = math.Inf(1)

// Point returns the interval that holds x alone.
func Point(x float64) Interval { return Interval{x, x} }

// Of returns the interval from lo to hi.
func Of(lo, hi float64) Interval { return Interval{lo, hi} }

// Entire returns the whole line.
func Entire() Interval { return Interval{-inf, inf} }

// Contains reports whether x lies in a.
func (a Interval) Contains(x float64) bool { return a.Lo <= x && x <= a.Hi }

// IsZero reports whether a holds 0 alone.
func (a Interval) IsZero() bool { return a.Lo == 0 && a.Hi == 0 }

// Width returns Hi − Lo, to nearest.
func (a Interval) Width() float64 {
	if a.Lo == a.Hi {
		return 0
	}
	return a.Hi - a.Lo
}

// Mag returns the greatest absolute value in a.
func (a Interval) Mag() float64 { return max(-a.Lo, a.Hi) }

// Mig returns the least absolute value in a.
func (a Interval) Mig() float64 { return max(a.Lo, -a.Hi, 0) }

// Hull returns the least interval that holds a and b.
func (a Interval) Hull(b Interval) Interval { return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)} }

// Meet narrows a by b, another enclosure of the same values. An end of b that is NaN, or that
// would leave nothing, is ignored.
func (a Interval) Meet(b Interval) Interval {
	if b.Lo > a.Lo && b.Lo <= a.Hi {
		a.Lo = b.Lo
	}
	if b.Hi < a.Hi && b.Hi >= a.Lo {
		a.Hi = b.Hi
	}
	return a
}

// Neg returns −a.
func (a Interval) Neg() Interval { return Interval{-a.Hi, -a.Lo} }

// Abs returns |a|.
func (a Interval) Abs() Interval { return Interval{a.Mig(), a.Mag()} }

// Add returns a + b.
func (a Interval) Add(b Interval) Interval {
	return Interval{sumDown(a.Lo, b.Lo), -sumDown(-a.Hi, -b.Hi)}
}

// Sub returns a − b.
func (a Interval) Sub(b Interval) Interval { return a.Add(b.Neg()) }

// Shift returns a + c.
func (a Interval) Shift(c float64) Interval { return a.Add(Point(c)) }

// Scale returns a × c.
func (a Interval) Scale(c float64) Interval { return a.Mul(Point(c)) }

// Mul returns a × b.
func (a Interval) Mul(b Interval) Interval {
	if a.Hi <= 0 {
		a, b = a.Neg(), b.Neg()
	}
	switch {
	case a.Lo < 0:
		return Interval{
			min(productDown(a.Lo, b.Hi), productDown(a.Hi, b.Lo)),
			max(productUp(a.Lo, b.Lo), productUp(a.Hi, b.Hi)),
		}
	case b.Lo >= 0:
		return Interval{productDown(a.Lo, b.Lo), productUp(a.Hi, b.Hi)}
	case b.Hi <= 0:
		return Interval{productDown(a.Hi, b.Lo), productUp(a.Lo, b.Hi)}
	}
	return Interval{productDown(a.Hi, b.Lo), productUp(a.Hi, b.Hi)}
}

// Square returns a².
func (a Interval) Square() Interval { return a.Abs().Mul(a.Abs()) }

// Div returns a / b.
func (a Interval) Div(b Interval) Interval {
	switch {
	case b.Lo < 0 && b.Hi > 0:
		return Entire()
	case b.Lo < 0:
		a, b = a.Neg(), b.Neg()
	}
	down := func(x float64) float64 {
		if x >= 0 {
			return quotientDown(x, math.Abs(b.Hi))
		}
		return quotientDown(x, math.Abs(b.Lo))
	}
	return Interval{down(a.Lo), -down(-a.Hi)}
}

// Inv returns 1 / a.
func (a Interval) Inv() Interval { return Point(1).Div(a) }

// Widen allows for a relative error in both ends, and for underflow and overflow. It never moves
// an end across 0.
func (a Interval) Widen(relative float64) Interval {
	down := func(x float64) float64 {
		switch {
		case math.IsNaN(x):
			return -inf
		case x > 0:
			return max(min(x, math.MaxFloat64)*(1-relative)-tiny, 0)
		case x < 0:
			return x*(1+relative) - tiny
		}
		return 0
	}
	return Interval{down(a.Lo), -down(-a.Hi)}
}

// Pad allows for an absolute error in both ends.
func (a Interval) Pad(absolute float64) Interval { return a.Add(Interval{-absolute, absolute}) }

// tiny covers the error of a result that underflows. It is a normal number because arithmetic on
// subnormal ones is slow.
const tiny = 0x1p-1022

// below returns the float64 just under x, for a finite or positive x other than 0.
func below(x float64) float64 {
	bits := math.Float64bits(x)
	if x > 0 {
		return math.Float64frombits(bits - 1)
	}
	return math.Float64frombits(bits + 1)
}

// sumDown returns a + b rounded down, from the exact error of the sum (Knuth's two-sum).
func sumDown(a, b float64) float64 {
	sum := a + b
	if math.Abs(sum) <= math.MaxFloat64 {
		if z := sum - a; (a-(sum-z))+(b-z) < 0 {
			return below(sum)
		}
		return sum
	}
	switch {
	case math.IsNaN(sum):
		return -inf
	case sum > 0 && a < inf && b < inf:
		return math.MaxFloat64
	}
	return sum
}

func productUp(a, b float64) float64 { return -productDown(-a, b) }

// productDown returns a × b rounded down.
func productDown(a, b float64) float64 {
	product := float64(a * b)
	switch size := math.Abs(product); {
	case size >= exactFrom && size < inf:
		if math.FMA(a, b, -product) < 0 {
			return below(product)
		}
		return product
	case a == 0 || b == 0:
		return 0
	case math.IsInf(a, 0) || math.IsInf(b, 0):
		return product
	}
	return outOfRangeDown(product)
}

// quotientDown returns a / b rounded down, for b ≥ 0.
func quotientDown(a, b float64) float64 {
	quotient := a / b
	switch size := math.Abs(quotient); {
	case size >= exactFrom && size < inf && math.Abs(a) >= exactFrom:
		if math.FMA(quotient, b, -a) > 0 {
			return below(quotient)
		}
		return quotient
	case a == 0 || a > 0 && b == inf:
		return 0
	case b == 0 || math.IsInf(a, 0):
		return math.Copysign(inf, a)
	}
	return outOfRangeDown(quotient)
}

// exactFrom is the size below which the error of a product may itself underflow.
const exactFrom = 0x1p-960

// outOfRangeDown rounds down a result whose error cannot be had exactly.
func outOfRangeDown(x float64) float64 {
	if math.Signbit(x) {
		return x*(1+0x1p-51) - tiny
	}
	return max(min(x, math.MaxFloat64)*(1-0x1p-51)-tiny, 0)
}
