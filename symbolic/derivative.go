package symbolic

import (
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/expr"
)

// Derivative returns the derivative of f by variable, away from jumps and kinks.
//
// The result is the chain rule's, in time and size linear in f's, and shares f's nodes. Only
// trivial zeros and ones are dropped; [Simplify] makes it fit to read. The error wraps
// [ErrNoClosedForm] if the variable stands where the language has no derivative, as in the order of
// a Bessel function.
func Derivative(f *expr.Node, variable string) (*expr.Node, error) {
	if f == nil {
		return nil, errNoFormula
	}
	d := differentiator{
		variable: variable, varies: map[*expr.Node]bool{}, slopes: map[*expr.Node]*expr.Node{},
		shapes: map[*expr.Node]shape{},
	}
	slope := d.slope(f)
	if d.err != nil {
		return nil, d.err
	}
	return orZero(slope), nil
}

// A differentiator remembers the derivative of each node it has seen. A nil slope stands for zero.
type differentiator struct {
	variable string
	varies   map[*expr.Node]bool
	slopes   map[*expr.Node]*expr.Node
	shapes   map[*expr.Node]shape
	err      error
}

func (d *differentiator) depends(n *expr.Node) bool {
	if len(n.Args()) == 0 {
		return n.Op() == expr.Symbol && n.Name() == d.variable
	}
	varies, known := d.varies[n]
	if !known {
		varies = slices.ContainsFunc(n.Args(), d.depends)
		d.varies[n] = varies
	}
	return varies
}

func (d *differentiator) slope(n *expr.Node) *expr.Node {
	if !d.depends(n) {
		return nil
	}
	slope, known := d.slopes[n]
	if !known {
		slope = d.derive(n)
		d.slopes[n] = slope
	}
	return slope
}

func (d *differentiator) derive(n *expr.Node) *expr.Node {
	args := n.Args()
	switch n.Op() {
	case expr.Symbol:
		return expr.Number(1)
	case expr.If:
		// Not a sum over the branches: the one not taken may be undefined.
		then, otherwise := d.slope(args[1]), d.slope(args[2])
		if then == nil && otherwise == nil {
			return nil
		}
		return expr.Apply(expr.If, args[0], orZero(then), orZero(otherwise))
	}
	if n.Partial(0) == nil {
		if definition := n.Definition(); definition != nil {
			return d.slope(definition)
		}
	}
	var sum *expr.Node
	for i, arg := range args {
		if d.depends(arg) {
			sum = plus(sum, d.through(n, i))
		}
	}
	return sum
}

// through returns the term of the chain rule that goes through n's i-th operand.
func (d *differentiator) through(n *expr.Node, i int) *expr.Node {
	partial := n.Partial(i)
	if partial != nil && isNumber(partial, 0) {
		return nil
	}
	inner := d.slope(n.Args()[i])
	if inner == nil {
		return nil
	}
	if partial == nil {
		d.err = fmt.Errorf("the derivative of %s by its argument %d has %w", n.Op(), i+1, ErrNoClosedForm)
		return nil
	}
	term := times(foldAbove(partial, n.Args()), inner)
	if term != nil && canBeVertical(n, i) && d.shapeOf(n.Args()[i]) == mayBeFlat {
		// The product is ∞·0 all along the flat part of sqrt(max(0, x)).
		return expr.Apply(expr.If, expr.Apply(expr.Equal, inner, expr.Number(0)), expr.Number(0), term)
	}
	return term
}

// canBeVertical reports whether n may have a value, but no finite slope, along its i-th operand.
func canBeVertical(n *expr.Node, i int) bool {
	switch n.Op() {
	case "sqrt", "cbrt", "asin", "acos", "acosh", "lambertw", "gammainc", "gammaincc", "betainc":
		return true
	case expr.Pow:
		exponent := n.Args()[1]
		return i == 0 && (exponent.Op() != expr.Literal || 0 < exponent.Value() && exponent.Value() < 1)
	}
	return false
}

