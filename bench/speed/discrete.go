package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"

	"github.com/variate/variate/sampler"
)

// discrete is the first half of bench/discrete/run.
func discrete() {
	pmf := func(formula string, low, high float64) func() *sampler.Distribution {
		return func() *sampler.Distribution { return must(sampler.PMF(formula, sampler.On(low, high))) }
	}
	inf, source := math.Inf(1), rand.New(rand.NewPCG(1, 1))
	rows, weights, observations := make([]float64, 1000), make([]float64, 1000), make([]float64, 1e6)
	for i := range rows {
		rows[i], weights[i] = float64(i), source.Float64()
	}
	for i := range observations {
		observations[i] = source.NormFloat64()
	}
	poisson := pmf("4^k/factorial(k)", 0, inf)

	r := newReport("Discrete draws, ns a draw", "distribution", "variate", "SciPy DiscreteGuideTable", "times as fast")
	beside := func(name string, d *sampler.Distribution, values []float64) {
		own, peer := fillTime(d), guideTableTime(d, values)
		r.add(name, own, peer, peer/own)
	}
	beside("Poisson(4)", poisson(), rows[:40])
	beside("table of 1,000 rows", must(sampler.Table(rows, weights)), rows)
	fmt.Println()

	r = newReport("Other discrete laws, and composition", "distribution", "ns a draw", "set-up, ms")
	for _, c := range []struct {
		name  string
		build func() *sampler.Distribution
	}{
		{"Poisson(4)", poisson},
		{"Poisson(1e7)", pmf("1e7^k/factorial(k)", 0, inf)},
		{"Zipf, exponent 1.7", pmf("k^-1.7", 1, inf)},
		{"geometric, p = 1e-6", pmf("(1 - 1e-6)^k", 0, inf)},
		{"geometric, p = 1e-9", pmf("(1 - 1e-9)^k", 0, inf)},
		{"uniform on 1 to 1e6", pmf("1", 1, 1e6)},
		{"uniform on 1 to 1e12", pmf("1", 1, 1e12)},
		{"CDF 1 - 0.9999^floor(x)", func() *sampler.Distribution { return must(sampler.CDF("1 - 0.9999^floor(x)", sampler.On(0, inf))) }},
		{"1e6 observations", func() *sampler.Distribution { return must(sampler.Empirical(observations)) }},
		{"histogram of 1,000 bins", func() *sampler.Distribution { return histogram(weights) }},
		{"Mixture of a normal and Poisson(4)", func() *sampler.Distribution {
			return must(sampler.Mixture([]*sampler.Distribution{must(sampler.PDF("normpdf(x)")), poisson()}, []float64{1, 1}))
		}},
		{"composition of two normals", func() *sampler.Distribution {
			return must(sampler.PDF("normpdf(x) + normpdf(x, 5, 2)", sampler.Method("composition")))
		}},
	} {
		r.add(c.name, fillTime(c.build()), setUpTime(longRuns, c.build)/millisecond)
	}
}

func histogram(counts []float64) *sampler.Distribution {
	var bins []sampler.Bin
	for i, count := range counts {
		bins = append(bins, sampler.Bin{Low: float64(i), High: float64(i + 1), Count: count})
	}
	return must(sampler.Histogram(bins))
}

// guideTableTime returns SciPy's time for a draw with the probabilities that d gives the values.
func guideTableTime(d *sampler.Distribution, values []float64) float64 {
	var weights strings.Builder
	for _, x := range values {
		fmt.Fprintln(&weights, d.Prob(x))
	}
	peer := exec.Command("/usr/bin/python3", "-B", "bench/discrete/guide.py")
	peer.Stdin = strings.NewReader(weights.String())
	return numbers(peer)[0]
}
