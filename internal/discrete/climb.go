package discrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/queue"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A climb checks that a staircase never falls. It halves each stretch on which an enclosure of the
// slope does not show that, and compares the levels at the cuts.
type climb struct {
	weights
	levels map[float64]wide.Float
	queue  queue.Queue[*stretch]
	proven bool
}

// mostCuts bounds the halvings that go to stretches with a jump in the formula, and to the others.
const mostCuts = 2000

// run returns the landings from low to high.
func (c *climb) run(low, high float64) []landing {
	c.levels = map[float64]wide.Float{}
	c.add(low, high, true)
	rise := c.level(high).Sub(c.level(low)).Log64()
	cuts := map[bool]int{} // by whether the stretch is smooth
	for c.queue.Len() > 0 && c.running() {
		s := c.queue.Take()
		const faint = -50 // the log of a share of the rise that no draw can tell
		if cuts[s.smooth]++; cuts[s.smooth] > mostCuts || s.smooth && s.near() && s.bound < rise+faint {
			c.proven = false
			continue
		}
		cut := max(middle(s.low, s.high), next(s.low))
		c.add(s.low, cut, s.suspect)
		c.add(cut, s.high, s.suspect)
	}
	c.proven = c.proven && c.queue.Len() == 0
	var landings []landing
	for k, level := range c.levels {
		landings = append(landings, landing{k, level})
	}
	slices.SortFunc(landings, func(a, b landing) int { return cmp.Compare(a.k, b.k) })
	c.checkOrder(landings)
	return landings
}

func (c *climb) level(k float64) wide.Float {
	level, known := c.levels[k]
	if !known {
		c.steps += c.tape.Len()
		level = c.at(k)
		c.levels[k] = level
	}
	return level
}

// add queues the stretch from low to high unless it is known to rise. Those that may hide a
// peak come first, which only the half of a suspect stretch can, and then the steepest.
func (c *climb) add(low, high float64, suspect bool) {
	rise := c.level(high).Sub(c.level(low))
	if next(low) >= high {
		return
	}
	span := c.enclose(low, high)
	s := &stretch{low: low, high: high, bound: rise.Log64(), smooth: span.Defined == enclosure.Defined && !span.Edge.Found}
	const flat = 1e-300 // where a slope has underflowed, rounding outward takes it below 0
	rising := span.Slope.Lo >= -flat || span.Sign > 0 && span.Rate.Lo >= 0
	if s.smooth && rising {
		return
	}
	const fewest = 16 // integers that samples can be spread over
	s.tame, s.spread = span.Tame(), span.Log.Width()
	s.suspect = suspect && (s.count() < fewest || !c.hidesNothing(s))
	if math.IsNaN(s.bound) || s.suspect && s.smooth {
		s.bound = math.Inf(1)
	}
	c.queue.Add(s, s.bound)
}

// checkOrder finds the fault nearest to 0 among the landings.
func (c *climb) checkOrder(landings []landing) {
	var nearest *survey.Fault
	note := func(reason law.Reason, k float64) {
		if nearest == nil || math.Abs(k) < math.Abs(nearest.At) {
			nearest = &survey.Fault{Reason: reason, At: k}
		}
	}
	for i, l := range landings {
		switch before := landings[max(i-1, 0)]; {
		case l.level.IsNaN():
			note(law.Undefined, l.k)
		case l.level.IsInf() && math.Abs(l.k) > overflowing:
			note(law.InfiniteMass, math.Copysign(math.Inf(1), l.k))
		case l.level.IsInf():
			note(law.InfiniteMass, l.k)
		case falls(before.level, l.level):
			note(law.Decreasing, c.firstFall(before, l.k))
		}
	}
	if nearest != nil {
		c.fail(nearest.Reason, nearest.At)
	}
}

// falls reports whether a level drops by more than noise and the rounding of constants explain.
func falls(before, after wide.Float) bool {
	const rounding = 2e-15 // of a few constants that were meant to add up to 1
	drop := before.Sub(after)
	return drop.Sign() > 0 && drop.RelativeNoise() < 0.1 && drop.Cmp(before.Abs().Scale(rounding)) > 0
}

// firstFall returns an integer up to high at which the level drops below that of a landing.
func (c *climb) firstFall(from landing, high float64) float64 {
	return firstInteger(func(k float64) bool { return falls(from.level, c.at(k)) }, from.k, high)
}
