package law

import (
	"cmp"
	"math"
	"slices"
)

// A Range is the numbers from Low to High. Either end may be infinite.
type Range struct{ Low, High float64 }

// Union returns the ranges joined where they meet, in order. It sorts its argument.
func Union(ranges []Range) []Range {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Low, b.Low) })
	var union []Range
	for _, r := range ranges {
		if n := len(union); n > 0 && r.Low <= union[n-1].High {
			union[n-1].High = max(union[n-1].High, r.High)
		} else {
			union = append(union, r)
		}
	}
	return union
}

// Without returns the stretches of whole that lie between the holes.
func Without(whole Range, holes []Range) []Range {
	var left []Range
	from := whole.Low
	for _, hole := range append(Union(holes), Range{Low: whole.High, High: whole.High}) {
		if to := min(hole.Low, whole.High); math.Nextafter(from, math.Inf(1)) < to {
			left = append(left, Range{Low: from, High: to})
		}
		from = max(from, hole.High)
	}
	return left
}
