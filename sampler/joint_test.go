package sampler

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
)

var (
	_ distmv.LogProber = (*Joint)(nil)
	_ distmv.Rander    = (*JointStream)(nil)
)

const anywhere = "-inf,inf"

func jointDomains(ranges ...string) (options []Option) {
	for v, r := range ranges {
		options = append(options, Domain(string("xyzwv"[v])+"="+r))
	}
	return options
}

func jointOf(t *testing.T, formula string, ranges ...string) *Joint {
	t.Helper()
	j, err := JointPDF(formula, jointDomains(ranges...)...)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func jointDraws(j *Joint, seed uint64, n int) [][]float64 {
	columns := make([][]float64, len(j.Variables()))
	for v := range columns {
		columns[v] = make([]float64, n)
	}
	j.Stream(seed).Fill(columns...)
	return columns
}

func TestJointMarginalsCovariancesAndMass(t *testing.T) {
	type cdf = func(float64) float64
	semicircle := func(x float64) float64 { return 0.5 + (x*math.Sqrt(1-x*x)+math.Asin(x))/math.Pi }
	exponential := func(x float64) float64 { return -math.Expm1(-x) }
	twoModes := func(at float64) cdf {
		return func(x float64) float64 { return 0.25*normalCDF(x) + 0.75*normalCDF(x-at) }
	}
	simplex := func(x float64) float64 { return 1 - math.Pow(1-x, 4) }
	for _, c := range []struct {
		formula    string
		ranges     []string
		marginals  []cdf
		covariance float64 // of x and y, or NaN if there is none
		mass       float64
	}{
		{"x^2 + y^2 < 1", []string{"-1,1", anywhere}, []cdf{semicircle, semicircle}, 0, math.Pi},
		{"exp(-(x^2 - 1.6*x*y + y^2)/0.72)", []string{anywhere, anywhere}, []cdf{normalCDF, normalCDF}, 0.8, 1.2 * math.Pi},
		{"exp(-(x^2 + 1.998*x*y + y^2)/2/0.001999)", []string{anywhere, anywhere}, []cdf{normalCDF, normalCDF}, -0.999, 2 * math.Pi * math.Sqrt(0.001999)},
		{"normpdf(x)*normpdf(y) + 3*normpdf(x-650)*normpdf(y+40)", []string{anywhere, anywhere},
			[]cdf{twoModes(650), twoModes(-40)}, -650 * 40 * 0.25 * 0.75, 4},
		{"(x < y)*exp(-y)", []string{"0,inf", "0,inf"}, []cdf{exponential, func(y float64) float64 { return 1 - (1+y)*math.Exp(-y) }}, 1, 1},
		{"(1 + x^2 + y^2)^-1.5", []string{anywhere, anywhere}, []cdf{cauchyCDF, cauchyCDF}, math.NaN(), 2 * math.Pi},
		{"x^-1.1/(1 + y^2)", []string{"1,inf", anywhere}, []cdf{func(x float64) float64 { return 1 - math.Pow(x, -0.1) }, cauchyCDF}, math.NaN(), 10 * math.Pi},
		{"exp(-y)/sqrt(x)", []string{"0,1", "0,inf"}, []cdf{math.Sqrt, exponential}, 0, 2},
		{"exp(1e9 - x - y)", []string{"1e9,inf", "0,inf"}, []cdf{func(x float64) float64 { return exponential(x - 1e9) }, exponential}, 0, 1},
		{"x^4000*y^3000", []string{"0,2", "0,2"},
			[]cdf{func(x float64) float64 { return math.Pow(x/2, 4001) }, func(y float64) float64 { return math.Pow(y/2, 3001) }}, 0, math.Inf(1)},
		{"normpdf(x)*normpdf(y, 0.6*x, 0.8)*exp(-z)", []string{anywhere, anywhere, "0,inf"}, []cdf{normalCDF, normalCDF, exponential}, 0.6, 1},
		{"x + y + z + w < 1", []string{"0,1", "0,1", "0,1", "0,1"}, []cdf{simplex, simplex, simplex, simplex}, -1.0 / 150, 1.0 / 24},
	} {
		t.Run(c.formula, func(t *testing.T) {
			const n = 20_000
			if testing.Short() && len(c.ranges) > 2 {
				t.Skip("slow under the race detector")
			}
			j := jointOf(t, c.formula, c.ranges...)
			columns := jointDraws(j, 1, n)
			for v, marginal := range c.marginals {
				checkUniform(t, mapped(columns[v], marginal))
			}
			x, y := columns[0], columns[1]
			products, meanX, meanY := make([]float64, n), stat.Mean(x, nil), stat.Mean(y, nil)
			for i := range products {
				products[i] = (x[i] - meanX) * (y[i] - meanY)
			}
			if got, spread := stat.MeanStdDev(products, nil); math.Abs(got-c.covariance) > 5*spread/math.Sqrt(n) {
				t.Errorf("the covariance is %g, want %g", got, c.covariance)
			}
			if mass := j.density.RoughMass(); !math.IsInf(c.mass, 0) && !(math.Abs(mass.Log-math.Log(c.mass)) <= mass.Error && mass.Error < 0.02) {
				t.Errorf("the mass is %g with a relative error of %g, want %g", math.Exp(mass.Log), mass.Error, c.mass)
			}
		})
	}
}

func TestJointMoments(t *testing.T) {
	inf, none := math.Inf(1), math.NaN()
	for _, c := range []struct {
		formula          string
		ranges           []string
		means, variances []float64
	}{
		{"x + y", []string{"0,1", "0,1"}, []float64{7.0 / 12, 7.0 / 12}, []float64{11.0 / 144, 11.0 / 144}},
		{"x*exp(-x*(1+y))", []string{"0,inf", "0,inf"}, []float64{1, inf}, []float64{1, inf}},
		{"x^-2.5/(1+y^2)", []string{"1,inf", anywhere}, []float64{3, none}, []float64{inf, none}},
	} {
		if testing.Short() && c.ranges[0] != "0,1" {
			continue
		}
		e := jointOf(t, c.formula, c.ranges...).Explain()
		near := func(got, want float64) bool {
			return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got/want-1) < 1e-9
		}
		if !slices.EqualFunc(e.Means, c.means, near) || !slices.EqualFunc(e.Variances, c.variances, near) {
			t.Errorf("%s: means %v and variances %v, want %v and %v", c.formula, e.Means, e.Variances, c.means, c.variances)
		}
	}
}

