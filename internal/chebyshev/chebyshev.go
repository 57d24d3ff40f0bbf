// Package chebyshev fits, integrates and evaluates polynomials on the unit interval.
//
// A smooth function's Chebyshev coefficients fall geometrically, so the last few say how good the
// fit is, and one fit gives the integral up to every point (Trefethen, Approximation Theory and
// Approximation Practice).
package chebyshev

import (
	"math"
	"sync"
)

// N is the number of samples in a fit. It follows e^8τ, or eight radians of a wave, to the last bit.
const N = 24

// A Series is a polynomial in τ from 0 to 1: the sum of its k-th entry times T_k(2τ − 1).
type Series []float64

type rule struct {
	nodes   [N]float64
	cosines [N][N / 2]float64 // 2/N T_k at the nodes of the lower half
}

var theRule = sync.OnceValue(func() *rule {
	var r rule
	var wave [4 * N]float64
	for i := range wave {
		wave[i] = math.Sin(math.Pi * float64(N-min(i, 4*N-i)) / (2 * N))
	}
	for j := range N / 2 {
		sine := math.Sin(math.Pi * float64(2*j+1) / (4 * N))
		r.nodes[j], r.nodes[N-1-j] = sine*sine, 1-sine*sine
		for k := range N {
			r.cosines[k][j] = wave[k*(2*N-2*j-1)%(4*N)] * 2 / N
		}
	}
	return &r
})

// Nodes returns the ascending values of τ at which to sample. Neither end is among them.
func Nodes() *[N]float64 { return &theRule().nodes }

// Fit returns the polynomial through the samples, and an estimate of its greatest error.
func Fit(samples *[N]float64) (Series, float64) {
	var folded [2][N / 2]float64 // T_k is even or odd with k
	for j := range N / 2 {
		folded[0][j], folded[1][j] = samples[j]+samples[N-1-j], samples[j]-samples[N-1-j]
	}
	s, cosines := make(Series, N), &theRule().cosines
	size := 0.0
	for k := range s {
		sum := 0.0
		for j, y := range &folded[k%2] {
			sum = math.FMA(y, cosines[k][j], sum)
		}
		s[k] = sum
		size += math.Abs(sum)
	}
	s[0] /= 2
	rounding := size * 0x1p-53
	err := math.Abs(s[N-1]) + math.Abs(s[N-2]) + math.Abs(s[N-3]) + 2*rounding
	for len(s) > 1 && math.Abs(s[len(s)-1]) <= rounding {
		s = s[:len(s)-1]
	}
	return s, err
}

// At returns the value at τ, by Clenshaw's recurrence.
func (s Series) At(tau float64) float64 {
	twice := 4*tau - 2
	var b1, b2 float64
	for k := len(s) - 1; k > 0; k-- {
		b1, b2 = math.FMA(twice, b1, s[k]-b2), b1
	}
	return math.FMA(twice/2, b1, s[0]-b2)
}

// BothAt returns the values at τ of two series of the same length, in the time of one.
func BothAt(s, t Series, tau float64) (float64, float64) {
	twice := 4*tau - 2
	t = t[:len(s)]
	var b1, b2, c1, c2 float64
	for k := len(s) - 1; k > 0; k-- {
		b1, b2 = math.FMA(twice, b1, s[k]-b2), b1
		c1, c2 = math.FMA(twice, c1, t[k]-c2), c1
	}
	return math.FMA(twice/2, b1, s[0]-b2), math.FMA(twice/2, c1, t[0]-c2)
}

// Integral returns the integral from 0 to 1.
func (s Series) Integral() float64 {
	sum := 0.0
	for k := (len(s) - 1) &^ 1; k >= 0; k -= 2 {
		sum += s[k] / float64(1-k*k)
	}
	return sum
}

// Reflected returns the series of s(1 − τ).
func (s Series) Reflected() Series {
	r := make(Series, len(s))
	for k, c := range s {
		r[k] = c * float64(1-k%2*2)
	}
	return r
}

// RunningMean returns the series whose value at τ is the mean of s from 0 to τ. Times τ, that is
// the integral, with its relative accuracy kept down to τ = 0.
func (s Series) RunningMean() Series {
	at := func(k int) float64 {
		if k >= len(s) {
			return 0
		}
		return s[k]
	}
	// The antiderivative has the coefficients (s[k−1] − s[k+1])/2k. Divide it by T_1 + 1, from the top.
	mean := make(Series, len(s))
	var m1, m2 float64
	for k := len(s); k >= 2; k-- {
		m1, m2 = (at(k-1)-at(k+1))/float64(k)-2*m1-m2, m1
		mean[k-1] = m1
	}
	mean[0] = s[0] - at(2)/2 - m1 - m2/2
	return mean
}
