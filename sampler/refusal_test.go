package sampler_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/sampler"
)

type constructor func(string, ...sampler.Option) (*sampler.Distribution, error)

func TestWhatIsNoDistributionIsRefused(t *testing.T) {
	anywhere := math.NaN()
	for _, c := range []struct {
		build           constructor
		formula, domain string
		reason          sampler.Reason
		at              float64
		says            string
	}{
		{sampler.PDF, "sin(x)", "", sampler.Negative, anywhere, "--domain 0,pi"},
		{sampler.PDF, "x", "", sampler.Negative, anywhere, "such as --domain 0,1"},
		{sampler.PDF, "1", "", sampler.InfiniteMass, anywhere, "such as --domain 0,1"},
		{sampler.PDF, "x - x^2", "", sampler.Negative, anywhere, "--domain 0,1"},
		{sampler.PDF, "x*exp(-x)", "", sampler.Negative, anywhere, "--domain 0,inf"},
		{sampler.PDF, "(x-0.3)^2 - 1e-12", "0,1", sampler.Negative, 0.3, ""},
		{sampler.PDF, "x^2 - 0.6*x + 0.089999999", "0,1", sampler.Negative, 0.3, ""},
		{sampler.PDF, "sin(x)", "0,3.1416", sampler.Negative, 3.1416, "--domain 0,pi"},
		{sampler.PDF, "exp(-x^2)*cos(x/20)", "", sampler.Negative, anywhere, ""},
		{sampler.PDF, "sqrt(100-x)*exp(-x)", "0,inf", sampler.Undefined, anywhere, "--domain 0,100"},
		{sampler.PDF, "1 + sqrt(abs(x-0.3) - 1e-9)", "0,1", sampler.Undefined, 0.3, ""},
		{sampler.PDF, "exp(-x)", "", sampler.InfiniteMass, -infinity, "--domain 0,inf"},
		{sampler.PDF, "sinh(2*x)*exp(-x)", "0,inf", sampler.InfiniteMass, infinity, ""},
		{sampler.PDF, "1/x + 1/2", "0,1", sampler.InfiniteMass, 0, ""},
		{sampler.PDF, "x^-0.3*x^-0.7", "0,1", sampler.InfiniteMass, 0, ""},
		{sampler.PDF, "tan(x)", "0,pi/2", sampler.InfiniteMass, math.Pi / 2, ""},
		{sampler.PDF, "1/(1-sin(x))", "0,3", sampler.InfiniteMass, math.Pi / 2, ""},
		{sampler.PDF, "exp(-x^2)/(x-20)^2", "", sampler.InfiniteMass, 20, ""},
		{sampler.PDF, "1/(x*log(x))", "2,inf", sampler.InfiniteMass, infinity, ""},
		{sampler.PDF, "1/(x*abs(log(x)))", "0,0.5", sampler.InfiniteMass, 0, ""},
		{sampler.PDF, "x*sin(x)", "0,inf", sampler.Negative, anywhere, ""},
		{sampler.PDF, "exp(1/x)", "0,1", sampler.InfiniteMass, 0, ""},
		{sampler.PDF, "abs(cos(x - 5))", "0,inf", sampler.InfiniteMass, infinity, ""},
		{sampler.PDF, "sin(x)^2", "0,inf", sampler.InfiniteMass, infinity, ""},
		{sampler.LogPDF, "x^2", "0,inf", sampler.InfiniteMass, infinity, ""},
		{sampler.PDF, "x - x", "0,1", sampler.NoMass, anywhere, ""},
		{sampler.PDF, "sqrt(-1-x^2)", "", sampler.NoMass, anywhere, ""},
		{sampler.PDF, "1", "2,2", sampler.NoMass, 2, "single point"},
		{sampler.PDF, "x^-1.01", "1,inf", sampler.OverLimit, infinity, "overflow"},
		{sampler.PDF, "exp(-(x-1e20)^2)", "", sampler.OverLimit, 1e20, "narrow"},
		{sampler.CDF, "x^2", "", sampler.Decreasing, anywhere, "--domain 0,1"},
		{sampler.CDF, "1 - exp(-x)", "", sampler.InfiniteMass, -infinity, "--domain 0,inf"},
		{sampler.CDF, "x - 1e-9*(x > 0.3)", "0,1", sampler.Decreasing, 0.3, ""},
		{sampler.CDF, "1", "0,1", sampler.NoMass, anywhere, "does not rise"},
		{sampler.Quantile, "-log(u)", "", sampler.Decreasing, anywhere, "1 - u"},
		{sampler.Quantile, "floor(exp(40 - u))", "", sampler.Decreasing, anywhere, ""},
		{sampler.CDF, "x + floor(1e18*x)/1e18", "1,2", sampler.OverLimit, anywhere, ""},
		{sampler.Quantile, "tan(pi*u)", "", sampler.Decreasing, 0.5, ""},
		{sampler.Quantile, "sqrt(u - 0.5)", "", sampler.Undefined, anywhere, ""},
	} {
		var options []sampler.Option
		if c.domain != "" {
			options = append(options, sampler.Domain(c.domain))
		}
		_, err := c.build(c.formula, options...)
		var refusal *sampler.RefusalError
		if !errors.As(err, &refusal) || refusal.Reason != c.reason || !strings.Contains(err.Error(), c.says) ||
			!math.IsNaN(c.at) && !within(refusal.At, c.at, 1e-3) {
			t.Errorf("%s on %q: got %v; want %s at %v, saying %q", c.formula, c.domain, err, c.reason, c.at, c.says)
		}
	}
}

