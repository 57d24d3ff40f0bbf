package mixture

import (
	"cmp"
	"slices"
	"sort"
)

const (
	// A part's reach leaves out faint of it on each side. Beside a tail of at least plain, that is
	// below the rounding.
	faint = 1e-30
	plain = 1e-14
	// few parts are quicker to add up than to sort out.
	few = 4
)

// A reach is where a part's tails are neither 0 nor 1. In order of their low ends, the reaches
// that hold a place are close together, so a tail costs only as much as the parts overlap.
type reach struct {
	Part
	low, high float64
	furthest  float64 // the greatest high so far
	before    float64 // the weight of the earlier parts
	onward    float64 // the weight of this part and the later ones
}

func findReaches(parts []Part) []reach {
	reaches := make([]reach, len(parts))
	for i, part := range parts {
		high := part.Law.Quantile(faint, true)
		reaches[i] = reach{Part: part, low: part.Law.Quantile(faint, false), high: high, furthest: high}
	}
	slices.SortStableFunc(reaches, func(a, b reach) int { return cmp.Compare(a.low, b.low) })
	for i := 1; i < len(reaches); i++ {
		r, earlier := &reaches[i], &reaches[i-1]
		r.furthest, r.before = max(r.high, earlier.furthest), earlier.before+earlier.Weight
	}
	onward := 0.0
	for i := len(reaches) - 1; i >= 0; i-- {
		onward += reaches[i].Weight
		reaches[i].onward = onward
	}
	return reaches
}

// window returns the indexes between which lie all the reaches that hold x.
func window(reaches []reach, x float64) (from, to int) {
	to = sort.Search(len(reaches), func(i int) bool { return reaches[i].low > x })
	return sort.Search(to, func(i int) bool { return reaches[i].furthest >= x }), to
}

// overlap returns how many parts a tail typically has to look at.
func (m *Law) overlap() int {
	if len(m.parts) <= few {
		return len(m.parts)
	}
	reaches, sum := m.reaches(), 0
	for _, r := range reaches {
		from, to := window(reaches, r.Law.Quantile(0.5, false))
		sum += to - from
	}
	return max(1, sum/len(reaches))
}

// Tail implements [law.Law].
func (m *Law) Tail(x float64, upper bool) float64 {
	if len(m.parts) > few {
		if tail := nearbyTail(m.reaches(), x, upper); tail >= plain {
			return tail
		}
	}
	sum, whole := 0.0, 0.0
	for _, part := range m.parts {
		sum, whole = sum+part.Weight*part.Law.Tail(x, upper), whole+part.Weight
	}
	return sum / whole // so that it ends at exactly 1
}

// nearbyTail returns a tail to within faint.
func nearbyTail(reaches []reach, x float64, upper bool) float64 {
	from, to := window(reaches, x)
	sum := 0.0
	switch {
	case upper && to == 0, !upper && from == len(reaches):
		return 1
	case upper && to < len(reaches):
		sum = reaches[to].onward
	case !upper:
		sum = reaches[from].before
	}
	for i := from; i < to; i++ {
		if r := &reaches[i]; x <= r.high {
			sum += r.Weight * r.Law.Tail(x, upper)
		} else if !upper {
			sum += r.Weight
		}
	}
	return min(sum, 1)
}
