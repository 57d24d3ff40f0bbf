package numeric

import "math"

// rank numbers the float64 values in ascending order, with both zeros at 0.
func rank(x float64) int64 {
	r := int64(math.Float64bits(math.Abs(x)))
	if x < 0 {
		return -r
	}
	return r
}

func unrank(r int64) float64 {
	return math.Copysign(math.Float64frombits(uint64(max(r, -r))), float64(r))
}

// distance counts the steps from low up to high.
func distance(low, high float64) uint64 { return uint64(rank(high)) - uint64(rank(low)) }

// Midpoint returns the number with as many float64 values below it as above it in the range from
// low to high, which may be infinite. It is low if they are neighbours. Halving a range with it
// ends within 64 steps, whatever the scale. It is NaN unless low ≤ high.
func Midpoint(low, high float64) float64 {
	if !(low <= high) {
		return math.NaN()
	}
	return unrank(rank(low) + int64(distance(low, high)/2))
}

// Least returns the least float64 from low to high at which holds is true, given that it stays
// true from there on. It is taken to hold at high, where it is not called. There are at most 64
// calls. The result is NaN unless low ≤ high.
func Least(holds func(float64) bool, low, high float64) float64 {
	if !(low <= high) || holds == nil {
		return math.NaN()
	}
	first := rank(low)
	for count := distance(low, high); count > 0; {
		half := count / 2
		if holds(unrank(first + int64(half))) {
			count = half
		} else {
			first, count = first+int64(half)+1, count-half-1
		}
	}
	return unrank(first)
}
