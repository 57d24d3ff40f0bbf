package mixture

import (
	"math"
	"sync"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/numeric"
)

// A table of quantiles asks for some 100,000 tails, and each is a sum over all the parts that
// overlap. But the sum is smooth between marks, so a few dozen polynomials can answer in its place.

const (
	// patchTolerance is a polynomial's error relative to the tail: above the noise of the parts, and
	// a fiftieth of the promise.
	patchTolerance = 2e-12
	// mostRatio bounds the ratio of a polynomial's two ends, so that the rounding of the greater
	// stays well within the tolerance of the lesser.
	mostRatio = 64
	// A smooth tail is met after a few halvings. What takes more has noise, a pole or unlisted atoms.
	mostMisfits, mostHalvings = 5, 16
)

// A point is a place and the tail there.
type point struct{ x, tail float64 }

// A patch is one tail between two points. It has a polynomial, or halves, or neither if the parts
// themselves must be asked. It depends on its ends alone, so no draw depends on those before it.
type patch struct {
	low, high point
	series    chebyshev.Series

	middle point
	halves [2]func() *patch
}

// QuickQuantile is Quantile to within patchTolerance, for a p that a draw can have.
func (m *Law) QuickQuantile(p float64, upper bool) float64 {
	k, g := m.marks(), goal{p, upper}
	i := k.first(g)
	if i == 0 {
		return k.places[0]
	}
	h := m.patchUpTo(i, upper)
	if g.excess(h.high.tail) < 0 { // within the jump at the mark
		return k.places[i]
	}
	for h.halves[0] != nil {
		if g.excess(h.middle.tail) >= 0 {
			h = h.halves[0]()
		} else {
			h = h.halves[1]()
		}
	}
	excess := func(x float64) float64 {
		switch {
		case x == h.low.x:
			return g.excess(h.low.tail)
		case x == h.high.x:
			return g.excess(h.high.tail)
		case h.series != nil:
			return g.excess(h.series.At((x - h.low.x) / (h.high.x - h.low.x)))
		}
		return g.excess(m.RoughTail(x, upper))
	}
	return m.root(excess, h.low.x, h.high.x)
}

// patchUpTo returns the patch that ends at mark i, or just short of it if there may be an atom.
func (m *Law) patchUpTo(i int, upper bool) *patch {
	k := m.marks()
	s := k.side(upper)
	if h := s.patches[i].Load(); h != nil {
		return h
	}
	low, high := point{k.places[i-1], s.tails[i-1]}, point{k.places[i], s.tails[i]}
	if m.summary.Kind != law.Continuous {
		high = point{justBelow(high.x), m.RoughTail(justBelow(high.x), upper)}
	}
	h := fitter{tail: func(x float64) float64 { return m.RoughTail(x, upper) }}.patch(low, high)
	s.patches[i].Store(h)
	return h
}

// A fitter makes the patches of one tail, and counts what the way down to each has cost.
type fitter struct {
	tail              func(x float64) float64
	misfits, halvings int
}

func (f fitter) patch(low, high point) *patch {
	h := &patch{low: low, high: high}
	if math.IsInf(high.x-low.x, 0) || low.tail == high.tail {
		return h
	}
	if max(low.tail, high.tail) <= mostRatio*min(low.tail, high.tail) {
		if h.series = f.fit(low, high); h.series != nil {
			return h
		}
		f.misfits++
	}
	cut := low.x/2 + high.x/2
	if low.x > 0 || high.x < 0 { // toward a pole or in a heavy tail, it may span many scales
		cut = numeric.Midpoint(low.x, high.x)
	}
	if f.halvings++; f.misfits < mostMisfits && f.halvings <= mostHalvings && low.x < cut && cut < high.x {
		h.middle = point{cut, f.tail(cut)}
		h.halves[0] = sync.OnceValue(func() *patch { return f.patch(low, h.middle) })
		h.halves[1] = sync.OnceValue(func() *patch { return f.patch(h.middle, high) })
	}
	return h
}

// fit returns the polynomial that follows the tail, or nil. No narrow peak can hide between the
// samples, since it leaves a step in the tail; the ends are checked for one beside them.
func (f fitter) fit(low, high point) chebyshev.Series {
	var samples [chebyshev.N]float64
	for i, tau := range chebyshev.Nodes() {
		samples[i] = f.tail(low.x + tau*(high.x-low.x))
	}
	series, miss := chebyshev.Fit(&samples)
	miss = max(miss, math.Abs(series.At(0)-low.tail), math.Abs(series.At(1)-high.tail))
	// A step between two samples is some ten times what it adds to the last coefficients.
	if miss > patchTolerance/10*min(low.tail, high.tail) {
		return nil
	}
	return series
}
