package fit

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/variate/variate/sampler"
)

var effort = flag.Int("effort", 1, "multiplies the runs of TestFalseAlarmRate; docs/checking.md has the rates for 100")

// TestFalseAlarmRate checks right draws, made without this library, many times over.
func TestFalseAlarmRate(t *testing.T) {
	gauss, counts := must(sampler.PDF(normal)), must(sampler.PMF("4^k/k!", sampler.On(0, math.Inf(1))))
	count := func(r *rand.Rand) float64 { return poisson(r, 4) }
	for _, c := range []struct {
		name     string
		d        *sampler.Distribution
		draw     func(*rand.Rand) float64
		rounding Rounding
		n, runs  int
	}{
		{"normal, 5", gauss, (*rand.Rand).NormFloat64, Rounding{}, 5, 4000},
		{"normal, 20", gauss, (*rand.Rand).NormFloat64, Rounding{}, 20, 2000},
		{"normal, 200", gauss, (*rand.Rand).NormFloat64, Rounding{}, 200, 1000},
		{"normal, 5000", gauss, (*rand.Rand).NormFloat64, Rounding{}, 5000, 150},
		{"normal to 1 decimal, 500", gauss, (*rand.Rand).NormFloat64, Rounding{toDecimals, 1, allDigits}, 500, 500},
		{"Poisson, 30", counts, count, Rounding{}, 30, 2000},
		{"Poisson, 500", counts, count, Rounding{}, 500, 1000},
		{"coin, 100", must(sampler.Labels([]string{"heads", "tails"}, []float64{1, 1})),
			func(r *rand.Rand) float64 { return float64(r.IntN(2)) }, Rounding{}, 100, 2000},
		{"mixed, 500", must(sampler.CDF(halfAtom)),
			func(r *rand.Rand) float64 { return max(0, r.ExpFloat64()+math.Log(0.7)) }, Rounding{}, 500, 1000},
		{"pole, 500", must(sampler.PDF("(1-x)^-0.9", sampler.On(0, 1))),
			func(r *rand.Rand) float64 { return 1 - math.Pow(r.Float64(), 10) }, Rounding{}, 500, 500},
	} {
		t.Run(c.name, func(t *testing.T) {
			runs := c.runs * *effort
			if testing.Short() {
				runs /= 10
			}
			source, r := rand.New(rand.NewPCG(7, 8)), newRuler(c.d, c.n, c.rounding, nil)
			draws, alarms := make([]float64, c.n), map[float64]int{}
			alphas := []float64{0.1, 0.01, 0.001}
			for range runs {
				for i := range draws {
					draws[i] = c.rounding.round(c.draw(source))
				}
				p := r.check(draws, Options{}).P
				for _, alpha := range alphas {
					alarms[alpha] += either(p < alpha, 1, 0)
				}
			}
			for _, alpha := range alphas {
				t.Logf("alpha %g: %d of %d runs fail, a rate of %.2g", alpha, alarms[alpha], runs, float64(alarms[alpha])/float64(runs))
				// Bonferroni's bound is loose for tests that overlap, but should not waste three quarters of alpha.
				tooMany, tooFew := binomialAtLeast(alarms[alpha], runs, alpha), binomialAtLeast(runs-alarms[alpha], runs, 1-alpha/4)
				if min(tooMany, tooFew) < 1e-3 {
					t.Errorf("the rate of false alarms is not near %g", alpha)
				}
			}
		})
	}
}
