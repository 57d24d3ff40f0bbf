package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/sampler"
)

const (
	continuousKind = string(law.Continuous)
	discreteKind   = string(law.Discrete)
)

// A span is the numbers above low, up to and including high.
type span struct{ low, high float64 }

func (s span) holds(x float64) bool { return s.low < x && x <= s.high }

// massOf returns the probability of s, from the tail in which it does not cancel.
func massOf(d *sampler.Distribution, s span) float64 {
	if below := d.CDF(s.low); below < 0.5 {
		return d.CDF(s.high) - below
	}
	return d.Survival(s.low) - d.Survival(s.high)
}

// A ruler divides the line into the cells that stored draws can be told apart by. It depends on the
// number of draws but not on their values, which keeps the tests exact.
type ruler struct {
	d        *sampler.Distribution
	rounding Rounding
	labels   []string
	support  []sampler.Range
	kind     string
	certain  bool // every right draw is the same

	// Where much mass lies within a few floats, the way that a sampler rounds its last bit would
	// decide the tests. Each such lump is one cell. They are ascending and disjoint.
	lumps []span
	// coarse are the lumps that hide more than an atom.
	coarse []span
	// chiCuts part the cells of the chi-squared test, and tailCuts the far tails.
	chiCuts  []cut
	tailCuts [2][]cut
}

func newRuler(d *sampler.Distribution, n int, rounding Rounding, labels []string) *ruler {
	r := &ruler{d: d, rounding: rounding, labels: labels, support: d.Support(), kind: d.Kind()}
	if r.labels == nil {
		r.labels = d.Labels()
	}
	r.certain = r.kind == discreteKind && d.Quantile(0) == d.Quantile(1)
	if !r.exactAtoms() {
		r.findLumps(float64(n))
	}
	r.chiCuts = r.chiSquaredCuts(float64(n))
	r.tailCuts = [2][]cut{r.farCuts(float64(n), false), r.farCuts(float64(n), true)}
	return r
}

// exactAtoms reports whether every right draw is exactly one of the distribution's values.
func (r *ruler) exactAtoms() bool { return r.kind == discreteKind && r.rounding.isExact() }

// cell returns the numbers that cannot be told from x.
func (r *ruler) cell(x float64) span {
	if lump, ok := r.lumpAt(x); ok {
		return lump
	}
	return r.rounding.cell(x)
}

func (r *ruler) lumpAt(x float64) (span, bool) {
	i := sort.Search(len(r.lumps), func(i int) bool { return r.lumps[i].high >= x })
	if i < len(r.lumps) && (r.lumps[i].low < x || math.IsInf(r.lumps[i].low, -1)) {
		return r.lumps[i], true
	}
	return span{}, false
}

// reach returns the numbers of which x may be a right draw.
func (r *ruler) reach(x float64) span {
	if r.exactAtoms() {
		return r.rounding.cell(x)
	}
	return r.rounding.reach(x)
}

// findLumps steps through the probabilities, never by more than a lump would hold.
func (r *ruler) findLumps(n float64) {
	n = max(n, 1e4) // fewer draws would tolerate piles that the Anderson-Darling test does notice
	var found []span
	for _, quantile := range []func(float64) float64{r.d.Quantile, r.d.UpperQuantile} {
		last := span{math.NaN(), math.NaN()}
		for p := tolerated(n, 0) / 2; p < 0.5; p += tolerated(n, p) {
			if x := quantile(p); !(last.low <= x && x <= last.high) && r.isBlurred(x, n) {
				last = span{r.leaveBlur(x, n, -1), r.leaveBlur(x, n, 1)}
				found = append(found, last)
			}
		}
	}
	for _, lump := range joined(found) {
		if r.kind != discreteKind && massOf(r.d, lump)-r.atomsIn(lump) > tolerated(n, 0.5) {
			r.coarse = append(r.coarse, lump)
		}
	}
	// A draw at the very end of the support must not seem infinitely far out.
	for _, end := range []float64{r.d.Quantile(0), r.d.Quantile(1)} {
		found = append(found, r.rounding.widen(span{end, end}))
	}
	for i, lump := range found {
		found[i] = span{r.rounding.cell(lump.low).low, r.rounding.cell(lump.high).high}
	}
	r.lumps = joined(found)
}

// tolerated returns how much mass may lie within the slack of a point with the given tail
// probability: two standard errors of the least count that is made there. Rounding the last bit
// another way moves an eighth of that, or less.
func tolerated(n, tail float64) float64 {
	return max(2*math.Sqrt(n*min(tail, 1/mostCells(n))), 0.5) / n
}

func (r *ruler) isBlurred(x, n float64) bool {
	near := r.rounding.widen(span{x, x})
	return massOf(r.d, near) > tolerated(n, min(r.d.CDF(near.high), r.d.Survival(near.low)))
}

// leaveBlur returns a point to one side of x that is not blurred, at most twice as far as need be.
func (r *ruler) leaveBlur(x, n float64, side int) float64 {
	if math.IsInf(x, 0) {
		x = r.rounding.nudge(x, -int(math.Copysign(1, x)))
	}
	step := r.rounding.nudge(x, side*slack) - x
	for step != 0 && isFinite(x+step) && r.isBlurred(x+step, n) {
		step *= 2
	}
	return x + step
}

func (r *ruler) atomsIn(s span) (mass float64) {
	for _, atom := range r.d.Atoms() {
		if s.holds(atom.Value) {
			mass += atom.Prob
		}
	}
	return mass
}

// joined returns the spans in ascending order, with those that overlap made one.
func joined(spans []span) []span {
	var all []span
	for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b span) int { return cmp.Compare(a.low, b.low) }) {
		if last := len(all) - 1; last >= 0 && s.low < all[last].high {
			all[last].high = max(all[last].high, s.high)
		} else {
			all = append(all, s)
		}
	}
	return all
}

// remembered returns f with a small cache, since discrete and rounded draws repeat a few values.
func remembered[Value any](f func(float64) Value) func(float64) Value {
	const bits = 10
	var cache [1 << bits]struct {
		x     float64
		value Value
		known bool
	}
	return func(x float64) Value {
		entry := &cache[math.Float64bits(x)*golden>>(64-bits)]
		if !entry.known || entry.x != x {
			entry.x, entry.value, entry.known = x, f(x), true
		}
		return entry.value
	}
}

// golden is 2^64 over the golden ratio. Multiplying by it carries every bit into the top ones.
const golden = 0x9e3779b97f4a7c15
