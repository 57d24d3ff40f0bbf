package discrete

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// farTail is below any probability that a draw asks about, and far above what forDraws leaves out.
const farTail = 1e-21

// FromWeights returns the law on the integers of the domain whose weights are the formula.
func FromWeights(ctx context.Context, s law.Statement) (law.Law, error) {
	l, err := fromWeights(ctx, s)
	if f, ok := errors.AsType[*survey.Fault](err); ok {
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
	p.sums, err = sumWeights(ctx, s, forDraws, usualPeriod(s.Domain))
	if hasReason(err, law.OverLimit) && len(byResidue(s.Formula, s.Variable, longestPeriod)) > longPeriod {
		p.sums, err = sumWeights(ctx, s, forDraws, longestPeriod)
	}
	if err != nil {
		return nil, err
	}
	if p.total.Sign() == 0 {
		return nil, &survey.Fault{Reason: law.NoMass, At: math.NaN()}
	}
	p.far = sync.OnceValue(func() *sums {
		if far, err := sumWeights(context.Background(), s, forFarTails, len(p.classes)); err == nil {
			return far
		}
		return p.sums
	})
	support := p.support()
	if l, err = newIntegers(p, support, p.total); err != nil {
		return nil, err
	}
	l.summary.Error, l.summary.Proven, l.summary.Notes = p.error(p.total.Scale(floorShare)), true, p.notes(support)
	for _, one := range p.series {
		l.summary.Proven = l.summary.Proven && one.proven
	}
	return l, nil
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

// oscillates reports whether the weights may swing from one integer to the next throughout.
func (p *pmf) oscillates() bool { return len(p.classes) > 1 || p.classes[0].filter != nil }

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
	return sumOrDiverge(s, max(len(p.classes), usualPeriod(s.Domain))).Div(p.total)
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
