package expr

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// An Encloser evaluates tapes over intervals. It serves the packages of this module, which alone
// can name its types. The zero value is ready for use, by one goroutine at a time. Its results
// hold until the next call of Enclose.
type Encloser struct {
	tape     *Tape
	spans    []enclosure.Span
	ends     [2][]enclosure.Span // the same at the two ends of the stretch, worked out on demand
	haveEnds bool
	floors   []float64
	standIn  []slot
	steps    int
}

// Enclose returns what the formula can do while each variable runs through its span.
func (e *Encloser) Enclose(t *Tape, variables ...enclosure.Span) *enclosure.Span {
	e.tape, e.haveEnds = t, false
	e.spans = append(e.spans[:0], variables...)
	e.spans = e.run(e.spans, t.variables == 1 && variables[0].Extent() > 0)
	return &e.spans[t.result]
}

// run extends spans, which holds the variables, by every step.
func (e *Encloser) run(spans []enclosure.Span, tighten bool) []enclosure.Span {
	steps := e.tape.steps
	e.steps += len(steps)
	spans = slices.Grow(spans, len(steps))[:len(steps)]
	for i := range steps {
		switch s := &steps[i]; {
		case s.constant != nil:
			spans[i] = s.constant.span
		case s.f != nil:
			a, b := &spans[s.args[0]], &spans[s.args[1]]
			spans[i] = s.f.enclose(a, b, &spans[s.args[2]])
			if tighten && len(s.f.params) == 2 && spans[i].Slack(a, b) {
				e.findEnds(spans[0].Value)
				spans[i].Tighten(&e.ends[0][i], &e.ends[1][i])
			}
		}
		spans[i].Place(slot(i))
	}
	return spans
}

func (e *Encloser) findEnds(x interval.Interval) {
	if e.haveEnds {
		return
	}
	e.haveEnds = true
	for i, end := range [2]float64{x.Lo, x.Hi} {
		at := interval.Point(end)
		if math.IsInf(end, 0) {
			at = at.Widen(0)
		}
		e.ends[i] = e.run(append(e.ends[i][:0], enclosure.Linear(at)), false)
	}
}

// Ends returns the spans of the last formula, of one variable, at the two ends of its stretch.
func (e *Encloser) Ends() (first, last *enclosure.Span) {
	e.findEnds(e.spans[0].Value)
	return &e.ends[0][e.tape.result], &e.ends[1][e.tape.result]
}

// Steps returns how many steps have been enclosed so far, as a measure of work.
func (e *Encloser) Steps() int { return e.steps }

// Narrow returns a tape that gives the same values as the last one on its stretch, without the
// branches that are not taken there and the terms that do not count. That makes the cost of a
// long mixture follow the few parts that overlap.
func (e *Encloser) Narrow() *Tape {
	const (
		worthwhile = 64  // steps
		lost       = -80 // the log of a ratio that even 30 digits cannot see
	)
	t := e.tape
	if len(t.steps) < worthwhile {
		return t
	}
	// floors[i] is the log of the size below which a term of step i is lost in every use of it.
	// It is +Inf for a step that has no use.
	e.floors = slices.Grow(e.floors[:0], len(t.steps))[:len(t.steps)]
	e.standIn = slices.Grow(e.standIn[:0], len(t.steps))[:len(t.steps)]
	fill(e.floors, math.Inf(1))
	e.floors[t.result] = math.Inf(-1)
	needed := 0
	for i := slot(len(t.steps) - 1); i >= 0; i-- {
		e.standIn[i] = i
		if math.IsInf(e.floors[i], 1) {
			continue
		}
		s, floor := &t.steps[i], math.Inf(-1)
		if s.f != nil && (s.f.name == Add || s.f.name == Sub) {
			floor = min(max(e.floors[i], e.spans[i].Log.Lo+lost), math.MaxFloat64)
		}
		if only, ok := e.soleOperand(s, floor); ok {
			e.standIn[i] = only
			e.floors[only] = min(e.floors[only], max(floor, e.floors[i]))
			continue
		}
		needed++
		for _, arg := range s.operands() {
			e.floors[arg] = min(e.floors[arg], floor)
		}
	}
	if needed > len(t.steps)*3/4 {
		return t
	}
	for i, only := range e.standIn {
		e.standIn[i] = e.standIn[only]
	}
	return t.keep(func(i slot) slot { return e.standIn[i] })
}

// soleOperand returns the one operand that s comes down to on the stretch, if there is one.
func (e *Encloser) soleOperand(s *step, floor float64) (slot, bool) {
	if s.f == nil {
		return 0, false
	}
	lost := func(i slot) bool {
		return e.spans[i].Defined == enclosure.Defined && (e.spans[i].Log.Hi < floor || e.spans[i].IsZero())
	}
	switch a, b := s.args[0], s.args[1]; {
	case s.f.name == If:
		holds, decided := e.spans[a].Decided()
		if !holds {
			b = s.args[2]
		}
		return b, decided
	case (s.f.name == Add || s.f.name == Sub) && lost(b):
		return a, true
	case s.f.name == Add && lost(a):
		return b, true
	}
	return 0, false
}

// Beyond returns by how much the step named by an edge of t exceeds its level at x. The edge lies
// where that is 0. It serves the packages of this module.
func (t *Tape) Beyond(edge enclosure.Edge, x wide.Float) wide.Float {
	return t.evalWideTo(edge.Slot, []wide.Float{x}).Sub(wide.From(edge.Level))
}
