package special

import (
	"math"

	"github.com/variate/variate/internal/wide"
)

// Exp returns e^x. Unlike math.Exp on amd64, it does not overflow early.
func Exp(x float64) float64 {
	if x > 709 {
		return math.Exp(x-1) * math.E
	}
	return math.Exp(x)
}

// Log returns the natural logarithm. Unlike math.Log on amd64, it is right for subnormals.
func Log(x float64) float64 {
	if x < leastNormal {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// Pow returns x^y, with the special cases of [math.Pow].
func Pow(x, y float64) float64 {
	// math.Pow loses about an ulp for each unit of y, and for each of log x.
	if a := math.Abs(x); math.Abs(y) <= 16 && 1e-18 < a && a < 1e18 {
		return math.Pow(x, y)
	}
	return rounded2(wide.Pow, x, y)
}

// cathetus returns √(1 − x²). The standard library's arc sine and cosine lose digits near ±1.
func cathetus(x float64) float64 { return math.Sqrt((1 - x) * (1 + x)) }

// Asin returns the arc sine of x.
func Asin(x float64) float64 { return math.Atan2(x, cathetus(x)) }

// Acos returns the arc cosine of x.
func Acos(x float64) float64 { return math.Atan2(cathetus(x), x) }

// LogSum returns log(e^a + e^b).
func LogSum(a, b float64) float64 {
	if math.IsInf(a, 0) || math.IsInf(b, 0) {
		return max(a, b)
	}
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}
