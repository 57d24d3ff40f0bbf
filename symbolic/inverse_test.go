package symbolic_test

import (
	"errors"
	"math"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/symbolic"
)

func TestInversePicksTheBranch(t *testing.T) {
	for _, c := range []struct {
		text      string
		low, high float64
		want      string
	}{
		{"x^2", 0, inf, "sqrt(y)"},
		{"x^2", -inf, 0, "-sqrt(y)"},
		{"x^3", -inf, inf, "cbrt(y)"},
		{"sin(x)", -1, 1, "asin(y)"},
		{"sin(x)", 2, 4, "pi - asin(y)"},
		{"cos(x)", 7, 9, "2*pi + acos(y)"},
		{"cosh(x)", -inf, 0, "-acosh(y)"},
		{"x*exp(x)", -1, inf, "lambertw(y)"},
		{"x*exp(x)", -inf, -1, "lambertwm1(y)"},
		{"x^2 - 2*x", 1, inf, "1 + sqrt(1 + y)"},
		{"x^2 - 2*x", -inf, 1, "1 - sqrt(1 + y)"},
		{"x^3/(1+x)^3", 0, inf, "y^(1/3)/(1 - y^(1/3))"},
		{"normcdf(x, m, s)", -inf, inf, "m + s*norminv(y)"},
		{"x < 0 ? x : x + 1", -inf, inf, "y <= 0 ? y : y <= 1 ? 0 : y - 1"},
	} {
		got, err := symbolic.Inverse(parse(t, c.text), "x", "y", symbolic.On("x", c.low, c.high))
		if err != nil || got.String() != c.want {
			t.Errorf("%s on %g, %g: got %v, %v; want %s", c.text, c.low, c.high, got, err, c.want)
		}
	}
}

func checkRoundTrip(t *testing.T, f, inverse *expr.Node, low, high float64) {
	t.Helper()
	forth, back := compiled(t, f, "x"), compiled(t, inverse, "y")
	for share := 0.03; share < 1; share += 0.047 {
		x := low + share*(high-low)
		y := forth.Eval(x)
		// Where f is nearly flat, only the value can be recovered.
		if got := back.Eval(y); !(math.Abs(got-x) <= 1e-7 || math.Abs(forth.Eval(got)-y) <= 1e-12*math.Abs(y)) {
			t.Fatalf("%s is %g at %g, but %s leads back to %g", f, y, x, inverse, got)
		}
	}
}

func TestInverseRules(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		texts     []string
	}{
		{-3, 3, []string{
			"x^5", "x^3+x", "x^3+3*x^2+3*x", "x/sqrt(1+x^2)", "x+sqrt(1+x^2)", "x/(1+abs(x))", "x*abs(x)", "x+exp(x)", "-x-exp(2*x)",
			"exp(x)-exp(-x)", "exp(2*x)+exp(x)", "2*sinh(x)+cosh(x)", "(2*x+1)/(x+5)", "atan(x-1)+atan(x+1)", "x^3-30*x",
			"x < 0 ? -x : -x^2", "2^x+4^x", "x-log(1+exp(x))", "tanh(x)^3+tanh(x)",
		}},
		{1.1, 6, []string{
			"x^3-3*x", "x+1/x", "x+sqrt(x)", "x^4+x^2", "x*log(x)", "x+log(x)", "x^2*exp(3*x)", "x^x", "log(x)-log(x+1)", "2*log(x)-log(x+1)",
			"x^2.5/(1+x^2)^1.25", "log(x)^2+log(x)", "x^4-4*x^3+6*x^2-4*x", "x^2*exp(-x^2)", "sqrt(x+1)-sqrt(x)",
			"(x-1-log(x))/x", "log(1+x)-x/(1+x)", "x*exp(1/x)", "((3+x)/(x-7))^-2",
		}},
		{0.1, 0.7, []string{"sin(x)+cos(x)", "sin(x)^2+cos(x)", "sin(x)*cos(x)", "tan(x)+1/cos(x)", "x^2-x^3/4", "x^2.5/(x^2.5+(1-x)^2.5)", "sin(x)-cos(2*x)"}},
	} {
		for _, text := range c.texts {
			f := parse(t, text)
			inverse, err := symbolic.Inverse(f, "x", "y", symbolic.On("x", c.low, c.high))
			if err != nil {
				t.Errorf("%s: %v", text, err)
				continue
			}
			checkRoundTrip(t, f, inverse, c.low, c.high)
		}
	}
}

func TestNoClosedInverse(t *testing.T) {
	for _, text := range []string{"x^2", "abs(x)", "x^2-100*x", "sin(x/100)", "x^5+x", "x+sin(x)", "3"} {
		if got, err := symbolic.Inverse(parse(t, text), "x", "y"); !errors.Is(err, symbolic.ErrNoClosedForm) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestBadArguments(t *testing.T) {
	f := parse(t, "a*x")
	for name, try := range map[string]func() (*expr.Node, error){
		"nil to Derivative":     func() (*expr.Node, error) { return symbolic.Derivative(nil, "x") },
		"nil to Integral":       func() (*expr.Node, error) { return symbolic.Integral(nil, "x") },
		"no variable":           func() (*expr.Node, error) { return symbolic.Integral(f, "") },
		"no name for the value": func() (*expr.Node, error) { return symbolic.Inverse(f, "x", "") },
		"an empty range":        func() (*expr.Node, error) { return symbolic.Integral(f, "x", symbolic.On("x", 1, math.NaN())) },
		"another's range":       func() (*expr.Node, error) { return symbolic.Integral(f, "x", symbolic.On("a", 0, 1)) },
		"a valued variable":     func() (*expr.Node, error) { return symbolic.Integral(f, "x", symbolic.Param("x", 1)) },
		"a name that is taken":  func() (*expr.Node, error) { return symbolic.Inverse(f, "x", "a") },
		"a limit out of range":  func() (*expr.Node, error) { return symbolic.Limit(f, "x", -1, positive) },
		"a limit at no number":  func() (*expr.Node, error) { return symbolic.Limit(f, "x", math.NaN()) },
	} {
		if got, err := try(); err == nil || errors.Is(err, symbolic.ErrNoClosedForm) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}
