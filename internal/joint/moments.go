package joint

import (
	"context"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
)

// A tails says which moments of a variable diverge.
type tails struct{ below, above, square bool }

// Moments holds the mean and the variance of each variable. They are infinite where they diverge,
// and NaN where they do not exist.
type Moments struct {
	Means, Variances []float64
	Error            float64 // of a variance relative to it, and of a mean relative to the standard deviation
}

// Moments works out the moments, which may take a few seconds.
func (d *Density) Moments() Moments {
	// They are ratios of integrals, whose integrands are rougher than the mass's.
	const rougher = 4
	heavy := d.cover.tails(false)
	found, ok := d.weightedIntegrals(heavy)
	if !ok {
		found, heavy = d.integrals(), d.cover.tails(true)
	}
	mean, variance := found.moments()
	for v, t := range heavy {
		switch {
		case t.below && t.above:
			mean[v], variance[v] = math.NaN(), math.NaN()
		case t.below:
			mean[v], variance[v] = -inf, inf
		case t.above:
			mean[v], variance[v] = inf, inf
		case t.square:
			variance[v] = inf
		}
	}
	return Moments{mean[:len(heavy)], variance[:len(heavy)], rougher * d.cover.mass(found.sums).Error}
}

// weightedIntegrals returns integrals that are fine enough for the moments that exist. Boxes far out
// that hold none of the mass may hold much of a moment, so they are taken under a cover of
// f·(1 + Σ z²), for the standardized variables z, or with about |z| for one that has no variance.
func (d *Density) weightedIntegrals(heavy []tails) (found centred, ok bool) {
	c := d.cover
	centre, variance := c.roughMoments()
	weight, gauge := expr.Number(1), c.boundedGauge(variance)
	for v, r := range c.Domain {
		t := heavy[v]
		if !endless(r) || t.below || t.above {
			continue
		}
		term := expr.Apply(expr.Div, c.distance(v, centre[v], 2), expr.Number(variance[v]))
		if t.square {
			term, gauge.first[v] = expr.Apply("sqrt", expr.Apply(expr.Add, expr.Number(1), term)), 1/math.Sqrt(variance[v])
		} else {
			gauge.second[v] = 1 / variance[v]
		}
		weight = expr.Apply(expr.Add, weight, term)
	}
	if weight.Op() == expr.Literal {
		return d.integrals(), true
	}
	weighted, err := newCover(context.Background(), c.times(weight, c.Domain), coverWork/3)
	if err != nil || weighted.fault() != nil {
		return found, false
	}
	curve, err := weighted.newCurve(c.Formula, weighted.logArea)
	if err != nil {
		return found, false
	}
	return weighted.integrate(c.Problem, curve, centre, gauge), true
}

func endless(r law.Range) bool { return math.IsInf(r.High-r.Low, 0) }

// boundedGauge returns the gauge that watches the mass, and the variance of each variable whose range is finite.
func (p Problem) boundedGauge(variance point) sums {
	gauge := sums{mass: 1}
	for v, r := range p.Domain {
		if weight := 1 / variance[v]; !endless(r) && weight > 0 && weight < inf {
			gauge.second[v] = weight
		}
	}
	return gauge
}

// tails finds the moments that diverge. Unless thorough, it misses a tail that narrows as it goes out.
func (p Problem) tails(thorough bool) []tails {
	found := make([]tails, len(p.Domain))
	for v, whole := range p.Domain {
		diverges := func(power float64, r law.Range) bool {
			domain := slices.Clone(p.Domain)
			domain[v] = r
			return endless(r) && r.Low < r.High && p.times(p.distance(v, 0, power), domain).diverges(thorough)
		}
		t := &found[v]
		t.below = diverges(1, law.Range{Low: whole.Low, High: min(whole.High, 0)})
		t.above = diverges(1, law.Range{Low: max(whole.Low, 0), High: whole.High})
		t.square = t.below || t.above || diverges(2, whole)
	}
	return found
}

// diverges reports whether the mass is seen to be infinite: at the ends or, if thorough, under a
// cover that takes a small part of the usual work.
func (p Problem) diverges(thorough bool) bool {
	budget := 0
	if thorough {
		budget = coverWork / 80
	}
	c, err := newCover(context.Background(), p, budget)
	return err != nil || thorough && c.escapes()
}

func (p Problem) times(weight *expr.Node, domain []law.Range) Problem {
	return Problem{Formula: expr.Apply(expr.Mul, p.Formula, weight), Variables: p.Variables, Domain: domain}
}

// distance returns |x − centre|^power, for the variable v.
func (p Problem) distance(v int, centre, power float64) *expr.Node {
	offset := expr.Apply(expr.Sub, expr.Name(p.Variables[v]), expr.Number(centre))
	if power == 1 {
		return expr.Apply("abs", offset)
	}
	return expr.Apply(expr.Pow, offset, expr.Number(power))
}
