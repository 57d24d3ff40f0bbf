package sampler

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var hatMethods = []string{"rejection", "envelope", "ars"}

// checkUniform fails unless the shares pass the Kolmogorov-Smirnov test at a level of 1e-5.
func checkUniform(t *testing.T, shares []float64) {
	t.Helper()
	if d, most := distanceFromUniform(shares), 2.47/math.Sqrt(float64(len(shares))); !(d < most) {
		t.Errorf("the CDF of the draws is off by %.4f, more than %.4f", d, most)
	}
}

func distanceFromUniform(shares []float64) (d float64) {
	n := float64(len(shares))
	for i, u := range slices.Sorted(slices.Values(shares)) {
		d = max(d, u-float64(i)/n, float64(i+1)/n-u)
	}
	return d
}

func mapped(xs []float64, f func(float64) float64) []float64 {
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

func normalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
func cauchyCDF(x float64) float64 { return 0.5 + math.Atan(x)/math.Pi }

func TestHatsDrawTheDistribution(t *testing.T) {
	for _, c := range []struct {
		method, formula, domain, proposal string
		cdf                               func(float64) float64
	}{
		{"rejection", "6*x*(1-x)", "0,1", "", func(x float64) float64 { return x * x * (3 - 2*x) }},
		{"rejection", "exp(-x^2/2)", "-inf,inf", "1/(1+x^2)", normalCDF},
		{"envelope", "exp(-x^2/2)", "-inf,inf", "", normalCDF},
		{"envelope", "1/(1+x^2)", "-inf,inf", "", cauchyCDF},
		{"envelope", "x^-0.95", "0,1", "", func(x float64) float64 { return math.Pow(x, 0.05) }},
		{"envelope", "1/sqrt(1-x^2)", "-1,1", "", func(x float64) float64 { return 0.5 + math.Asin(x)/math.Pi }},
		{"envelope", "x^-1.1", "1,inf", "", func(x float64) float64 { return 1 - math.Pow(x, -0.1) }},
		{"ars", "exp(-x^2/2)", "-inf,inf", "", normalCDF},
		{"ars", "exp(-3*x)", "0,inf", "", func(x float64) float64 { return -math.Expm1(-3 * x) }},
		{"ars", "1", "2,3", "", func(x float64) float64 { return x - 2 }},
		{"ars", "x^3000", "0,1e-3", "", func(x float64) float64 { return math.Pow(x/1e-3, 3001) }},
	} {
		t.Run(c.method+"/"+c.formula, func(t *testing.T) {
			d := streamPDF(t, c.formula, Domain(c.domain), Method(c.method), Proposal(c.proposal))
			checkUniform(t, mapped(firstDraws(d, 1, 40_000), c.cdf))

			// An adaptive method that is wrong before it has adapted fails on the first draws.
			firsts, sampled, src := make([]float64, 4000), make([]float64, 4000), rand.NewPCG(1, 2)
			for seed := range firsts {
				firsts[seed], sampled[seed] = d.Stream(uint64(seed)).Rand(), d.Sample(src)
			}
			checkUniform(t, mapped(firsts, c.cdf))
			checkUniform(t, mapped(sampled, c.cdf))
		})
	}
}

func TestCandidatesThatAreNotJudgedFailTheTest(t *testing.T) {
	var shares []float64
	for _, c := range streamPDF(t, "exp(-x^2/2)", Method("rejection"), Proposal("exp(-x^2/2.4)")).Candidates(1, 40_000) {
		shares = append(shares, normalCDF(c.X))
	}
	if d := distanceFromUniform(shares); d < 2.47/200 {
		t.Errorf("draws that are 10%% too wide are off by only %g", d)
	}
}

// A test of fit cannot see an error in the 1% of candidates that reach the formula. This one can.
func TestCandidatesAreAcceptedExactlyUnderTheDensity(t *testing.T) {
	for _, c := range []struct{ method, formula, domain, squeeze string }{
		{"rejection", "exp(-x^2/2)", "-1,1", "1 - x^2/2"},
		{"rejection", "x^420*(1-x)^1580", "0,1", ""},
		{"rejection", "x^200/(1+x^2)^104", "0,40", ""}, // from 30.3 to 34.7 only the divisor overflows
		{"envelope", "cos(x)^2*exp(-x^2)", "-inf,inf", ""},
		{"envelope", "1 + floor(x) + 50*exp(-((x-0.637)/1e-4)^2)", "0,3", ""},
		{"envelope", "exp(-((x-1e9)/0.5)^2)", "-inf,inf", ""},
		{"ars", "x^1.5*exp(-x)", "0,inf", ""},
		{"ars", "min(exp(-11.2*(x/68719476736)), exp(x/68719476736/11.2))", "-inf,inf", ""},
		{"ars", "min(x, 1, 3-x)", "0,3", ""},
		{"ars", "x*besselk(1,x)", "0,inf", ""}, // the slope of log f is lost in rounding near 0
	} {
		d := streamPDF(t, c.formula, Domain(c.domain), Method(c.method), Squeeze(c.squeeze))
		const n = 20_000
		draws, accepted := firstDraws(d, 5, n), 0.0
		for i, one := range d.Candidates(5, n) {
			f, hat := d.Prob(one.X), d.Envelope(one.X)
			if f > hat*(1+1e-9) || one.Height > hat || one.Accepted != (one.Height < f) && math.Abs(one.Height/f-1) > 1e-6 {
				t.Fatalf("%s, %s: %+v, with the density %g and the hat %g", c.method, c.formula, one, f, hat)
			}
			if one.Accepted {
				if accepted++; draws[i] != one.X {
					t.Fatalf("%s, %s: draw %d is %g, but %g was accepted", c.method, c.formula, i, draws[i], one.X)
				}
			}
		}
		var e Explanation
		if d.engine.explain(&e); math.Abs(accepted-n*e.AcceptanceRate) > 5*math.Sqrt(n*e.AcceptanceRate*(1-e.AcceptanceRate)) {
			t.Errorf("%s, %s: %g of %d are accepted, at a stated rate of %g", c.method, c.formula, accepted, n, e.AcceptanceRate)
		}
	}
}

func TestBoundIsTheMaximum(t *testing.T) {
	for _, c := range []struct {
		formula, domain, proposal string
		bound, at                 float64 // at is NaN where there are many
	}{
		{"x^2*(1-x)", "0,1", "", 4.0 / 27, 2.0 / 3},
		{"1 + 6*x", "0,1", "", 7, 1},
		{"1 + 50*exp(-((x-0.637)/1e-9)^2)", "0,1", "", 51, 0.637},
		{"x^x", "0,1", "", 1, math.NaN()},
		{"x^1.5*exp(-x)", "0,inf", "exp(-x/2)", math.Pow(3/math.E, 1.5), 3},
		{"x/(1+x)*exp(-x)", "0,inf", "exp(-x)", 1, math.Inf(1)},
		{"exp(-x^2/2)", "-inf,inf", "normpdf(x)", math.Sqrt(2 * math.Pi), math.NaN()},
		{"(2+sin(x))*exp(-x^2)", "-inf,inf", "exp(-x^2)", 3, math.NaN()},
		{"exp(-x^2/2)*(1 + 9*exp(-((x-12)/1e-3)^2))", "-inf,inf", "exp(-x^2/2)", 10, 12},
	} {
		e := Explanation{Proven: true}
		streamPDF(t, c.formula, Domain(c.domain), Method("rejection"), Proposal(c.proposal)).engine.explain(&e)
		if excess := e.Bound/c.bound - 1; excess < -1e-15 || excess > 1e-7 || !e.Proven || math.Abs(e.BoundAt-c.at) > 1e-9 {
			t.Errorf("%s: bound %v at %v, proven %t; want %v at %v", c.formula, e.Bound, e.BoundAt, e.Proven, c.bound, c.at)
		}
	}
}

func TestHatsRefuseWithThePlace(t *testing.T) {
	rejection := Method("rejection")
	for _, c := range []struct {
		formula, domain string
		options         []Option
		says            string
		at              float64
	}{
		{"-log(abs(x-0.3))", "0,1", []Option{rejection}, "unbounded", 0.3},
		{"x^1.5*exp(-x)", "0,inf", []Option{rejection, Proposal("exp(-x)")}, "unbounded", math.Inf(1)},
		{"6*x*(1-x)", "0,1", []Option{rejection, Bound(1.4999999)}, "reaches 1.5", 0.5},
		{"6*x*(1-x)", "0,1", []Option{rejection, Bound(1e9)}, "acceptance rate", 0.5},
		{"1", "0,1", []Option{rejection, Squeeze("0.5 + exp(-((x-0.7)/1e-8)^2)")}, "squeeze", 0.7},
		{"exp(-x^2)*(x-0.25)^2", "-inf,inf", []Option{Method("ars")}, "not log-concave", 0.25},
		{"exp(-x^2)*(1 + 1e-3*exp(-((x-2)/1e-8)^2))", "-inf,inf", []Option{Method("ars")}, "not log-concave", 2},
		{"exp(-x^2) + sqrt(max(0, 1-(x-5)^2))", "-inf,inf", []Option{Method("ars")}, "not log-concave", 4},
		{"exp(-x^24) + (abs(x-40000) < 1)", "-inf,inf", []Option{Method("ars")}, "not log-concave", 39999},
		{"abs(x) > 1", "-2,2", []Option{Method("ars")}, "gap", -1},
	} {
		_, err := PDF(c.formula, append(c.options, Domain(c.domain))...)
		refusal, ok := errors.AsType[*RefusalError](err)
		if !ok || refusal.Reason != NotApplicable || !strings.Contains(refusal.Problem, c.says) ||
			refusal.At != c.at && !(math.Abs(refusal.At-c.at) < 1e-6) {
			t.Errorf("%s: got %v; want %q at %g", c.formula, err, c.says, c.at)
		}
	}
}

func TestBadProposalsAreInputErrors(t *testing.T) {
	for i, option := range []Option{Proposal("exp(-x"), Proposal("exp(-y)"), Squeeze("a*x"), Bound(0), Bound(math.NaN()), Bound(math.Inf(1))} {
		if _, err := PDF("x", On(0, 1), Method("rejection"), option); !errors.As(err, new(*InputError)) {
			t.Errorf("option %d: got %v", i, err)
		}
	}
}

func TestHatsNeedADensityFormula(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range hatMethods {
		for _, build := range []func() (*Distribution, error){
			func() (*Distribution, error) { return PMF("1", On(1, 6), Method(method)) },
			func() (*Distribution, error) { return Quantile("u^2", Method(method)) },
			func() (*Distribution, error) { return PDFFunc(math.Exp, On(0, 1), Method(method)) },
		} {
			if _, err := build(); !errors.As(err, new(*RefusalError)) || !strings.Contains(err.Error(), "needs a formula for the density") {
				t.Errorf("%s: got %v", method, err)
			}
		}
		if _, err := PDF("x", On(0, 1), Method(method), Context(cancelled)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: got %v", method, err)
		}
	}
}

// A stuckSource gives the same word for ever.
type stuckSource uint64

func (s stuckSource) Uint64() uint64 { return uint64(s) }

func TestHatsEndOnAStuckSource(t *testing.T) {
	for _, method := range hatMethods {
		d := streamPDF(t, "6*x*(1-x)", On(0, 1), Method(method))
		for _, word := range []stuckSource{0, 1 << 63, math.MaxUint64} {
			if x := d.Sample(word); !(x >= 0 && x <= 1) {
				t.Errorf("%s gives %g for the word %#x", method, x, word)
			}
		}
	}
}

func TestHatsDoNotAllocate(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties pools")
	}
	xs, ys := make([]float64, 1000), make([]float64, 1000)
	for _, method := range hatMethods {
		s := streamPDF(t, "exp(-x^2/2)", On(-3, 3), Method(method)).Stream(1)
		if n := testing.AllocsPerRun(20, func() { s.Fill(xs) }); n != 0 {
			t.Errorf("%s allocates %g times a Fill", method, n)
		}
	}
	s := jointOf(t, "x + y", "0,1", "0,1").Stream(1)
	if n := testing.AllocsPerRun(20, func() { s.Fill(xs, ys); s.Rand(xs) }); n != 0 {
		t.Errorf("a joint stream allocates %g times a Fill", n)
	}
}
