package numeric

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	nodes = 12
	// A stretch is probed inside each end, by these shares of its width. A named end is hardly nearer
	// to its probe than to a node. At others the inset only lets a jump right at the end cost nothing.
	namedInset, plainInset = 0x1p-8, 0x1p-50
)

// A rule is the Gauss-Legendre rule on [0, 1].
type rule struct{ places, weights [nodes]float64 }

var legendre = sync.OnceValue(func() *rule {
	r := new(rule)
	quad.Legendre{}.FixedLocations(r.places[:], r.weights[:], 0, 1)
	return r
})

// interpolate returns the value at t, which is no node, of the polynomial through the values at the
// nodes. The barycentric weights of a Gauss-Legendre rule are ±√(w·x·(1 − x)).
func (r *rule) interpolate(values *[nodes]float64, t float64) float64 {
	above, below, sign := 0.0, 0.0, 1.0
	for i, x := range r.places {
		weight := sign * math.Sqrt(r.weights[i]*x*(1-x)) / (t - x)
		above, below, sign = above+weight*values[i], below+weight, -sign
	}
	return above / below
}

// A stretch is a part of the integral of g.
type stretch struct {
	g         func(float64) float64
	low, high float64
	named     [2]bool // the ends at which g may have a pole, or be lost in rounding
}

// halves returns the two parts of x. Their common end counts as named if it is 0.
func (x stretch) halves() [2]stretch {
	middle := x.low/2 + x.high/2
	return [2]stretch{
		{x.g, x.low, middle, [2]bool{x.named[0], middle == 0}},
		{x.g, middle, x.high, [2]bool{middle == 0, x.named[1]}},
	}
}

// A sum is what the nodes of a stretch show of a function.
type sum struct {
	values      [nodes]float64
	value, size float64 // its integral, and that of its absolute value
}

func (x stretch) sum() (s sum) {
	r, width := legendre(), x.high-x.low
	for i, place := range r.places {
		y := x.g(x.low + width*place)
		s.values[i], s.value, s.size = y, s.value+r.weights[i]*y, s.size+r.weights[i]*math.Abs(y)
	}
	s.value, s.size = s.value*width, s.size*width
	return s
}

// unseen bounds what a jump or a kink may add to the sum over x. Two rules can agree by chance
// across one, and neither sees one between an end and the first node. But toward the ends the
// function then leaves the polynomial through the nodes.
func (x stretch) unseen(s *sum) (bound float64) {
	const rounding = 0x1p-45 // of the polynomial's values, and of the nodes' places
	width := x.high - x.low
	noise := rounding * s.size * max(1, -x.low/width, x.high/width)
	for end, named := range x.named {
		t := plainInset
		if named {
			t = namedInset
		}
		if end == 1 {
			t = 1 - t
		}
		at := min(max(x.low+width*t, math.Nextafter(x.low, x.high)), math.Nextafter(x.high, x.low))
		if miss := width * math.Abs(x.g(at)-legendre().interpolate(&s.values, t)); miss > noise {
			bound += miss
		}
	}
	return bound
}

// A panel is a stretch with the rule applied to each of its halves.
type panel struct {
	stretch
	values [2]float64
	size   float64 // the integral of |g|
	change float64 // by which the halves differ from the rule on the whole
	error  float64
}

func newPanel(x stretch, whole float64) panel {
	p := panel{stretch: x}
	for i, half := range x.halves() {
		s := half.sum()
		p.values[i], p.size, p.error = s.value, p.size+s.size, p.error+half.unseen(&s)
	}
	p.change = math.Abs(p.values[0] + p.values[1] - whole)
	p.error = max(p.error, p.change)
	return p
}

// parts returns the panels for the halves of p.
func (p *panel) parts() (parts [2]panel) {
	const (
		aboveNoise = 100 * finest
		slowest    = 0.99 // the ratio beside x^−0.985
	)
	for i, half := range p.halves() {
		part := newPanel(half, p.values[i])
		// Beside a pole each halving gains a fixed ratio, and what is left is a geometric series.
		if part.change > aboveNoise*part.size {
			ratio := min(part.change/p.change, slowest)
			part.error = max(part.error, part.change*2*ratio/(1-ratio))
		}
		parts[i] = part
	}
	return parts
}
