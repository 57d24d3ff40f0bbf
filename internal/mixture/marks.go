package mixture

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
)

// marks are ascending places with the mixture's rough tails at each. They include the ends of the
// support and every break of a part, so between neighbours a root is simple and close.
type marks struct {
	places       []float64
	breaks       []float64 // the places where some part is not smooth
	lower, upper side
}

// A side is what is known of one of the two tails.
type side struct {
	tails   []float64
	patches []atomic.Pointer[patch] // each runs up to its place from the one before, and is made on first use
}

func (k *marks) side(upper bool) *side {
	if upper {
		return &k.upper
	}
	return &k.lower
}

// first returns the first place whose tail has come to the goal, or else the last.
func (k *marks) first(g goal) int {
	tails := k.side(g.upper).tails
	return sort.Search(len(tails)-1, func(i int) bool { return g.excess(tails[i]) >= 0 })
}

// markWork bounds the evaluations of parts that go into the marks: about a second's worth.
const markWork = 1 << 21

func (m *Law) findMarks() *marks {
	var breaks []float64
	var probes []probe
	for _, part := range m.parts {
		ownBreaks, ownProbes := landmarks(part.Law)
		breaks, probes = append(breaks, ownBreaks...), append(probes, spaced(ownProbes)...)
	}
	most := max(markWork/m.reaches().overlap(), 2)
	k := &marks{breaks: thinned(breaks, most)}
	k.places = distinct(append(thinned(needed(probes), most), k.breaks...))
	for _, upper := range []bool{false, true} {
		s := k.side(upper)
		s.patches = make([]atomic.Pointer[patch], len(k.places))
		for _, x := range k.places {
			s.tails = append(s.tails, m.RoughTail(x, upper))
		}
	}
	return k
}

// landmarks returns the places where l is not smooth, and others between which it has no narrow feature.
func landmarks(l law.Law) (breaks, probes []float64) {
	summary := l.Summary()
	for _, r := range summary.Support {
		breaks = append(breaks, r.Low, r.High)
	}
	breaks = append(breaks, discrete.Likely(l)...)
	for _, upper := range []bool{false, true} {
		var breakTails, probeTails []float64
		if summary.Kind != law.Discrete {
			breakTails, probeTails = l.Knots(upper)
		}
		for _, p := range breakTails {
			breaks = append(breaks, l.Quantile(p, upper))
		}
		for _, p := range slices.Concat(probeTails, []float64{0.3, 0.1, 0.02, 1e-3, 1e-5, 1e-8, 1e-12, faint}) {
			probes = append(probes, l.Quantile(p, upper))
		}
	}
	return breaks, append(probes, l.Quantile(0.5, false))
}

// A probe is a place that a part wants looked at. Any other within its leeway does as well.
type probe struct{ place, leeway float64 }

// spaced gives each of one part's places half the way to the nearest of the others as its leeway.
func spaced(places []float64) []probe {
	places = distinct(places)
	probes := make([]probe, len(places))
	for i, x := range places {
		probes[i] = probe{x, math.Inf(1)}
		if i > 0 {
			half := (x - places[i-1]) / 2
			probes[i].leeway, probes[i-1].leeway = half, min(probes[i-1].leeway, half)
		}
	}
	return probes
}

// needed returns the places of the probes that no earlier one stands in for. So a thousand parts
// that overlap need hardly more marks than one, and a narrow part keeps its own.
func needed(probes []probe) []float64 {
	slices.SortFunc(probes, func(a, b probe) int { return cmp.Compare(a.place, b.place) })
	var places []float64
	for _, p := range probes {
		if places == nil || p.place-places[len(places)-1] >= p.leeway {
			places = append(places, p.place)
		}
	}
	return places
}

// distinct sorts the values, and returns each once.
func distinct(values []float64) []float64 {
	slices.Sort(values)
	return slices.Compact(values)
}

// thinned returns the distinct places in order, or so many of them with the first and the last.
func thinned(places []float64, most int) []float64 {
	if places = distinct(places); len(places) <= most {
		return places
	}
	kept := make([]float64, most)
	for i := range kept {
		kept[i] = places[i*(len(places)-1)/(most-1)]
	}
	return kept
}

// Knots implements [law.Law].
func (m *Law) Knots(upper bool) (breaks, probes []float64) {
	k := m.marks()
	for _, x := range k.breaks {
		breaks = append(breaks, m.RoughTail(x, upper))
		if m.summary.Kind != law.Continuous {
			breaks = append(breaks, m.RoughTail(justBelow(x), upper))
		}
	}
	return inTail(breaks), inTail(slices.Clone(k.side(upper).tails))
}

func inTail(ps []float64) []float64 {
	return distinct(slices.DeleteFunc(ps, func(p float64) bool { return !(p > 0 && p <= 0.5) }))
}
