package rejection

import (
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

const (
	// A bound is within tightness of the maximum. For the first easyViews, which is all that a
	// plain peak takes, the search aims at easyTightness, so that 1.5 is shown as 1.5.
	tightness     = 5e-8
	easyTightness = 1e-12
	easyViews     = 1000
	// slack is how far above the greatest value found a proven bound may be, and still be preferred to it.
	slack = 3e-7
	// tailCuts is the effort spent beyond the core, where no draw can be wrong.
	tailCuts = 1500
	// searchWork is the budget, in enclosed steps of a tape: about half a second.
	searchWork = 4_000_000
)

// A peak is what is known of the greatest value of a formula, in logarithms.
type peak struct {
	at        float64
	reached   float64 // it is at least this there
	bound     float64 // and nowhere more than this
	proven    bool
	unbounded bool
}

// A search finds a peak by interval branch and bound: it cuts each stretch whose enclosure
// reaches above the greatest value seen, until there is none.
type search struct {
	*subject
	viewer
	peak
	tape   *eval.Tape
	enough float64 // a value that ends the search
	budget int

	queue    Queue[*view]
	tailCuts int
	points   []float64 // that intervals cannot see into
}

func (s *subject) newSearch(formula *expr.Node) (*search, error) {
	tape, err := compile.Tape(formula, s.Variable)
	start := peak{at: math.NaN(), reached: -inf, bound: -inf, proven: true}
	return &search{subject: s, tape: tape, peak: start, enough: inf, budget: searchWork}, err
}

// inside returns the range without its ends, where one formula may be cut off a hair before another.
func inside(r law.Range) interval.Interval {
	x := finite(r)
	return interval.Of(max(math.Nextafter(x.Lo, inf), x.Lo+Tiny), min(math.Nextafter(x.Hi, -inf), x.Hi-Tiny))
}

// run searches the ranges.
func (s *search) run(ranges []law.Range) error {
	for _, r := range ranges {
		x := inside(r)
		for _, mark := range s.marks {
			if x.Contains(mark) {
				s.visit(mark, s.viewer.at(s.tape, mark))
			}
		}
		if x.Lo < x.Hi {
			s.add(s.view(s.tape, x))
		}
	}
	for s.queue.Len() > 0 && s.reached <= s.enough {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		s.settle(s.queue.Take())
	}
	s.bound = max(s.bound, s.reached)
	return nil
}

// visit takes note of the value at a point. Of values that only rounding tells apart, the first stays.
func (s *search) visit(x float64, log interval.Interval) {
	if log.Lo > s.reached && log.Lo < inf {
		if log.Lo > s.reached+easyTightness/8 || math.Abs(x-s.median) < math.Abs(s.peak.at-s.median) {
			s.peak.at = x
		}
		s.reached = log.Lo
	}
}

// add queues a view by the share of draws that it could spoil, roughly, so that a stretch that
// intervals cannot settle does not starve the rest.
func (s *search) add(w view) {
	s.visit(w.x.Lo, w.ends[0])
	s.visit(w.x.Hi, w.ends[1])
	if w.log.Hi <= s.reached {
		return
	}
	distance := w.x.Shift(-s.median).Mig() + s.spread
	share := min(w.x.Width()/distance, 1) * s.spread / distance
	s.queue.Add(&w, share*min(w.log.Hi-s.reached, 1e3))
}

func (s *search) settle(w *view) {
	tolerance := tightness
	if s.views < easyViews {
		tolerance = easyTightness
	}
	inTail := w.x.Hi < s.core.Lo || w.x.Lo > s.core.Hi
	switch excess := w.log.Hi - s.reached; {
	case excess <= tolerance || w.log.Hi <= s.reached:
		s.bound = max(s.bound, w.log.Hi)
	case narrow(w.x) && excess > slack:
		s.points = append(s.points, w.x.Lo/2+w.x.Hi/2)
	case inTail && s.tailCuts > tailCuts:
	case narrow(w.x) || s.work() > s.budget || s.drowned(w, excess/8):
		if !inTail {
			s.giveUp(w, excess)
		}
	default:
		if inTail {
			s.tailCuts++
		}
		low, high := s.halves(w)
		s.add(low)
		s.add(high)
	}
}

// giveUp takes a view's bound if it is close enough, and otherwise trusts a sample with 30 digits.
func (s *search) giveUp(w *view, excess float64) {
	if excess <= slack {
		s.bound = max(s.bound, w.log.Hi)
		return
	}
	s.proven = false
	x := middle(w.x)
	s.visit(x, interval.Point(s.logAt(x)))
}

// logAt returns the log of the formula at x, or −Inf if it is not positive or is lost in noise.
func (s *search) logAt(x float64) float64 {
	y := s.tape.EvalWide(wide.From(x))
	if y.Sign() <= 0 || !(y.RelativeNoise() < tightness/8) {
		return -inf
	}
	return y.Log64()
}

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
	if math.Abs(found.peak.at) < 1e-12*s.spread {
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
		if math.Abs(x) < 4*Tiny {
			x = 0
		}
		if s.climbs(x, ranges) {
			s.peak.at, s.unbounded = x, true
			return true
		}
		if s.peaksAt(x) {
			nearest = x
		}
	}
	moved := nearest != s.peak.at
	s.peak.at = nearest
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
	start, scale := s.peak.at, max(s.spread*1e-6, resolution(s.peak.at))
	height := s.tape.EvalWide(wide.From(start))
	loss := func(t []float64) float64 {
		x := start + t[0]*scale
		fall := height.Sub(s.tape.EvalWide(wide.From(x))).Div(height).Float64()
		if !within(ranges, x) || !(math.Abs(fall) < 1) {
			return 1
		}
		return fall
	}
	settings := &optimize.Settings{FuncEvaluations: 120, Converger: optimize.NeverTerminate{}}
	best, err := optimize.Minimize(optimize.Problem{Func: loss}, []float64{0}, settings, &optimize.NelderMead{SimplexSize: 1})
	if err != nil || !(best.F < 0) {
		return
	}
	s.peak.at = start + best.X[0]*scale
	s.bound = max(s.bound, s.logAt(s.peak.at))
}
