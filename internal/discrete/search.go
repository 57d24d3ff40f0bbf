package discrete

import (
	"math"

	"github.com/variate/variate/numeric"
)

// exactLimit is where float64 stops holding every integer.
const exactLimit = 1 << 53

// next returns the least integer above k that is a float64.
func next(k float64) float64 { return max(k+1, math.Nextafter(k, math.Inf(1))) }

// previous returns the greatest integer below k that is a float64.
func previous(k float64) float64 { return 0 - next(-k) }

// middle returns an integer from low up to just below high. Halving with it takes any range of
// integers down to one in about 64 steps: it splits off 0, then octaves, then plain halves.
func middle(low, high float64) float64 {
	var k float64
	switch {
	case low < 0 && high > 0:
	case low >= 0 && high > 4*(low+1):
		k = octave(low+1, high)
	case high <= 0 && low < 4*(high-1):
		k = -octave(1-high, -low)
	default:
		k = math.Floor(low/2 + high/2)
	}
	return min(k, previous(high))
}

// octave returns a power of 2 near the geometric mean of two positive numbers.
func octave(low, high float64) float64 {
	return math.Ldexp(1, math.Ilogb(numeric.Midpoint(low, high)))
}

// LeastInteger returns the least integer from low to high at which the rising function excess is
// not negative, or high if there is none. Every other step is a secant's, so a smooth function
// takes a dozen calls, and none takes more than twice as many as bisection.
func LeastInteger(excess func(k float64) float64, low, high float64) float64 {
	if low >= high {
		return high
	}
	short := excess(low)
	if short >= 0 {
		return low
	}
	over := excess(high)
	for step := 0; next(low) < high; step++ {
		k := math.Floor(low + (high-low)*(short/(short-over)))
		if step%2 == 1 || !(k >= low && k <= high) {
			k = middle(low, high)
		}
		k = max(next(low), min(k, previous(high)))
		if y := excess(k); y >= 0 {
			high, over = k, y
		} else {
			low, short = k, y
		}
	}
	return high
}

// firstInteger returns the least integer from low to high from which a test holds, or else high.
func firstInteger(holds func(k float64) bool, low, high float64) float64 {
	for low < high {
		if k := middle(low, high); holds(k) {
			high = k
		} else {
			low = next(k)
		}
	}
	return high
}