func TestJointIntegralsAreWithinTheirErrors(t *testing.T) {
	const exact, estimated = 1e-9, 1e-3
	square, plane := []string{"0,1", "0,1"}, []string{anywhere, anywhere}
	faint := math.Pi * 1e-8
	dagum := func(k float64) float64 { return math.Gamma(37+k/4.5) * math.Gamma(1-k/4.5) / math.Gamma(37) }
	for _, c := range []struct {
		formula              string
		ranges               []string
		mass, mean, variance float64 // the last two of x
		within               float64
	}{
		{"4.00001*x*y", square, 1.0000025, 2.0 / 3, 1.0 / 18, exact},
		{"x^2 + y^2 < 1", []string{"-1,1", "-1,1"}, math.Pi, 0, 0.25, exact},
		{"min(x, y)", square, 1.0 / 3, 5.0 / 8, 19.0 / 320, exact},
		{"abs(y - x) < 0.001 && x < 0.5", []string{"0,1", "-1,1"}, 1e-3, 0.25, 1.0 / 48, exact},
		{"exp(-y)/sqrt(x)", []string{"0,1", "0,inf"}, 2, 1.0 / 3, 4.0 / 45, exact},
		{"exp(-(x^2 - 1.6*x*y + y^2)/0.72)", plane, 1.2 * math.Pi, 0, 1, exact},
		{"(1 + (x^2 + y^2)/5)^-3.5", plane, 2 * math.Pi, 0, 5.0 / 3, exact},
		{"1 + 0.01*exp(-((x-0.5)^2 + (y-0.637)^2)/1e-6)", square, 1 + faint, 0.5, (1.0/12 + faint*5e-7) / (1 + faint), exact},
		// A Dagum density, whose divisor alone overflows from 64 to 72. E[x^k] = Γ(37 + k/4.5)·Γ(1 − k/4.5)/Γ(37).
		{"333*y*x^165.5/(1+x^4.5)^38", []string{"0,inf", "0,1"}, 1, dagum(1), dagum(2) - dagum(1)*dagum(1), exact},
		{"16*x*y*z*w", []string{"0,1", "0,1", "0,1", "0,1"}, 1, 2.0 / 3, 1.0 / 18, exact},
		{"x^2 + y^2 + z^2 < 1", []string{"-1,1", "-1,1", "-1,1"}, 4 * math.Pi / 3, 0, 0.2, estimated},
	} {
		if testing.Short() && c.ranges[0] != "0,1" {
			continue
		}
		e := jointOf(t, c.formula, c.ranges...).Explain()
		if !(math.Abs(e.Mass/c.mass-1) <= e.Error && e.Error < c.within) || e.Normalized != (c.mass == 1) ||
			!(math.Abs(e.Bound*e.AcceptanceRate/e.Mass-1) < 1e-12) {
			t.Errorf("%s: got %+v, want the mass %v", c.formula, e, c.mass)
		}
		off := max(math.Abs(e.Means[0]-c.mean)/math.Sqrt(c.variance), math.Abs(e.Variances[0]/c.variance-1))
		if !(off <= e.MomentError && e.MomentError < 4*c.within) {
			t.Errorf("%s: got %+v, want the mean %v and the variance %v", c.formula, e, c.mean, c.variance)
		}
	}
}

