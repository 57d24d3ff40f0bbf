// Package eval holds a formula as a tape: a list of steps, in which a repeated subexpression is
// computed once, constants are folded, and the classic cancellations are rewritten away.
//
// One tape serves every evaluator: at a point, over slices, in wide numbers and over intervals.
// What each function does under each of them stands in the table of package expr.
package eval

import (
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/wide"
)

// A Tape is a compiled formula. It never changes, and is safe for concurrent use.
type Tape struct {
	variables int
	steps     []step // the variables first; each step refers only to earlier ones
	result    Slot
	// overflows says that float64 may overflow on the way, in a part that the user did not type.
	overflows bool
	narrowed  bool // it is what is left of a long tape on some stretch
}

// A Slot is the place of a step on its tape.
type Slot = int32

// A step is an operation on earlier steps, a constant, or else a variable.
type step struct {
	f        *Primitive
	args     [MaxOperands]Slot
	constant *constant
	// polynomial, if set, is the same step expanded in the one variable.
	polynomial *enclosure.Polynomial
}

// A constant is a number in the form that each evaluator takes.
type constant struct {
	value float64
	wide  wide.Float
	span  enclosure.Span
}

// operands returns the slots that s reads.
func (s *step) operands() []Slot {
	if s.f == nil {
		return nil
	}
	return s.args[:s.f.Operands]
}

// Len returns the number of steps, which is what an evaluation costs.
func (t *Tape) Len() int { return len(t.steps) }

// keep returns the steps of t that its result needs, once each step i is replaced by standIn(i),
// which is i or an earlier step.
func (t *Tape) keep(standIn func(Slot) Slot) *Tape {
	const unused, used = 0, 1
	moved := make([]Slot, len(t.steps))
	result := standIn(t.result)
	moved[result] = used
	count := t.variables
	for i := result; i >= Slot(t.variables); i-- {
		if moved[i] != unused {
			count++
			for _, arg := range t.steps[i].operands() {
				moved[standIn(arg)] = used
			}
		}
	}
	kept := &Tape{variables: t.variables, steps: make([]step, 0, count), overflows: t.overflows}
	for i, s := range t.steps {
		if i >= t.variables && moved[i] == unused {
			continue
		}
		for j, arg := range s.operands() {
			s.args[j] = moved[standIn(arg)]
		}
		moved[i] = Slot(len(kept.steps))
		kept.steps = append(kept.steps, s)
	}
	kept.result = moved[result]
	return kept
}
