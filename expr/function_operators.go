package expr

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/vector"
	"github.com/variate/variate/internal/wide"
)

// orderTest returns the evaluators of a test that holds where test does on the sign of a − b.
func orderTest(test func(order int) bool, value func(a, b float64) float64,
	span func(a, b enclosure.Span) enclosure.Span) eval.Evaluators {
	return eval.Binary(value, func(a, b wide.Float) wide.Float {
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

func operators() []function {
	xy, flat := []string{"x", "y"}, []string{"0", "0"}
	return []function{
		{name: Add, params: xy, derivative: []string{"1", "1"},
			evaluators: eval.Binary(func(a, b float64) float64 { return a + b }, wide.Float.Add, enclosure.Add).WithBinaryLoop(vector.Add)},
		{name: Sub, params: xy, derivative: []string{"1", "-1"},
			evaluators: eval.Binary(func(a, b float64) float64 { return a - b }, wide.Float.Sub, enclosure.Sub).WithBinaryLoop(vector.Sub)},
		{name: Mul, params: xy, derivative: []string{"y", "x"},
			evaluators: eval.Binary(func(a, b float64) float64 { return a * b }, wide.Float.Mul, enclosure.Mul).WithBinaryLoop(vector.Mul)},
		{name: Div, params: xy, derivative: []string{"1/y", "-x/y^2"},
			evaluators: eval.Binary(func(a, b float64) float64 { return a / b }, wide.Float.Div, enclosure.Div).WithBinaryLoop(vector.Div)},
		{name: Pow, params: xy, derivative: []string{"y*x^(y-1)", "x^y*log(x)"},
			evaluators: eval.Binary(power, powerWide, enclosure.Pow)},
		{name: Neg, derivative: []string{"-1"},
			evaluators: eval.Unary(func(a float64) float64 { return -a }, wide.Float.Neg, enclosure.Neg).WithUnaryLoop(negSlice)},

		{name: Less, params: xy, derivative: flat, evaluators: orderTest(func(order int) bool { return order < 0 },
			func(a, b float64) float64 { return vector.Truth(a < b, a, b) }, enclosure.Less).WithBinaryLoop(vector.Less)},
		{name: LessEq, params: xy, derivative: flat, evaluators: orderTest(func(order int) bool { return order <= 0 },
			func(a, b float64) float64 { return vector.Truth(a <= b, a, b) }, enclosure.LessEq).WithBinaryLoop(vector.LessEq)},
		{name: Equal, params: xy, derivative: flat, evaluators: orderTest(func(order int) bool { return order == 0 },
			func(a, b float64) float64 { return vector.Truth(a == b, a, b) }, enclosure.Equal).WithBinaryLoop(vector.Equal)},
		{name: Greater, params: xy, derivative: flat, computedAs: "y < x"},
		{name: GreaterEq, params: xy, derivative: flat, computedAs: "y <= x"},
		{name: NotEqual, params: xy, derivative: flat, computedAs: "x == y ? 0 : 1"},
		{name: And, params: xy, derivative: flat, computedAs: "x ? (y ? 1 : 0) : 0"},
		{name: Or, params: xy, derivative: flat, computedAs: "x ? 1 : (y ? 1 : 0)"},
		{name: Not, derivative: flat[:1], computedAs: "x ? 0 : 1"},
		{name: If, params: []string{"c", "x", "y"}, derivative: []string{"0", "c ? 1 : 0", "c ? 0 : 1"},
			evaluators: eval.Evaluators{Value: vector.Choice, Slice: vector.Choose, Wide: chooseWide,
				Enclose: func(c, a, b *enclosure.Span) enclosure.Span { return enclosure.If(*c, *a, *b) }}},
	}
}

func negSlice(dst, a []float64) {
	for i, x := range a[:len(dst)] {
		dst[i] = -x
	}
}
