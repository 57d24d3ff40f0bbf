package main

import (
	"fmt"

	"github.com/variate/variate/sampler"
)

func rejection() {
	r := newReport("Rejection", "density and method", "ns", "UNU.RAN ns", "ratio", "set-up ms", "UNU.RAN set-up ms")
	for _, c := range []struct{ name, formula, domain string }{
		{"normal", "exp(-x^2/2)", "-inf,inf"},
		{"gamma", "x^1.5*exp(-x)", "0,inf"},
	} {
		for _, pair := range [][2]string{{"envelope", "tdr"}, {"ars", "ars"}} {
			build := func() *sampler.Distribution {
				return must(sampler.PDF(c.formula, sampler.Domain(c.domain), sampler.Method(pair[0])))
			}
			ours, theirs := fillTime(build()), numbers(built("pinv", c.name, pair[1]))
			r.add(fmt.Sprintf("%s, `%s` against %s", c.name, pair[0], pair[1]),
				ours, theirs[0], theirs[0]/ours, setUpTime(longRuns, build)/millisecond, theirs[1]/millisecond)
		}
	}
	fmt.Println()
	joints()
}

func joints() {
	r := newReport("Joint densities", "density", "ns a row", "set-up ms")
	for _, c := range []struct{ name, formula, variables string }{
		{"disc", "x^2 + y^2 < 1", "xy"},
		{"normal, correlation 0.8", "exp(-(x^2 - 1.6*x*y + y^2)/0.72)", "xy"},
		{"Cauchy, 2 variables", "(1 + x^2 + y^2)^-1.5", "xy"},
		{"correlated normal, 4 variables", "exp(-(x^2 + y^2 + z^2 + w^2 - x*y - y*z - z*w))", "xyzw"},
	} {
		var domains []sampler.Option
		var columns [][]float64
		for _, name := range c.variables {
			domains, columns = append(domains, sampler.Domain(string(name)+"=-inf,inf")), append(columns, make([]float64, buffer))
		}
		var s *sampler.JointStream
		setUp := least(3, func() { s = must(sampler.JointPDF(c.formula, domains...)).Stream(1) })
		r.add(c.name, least(longRuns*4, func() { s.Fill(columns...) })/buffer, setUp/millisecond)
	}
}
