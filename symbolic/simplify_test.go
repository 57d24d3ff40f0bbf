package symbolic_test

import (
	"math"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/symbolic"
)

var (
	inf      = math.Inf(1)
	positive = symbolic.On("x", 0, inf)
)

func parse(t testing.TB, text string) *expr.Node {
	t.Helper()
	f, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func derivative(t testing.TB, f *expr.Node) *expr.Node {
	t.Helper()
	slope, err := symbolic.Derivative(f, "x")
	if err != nil {
		t.Fatal(err)
	}
	return slope
}

func TestSimplify(t *testing.T) {
	for _, c := range []struct {
		text, want string
		given      symbolic.Assumption
	}{
		{"x/3 + x/3", "2*x/3", nil},
		{"0.1 + 0.2", "0.3", nil},
		{"0.25*x + 0.75*x^2", "(x + 3*x^2)/4", nil},
		{"(x + 1)^2 - (x - 1)^2", "4*x", nil},
		{"(x^2 - 1)/(x - 1)", "1 + x", nil},
		{"(a^2 - b^2)/(a - b)", "a + b", nil},
		{"sqrt(a^2 + 2*a*b + b^2)", "abs(a + b)", nil},
		{"1/(1 + 1/x)", "x/(1 + x)", nil},
		{"(x - 0.3)^2", "(x - 0.3)^2", nil},
		{"sqrt(8)/2", "sqrt(2)", nil},
		{"sqrt(2)*sqrt(pi)/2/pi", "1/sqrt(2*pi)", nil},
		{"gamma(5/2)", "3*sqrt(pi)/4", nil},
		{"exp(x)*exp(-2*x)", "exp(-x)", nil},
		{"exp(2*log(x))", "x^2", nil},
		{"sin(x)^2 + cos(x)^2", "1", nil},
		{"1 - tanh(x)^2", "1/cosh(x)^2", nil},
		{"sin(x + pi/2) + cos(pi/3)", "1/2 + cos(x)", nil},
		{"4*atan(1)", "pi", nil},
		{"sqrt(x^2)", "abs(x)", nil},
		{"sqrt(x^2)", "x", positive},
		{"abs(x - 1)", "1 - x", symbolic.On("x", 0, 1)},
		{"sqrt(x^2*y)", "sqrt(x^2*y)", nil},
		{"log(x^2)", "log(x^2)", nil},
		{"log(x^2)", "2*log(x)", positive},
		{"x > 0 ? x : 0", "x", positive},
		{"sqrt(s^2)", "-s", symbolic.Param("s", -2)},
		{"expm1(x) + log1p(x)", "expm1(x) + log1p(x)", nil},
		{"exp(-1/0*x)", "exp(-1/0*x)", nil},
	} {
		if got := symbolic.Simplify(parse(t, c.text), c.given).String(); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
}

// cancelling lists CDFs whose derivative, by the chain rule, is a difference that loses its digits in a tail.
var cancelling = []struct{ cdf, density string }{
	{"x/(1+x)", "1/(1 + x)^2"},
	{"x/sqrt(1+x^2)", "1/(1 + x^2)^(3/2)"},
	{"1-(1+x+x^2/2)*exp(-x)", "x^2*exp(-x)/2"},
	{"exp(x)/(1+exp(x))", "exp(x)/(1 + exp(x))^2"},
	{"x^2.5/(1+x^2.5)", "5*x^(3/2)/(2*(1 + x^(5/2))^2)"},
	{"(exp(x)-exp(-x))/(exp(x)+exp(-x))", "4/(exp(-x) + exp(x))^2"},
	{"erf(x/sqrt(2)) - sqrt(2/pi)*x*exp(-x^2/2)", "sqrt(2/pi)*x^2*exp(-x^2/2)"},
	{"x < 0 ? 0 : log(1+x) - x/(1+x)", "x < 0 ? 0 : x/(1 + x)^2"},
	{"atan(x) + x/(1+x^2)", "2/(1 + x^2)^2"},
	{"x*sqrt(1-x^2) + asin(x)", "2*sqrt(1 - x^2)"},
}

func TestSimplifyRemovesCancellation(t *testing.T) {
	for _, c := range cancelling {
		if got := symbolic.Simplify(derivative(t, parse(t, c.cdf))).String(); got != c.density {
			t.Errorf("%s: got %s, want %s", c.cdf, got, c.density)
		}
	}
}

func TestSimplifyGivesBackWhatIsOverBudget(t *testing.T) {
	f := expr.Name("x")
	for range 200 {
		f = expr.Apply(expr.Add, expr.Apply("sin", f), expr.Apply("exp", f))
	}
	if symbolic.Simplify(f) != f {
		t.Error("a tree of 2^200 nodes was changed")
	}
}

func BenchmarkSimplify(b *testing.B) {
	for _, c := range cancelling[:4] {
		slope := derivative(b, parse(b, c.cdf))
		b.Run(c.cdf, func(b *testing.B) {
			for b.Loop() {
				symbolic.Simplify(slope)
			}
		})
	}
}
