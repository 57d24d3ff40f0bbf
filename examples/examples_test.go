// Package examples holds experiment files, and the test that each gives its known answer.
package examples

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/variate/variate/experiment"
)

type values = map[string]float64

func normalTail(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

// answers returns the exact means of an example's estimates at the parameters p.
func answers(file string, p values) values {
	return map[string]values{
		"pi.yaml":         {"pi": math.Pi},
		"box-muller.yaml": {"mean": 0, "variance": 4, "tail": normalTail(1.96)},
		"gamma.yaml":      {"mean": 1.5, "variance": 0.75, "within_one": 1 - 5*math.Exp(-2)},
		"chi-squared-beta.yaml": {
			"chi3_mean": 3, "chi3_tail": 0.05, "chi4_mean": 4, "beta_mean": 3. / 7, "beta_below_half": 7 * math.Sqrt2 / 16,
		},
		"mixture.yaml":    {"mean": 5. / 8, "below_half": 5. / 16},
		"importance.yaml": {"counted": normalTail(6), "weighted": normalTail(6)},
		"sweep.yaml":      {"survives": math.Exp(-math.Pow(p["t"], p["shape"]))},
	}[file]
}

func TestExamplesGiveTheirAnswers(t *testing.T) {
	files, _ := filepath.Glob("*.yaml")
	if len(files) == 0 {
		t.Fatal("found no examples")
	}
	for _, file := range files {
		t.Run(file, func(t *testing.T) {
			var options []experiment.Option
			if testing.Short() {
				options = append(options, experiment.Rows(1e5))
			}
			e, err := experiment.Load(t.Context(), file, options...)
			if err != nil {
				t.Fatal(err)
			}
			result, err := e.Run(t.Context(), experiment.Job{})
			if err != nil {
				t.Fatal(err)
			}
			for _, run := range result.Runs {
				checkRun(t, run, answers(file, run.Params))
			}
		})
	}
}

// checkRun allows twice the 95% interval, about four standard errors. That must itself be narrow.
func checkRun(t *testing.T, run experiment.Run, want values) {
	if len(want) != len(run.Estimates) {
		t.Fatalf("%d estimates have %d known answers", len(run.Estimates), len(want))
	}
	for name, exact := range want {
		e, ok := run.Estimate(name)
		if !ok || !(math.Abs(exact-e.Mean) <= e.High-e.Low) || e.High-e.Low > 25/math.Sqrt(float64(run.N)) {
			t.Errorf("%s at %v is %g, from %g to %g; the answer is %g", name, run.Params, e.Mean, e.Low, e.High, exact)
		}
	}
}
