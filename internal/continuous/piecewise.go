package continuous

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// piecewise is the law of a measured density.
type piecewise struct {
	density density
	domain  law.Range
	live    law.Range // the part of it that counts in the moments
	parts   []*part
	total   wide.Float
	summary law.Summary
	// tails[0][i] is the probability of the first i parts, and tails[1][i] that of the last i.
	tails  [2][]float64
	median float64

	// deep is the law measured down to the least float64, for tails that no draw reaches. It is nil
	// in that law itself, and gives nil if that is too much work.
	deep    func() *piecewise
	moments func() (mean, variance float64)
}

const (
	// Below these probabilities the deep law answers. Draws stop at 2^-65.
	deepQuantile = 0x1p-66
	deepTail     = 1e-13
	// mayOverflow is the most mass that may lie beyond the greatest float64.
	mayOverflow = 1e-10
	// tie is how close a probability must be to that of a border between parts to count as on it.
	tie = 0x1p-50
)

func newPiecewise(ctx context.Context, f density, domain law.Range) (*piecewise, error) {
	l, err := measureLaw(f, domain, drawingDepth, survey.NewBudget(ctx, f.allowance()))
	if err != nil {
		return nil, err
	}
	for _, end := range [2]float64{-math.MaxFloat64, math.MaxFloat64} {
		if l.RoughTail(end, end > 0) > mayOverflow {
			return nil, &survey.Fault{Reason: tooHeavy, At: math.Copysign(inf, end)}
		}
	}
	later := context.WithoutCancel(ctx)
	l.moments = sync.OnceValues(func() (float64, float64) { return l.findMoments(later) })
	l.deep = sync.OnceValue(func() *piecewise {
		deep, _ := measureLaw(f, domain, fullDepth, survey.NewBudget(later, f.allowance()/4))
		return deep
	})
	return l, nil
}

func measureLaw(f density, domain law.Range, depth float64, budget *survey.Budget) (*piecewise, error) {
	m, err := measure(f, domain, depth, budget)
	if err != nil {
		return nil, err
	}
	l := &piecewise{density: f, domain: domain, live: m.Live, parts: m.parts, total: m.total}
	below, above := m.runningMass()
	slices.Reverse(above)
	for side, masses := range [2][]wide.Float{below, above} {
		l.tails[side] = make([]float64, len(masses))
		for i, mass := range masses {
			l.tails[side][i] = mass.Div(m.total).Float64()
		}
	}
	for _, p := range l.parts {
		low, high := p.Ends()
		p.limits = law.Range{Low: l.clamp(low.Float64()), High: l.clamp(high.Float64())}
		if fitted, ok := p.shape.(*panel); ok {
			fitted.prepare()
		}
	}
	l.summarize(m)
	l.median = l.locate(0.5, false, true)
	return l, nil
}

func (l *piecewise) summarize(m *measurer) {
	l.summary = law.Summary{Kind: law.Continuous, Mass: m.total.Float64(), LogMass: m.total.Log64(),
		Error: max(m.err, 0x1p-52), Proven: m.Proven}
	support := law.Without(l.domain, slices.Concat(m.Empty, m.Undefined))
	discrete := !slices.ContainsFunc(l.parts, func(p *part) bool { _, ok := p.shape.(atom); return !ok })
	if discrete {
		support = nil // what is left of it weighs nothing
	}
	for _, p := range l.parts {
		if a, ok := p.shape.(atom); ok {
			support = append(support, law.Range{Low: a.value, High: a.value})
			if discrete || !a.doubtful {
				l.summary.Atoms = append(l.summary.Atoms, law.Atom{Value: a.value, Prob: p.mass.Div(m.total).Float64()})
			}
		}
	}
	l.summary.Support = law.Union(support)
	if discrete {
		l.summary.Kind = law.Discrete
	} else if len(l.summary.Atoms) > 0 {
		l.summary.Kind = law.Mixed
	}
	if len(l.summary.Support) == 0 { // narrower than one ulp
		at := l.parts[0].Middle()
		l.summary.Support = []law.Range{{Low: at, High: at}}
	}
	if len(m.Undefined) > 0 {
		defined := law.Without(l.domain, m.Undefined)
		l.summary.Notes = append(l.summary.Notes, fmt.Sprintf("the domain is where the formula is defined: %s", rangesText(defined)))
	}
}

func (l *piecewise) Summary() law.Summary { return l.summary }

func (l *piecewise) hull() law.Range {
	support := l.summary.Support
	return law.Range{Low: support[0].Low, High: support[len(support)-1].High}
}

