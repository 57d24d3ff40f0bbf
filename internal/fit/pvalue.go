package fit

import (
	"math"

	"github.com/variate/variate/internal/special"
)

// chiSquaredTail returns P(χ² ≥ x).
func chiSquaredTail(freedom int, x float64) float64 {
	if freedom < 1 {
		return 1
	}
	return special.GammaIncUpper(float64(freedom)/2, x/2)
}

// binomialAtLeast returns the probability of k or more successes in n trials.
func binomialAtLeast(k, n int, p float64) float64 {
	switch {
	case k <= 0:
		return 1
	case k > n:
		return 0
	}
	return special.BetaInc(float64(k), float64(n-k+1), p)
}

// binomialTwoSided returns twice the smaller tail at k.
func binomialTwoSided(k, n int, p float64) float64 {
	return min(1, 2*binomialAtLeast(k, n, p), 2*binomialAtLeast(n-k, n, 1-p))
}

// kolmogorovTail returns P(D ≥ d) for the two-sided statistic of n draws. It picks among three
// methods as Simard and L'Ecuyer do (Journal of Statistical Software 39, 2011), for five digits.
func kolmogorovTail(n int, d float64) float64 {
	const mostForMatrix = 140
	square := float64(n) * d * d
	switch {
	case 2*float64(n)*d <= 1:
		return 1
	case d >= 0.5 || square > 4 || square > 2.2 && n > mostForMatrix:
		return min(1, 2*smirnovTail(n, d)) // to cross both bounds is then all but impossible
	case n <= mostForMatrix:
		return 1 - durbinCDF(n, d)
	}
	return 1 - pelzGoodCDF(float64(n), d)
}

// smirnovTail returns P(D⁺ ≥ d) for the one-sided statistic, by the sum of Birnbaum and Tingey.
func smirnovTail(count int, d float64) float64 {
	const (
		mostTerms  = 1e6 // beyond, the limit with its first correction is as good
		underflows = 400 // the tail is about exp(−2nd²)
	)
	n := float64(count)
	if n > mostTerms || n*d*d > underflows {
		return math.Exp(-(6*n*d + 1) * (6*n*d + 1) / (18 * n))
	}
	sum, logChoose := 0.0, 0.0
	for j := 0.0; d+j/n < 1; j++ {
		sum += math.Exp(logChoose + (n-j)*math.Log1p(-d-j/n) + (j-1)*math.Log(d+j/n))
		logChoose += math.Log((n - j) / (j + 1))
	}
	return d * sum
}

// durbinCDF returns P(D < d) exactly: n!/nⁿ times the middle element of Hⁿ, with Durbin's matrix H as
// Marsaglia, Tsang and Wang give it (Journal of Statistical Software 8, 2003).
func durbinCDF(n int, d float64) float64 {
	k := int(float64(n)*d) + 1
	size, h := 2*k-1, float64(k)-float64(n)*d
	matrix := make([][]float64, size)
	for i := range matrix {
		matrix[i] = make([]float64, min(i+2, size))
		factorial := 1.0
		for j := len(matrix[i]) - 1; j >= 0; j-- {
			steps := float64(i - j + 1)
			factorial *= max(steps, 1)
			element := 1.0
			if j == 0 {
				element -= math.Pow(h, steps)
			}
			if i == size-1 {
				element -= math.Pow(h, steps)
			}
			if j == 0 && i == size-1 {
				element += math.Pow(max(2*h-1, 0), steps)
			}
			matrix[i][j] = element / factorial
		}
	}
	column, next := make([]float64, size), make([]float64, size)
	column[k-1] = 1
	for step := 1; step <= n; step++ {
		for i, row := range matrix {
			sum := 0.0
			for j, element := range row {
				sum += element * column[j]
			}
			next[i] = sum * float64(step) / float64(n)
		}
		column, next = next, column
	}
	return column[k-1]
}

// pelzGoodCDF returns P(D < d) by Kolmogorov's limit and the next three terms in 1/√n.
func pelzGoodCDF(n, d float64) float64 {
	const terms = 8 // for n·d² up to 2.2, the next is below 1e-60
	z := d * math.Sqrt(n)
	s := z * z
	var k0, k1, k2, k3 float64
	for k := range terms {
		a, b := math.Pow(math.Pi*(float64(k)+0.5), 2), math.Pow(math.Pi*float64(k+1), 2)
		half, whole := math.Exp(-a/(2*s)), math.Exp(-b/(2*s))
		k0 += half * 2 / z
		k1 += half * (a - s) / (3 * s * s)
		k2 += half*(s*s*(6*s+2)+a*s*(2*s-5)+a*a*(1-2*s))/(36*s*s*s*z) - whole*b/(18*s*z)
		k3 += half*(a*a*a*(5-30*s)+a*a*s*(212*s-60)+a*s*s*(135-96*s)-s*s*s*(30+90*s))/(3240*math.Pow(s, 5)) +
			whole*b*(3*s-b)/(108*s*s*s)
	}
	root := math.Sqrt(n)
	return min(1, max(0, math.Sqrt(math.Pi/2)*(k0+(k1+(k2+k3/root)/root)/root)))
}

// leastForAndersonDarling is the fewest draws for which the limit's tail is within about a tenth of the
// true one, down to 0.0001.
const leastForAndersonDarling = 20

// andersonDarlingTail returns P(A² ≥ z) in the limit of many draws, which is Σ χ²/(j(j+1)). Smirnov's
// formula for such a sum keeps its relative accuracy however far out z is:
//
//	Σ (−1)^(k+1) ∫ exp(−zy/2) / √(π·y·cos(π/2·√(1+4y))) dy,  y from (2k−1)2k to 2k(2k+1).
//
// With y = t² − ¼ and t = 2k + ½cos θ the integrand is smooth and periodic, and suits the midpoint rule.
func andersonDarlingTail(z float64) float64 {
	const (
		least = 0.03 // below it the tail is 1 in float64
		nodes = 96   // they resolve exp(−zy/2) until that underflows
		faded = 40   // a term that is exp(−40) of the first no longer counts
	)
	if z < least {
		return 1
	}
	sum := 0.0
	for k, sign := 1.0, 1.0; z*(k-1)*(2*k+1) < faded; k, sign = k+1, -sign {
		for i := range nodes {
			sin, cos := math.Sincos(math.Pi * (float64(i) + 0.5) / nodes)
			t := 2*k + cos/2
			y := t*t - 0.25
			sum += sign * math.Exp(-z*y/2) * t * sin / math.Sqrt(math.Pi*y*math.Cos(math.Pi*cos/2))
		}
	}
	return min(1, sum*math.Pi/nodes)
}
