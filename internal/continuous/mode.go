package continuous

import (
	"math"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

func (l *piecewise) Mode() float64 {
	if len(l.summary.Atoms) > 0 {
		return likeliestAtom(l.summary.Atoms)
	}
	var best *panel
	highest, bestAt := -inf, 0
	nodes := chebyshev.Nodes()
	for _, p := range l.parts {
		fitted, ok := p.shape.(*panel)
		if tip, isTip := p.shape.(powerLaw); isTip && p.Touches() && tip.decay < 1-1e-9 {
			return l.clamp(p.Anchor.Float64()) // a pole
		} else if !ok {
			continue
		}
		for i, tau := range nodes {
			if height := fitted.logDensity(tau); height > highest {
				best, bestAt, highest = fitted, i, height
			}
		}
	}
	if best == nil {
		return nan
	}
	// The peak lies between the neighbouring samples, which may belong to the next panel.
	low, high := -0.01, 1.01
	if bestAt > 0 {
		low = nodes[bestAt-1]
	}
	if bestAt < chebyshev.N-1 {
		high = nodes[bestAt+1]
	}
	mode := peak(l.normalized, l.clamp(best.x(low, false)), l.clamp(best.x(high, false)), 90)
	anchor, height := l.clamp(best.piece.Anchor.Float64()), l.normalized(mode)
	switch {
	case l.normalized(best.x(0.25, false)).Cmp(l.normalized(best.x(0.75, false))) == 0 && len(best.series) == 1 &&
		best.scale.Div(l.total).Float64() > 1e-6:
		return nan // a plateau
	case l.normalized(anchor).Cmp(height) >= 0, math.Abs(mode-anchor) < 1e-14*(l.Quantile(0.25, true)-l.Quantile(0.25, false)):
		return anchor
	}
	return mode
}

func (p *panel) logDensity(tau float64) float64 {
	height := p.scale.Scale(max(p.series.At(tau), 0)).Div(p.extent)
	if p.geometric {
		height = height.Div(p.distance(tau))
	}
	return height.Log64()
}

func (l *inverse) Mode() float64 {
	if len(l.summary.Atoms) > 0 {
		return likeliestAtom(l.summary.Atoms)
	}
	return modeByQuantiles(l, func(p float64) wide.Float { return one.Div(l.slope.EvalWide(l.u(p, false))) })
}

// modeByQuantiles returns the mode of a law, given its density at each quantile.
func modeByQuantiles(l law.Law, density func(p float64) wide.Float) float64 {
	const grid = 512
	at := func(i int) float64 { return (float64(i) + 0.5) / grid }
	best, highest, lowest := 0, density(at(0)), density(at(0))
	for i := range grid {
		height := density(at(i))
		if lowest = wide.Min(lowest, height); height.Cmp(highest) > 0 {
			best, highest = i, height
		}
	}
	if highest.Cmp(lowest.Scale(1+1e-6)) <= 0 {
		return nan
	}
	p := math.Round(peak(density, max(at(best-1), 0), min(at(best+1), 1), 70)*0x1p40) * 0x1p-40
	if p > 0.5 {
		return l.Quantile(1-p, true)
	}
	return l.Quantile(p, false)
}

// peak returns where f is greatest between low and high, by so many steps of golden-section search.
func peak(f func(float64) wide.Float, low, high float64, steps int) float64 {
	const golden = 0.3819660112501051
	best := low + (high-low)*golden
	atBest := f(best)
	for range steps {
		far := high
		if best-low > high-best {
			far = low
		}
		next := best + (far-best)*golden
		if atNext := f(next); atNext.Cmp(atBest) > 0 {
			best, next, atBest = next, best, atNext
		}
		if next < best {
			low = next
		} else {
			high = next
		}
	}
	return best
}
