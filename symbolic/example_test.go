package symbolic_test

import (
	"fmt"
	"log"
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/symbolic"
)

func mustParse(text string) *expr.Node {
	f, err := expr.Parse(text)
	if err != nil {
		log.Fatal(err)
	}
	return f
}

func ExampleDerivative() {
	density, err := symbolic.Derivative(mustParse("1 - (1 + x)*exp(-x)"), "x")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(symbolic.Simplify(density))
	// Output: x*exp(-x)
}

func ExampleSimplify() {
	f := mustParse("sqrt(4*x^2)/3")
	fmt.Println(symbolic.Simplify(f))
	fmt.Println(symbolic.Simplify(f, symbolic.On("x", 0, math.Inf(1))))
	// Output:
	// 2*abs(x)/3
	// 2*x/3
}

func ExampleIntegral() {
	fmt.Println(symbolic.Integral(mustParse("x^(k-1)*exp(-x^k)"), "x", symbolic.On("x", 0, math.Inf(1))))
	// Output: -exp(-x^k)/k <nil>
}

func ExampleInverse() {
	fmt.Println(symbolic.Inverse(mustParse("(x + 3*x^2)/4"), "x", "u", symbolic.On("x", 0, 1)))
	// Output: (sqrt(1 + 48*u) - 1)/6 <nil>
}

func ExampleLimit() {
	fmt.Println(symbolic.Limit(mustParse("(1 + a/n)^n"), "n", math.Inf(1)))
	// Output: exp(a) <nil>
}
