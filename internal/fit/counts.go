package fit

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/special"
)

// A Count compares the number of draws in some place with the number expected.
type Count struct {
	Where    string // such as "below -3"
	Observed int
	Expected float64
	P        float64 // twice the binomial tail on the side of Observed
}

// A cut parts the line between two cells.
type cut struct {
	edge         float64
	below, above float64 // P(X ≤ edge) and P(X > edge)
	// For words: the value that the cut was made beside, and whether that lies below it.
	value      float64
	valueBelow bool
}

func (r *ruler) cutAt(edge, value float64, valueBelow bool) cut {
	return cut{edge, r.d.CDF(edge), r.d.Survival(edge), value, valueBelow}
}

func (r *ruler) cutBefore(x float64) cut { return r.cutAt(r.cell(x).low, r.rounding.round(x), false) }
func (r *ruler) cutAfter(x float64) cut  { return r.cutAt(r.cell(x).high, r.rounding.round(x), true) }

func (c cut) tail(upper bool) float64 { return either(upper, c.above, c.below) }

func (s *sample) countUpTo(x float64) int {
	return sort.Search(len(s.sorted), func(i int) bool { return s.sorted[i] > x })
}

// countBeyond returns the number of draws on one side of c.
func (s *sample) countBeyond(c cut, upper bool) int {
	return either(upper, len(s.sorted)-s.countUpTo(c.edge), s.countUpTo(c.edge))
}

func (s *sample) countTests() []Test {
	return append(s.chiSquared(), s.farTail(false), s.farTail(true), s.repeats())
}

// leastExpected is the fewest draws that a cell of a chi-squared test may expect. The customary 5
// will do for a p-value of 0.05, but makes one of 0.0001 several times too small.
const leastExpected = 25

// mostCells is the usual compromise between seeing narrow faults and diluting broad ones.
func mostCells(n float64) float64 { return math.Round(2 * math.Pow(n, 0.4)) }

// chiSquaredCuts gives each value a cell of its own if it expects enough draws and there are not too
// many such. Otherwise the cells are about equally likely.
func (r *ruler) chiSquaredCuts(n float64) []cut {
	cuts, ok := r.cutEvery(1/math.Floor(n/leastExpected), int(mostCells(n)))
	if !ok {
		cuts, _ = r.cutEvery(1/mostCells(n), int(mostCells(n)))
	}
	return cuts
}

// cutEvery returns cuts with at least the given mass between them, and whether it made do with so
// many cells.
func (r *ruler) cutEvery(mass float64, cells int) (cuts []cut, ok bool) {
	mass *= 1 - 1e-12     // an atom of just this mass ends a cell
	enough := 0.99 * mass // for the last cell, which inherits the errors of all the quantiles
	for below := 0.0; below+mass+enough <= 1; below = cuts[len(cuts)-1].below {
		if len(cuts)+1 >= cells {
			return cuts, false
		}
		x := r.d.Quantile(below + mass)
		c := r.cutAfter(x)
		if c.above < enough { // what is left joins x, unless x leaves too little before it
			if c = r.cutBefore(x); c.below-below < mass/2 {
				break
			}
		}
		cuts = append(cuts, c)
	}
	return cuts, true
}

// chiSquared returns Pearson's test, and its twin for counts that are closer to their expectation
// than chance allows, as they are when a generator runs through most of its period.
func (s *sample) chiSquared() []Test {
	uneven := Test{Name: "chi_squared", Title: "chi-squared", share: fullShare}
	even := Test{Name: "too_even", Title: "too even", share: halfShare}
	if reason := s.obstacle(2 * leastExpected); reason != "" {
		return []Test{uneven.skip(reason), even.skip(reason)}
	} else if len(s.chiCuts) == 0 {
		return []Test{uneven.skip(tooFew), even.skip(tooFew)}
	}
	cuts := slices.Concat([]cut{{edge: math.NaN(), above: 1}}, s.chiCuts, []cut{{edge: math.Inf(1), below: 1}})
	var sum, grain, worstTerm float64
	var worst Count
	var worstAt, counted int
	for i, c := range cuts[1:] {
		observed, expected := s.countUpTo(c.edge)-counted, s.size()*(c.below-cuts[i].below)
		term := math.Pow(float64(observed)-expected, 2) / expected
		if term > worstTerm {
			worstTerm, worstAt, worst = term, i, Count{Observed: observed, Expected: expected}
		}
		sum, counted = sum+term, counted+observed
		grain += 0.25 / expected // counts are whole, so a perfect fit is as likely as any within a half
	}
	freedom := len(s.chiCuts)
	uneven.Statistic, uneven.Freedom, uneven.P = sum, freedom, chiSquaredTail(freedom, sum)
	uneven.finding = func() string {
		worst.Where = s.between(cuts[worstAt], cuts[worstAt+1])
		return worst.describe()
	}
	even.Statistic, even.Freedom, even.P = sum, freedom, special.GammaInc(float64(freedom)/2, (sum+grain)/2)
	even.finding = func() string {
		return "the draws are spread more evenly than chance allows, as by a grid, a quasi-random sequence or a short period"
	}
	return []Test{uneven, even}
}

