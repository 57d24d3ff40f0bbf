package mixture

import (
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
)

// Polynomials cannot follow the quantiles of a density that is mixed with very many atoms: they
// would have to break at each, or else smooth them away. But in the gap between two atoms only the
// other parts rise, so a quantile there is one of theirs, at a shifted probability.

const (
	// manyAtoms is where a table that closes in on the edges of each becomes slower than looking up the gaps.
	manyAtoms = 8192
	// fine is a step, as a share of the nearer tail, near enough to a table's tolerance to be smoothed away.
	fine = 1e-9
	// fitted is less than any probability that a table gives a polynomial.
	fitted = 0x1p-24
)

// Crowded reports whether m mixes a density with more atoms than a table of polynomials can keep apart.
func (m *Law) Crowded() bool {
	if m.summary.Kind != law.Mixed {
		return false
	}
	count := 0
	for _, part := range m.parts {
		if !isDiscrete(part) {
			continue
		}
		count += len(discrete.Likely(part.Law))
		broad := discrete.OnIntegers(part.Law) && part.Law.Prob(part.Law.Quantile(0.5, false)) < 1.0/manyAtoms // listed or not
		if count > manyAtoms || broad || m.hasFineSteps(part) {
			return true
		}
	}
	return false
}

// hasFineSteps looks at one atom in each octave of a part's tails.
func (m *Law) hasFineSteps(part Part) bool {
	for p := 0.5; p*part.Weight > fitted; p /= 2 {
		for _, upper := range []bool{false, true} {
			x := part.Law.Quantile(p, upper)
			if part.Weight*part.Law.Prob(x) < fine*min(m.RoughTail(x, false), m.RoughTail(x, true)) {
				return true
			}
		}
	}
	return false
}

func isDiscrete(part Part) bool { return part.Law.Summary().Kind == law.Discrete }

// Rest returns the mixture of the parts of a crowded law that are not discrete.
func (m *Law) Rest() law.Law {
	rest := slices.DeleteFunc(slices.Clone(m.parts), isDiscrete)
	if len(rest) == 1 {
		return rest[0].Law
	}
	return mix(rest)
}

// A gap is what lies between two listed atoms, up to and with the second.
type gap struct {
	atoms [2]float64 // the weight of the discrete parts on each side of it, by [law.Side]
	empty bool       // they have none within it
}

// byGaps is a crowded law whose quantiles come from a table of its rest.
type byGaps struct {
	*Law
	ends   []float64    // of the gaps: the listed atoms, and +Inf
	tails  [2][]float64 // the mixture's at each end, apart so that a search stays in the cache
	gaps   []gap
	weight float64 // of the rest
	draw   func(word uint64) float64
}

// ByGaps returns a crowded law with quick quantiles, for a [discrete.Guide]. They are as close as
// those of draw, which gives the quantile of [Law.Rest] at a word.
func (m *Law) ByGaps(draw func(word uint64) float64) law.Law {
	b := &byGaps{Law: m, draw: draw, ends: []float64{math.Inf(1)}}
	var parts []Part
	for _, part := range m.parts {
		if !isDiscrete(part) {
			b.weight += part.Weight
			continue
		}
		parts = append(parts, part)
		// With the ends of each reach, a density that lies apart has a gap to itself.
		b.ends = append(append(b.ends, discrete.Likely(part.Law)...), part.Law.Quantile(faint, false), part.Law.Quantile(faint, true))
	}
	b.ends = distinct(b.ends)
	b.gaps = make([]gap, len(b.ends))
	atoms, weight, start := mix(parts), totalWeight(parts).Float64(), math.Inf(-1)
	for i, end := range b.ends {
		g := &b.gaps[i]
		g.empty = true
		for side, upper := range []bool{false, true} {
			first, last := atoms.RoughTail(start, upper), atoms.RoughTail(justBelow(end), upper)
			b.tails[side], g.atoms[side] = append(b.tails[side], m.RoughTail(end, upper)), weight*first
			// Each tail keeps its digits only up to a half.
			g.empty = g.empty && (min(first, last) > 0.5 || math.Abs(last-first) <= faint*float64(len(parts)))
		}
		start = end
	}
	return b
}

// Likely returns the atoms between the gaps.
func (b *byGaps) Likely() []float64 { return b.ends[:len(b.ends)-1] }

// Quantile implements [law.Law], for a p that a draw can have.
func (b *byGaps) Quantile(p float64, upper bool) float64 {
	side := law.Side(upper)
	g, tails := goal{p, upper}, b.tails[side]
	i := sort.Search(len(b.gaps)-1, func(i int) bool { return g.excess(tails[i]) >= 0 })
	if !b.gaps[i].empty {
		return b.Law.Quantile(p, upper)
	}
	x := min(b.draw(wordOf((p-b.gaps[i].atoms[side])/b.weight, upper)), b.ends[i])
	if i > 0 {
		return max(x, b.ends[i-1])
	}
	return x
}

// wordOf returns the word that stands for a tail's probability, which rounding may have put outside [0, 1].
func wordOf(p float64, upper bool) uint64 {
	if p > 0.5 {
		p, upper = 1-p, !upper
	}
	word := uint64(max(p, 0) * 0x1p64)
	if upper {
		return ^word
	}
	return word
}
