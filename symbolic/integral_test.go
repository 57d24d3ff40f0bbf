package symbolic_test

import (
	"errors"
	"math"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/numeric"
	"github.com/variate/variate/symbolic"
)

func compiled(t testing.TB, f *expr.Node, variables ...string) *eval.Tape {
	t.Helper()
	tape, err := compile.Tape(f, variables...)
	if err != nil {
		t.Fatal(err)
	}
	return tape
}

func TestIntegralReadsAsInATable(t *testing.T) {
	for _, c := range []struct {
		text, want string
		given      symbolic.Assumption
	}{
		{"x^n", "x^(1 + n)/(1 + n)", positive},
		{"x^n", "log(abs(x))", symbolic.Param("n", -1)},
		{"1/x", "log(x)", positive},
		{"x*exp(-x^2)", "-exp(-x^2)/2", nil},
		{"x*exp(x)", "(x - 1)*exp(x)", nil},
		{"log(x)", "x*log(x) - x", positive},
		{"1/(a^2 + x^2)", "atan(x/a)/a", nil},
		{"1/sqrt(1 + x^2)", "asinh(x)", nil},
		{"1/cos(x)^2", "tan(x)", symbolic.On("x", -1, 1)},
		{"2^x", "2^x/log(2)", nil},
		{"exp(-x^2)", "sqrt(pi)*erf(x)/2", nil},
		{"abs(x)", "x < 0 ? -x^2/2 : x^2/2", nil},
		{"x^(a-1)*exp(-x)", "gamma(a)*gammainc(a, x)", positive},
	} {
		got, err := symbolic.Integral(parse(t, c.text), "x", c.given)
		if err != nil || got.String() != c.want {
			t.Errorf("%s: got %v, %v; want %s", c.text, got, err, c.want)
		}
	}
}

// checkAgainstQuadrature compares the rise of an integral with the area under f, which also shows any jump.
func checkAgainstQuadrature(t *testing.T, f, integral *expr.Node, low, high float64) {
	t.Helper()
	integrand, antiderivative := compiled(t, f, "x"), compiled(t, integral, "x")
	const parts = 7
	for i := range parts {
		a, b := low+(high-low)*(float64(i)+0.01)/(parts+0.02), low+(high-low)*(float64(i)+1.01)/(parts+0.02)
		want, err := numeric.Integrate(func(x float64) float64 { return integrand.Eval(x) }, 1e-11, withBreaks(t, integral, a, b)...)
		before, after := antiderivative.Eval(a), antiderivative.Eval(b)
		if err == nil && !(math.Abs(after-before-want.Value) <= 1e-8*(1+math.Abs(before)+math.Abs(want.Value))) {
			t.Fatalf("%s has area %g from %g to %g, but %s rises by %g", f, want.Value, a, b, integral, after-before)
		}
	}
}

// withBreaks returns a, the places up to b where a formula passes to its next piece, and b.
func withBreaks(t *testing.T, f *expr.Node, a, b float64) []float64 {
	points := []float64{a}
	for ; f.Op() == expr.If; f = f.Args()[2] {
		if end := compiled(t, f.Args()[0].Args()[1]).Eval(); a < end && end < b {
			points = append(points, end)
		}
	}
	return append(points, b)
}

func TestIntegralRules(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		texts     []string
	}{
		{-7, 7, []string{
			"1/(x^2+x+1)^3", "(x^5+1)/(x^2+4)", "1/(x^4+1)", "x/(x^4+1)", "x^2/((x^2+1)*(x^2+4))", "1/(x^4+2*x^2+1)",
			"x^3*exp(x)", "x^2*sin(3*x)", "x*exp(-x)*cos(2*x)", "x^4*exp(-(x-1)^2)", "x*sinh(x)", "exp(x)*cosh(2*x)",
			"sin(x)^4", "sin(x)^2*cos(x)^3", "sin(2*x)*cos(3*x)", "cosh(x)^2", "1/cosh(x)^3", "tanh(x)", "tanh(x)^2", "x/cosh(x)^2",
			"1/(2+cos(x))", "1/(1+sin(x)^2)", "1/(3+sin(x))^2", "cos(x)/(2+cos(x))", "1/(2+cosh(x))",
			"sqrt(x^2+2*x+5)", "x^2/sqrt(x^2+1)", "(x^2+1)^-2.5", "(x^2+1)^-0.8", "1/(1+exp(x))^2", "sqrt(1+exp(x))",
			"atan(x)", "x*atan(x)", "asinh(x)", "erf(x)", "x*erf(x)", "log(1+x^2)", "normcdf(x)",
			"abs(x^2-4)", "max(sin(x), 1/2)", "floor(x/3)*x", "x > 1 && x < 2 || x < -3", "min(exp(x), 2)", "mod(x, 3)", "cbrt(x)^2",
			"x^2*exp(-x^4)", "exp(-abs(x-1)^1.5)", "x*(1+x)^20",
		}},
		{0.2, 5, []string{
			"1/(x*(x+1)^2)", "1/(x^3+8)", "log(x)^3", "x^1.5*log(x)", "log(1+x)/x^2", "1/(x*(1+log(x)^2))", "sin(log(x))",
			"1/(1+sqrt(x))", "x*sqrt(1+x)", "1/(x*sqrt(1+x^2))", "sqrt(x/(1+x))", "sin(sqrt(x))", "exp(-x)/x^1.5", "x^-3*exp(-1/x)",
			"x^0.3/(1+x)^2", "x^-1.3*(6-x)^0.2", "1/(1+x^5)", "exp(-x^2-1/x^2)", "x^2*exp(-log(x)^2)", "1/sinh(x)", "gammainc(1.5,x)",
			"sqrt((1+x)^2-1)", "1/(sqrt(x)+cbrt(x))", "sqrt((6-x)*(x-0.1))/x", "x^2/((x-7)*sqrt(1+x^2))", "sin(x)/sin(x/2)^4",
		}},
		{0.1, 0.9, []string{
			"1/(x^2-1)", "asin(x)", "asin(x)^2", "x*acos(x)", "tan(x)^3", "1/cos(x)", "1/sin(x)^3", "sqrt(sin(x))", "sqrt(tan(x))",
			"sqrt(x*(1-x))", "x*(1-x)^0.5*betainc(2,1.5,x)^3", "sqrt((1+x)/(1-x))", "(-log(x))^1.5", "atanh(x)", "1/(1-x^4)",
		}},
		{-5, -1.5, []string{"1/x", "1/sqrt(x^2-1)", "(-x)^0.5*x*exp(x)", "log(x^2)"}},
	} {
		for _, text := range c.texts {
			f := parse(t, text)
			integral, err := symbolic.Integral(f, "x", symbolic.On("x", c.low, c.high))
			if err != nil {
				t.Errorf("%s: %v", text, err)
				continue
			}
			checkAgainstQuadrature(t, f, integral, c.low, c.high)
		}
	}
}