func TestJointSolvesForAFactor(t *testing.T) {
	for formula, want := range map[string]float64{"c*x*y^2": 6, "x < y ? x*y/c : 0": 0.125, "c*(x^2 + y^2 < 1)": 4 / math.Pi} {
		j, err := JointPDF(formula, append(jointDomains("0,1", "0,1"), Solve("c"), Strict())...)
		if err != nil {
			t.Fatal(err)
		}
		if e := j.Explain(); !(math.Abs(e.Solved["c"]/want-1) < 1e-10) || !e.Normalized {
			t.Errorf("%s: got %+v, want c = %v", formula, e, want)
		}
	}
}

func TestJointProb(t *testing.T) {
	j, err := JointLogPDF("-a*t - s", Domain("t=0,inf"), Domain("0,inf"), Param("a", 2))
	if err != nil || !slices.Equal(j.Variables(), []string{"t", "s"}) {
		t.Fatalf("got %v, %v", j, err)
	}
	if got, want := j.Prob([]float64{1, 3}), 2*math.Exp(-5); math.Abs(got/want-1) > 1e-10 {
		t.Errorf("Prob(1, 3) = %g, want %g", got, want)
	}
	if outside, short := j.Prob([]float64{-1, 3}), j.Prob([]float64{1}); outside != 0 || !math.IsNaN(short) {
		t.Errorf("Prob is %g outside the domain, and %g with a value missing", outside, short)
	}
}