// clamp returns the nearest finite x in the domain.
func (l *piecewise) clamp(x float64) float64 {
	return min(max(x, l.domain.Low, -math.MaxFloat64), l.domain.High, math.MaxFloat64) + 0
}

// from returns the i-th part from one end, and the probabilities of the parts counted from that end.
func (l *piecewise) from(upper bool, i int) (*part, []float64) {
	if upper {
		return l.parts[len(l.parts)-1-i], l.tails[1]
	}
	return l.parts[i], l.tails[0]
}

func (l *piecewise) deepLaw() *piecewise {
	if l.deep == nil {
		return nil
	}
	return l.deep()
}

func (l *piecewise) Quantile(p float64, upper bool) float64 {
	switch {
	case p == 0 && upper:
		return l.hull().High
	case p == 0:
		return l.hull().Low
	case p < deepQuantile && l.deepLaw() != nil:
		return l.deepLaw().Quantile(p, upper)
	case upper: // the two halves are summed apart, and must not cross
		return max(l.locate(p, true, true), l.median)
	}
	return l.locate(p, false, true)
}

// QuickQuantile is Quantile for a caller that can bear the last bit wavering.
func (l *piecewise) QuickQuantile(p float64, upper bool) float64 {
	if p < deepQuantile {
		return l.Quantile(p, upper)
	}
	return l.locate(p, upper, false)
}

func (l *piecewise) locate(p float64, upper, strict bool) float64 {
	// On a border, the least x lies in the lower of the two parts.
	_, tails := l.from(upper, 0)
	level := p * (1 - tie)
	if upper {
		level = p * (1 + tie)
	}
	i, _ := slices.BinarySearch(tails[1:len(tails)-1], level)
	found, _ := l.from(upper, i)
	if !upper && p >= tails[i+1]*(1-tie) || upper && p <= tails[i]*(1+tie) {
		return found.limits.High
	}
	x := found.place(min((p-tails[i])/(tails[i+1]-tails[i]), 1), upper, strict)
	return min(max(x, found.limits.Low), found.limits.High) + 0
}

func (l *piecewise) Tail(x float64, upper bool) float64 {
	p := l.RoughTail(x, upper)
	if p < deepTail && l.inside(x) && l.deepLaw() != nil {
		return l.deepLaw().Tail(x, upper)
	}
	return p
}

// inside reports whether there is mass on both sides of x.
func (l *piecewise) inside(x float64) bool {
	hull := l.hull()
	return x >= hull.Low && x < hull.High && !math.IsInf(x, 0)
}

// RoughTail is Tail for a caller to whom an error far below 2^-64 is nothing, however small the tail.
func (l *piecewise) RoughTail(x float64, upper bool) float64 {
	if !l.inside(x) {
		if (x >= l.hull().High) == upper {
			return 0
		}
		return 1
	}
	// i parts lie wholly at or below x.
	at := wide.From(x)
	i := sort.Search(len(l.parts), func(i int) bool { _, high := l.parts[i].Ends(); return high.Cmp(at) > 0 })
	p := l.tails[0][i]
	if upper {
		p = l.tails[1][len(l.parts)-i]
	}
	if i < len(l.parts) {
		if low, _ := l.parts[i].Ends(); low.Cmp(at) < 0 {
			if upper {
				p = l.tails[1][len(l.parts)-i-1]
			}
			p += l.parts[i].share(x, upper) * l.parts[i].mass.Div(l.total).Float64()
		}
	}
	return min(p, 1)
}

func (l *piecewise) Knots(upper bool) (breaks, probes []float64) {
	for i := 1; i < len(l.parts); i++ {
		outer, tails := l.from(upper, i-1)
		inner, _ := l.from(upper, i)
		switch p := tails[i]; {
		case p > 0.5*(1+tie):
			return breaks, probes
		case p < deepQuantile || p == tails[i-1] || math.Abs(p-0.5) < tie:
		case upper && joined(inner, outer), !upper && joined(outer, inner):
			probes = append(probes, p)
		default:
			breaks = append(breaks, p)
		}
	}
	return breaks, probes
}

// joined reports whether the density runs smoothly from a into b, the next part.
func joined(a, b *part) bool {
	_, end := a.Ends()
	start, _ := b.Ends()
	atBreak := a.AtBreak && a.Touches() && (a.Side < 0 || a.Far.Sign() == 0) || b.AtBreak && b.Touches() && b.Side > 0
	return !atBreak && math.Nextafter(end.Float64(), inf) >= start.Float64()
}
