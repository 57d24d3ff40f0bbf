package sampler_test

import (
	"errors"
	"math"
	"testing"

	"github.com/variate/variate/sampler"
)

// FuzzBuild goes from text to draws. Whatever the text, the result is a typed error or a
// distribution whose draws are finite, in its domain, and in order with its quantiles.
func FuzzBuild(f *testing.F) {
	for i, formula := range []string{
		"exp(-x^2/2)", "-abs(x)^1.5 + log(2+sin(x))", "1/(1+exp(-x))", "tan(pi*(u-1/2))", "4^k/factorial(k)",
		"x < 1 ? sqrt(x) : 1/x^3", "-lgamma(x)", "min(1, max(0, floor(x)/3 + x/9))", "norminv(u)^3", "choose(9,x)*0.3^x",
		"besselk(0, abs(x))*erfc(x)", "-cosh(x)/gammainc(2, x)", "betainc(0.5, 2, x)", "lambertw(u/(1-u))", "x^-2.5",
	} {
		f.Add(formula, uint8(i), 0.0, math.Inf(1))
		f.Add(formula, uint8(i), math.NaN(), 0.0)
	}
	constructors := []constructor{sampler.PDF, sampler.LogPDF, sampler.CDF, sampler.Quantile, sampler.PMF}
	f.Fuzz(func(t *testing.T, formula string, form uint8, low, high float64) {
		var domain sampler.Option
		if !math.IsNaN(low) {
			domain = sampler.On(low, high)
		}
		d, err := constructors[int(form)%len(constructors)](formula, domain)
		var mistake *sampler.InputError
		var refusal *sampler.RefusalError
		if errors.As(err, &mistake) || errors.As(err, &refusal) {
			return
		} else if err != nil {
			t.Fatalf("an error of no known type: %v", err)
		}
		draws := make([]float64, 64)
		d.Stream(1).Fill(draws)
		least, most := d.Quantile(1e-9), d.UpperQuantile(1e-9)
		for _, x := range draws {
			slack := 1e-15*math.Abs(x) + 1e-300
			if math.IsInf(x, 0) || !(x >= least-slack && x <= most+slack) || domain != nil && (x < low || x > high) {
				t.Fatalf("drew %v, with quantiles from %v to %v", x, least, most)
			}
		}
		if p := d.CDF(draws[0]); !(p >= 0 && p <= 1) || !(d.Prob(draws[0]) >= 0) {
			t.Fatalf("at %v the CDF is %v and the density %v", draws[0], p, d.Prob(draws[0]))
		}
	})
}