func TestJointDrawDependsOnItsNumberAlone(t *testing.T) {
	for _, generator := range []string{"philox", "mt19937"} {
		j, err := JointPDF("x^2 + y^2 < 1", append(jointDomains("-1,1", "-1,1"), Generator(generator))...)
		if err != nil {
			t.Fatal(err)
		}
		want, s := jointDraws(j, 7, 1000), j.Stream(7)
		for i := 2; i < 1000; i += 3 {
			s.Skip(2)
			if got := s.Rand(nil); got[0] != want[0][i] || got[1] != want[1][i] {
				t.Fatalf("%s: draw %d is %v alone, and (%g, %g) in a slice", generator, i, got, want[0][i], want[1][i])
			}
		}
		for _, src := range []rand.Source{rand.NewPCG(1, 2), stuckSource(0), stuckSource(math.MaxUint64)} {
			if x := j.Sample(nil, src); !(x[0]*x[0]+x[1]*x[1] <= 1) {
				t.Errorf("Sample gives %v from %v", x, src)
			}
		}
		lone := []float64{0}
		if s.Fill(lone); !math.IsNaN(lone[0]) {
			t.Errorf("one column of two is filled with %g", lone[0])
		}
	}
}

func TestJointRefusals(t *testing.T) {
	square, plane := jointDomains("0,1", "0,1"), jointDomains(anywhere, anywhere)
	for _, c := range []struct {
		formula string
		options []Option
		reason  Reason // "" for an input error
		says    string
	}{
		{"1 - 2*exp(-((x-0.3)^2 + (y-0.6)^2)/1e-12)", square, Negative, "x = 0.3, y = 0.6"},
		{"sqrt(x - y)", square, Undefined, "undefined"},
		{"exp(-x^2)", plane, InfiniteMass, "y goes to"},
		{"1/(x^2 + y^2)", square, InfiniteMass, "x goes to 0"},
		{"1/(x - 1e9)", jointDomains("1e9,1e9+1", "0,1"), InfiniteMass, "x = 1e+09"},
		{"1", jointDomains("1e15,1e15+1", "0,1"), OverLimit, "too few"},
		{"normpdf(log(y-9 + sqrt((y-9)^2+2)))/abs(y-9)", jointDomains("0,1", "-1e40,0"), OverLimit, "too many digits"},
		{"1", jointDomains("0,1", "0,1e305"), OverLimit, "domain of y"},
		{"1", jointDomains("2,2", "0,1"), NoMass, "single point"},
		{"x + y < 0", square, NoMass, "zero everywhere"},
		{"x*y", append(jointDomains("0,1", "0,1"), Strict()), NotNormalized, "0.25"},
		{"4.00001*x*y", append(jointDomains("0,1", "0,1"), Strict()), NotNormalized, "1.0000025"},
		{"x + c*y", append(jointDomains("0,1", "0,1"), Solve("c")), NotApplicable, "only a factor"},
		{"c", append(jointDomains("0,1", "0,c"), Solve("c")), NotApplicable, "only a factor"},
		{"c*(x + y + z < 1)", append(jointDomains("0,1", "0,1", "0,1"), Solve("c")), NotApplicable, "0.167"},
		{"x*y", append(jointDomains("0,1", "0,1"), Solve("c")), "", "neither"},
		{"c*x", append(jointDomains("0,1", "0,1"), Solve("c"), Param("c", 1)), "", "both"},
		{"1", jointDomains("0,1", "0,1", "0,1", "0,1", "0,1"), OverLimit, "at most 4"},
		{"x*y", append(jointDomains("0,1", "0,1"), Method("ars")), NotApplicable, "one variable"},
		{"P(X<=x, Y<=y) = x*y", square, "", "CDF"},
		{"Beta(2,3)", square, "", "just a number"},
		{"x*y*z", square, "", "z has no value"},
		{"x*y", jointDomains("0,1"), "", "a domain for each"},
		{"x*y", jointDomains("0,1", "0,x"), "", "(y < x)"},
		{"x*y", []Option{On(0, 1), On(0, 2)}, "", "name its variable"},
		{"x*y", []Option{Domain("x=0,1"), Domain("x=0,2")}, "", "two domains"},
	} {
		_, err := JointPDF(c.formula, c.options...)
		refusal, refused := errors.AsType[*RefusalError](err)
		if refused && refusal.Reason != c.reason || !refused && (c.reason != "" || !errors.As(err, new(*InputError))) ||
			!strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v; want the reason %q and %q", c.formula, err, c.reason, c.says)
		}
	}
}
