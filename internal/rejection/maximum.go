package rejection

import (
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// maximum returns the peak of the formula's positive part on the ranges.
func (s *subject) maximum(formula *expr.Node, ranges []law.Range) (peak, error) {
	const beyondDoubt = 1e15 // no bound of e^this could ever be meant
	found, err := s.newSearch(formula)
	if err != nil {
		return peak{}, err
	}
	found.enough = beyondDoubt + math.Abs(s.logMass)
	if err := found.run(ranges); err != nil || found.reached == -inf {
		return found.peak, err
	}
	if found.unbounded = found.reached > found.enough; !found.findPole(ranges) {
		found.polish(ranges)
	}
	if !found.proven {
		for _, x := range s.marks {
			if within(ranges, x) {
				found.bound = max(found.bound, found.logAt(x))
			}
		}
		found.bound += tightness
	}
	if math.Abs(found.peak.at) < easyTightness*s.spread { // 0, but for the polish's rounding
		found.peak.at = 0
	}
	return found.peak, nil
}

// findPole reports whether the peak lies at an end or at a point that intervals could not see into,
// or is unbounded at one. If so, it moves the peak there.
func (s *search) findPole(ranges []law.Range) bool {
	suspects := thinned(s.points)
	for _, r := range ranges {
		suspects = append(suspects, r.Low, r.High)
	}
	nearest := s.peak.at
	for _, x := range suspects {
		if x = flushed(x); s.climbs(x, ranges) {
			s.peak.at, s.unbounded = x, true
			return true
		}
		if s.peaksAt(x) {
			nearest = x
		}
	}
	moved := nearest != s.peak.at
	s.peak.at = nearest
	// The search stopped an ulp short of an end, where the formula may be higher by as much.
	if end := s.logAt(nearest); end < s.bound+rounding {
		s.bound = max(s.bound, end)
	}
	return moved || s.unbounded
}

// peaksAt reports whether the peak is within rounding of x or, if x is infinite, whether the
// formula stays as high from the peak on toward it.
func (s *search) peaksAt(x float64) bool {
	if !math.IsInf(x, 0) {
		return math.Abs(x-s.peak.at) <= 4*resolution(x)
	}
	out := s.peak.at - s.median
	return out*x > 0 && math.Abs(out) > s.spread &&
		(s.unbounded || min(s.logAt(s.median+2*out), s.logAt(s.median+math.E*out)) >= s.reached-tightness)
}

// climbs reports whether the formula keeps rising toward x, at even steps in the log of the
// distance. Toward a limit the gains die away; even those of log t keep three quarters of their size.
func (s *search) climbs(x float64, ranges []law.Range) bool {
	const leastGain, kept = 1e-4, 0.65
	from, distances := x, [3]float64{math.Abs(x) * 0x1p-24, math.Abs(x) * 0x1p-33, math.Abs(x) * 0x1p-42}
	if x == 0 {
		distances = [3]float64{0x1p-600, 0x1p-800, 0x1p-1000}
	} else if math.IsInf(x, 0) {
		from, distances = 0, [3]float64{0x1p600, 0x1p800, 0x1p1000}
	}
	for _, side := range [2]float64{-1, 1} {
		if math.IsInf(x, 0) && x*side < 0 || !within(ranges, from+side*distances[0]) {
			continue
		}
		a, b, c := s.logAt(from+side*distances[0]), s.logAt(from+side*distances[1]), s.logAt(from+side*distances[2])
		if c-b > leastGain && c-b > kept*(b-a) && b > a {
			return true
		}
	}
	return false
}

// polish moves the peak to the top nearby. The bound is already tight, but on a rounded top that
// leaves half the digits of its place open.
func (s *search) polish(ranges []law.Range) {
	const (
		firstStep = 1e-6 // of the spread: the square root of easyTightness
		calls     = 120  // two for each bit that is left
	)
	start, scale := s.peak.at, max(s.spread*firstStep, resolution(s.peak.at))
	height := s.tape.EvalWide(wide.From(start))
	loss := func(t []float64) float64 {
		x := start + t[0]*scale
		fall := height.Sub(s.tape.EvalWide(wide.From(x))).Div(height).Float64()
		if !within(ranges, x) || !(math.Abs(fall) < 1) {
			return 1
		}
		return fall
	}
	settings := &optimize.Settings{FuncEvaluations: calls, Converger: optimize.NeverTerminate{}}
	best, err := optimize.Minimize(optimize.Problem{Func: loss}, []float64{0}, settings, &optimize.NelderMead{SimplexSize: 1})
	if err != nil || !(best.F < 0) {
		return
	}
	s.peak.at = start + best.X[0]*scale
	s.bound = max(s.bound, s.logAt(s.peak.at))
}
