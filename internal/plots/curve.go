package plots

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/chart"
)

// abscissae returns the places at which to evaluate a curve across the axis: evenly spaced ones, more
// where the mass is, and both sides of each end of the support.
func (s *Subject) abscissae(axis chart.Axis) []float64 {
	const even, byMass = 800, 400
	d := s.Distribution
	var xs []float64
	for i := range even + 1 {
		xs = append(xs, axis.At(float64(i)/even))
	}
	low, high := d.CDF(axis.Low), d.CDF(axis.High)
	for i := range byMass {
		xs = append(xs, d.Quantile(low+(high-low)*(float64(i)+0.5)/byMass))
	}
	if support := d.Support(); len(support) < byMass {
		for _, ends := range support {
			xs = append(xs, before(ends.Low), after(ends.Low), before(ends.High), after(ends.High))
		}
	}
	slices.Sort(xs)
	return slices.DeleteFunc(slices.Compact(xs), func(x float64) bool { return !(x >= axis.Low && x <= axis.High) })
}

// curve returns f across the axis, apart from the jumps, where Prob is no density.
func (s *Subject) curve(axis chart.Axis, f func(float64) float64) (points []chart.Point) {
	isJump := s.jumpSet()
	for _, x := range s.abscissae(axis) {
		if y := f(x); !isJump[x] && !math.IsNaN(y) {
			points = append(points, chart.Point{X: x, Y: y})
		}
	}
	return points
}

func (s *Subject) jumpSet() map[float64]bool {
	set := map[float64]bool{}
	for _, atom := range jumps(s.Distribution) {
		set[atom.Value] = true
	}
	return set
}

func highest(points []chart.Point) (top float64) {
	for _, p := range points {
		top = max(top, p.Y)
	}
	return top
}