func TestMistakesAreInputErrors(t *testing.T) {
	for _, c := range []struct {
		formula string
		option  sampler.Option
		says    string
	}{
		{"exp(-x/sigma)", sampler.Param("sigmaa", 1), "did you mean sigmaa"},
		{"a*t", nil, "--param"},
		{"exp(-x^2-y^2)", nil, "--domain x=A,B --domain y=A,B"},
		{"r*sin(theta)", nil, "joint density"},
		{"P(X <= x) = x^2", sampler.On(0, 1), "--cdf"},
		{"x", sampler.On(3, 1), "backwards"},
		{"x", sampler.On(0, math.NaN()), "not a number"},
		{"a*x", sampler.Param("a", math.NaN()), "not a number"},
		{"a*x", sampler.ParamFormula("a", "2*b"), "b has no value"},
		{"x", sampler.Param("2a", 1), "no name"},
		{"x", sampler.Method("tabel"), "did you mean table"},
		{"x", sampler.Bound(2), "rejection"},
	} {
		_, err := sampler.PDF(c.formula, c.option)
		var mistake *sampler.InputError
		if !errors.As(err, &mistake) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v, want an input error saying %q", c.formula, err, c.says)
		}
	}
	var syntax *expr.SyntaxError
	if _, err := sampler.PDF("exp(-x"); !errors.As(err, &syntax) {
		t.Errorf("got %v, want a syntax error", err)
	}
}

func TestAConstantIsUniformOnlyIfItIsMeantSo(t *testing.T) {
	options := []sampler.Option{sampler.Domain("0,b"), sampler.Param("a", -1), sampler.Param("b", 1), sampler.Param("k", 3)}
	for _, build := range []constructor{sampler.PDF, sampler.LogPDF, sampler.PMF} {
		for _, formula := range []string{"1", "1/sqrt(2*pi)", "b^2", "1/(b-a)", "k", "1/k"} {
			if d, err := build(formula, options...); err != nil || math.Abs(d.Mean()-0.5) > 1e-12 {
				t.Errorf("%s is not uniform: %v", formula, err)
			}
		}
		for _, formula := range []string{"Beta(2,3)", "Gamma(2)", "Exp(2)", "Binomial(10,0.3)", "Gamma(b)", "dnorm(0,1)", "4^k/k!", "1/(1+k^2)"} {
			if _, err := build(formula, options...); !errors.As(err, new(*sampler.InputError)) || !strings.Contains(err.Error(), "no variable") {
				t.Errorf("%s: got %v, want an input error", formula, err)
			}
		}
	}
	if d := built(t)(sampler.PDF("exp(c)", sampler.On(0, 2), sampler.Solve("c"))); math.Abs(d.Explain().Solved["c"]+math.Ln2) > 1e-9 {
		t.Errorf("exp(c) on 0,2 gives %v", d.Explain().Solved)
	}
}

func TestABuildCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if d, err := sampler.PDF("sin(1e9*x)^2", sampler.On(0, 1000), sampler.Context(ctx)); d != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
