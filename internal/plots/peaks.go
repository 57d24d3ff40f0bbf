package plots

import (
	"cmp"
	"slices"

	"github.com/variate/variate/internal/chart"
)

// A peak is a stretch that holds much mass for its width.
type peak struct{ low, high, mass float64 }

// peaks returns those that are too narrow to be made out on the axis, in ascending order. A pole is
// not among them: it would look the same close up. The quantiles are at evenly spaced probabilities.
func (s shape) peaks(axis chart.Axis, quantiles []float64) []peak {
	const (
		widest = 1.0 / 16 // of the axis; a wider peak spans bars enough to be seen
		narrow = 1.0 / 50 // of the axis: about one bar in a terminal
	)
	width := axis.High - axis.Low
	return slices.DeleteFunc(merged(s.crowds(axis, quantiles), narrow*width), func(p peak) bool {
		isSlope := p.low == quantiles[0] || p.high == quantiles[len(quantiles)-1] // down from an end of the support
		return p.high-p.low > widest*width || isSlope && p.high-p.low > narrow*width
	})
}

// crowds returns the stretches in which the quantiles lie much closer together than around them. Each
// grows from its narrowest gap.
func (s shape) crowds(axis chart.Axis, quantiles []float64) (found []peak) {
	const (
		around     = 1.0 / 12 // of the axis, to either side: where the density is averaged for comparison
		rise, fall = 3, 2     // times that average, which a peak must reach, and at which it ends
		fewestGaps = 4        // a thousandth of the mass
	)
	gaps, narrowestFirst := gapsBetween(quantiles)
	reach, seen := around*(axis.High-axis.Low), make([]bool, len(gaps))
	for _, top := range narrowestFirst {
		x := quantiles[top]
		usual := 2 * reach / float64(countUpTo(quantiles, x+reach)-countUpTo(quantiles, x-reach))
		if seen[top] || x < axis.Low || x > axis.High || !(gaps[top] < usual/rise) {
			continue
		}
		first, end := top, top+1
		for first > 0 && !seen[first-1] && gaps[first-1] < usual/fall {
			first--
		}
		for end < len(gaps) && !seen[end] && gaps[end] < usual/fall {
			end++
		}
		isFlank := first > 0 && seen[first-1] || end < len(gaps) && seen[end] // of a higher peak
		for i := first; i < end; i++ {
			seen[i] = true
		}
		if end-first >= fewestGaps && !isFlank && (s.discrete || !isPole(gaps[first:end], top-first)) {
			found = append(found, peak{quantiles[first], quantiles[end], float64(end-first) / float64(len(quantiles))})
		}
	}
	return found
}

func gapsBetween(sorted []float64) (gaps []float64, narrowestFirst []int) {
	gaps, narrowestFirst = make([]float64, len(sorted)-1), make([]int, len(sorted)-1)
	for i := range gaps {
		gaps[i], narrowestFirst[i] = sorted[i+1]-sorted[i], i
	}
	slices.SortStableFunc(narrowestFirst, func(a, b int) int { return cmp.Compare(gaps[a], gaps[b]) })
	return gaps, narrowestFirst
}

// isPole reports whether the gaps between quantiles still shrink fast at their narrowest, where those
// of a smooth peak have levelled off.
func isPole(gaps []float64, top int) bool {
	const steps, shrunk = 8, 0.4 // over so many gaps, even those of x^-0.3 shrink that much
	return len(gaps) >= 4*steps && gaps[top] <= shrunk*max(gaps[max(top-steps, 0)], gaps[min(top+steps, len(gaps)-1)])
}

// merged sorts the peaks, and makes one of those that are within reach of each other.
func merged(peaks []peak, reach float64) (all []peak) {
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(a.low, b.low) })
	for _, p := range peaks {
		if last := len(all) - 1; last >= 0 && p.low-all[last].high < reach {
			all[last].high, all[last].mass = p.high, all[last].mass+p.mass
		} else {
			all = append(all, p)
		}
	}
	return all
}

// closeUps returns an axis for each of the heaviest peaks.
func (s shape) closeUps(peaks []peak) (axes []chart.Axis) {
	peaks = slices.DeleteFunc(peaks, func(p peak) bool { return p.low == p.high })
	slices.SortStableFunc(peaks, func(a, b peak) int { return cmp.Compare(b.mass, a.mass) })
	for _, p := range peaks[:min(len(peaks), mostDetails)] {
		flank := 0.75 * (p.high - p.low) // a peak ends at twice the usual density, well above its foot
		axis := s.within(p.low-flank, p.high+flank).choose(linearFramings(), nil)
		axes = append(axes, axis)
	}
	slices.SortFunc(axes, func(a, b chart.Axis) int { return cmp.Compare(a.Low, b.Low) })
	return axes
}
