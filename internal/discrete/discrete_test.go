package discrete

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
)

var (
	inf       = math.Inf(1)
	nan       = math.NaN()
	natural   = law.Range{Low: -inf, High: inf}
	fromZero  = law.Range{Low: 0, High: inf}
	fromOne   = law.Range{Low: 1, High: inf}
	zetaTwo   = math.Pi * math.Pi / 6
	zetaThree = 1.2020569031595942
)

func between(low, high float64) law.Range { return law.Range{Low: low, High: high} }

// build takes a formula in k as weights, and one in x as a CDF.
func build(ctx context.Context, formula string, domain law.Range) (law.Law, error) {
	node, err := expr.Parse(formula)
	if err != nil {
		return nil, err
	}
	s := law.Statement{Formula: node, Variable: "k", Domain: domain, Natural: domain == natural}
	if names := node.Unknowns(); len(names) == 1 && names[0] == "x" {
		s.Variable = "x"
		return FromStaircase(ctx, s)
	}
	return FromWeights(ctx, s)
}

func built(t testing.TB, formula string, domain law.Range) law.Law {
	t.Helper()
	l, err := build(t.Context(), formula, domain)
	if err != nil {
		t.Fatalf("%s: %v", formula, err)
	}
	return l
}

func near(got, want, tolerance float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || !math.IsInf(want, 0) && math.Abs(got-want) <= tolerance*math.Abs(want)
}