// farCuts returns cuts at the tail probabilities of 2, 2.5, 3, ... standard deviations of the
// normal distribution, as far as a draw is still expected beyond them.
func (r *ruler) farCuts(n float64, upper bool) (cuts []cut) {
	for z := 2.0; ; z += 0.5 {
		p := math.Erfc(z/math.Sqrt2) / 2
		if n*p < 1 {
			return cuts
		}
		c := r.cutBefore(r.d.Quantile(p))
		if upper {
			c = r.cutAfter(r.d.UpperQuantile(p))
		}
		if c.tail(upper) > 0 && (cuts == nil || c.tail(upper) < cuts[len(cuts)-1].tail(upper)) {
			cuts = append(cuts, c)
		}
	}
}

// farTail tests the counts beyond the far cuts of one side, and the draw that is furthest out.
// Its statistic is that draw.
func (s *sample) farTail(upper bool) Test {
	side := either(upper, "upper", "lower")
	t := Test{Name: side + "_tail", Title: side + " tail", share: halfShare}
	if reason := s.orderedObstacle(1); reason != "" {
		return t.skip(reason)
	}
	furthest := s.sorted[either(upper, len(s.sorted)-1, 0)]
	chance := binomialAtLeast(1, len(s.draws), s.chanceBeyond(furthest, upper))
	t.Statistic, t.P = furthest, chance
	t.finding = func() string {
		return fmt.Sprintf("the %s draw, %s, is too far out: the chance of one so far among %d is %.2g",
			either(upper, "greatest", "least"), s.exactly(furthest), len(s.draws), chance)
	}
	for _, c := range s.tailCuts[either(upper, 1, 0)] {
		count := s.countSide(c, upper)
		if t.Counts = append(t.Counts, count); count.P < t.P || count.P == 0 {
			t.P, t.finding = count.P, count.describe
		}
	}
	// Nothing beyond a point is the plainest sign of a tail that was cut off.
	for _, count := range slices.Backward(t.Counts) {
		if count.Observed == 0 && count.P < beyondDoubt {
			t.finding = count.describe
		}
	}
	t.P = min(1, t.P*float64(len(t.Counts)+1))
	return t
}

// chanceBeyond returns a bound on the probability that a right draw is as far out as x.
func (r *ruler) chanceBeyond(x float64, upper bool) float64 {
	reach, end := r.reach(x), r.d.Quantile(either(upper, 1.0, 0))
	chance := either(upper, r.d.Survival(reach.low), r.d.CDF(reach.high))
	if r.kind != discreteKind && reach.holds(end) {
		return max(chance, leastMass) // a coarse uniform is now and then exactly 0
	}
	return chance
}

func (s *sample) countSide(c cut, upper bool) Count {
	observed := s.countBeyond(c, upper)
	return Count{s.side(c, upper), observed, s.size() * c.tail(upper), binomialTwoSided(observed, len(s.draws), c.tail(upper))}
}

// leastMass is the probability granted to any one value. Sound samplers that start from float32 or
// 32-bit uniforms do repeat values now and then.
const leastMass = 0x1p-23

// chanceOf returns a bound on the probability that a right draw is x.
func (r *ruler) chanceOf(x float64) float64 { return min(1, max(massOf(r.d, r.reach(x)), leastMass)) }

// repeats tests whether any one value comes too often. Each value has a part of the false-alarm rate
// in proportion to its probability. The statistic is the count of the value that stands out most.
func (s *sample) repeats() Test {
	t := Test{Name: "repeats", Title: "repeats of one value", P: 1, share: tokenShare}
	if reason := s.obstacle(2); reason != "" {
		return t.skip(reason)
	}
	n := len(s.sorted)
	harmless := 1 // so many repeats are likely even of the least likely value
	for harmless < n && binomialAtLeast(harmless+1, n, leastMass) >= leastMass {
		harmless++
	}
	var worst float64
	for i, next := 0, 0; i < n; i = next {
		for next < n && s.sorted[next] == s.sorted[i] {
			next++
		}
		count := next - i
		if t.P == 1 {
			t.Statistic = max(t.Statistic, float64(count))
		}
		if count <= harmless {
			continue
		}
		if mass := s.chanceOf(s.sorted[i]); float64(count) > s.size()*mass {
			if p := binomialAtLeast(count, n, mass) / mass; p < t.P || p == 0 && float64(count) > t.Statistic {
				t.P, t.Statistic, worst = p, float64(count), s.sorted[i]
			}
		}
	}
	t.finding = func() string {
		expected := s.size() * massOf(s.d, s.rounding.cell(worst))
		return Count{Where: "equal to " + s.exactly(worst), Observed: int(t.Statistic), Expected: expected}.describe()
	}
	return t
}
