package sampler

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/tabulated"
)

// A Bin is one bar of a histogram. Its Count is its whole weight, not its height.
type Bin struct{ Low, High, Count float64 }

// Histogram returns the distribution that is uniform within each bin. The bins may come in any
// order, differ in width and leave gaps, but not overlap.
func Histogram(bins []Bin, options ...Option) (_ *Distribution, err error) {
	defer exportRefusal(&err)
	if len(bins) == 0 {
		return nil, inputErrorf("there are no bins")
	}
	for _, bin := range bins {
		if err := bin.check(); err != nil {
			return nil, err
		}
	}
	bins = slices.DeleteFunc(slices.Clone(bins), func(bin Bin) bool { return bin.Count == 0 })
	slices.SortFunc(bins, func(a, b Bin) int { return cmp.Compare(a.Low, b.Low) })
	bars := make([]tabulated.Segment, len(bins))
	for i, bin := range bins {
		if i > 0 {
			before := bins[i-1]
			if before.meets(bin) {
				bin.Low = before.High
			} else if bin.Low < before.High {
				return nil, inputErrorf("the bins from %g to %g and from %g to %g overlap", before.Low, before.High, bin.Low, bin.High)
			}
		}
		bars[i] = tabulated.Bar(bin.Low, bin.High, bin.Count)
	}
	polygon, err := tabulated.NewPolygon(bars)
	if err != nil {
		return nil, err
	}
	return newSpec(options).fromValues(&Distribution{counted: true}, polygon)
}

func (b Bin) check() error {
	name := func() string { return fmt.Sprintf("the bin from %g to %g", b.Low, b.High) }
	switch {
	case !isWeight(b.Count):
		return refuseWeight(b.Count, b.Low, "the count of "+name())
	case b.Low > b.High:
		return inputErrorf("%s runs backwards; give the low end first", name())
	case b.Count == 0 && b.Low <= b.High: // an empty bin may be endless or have no width, but its ends are not NaN
		return nil
	case !isFinite(b.Low) || !isFinite(b.High):
		return inputErrorf("%s needs two finite ends", name())
	case b.Low == b.High:
		return inputErrorf("%s has no width; for single values use a table", name())
	}
	return nil
}

// meets reports whether next starts where b ends but for rounding, as with 0.1 + 0.2 and 0.3.
func (b Bin) meets(next Bin) bool {
	// Ends that were added up bin by bin drift by many roundings, but by nothing beside a bin's width.
	const ofEnds, ofWidths = 1e-12, 1e-6
	gap := math.Abs(next.Low - b.High)
	return gap <= ofEnds*max(math.Abs(b.Low), math.Abs(next.High)) && gap <= ofWidths*min(b.High-b.Low, next.High-next.Low)
}

// Curve returns the distribution whose density joins the points (xs, densities) by straight lines,
// in the order of x, and is 0 outside them. The area under it need not be 1. An x that is given
// twice in a row makes a jump.
func Curve(xs, densities []float64, options ...Option) (_ *Distribution, err error) {
	defer exportRefusal(&err)
	err = cmp.Or(checkPaired("values of x", len(xs), "densities", len(densities)), checkFinite("x", xs))
	if err != nil {
		return nil, err
	}
	for i, density := range densities {
		if !isWeight(density) {
			return nil, refuseWeight(density, xs[i], fmt.Sprintf("the density at %g", xs[i]))
		}
	}
	order, err := ascendingOrder(xs)
	if err != nil {
		return nil, err
	}
	lines := make([]tabulated.Segment, len(xs)-1)
	for i := range lines {
		a, b := order[i], order[i+1]
		lines[i] = tabulated.Line(xs[a], densities[a], xs[b], densities[b])
	}
	polygon, err := tabulated.NewPolygon(lines)
	if err != nil {
		return nil, err
	}
	return newSpec(options).fromValues(&Distribution{}, polygon)
}

// ascendingOrder returns the indexes of a curve's points from left to right.
func ascendingOrder(xs []float64) ([]int, error) {
	if slices.Min(xs) == slices.Max(xs) {
		return nil, inputErrorf("a curve needs at least two different values of x")
	}
	order := make([]int, len(xs))
	for i := range order {
		order[i] = i
	}
	if xs[0] > xs[len(xs)-1] {
		slices.Reverse(order)
	}
	byX := func(a, b int) int { return cmp.Compare(xs[a], xs[b]) }
	if slices.IsSortedFunc(order, byX) {
		return order, nil
	}
	slices.SortFunc(order, byX)
	for i, at := range order[1:] {
		if xs[at] == xs[order[i]] {
			return nil, inputErrorf("x = %g is given twice among points that are not in order; sort them by x", xs[at])
		}
	}
	return order, nil
}