func TestKnownSums(t *testing.T) {
	for _, c := range []struct {
		formula              string
		domain, support      law.Range
		mass, mean, variance float64
	}{
		{"4^k/factorial(k)", natural, fromZero, math.Exp(4), 4, 4},
		{"1e12^k*exp(-1e12)/factorial(k)", fromZero, fromZero, 1, 1e12, 1e12},
		{"4^(k - 1e14)/factorial(k - 1e14) + (k == 1e14)", between(1e14, inf), between(1e14, inf), math.Exp(4) + 1, 1e14 + 4/(1+math.Exp(-4)),
			20/(1+math.Exp(-4)) - 16/math.Pow(1+math.Exp(-4), 2)},
		{"exp(k*log(1e7) - 1e7 - lgamma(k+1))", natural, fromZero, 1, 1e7, 1e7},
		{"gamma(k+1)^-1", natural, fromZero, math.E, 1, 1},
		{"choose(1e9, k)/2^1e9", natural, between(0, 1e9), 1, 5e8, 2.5e8},
		{"choose(10, k)*0^k", between(0, 10), between(0, 0), 1, 0, 0},
		{"choose(k+4, k)*0.5^k", natural, fromZero, 32, 5, 10},
		{"(-1)^k*choose(-2.5, k)*0.5^k", fromZero, fromZero, math.Pow(2, 2.5), 2.5, 5},
		{"choose(-3, k)*(-0.5)^k", natural, fromZero, 8, 3, 6},
		{"exp(-2000)*besseli(k, 2000)", natural, natural, 1, 0, 2000},
		{"1", between(0.5, 1e12), between(1, 1e12), 1e12, 5e11 + 0.5, 1e24 / 12},
		{"k == 7 ? 1 : 0", natural, between(7, 7), 1, 7, 0},
		{"1 - 0.1*k", between(0, 10), between(0, 9), 5.5, 3, 6},
		{"sin(pi*k/2)^2", between(0, 4), between(1, 3), 2, 2, 1},
		{"mod(k, 2)*0.5^k", fromZero, fromOne, 2.0 / 3, 5.0 / 3, 16.0 / 9},
		{"k == floor(k) ? 2^k : 0", between(-inf, 0), between(-inf, 0), 2, -1, 2},
		{"(-1)^(k*(k+1)/2) + 1", between(1, 4), between(3, 4), 4, 3.5, 0.25},
		{"1/k^2", fromOne, fromOne, zetaTwo, inf, inf},
		{"1/k^2", between(-inf, -1), between(-inf, -1), zetaTwo, -inf, inf},
		{"1/k^3", fromOne, fromOne, zetaThree, zetaTwo / zetaThree, inf},
		{"(1 + (-1)^k)/k^2", fromOne, between(2, inf), zetaTwo / 2, inf, inf},
		{"1/floor(k/3 + 1)^2", fromZero, fromZero, 3 * zetaTwo, inf, inf},
		{"1/(1 + k^2)", natural, natural, math.Pi / math.Tanh(math.Pi), nan, nan},
		{"1/k - 1/(k+1)", fromOne, fromOne, 1, inf, inf},
		{"3*beta(k, 4)", fromOne, fromOne, 1, 1.5, 2.25},
		{"beta(k, 3) + beta(k, 4)", fromOne, fromOne, 5.0 / 6, 1.8, inf},
		{"(mod(k, 200) == 0)/k^3", fromOne, between(200, inf), zetaThree / 8e6, 200 * zetaTwo / zetaThree, inf},
		{"8^-floor(log2(k))", fromOne, fromOne, 4.0 / 3, 1.75, inf},
		{"sin(k)^2/k^2", fromOne, fromOne, (math.Pi - 1) / 2, inf, inf},
		{"sin(k/30)^2/k^2", fromOne, fromOne, (math.Pi - 1.0/30) / 60, inf, inf},
		{"sin(k)^4/k^2", fromOne, fromOne, math.Pi / 4, inf, inf},
		{"1.015625*beta(k, 2.015625)", fromOne, fromOne, 1, 65, inf},
		{"exp(-800)^k*exp(799)^k", fromZero, fromZero, math.E / (math.E - 1), 1 / (math.E - 1), math.E / (math.E - 1) / (math.E - 1)},
		{"0.5^floor((k - 1000000000000001)/3)", between(1e15+1, inf), between(1e15+1, inf), 6, 1e15 + 5, 56.0 / 3},
		{"(-1)^(k - 5e11 + 1)*choose(0.85, k - 5e11)", between(5e11+1, inf), between(5e11+1, inf), 1, inf, inf},
		{"exp(-6000/(k + 1)) - exp(-6000/k)", fromZero, fromZero, 1, inf, inf},
		{"2*beta(k - 1e13, 3)", between(1e13+1, inf), between(1e13+1, inf), 1, 1e13 + 2, inf},

		{"floor(x)/(8 + floor(x))", fromZero, fromOne, 1, inf, inf},
		{"floor(x)^2/(1 + floor(x)^2)", fromZero, fromOne, 1, (1 + math.Pi/math.Tanh(math.Pi)) / 2, inf},
		{"1 - floor(x)*beta(floor(x), 3)", fromOne, fromOne, 1, 2, inf},
		{"x < 1 ? 0 : 1 - 1/floor(x)^2", natural, between(2, inf), 1, 1 + zetaTwo, inf},
		{"1 - 0.5^(floor(x) + 1)", fromZero, fromZero, 1, 1, 2},
		{"1 - 0.5^floor(x)", between(2, 3), between(2, 3), 0.375, 7.0 / 3, 2.0 / 9},
		{"1 - 0.5^floor(x/3)", fromZero, between(3, inf), 1, 6, 18},
		{"floor(x)/6", between(1, 6), between(1, 6), 1, 3.5, 35.0 / 12},
		{"gammaincc(floor(x) + 1, 4)", natural, fromZero, 1, 4, 4},
		{"gammaincc(floor(x) + 1, 2)", between(0, 2), between(0, 2), 5 * math.Exp(-2), 1.2, 0.56},
		{"0.5 + atan(floor(x))/pi", natural, natural, 1, nan, nan},
	} {
		l := built(t, c.formula, c.domain)
		s := l.Summary()
		mean, variance := l.Moments()
		if !near(s.Mass, c.mass, 1e-14) || !near(mean, c.mean, 1e-10) || !near(variance, c.variance, 1e-10) || s.Support[0] != c.support {
			t.Errorf("%s: got mass %v, mean %v, variance %v on %v; want %v, %v, %v on %v",
				c.formula, s.Mass, mean, variance, s.Support, c.mass, c.mean, c.variance, c.support)
		}
		if s.Error > 1e-11 {
			t.Errorf("%s: the error is put at %g", c.formula, s.Error)
		}
	}
}

