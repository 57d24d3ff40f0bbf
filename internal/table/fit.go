package table

import (
	"math"
	"slices"
)

// points are where a cell is sampled: sin²(jπ/28), the Chebyshev extrema. The
// even ones are interpolated. They include both ends, so that neighbouring
// polynomials meet. The odd ones lie where the error of that peaks.
var points = [2*degree + 1]float64{
	0, 0.012536043909088196, 0.049515566048790434, 0.10908425876598511, 0.18825509907063323,
	0.28305813044122097, 0.3887395330218427, 0.5, 0.6112604669781572, 0.716941869558779,
	0.8117449009293668, 0.8909157412340147, 0.9504844339512096, 0.9874639560909119, 1,
}

// samples are the quantiles at the points of a cell.
type samples [len(points)]float64

// maxProbes is the most probes that one fit is checked at. A cell with more is
// halved, which shares them out.
const maxProbes = 64

// A fitter finds polynomials that follow a Source.
type fitter struct {
	source       Source
	tolerance    float64
	lower, upper knots
}

type knots struct{ breaks, probes []float64 }

func newFitter(source Source, tolerance float64) fitter {
	f := fitter{source: source, tolerance: tolerance}
	f.lower.breaks, f.lower.probes = source.Knots(false)
	f.upper.breaks, f.upper.probes = source.Knots(true)
	return f
}

// knotCount counts the breaks and probes that lie where cells are fitted.
func (f *fitter) knotCount() (n int) {
	const least = minWidth * (1 << cellBits)
	for _, list := range [][]float64{f.lower.breaks, f.lower.probes, f.upper.breaks, f.upper.probes} {
		n += len(between(list, least, 1))
	}
	return n
}

// knotsIn includes the ends of c, where a jump would spoil the end's sample.
func (f *fitter) knotsIn(c cell) knots {
	k := f.lower
	if c.upper {
		k = f.upper
	}
	return knots{between(k.breaks, c.low, c.high()), between(k.probes, c.low, c.high())}
}

// between returns the values of sorted from low to high inclusive.
func between(sorted []float64, low, high float64) []float64 {
	from, _ := slices.BinarySearch(sorted, low)
	to, _ := slices.BinarySearch(sorted, math.Nextafter(high, math.Inf(1)))
	return sorted[from:to]
}

// fit returns a polynomial for c, and its error as a share of the tail's
// probability: +Inf if there is none to offer. The polynomial is monotone and
// keeps between the quantiles at the ends of c, and so within the support.
func (f *fitter) fit(c cell) (polynomial, float64) {
	var x samples
	first, last := f.source.Quantile(c.low, c.upper), f.source.Quantile(c.high(), c.upper)
	if first == last && !math.IsInf(first, 0) {
		return polynomial{first}, 0
	}
	k := f.knotsIn(c)
	if len(k.breaks) > 0 || len(k.probes) > maxProbes {
		return polynomial{}, math.Inf(1)
	}
	x[0], x[len(x)-1] = first, last
	for j := 1; j < len(x)-1; j++ {
		x[j] = f.source.Quantile(c.low+points[j]*c.width, c.upper)
	}
	p, miss := x.bestPolynomial()
	allowed := f.tolerance * c.low / c.width // misses are shares of the cell, not of the tail
	for _, probe := range k.probes {
		if miss > allowed {
			break
		}
		t := (probe - c.low) / c.width
		j, _ := slices.BinarySearch(points[:], t)
		miss = max(miss, x.miss(j, p.value(t), f.source.Quantile(probe, c.upper)))
	}
	return p, miss * c.width / c.low
}

// bestPolynomial returns the better of the chord and the interpolant, and how
// far it misses. The chord wins where the cell spans so few floats that the
// interpolant would follow their rounding.
func (x *samples) bestPolynomial() (polynomial, float64) {
	chord := polynomial{x[0], x[len(x)-1] - x[0]}
	chordMiss := x.settle(&chord)
	if chordMiss == 0 {
		return chord, 0
	}
	curve := x.interpolant()
	if miss := x.settle(&curve); miss < chordMiss {
		return curve, miss
	}
	return chord, chordMiss
}

// interpolant returns the polynomial through the even samples, by way of
// Newton's divided differences.
func (x *samples) interpolant() polynomial {
	var c polynomial
	for i := range c {
		c[i] = x[2*i]
	}
	for order := 1; order <= degree; order++ {
		for i := degree; i >= order; i-- {
			c[i] = (c[i] - c[i-1]) / (points[2*i] - points[2*(i-order)])
		}
	}
	// A row takes the last bits of the leading coefficient. Clearing them now, in Newton's
	// form, leaves the polynomial as it is at all nodes but the last.
	c[degree] = trimmed(c[degree])
	// From Newton's form to powers of the argument.
	for node := degree - 1; node > 0; node-- {
		for i := node; i < degree; i++ {
			c[i] -= points[2*node] * c[i+1]
		}
	}
	return c
}

// settle keeps p from passing the last sample by rounding, and returns its
// largest miss: +Inf if it may turn back or overflow.
func (x *samples) settle(p *polynomial) float64 {
	last := x[len(x)-1]
	rise := last - x[0]
	overshoots := func() bool { return math.Copysign(1, rise)*(p.value(1)-last) > 0 }
	// From an ulp of the rise up to 2^-40 of it, far below any tolerance.
	for pull := 0x1p-52; pull <= 0x1p-40 && overshoots(); pull *= 4 {
		p[1] -= pull * rise
	}
	if overshoots() || !p.isMonotone(rise) {
		return math.Inf(1)
	}
	worst := 0.0
	for j := 1; j < len(x); j++ {
		worst = max(worst, x.miss(j, p.value(points[j]), x[j]))
	}
	return worst
}

// miss returns how far got is from want beyond 2 ulp, as a share of the cell's
// probability. It goes by the lesser slope beside sample j, which errs on the
// safe side.
func (x *samples) miss(j int, got, want float64) float64 {
	size := math.Abs(want)
	excess := math.Abs(got-want) - 2*(size-math.Nextafter(size, -1))
	if excess <= 0 {
		return 0
	}
	slope := math.Inf(1)
	for i := max(j, 1); i <= min(j+1, len(x)-1); i++ {
		slope = min(slope, math.Abs(x[i]-x[i-1])/(points[i]-points[i-1]))
	}
	if math.IsNaN(excess/slope) || math.IsInf(slope, 0) {
		return math.Inf(1)
	}
	return excess / slope
}

// isMonotone reports whether p is sure to be finite on [0, 1] and to move only
// in the direction of rise. It is if the Bernstein coefficients of p′, whose
// weighted mean p′ is, all have that sign.
func (c *polynomial) isMonotone(rise float64) bool {
	binomials := [degree]float64{1, 6, 15, 20, 15, 6, 1}
	var b [degree]float64
	size := 0.0
	for i := range b {
		b[i] = math.Copysign(1, rise) * float64(i+1) * c[i+1] / binomials[i]
		size += math.Abs(c[i+1])
	}
	for round := 1; round < degree; round++ {
		for i := degree - 1; i >= round; i-- {
			b[i] += b[i-1]
		}
	}
	return size <= math.MaxFloat64 && slices.Min(b[:]) >= 0
}