func TestIntegralIsContinuousAcrossEndlessPoles(t *testing.T) {
	f := parse(t, "1/(2+cos(x))")
	integral, err := symbolic.Integral(f, "x")
	if err != nil {
		t.Fatal(err)
	}
	checkAgainstQuadrature(t, f, integral, -30, 30)
}

func TestNoClosedIntegral(t *testing.T) {
	for _, text := range []string{"exp(x)/x", "sin(x)/x", "exp(cos(x))", "x^x", "1/(x^5+x+3)", "sqrt(1+x^3+x)", "floor(x)", "x/0"} {
		if got, err := symbolic.Integral(parse(t, text), "x", positive); !errors.Is(err, symbolic.ErrNoClosedForm) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestLimit(t *testing.T) {
	for _, c := range []struct {
		text string
		at   float64
		want string
	}{
		{"sin(x)/x", 0, "1"}, {"(1-cos(x))/x^2", 0, "1/2"}, {"(x-sin(x))/x^3", 0, "1/6"}, {"1/x-1/(exp(x)-1)", 0, "1/2"},
		{"x*log(x)", 0, "0"}, {"x^x", 0, "1"}, {"log(x)", 0, "-inf"}, {"exp(-1/x)/x^9", 0, "0"}, {"x*sin(1/x)", 0, "0"},
		{"(x^2-1)/(x-1)", 1, "2"}, {"log(x)/(x-1)", 1, "1"}, {"floor(x)", 0, "0"}, {"sign(x)", 0, "1"},
		{"(1+a/x)^x", inf, "exp(a)"}, {"sqrt(x^2+x)-x", inf, "1/2"}, {"log(2*x+1)-log(x)", inf, "log(2)"},
		{"x*(pi/2-atan(x))", inf, "1"}, {"x*erfc(x)*exp(x^2)", inf, "1/sqrt(pi)"}, {"x-log(cosh(x))", inf, "log(2)"},
		{"x^100*exp(-x)", inf, "0"}, {"exp(x)/x^100", inf, "inf"}, {"log(x)^9/sqrt(x)", inf, "0"}, {"(x+sin(x))/x", inf, "1"},
		{"exp(x+exp(-x))-exp(x)", inf, "1"}, {"(3*x^2+1)/(1-2*x^2)", inf, "-3/2"}, {"x > 5 ? 1/x : x", inf, "0"},
		{"2 - 3*exp(norminv(1-1/x))", inf, "-inf"}, {"exp(norminv(x))", 0, "0"}, {"1/erfinv(1-x)^2", 0, "0"},
		{"erfinv(x)/x", 0, "sqrt(pi)/2"},
		{"sin(x)", inf, ""}, {"x*cos(x)", inf, ""}, {"1/(x*sin(x))", inf, ""}, {"tan(x)/x", inf, ""}, {"floor(x)/x", inf, ""},
	} {
		got, err := symbolic.Limit(parse(t, c.text), "x", c.at, positive)
		if c.want == "" && err == nil || c.want != "" && (err != nil || got.String() != c.want) {
			t.Errorf("%s at %g: got %v, %v; want %q", c.text, c.at, got, err, c.want)
		}
	}
	// The first branch takes over only below 1.04, and grows without bound.
	if got, err := symbolic.Limit(parse(t, "max(x/acosh(x), 4)"), "x", 1, symbolic.On("x", 1, inf)); err == nil && got.String() != "inf" {
		t.Errorf("got %s, want inf", got)
	}
	if got, err := symbolic.Limit(parse(t, "1/x"), "x", 0); err == nil {
		t.Errorf("1/x has the limit %s from both sides of 0", got)
	}
}
