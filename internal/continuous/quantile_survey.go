package continuous

import (
	"context"
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// surveySlope shows that Q never falls, and finds where it is flat or jumps.
func (l *inverse) surveySlope(ctx context.Context) error {
	m := &measurer{budget: survey.NewBudget(ctx, survey.Allowance)}
	result, err := survey.Run(survey.Job{
		Formula: l.slope, Antiderivative: l.q, Domain: unit, Negligible: drawingDepth, ByLength: true, Budget: m.budget,
		Weigh: func(p survey.Piece, _ float64) (logMass float64, err error) {
			if l.probes = append(l.probes, p.At(p.Far)); !p.NonNegative && !p.Tip {
				_, err = m.fit(p)
			}
			return p.Far.Sub(p.Near).Log64(), err
		},
		WeighBreak: func(at, margin wide.Float) (float64, error) { return -inf, l.addBreak(at, margin) },
	})
	slices.SortFunc(l.breaks, func(a, b quantileBreak) int { return a.at.Cmp(b.at) })
	l.flat, l.summary.Proven = law.Union(result.Empty), result.Proven
	return err
}

// addBreak notes a break of Q, unless Q falls there, by a jump or through a pole.
func (l *inverse) addBreak(at, margin wide.Float) error {
	const rounding, growing = 1e-28, 1.01
	if wide.Min(at, one.Sub(at)).Float64() < rounding { // it is an end
		return nil
	}
	size, doubtful := jump(l.q, at, margin)
	pole := math.Abs(l.q.EvalWide(at.Add(margin)).Div(l.q.EvalWide(at.Add(margin.Ldexp(8)))).Float64()) > growing
	if size.Sign() < 0 && !doubtful || pole && l.value(at.Add(margin)) < l.value(at.Sub(margin)) {
		return &survey.Fault{Reason: law.Negative, At: at.Float64()}
	}
	l.breaks = append(l.breaks, quantileBreak{at, margin, size.Sign() > 0 && !doubtful})
	return nil
}

// truncate keeps the values of u whose quantiles lie in the domain.
func (l *inverse) truncate() error {
	domain := l.statement.Domain
	if !math.IsInf(domain.Low, 0) && l.end(wide.Float{}) < domain.Low {
		l.first = l.level(math.Nextafter(domain.Low, -inf))
	}
	if !math.IsInf(domain.High, 0) && l.end(one) > domain.High {
		l.last = l.level(domain.High)
	}
	if l.mass().Cmp(nearZero) <= 0 {
		return &survey.Fault{Reason: law.NoMass, At: nan}
	}
	for _, upper := range [2]bool{false, true} {
		if x := l.value(l.u(mayOverflow, upper)); math.IsNaN(x) {
			return &survey.Fault{Reason: law.Undefined, At: l.u(mayOverflow, upper).Float64()}
		} else if math.IsInf(x, 0) {
			return &survey.Fault{Reason: tooHeavy, At: x}
		}
	}
	return nil
}

func (l *inverse) summarize() {
	s := &l.summary
	s.Mass, s.LogMass, s.Atoms, s.Error = l.mass().Float64(), l.mass().Log64(), l.findAtoms(), l.noiseError()
	s.Kind = kindOf(s.Atoms, 1e-12)
	var gaps []law.Range
	for _, b := range l.breaks {
		if b.jumps {
			gaps = append(gaps, law.Range{Low: l.value(b.at.Sub(b.margin)), High: l.value(b.at.Add(b.margin))})
		}
	}
	whole := law.Range{Low: l.Quantile(0, false), High: l.Quantile(0, true)}
	support := law.Without(whole, gaps)
	for _, a := range s.Atoms {
		support = append(support, law.Range{Low: a.Value, High: a.Value})
	}
	if s.Support = law.Union(support); len(s.Support) == 0 {
		s.Support = []law.Range{whole}
	}
}

// findAtoms returns the values at which Q is flat. It is constant between two breaks if it is flat
// anywhere between them.
func (l *inverse) findAtoms() (atoms []law.Atom) {
	cuts := []wide.Float{{}, one}
	for _, b := range l.breaks {
		cuts = append(cuts, b.at)
	}
	slices.SortFunc(cuts, wide.Float.Cmp)
	for i := 1; i < len(cuts); i++ {
		from, to := wide.Max(cuts[i-1], l.first), wide.Min(cuts[i], l.last)
		middle, p := from.Add(to).Ldexp(-1), to.Sub(from).Div(l.mass()).Float64()
		u := middle.Float64()
		if p <= tie*u || !slices.ContainsFunc(l.flat, func(r law.Range) bool { return r.Low <= u && u <= r.High }) {
			continue
		}
		if x, n := l.value(middle), len(atoms); n > 0 && atoms[n-1].Value == x {
			atoms[n-1].Prob += p
		} else {
			atoms = append(atoms, law.Atom{Value: x, Prob: p})
		}
	}
	return atoms
}

// noiseError returns the most that Q's rounding noise, beyond that of x itself, moves a few tail probabilities.
func (l *inverse) noiseError() float64 {
	worst := 0x1p-52
	for _, p := range []float64{promiseFloor, 1e-6, 1e-3, 0.3} {
		for _, upper := range [2]bool{false, true} {
			u := l.u(p, upper)
			x := l.q.EvalWide(u)
			perEFold := l.slope.EvalWide(u).Abs().Mul(l.mass()).Scale(p)
			if err := x.Noise().Sub(x.Abs().Ldexp(-53)).Div(perEFold).Float64(); err > worst && err < inf {
				worst = err
			}
		}
	}
	return worst
}
