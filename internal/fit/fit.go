// Package fit tests whether numbers are independent draws from a distribution.
//
// A stored number stands for a cell of the line: an atom, all that rounds to it, or the few
// float64 values that a pole piles up on (ruler.go). Tests either count whole cells (counts.go), or
// first place each draw at random within its cell's share of probability, which makes right draws
// exactly uniform whatever the distribution (uniform.go, order.go). The tests then share one
// false-alarm rate, by Bonferroni's inequality.
package fit

import (
	"math"
	"slices"
	"sync"

	"github.com/variate/variate/sampler"
)

// Options adjust a check.
type Options struct {
	Alpha        float64  // the most that the chance of failing right draws may be
	MayBeRounded bool     // the draws were saved by someone, and are taken to be as exact as they look
	Labels       []string // of the draws, if they are indices: the distribution's, then any others
	NaNs         int      // that were taken out of the draws; they count as outside the support
	Threads      int      // 0 means all cores
}

// A Test is the outcome of one test. Its numbers are NaN if it was skipped.
type Test struct {
	Name      string // a stable identifier
	Title     string
	Statistic float64
	Freedom   int // the degrees of freedom, of a chi-squared statistic
	P         float64
	Level     float64 // the test's part of alpha; it fails with a P below that
	Counts    []Count // of a test that compares a few
	Skipped   string  // why it cannot be applied, or ""

	share   float64       // of alpha, relative to the other tests
	finding func() string // what is off, if the test fails
}

// Failed reports whether the test rejects the draws.
func (t Test) Failed() bool { return t.P < t.Level || t.P == 0 }

// A Report is the outcome of a check.
type Report struct {
	N        int
	Tests    []Test
	P        float64  // the least alpha at which the draws would fail
	Findings []string // what is off, in words; empty if and only if the draws pass
	Rounded  bool
	Notes    []string // what limits the check
}

// Passed reports whether no test rejects the draws.
func (r *Report) Passed() bool { return !slices.ContainsFunc(r.Tests, Test.Failed) }

// The tests' shares of alpha.
const (
	fullShare = 1.0
	halfShare = 0.5
	// A test with a loose bound for its p-value would leave a larger share unused, and what it looks
	// for is glaring when it is there.
	tokenShare = 0.02
)

// beyondDoubt is a p-value at which a cause may be named, whatever alpha is.
const beyondDoubt = 1e-6

// Check tests the draws, which it leaves as they are, against d.
func Check(d *sampler.Distribution, draws []float64, options Options) *Report {
	var rounding Rounding
	if options.MayBeRounded {
		rounding = roundingFor(d, draws)
	}
	return newRuler(d, len(draws), rounding, options.Labels).check(draws, options)
}

// A sample is the draws that lie in the support, in the forms that the tests take.
type sample struct {
	*ruler
	draws    []float64 // in the order given
	sorted   []float64
	uniforms []float64 // in the order given, until the tests of order are done; then ascending
}

func (r *ruler) check(draws []float64, options Options) *Report {
	inside, support := r.supportTest(draws, options.NaNs)
	s := &sample{ruler: r, draws: inside, sorted: slices.Clone(inside)}
	var sorting sync.WaitGroup
	sorting.Go(func() { sortFloats(s.sorted) })
	s.uniforms = r.uniforms(inside, options.Threads)
	order := s.orderTests()
	sortFloats(s.uniforms)
	sorting.Wait()

	tests := slices.Concat([]Test{support}, s.distanceTests(), s.countTests(), order)
	report := &Report{N: len(draws), Tests: tests, Rounded: !r.rounding.isExact(), Notes: r.notes()}
	report.judge(options.Alpha)
	return report
}

// judge divides alpha among the tests that were run, and puts their failures into words.
func (r *Report) judge(alpha float64) {
	total := 0.0
	for _, t := range r.Tests {
		total += t.share
	}
	r.P = 1
	for i := range r.Tests {
		t := &r.Tests[i]
		if t.share > 0 {
			t.Level = alpha * t.share / total
			r.P = min(r.P, t.P*total/t.share)
		} else if t.P == 0 {
			r.P = 0
		}
		if t.Failed() {
			if finding := t.finding(); !slices.Contains(r.Findings, finding) {
				r.Findings = append(r.Findings, finding)
			}
		}
	}
}

// The reasons for skipping a test.
const (
	tooFew    = "too few draws"
	unordered = "labels have no order"
	oneValue  = "the distribution has one value"
)

func (t Test) skip(reason string) Test {
	return Test{Name: t.Name, Title: t.Title, Statistic: math.NaN(), P: math.NaN(), Level: math.NaN(), Skipped: reason}
}

// obstacle returns why a test that needs so many draws cannot be applied, or "".
func (s *sample) obstacle(least int) string {
	switch {
	case s.certain:
		return oneValue
	case len(s.draws) < least:
		return tooFew
	}
	return ""
}

// orderedObstacle is obstacle for a test that compares values by size.
func (s *sample) orderedObstacle(least int) string {
	if s.labels != nil {
		return unordered
	}
	return s.obstacle(least)
}

func (s *sample) size() float64 { return float64(len(s.draws)) }
