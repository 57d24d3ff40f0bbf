package interval

import (
	"math"

	"github.com/variate/variate/internal/special"
)

// The relative errors that are allowed for in library functions.
const (
	Elementary = 0x1p-50 // 4 ulp
	Special    = 1e-12
)

// Rising returns the range on a of f, a non-decreasing function with the given relative error.
func (a Interval) Rising(f func(float64) float64, relative float64) Interval {
	lo := f(a.Lo)
	if a.Hi == a.Lo {
		return Point(lo).Widen(relative)
	}
	return Interval{lo, f(a.Hi)}.Widen(relative)
}

// Falling is like Rising for a non-increasing f.
func (a Interval) Falling(f func(float64) float64, relative float64) Interval {
	return Interval{a.Hi, a.Lo}.Rising(f, relative)
}

// Exp returns e^a.
func (a Interval) Exp() Interval {
	if a.Hi == -inf {
		return Point(0)
	}
	r := a.Rising(special.Exp, Elementary)
	r.Hi = max(r.Hi, tiny)
	if a.Lo >= 0 {
		r.Lo = max(r.Lo, 1)
	}
	if a.Hi <= 0 {
		r.Hi = min(r.Hi, 1)
	}
	return r
}

// Log returns log a, for a ≥ 0.
func (a Interval) Log() Interval {
	if a.Hi == 0 {
		return Point(-inf)
	}
	return a.Rising(special.Log, Elementary)
}

// Sqrt returns √a, for a ≥ 0.
func (a Interval) Sqrt() Interval {
	r := Interval{math.Sqrt(a.Lo), math.Sqrt(a.Hi)}
	if r.Lo > 0 && productUp(r.Lo, r.Lo) > a.Lo {
		r.Lo = below(r.Lo)
	}
	if r.Hi < inf && productDown(r.Hi, r.Hi) < a.Hi {
		r.Hi = -below(-r.Hi)
	}
	return r
}

// PowInt returns a^n, for n ≥ 0.
func (a Interval) PowInt(n int) Interval {
	if n%2 == 1 && a.Lo < 0 {
		return Interval{Point(-a.Lo).PowInt(n).Neg().Lo, Point(math.Abs(a.Hi)).PowInt(n).Scale(math.Copysign(1, a.Hi)).Hi}
	}
	r := Point(1)
	for base := a.Abs(); n > 0; n /= 2 {
		if n%2 == 1 {
			r = r.Mul(base)
		}
		if n > 1 {
			base = base.Mul(base)
		}
	}
	return r
}

// Sin returns sin a.
func (a Interval) Sin() Interval { return a.wave(math.Sin, math.Cos) }

// Cos returns cos a.
func (a Interval) Cos() Interval {
	return a.wave(math.Cos, func(x float64) float64 { return -math.Sin(x) })
}

// wave returns the range of sine or cosine. Less than half a period holds at most one extremum,
// which shows as a change in the sign of the slope.
func (a Interval) wave(f, slope func(float64) float64) Interval {
	unit := Interval{-1, 1}
	switch width := a.Hi - a.Lo; {
	case !(width < 6) || width >= 3 && a.Mag() > 0x1p50:
		return unit
	case width >= 3:
		middle := a.Lo + width/2
		return Interval{a.Lo, middle}.wave(f, slope).Hull(Interval{middle, a.Hi}.wave(f, slope))
	}
	// The argument is reduced by a π of about 100 bits.
	r := Point(f(a.Lo)).Hull(Point(f(a.Hi))).Widen(Elementary).Pad(math.Floor(min(a.Mag(), 0x1p30)) * 1e-29)
	from, to := slope(a.Lo), slope(a.Hi)
	if from > 0 && to < 0 {
		r.Hi = 1
	}
	if from < 0 && to > 0 {
		r.Lo = -1
	}
	return r.Meet(unit)
}
