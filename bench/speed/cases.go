package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/variate/variate/sampler"
)

// A problem is a line of testdata/cases, less its reference values.
type problem struct {
	ID, Form, Formula, Domain string
	Params                    map[string]float64
}

func (p problem) build() *sampler.Distribution {
	var options []sampler.Option
	if p.Domain != "" {
		options = append(options, sampler.Domain(p.Domain))
	}
	for name, value := range p.Params {
		options = append(options, sampler.Param(name, value))
	}
	construct := sampler.PDF
	switch p.Form {
	case "logpdf":
		construct = sampler.LogPDF
	case "cdf":
		construct = sampler.CDF
	case "quantile":
		construct = sampler.Quantile
	}
	d, err := construct(p.Formula, options...)
	if err != nil {
		log.Fatalf("%s: %v", p.ID, err)
	}
	return d
}

func readSuite(name string) []problem {
	var problems []problem
	for line := range bytes.Lines(must(os.ReadFile("testdata/cases/" + name + ".jsonl"))) {
		var p problem
		must(0, json.Unmarshal(line, &p))
		problems = append(problems, p)
	}
	return problems
}

// A timing is one case's figures.
type timing struct {
	id          string
	setUp, fill float64
}

func cases() {
	var timings []timing
	for _, p := range slices.Concat(readSuite("families"), readSuite("hard")) {
		timings = append(timings, timing{p.ID, setUpTime(3, p.build), fillTime(p.build())})
	}
	normal := fillTime(six[0].build())
	title := fmt.Sprintf("The %d cases of `families` and `hard`", len(timings))
	r := newReport(title, "case", "set-up, ms", "Fill, ns a draw", "times the normal's")
	add := func(name string, t timing) { r.add(name, t.setUp/millisecond, t.fill, t.fill/normal) }

	bySetUp := slices.SortedFunc(slices.Values(timings), func(a, b timing) int { return cmp.Compare(b.setUp, a.setUp) })
	byFill := slices.SortedFunc(slices.Values(timings), func(a, b timing) int { return cmp.Compare(b.fill, a.fill) })
	add("median", timing{setUp: bySetUp[len(timings)/2].setUp, fill: byFill[len(timings)/2].fill})
	const shown = 3
	for _, t := range bySetUp[:shown] {
		add("slowest set-up: "+t.id, t)
	}
	for _, t := range byFill[:shown] {
		add("slowest Fill: "+t.id, t)
	}
}

// mixtures times normals of unit spread, five apart, with weights 1, 2, 3, 1, ...
func mixtures() {
	r := newReport("Mixtures of normals", "mixture", "set-up, ms", "Fill, ns a draw")
	for _, n := range []int{10, 100, 1000} {
		terms, weights := make([]string, n), make([]float64, n)
		for i := range terms {
			weights[i] = float64(1 + i%3)
			terms[i] = fmt.Sprintf("%v*normpdf(x, %d, 1)", weights[i], 5*i)
		}
		add := func(how string, build func() *sampler.Distribution) {
			var d *sampler.Distribution
			setUp := setUpTime(max(1, 100/n), func() *sampler.Distribution { d = build(); return d })
			r.add(fmt.Sprint(n, how), setUp/millisecond, fillTime(d))
		}
		add(", as one formula", problem{ID: "mixture", Formula: strings.Join(terms, " + ")}.build)
		add(", by `Mixture`, with building the parts", func() *sampler.Distribution {
			parts := make([]*sampler.Distribution, n)
			for i := range parts {
				parts[i] = must(sampler.PDF(terms[i]))
			}
			return must(sampler.Mixture(parts, weights))
		})
	}
}
