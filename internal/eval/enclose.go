package eval

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// An Encloser evaluates tapes over intervals. The zero value is ready for use, by one goroutine at a
// time. Its results hold until the next call of Enclose.
type Encloser struct {
	tape     *Tape
	spans    []enclosure.Span
	ends     [2][]enclosure.Span // the same at the two ends of the stretch, worked out on demand
	haveEnds bool
	floors   []float64
	standIn  []Slot
	steps    int
	nodes    *[chebyshev.N]wide.Float // while sums that cancel are sampled
	sampled  bool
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
			spans[i] = s.f.Enclose(a, b, &spans[s.args[2]])
			if s.polynomial != nil {
				spans[i].Recenter(*s.polynomial, &spans[0])
				e.steps += len(*s.polynomial)
			}
			if tighten && s.f.Operands == 2 && spans[i].Slack(a, b) {
				e.findEnds(spans[0].Value)
				spans[i].Tighten(&e.ends[0][i], &e.ends[1][i])
			}
		}
		if tighten && e.nodes != nil && steps[i].mayCancel(&spans[i]) {
			e.sample(Slot(i), &spans[i])
		}
		spans[i].Place(Slot(i))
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

// Extent returns the length of the last stretch, in its coordinate.
func (e *Encloser) Extent() float64 { return e.spans[0].Extent() }

// Steps returns how many steps have been enclosed so far, as a measure of work.
func (e *Encloser) Steps() int { return e.steps }

// Beyond returns by how much the step named by an edge of t exceeds its level at x. The edge lies
// where that is 0.
func (t *Tape) Beyond(edge enclosure.Edge, x ...wide.Float) wide.Float {
	return t.evalWideTo(edge.Slot, x, nil).Sub(wide.Sum(edge.Level, edge.Rest))
}
