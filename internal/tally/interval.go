package tally

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

const (
	tail     = 0.025             // the chance of a miss on each side of a 95% interval
	normal   = 1.959963984540054 // the normal quantile that leaves tail above it
	rare     = 1000              // from this count on, the normal interval's ends are within 3% of its half-width of the exact ones
	constant = 1e-13             // bounds that are relatively closer differ only by outward rounding
	rounded  = 1e-9              // well above the rounding error of the sums
)

// Interval returns a 95% confidence interval for the mean of values that can only lie in possible.
func (t Tally) Interval(possible interval.Interval) (low, high float64) {
	mean := t.Mean()
	if t.N == 0 || t.Min == t.Max && possible.Width() < constant*possible.Mag() {
		return mean, mean
	}
	if t.Min == t.Max {
		// Other values have at most the probability of an event that was never seen, but may be any.
		_, unseen := binomial(0, t.N)
		return mean - unseen*max(mean-possible.Lo, 0), mean + unseen*max(possible.Hi-mean, 0)
	}
	if hits, size, ok := t.event(); ok && min(hits, t.N-hits) < rare {
		low, high = binomial(hits, t.N)
		return min(size*low, size*high) + 0, max(size*low, size*high) + 0 // never -0
	}
	half := student(float64(t.N-1)) * t.StdErr()
	return mean - half, mean + half
}

// event reports whether the values are 0 and one other, size, and how often that occurs. Only for
// two values does the variance reach its bound (max − mean)(mean − min), which is Bhatia and Davis's.
func (t Tally) event() (hits uint64, size float64, ok bool) {
	if t.Min != 0 && t.Max != 0 {
		return 0, 0, false
	}
	size = t.Min + t.Max
	unit := wide.From(size)
	seen := t.sum.Div(unit)
	bound := seen.Mul(count(t.N).Sub(seen)).Div(count(t.N))
	ok = t.squares.Div(unit).Div(unit).Div(bound).Float64() > 1-rounded
	return min(uint64(math.Round(seen.Float64())), t.N), size, ok
}

// Dominated reports whether a single value makes up so much of the variance that the standard error
// means little. With a variance that exists, that share falls to 0 as values are added; for the
// exponential distribution it is 6% at a thousand.
func (t Tally) Dominated() bool {
	const enough, share = 1000, 0.25
	if t.N < enough || t.Min == t.Max {
		return false
	}
	if _, _, ok := t.event(); ok {
		return false
	}
	large := func(x float64) bool {
		gap := wide.From(x).Sub(t.mean())
		return gap.Mul(gap).Cmp(t.squares.Scale(share)) > 0
	}
	return large(t.Min) || large(t.Max)
}

// binomial returns Clopper and Pearson's interval for a probability. Its cost grows with the rarer outcome's count.
func binomial(hits, n uint64) (low, high float64) {
	if misses := n - hits; misses < hits {
		low, high = binomial(misses, n)
		return 1 - high, 1 - low
	}
	if hits == 0 {
		return 0, -math.Expm1(math.Log(tail) / float64(n))
	}
	return whereAtMost(hits-1, n, 1-tail), whereAtMost(hits, n, tail)
}

// whereAtMost returns the p at which k or fewer hits in n trials have the given probability.
func whereAtMost(k, n uint64, probability float64) float64 {
	low, high := 0.0, min(float64(2*k+10)/float64(n), 1) // k hits are then far below the mean
	logChoose := 0.0
	for j := range k {
		logChoose += math.Log(float64(n-j) / float64(j+1))
	}
	const halvings = 56 // reach the last bit of a float64
	for range halvings {
		// The probabilities of k hits, k − 1, and so on down, for as long as they count.
		p := (low + high) / 2
		term := math.Exp(logChoose + float64(k)*math.Log(p) + float64(n-k)*math.Log1p(-p))
		sum := term
		for j := k; j > 0 && term > 1e-17*sum; j-- {
			term *= float64(j) * (1 - p) / (float64(n-j+1) * p)
			sum += term
		}
		if sum > probability {
			low = p
		} else {
			high = p
		}
	}
	return high
}

// student returns the quantile of Student's t that leaves tail above it.
func student(degrees float64) float64 {
	if degrees > 1e4 { // Fisher's expansion, whose next term is 3e-12 there
		const z, z3, z5 = normal, normal * normal * normal, normal * normal * normal * normal * normal
		return z + (z3+z)/(4*degrees) + (5*z5+16*z3+3*z)/(96*degrees*degrees)
	}
	x := mathext.InvRegIncBeta(degrees/2, 0.5, 2*tail)
	return math.Sqrt(degrees * (1 - x) / x)
}
