package special

import (
	"math"

	"github.com/variate/variate/internal/wide"
)

// Gamma returns Γ(x). It is infinite at the poles, so that 1/Γ is 0 there.
func Gamma(x float64) float64 {
	if 0 < x && x <= 33 { // beyond, math.Gamma turns to Pow and loses two digits
		return math.Gamma(x)
	}
	return rounded(wide.Gamma, x)
}

// Lgamma returns log|Γ(x)|.
func Lgamma(x float64) float64 {
	if x >= leastNormal && (x <= 1 || x >= 1.25) { // in between, math.Lgamma is off by up to 6e-14
		y, _ := math.Lgamma(x)
		return y
	}
	return rounded(wide.Lgamma, x)
}

// asymptoticStart is where the series of Digamma and Trigamma, cut after B(12), reach 1e-16.
const asymptoticStart = 16

// Digamma returns ψ(x), the derivative of log Γ(x). It is NaN at the negative integers.
func Digamma(x float64) float64 {
	if !(x > 0) || 1 < x && x < 2 { // where the zeros lie
		return rounded(wide.Digamma, x)
	}
	steps := 0.0
	for ; x < asymptoticStart; x++ {
		steps += 1 / x
	}
	s := 1 / (x * x)
	series := s * (1.0/12 - s*(1.0/120-s*(1.0/252-s*(1.0/240-s*(1.0/132-s*691.0/32760)))))
	return math.Log(x) - steps - 0.5/x - series
}

// Trigamma returns ψ'(x). It is +Inf at the poles.
func Trigamma(x float64) float64 {
	if x < 0 {
		cosecant := math.Pi / math.Sin(math.Pi*(x-math.Round(x)))
		return cosecant*cosecant - Trigamma(1-x)
	}
	steps := 0.0
	for ; x < asymptoticStart; x++ {
		steps += 1 / x / x
	}
	s := 1 / (x * x)
	series := s * (1.0/6 - s*(1.0/30-s*(1.0/42-s*(1.0/30-s*(5.0/66-s*691.0/2730)))))
	return steps + (1+0.5/x+series)/x
}

// GammaInc returns the regularized lower incomplete gamma function P(a, x).
func GammaInc(a, x float64) float64 { return rounded2(wide.GammaInc, a, x) }

// GammaIncUpper returns Q(a, x) = 1 - P(a, x).
func GammaIncUpper(a, x float64) float64 { return rounded2(wide.GammaIncUpper, a, x) }

// LogGammaInc returns log P(a, x).
func LogGammaInc(a, x float64) float64 { return rounded2(wide.LogGammaInc, a, x) }

// LogGammaIncUpper returns log Q(a, x).
func LogGammaIncUpper(a, x float64) float64 { return rounded2(wide.LogGammaIncUpper, a, x) }

// BetaInc returns the regularized incomplete beta function I(x; a, b).
func BetaInc(a, b, x float64) float64 {
	return wide.BetaInc(wide.From(a), wide.From(b), wide.From(x)).Float64()
}

// LogBetaInc returns log I(x; a, b).
func LogBetaInc(a, b, x float64) float64 {
	return wide.LogBetaInc(wide.From(a), wide.From(b), wide.From(x)).Float64()
}
