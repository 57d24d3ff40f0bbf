package special

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/variate/variate/internal/wide"
)

// erfcUnderflow is a little below where erfc(x) becomes subnormal.
const erfcUnderflow = 26

// Erfcx returns exp(x²)·erfc(x).
func Erfcx(x float64) float64 {
	switch {
	case x < -erfcUnderflow-1:
		return math.Inf(1)
	case x < erfcUnderflow:
		square := float64(x * x)
		return Exp(square) * (1 + math.FMA(x, x, -square)) * math.Erfc(x)
	}
	// The asymptotic series, DLMF 7.12.1, whose ninth term is below 1e-18 here.
	sum, step := 1.0, 0.5/(x*x)
	for k := 13.0; k > 0; k -= 2 {
		sum = 1 - k*step*sum
	}
	return sum / math.SqrtPi / x
}

// LogErfc returns log erfc(x).
func LogErfc(x float64) float64 {
	switch {
	case x < 0.5:
		return math.Log1p(-math.Erf(x))
	case x < erfcUnderflow:
		return math.Log(math.Erfc(x))
	}
	return Log(Erfcx(x)) - x*x
}

// Erfinv returns the inverse of the error function.
func Erfinv(x float64) float64 { return math.Erfinv(x) }

// Norminv returns the quantile of the standard normal distribution.
func Norminv(p float64) float64 {
	if 1e-300 < p && p < 1 { // the range that gonum's approximation is made for
		return mathext.NormalQuantile(p)
	}
	return rounded(wide.Norminv, p)
}
