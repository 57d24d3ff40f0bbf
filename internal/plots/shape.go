package plots

import (
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/sampler"
)

// A shape is what an axis is chosen for: a distribution, a part of one, or a column of draws.
type shape struct {
	cdf, quantile func(float64) float64
	discrete      bool
}

func isDiscrete(d *sampler.Distribution) bool { return d.Kind() == string(law.Discrete) }

// jumps returns the atoms of a mixed distribution, which are drawn apart from its density.
func jumps(d *sampler.Distribution) []sampler.Atom {
	if isDiscrete(d) {
		return nil
	}
	return d.Atoms()
}

// shapeOf returns the shape of d without its jumps, and the probability that this leaves.
func shapeOf(d *sampler.Distribution) (s shape, mass float64) {
	atoms := jumps(d)
	taken := make([]float64, len(atoms)+1) // by the atoms before each
	for i, atom := range atoms {
		taken[i+1] = taken[i] + atom.Prob
	}
	mass = 1 - taken[len(atoms)]
	s.discrete = isDiscrete(d)
	s.cdf = func(x float64) float64 {
		return (d.CDF(x) - taken[sort.Search(len(atoms), func(i int) bool { return atoms[i].Value > x })]) / mass
	}
	s.quantile = func(p float64) float64 {
		passed := sort.Search(len(atoms), func(i int) bool { return d.CDF(atoms[i].Value)-taken[i+1] >= p*mass })
		return d.Quantile(min(p*mass+taken[passed], 1))
	}
	return s, mass
}

// shapeOfSorted returns the shape of some draws.
func shapeOfSorted(sorted []float64) shape {
	n := float64(len(sorted))
	return shape{
		cdf:      func(x float64) float64 { return float64(countUpTo(sorted, x)) / n },
		quantile: func(p float64) float64 { return sorted[min(int(p*n), len(sorted)-1)] },
	}
}

func countUpTo(sorted []float64, x float64) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
}

// within returns the shape of the part from low to high.
func (s shape) within(low, high float64) shape {
	start := s.cdf(before(low))
	mass := s.cdf(high) - start
	return shape{
		cdf:      func(x float64) float64 { return (s.cdf(x) - start) / mass },
		quantile: func(p float64) float64 { return min(max(s.quantile(start+p*mass), low), high) },
		discrete: s.discrete,
	}
}

// window returns the axis that leaves out so much of each tail, unless that ends close by. It
// reports false if the axis is to be logarithmic and cannot.
func (s shape) window(tail float64, log bool) (chart.Axis, bool) {
	const closeBy = 0.25 // of the axis
	finite := func(x float64) float64 { return min(max(x, -math.MaxFloat64), math.MaxFloat64) }
	axis := chart.Axis{Low: finite(s.quantile(tail)), High: finite(s.quantile(1 - tail)), Log: log}
	if log && axis.Low == 0 && s.cdf(before(0)) == 0 && !s.discrete { // the quantile has underflowed
		axis.Low = math.SmallestNonzeroFloat64
	}
	if log && axis.Low <= 0 {
		return axis, false
	}
	trimmed := opened(axis)
	if end := s.quantile(0); trimmed.Position(end) > -closeBy {
		axis.Low = end
	}
	if end := s.quantile(1); trimmed.Position(end) < 1+closeBy {
		axis.High = end
	}
	return opened(axis), true
}

// opened returns the axis, made long enough to hold some float64 values.
func opened(axis chart.Axis) chart.Axis {
	const fewestSteps = 32
	room := fewestSteps * max(math.Abs(axis.Low)*0x1p-52, math.SmallestNonzeroFloat64)
	switch {
	case axis.Low == axis.High && axis.Log:
		axis.Low, axis.High = max(axis.Low/2, math.SmallestNonzeroFloat64), min(axis.High*2, math.MaxFloat64)
	case axis.Low == axis.High:
		room = max(room, 1)
		fallthrough
	case axis.High-axis.Low < room && !axis.Log:
		axis.Low, axis.High = max(axis.Low-room, -math.MaxFloat64), min(axis.High+room, math.MaxFloat64)
	}
	return axis
}

// filling returns how much of the axis the shape puts to use: the width of the uniform distribution
// that has the same entropy. It is 0.63 for the usual picture of a normal density.
func (s shape) filling(axis chart.Axis) float64 {
	const bins = 60
	if s.discrete && !axis.Log && isWhole(axis.Low) && isWhole(axis.High) && axis.High-axis.Low <= bins {
		return 1 // every value is seen
	}
	below := s.cdf(before(axis.Low))
	total, entropy := s.cdf(axis.High)-below, 0.0
	for i := 1.0; i <= bins; i++ {
		next := s.cdf(axis.At(i / bins))
		if p := (next - below) / total; p > 0 {
			entropy -= p * math.Log(p)
		}
		below = next
	}
	return math.Exp(entropy) / bins
}

func isWhole(x float64) bool { return x == math.Floor(x) }

func allWhole(xs []float64) bool {
	return !slices.ContainsFunc(xs, func(x float64) bool { return !isWhole(x) })
}
