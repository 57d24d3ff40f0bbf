package sampler

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestMixtureOfDensities(t *testing.T) {
	ok, half := made(t), On(0, math.Inf(1))
	parts := []*Distribution{ok(PDF("exp(-x)", half)), ok(PDF("exp(-2*x)", half))}
	d := ok(Mixture(parts, []float64{1, 3}))
	// With y = e^−x the upper tail is (y + 3y²)/4.
	upper := func(p float64) float64 { return -math.Log(8 * p / (1 + math.Sqrt(1+48*p))) }
	checkFigures(t, 1e-11, figure{"median", d.Median(), upper(0.5)}, figure{"upper tail", d.UpperQuantile(1e-18), upper(1e-18)},
		figure{"lower tail", d.Quantile(1e-18), 1e-18 / 1.75}, figure{"S", d.Survival(upper(1e-9)), 1e-9},
		figure{"density", d.Prob(1), math.Exp(-1)/4 + 1.5*math.Exp(-2)}, figure{"far density", d.LogProb(2000), -2000 - math.Log(4)},
		figure{"mean", d.Mean(), 0.625}, figure{"variance", d.Variance(), 0.875 - 0.625*0.625},
		figure{"weight", d.Explain().Parts[1].Weight, 0.75})
	checkInversion(t, d)

	bells := []*Distribution{ok(PDF("normpdf(x, -1, 1)")), ok(PDF("normpdf(x, 1, 1)"))}
	right := ok(Mixture([]*Distribution{ok(Mixture(bells, []float64{1, 1}))}, []float64{1}, half))
	checkFigures(t, 1e-10, figure{"at the end of a domain", right.Quantile(1e-18), 1e-18 * math.Sqrt(math.Pi*math.E/2)})
}

func TestMixtureWithGapsAndAtoms(t *testing.T) {
	ok := made(t)
	apart := ok(Mixture([]*Distribution{ok(PDF("1", On(2, 3))), ok(PDF("1", On(0, 1))), ok(PDF("1", On(8, 9)))}, []float64{1, 1, 0}))
	if want := []Range{{Low: 0, High: 1}, {Low: 2, High: 3}}; !slices.Equal(apart.Support(), want) {
		t.Errorf("got the support %v, want %v", apart.Support(), want)
	}
	checkFigures(t, 1e-15, figure{"median", apart.Median(), 1}, figure{"end", apart.Quantile(1), 3})
	checkInversion(t, apart)

	geometric := ok(PMF("0.5^k", On(1, math.Inf(1))))
	mixed := ok(Mixture([]*Distribution{ok(PDF("1", On(0, 2))), geometric}, []float64{1, 1}))
	checkFigures(t, 0, figure{"on an atom", mixed.Quantile(0.3), 1}, figure{"at its top", mixed.Median(), 1},
		figure{"an unlisted atom", mixed.UpperQuantile(0x1.8p-51), 50}, figure{"a tie there", mixed.UpperQuantile(0x1p-51), 50},
		figure{"its probability", mixed.Prob(1), 0.25}, figure{"mode", mixed.Mode(), 1})
	checkFigures(t, 1e-13, figure{"between atoms", mixed.Quantile(0.625), 1.5}, figure{"density", mixed.Prob(1.5), 0.25})
	checkInversion(t, mixed)

	for _, other := range []*Distribution{ok(Table([]float64{0.5, 2}, []float64{1, 1})), ok(PMF("exp(-k/1e6)", On(0, math.Inf(1))))} {
		d := ok(Mixture([]*Distribution{geometric, other}, []float64{1, 1}))
		if d.Kind() != "discrete" || mixed.Kind() != "mixed" {
			t.Errorf("got the kinds %s and %s", d.Kind(), mixed.Kind())
		}
		checkFigures(t, 1e-15, figure{"shared value", d.Prob(2), 0.125 + other.Prob(2)/2})
		checkInversion(t, d)
	}
}

