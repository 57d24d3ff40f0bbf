package rejection

import (
	"context"

	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/interval"
)

const (
	// stepsGap is the area left between hat and squeeze, as a share of the mass. That many
	// candidates evaluate the formula, and about half of them are rejected.
	stepsGap = 0.019
	// stepsWork is the budget, in enclosed steps of a tape: about two seconds.
	stepsWork = 16_000_000
	// stepsBlur is the rounding noise in log f at which an enclosure is of no use for a step.
	stepsBlur = 0.01
)

// A step is a stretch with constant bounds on the density.
type step struct {
	view
	Area
	blind bool // no cut would improve the bounds
}

func (s *step) gap() float64 {
	switch {
	case s.blind:
		return 0
	case s.Hat == inf:
		return inf
	}
	return s.Hat - s.Squeeze
}

// A stepper builds the hat of constant pieces.
type stepper struct {
	*subject
	viewer
}

// NewSteps returns a hat of constant pieces, whose heights are the density's enclosures. They need
// no special shape for a pole or a heavy tail, since a few dozen pieces cover each factor of e in x.
func NewSteps(ctx context.Context, d Density) (Result, error) {
	s := &stepper{subject: newSubject(ctx, d)}
	tape, err := compile.Tape(d.Formula, d.Variable)
	if err != nil {
		return Result{}, err
	}
	curve, err := s.curve(d.Formula, s.logMass)
	if err != nil {
		return Result{}, err
	}
	var steps []*step
	for _, r := range s.support {
		if x := interval.Of(max(r.Low, s.core.Lo), min(r.High, s.core.Hi)); x.Lo <= x.Hi {
			steps = s.add(steps, s.view(tape, x))
		}
	}
	for again := true; again; { // each round spends from the budget
		if steps, again = s.refine(steps); ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
	}
	pieces, proven := s.pieces(steps)
	return s.result(pieces, curve, proven)
}

// add appends the step for a view, unless the density is 0 there.
func (s *stepper) add(steps []*step, w view) []*step {
	if w.log.Hi == -inf {
		return steps
	}
	area := w.log.Shift(-s.logMass).Add(interval.Point(w.x.Hi).Shift(-w.x.Lo).Log()).Exp()
	return append(steps, &step{view: w, Area: Area{Hat: area.Hi, Squeeze: area.Lo}, blind: Narrow(w.x)})
}

// refine cuts each step that has more than its share of the gap, and reports whether to go on.
func (s *stepper) refine(steps []*step) ([]*step, bool) {
	gap := 0.0
	for _, one := range steps {
		gap += one.gap()
	}
	if gap <= stepsGap || s.work() > stepsWork {
		return steps, false
	}
	// The steps above the mean go first, so that a budget that runs out was spent where it mattered.
	share := min(gap, 1) / float64(len(steps)) * (1 - 1e-9) // so that equal steps are all above it
	refined := make([]*step, 0, len(steps)*3/2)
	s.views += len(steps) / 32 // for the pass over them
	for _, one := range steps {
		if one.gap() > share && s.work() <= stepsWork && !s.drown(one) {
			low, high := s.halves(&one.view)
			refined = s.add(s.add(refined, low), high)
		} else {
			refined = append(refined, one)
		}
	}
	return refined, true
}

// drown marks the step as blind if rounding hides the density on it, and reports that.
func (s *stepper) drown(one *step) bool {
	one.blind = s.drowned(&one.view, stepsBlur)
	return one.blind
}

// pieces turns the steps into pieces of a hat, and reports whether all that is left to the law is
// too narrow for float64 to cut.
func (s *stepper) pieces(steps []*step) (pieces []piece, proven bool) {
	proven = true
	for _, one := range steps {
		p := piece{shape: newShape(one.x, 0), Area: one.Area, x: one.x}
		wasteful := one.Hat > 1 && one.Squeeze < one.Hat/2 // as the budget left it
		if one.blind || wasteful {
			measured := s.probabilities(one.x)
			p.Area, p.measured = Area{Hat: measured.share}, &measured
			proven = proven && Narrow(one.x)
		}
		pieces = append(pieces, p)
	}
	return pieces, proven
}
