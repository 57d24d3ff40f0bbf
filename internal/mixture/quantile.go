package mixture

import (
	"math"
	"sort"

	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/numeric"
)

// A goal is the probability that one of the two tails is to come to.
type goal struct {
	p     float64
	upper bool
}

// excess returns how far a tail has gone past the goal. It rises with x.
func (g goal) excess(tail float64) float64 {
	if g.upper {
		return g.p - tail
	}
	return tail - g.p
}

func justBelow(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }

// Quantile implements [law.Law].
func (m *Law) Quantile(p float64, upper bool) float64 {
	switch support := m.summary.Support; {
	case p == 0 && upper:
		return support[len(support)-1].High
	case p == 0:
		return support[0].Low
	}
	excess := func(x float64) float64 { return goal{p, upper}.excess(m.Tail(x, upper)) }
	// Exact tails decide among the marks whose rough ones are too close to call.
	k, doubt := m.marks(), 1e-10*p+4*faint
	one, other := k.first(goal{p - doubt, upper}), k.first(goal{p + doubt, upper})
	from, to := min(one, other), max(one, other)
	i := from + sort.Search(to-from, func(i int) bool { return excess(k.places[from+i]) >= 0 })
	switch {
	case i == 0:
		return k.places[0]
	case m.integers:
		return discrete.LeastInteger(excess, k.places[i-1], k.places[i])
	}
	low, high := k.places[i-1], k.places[i]
	if m.lattice {
		low, high = betweenIntegers(excess, low, high)
	}
	return m.root(excess, low, high)
}

// betweenIntegers narrows the bracket of a root until it holds no integer, where there may be a
// jump that is not marked.
func betweenIntegers(excess func(float64) float64, low, high float64) (below, above float64) {
	k := discrete.LeastInteger(excess, math.Floor(low), math.Ceil(high))
	return max(low, min(k-1, justBelow(k))), min(high, k)
}

// root returns the least x above low, and at most high, at which excess is not negative.
func (m *Law) root(excess func(float64) float64, low, high float64) float64 {
	jumps := m.summary.Kind != law.Continuous
	if jumps && excess(justBelow(high)) < 0 {
		return high
	}
	x, err := numeric.Root(excess, low, high)
	switch {
	case err != nil && excess(low) >= 0: // the parts' noise has put the root just outside
		return low
	case err != nil:
		return high
	case !jumps:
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