func TestMixtureOfManyParts(t *testing.T) {
	ok := made(t)
	var parts []*Distribution
	var weights []float64
	for i := range 12 {
		parts, weights = append(parts, ok(PDF("normpdf(x, m, 1)", Param("m", float64(i*7%12*5))))), append(weights, float64(i+1))
	}
	d := ok(Mixture(parts, weights))
	for x := -20.0; x < 80; x += 1.7 {
		var below, above float64
		for i, weight := range weights {
			z := (x - float64(i*7%12*5)) / math.Sqrt2
			below, above = below+weight/78*math.Erfc(-z)/2, above+weight/78*math.Erfc(z)/2
		}
		checkFigures(t, 1e-10, figure{"F", d.CDF(x), below}, figure{"S", d.Survival(x), above})
		if below < 0.5 {
			checkFigures(t, 1e-9, figure{"quantile", d.Quantile(below), x})
		}
	}
}

func TestCompositionSplitsAsTyped(t *testing.T) {
	for _, c := range []struct {
		build           func(string, ...Option) (*Distribution, error)
		formula, domain string
		weights         []float64
	}{
		{CDF, "0.25*x + 0.75*x^2", "0,1", []float64{0.25, 0.75}},
		{CDF, "1 - 0.3*exp(-x) - 0.7*exp(-2*x)", "0,inf", []float64{0, 0.3, 0.7}},
		{CDF, "x < 0 ? 0 : 0.3 + 0.7*(1 - exp(-x))", "-inf,inf", []float64{0.3, 0.7}},
		{PDF, "2*(exp(-x) + 3*exp(-2*x))/5", "0,inf", []float64{0.4, 0.6}},
		{PDF, "2*(1 - x) + 6*x", "0,1", []float64{0.25, 0.75}},
		{PMF, "1 + k + (k == 2)", "1,3", []float64{0.3, 0.6, 0.1}},
	} {
		d := made(t)(c.build(c.formula, Domain(c.domain), Method("composition")))
		parts := d.Explain().Parts
		if len(parts) != len(c.weights) {
			t.Fatalf("%s: got the parts %v", c.formula, parts)
		}
		for i, part := range parts {
			checkFigures(t, 1e-12, figure{c.formula, part.Weight, c.weights[i]})
		}
		checkShares(t, d)
	}
	parts := []*Distribution{made(t)(PDF("normpdf(x)")), made(t)(Table([]float64{-1, 1}, []float64{1, 2}))}
	checkShares(t, made(t)(Mixture(parts, []float64{2, 1}, Method("composition"))))
	checkShares(t, made(t)(Mixture(parts, []float64{2, 1}, Method("composition"), Generator("pcg"), On(0, 2))))
}

// checkShares holds the share of draws below some quantiles against the CDF, to five standard errors.
func checkShares(t *testing.T, d *Distribution) {
	t.Helper()
	const n = 40_000
	draws := firstDraws(d, 3, n)
	for _, p := range []float64{0.01, 0.2, 0.5, 0.7, 0.99} {
		x, below := d.Quantile(p), 0.0
		for _, draw := range draws {
			if draw <= x {
				below++
			}
		}
		if want := d.CDF(x); math.Abs(below/n-want) > 5*math.Sqrt(want*(1-want)/n) {
			t.Errorf("%v of the draws are at most %v, want %v", below/n, x, want)
		}
	}
}

func TestCompositionRefuses(t *testing.T) {
	for formula, says := range map[string]string{
		"1 - x": "term -x has a negative weight", "2 + cos(5*x)": "negative", "exp(x)": "not one",
	} {
		_, err := PDF(formula, On(0, 1), Method("composition"))
		r, ok := errors.AsType[*RefusalError](err)
		if !ok || r.Reason != NotApplicable || !strings.Contains(r.Problem, says) || !strings.Contains(r.Mend, "default method") {
			t.Errorf("%s: got %v, want a refusal that says %q", formula, err, says)
		}
	}
}

