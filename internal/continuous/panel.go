package continuous

import (
	"math"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// A panel is a polynomial that follows the density on one piece. Its variable τ rises with x from
// 0 to 1, in step with x itself or, on a geometric piece, with the log of the distance from the anchor.
type panel struct {
	piece     *survey.Piece
	geometric bool
	extent    wide.Float // of the piece, in x or in log t

	series   chebyshev.Series // mass per unit of τ, over scale
	scale    wide.Float
	integral float64
	err      float64 // of the series
	noise    float64 // of its samples, which no halving would get below
	shore    bool    // some samples were blind, and halving would part them from the others
	stalls   int     // halvings in a row that did not lower the error

	views [2]view // from the low and from the high end
}

// A view is a panel as seen from one end.
type view struct {
	series, mean chebyshev.Series // the integral up to τ is τ·mean(τ)
	growth       float64          // of an exponential through the two ends, for a first guess
	growthFactor float64          // e^growth − 1

	// x is base + baseLow + reach·τ or, on a geometric panel, base + baseLow + reach·e^(rate·τ).
	// reach is 0 where float64 cannot hold these.
	base, baseLow, reach, rate float64
}

func newPanel(piece *survey.Piece) *panel {
	p := &panel{piece: piece, geometric: piece.Geometric(), extent: piece.Far.Sub(piece.Near).Exact()}
	if p.geometric {
		p.extent = wide.From(piece.Far.Div(piece.Near).Log64())
	}
	return p
}

// distance returns the t at τ.
func (p *panel) distance(tau float64) wide.Float { return p.distanceFrom(tau, false) }

// distanceFrom returns the t at τ counted from the low end or, if upper, from the high end.
func (p *panel) distanceFrom(tau float64, upper bool) wide.Float {
	start := p.piece.Near
	if upper == (p.piece.Side > 0) {
		start, tau = p.piece.Far, -tau
	}
	step := p.extent.Scale(tau)
	if !p.geometric {
		return start.Add(step).Exact()
	}
	if s := step.Float64(); math.Abs(s) < 700 {
		return start.Scale(math.Exp(s)).Exact()
	}
	return start.Mul(wide.Exp(step)).Exact()
}

func (p *panel) x(tau float64, upper bool) float64 {
	return p.piece.At(p.distanceFrom(tau, upper)).Float64()
}

// endMass returns the mass that the panel would have at the lowest mean density seen from one end.
func (p *panel) endMass(upper bool) wide.Float {
	if p.series == nil {
		return wide.Float{}
	}
	end := 0.0
	if upper {
		end = 1
	}
	return p.scale.Scale(max(min(p.series.At(end), p.integral), 0))
}

// improvable reports whether halving the panel could lower its error.
func (p *panel) improvable() bool {
	const mostStalls = 2
	resolution := p.piece.Anchor.Abs().Add(p.piece.Far).Ldexp(-56) // an eighth of an ulp of x
	if p.piece.Tape != nil {
		resolution = p.piece.Far.Ldexp(-70)
	}
	return (p.shore || p.err > 4*p.noise && p.stalls < mostStalls) && p.piece.Far.Sub(p.piece.Near).Cmp(resolution) > 0
}

// prepare works out the views, once the panel is final.
func (p *panel) prepare() {
	for i, series := range [2]chebyshev.Series{p.series, p.series.Reflected()} {
		v := view{series: series, mean: series.RunningMean(), growth: math.Log(series.At(1) / series.At(0))}
		if !(math.Abs(v.growth) < 10) {
			v.growth = 0
		}
		v.growthFactor = math.Expm1(v.growth)
		p.views[i] = v
		p.locateView(&p.views[i], i == 1)
	}
}

func (p *panel) locateView(v *view, upper bool) {
	start, extent := p.distanceFrom(0, upper), p.extent.Float64()
	if upper {
		extent = -extent
	}
	if p.geometric {
		v.base, v.baseLow = p.piece.Anchor.Split()
		v.reach, v.rate = p.piece.Side*start.Float64(), p.piece.Side*extent
	} else {
		v.base, v.baseLow = p.piece.At(start).Split()
		v.reach = extent
	}
	if size := math.Abs(v.reach); size < 1e-200 || size > 1e200 || math.Abs(v.rate) > 200 {
		v.reach = 0
	}
}

func (p *panel) view(upper bool) *view {
	if upper {
		return &p.views[1]
	}
	return &p.views[0]
}

func (p *panel) share(x float64, upper bool) float64 {
	t, start, direction := wide.From(x).Sub(p.piece.Anchor).Scale(p.piece.Side), p.piece.Near, 1.0
	if upper == (p.piece.Side > 0) {
		start, direction = p.piece.Far, -1
	}
	step := t.Sub(start)
	if p.geometric {
		step = wide.From(t.Div(start).Log64())
	}
	tau := min(max(direction*step.Div(p.extent).Float64(), 0), 1)
	return min(max(tau*p.view(upper).mean.At(tau)/p.integral, 0), 1)
}

func (p *panel) place(share float64, upper, strict bool) float64 {
	v, target := p.view(upper), share*p.integral
	tau := v.solve(share, target)
	if strict {
		tau = v.settle(tau, target)
	}
	switch {
	case v.reach == 0:
		return p.x(tau, upper)
	case p.geometric:
		return v.base + math.FMA(v.reach, math.Exp(v.rate*tau), v.baseLow)
	}
	return v.base + math.FMA(v.reach, tau, v.baseLow)
}

// solve returns the τ at which the integral reaches target, by Newton's method within a bracket.
func (v *view) solve(share, target float64) float64 {
	const closeEnough = 2e-8 // the next step would be about its square
	tau, low, high := share, 0.0, 1.0
	if math.Abs(v.growth) > 0.01 {
		tau = min(math.Log1p(share*v.growthFactor)/v.growth, 1)
	}
	for range 80 {
		slope, mean := chebyshev.BothAt(v.series, v.mean, tau)
		excess := math.FMA(tau, mean, -target)
		if excess > 0 {
			high = tau
		} else {
			low = tau
		}
		step := excess / slope
		switch next := tau - step; {
		case excess == 0:
			return tau
		case math.Abs(step) <= closeEnough*tau:
			return min(max(next, low), high)
		case next > low && next < high:
			tau = next
		default:
			tau = low + (high-low)/2
		}
	}
	return tau
}

// settle repeats the last steps of a bisection of all of τ. Newton's result wavers with rounding,
// but a bisection whose points are fixed can only move on as the target does.
func (v *view) settle(tau, target float64) float64 {
	const block = 1 << 20 // floats: enough for the integral to rise by more than its rounding
	reached := func(tau float64) bool { return math.FMA(tau, v.mean.At(tau), -target) >= 0 }
	first := math.Float64bits(tau) &^ (block - 1)
	if first >= block && reached(math.Float64frombits(first)) {
		first -= block
	} else if !reached(math.Float64frombits(first + block)) {
		first += block
	}
	return min(numeric.Least(reached, math.Float64frombits(first+1), math.Float64frombits(first+block)), 1)
}
