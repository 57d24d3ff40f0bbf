package discrete

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

var (
	// forDraws leaves out less than a thousandth of the finest step, 2^-53 of a tail of 1e-15.
	// What it needs is the promise's floor of 2^-64.
	forDraws = depth{wanted: -78, needed: -50, most: -45}
	// forFarTails goes on to where a probability underflows.
	forFarTails = depth{wanted: -780, needed: -50, most: -45}
	forMoments  = depth{wanted: -48, needed: -22, most: -16}
)

// farTail is below any probability that a draw asks about, and far above what forDraws leaves out.
const farTail = 1e-21

// FromWeights returns the law on the integers of the domain whose weights are the formula.
func FromWeights(ctx context.Context, s law.Statement) (law.Law, error) {
	l, err := fromWeights(ctx, s)
	if f, ok := errors.AsType[*fault](err); ok {
		return nil, refuseWeights(ctx, s, f)
	} else if err != nil {
		return nil, err
	}
	return l, nil
}

func fromWeights(ctx context.Context, s law.Statement) (l *Integers, err error) {
	if s.Domain, err = integersIn(s.Domain); err != nil {
		return nil, err
	}
	p := &pmf{statement: s}
	if p.sums, err = sumWeights(ctx, s, forDraws); err != nil {
		return nil, err
	}
	if p.total.Sign() == 0 {
		return nil, &fault{law.NoMass, math.NaN()}
	}
	p.far = sync.OnceValue(func() *sums {
		if far, err := sumWeights(context.Background(), s, forFarTails); err == nil {
			return far
		}
		return p.sums
	})
	support := p.support()
	if l, err = newIntegers(p, support, p.total); err != nil {
		return nil, err
	}
	l.summary.Error, l.summary.Proven, l.summary.Notes = 0x1p-53, true, p.notes(support)
	for _, one := range p.series {
		l.summary.Error = max(l.summary.Error, one.error(p.total.Scale(floorShare)))
		l.summary.Proven = l.summary.Proven && one.proven
	}
	return l, nil
}

// sums holds the classes of a formula, and the series of those that have any weight.
type sums struct {
	classes []class // by offset
	series  []*series
	total   wide.Float
}

func compileClasses(s law.Statement) ([]class, error) {
	// A draw that no guide lists takes time for each class. Where such draws are many but the
	// terms can be summed one by one, that is quicker than a long period.
	const shortPeriod, listable = 16, 1 << 20
	longest := longestPeriod
	if count := s.Domain.High - s.Domain.Low; count > mostListed && count <= listable {
		longest = shortPeriod
	}
	formulas := byResidue(s.Formula, s.Variable, longest)
	classes := make([]class, len(formulas))
	for offset, formula := range formulas {
		tape, err := compile.Tape(formula, s.Variable)
		if err != nil {
			return nil, err
		}
		classes[offset] = class{tape, float64(len(formulas)), float64(offset)}
	}
	return classes, nil
}

// sumWeights sums a formula over a domain whose ends are integers or infinite.
func sumWeights(ctx context.Context, s law.Statement, d depth) (*sums, error) {
	classes, err := compileClasses(s)
	if err != nil {
		return nil, err
	}
	all, work := &sums{classes: classes}, &meter{ctx: ctx}
	for _, c := range classes {
		r := c.indexes(s.Domain)
		if r.Low > r.High {
			continue
		}
		one := sumClass(&weights{class: c, meter: work, natural: s.Natural}, r, d)
		if work.err != nil {
			return nil, work.err
		}
		if len(one.lasts) > 0 {
			all.series, all.total = append(all.series, one), all.total.Add(one.mass())
		}
	}
	return all, nil
}

// sumOrDiverge returns a sum for a moment: +Inf if it diverges, and NaN if it cannot be found.
func sumOrDiverge(s law.Statement) wide.Float {
	if s.Domain.Low > s.Domain.High {
		return wide.Float{}
	}
	all, err := sumWeights(context.Background(), s, forMoments)
	if f, ok := errors.AsType[*fault](err); ok && f.reason == law.InfiniteMass {
		return wide.From(math.Inf(1))
	} else if err != nil {
		return wide.From(math.NaN())
	}
	return all.total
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

// A pmf is the source of a law that is given by its weights.
type pmf struct {
	statement law.Statement
	*sums
	far func() *sums // the same, summed much further into the tails on first use
}

// asPMF returns the source of l, or nil if l is not given by weights on the integers.
func asPMF(l law.Law) (p *pmf) {
	if integers, ok := l.(*Integers); ok {
		p, _ = integers.source.(*pmf)
	}
	return p
}

func (p *pmf) prob(k float64) wide.Float { return weightAt(p.classes, k).Div(p.total) }

func (p *pmf) tail(k float64, upper bool) wide.Float {
	if tail := p.weightOfTail(k, upper, false).Div(p.total); tail.Float64() >= farTail {
		return tail
	}
	return p.far().weightOfTail(k, upper, false).Div(p.total)
}

func (p *pmf) roughTail(k float64, upper bool) float64 {
	return p.weightOfTail(k, upper, true).Div(p.total).Float64()
}

func (p *pmf) quantile(tail float64, upper bool) float64 {
	if tail < farTail {
		return p.far().reach(tail, upper)
	}
	return p.reach(tail, upper)
}

func (p *pmf) moment(centre float64, order int, upper bool) wide.Float {
	s := p.statement
	distance := expr.Apply(expr.Sub, expr.Name(s.Variable), expr.Number(centre))
	if upper {
		s.Domain.Low = centre + 1
	} else {
		s.Domain.High, distance = centre-1, expr.Apply(expr.Neg, distance)
	}
	s.Formula = expr.Apply(expr.Mul, s.Formula, expr.Apply(expr.Pow, distance, expr.Number(float64(order))))
	return sumOrDiverge(s).Div(p.total)
}

func (p *pmf) probes() []float64 {
	var places []float64
	for _, one := range p.series {
		for i, last := range one.lasts {
			if one.sums[i] != nil {
				places = append(places, one.value(one.sums[i].before), one.value(last))
			}
		}
	}
	slices.Sort(places)
	return places
}

func (p *pmf) peak() float64 {
	best := slices.MaxFunc(p.series, func(a, b *series) int { return a.at(a.peak).Cmp(b.at(b.peak)) })
	return best.value(best.peak)
}

// support returns the first and the last integer that have a weight, however small.
func (p *pmf) support() law.Range {
	found := law.Range{Low: math.Inf(1), High: math.Inf(-1)}
	for _, one := range p.series {
		w := &weights{class: one.class, meter: &meter{}}
		low, high := -one.left.horizon, one.right.horizon
		first, last := w.outermost(low, high), w.outermost(high, low)
		r, whole := law.Range{Low: one.value(first), High: one.value(last)}, one.indexes(p.statement.Domain)
		if first == low {
			r.Low = one.value(whole.Low)
		}
		if last == high {
			r.High = one.value(whole.High)
		}
		found = law.Range{Low: min(found.Low, r.Low), High: max(found.High, r.High)}
	}
	return found
}

// notes says so if the formula's own domain has ended the support.
func (p *pmf) notes(support law.Range) []string {
	undefined := func(k float64) bool { return math.Abs(k) < exactLimit && weightAt(p.classes, k).IsNaN() }
	outside := []float64{support.Low - 2, support.Low - 1, support.High + 1, support.High + 2} // a zero may lie between
	if !p.statement.Natural || !slices.ContainsFunc(outside, undefined) {
		return nil
	}
	return []string{definedNote(support)}
}
