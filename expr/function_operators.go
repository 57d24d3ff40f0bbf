package expr

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/vector"
	"github.com/variate/variate/internal/wide"
)

// evaluators are the ways to compute a primitive. Operands that it does not have are ignored.
type evaluators struct {
	value   func(a, b, c float64) float64
	slice   func(dst, a, b, c []float64) // optional: a loop that is faster than calling value
	wide    func(a, b, c wide.Float) wide.Float
	enclose func(a, b, c *enclosure.Span) enclosure.Span
	// computedAs stands in for the others: the formula that a tape holds in the function's place.
	computedAs string
}

func unary(value func(float64) float64, w func(wide.Float) wide.Float, span func(enclosure.Span) enclosure.Span) evaluators {
	return evaluators{
		value:   func(a, _, _ float64) float64 { return value(a) },
		wide:    func(a, _, _ wide.Float) wide.Float { return w(a) },
		enclose: func(a, _, _ *enclosure.Span) enclosure.Span { return span(*a) },
		slice: func(dst, a, _, _ []float64) {
			for i := range dst {
				dst[i] = value(a[i])
			}
		},
	}
}

func binary(value func(a, b float64) float64, w func(a, b wide.Float) wide.Float,
	span func(a, b enclosure.Span) enclosure.Span) evaluators {
	return evaluators{
		value:   func(a, b, _ float64) float64 { return value(a, b) },
		wide:    func(a, b, _ wide.Float) wide.Float { return w(a, b) },
		enclose: func(a, b, _ *enclosure.Span) enclosure.Span { return span(*a, *b) },
	}
}

// withLoop gives e a loop over slices that gives the same values faster.
func (e evaluators) withLoop(loop func(dst, a, b, c []float64)) evaluators {
	e.slice = loop
	return e
}

// orderTest returns the evaluators of a test that holds where test does on the sign of a − b.
func orderTest(test func(order int) bool, value func(a, b float64) float64,
	span func(a, b enclosure.Span) enclosure.Span) evaluators {
	return binary(value, func(a, b wide.Float) wide.Float {
		if a.IsNaN() || b.IsNaN() {
			return wide.From(math.NaN())
		}
		return wide.From(vector.Truth(test(a.Cmp(b)), 0, 0))
	}, span)
}

func chooseWide(condition, a, b wide.Float) wide.Float {
	switch {
	case condition.IsNaN():
		return condition
	case condition.Sign() == 0:
		return b
	}
	return a
}

func power(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	}
	return special.Pow(x, y)
}

// powerWide leaves an undefined operand undefined, where IEEE 754 makes 1 of NaN^0 and of 1^NaN.
func powerWide(x, y wide.Float) wide.Float {
	if x.IsNaN() || y.IsNaN() {
		return x.Add(y)
	}
	return wide.Pow(x, y)
}

// greater is the step that min and max come down to. Its first operand is the difference of the
// other two, so that the place where they cross has a step of its own to be found by.
const greater Op = "greater of"

func operators() []function {
	xy, flat := []string{"x", "y"}, []string{"0", "0"}
	return []function{
		{name: Add, params: xy, derivative: []string{"1", "1"},
			evaluators: binary(func(a, b float64) float64 { return a + b }, wide.Float.Add, enclosure.Add).withLoop(binaryLoop(vector.Add))},
		{name: Sub, params: xy, derivative: []string{"1", "-1"},
			evaluators: binary(func(a, b float64) float64 { return a - b }, wide.Float.Sub, enclosure.Sub).withLoop(binaryLoop(vector.Sub))},
		{name: Mul, params: xy, derivative: []string{"y", "x"},
			evaluators: binary(func(a, b float64) float64 { return a * b }, wide.Float.Mul, enclosure.Mul).withLoop(binaryLoop(vector.Mul))},
		{name: Div, params: xy, derivative: []string{"1/y", "-x/y^2"},
			evaluators: binary(func(a, b float64) float64 { return a / b }, wide.Float.Div, enclosure.Div).withLoop(binaryLoop(vector.Div))},
		{name: Pow, params: xy, derivative: []string{"y*x^(y-1)", "x^y*log(x)"},
			evaluators: binary(power, powerWide, enclosure.Pow)},
		{name: Neg, derivative: []string{"-1"},
			evaluators: unary(func(a float64) float64 { return -a }, wide.Float.Neg, enclosure.Neg).withLoop(negSlice)},

		{name: Less, params: xy, derivative: flat, evaluators: orderTest(func(order int) bool { return order < 0 },
			func(a, b float64) float64 { return vector.Truth(a < b, a, b) }, enclosure.Less).withLoop(binaryLoop(vector.Less))},
		{name: LessEq, params: xy, derivative: flat, evaluators: orderTest(func(order int) bool { return order <= 0 },
			func(a, b float64) float64 { return vector.Truth(a <= b, a, b) }, enclosure.LessEq).withLoop(binaryLoop(vector.LessEq))},
		{name: Equal, params: xy, derivative: flat, evaluators: orderTest(func(order int) bool { return order == 0 },
			func(a, b float64) float64 { return vector.Truth(a == b, a, b) }, enclosure.Equal).withLoop(binaryLoop(vector.Equal))},
		{name: Greater, params: xy, derivative: flat, evaluators: evaluators{computedAs: "y < x"}},
		{name: GreaterEq, params: xy, derivative: flat, evaluators: evaluators{computedAs: "y <= x"}},
		{name: NotEqual, params: xy, derivative: flat, evaluators: evaluators{computedAs: "x == y ? 0 : 1"}},
		{name: And, params: xy, derivative: flat, evaluators: evaluators{computedAs: "x ? (y ? 1 : 0) : 0"}},
		{name: Or, params: xy, derivative: flat, evaluators: evaluators{computedAs: "x ? 1 : (y ? 1 : 0)"}},
		{name: Not, derivative: flat[:1], evaluators: evaluators{computedAs: "x ? 0 : 1"}},
		{name: If, params: []string{"c", "x", "y"}, derivative: []string{"0", "c ? 1 : 0", "c ? 0 : 1"},
			evaluators: evaluators{value: vector.Choice, slice: vector.Choose, wide: chooseWide,
				enclose: func(c, a, b *enclosure.Span) enclosure.Span { return enclosure.If(*c, *a, *b) }}},
	}
}

// greaterOf is not in the table, as no formula can name it.
var greaterOf = function{name: greater, params: []string{"d", "x", "y"}, evaluators: evaluators{
	value: func(_, a, b float64) float64 { return max(a, b) },
	wide: func(_, a, b wide.Float) wide.Float {
		if a.IsNaN() || !b.IsNaN() && a.Cmp(b) >= 0 {
			return a
		}
		return b
	},
	enclose: func(d, a, b *enclosure.Span) enclosure.Span { return enclosure.Choose(*d, *a, *b) },
}}
