// Package tabulated builds laws from numbers in place of a formula: values with weights,
// observations, and densities that are straight between given points.
//
// Its constructors take input that has been checked: finite numbers, and no negative weight.
package tabulated

import (
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// A Law can be cut down to a range.
type Law interface {
	law.Law
	// Within returns the law given that it lies in r. Its mass is the probability of that.
	Within(r law.Range) (Law, error)
}

// rounding is the error of a probability that was worked out with extra digits.
const rounding = 0x1p-52

// shares holds the probabilities of consecutive items, summed from both ends so that each tail
// keeps its digits. Item i lies between the boundaries i and i+1.
type shares struct {
	probs        []float64
	below, above []float64 // each boundary
	total        wide.Float
}

func newShares(count int, mass func(int) wide.Float) shares {
	s := shares{probs: make([]float64, count), below: make([]float64, count+1), above: make([]float64, count+1)}
	for i := range count {
		s.total = s.total.Add(mass(i))
	}
	scale := wide.From(1).Div(s.total)
	var below, above wide.Float
	for i := range count {
		j := count - 1 - i
		below, above = below.Add(mass(i)), above.Add(mass(j))
		s.probs[i] = mass(i).Mul(scale).Float64()
		s.below[i+1], s.above[j] = below.Mul(scale).Float64(), above.Mul(scale).Float64()
	}
	return s
}

// find returns the item that holds the quantile.
func (s *shares) find(p float64, upper bool) int {
	last := len(s.probs) - 1
	switch {
	case upper && p == 0:
		return last
	case upper:
		return sort.Search(last, func(i int) bool { return s.above[i+1] <= p })
	}
	return sort.Search(last, func(i int) bool { return s.below[i+1] >= p })
}

// Knots returns the tail probability at each boundary.
func (s *shares) Knots(upper bool) (breaks, probes []float64) {
	tails := s.below
	if upper {
		tails = s.above
	}
	breaks = slices.DeleteFunc(slices.Clone(tails), func(p float64) bool { return p == 0 || p > 0.5 })
	slices.Sort(breaks)
	return breaks, nil
}

func (s *shares) summary(kind law.Kind, support ...law.Range) law.Summary {
	return law.Summary{
		Kind: kind, Support: support, Mass: s.total.Float64(), LogMass: s.total.Log64(), Error: rounding, Proven: true,
	}
}

// upTo returns how many of the sorted values are at most x.
func upTo(sorted []float64, x float64) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
}

// inside returns the indexes from and to between which the sorted values lie in r.
func inside(sorted []float64, r law.Range) (from, to int) {
	from = sort.SearchFloat64s(sorted, r.Low)
	return from, max(from, upTo(sorted, r.High))
}

func nothingWithin(r law.Range, l law.Law) error {
	return law.Refuse(law.NoMass, math.NaN(), "the domain from %g to %g holds no mass", r.Low, r.High).
		Advise("the values run from %g to %g", l.Quantile(0, false), l.Quantile(0, true))
}

// moments returns the mean and the variance of count items, given each one's mass, mean and standard
// deviation. It works about the item that holds the median, so that little cancels.
func moments(count, median int, item func(int) (mass, mean, deviation wide.Float)) (mean, variance float64) {
	_, origin, _ := item(median)
	var total, first, second wide.Float
	for i := range count {
		mass, centre, deviation := item(i)
		offset := centre.Sub(origin)
		total = total.Add(mass)
		first = first.Add(offset.Mul(mass))
		second = second.Add(offset.Mul(offset).Add(deviation.Mul(deviation)).Mul(mass))
	}
	first, second = first.Div(total), second.Div(total)
	return origin.Add(first).Float64(), max(0, second.Sub(first.Mul(first)).Float64())
}
