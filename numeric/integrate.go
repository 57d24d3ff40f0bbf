package numeric

import (
	"math"
	"slices"
)

const (
	// maxSplits is enough to follow a pole or a tail through half of float64's exponents at both ends.
	maxSplits = 2000
	// finest is the tightest tolerance that the rounding of a sum leaves room for.
	finest = 1e-15
)

// An Estimate is a computed number and how far it is likely to be off.
type Estimate struct{ Value, Error float64 }

// Integrate returns the integral of f from the first of the points to the last, which may be
// infinite. Those between name the places where f has a peak, a kink, a jump or a pole; f is not
// called at any of them. The tolerance is relative to the integral of |f|.
//
// It keeps halving the panel on which a Gauss-Legendre rule differs most from the same rule on the
// two halves, or from f at their ends. That finds a kink or a jump that is not named, in a few
// thousand calls, unless it lies beside a point or 0, within 0.2% of the way to the next one.
// If some 100,000 calls do not reach the tolerance, as when the integral diverges, the best
// estimate comes with [ErrAccuracy].
func Integrate(f func(float64) float64, tolerance float64, points ...float64) (Estimate, error) {
	if len(points) < 2 || math.IsNaN(points[0]) || !slices.IsSorted(points) {
		return Estimate{math.NaN(), math.NaN()}, ErrRange
	}
	if f == nil {
		return Estimate{math.NaN(), math.NaN()}, ErrUndefined
	}
	q := &quadrature{f: f}
	for i, high := range points[1:] {
		q.cover(points[i], high)
	}
	for splits := 0; q.err == nil; splits++ {
		total, size, worst := q.sum()
		if total.Error <= max(finest, tolerance)*size {
			return total, nil
		}
		if splits == maxSplits || !q.split(worst) {
			return total, ErrAccuracy
		}
	}
	return Estimate{math.NaN(), math.NaN()}, q.err
}

type quadrature struct {
	f      func(float64) float64
	panels []panel
	err    error
}

// at calls the function, and notes where it first fails.
func (q *quadrature) at(x float64) float64 {
	y := q.f(x)
	if (math.IsNaN(y) || math.IsInf(y, 0)) && q.err == nil {
		q.err = undefinedAt(x)
	}
	return y
}

func (q *quadrature) cover(low, high float64) {
	switch {
	case low == high:
	case math.IsInf(low, -1) && math.IsInf(high, 1):
		q.coverTail(0, -1)
		q.coverTail(0, 1)
	case math.IsInf(low, -1):
		q.coverTail(high, -1)
	case math.IsInf(high, 1):
		q.coverTail(low, 1)
	default:
		q.add(q.at, low, high)
	}
}

// coverTail takes one step from start as it stands, and the rest by x = start + step/t. That puts
// infinity at t = 0, where float64 values are dense enough for a heavy tail.
func (q *quadrature) coverTail(start, direction float64) {
	step := direction * max(1, math.Abs(start))
	q.add(q.at, min(start, start+step), max(start, start+step))
	q.add(func(t float64) float64 { return q.at(start+step/t) / t * math.Abs(step) / t }, 0, 1)
}

func (q *quadrature) add(g func(float64) float64, low, high float64) {
	x := stretch{g, low, high, [2]bool{true, true}}
	q.panels = append(q.panels, newPanel(x, x.sum().value))
}

// sum adds up the panels, and finds the one with the largest error.
func (q *quadrature) sum() (total Estimate, size float64, worst int) {
	for i := range q.panels {
		p := &q.panels[i]
		total.Value += p.values[0] + p.values[1]
		total.Error += p.error
		size += p.size
		if p.error > q.panels[worst].error {
			worst = i
		}
	}
	return total, size, worst
}

// split halves panel i, unless its nodes would run into its ends.
func (q *quadrature) split(i int) bool {
	const fewestValues, narrowest = 1024, 1e-290
	p := q.panels[i]
	if distance(p.low, p.high) < fewestValues || p.high-p.low < narrowest {
		return false
	}
	parts := p.parts()
	q.panels[i] = parts[0]
	q.panels = append(q.panels, parts[1])
	return true
}
