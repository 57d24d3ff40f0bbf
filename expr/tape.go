package expr

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/wide"
)

// A Tape is a compiled formula. It never changes, and is safe for concurrent use.
type Tape eval.Tape

// Compile returns the tape of a formula in the given variables. Any other name must be one of the
// constants pi, e and inf: use [Node.Substitute] to give parameters their values first.
func Compile(formula *Node, variables ...string) (*Tape, error) {
	if formula == nil {
		return nil, errors.New("no formula")
	}
	primitive := func(name string) *eval.Primitive { return &lookup(Op(name)).primitive }
	c := &compiler{Builder: eval.NewBuilder(len(variables), primitive), variables: variables, slots: map[*Node]eval.Slot{}}
	result := c.node(formula)
	if c.err != nil {
		return nil, c.err
	}
	return (*Tape)(c.Tape(result)), nil
}

// Eval returns the formula's value at args, one for each variable, or NaN where it has none.
// Where an overflow on the way leaves no finite result, it computes again with a wide exponent.
// One that only turns a quotient into 0 is not noticed.
func (t *Tape) Eval(args ...float64) float64 { return (*eval.Tape)(t).Eval(args...) }

// EvalSlice sets dst[i] to the value at row i of the columns, one for each variable. It gives the
// same results as [Tape.Eval], several times as fast. A column that is missing or too short gives NaN.
func (t *Tape) EvalSlice(dst []float64, columns ...[]float64) {
	(*eval.Tape)(t).EvalSlice(dst, columns...)
}

// A compiler hands the nodes of a graph to a builder, each once.
type compiler struct {
	*eval.Builder
	variables []string
	slots     map[*Node]eval.Slot
	err       error
}

func (c *compiler) node(n *Node) eval.Slot {
	at, done := c.slots[n]
	if !done {
		at = c.translate(n)
		c.slots[n] = at
	}
	return at
}

func (c *compiler) translate(n *Node) eval.Slot {
	f := lookup(n.op)
	switch {
	case n.op == Literal:
		return c.Number(n.value)
	case n.op == Symbol:
		return c.name(n.name)
	case f == nil:
		c.err = errors.New("the formula holds a node that was not made by this package")
		return c.Number(math.NaN())
	case f.evaluators.Value == nil && n.op != "max": // the builder has a step of its own for max
		c.Overflows = c.Overflows || f.overflows
		return c.node(f.instantiate(cmp.Or(f.computedAs, f.definition), n.args))
	}
	var args [eval.MaxOperands]eval.Slot
	for i, arg := range n.args {
		args[i] = c.node(arg)
	}
	return c.Apply(string(n.op), args[:len(n.args)]...)
}

func (c *compiler) name(name string) eval.Slot {
	if i := slices.Index(c.variables, name); i >= 0 {
		return eval.Slot(i)
	}
	value, ok := constants[name]
	if !ok && c.err == nil {
		c.err = fmt.Errorf("%s has no value", name)
	}
	switch name { // with extra digits, so that tan(pi*(u - 1/2)) has its pole at u = 1
	case "pi":
		return c.Constant(wide.Pi())
	case "e":
		return c.Constant(wide.Exp(wide.From(1)))
	}
	return c.Number(value)
}
