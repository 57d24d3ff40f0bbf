package expr

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/wide"
)

// A Tape is a compiled formula. It never changes, and is safe for concurrent use.
type Tape struct {
	variables int
	steps     []step // the variables first; each step refers only to earlier ones
	result    slot
	// overflows says that float64 may overflow on the way, in a part that the user did not type.
	overflows bool
	narrowed  bool // it is what is left of a long tape on some stretch
}

// A slot is the place of a step on its tape.
type slot = int32

// A step is an operation on earlier steps, a constant, or else a variable.
type step struct {
	f        *function
	args     [maxArgs]slot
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
func (s *step) operands() []slot {
	if s.f == nil {
		return nil
	}
	return s.args[:len(s.f.params)]
}

// Compile returns the tape of a formula in the given variables. Any other name must be one of the
// constants pi, e and inf: use [Node.Substitute] to give parameters their values first.
func Compile(formula *Node, variables ...string) (*Tape, error) {
	if formula == nil {
		return nil, errors.New("no formula")
	}
	c := &compiler{
		variables: variables,
		steps:     make([]step, len(variables), 32+len(variables)),
		slots:     map[*Node]slot{},
		known:     map[step]slot{},
		numbers:   map[wide.Float]slot{},
	}
	result := c.node(formula)
	if c.err != nil {
		return nil, c.err
	}
	tape := &Tape{variables: len(variables), steps: c.steps, result: result, overflows: c.overflows}
	tape = tape.keep(func(i slot) slot { return i })
	for i := range tape.steps {
		if k := tape.steps[i].constant; k != nil {
			k.span = enclosure.Constant(k.wide)
			tape.overflows = tape.overflows || k.wide.Sign() != 0 && !k.wide.IsInf() && math.Abs(k.span.Log.Hi) > 700
		}
	}
	if len(variables) == 1 {
		tape.markPolynomials()
	}
	return tape, nil
}

type compiler struct {
	variables []string
	steps     []step
	slots     map[*Node]slot
	known     map[step]slot // so that a repeated subexpression is computed once
	numbers   map[wide.Float]slot
	overflows bool
	err       error
}

func (c *compiler) node(n *Node) slot {
	at, done := c.slots[n]
	if !done {
		at = c.translate(n)
		c.slots[n] = at
	}
	return at
}

func (c *compiler) translate(n *Node) slot {
	switch n.op {
	case Literal:
		return c.number(n.value)
	case Symbol:
		return c.name(n.name)
	case "max":
		a, b := c.node(n.args[0]), c.node(n.args[1])
		return c.emit(&greaterOf, c.apply(Sub, a, b), a, b)
	}
	f := lookup(n.op)
	if f == nil {
		c.err = errors.New("the formula holds a node that was not made by this package")
		return c.number(math.NaN())
	}
	if f.value == nil {
		c.overflows = c.overflows || f.name == "choose" || f.name == "beta"
		formula := f.computedAs
		if formula == "" {
			formula = f.definition
		}
		return c.node(f.instantiate(formula, n.args))
	}
	var args [maxArgs]slot
	for i, arg := range n.args {
		args[i] = c.node(arg)
	}
	return c.apply(n.op, args[:len(n.args)]...)
}

func (c *compiler) name(name string) slot {
	if i := slices.Index(c.variables, name); i >= 0 {
		return slot(i)
	}
	value, ok := constants[name]
	if !ok && c.err == nil {
		c.err = fmt.Errorf("%s has no value", name)
	}
	switch name { // with extra digits, so that tan(pi*(u - 1/2)) has its pole at u = 1
	case "pi":
		return c.constant(wide.Pi())
	case "e":
		return c.constant(wide.Exp(wide.From(1)))
	}
	return c.number(value)
}

func (c *compiler) number(value float64) slot { return c.constant(wide.From(value)) }

func (c *compiler) constant(value wide.Float) slot {
	value = value.Exact() // its error is the same at every point, so it is no noise
	at, ok := c.numbers[value]
	if !ok {
		at = slot(len(c.steps))
		c.steps = append(c.steps, step{constant: &constant{value: value.Float64(), wide: value}})
		c.numbers[value] = at
	}
	return at
}

// emit adds a step as it stands. One of constants is folded, with extra digits: a likelihood may
// multiply log(1e7) by ten million.
func (c *compiler) emit(f *function, args ...slot) slot {
	s := step{f: f}
	var values [maxArgs]wide.Float
	folds := true
	for i, arg := range args {
		s.args[i] = arg
		if k := c.steps[arg].constant; k != nil {
			values[i] = k.wide
		} else {
			folds = false
		}
	}
	if folds {
		return c.constant(f.wide(values[0], values[1], values[2]))
	}
	at, ok := c.known[s]
	if !ok {
		at = slot(len(c.steps))
		c.steps = append(c.steps, s)
		c.known[s] = at
	}
	return at
}

// keep returns the steps of t that its result needs, once each step i is replaced by standIn(i),
// which is i or an earlier step.
func (t *Tape) keep(standIn func(slot) slot) *Tape {
	const unused, used = 0, 1
	moved := make([]slot, len(t.steps))
	result := standIn(t.result)
	moved[result] = used
	count := t.variables
	for i := result; i >= slot(t.variables); i-- {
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
		moved[i] = slot(len(kept.steps))
		kept.steps = append(kept.steps, s)
	}
	kept.result = moved[result]
	return kept
}
