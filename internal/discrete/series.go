package discrete

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// A series holds the partial sums of a class, from both ends. Piece i is the integer lasts[i], or
// a polynomial that ends there, and lies between the boundaries i and i+1.
type series struct {
	class
	lasts        []float64
	sums         []*polynomial // nil for a single integer
	below, above []wide.Float  // each boundary
	left, right  remainder
	proven       bool
	peak         float64 // the last integer of the densest piece
}

// sumClass returns the series of the weights over a range of j. Any error is left in w.
func sumClass(w *weights, r law.Range, d depth) *series {
	s := &series{}
	s.left = findRemainder(func(distance float64) wide.Float { return w.trend(-distance) }, -r.High, -r.Low)
	s.right = findRemainder(w.trend, r.Low, r.High)
	w.leftTail, w.rightTail = s.left.stand, s.right.stand
	s.class = w.class
	if s.left.diverges() {
		w.fail(law.InfiniteMass, math.Inf(-1))
	} else if s.right.diverges() {
		w.fail(law.InfiniteMass, math.Inf(1))
	}
	e := &explorer{weights: w, depth: d, proven: true}
	if e.explore(-s.left.horizon, s.right.horizon); w.err != nil {
		return nil
	}
	s.proven = e.proven && e.nothingIn(max(r.Low, -farthest), -s.left.horizon) && e.nothingIn(s.right.horizon, min(r.High, farthest))
	s.accumulate(e.blocks)
	return s
}

// nothingIn reports whether enclosures show a stretch past the horizon to be negligible.
func (e *explorer) nothingIn(low, high float64) bool {
	if low >= high {
		return true
	}
	if span := e.enclose(low, high); span.Defined == enclosure.Undefined || e.negligible(span.Log.Hi+math.Log(high-low)) {
		return true
	}
	const narrowest = 1.5 // as a ratio of the ends, so that it stops at an octave
	cut := middle(low, high)
	return max(low/high, high/low) > narrowest && e.nothingIn(low, cut) && e.nothingIn(cut, high)
}

func (s *series) accumulate(blocks []block) {
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Compare(a.low, b.low) })
	count := 1
	for _, b := range blocks {
		count += max(len(b.terms), 1)
	}
	s.lasts, s.sums, s.above = make([]float64, 0, count), make([]*polynomial, 0, count), make([]wide.Float, 0, count)
	s.below = append(make([]wide.Float, 0, count), s.left.mass)
	var densest wide.Float
	add := func(last float64, sum *polynomial, mass, density wide.Float) {
		s.lasts, s.sums = append(s.lasts, last), append(s.sums, sum)
		s.below, s.above = append(s.below, s.below[len(s.below)-1].Add(mass)), append(s.above, mass)
		if density.Cmp(densest) > 0 {
			s.peak, densest = last, density
		}
	}
	for _, b := range blocks {
		if p := b.sum; p != nil {
			add(p.last, p, p.mass, p.mass.Scale(0.5/p.radius))
		}
		j := b.low
		for _, term := range b.terms {
			if term.Sign() > 0 {
				add(j, nil, term, term)
			}
			j = next(j)
		}
	}
	s.above = append(s.above, s.right.mass)
	for i := len(s.lasts) - 1; i >= 0; i-- {
		s.above[i] = s.above[i].Add(s.above[i+1])
	}
}

func (s *series) mass() wide.Float { return s.above[0].Add(s.left.mass) }

// error returns the greatest error of a partial sum, relative to it plus floor.
func (s *series) error(floor wide.Float) float64 {
	worst := 0.0
	var misfit wide.Float
	pass := func(p *polynomial, partial wide.Float) {
		if p != nil {
			misfit = misfit.Add(p.mass.Scale(p.error))
		}
		worst = max(worst, misfit.Add(partial.Noise()).Div(partial.Add(floor)).Float64())
	}
	for i, p := range s.sums {
		pass(p, s.below[i+1])
	}
	misfit = wide.Float{}
	for i, p := range slices.Backward(s.sums) {
		pass(p, s.above[i])
	}
	return worst
}

// tail returns the weight of the integers up to j, or of those above it. If rough, it is quicker
// and good to about 1e-14.
func (s *series) tail(j float64, upper, rough bool) wide.Float {
	if j < -s.left.horizon || j > s.right.horizon {
		return s.farTail(j, upper)
	}
	i := sort.Search(len(s.lasts), func(i int) bool { return s.lasts[i] > j })
	with := func(part wide.Float) wide.Float {
		if upper {
			return s.above[i].Sub(part)
		}
		return s.below[i].Add(part)
	}
	if i == len(s.sums) || s.sums[i] == nil || j <= s.sums[i].before {
		return with(wide.Float{})
	}
	p := s.sums[i]
	if rough && p.carry == nil {
		// Its error goes with the mass of the piece, which near an end of the support is far more than the tail.
		const tolerance = 2e-13 // of the slack, which is over ten times the usual error
		if tail := with(p.mass.Scale(p.roughlyUpTo(j))); p.mass.Scale(p.slack/tolerance).Cmp(tail) <= 0 {
			return tail
		}
	}
	return with(p.mass.Mul(p.upTo(j)))
}

func (s *series) farTail(j float64, upper bool) wide.Float {
	rest, right := &s.left, j > s.right.horizon
	if right {
		rest = &s.right
	}
	beyond := rest.beyond(math.Abs(j))
	if upper == right {
		return beyond
	}
	return s.mass().Sub(beyond)
}

// reach returns the least j whose tail has come to the given weight, from below or above.
func (s *series) reach(weight wide.Float, upper bool) float64 {
	count := len(s.lasts)
	var i int
	var within wide.Float // the weight to be reached within piece i
	if upper {
		if weight.Cmp(s.right.mass) < 0 {
			return s.right.reach(weight)
		}
		i = sort.Search(count-1, func(i int) bool { return s.above[i+1].Cmp(weight) <= 0 })
		within = s.above[i].Sub(weight)
	} else {
		if weight.Cmp(s.left.mass) <= 0 {
			return -s.left.reach(weight)
		}
		i = sort.Search(count-1, func(i int) bool { return s.below[i+1].Cmp(weight) >= 0 })
		within = weight.Sub(s.below[i])
	}
	p := s.sums[i]
	if p == nil {
		return s.lasts[i]
	}
	share := within.Div(p.mass)
	low, high := p.bracket(share.Float64())
	if low >= high {
		return high
	}
	return LeastInteger(func(j float64) float64 { return p.upTo(j).Sub(share).Float64() }, low, high)
}
