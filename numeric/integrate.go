package numeric

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	nodes = 12
	// maxSplits is enough to follow a pole or a tail through half of float64's exponents at both ends.
	maxSplits = 2000
	// finest is the tightest tolerance that the rounding of a sum leaves room for.
	finest = 1e-15
)

type rule struct{ places, weights [nodes]float64 }

// legendre returns the Gauss-Legendre rule on [0, 1].
var legendre = sync.OnceValue(func() *rule {
	r := new(rule)
	quad.Legendre{}.FixedLocations(r.places[:], r.weights[:], 0, 1)
	return r
})

// An Estimate is a computed number and how far it is likely to be off.
type Estimate struct{ Value, Error float64 }

// Integrate returns the integral of f from the first of the points to the last, which may be
// infinite. Those between name the places where f has a peak, a kink, a jump or a pole; f is not
// called at any of them. The tolerance is relative to the integral of |f|.
//
// It keeps halving the panel on which a Gauss-Legendre rule differs most from the same rule on the
// two halves. If some 100,000 calls do not reach the tolerance, as when the integral diverges, the
// best estimate comes with [ErrAccuracy].
func Integrate(f func(float64) float64, tolerance float64, points ...float64) (Estimate, error) {
	if len(points) < 2 || math.IsNaN(points[0]) || !slices.IsSorted(points) {
		return Estimate{math.NaN(), math.NaN()}, ErrRange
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

// A panel is a stretch of the integral of g, with the rule applied to each of its halves.
type panel struct {
	g         func(float64) float64
	low, high float64
	halves    [2]float64
	size      float64 // the integral of |g|
	change    float64 // by which the halves differ from the rule on the whole
	error     float64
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
	whole, _ := applyRule(g, low, high)
	q.panels = append(q.panels, newPanel(g, low, high, whole))
}

func applyRule(g func(float64) float64, low, high float64) (value, size float64) {
	r := legendre()
	for i, place := range r.places {
		term := r.weights[i] * g(low+(high-low)*place)
		value, size = value+term, size+math.Abs(term)
	}
	return value * (high - low), size * (high - low)
}

func newPanel(g func(float64) float64, low, high, whole float64) panel {
	left, leftSize := applyRule(g, low, low/2+high/2)
	right, rightSize := applyRule(g, low/2+high/2, high)
	change := math.Abs(left + right - whole)
	return panel{g, low, high, [2]float64{left, right}, leftSize + rightSize, change, change}
}

// sum adds up the panels, and finds the one with the largest error.
func (q *quadrature) sum() (total Estimate, size float64, worst int) {
	for i := range q.panels {
		p := &q.panels[i]
		total.Value += p.halves[0] + p.halves[1]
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
	middle := p.low/2 + p.high/2
	parts := [2]panel{newPanel(p.g, p.low, middle, p.halves[0]), newPanel(p.g, middle, p.high, p.halves[1])}
	for j := range parts {
		// Beside a pole each halving gains a fixed ratio, and what is left is a geometric series.
		if part := &parts[j]; part.change > 100*finest*part.size {
			ratio := min(part.change/p.change, 0.99)
			part.error *= max(1, 2*ratio/(1-ratio))
		}
	}
	q.panels[i] = parts[0]
	q.panels = append(q.panels, parts[1])
	return true
}
