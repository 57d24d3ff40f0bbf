package describe

import (
	"math"
	"strings"
	"testing"

	"github.com/variate/variate/sampler"
)

func TestNameHint(t *testing.T) {
	for text, want := range map[string]string{
		"normal": "normpdf", "N(0, 1)": "normpdf", " Beta(2,3) ": "dbeta", "Exp(1/2)": "dexp", "poisson(4)": "--pmf 'dpois",
		"U[0,1]": "dunif", "N(mu, sigma^2)": "normpdf", "X ~ Bin(n, p)": "dbinom", "rnorm(10)": "normpdf", "exp(-p^2/2)": "",
		"u": "", "t": "", "exp(-x)": "", "exp(1)*x": "", "gamma(x)": "", "beta(2,3)*(1)": "", "sqrt(2)": "", "": "",
	} {
		if got := NameHint(text); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("NameHint(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestHintedFormulasHaveTheirTextbookMeans(t *testing.T) {
	means := map[string]float64{
		"normal": 0.5, "uniform": 2.5, "exponential": 0.25, "gamma": 0.75, "beta": 0.4, "lognormal": math.Exp(1),
		"weibull": 2 * math.Gamma(4.0/3), "cauchy": math.NaN(), "chisq": 5, "student": 0, "poisson": 7, "binomial": 2,
		"logistic": 0, "laplace": 0, "rayleigh": math.Sqrt(math.Pi / 2), "pareto": 3, "bernoulli": 0.25, "geometric": 4,
	}
	var options []sampler.Option
	for name, value := range map[string]float64{
		"mu": 0.5, "sigma": 1, "a": 2, "b": 3, "rate": 4, "shape": 3, "scale": 2, "location": 0, "df": 5, "mean": 7, "n": 8, "p": 0.25,
	} {
		options = append(options, sampler.Param(name, value))
	}
	for _, f := range families {
		key, _ := findKey(f.key)
		d, err := key.formula(f.formula, options...)
		if err != nil {
			t.Errorf("%s: %v", f.formula, err)
			continue
		}
		got, want := d.Mean(), means[strings.Fields(f.names)[0]]
		if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-9 {
			t.Errorf("%s has the mean %v, want %v", f.formula, got, want)
		}
	}
}
