package mixture

import (
	"cmp"
	"slices"
	"sort"

	"github.com/variate/variate/internal/discrete"
)

const (
	// faint is what a part's reach leaves out of it on each side: half the least tail of any draw.
	faint = 0x1p-66
	// plain is the least tail beside which that is within 1e-15.
	plain = faint / 1e-15
)

// A reach is where a part's tails are neither 0 nor 1, to within faint.
type reach struct {
	Part
	roughTail func(x float64, upper bool) float64
	low, high float64
	furthest  float64 // the greatest high so far
	before    float64 // the weight of the earlier parts
	onward    float64 // the weight of this part and the later ones
}

// reaches are in order of their low ends. Those that hold a place are then close together, so a
// tail costs only as much as the parts overlap.
type reaches []reach

func findReaches(parts []Part) reaches {
	rs := make(reaches, len(parts))
	for i, part := range parts {
		low, high := part.Law.Quantile(faint, false), part.Law.Quantile(faint, true)
		rs[i] = reach{Part: part, roughTail: discrete.RoughTail(part.Law), low: low, high: high, furthest: high}
	}
	slices.SortStableFunc(rs, func(a, b reach) int { return cmp.Compare(a.low, b.low) })
	for i := 1; i < len(rs); i++ {
		r, earlier := &rs[i], &rs[i-1]
		r.furthest, r.before = max(r.high, earlier.furthest), earlier.before+earlier.Weight
	}
	onward := 0.0
	for i := len(rs) - 1; i >= 0; i-- {
		onward += rs[i].Weight
		rs[i].onward = onward
	}
	return rs
}

// window returns the indexes between which lie all the reaches that hold x.
func (rs reaches) window(x float64) (from, to int) {
	to = sort.Search(len(rs), func(i int) bool { return rs[i].low > x })
	return sort.Search(to, func(i int) bool { return rs[i].furthest >= x }), to
}

// partsAt returns the parts whose reach holds x.
func (rs reaches) partsAt(x float64) []Part {
	var parts []Part
	for i, to := rs.window(x); i < to; i++ {
		if x <= rs[i].high {
			parts = append(parts, rs[i].Part)
		}
	}
	return parts
}

// overlap returns how many parts a tail typically has to look at.
func (rs reaches) overlap() int {
	sum := 0
	for _, r := range rs {
		from, to := rs.window(r.Law.Quantile(0.5, false))
		sum += to - from
	}
	return max(1, sum/len(rs))
}

// tail returns the mixture's tail to within faint, from the parts' exact or rough tails.
func (rs reaches) tail(x float64, upper, rough bool) float64 {
	from, to := rs.window(x)
	sum := 0.0
	switch {
	case upper && to == 0, !upper && from == len(rs):
		return 1
	case upper && to < len(rs):
		sum = rs[to].onward
	case !upper:
		sum = rs[from].before
	}
	for i := from; i < to; i++ {
		switch r := &rs[i]; {
		case x <= r.high && rough:
			sum += r.Weight * r.roughTail(x, upper)
		case x <= r.high:
			sum += r.Weight * r.Law.Tail(x, upper)
		case !upper:
			sum += r.Weight
		}
	}
	return min(sum, 1)
}

// RoughTail is a quicker Tail, for [discrete.RoughTail].
func (m *Law) RoughTail(x float64, upper bool) float64 { return m.reaches().tail(x, upper, true) }

// Tail implements [law.Law].
func (m *Law) Tail(x float64, upper bool) float64 {
	if tail := m.reaches().tail(x, upper, false); tail >= plain && tail <= 1-plain {
		return tail
	}
	sum, whole := 0.0, 0.0
	for _, part := range m.parts {
		sum, whole = sum+part.Weight*part.Law.Tail(x, upper), whole+part.Weight
	}
	return sum / whole // so that it ends at exactly 1
}
