package discrete

import (
	"context"
	"errors"
	"math"

	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A depth says what a sum may leave out, as logs of shares of it.
type depth struct {
	wanted float64 // in each stretch that is dropped
	needed float64 // the same once the easy work is spent
	most   float64 // in all, once the allowance is
}

var (
	// forDraws leaves out less than a thousandth of the finest step, 2^-53 of a tail of 1e-15.
	// What it needs is the promise's floor of 2^-64.
	forDraws = depth{wanted: -78, needed: -50, most: -45}
	// forFarTails goes on to where a probability underflows.
	forFarTails = depth{wanted: -780, needed: -50, most: -45}
	// forMoments asks for 21 digits and settles for 7: nothing is promised of moments.
	forMoments = depth{wanted: -48, needed: -22, most: -16}
)

// sums holds the classes of a formula, and the series of those that have any weight.
type sums struct {
	classes []class // by offset
	series  []*series
	total   wide.Float
}

// usualPeriod returns the longest period that is tried first. Each class costs time in the set-up,
// and in every draw that no guide lists.
func usualPeriod(domain law.Range) int {
	// Where such draws are many but the terms can be summed one by one, that is quicker.
	const listable = 1 << 20
	if count := domain.High - domain.Low; count > mostListed && count <= listable {
		return shortPeriod
	}
	return longPeriod
}

// compileClasses splits a formula by a period of at most longest.
func compileClasses(s law.Statement, longest int) ([]class, error) {
	formulas := byResidue(s.Formula, s.Variable, longest)
	classes := make([]class, len(formulas))
	for offset, formula := range formulas {
		tape, err := compile.Tape(formula, s.Variable)
		if err != nil {
			return nil, err
		}
		classes[offset] = class{
			tape: tape, period: float64(len(formulas)), offset: float64(offset), filter: newFilter(formula, s.Variable),
			summands: lazySummands(formula, s.Variable),
		}
	}
	return classes, nil
}

func hasReason(err error, reason law.Reason) bool {
	f, ok := errors.AsType[*survey.Fault](err)
	return ok && f.Reason == reason
}

// sumWeights sums a formula over a domain whose ends are integers or infinite, by a period of at most longest.
func sumWeights(ctx context.Context, s law.Statement, d depth, longest int) (*sums, error) {
	classes, err := compileClasses(s, longest)
	if err != nil {
		return nil, err
	}
	all, work := &sums{classes: classes}, &meter{ctx: ctx}
	for offset, c := range classes {
		r := c.indexes(s.Domain)
		if r.Low > r.High {
			continue
		}
		one := sumClass(&weights{class: c, meter: work, natural: s.Natural}, r, d)
		if work.err != nil {
			return nil, work.err
		}
		classes[offset] = one.class
		if len(one.lasts) > 0 {
			all.series, all.total = append(all.series, one), all.total.Add(one.mass())
		}
	}
	return all, nil
}

// sumOrDiverge returns a sum for a moment, with its error as noise: +Inf if it diverges, and NaN
// if it cannot be found.
func sumOrDiverge(s law.Statement, longest int) wide.Float {
	if s.Domain.Low > s.Domain.High {
		return wide.Float{}
	}
	all, err := sumWeights(context.Background(), s, forMoments, longest)
	if hasReason(err, law.InfiniteMass) {
		return wide.From(math.Inf(1))
	} else if err != nil {
		return wide.From(math.NaN())
	}
	return all.total.Blur(min(all.error(all.total), guess))
}

// error returns the greatest error of a partial sum, relative to it plus floor.
func (s *sums) error(floor wide.Float) float64 {
	worst := 0x1p-53
	for _, one := range s.series {
		worst = max(worst, one.error(floor))
	}
	return worst
}

// weightAt returns the formula's value at the integer k.
func weightAt(classes []class, k float64) wide.Float {
	period := float64(len(classes))
	c := classes[int(math.Mod(math.Mod(k, period)+period, period))]
	return c.at(c.index(k))
}

func (s *sums) weightOfTail(k float64, upper, rough bool) wide.Float {
	var sum wide.Float
	for _, one := range s.series {
		sum = sum.Add(one.tail(one.index(k), upper, rough))
	}
	return sum
}

// reach returns the quantile, which lies between those of the classes.
func (s *sums) reach(p float64, upper bool) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, one := range s.series {
		k := one.value(one.reach(one.mass().Scale(p), upper))
		low, high = min(low, k), max(high, k)
	}
	if low == high || math.IsInf(high-low, 0) {
		return high
	}
	goal := s.total.Scale(p)
	return LeastInteger(func(k float64) float64 {
		excess := s.weightOfTail(k, upper, true).Sub(goal).Div(goal).Float64()
		if math.Abs(excess) < 1e-12 { // too close for a rough tail to call
			excess = s.weightOfTail(k, upper, false).Sub(goal).Div(goal).Float64()
		}
		if upper {
			return -excess
		}
		return excess
	}, low, high)
}
