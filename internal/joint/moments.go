package joint

import (
	"context"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/rejection"
)

// A tails says which moments of a variable diverge.
type tails struct{ below, above, square bool }

// Moments estimates the mean and the variance of each variable. They are infinite where they
// diverge, and NaN where they do not exist.
func (d *Density) Moments() (means, variances []float64) {
	c := d.cover
	centre, _ := moments(c.trial, point{})
	centre, spread := moments(c.integrate(c.curve, trialPoints, 1, centre), centre)
	heavy := c.tails(false)
	under, curve := c.forMoments(heavy, centre, spread)
	if under == nil {
		under, curve, heavy = c, c.curve, c.tails(true)
	}
	mean, variance := moments(under.integrate(curve, carefulPoints/2, repeats, centre), centre)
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
	return mean[:len(heavy)], variance[:len(heavy)]
}

func moments(e estimate, centre point) (mean, variance point) {
	for v := range mean {
		offset := e.first[v] / e.rate
		mean[v], variance[v] = centre[v]+offset, e.second[v]/e.rate-offset*offset
	}
	return mean, variance
}

// forMoments returns a cover that is fine enough for the moments that exist, with the density's
// curve under it, or nil. Boxes far out that hold none of the mass may hold much of a moment, so it
// is a cover of f·(1 + Σ z²), for the standardized variables z.
func (c *cover) forMoments(heavy []tails, centre, spread point) (*cover, *rejection.Curve) {
	weight := expr.Number(1)
	for v, r := range c.Domain {
		if t := heavy[v]; math.IsInf(r.High-r.Low, 0) && !t.below && !t.above {
			power := 2.0
			if t.square {
				power = 1
			}
			weight = expr.Apply(expr.Add, weight, expr.Apply(expr.Div, c.distance(v, centre[v], power), expr.Number(math.Pow(spread[v], power/2))))
		}
	}
	if weight.Op() == expr.Literal {
		return c, c.curve
	}
	weighted, err := newCover(context.Background(), c.times(weight, c.Domain), coverWork/3)
	if err != nil || weighted.fault() != nil {
		return nil, nil
	}
	curve, err := weighted.newCurve(c.Formula, weighted.logArea)
	if err != nil {
		return nil, nil
	}
	return weighted, curve
}

// tails finds the moments that diverge. Unless thorough, it misses a tail that narrows as it goes out.
func (p Problem) tails(thorough bool) []tails {
	found := make([]tails, len(p.Domain))
	for v, whole := range p.Domain {
		diverges := func(power float64, r law.Range) bool {
			domain := slices.Clone(p.Domain)
			domain[v] = r
			return math.IsInf(r.High-r.Low, 0) && r.Low < r.High && p.times(p.distance(v, 0, power), domain).diverges(thorough)
		}
		t := &found[v]
		t.below = diverges(1, law.Range{Low: whole.Low, High: min(whole.High, 0)})
		t.above = diverges(1, law.Range{Low: max(whole.Low, 0), High: whole.High})
		t.square = t.below || t.above || diverges(2, whole)
	}
	return found
}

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