// Far out the two terms agree to more digits than there are. The sum is mpmath's.
func TestADifferenceThatDrowns(t *testing.T) {
	if got, want := built(t, "1 - k/sqrt(k^2 + 1)", fromZero).Summary().Mass, 1.5889934903759337; !near(got, want, 1e-13) {
		t.Errorf("got the mass %v, want %v", got, want)
	}
}

func TestFindsNeedles(t *testing.T) {
	theta := 1 + 2*(math.Exp(-1)+math.Exp(-4)+math.Exp(-9)+math.Exp(-16)+math.Exp(-25)+math.Exp(-36))
	for _, c := range []struct {
		formula    string
		domain     law.Range
		rest, peak float64
	}{
		{"2^-abs(k) + exp(-(k + 5e12)^2)", natural, 3, -5e12},
		{"exp(-(k - 9e15)^2)", natural, 0, 9e15},
		{"exp(-(k - 3333333333333)^2)", fromOne, 0, 3333333333333},
		{"1/k^2 + exp(-(k - 123456789)^2)", fromOne, zetaTwo, 123456789},
		{"sin(k)^2/k^2 + exp(-(k - 123456789)^2)", fromOne, (math.Pi - 1) / 2, 123456789},
		{"1e-9 + exp(-(k - 987654321)^2)", between(1, 1e9), 1, 987654321},
		{"choose(k+4, k)*0.5^k + exp(-(k - 1e12)^2)", fromZero, 32, 1e12},
		{"beta(k, 3) + exp(-(k - 987654321)^2)", fromOne, 0.5, 987654321},
		{"beta(k, 3)*exp(log1p(exp(-(k - 987654321)^2)/beta(987654321, 3)))", fromOne, 0.5, 987654321},
		{"k*factorial(6e14)/factorial(6e14 - k)/6e14^(k + 1) + exp(-(k - 81234567)^2)", fromOne, 1, 81234567},
		{"k/(k + 1) - (k - 1)/k + exp(-(k - 7654321098765)^2)", fromOne, 1, 7654321098765},
	} {
		l := built(t, c.formula, c.domain)
		if mass := l.Summary().Mass; !near(mass, c.rest+theta, 1e-14) || !near(l.Prob(c.peak), 1/mass, 1e-8) {
			t.Errorf("%s: got the mass %v, want %v", c.formula, mass, c.rest+theta)
		}
	}
}

// Each term is a step, and on either side of it their difference is 0 as far as can be told.
func TestFindsThePeakBetweenTwoSteps(t *testing.T) {
	l := built(t, "exp(-exp((414e6 - k - 1)/329)) - exp(-exp((414e6 - k)/329)) + (k == 0)", natural)
	if mass := l.Summary().Mass; !near(mass, 2, 1e-14) {
		t.Errorf("got the mass %v, want 2", mass)
	}
}

// The sums telescope, so each tail is known far beyond where the formula drowns or overflows.
func TestHeavyTailsOutlastTheirFormulas(t *testing.T) {
	for _, c := range []struct {
		formula string
		domain  law.Range
		above   func(k float64) float64
	}{
		{"atan((k + 1)/23) - atan(k/23)", between(1e5, inf), func(k float64) float64 { return math.Atan(23/(k+1)) / math.Atan(23/1e5) }},
		{"log(k + 1) - log(k) - log(k + 2) + log(k + 1)", fromOne, func(k float64) float64 { return math.Log1p(1/(k+1)) / math.Ln2 }},
		{"k/(k + 1) - (k - 1)/k", fromOne, func(k float64) float64 { return 1 / (k + 1) }},
		{"beta(k - 1e13, 2)", between(1e13+1, inf), func(k float64) float64 { return 1 / (k - 1e13 + 1) }},
		{"1 - floor(x)*beta(floor(x), 2)", fromOne, func(k float64) float64 { return 1 / (k + 1) }},
	} {
		l := built(t, c.formula, c.domain)
		for _, distance := range []float64{1, 1e5, 1e9, 1e12, 1e15, 1e18} {
			k := c.domain.Low + distance
			if got, want := l.Tail(k, true), c.above(k); math.Abs(got-want) > 1e-10*want+0x1p-64 {
				t.Errorf("%s: P(X > %g) = %v, want %v", c.formula, k, got, want)
			}
		}
		if k := l.Quantile(1e-18, true); !near(c.above(k), 1e-18, 1e-6) {
			t.Errorf("%s: the quantile at 1e-18 is %g, whose tail is %g", c.formula, k, c.above(k))
		}
	}
}

