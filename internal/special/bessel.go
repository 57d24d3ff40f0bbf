package special

import (
	"math"

	"github.com/variate/variate/internal/wide"
)

// BesselI returns the modified Bessel function I_v(x). A negative x needs an integer order.
func BesselI(v, x float64) float64 { return rounded2(wide.BesselI, v, x) }

// BesselK returns the modified Bessel function K_v(x).
func BesselK(v, x float64) float64 { return rounded2(wide.BesselK, v, x) }

// LogBesselI returns log I_v(x), or NaN where I_v(x) is negative.
func LogBesselI(v, x float64) float64 {
	if inBesselTail(v, x) {
		return x + math.Log(hankel(v, -x)/math.Sqrt(x)/(math.Sqrt2*math.SqrtPi))
	}
	return rounded2(wide.LogBesselI, v, x)
}

// LogBesselK returns log K_v(x).
func LogBesselK(v, x float64) float64 {
	if inBesselTail(v, x) {
		return -x + math.Log(hankel(v, x)/math.Sqrt(x)*(math.SqrtPi/math.Sqrt2))
	}
	return rounded2(wide.LogBesselK, v, x)
}

// inBesselTail reports whether the terms of [hankel] at least halve until they no longer count.
// A survey makes most of its calls there.
func inBesselTail(v, x float64) bool { return x > 25+v*v && x <= math.MaxFloat64 }

// hankel sums the expansion for large x, DLMF 10.40.2, which for −x is 10.40.1.
func hankel(v, x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; math.Abs(term) > 0x1p-53; k++ {
		term *= (v*v - (k-0.5)*(k-0.5)) / (2 * k) / x
		sum += term
	}
	return sum
}
