package eval

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/wide"
)

// A Builder puts a tape together, step by step. Its first slots are the variables.
type Builder struct {
	variables int
	lookup    func(name string) *Primitive
	steps     []step
	known     map[step]Slot // so that a repeated subexpression is computed once
	numbers   map[wide.Float]Slot
	// Overflows says that float64 may overflow on the way, in a part that the user did not type.
	Overflows bool
}

// NewBuilder returns a builder of a tape in so many variables, which finds its primitives by lookup.
func NewBuilder(variables int, lookup func(name string) *Primitive) *Builder {
	return &Builder{
		variables: variables,
		lookup:    lookup,
		steps:     make([]step, variables, shortTape+variables),
		known:     map[step]Slot{},
		numbers:   map[wide.Float]Slot{},
	}
}

// Tape returns the tape that computes result.
func (c *Builder) Tape(result Slot) *Tape {
	const largestLog = 700 // float64 ends at about e^709 and e^−708
	all := &Tape{variables: c.variables, steps: c.steps, result: result, overflows: c.Overflows}
	t := all.keep(func(i Slot) Slot { return i })
	for i := range t.steps {
		if k := t.steps[i].constant; k != nil {
			k.span = enclosure.Constant(k.wide)
			t.overflows = t.overflows || k.wide.Sign() != 0 && !k.wide.IsInf() && math.Abs(k.span.Log.Hi) > largestLog
		}
	}
	if t.variables == 1 {
		t.markPolynomials()
	}
	return t
}

// Number returns the slot of a constant.
func (c *Builder) Number(value float64) Slot { return c.Constant(wide.From(value)) }

// Constant returns the slot of a constant with extra digits.
func (c *Builder) Constant(value wide.Float) Slot {
	value = value.Exact() // its error is the same at every point, so it is no noise
	at, ok := c.numbers[value]
	if !ok {
		at = Slot(len(c.steps))
		c.steps = append(c.steps, step{constant: &constant{value: value.Float64(), wide: value}})
		c.numbers[value] = at
	}
	return at
}

// emit adds a step as it stands. One of constants is folded, with extra digits: a likelihood may
// multiply log(1e7) by ten million.
func (c *Builder) emit(f *Primitive, args ...Slot) Slot {
	s := step{f: f}
	var values [MaxOperands]wide.Float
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
		return c.Constant(f.Wide(values[0], values[1], values[2]))
	}
	at, ok := c.known[s]
	if !ok {
		at = Slot(len(c.steps))
		c.steps = append(c.steps, s)
		c.known[s] = at
	}
	return at
}
