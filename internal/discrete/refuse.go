package discrete

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
)

// overflowing is a place beyond which an infinite or undefined value is more likely an overflow
// than a pole or the end of the formula's domain.
const overflowing = 1e8

func definedNote(r law.Range) string {
	return fmt.Sprintf("no domain was given; the formula is taken where it is defined, on the integers from %s to %s",
		integerText(r.Low), integerText(r.High))
}

func integerText(k float64) string {
	switch {
	case math.IsInf(k, 1):
		return "inf"
	case math.IsInf(k, -1):
		return "-inf"
	case math.Abs(k) > exactLimit:
		return strconv.FormatFloat(k, 'g', 3, 64)
	}
	return strconv.FormatFloat(k+0, 'f', 0, 64)
}

// refuseWeights puts a fault of a formula of weights into words, with a domain that would work.
func refuseWeights(ctx context.Context, s law.Statement, f *survey.Fault) error {
	classes, err := compileClasses(s, longPeriod)
	if err != nil {
		return err
	}
	domain, _ := integersIn(s.Domain)
	run, found := longestRun(domain, func(k float64) (good, positive bool) {
		w := weightAt(classes, k)
		return w.Sign() >= 0 && (math.Abs(k) > overflowing || !w.IsNaN() && !w.IsInf()), w.Sign() > 0
	})
	if f.Reason == law.Negative { // name a place that is easy to check
		for _, k := range append(startingPoints(domain), run.High+1, run.Low-1) {
			if k >= domain.Low && k <= domain.High && math.Abs(k) < math.Abs(f.At) && weightAt(classes, k).Sign() < 0 {
				f.At = k
			}
		}
	}
	refusal := wordWeights(s.Variable, f)
	if !found || f.Reason == law.OverLimit {
		return refusal
	}
	return adviseDomain(refusal, domain, run, func(r law.Range) bool {
		s.Domain, s.Natural = r, false
		_, err := fromWeights(ctx, s)
		return err == nil
	})
}

func wordWeights(variable string, f *survey.Fault) *law.Refusal {
	place := fmt.Sprintf("%s = %s", variable, integerText(f.At))
	switch {
	case f.Reason == law.NoMass:
		return law.Refuse(f.Reason, f.At, "there is no mass: the weight is zero or undefined at every integer of the domain")
	case f.Reason == law.OverLimit:
		return law.Refuse(f.Reason, f.At, "the weights are too irregular to sum in closed form near %s, and too many to sum one by one", place).
			Advise("give a --domain of at most a million integers")
	case f.Reason == law.InfiniteMass && math.IsInf(f.At, 0):
		return law.Refuse(f.Reason, f.At, "the mass is infinite: the sum of the weights diverges as %s goes to %s", variable, integerText(f.At)).
			Advise("give the --domain an end on that side")
	case f.Reason == law.InfiniteMass:
		return law.Refuse(f.Reason, f.At, "the weight at %s is infinite", place)
	}
	return law.Refuse(f.Reason, f.At, "the weight at %s is %s", place, f.Reason)
}

// refuse puts a fault of a staircase into words, with a domain that would work.
func (c *staircase) refuse(ctx context.Context, f *survey.Fault) error {
	place := fmt.Sprintf("%s = %s", c.statement.Variable, integerText(f.At))
	var refusal *law.Refusal
	switch {
	case f.Reason == law.NoMass:
		return law.Refuse(f.Reason, f.At, "the CDF does not rise on its domain, so there is no mass")
	case f.Reason == law.Decreasing:
		refusal = law.Refuse(f.Reason, f.At, "the CDF decreases at %s", place).Advise("if it gives the weights themselves, use --pmf")
	case f.Reason == law.Undefined:
		refusal = law.Refuse(f.Reason, f.At, "the CDF is undefined at %s", place)
	case math.IsInf(f.At, 0):
		refusal = law.Refuse(f.Reason, f.At, "the CDF is unbounded: it reaches no limit toward %s, so the mass is infinite", integerText(f.At))
	default:
		refusal = law.Refuse(f.Reason, f.At, "the CDF is unbounded at %s, so the mass is infinite", place)
	}
	domain, _ := integersIn(c.statement.Domain)
	run, found := longestRun(domain, func(k float64) (good, positive bool) {
		level := c.at(k).Float64()
		return level >= 0 && level <= 1+1e-15, level > 0
	})
	if !found {
		return refusal
	}
	return adviseDomain(refusal, domain, run, func(r law.Range) bool {
		other := &staircase{statement: c.statement, class: c.class}
		other.statement.Domain, other.statement.Natural = r, false
		_, err := other.build(ctx)
		return err == nil
	})
}

// longestRun returns the good integers of the domain around a positive one, preferring those just
// above 0. It gallops, so it may pass over a bad one.
func longestRun(domain law.Range, judge func(k float64) (good, positive bool)) (run law.Range, found bool) {
	good := func(k float64) bool { ok, _ := judge(k); return ok }
	for _, start := range startingPoints(domain) {
		if ok, positive := judge(start); ok && positive {
			return law.Range{Low: lastGood(good, start, domain.Low), High: lastGood(good, start, domain.High)}, true
		}
	}
	return run, false
}

// startingPoints returns integers of every magnitude in the domain, the usual ones first.
func startingPoints(domain law.Range) []float64 {
	var points []float64
	for _, sign := range []float64{1, -1} {
		for size := 1.0; size < exactLimit; size = math.Ceil(size * 1.3) {
			points = append(points, max(domain.Low, min(sign*size, domain.High)))
		}
		points = append(points, max(domain.Low, min(0, domain.High)))
	}
	return points
}

// lastGood returns the last integer on the way from start to end before one that is not good.
func lastGood(good func(float64) bool, start, end float64) float64 {
	direction := math.Copysign(1, end-start)
	for known := 0.0; known < min(math.Abs(end-start), exactLimit); {
		tried := min(known+math.Ceil((known+1)/8), math.Abs(end-start))
		if !good(start + direction*tried) {
			firstBad := firstInteger(func(distance float64) bool { return !good(start + direction*distance) }, known, tried)
			return start + direction*(firstBad-1)
		}
		known = tried
	}
	return end
}

// adviseDomain adds to a refusal the run of good integers, or its part from 0 or 1 on, if that works.
func adviseDomain(refusal *law.Refusal, domain, run law.Range, works func(law.Range) bool) *law.Refusal {
	tried := domain
	for _, low := range []float64{run.Low, max(run.Low, 0), max(run.Low, 1)} {
		if r := (law.Range{Low: low, High: run.High}); r != tried && r.Low < r.High {
			if tried = r; works(r) {
				return refusal.Advise("--domain %s,%s would work", integerText(r.Low), integerText(r.High))
			}
		}
	}
	return refusal
}
