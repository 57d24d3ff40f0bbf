package fit

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/variate/variate/sampler"
)

type outcome struct{ Statistic, P float64 }

// reference is what testdata/reference.py got from SciPy.
type reference struct {
	Normal []struct {
		Formula       string
		Draws         []float64
		Tests         map[string]outcome
		BelowMinusTwo outcome `json:"below_minus_two"`
	}
	Die struct {
		Draws []float64
		outcome
	}
	Kolmogorov []struct {
		N int
		outcome
	}
}

func readReference(t *testing.T) (r reference) {
	t.Helper()
	text, err := os.ReadFile("testdata/reference.json")
	if err == nil {
		err = json.Unmarshal(text, &r)
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(got, want, relative float64) bool { return math.Abs(got-want) <= relative*math.Abs(want) }

func TestContinuousStatisticsAreSciPys(t *testing.T) {
	// SciPy simulates the one, 40000 times, and has Pearson's correlation for the other, whose two
	// means and variances differ from the autocorrelation's by one draw.
	approximate := map[string]float64{"anderson_darling": 0.01, "serial_correlation": 0.06}
	for _, c := range readReference(t).Normal {
		report := Check(must(sampler.PDF(c.Formula)), c.Draws, Options{Alpha: 0.001})
		for name, want := range c.Tests {
			got := find(t, report, name)
			if !near(got.Statistic, want.Statistic, 1e-7) || math.Abs(got.P-want.P) > 1e-5*want.P+approximate[name] {
				t.Errorf("%s of %d draws: %g with p = %g, want %v", name, len(c.Draws), got.Statistic, got.P, want)
			}
		}
		got, want := find(t, report, "lower_tail").Counts[0], c.BelowMinusTwo
		if got.Where != "below -2" || got.Observed != int(want.Statistic) || !near(got.P, want.P, 1e-7) {
			t.Errorf("the first count of the lower tail is %+v, want %v", got, want)
		}
	}
}

func TestDiscreteChiSquaredIsSciPys(t *testing.T) {
	die := readReference(t).Die
	got := find(t, Check(must(sampler.PMF("x", sampler.On(1, 6))), die.Draws, Options{Alpha: 0.001}), "chi_squared")
	if got.Freedom != 5 || !near(got.Statistic, die.Statistic, 1e-10) || !near(got.P, die.P, 1e-10) {
		t.Errorf("got %g on %d degrees with p = %g, want %v on 5", got.Statistic, got.Freedom, got.P, die.outcome)
	}
}

func TestKolmogorovTailIsSciPys(t *testing.T) {
	for _, c := range readReference(t).Kolmogorov {
		if got := kolmogorovTail(c.N, c.Statistic); !near(got, c.P, 1e-5) {
			t.Errorf("P(D ≥ %g) for %d draws = %g, want %g", c.Statistic, c.N, got, c.P)
		}
	}
}

func TestAndersonDarlingTail(t *testing.T) {
	// The mean of Σ χ²/(j(j+1)) is 1, and its variance 2(π²/3 − 3). Both are integrals of the tail.
	const step = 0.01
	var mean, square float64
	for z := step / 2; z < 30; z += step {
		p := andersonDarlingTail(z)
		mean, square = mean+p*step, square+2*z*p*step
	}
	if !near(mean, 1, 1e-9) || !near(square-1, 2*(math.Pi*math.Pi/3-3), 1e-4) {
		t.Errorf("mean %g, variance %g", mean, square-1)
	}
	// Far out only the first term counts, and the others give a factor of √3.
	for _, z := range []float64{100, 600} {
		if got, want := andersonDarlingTail(z), math.Sqrt(3)*math.Erfc(math.Sqrt(z)); !near(got, want, 0.5/z) {
			t.Errorf("P(A² ≥ %g) = %g, want about %g", z, got, want)
		}
	}
}
