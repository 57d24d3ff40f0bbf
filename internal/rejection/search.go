package rejection

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/queue"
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
	// mostTailCuts is the effort spent beyond the core, where no draw can be wrong.
	mostTailCuts = 1500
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

	queue    queue.Queue[*view]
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
	const hopeless = 1e3 // e-folds; an infinite excess must not outrank every share
	distance := w.x.Shift(-s.median).Mig() + s.spread
	share := min(w.x.Width()/distance, 1) * s.spread / distance
	s.queue.Add(&w, share*min(w.log.Hi-s.reached, hopeless))
}

// settle takes a view's bound, sets the view aside, or cuts it.
func (s *search) settle(w *view) {
	tolerance := tightness
	if s.views < easyViews {
		tolerance = easyTightness
	}
	inTail := w.x.Hi < s.core.Lo || w.x.Lo > s.core.Hi
	switch excess := w.log.Hi - s.reached; {
	case excess <= tolerance || w.log.Hi <= s.reached:
		s.bound = max(s.bound, w.log.Hi)
	case Narrow(w.x) && excess > slack:
		s.points = append(s.points, w.x.Lo/2+w.x.Hi/2)
	case inTail && s.tailCuts > mostTailCuts: // dropped
	case Narrow(w.x) || s.work() > s.budget || s.drowned(w, excess/8):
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
	x := Middle(w.x)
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
