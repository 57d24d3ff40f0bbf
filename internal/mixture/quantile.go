package mixture

import (
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/numeric"
)

// marks are ascending places with the mixture's two tails at each. They include the ends of the
// support and every break of a part, so between neighbours a root is simple and close.
type marks struct {
	places []float64
	tails  [2][]float64 // lower, upper
	breaks []float64    // the places where some part is not smooth
}

// markWork bounds the evaluations of parts that go into the marks.
const markWork = 1 << 21

func side(upper bool) int {
	if upper {
		return 1
	}
	return 0
}

func (m *Law) findMarks() *marks {
	k := &marks{}
	for _, part := range m.parts {
		k.addPart(part.Law)
	}
	most := max(markWork/m.overlap(), 2)
	k.breaks = thinned(k.breaks, most)
	k.places = thinned(append(thinned(k.places, most), k.breaks...), 2*most)
	for _, x := range k.places {
		k.tails[0], k.tails[1] = append(k.tails[0], m.Tail(x, false)), append(k.tails[1], m.Tail(x, true))
	}
	return k
}

func (k *marks) addPart(l law.Law) {
	summary := l.Summary()
	for _, r := range summary.Support {
		k.breaks = append(k.breaks, r.Low, r.High)
	}
	k.breaks = append(k.breaks, discrete.Likely(l)...)
	for _, upper := range []bool{false, true} {
		for _, p := range []float64{0.5, 0.3, 0.1, 0.02, 1e-3, 1e-5, 1e-8, 1e-12, 1e-20} {
			k.places = append(k.places, l.Quantile(p, upper))
		}
		if summary.Kind == law.Discrete {
			continue
		}
		breaks, probes := l.Knots(upper)
		for _, p := range breaks {
			k.breaks = append(k.breaks, l.Quantile(p, upper))
		}
		for _, p := range probes {
			k.places = append(k.places, l.Quantile(p, upper))
		}
	}
}

// thinned returns the distinct places in order, or so many of them with the first and the last.
func thinned(places []float64, most int) []float64 {
	slices.Sort(places)
	if places = slices.Compact(places); len(places) <= most {
		return places
	}
	kept := make([]float64, most)
	for i := range kept {
		kept[i] = places[i*(len(places)-1)/(most-1)]
	}
	return kept
}

// Quantile implements [law.Law].
func (m *Law) Quantile(p float64, upper bool) float64 {
	switch support := m.summary.Support; {
	case p == 0 && upper:
		return support[len(support)-1].High
	case p == 0:
		return support[0].Low
	}
	k := m.marks()
	last, tails, sign := len(k.places)-1, k.tails[side(upper)], float64(1-2*side(upper))
	i := sort.Search(last, func(i int) bool { return sign*(tails[i]-p) >= 0 })
	if i == 0 {
		return k.places[0]
	}
	low, high := k.places[i-1], k.places[i]
	excess := func(x float64) float64 {
		switch x {
		case low:
			return sign * (tails[i-1] - p)
		case high:
			return sign * (tails[i] - p)
		}
		return sign * (m.Tail(x, upper) - p)
	}
	if m.integers {
		return discrete.LeastInteger(excess, low, high)
	}
	return m.root(excess, low, high)
}

// root returns the least x above low, and at most high, at which excess is not negative.
func (m *Law) root(excess func(float64) float64, low, high float64) float64 {
	jumps := m.summary.Kind != law.Continuous
	if jumps && excess(math.Nextafter(high, low)) < 0 {
		return high
	}
	x, err := numeric.Root(excess, low, high)
	if err != nil || !jumps {
		return x
	}
	switch left := excess(x); {
	case left < 0:
		return math.Nextafter(x, high)
	case left == 0: // perhaps somewhere on a flat stretch
		return numeric.Least(func(x float64) bool { return excess(x) >= 0 }, low, x)
	}
	return x
}

// Knots implements [law.Law].
func (m *Law) Knots(upper bool) (breaks, probes []float64) {
	k := m.marks()
	for _, x := range k.breaks {
		breaks = append(breaks, m.Tail(x, upper))
		if m.summary.Kind != law.Continuous {
			breaks = append(breaks, m.Tail(math.Nextafter(x, math.Inf(-1)), upper))
		}
	}
	return inTail(breaks), inTail(slices.Clone(k.tails[side(upper)]))
}

func inTail(ps []float64) []float64 {
	ps = slices.DeleteFunc(ps, func(p float64) bool { return !(p > 0 && p <= 0.5) })
	slices.Sort(ps)
	return slices.Compact(ps)
}

// Mode implements [law.Law]. It is the likeliest atom, or else the top of the density near the
// best of the marks and of the parts' modes.
func (m *Law) Mode() float64 {
	places := slices.Clone(m.marks().places)
	for _, part := range m.parts {
		places = append(places, part.Law.Mode())
	}
	places = slices.DeleteFunc(places, func(x float64) bool {
		return math.IsNaN(x) || math.IsInf(x, 0) || m.summary.Kind == law.Mixed && !hasAtom(m, x)
	})
	if places = thinned(places, len(places)); len(places) == 0 {
		return math.NaN()
	}
	probs := make([]float64, len(places))
	for i, x := range places {
		probs[i] = m.Prob(x)
	}
	best := max(0, slices.Index(probs, slices.Max(probs)))
	if m.summary.Kind != law.Continuous {
		return places[best]
	}
	x, step := places[best], places[min(best+1, len(places)-1)]-places[max(best-1, 0)]
	for range 30 { // a smooth top is level to the last bit within 2^-26 of its width
		step /= 2
		for _, other := range []float64{x - step, x + step} {
			if m.Prob(other) > m.Prob(x) {
				x = other
			}
		}
	}
	return x
}