func TestADomainOnDeeplyNestedMixtures(t *testing.T) {
	ok := made(t)
	d := ok(PDF("1", On(0, 4)))
	for range 100 {
		d = ok(Mixture([]*Distribution{d, d}, []float64{1, 1}))
	}
	checkFigures(t, 1e-13, figure{"median", ok(Mixture([]*Distribution{d}, []float64{1}, On(1, 2))).Median(), 1.5})
}

func TestADomainKeepsTheWeightsOfItsParts(t *testing.T) {
	ok, inf := made(t), math.Inf(1)
	cauchy, level, bell := ok(PDF("1/(1 + x^2)")), ok(PDF("1", On(0, 4))), ok(PDF("normpdf(x)"))
	// At 1 the densities are 1/2π and 1/4, so the domain holds their mean times its width.
	const width = 0x1p-40
	narrow := ok(Mixture([]*Distribution{cauchy, level}, []float64{3e-320, 3e-320}, On(1, 1+width)))
	far := ok(Mixture([]*Distribution{bell, ok(PDF("normpdf(x, 200, 1)"))}, []float64{1, 3}, On(99, 101)))
	censored := ok(Mixture([]*Distribution{ok(CDF("x < 0 ? 0 : 1 - 0.75*exp(-x)")), bell}, []float64{1, 1}, On(-inf, 0)))
	checkFigures(t, 1e-10, figure{"narrow", narrow.Explain().Parts[0].Weight, 2 / (2 + math.Pi)},
		figure{"its mass", narrow.Explain().Mass, width * (1/math.Pi + 0.5) / 4},
		figure{"beyond underflow", far.CDF(100), 0.25}, figure{"an atom at the end", censored.Prob(0), 1.0 / 3})
}

func TestMixtureOfADensityAndManyAtoms(t *testing.T) {
	ok := made(t)
	observations := make([]float64, 10_000)
	for i := range observations {
		observations[i] = 3 * math.Sin(float64(i))
	}
	bell := ok(PDF("normpdf(x)"))
	checkInversion(t, ok(Mixture([]*Distribution{bell, ok(Empirical(observations))}, []float64{1, 1})))

	// These steps are finer than the error of a polynomial, which would smooth them away.
	d := ok(Mixture([]*Distribution{bell, ok(PMF("exp(-k/1e12)", On(100, math.Inf(1))))}, []float64{1, 1}))
	checkInversion(t, d)
	for _, x := range firstDraws(d, 1, 2000) {
		if x > 50 && x != math.Floor(x) {
			t.Fatalf("drew %v, which no part can", x)
		}
	}
}

func BenchmarkMixtureOfADensityAndData(b *testing.B) {
	ok := made(b)
	bell := ok(PDF("normpdf(x)"))
	s := ok(Mixture([]*Distribution{bell, ok(Empirical(firstDraws(bell, 1, 100_000)))}, []float64{1, 1})).Stream(2)
	draws := make([]float64, 1<<16)
	s.Fill(draws)
	for b.Loop() {
		s.Fill(draws)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(draws)), "ns/draw")
}

func TestMixtureOfPolesNeedlesAndHeavyTails(t *testing.T) {
	ok := made(t)
	parts := []*Distribution{
		ok(PDF("x^-0.9*(1 - x)^-0.5", On(0, 1))), ok(PDF("1/(1 + x^2)")), ok(PDF("normpdf(x, 1e6, 1e-3)")),
		ok(Quantile("2 + u^3")), ok(PMF("k^-2", On(1, math.Inf(1)))),
	}
	for count := 2; count <= len(parts); count++ {
		// The promise's 4 ulp matter in the needle, where one holds 1e-8 of the mass.
		checkInversionWithin(t, ok(Mixture(parts[:count], []float64{3, 1, 2, 1, 1}[:count])), 4)
	}
}
