package experiment

import (
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/tally"
)

// A Result is the estimates of an experiment or of one of its shards, with what is needed to repeat
// and to merge them. Its JSON is that of "sample run --json", which every later release reads.
type Result struct {
	Release       string // of variate
	Digest        string // of the experiment
	Seed          uint64
	N             uint64 // the rows of each run, in all shards together
	Shard, Shards uint64 // both 1 for the whole
	Runs          []Run

	source string // the file that it was read from, or ""
	notes  []string
}

// A Run is the result for one combination of the swept parameters.
type Run struct {
	Params    map[string]float64 // all of them, swept or not
	N         uint64             // the rows that the estimates are from
	Estimates []Estimate         // in the file's order
}

// An Estimate is the mean of a formula over the rows. What too few rows cannot give is NaN.
type Estimate struct {
	Name         string
	Mean, StdErr float64
	// Low and High bound a 95% confidence interval. For an event that is rare or was never seen it
	// is the exact binomial one, and not the mean ± 1.96 standard errors.
	Low, High float64

	tally    tally.Tally
	possible interval.Interval
}

func newEstimate(name string, t tally.Tally, possible interval.Interval) Estimate {
	e := Estimate{Name: name, Mean: t.Mean(), StdErr: t.StdErr(), tally: t, possible: possible}
	e.Low, e.High = t.Interval(possible)
	return e
}

// Estimate returns the estimate of the given name.
func (r Run) Estimate(name string) (e Estimate, ok bool) {
	at := slices.IndexFunc(r.Estimates, func(e Estimate) bool { return e.Name == name })
	if at < 0 {
		return e, false
	}
	return r.Estimates[at], true
}

// Notes returns what a user should be told about the result, such as that an error is not to be trusted.
func (r *Result) Notes() []string {
	notes, noted := slices.Clone(r.notes), map[string]bool{}
	for _, run := range r.Runs {
		for _, e := range run.Estimates {
			if doubt := e.doubt(); doubt != "" && !noted[e.Name] && r.Shards == 1 {
				where := ""
				if len(r.Runs) > 1 {
					where = "in at least one run, "
				}
				notes, noted[e.Name] = append(notes, fmt.Sprintf("estimate %s: %s%s", e.Name, where, doubt)), true
			}
		}
	}
	return notes
}

func (e Estimate) doubt() string {
	switch same := e.tally.N > 1 && e.tally.Min == e.tally.Max; {
	case same && math.IsInf(e.High-e.Low, 0):
		return "every row gave the same value, and those not seen could be of any size"
	case same && e.High > e.Low:
		return "every row gave the same value, so go by the interval, and not by the standard error"
	case e.tally.Dominated():
		return "one row makes up over a quarter of the variance, which may be infinite; the error may be far too small"
	}
	return ""
}

// release returns the version of this module in the running program.
func release() string {
	const path = "github.com/variate/variate"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == path && module.Version != "" {
				return module.Version
			}
		}
	}
	return "(devel)"
}