func TestFarTails(t *testing.T) {
	for _, formula := range []string{"0.5^k", "1 - 0.5^floor(x)"} {
		l := built(t, formula, fromOne)
		if got := l.Tail(900.5, true); !near(got, 0x1p-900, 1e-12) {
			t.Errorf("%s: P(X > 900) = %v, want 2^-900", formula, got)
		}
		if got := l.Quantile(0x1.8p-900, true); got != 900 {
			t.Errorf("%s: got the quantile %v, want 900", formula, got)
		}
	}
	if got := built(t, "0.5^k", fromOne).LogProb(5000); !near(got, -5000*math.Ln2, 1e-15) {
		t.Errorf("got log P(5000) = %v", got)
	}
	// Beyond the horizon of the gamma functions: P(X > k) = 1/(k+1).
	if got := built(t, "beta(k, 2)", fromOne).Quantile(1e-19, true); !near(got, 1e19, 1e-10) {
		t.Errorf("got the quantile %v, want 1e19", got)
	}
}

// At the light end of a line the weights grow much faster than over the whole of it.
func TestQuantilesBesideTies(t *testing.T) {
	l := built(t, "k + 7", between(-7, 993))
	for j := 1.0; j < 700; j++ {
		top := j * (j + 1) / 2 / 500500
		if below, above := l.Quantile(top*(1-1e-14), false), l.Quantile(top*(1+1e-14), false); below != j-7 || above != j-6 {
			t.Errorf("the quantiles beside F(%v) are %v and %v", j-7, below, above)
		}
	}
}

func TestRoughTailsKeepTheirDigitsAtTheEnds(t *testing.T) {
	l := built(t, "1", between(1, 3e12))
	for _, count := range []float64{1, 7, 1e3, 1e6, 1e11} {
		below, above := RoughTail(l)(count, false), RoughTail(l)(3e12-count, true)
		if want := count / 3e12; !near(below, want, 1e-13) || !near(above, want, 1e-13) {
			t.Errorf("got the tails %v and %v, want %v", below, above, want)
		}
	}
}

