// Package special has the special functions of formulas in float64, for drawing and for
// interval enclosures.
//
// Every function takes any argument, infinities included, and returns NaN outside its
// domain. Results are within [RelativeError] of the truth, or within the least subnormal
// where they underflow. Two kinds of places fall short:
//
//   - Beside a zero that is not a float64 (LogBesselI, LogBesselK, and BesselI of
//     negative order) the error is relative to the terms that cancel there.
//   - Where both arguments of a Bessel function pass 1e15, or the shapes of GammaInc
//     and BetaInc 1e30, the error grows with them.
//
// A function comes from package math or from gonum where that is sound, and is otherwise
// rounded from package wide.
package special

import "github.com/variate/variate/internal/wide"

// RelativeError bounds the error of this package's functions. Enclosures widen by it.
const RelativeError = 2e-14

// leastNormal is the least float64 with a full mantissa.
const leastNormal = 0x1p-1022

// rounded applies a wide function to a float64.
func rounded(f func(wide.Float) wide.Float, x float64) float64 {
	return f(wide.From(x)).Float64()
}

func rounded2(f func(a, b wide.Float) wide.Float, a, b float64) float64 {
	return f(wide.From(a), wide.From(b)).Float64()
}

// LambertW returns the principal solution w >= -1 of w·e^w = x.
func LambertW(x float64) float64 { return rounded(wide.LambertW, x) }

// LambertWm1 returns the lower solution w <= -1 of w·e^w = x, for x in [-1/e, 0].
func LambertWm1(x float64) float64 { return rounded(wide.LambertWm1, x) }
