package symbolic_test

import (
	"math"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/symbolic"
)

func TestDerivativeIsZeroWhereARootIsFlat(t *testing.T) {
	for _, c := range []struct {
		formula      string
		flat, sloped float64
		slope        float64 // at sloped
	}{
		{"sqrt(max(0, x))", -1, 4, 0.25},
		{"(x + abs(x))^0.5", -1, 2, 0.5},
		{"cbrt(x*(x > 0))", -1, 1, 1.0 / 3},
		{"asin(min(1, x))", 2, 0.6, 1.25},
		{"sqrt(max(0, x) + max(0, x - 9))", -1, 4, 0.25},
	} {
		f, err := expr.Parse(c.formula)
		if err != nil {
			t.Fatal(err)
		}
		slope, err := symbolic.Derivative(f, "x")
		if err != nil {
			t.Fatal(err)
		}
		tape, err := expr.Compile(slope, "x")
		if err != nil {
			t.Fatal(err)
		}
		if flat, sloped := tape.Eval(c.flat), tape.Eval(c.sloped); flat != 0 || !(math.Abs(sloped-c.slope) < 1e-15) {
			t.Errorf("%s: the slopes are %v and %v, not 0 and %v", c.formula, flat, sloped, c.slope)
		}
	}
}
