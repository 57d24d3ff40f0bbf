package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/variate/variate/sampler"
)

// correlated returns the density of two standard normal variables with a correlation of 0.6.
func correlated(t *testing.T) *sampler.Joint {
	t.Helper()
	j, err := sampler.JointPDF("exp(-(x^2 - 1.2*x*y + y^2)/1.28)", sampler.Domain("x=-9,9"), sampler.Domain("y=-9,9"))
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func correlatedRows(source *rand.Rand, n int, change func(x, y float64) (float64, float64)) [][]float64 {
	columns := [][]float64{make([]float64, n), make([]float64, n)}
	for i := range n {
		x := source.NormFloat64()
		columns[0][i], columns[1][i] = change(x, 0.6*x+0.8*source.NormFloat64())
	}
	return columns
}

func TestJointFaultsFailInWords(t *testing.T) {
	j, source := correlated(t), rand.New(rand.NewPCG(1, 2))
	for says, change := range map[string]func(x, y float64) (float64, float64){
		"y runs too high":                 func(x, y float64) (float64, float64) { return x, y + 0.2 },
		"x is spread too widely":          func(x, y float64) (float64, float64) { return 1.2 * x, y },
		"x and y rise together less than": func(x, _ float64) (float64, float64) { return x, source.NormFloat64() },
		"outside the support":             func(x, y float64) (float64, float64) { return x, 5 * y },
	} {
		report := CheckJoint(j, correlatedRows(source, 2000, change), Options{Alpha: 0.001})
		if !slices.ContainsFunc(report.Findings, func(finding string) bool { return strings.Contains(finding, says) }) {
			t.Errorf("the findings do not say %q: %q", says, report.Findings)
		}
	}
}

func TestJointFalseAlarmRate(t *testing.T) {
	const alpha = 0.1
	j, source, runs := correlated(t), rand.New(rand.NewPCG(3, 4)), 150**effort
	for name, store := range map[string]func(x, y float64) (float64, float64){
		"exact":   func(x, y float64) (float64, float64) { return x, y },
		"rounded": func(x, y float64) (float64, float64) { return math.Round(x), math.Round(y) },
	} {
		alarms := 0
		for range runs {
			alarms += either(CheckJoint(j, correlatedRows(source, 40, store), Options{Alpha: alpha, MayBeRounded: true}).Passed(), 0, 1)
		}
		t.Logf("%s: %d of %d runs fail at alpha %g", name, alarms, runs, alpha)
		if binomialAtLeast(alarms, runs, alpha) < 1e-3 || alarms == 0 {
			t.Errorf("%s: the rate of false alarms is not near %g", name, alpha)
		}
	}
}