// A shape says how near a formula comes to being constant over a stretch.
type shape int

const (
	smooth shape = iota + 1
	kinked       // by abs, which takes a sum to make it flat, as in x + abs(x)
	mayBeFlat
)

func (d *differentiator) shapeOf(n *expr.Node) shape {
	if !d.depends(n) {
		return smooth
	}
	if known := d.shapes[n]; known != 0 {
		return known
	}
	found, args := smooth, n.Args()
	for _, arg := range args {
		found = max(found, d.shapeOf(arg))
	}
	switch n.Op() {
	case "abs":
		found = max(found, kinked)
	case expr.Add, expr.Sub, expr.Div:
		if found == kinked && d.depends(args[0]) && d.depends(args[1]) {
			found = mayBeFlat
		}
	case expr.If, "min", "max":
		found = mayBeFlat
	default:
		if partial := n.Partial(0); partial != nil && isNumber(partial, 0) { // a comparison, floor or the like
			found = mayBeFlat
		}
	}
	d.shapes[n] = found
	return found
}

// foldAbove folds the trivial constants in a partial derivative, and leaves its operands as they are.
func foldAbove(n *expr.Node, operands []*expr.Node) *expr.Node {
	if len(n.Args()) == 0 || slices.Contains(operands, n) {
		return n
	}
	args := make([]*expr.Node, len(n.Args()))
	for i, arg := range n.Args() {
		args[i] = foldAbove(arg, operands)
	}
	switch op := n.Op(); {
	case op == expr.Neg:
		return negated(args[0])
	case op == expr.Pow && isNumber(args[1], 1):
		return args[0]
	case op == expr.Pow && isNumber(args[1], 0):
		return expr.Number(1)
	case op == expr.Mul && (isNumber(args[0], 0) || isNumber(args[1], 0)):
		return expr.Number(0)
	case op == expr.Mul:
		return times(args[0], args[1])
	case op == expr.Sub && isShort(args[0]) && isShort(args[1]):
		return expr.Number(args[0].Value() - args[1].Value())
	}
	return expr.Apply(n.Op(), args...)
}

// isShort reports whether n is a number with so few bits that sums and products of two are exact.
func isShort(n *expr.Node) bool {
	scaled := n.Value() * (1 << 10)
	return n.Op() == expr.Literal && math.Abs(scaled) < 1<<26 && scaled == math.Trunc(scaled)
}

func isNumber(n *expr.Node, value float64) bool {
	return n.Op() == expr.Literal && n.Value() == value
}

func orZero(n *expr.Node) *expr.Node {
	if n == nil {
		return expr.Number(0)
	}
	return n
}

func negated(n *expr.Node) *expr.Node {
	switch n.Op() {
	case expr.Literal:
		return expr.Number(0 - n.Value())
	case expr.Neg:
		return n.Args()[0]
	}
	return expr.Apply(expr.Neg, n)
}

func plus(a, b *expr.Node) *expr.Node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case isShort(a) && isShort(b):
		return expr.Number(a.Value() + b.Value())
	case b.Op() == expr.Neg:
		return expr.Apply(expr.Sub, a, b.Args()[0])
	}
	return expr.Apply(expr.Add, a, b)
}

func times(a, b *expr.Node) *expr.Node {
	switch {
	case isNumber(a, 0) || isNumber(b, 0):
		return nil
	case isNumber(a, 1):
		return b
	case isNumber(b, 1):
		return a
	case isNumber(a, -1):
		return negated(b)
	case isNumber(b, -1):
		return negated(a)
	case isShort(a) && isShort(b):
		return expr.Number(a.Value() * b.Value())
	case a.Op() == expr.Div && isNumber(a.Args()[0], 1):
		return expr.Apply(expr.Div, b, a.Args()[1])
	}
	return expr.Apply(expr.Mul, a, b)
}
