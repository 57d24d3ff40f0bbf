package fit

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
)

// supports reports whether x can be a right draw.
func (r *ruler) supports(x float64) bool {
	switch {
	case math.IsNaN(x):
		return false
	case math.IsInf(x, 0): // a tail can be so heavy that draws overflow
		return r.d.CDF(r.rounding.nudge(x, 1)) > 0 && r.d.Survival(r.rounding.nudge(x, -1)) > 0
	case r.exactAtoms():
		return r.d.Prob(x) > 0 || r.d.LogProb(x) > math.Inf(-1)
	case r.kind == discreteKind:
		return massOf(r.d, r.reach(x)) > 0
	}
	return r.meetsSupport(span{x, x}) || r.meetsSupport(r.reach(x))
}

func (r *ruler) meetsSupport(s span) bool {
	i := sort.Search(len(r.support), func(i int) bool { return r.support[i].High >= s.low })
	return i < len(r.support) && r.support[i].Low <= s.high
}

// supportTest returns the draws that are in the support, and a test that fails if any other is.
func (r *ruler) supportTest(draws []float64, nans int) ([]float64, Test) {
	supports := remembered(r.supports)
	var outside strays
	for i, x := range draws {
		if !supports(x) {
			outside.add(i, func() string { return r.exactly(x) + r.nearMiss(x) })
		}
	}
	if outside.count > 0 {
		draws = slices.DeleteFunc(slices.Clone(draws), func(x float64) bool { return !supports(x) })
	}
	return draws, outside.test(nans)
}

// nearMiss returns a clause for a draw that is one of the distribution's values but for the errors
// of arithmetic, as 0.1 + 0.2 is 0.3. For any other it returns "".
func (r *ruler) nearMiss(x float64) string {
	const drift = 1e-12 // of a sum of some thousand terms
	if !r.exactAtoms() || r.labels != nil || !isFinite(x) {
		return ""
	}
	below := r.d.CDF(x)
	for _, value := range []float64{math.Round(x), r.d.Quantile(below * (1 - drift)), r.d.Quantile(min(below+drift, 1))} {
		if math.Abs(value-x) <= drift*math.Abs(value) && r.supports(value) {
			return fmt.Sprintf(", which differs from %s only in its last digits; values must match exactly, so round the draws", r.exactly(value))
		}
	}
	return ""
}

// strays tallies the draws that are outside the support.
type strays struct {
	count      int
	first      int // counted from 1
	firstValue string
}

func (s *strays) add(index int, value func() string) {
	if s.count++; s.count == 1 {
		s.first, s.firstValue = index+1, value()
	}
}

// test fails for a single stray, and so needs no share of alpha.
func (s *strays) test(nans int) Test {
	var faults []string
	if s.count == 1 {
		faults = append(faults, fmt.Sprintf("draw %d is outside the support: %s", s.first, s.firstValue))
	} else if s.count > 1 {
		faults = append(faults, fmt.Sprintf("%d draws are outside the support; the first is draw %d: %s", s.count, s.first, s.firstValue))
	}
	if nans > 0 {
		faults = append(faults, plural(nans, "draw")+either(nans == 1, " is NaN", " are NaN"))
	}
	return Test{
		Name: "support", Title: "outside the support", Statistic: float64(s.count + nans), P: either(faults == nil, 1.0, 0),
		finding: func() string { return strings.Join(faults, "; and ") },
	}
}
