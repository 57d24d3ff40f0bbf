package fit

import (
	"math"
	"slices"
)

// sortFloats sorts numbers that are not NaN. For millions of draws it takes a third of the time of
// slices.Sort, which would be most of a check: it deals them into buckets by their leading bits, and
// leaves only short runs to that.
func sortFloats(xs []float64) { sortWith(xs, make([]float64, len(xs))) }

func sortWith(xs, spare []float64) {
	const buckets, shortRun = 1 << 11, 256
	if len(xs) <= shortRun {
		slices.Sort(xs)
		return
	}
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, x := range xs {
		low, high = min(low, orderKey(x)), max(high, orderKey(x))
	}
	if low == high {
		return
	}
	shift := 0
	for (high-low)>>shift >= buckets {
		shift++
	}
	var next [buckets + 1]int
	for _, x := range xs {
		next[(orderKey(x)-low)>>shift+1]++
	}
	for i := range buckets {
		next[i+1] += next[i]
	}
	for _, x := range xs {
		bucket := (orderKey(x) - low) >> shift
		spare[next[bucket]] = x
		next[bucket]++
	}
	copy(xs, spare)
	start := 0
	for _, end := range next[:buckets] {
		if end-start > 1 {
			sortWith(xs[start:end], spare[start:end])
		}
		start = end
	}
}

// orderKey returns an integer that is ordered as x is.
func orderKey(x float64) uint64 {
	bits := math.Float64bits(x)
	return bits ^ (uint64(int64(bits)>>63) | 1<<63)
}
