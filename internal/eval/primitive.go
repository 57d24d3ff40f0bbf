package eval

import (
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/wide"
)

// MaxOperands is the most operands that any operation has.
const MaxOperands = 3

// The operators that the rules and the analyses know, by the names that package expr gives them.
const (
	opAdd    = "+"
	opSub    = "-"
	opMul    = "*"
	opDiv    = "/"
	opPow    = "^"
	opNeg    = "neg"
	opLess   = "<"
	opLessEq = "<="
	opEqual  = "=="
	opIf     = "?"
)

// A Primitive is an operation that is one step of a tape.
type Primitive struct {
	Name     string
	Operands int
	Evaluators
}

// Evaluators are the ways to compute a primitive. Operands that it does not have are ignored.
type Evaluators struct {
	Value   func(a, b, c float64) float64
	Slice   func(dst, a, b, c []float64) // optional: a loop that is faster than calling Value
	Wide    func(a, b, c wide.Float) wide.Float
	Enclose func(a, b, c *enclosure.Span) enclosure.Span
}

// Unary returns the evaluators of a function of one operand.
func Unary(value func(float64) float64, w func(wide.Float) wide.Float, span func(enclosure.Span) enclosure.Span) Evaluators {
	return Evaluators{
		Value:   func(a, _, _ float64) float64 { return value(a) },
		Wide:    func(a, _, _ wide.Float) wide.Float { return w(a) },
		Enclose: func(a, _, _ *enclosure.Span) enclosure.Span { return span(*a) },
		Slice: func(dst, a, _, _ []float64) {
			for i := range dst {
				dst[i] = value(a[i])
			}
		},
	}
}

// Binary returns the evaluators of a function of two operands.
func Binary(value func(a, b float64) float64, w func(a, b wide.Float) wide.Float,
	span func(a, b enclosure.Span) enclosure.Span) Evaluators {
	return Evaluators{
		Value:   func(a, b, _ float64) float64 { return value(a, b) },
		Wide:    func(a, b, _ wide.Float) wide.Float { return w(a, b) },
		Enclose: func(a, b, _ *enclosure.Span) enclosure.Span { return span(*a, *b) },
	}
}

// WithUnaryLoop gives e a loop over slices that gives the same values faster.
func (e Evaluators) WithUnaryLoop(loop func(dst, a []float64)) Evaluators {
	e.Slice = func(dst, a, _, _ []float64) { loop(dst, a) }
	return e
}

// WithBinaryLoop is WithUnaryLoop for two operands.
func (e Evaluators) WithBinaryLoop(loop func(dst, a, b []float64)) Evaluators {
	e.Slice = func(dst, a, b, _ []float64) { loop(dst, a, b) }
	return e
}

func (e *Evaluators) overSlices(dst, a, b, c []float64) {
	if e.Slice != nil {
		e.Slice(dst, a, b, c)
		return
	}
	for i := range dst {
		dst[i] = e.Value(a[i], b[i], c[i])
	}
}

// greaterOf is the step that min and max come down to. Its first operand is the difference of the
// other two, so that the place where they cross has a step of its own to be found by.
var greaterOf = Primitive{Name: "greater of", Operands: 3, Evaluators: Evaluators{
	Value: func(_, a, b float64) float64 { return max(a, b) },
	Wide: func(_, a, b wide.Float) wide.Float {
		if a.IsNaN() || !b.IsNaN() && a.Cmp(b) >= 0 {
			return a
		}
		return b
	},
	Enclose: func(d, a, b *enclosure.Span) enclosure.Span { return enclosure.Choose(*d, *a, *b) },
}}