func TestMode(t *testing.T) {
	for formula, want := range map[string]float64{
		"1000000.5^k/factorial(k)": 1e6, "k < 1e9 ? 1 : 0": nan, "mod(k, 2)*exp(-(k - 20.2)^2)": 21, "normcdf(floor(x)/1e3 - 6.9996)": 7000,
	} {
		if got := built(t, formula, fromZero).Mode(); !near(got, want, 0) {
			t.Errorf("%s: got the mode %v, want %v", formula, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		formula string
		domain  law.Range
		reason  law.Reason
		says    string
	}{
		{"1/k", fromOne, law.InfiniteMass, "diverges as k goes to inf"},
		{"1/(k*log(k))", between(2, inf), law.InfiniteMass, "diverges"},
		{"2^-k + 1e-100", fromZero, law.InfiniteMass, "diverges"},
		{"exp(k^2)", fromZero, law.InfiniteMass, "diverges"},
		{"mod(k, 2)/k", fromOne, law.InfiniteMass, "diverges"},
		{"sin(k)^2/k", fromOne, law.InfiniteMass, "diverges"},
		{"0.5^k", natural, law.InfiniteMass, "--domain 0,inf"},
		{"1/k^2", natural, law.InfiniteMass, "k = 0 is infinite; --domain 1,inf"},
		{"k^-1.5", fromOne, law.OverLimit, "8.1e-09 of the mass lies beyond 2^53"},
		{"2^-k + exp(-(k - 1e20)^2/1e10)", fromZero, law.OverLimit, "beyond 2^53"},
		{"1", between(1e17, 1e18), law.OverLimit, "beyond 2^53"},
		{"k*(10 - k)", natural, law.Negative, "--domain 0,10"},
		{"(-0.5)^k", fromZero, law.Negative, "k = 1 is negative"},
		{"exp(-k)*(1000 - k)", fromZero, law.Negative, "k = 1001 is negative; --domain 0,1000"},
		{"exp(-k)*(k - 1000)*(k - 1002)", fromZero, law.Negative, "k = 1001"},
		{"k == 123456789 ? -1 : 1", between(1, 1e12), law.Negative, "k = 123456789"},
		{"sqrt(k)*exp(-k)", between(-3, inf), law.Undefined, "--domain 0,inf"},
		{"0*k", fromZero, law.NoMass, "no mass"},
		{"1", between(0.2, 0.7), law.NoMass, "no integer"},

		{"floor(x)/1e6", natural, law.InfiniteMass, "--domain 0,1000000"},
		{"1 - 1/floor(x)^2", natural, law.InfiniteMass, "--domain 1,inf"},
		{"1 - 1/log(floor(x))", between(3, inf), law.OverLimit, "beyond 2^53"},
		{"1 - floor(x)*beta(floor(x), 1.5)", fromOne, law.OverLimit, "9.3e-09 of the mass lies beyond 2^53"},
		{"0.5^floor(x)", fromZero, law.Decreasing, "--pmf"},
		{"floor(x) - 5*(floor(x) == 7654321)", between(0, 1e9), law.Decreasing, "x = 7654321"},
		{"1 - floor(x)*beta(floor(x), 3) + exp(-(floor(x) - 1234567)^2)/1000", fromOne, law.Decreasing, "x = 123456"},
		{"sqrt(floor(x))", between(-2, 9), law.Undefined, "undefined"},
		{"0*floor(x) + 1", natural, law.NoMass, "does not rise"},
	} {
		_, err := build(t.Context(), c.formula, c.domain)
		if r, ok := errors.AsType[*law.Refusal](err); !ok || r.Reason != c.reason || !strings.Contains(r.Error(), c.says) {
			t.Errorf("%s: got %v; want %q, saying %q", c.formula, err, c.reason, c.says)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, formula := range []string{"0.5^k", "floor(x)/(floor(x) + 1)"} {
		if _, err := build(ctx, formula, fromOne); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v after cancelling", formula, err)
		}
	}
	if testing.Short() {
		t.Skip("spends the whole allowance")
	}
	_, err := build(t.Context(), "abs(sin(k))/k^2", fromOne)
	if r, ok := errors.AsType[*law.Refusal](err); !ok || r.Reason != law.OverLimit {
		t.Errorf("got %v, want a refusal for the work", err)
	}
}

func TestIsStaircase(t *testing.T) {
	for formula, want := range map[string]bool{
		"floor(x)/6": true, "x < 1 ? 0 : 1 - 0.5^ceil(x - 2)": true, "floor(x/3)": true, "2*x >= 6 ? 1 : floor(x)/3": true,
		"x < 5 ? 0 : 1": false, "floor(2*x)": false, "floor(x + 0.5)": false, "x < 0.5 ? 0 : floor(x)": false,
		"floor(x) + x": false, "floor(x^2)": false, "x < floor(x) + 0.5": false, "floor(x - 1e15 - 0.5)": false,
	} {
		node, err := expr.Parse(formula)
		if err != nil || IsStaircase(node, "x") != want {
			t.Errorf("%s: want %v (%v)", formula, want, err)
		}
	}
}

func TestLeastInteger(t *testing.T) {
	for _, want := range []float64{-1e300, -exactLimit - 2, -3, 0, 1, 12345678901, exactLimit, 1e30} {
		calls := 0
		step := func(k float64) float64 {
			calls++
			if k < want {
				return -1
			}
			return 1e-9
		}
		if got := LeastInteger(step, -1e300, 1e300); got != want || calls > 140 {
			t.Errorf("got %v in %d calls, want %v", got, calls, want)
		}
	}
}
