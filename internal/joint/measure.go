package joint

import (
	"context"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
)

const (
	repeats = 16
	// The points of one repeat, for a quick estimate and for a careful one.
	quickPoints, carefulPoints = 1 << 11, 1 << 17
	// momentWork is the budget for each cover that a moment needs.
	momentWork = coverWork
)

// A Mass is the estimated integral of a density as it was typed.
type Mass struct {
	Log   float64
	Error float64 // relative
	Rate  float64 // of acceptance, which is the mass over the area under the hat
}

// Mass estimates the mass, in a few milliseconds or, if careful, in about a tenth of a second.
func (d *Density) Mass(careful bool) Mass {
	points := quickPoints
	if careful {
		points = carefulPoints
	}
	c := d.cover
	e := c.integrate(c.curve, points, repeats, point{})
	lost, _ := c.faces()
	rounding := 0x1p-46 * (1 + math.Abs(c.logArea))
	return Mass{Log: c.logArea + math.Log(e.rate), Error: (e.rateError+lost)/e.rate + rounding, Rate: min(e.rate, 1)}
}

// Moments estimates the mean and the variance of each variable. They are infinite where they
// diverge, and NaN where they do not exist.
func (d *Density) Moments() (means, variances []float64) {
	c := d.cover
	centre, _ := c.moments(c.trial, point{})
	centre, spread := c.moments(c.integrate(c.curve, trialPoints, 1, centre), centre)
	// Boxes far out that hold none of the mass may hold much of a moment, or show that it diverges.
	// A cover of f·(1 + Σ z²), for the standardized variables z, has them cut finely enough.
	weight := expr.Number(1)
	for v, r := range c.Domain {
		if math.IsInf(r.High-r.Low, 0) {
			weight = expr.Apply(expr.Add, weight, expr.Apply(expr.Div, c.distance(v, centre[v], 2), expr.Number(spread[v])))
		}
	}
	mean, variance, ok := d.momentsUnder(weight, centre)
	for v, r := range c.Domain {
		if !ok && math.IsInf(r.High-r.Low, 0) {
			mean[v], variance[v] = d.heavyMoments(v)
		}
	}
	return mean[:len(c.Domain)], variance[:len(c.Domain)]
}

// momentsUnder integrates under a cover of f·weight. If there is none, it uses f's own and says so.
func (d *Density) momentsUnder(weight *expr.Node, centre point) (mean, variance point, ok bool) {
	c, curve := d.cover, d.cover.curve
	if ok = weight.Op() == expr.Literal; !ok {
		if weighted := c.weighted(weight, c.Domain); weighted != nil {
			if plain, err := weighted.newCurve(c.Formula, weighted.logArea); err == nil {
				c, curve, ok = weighted, plain, true
			}
		}
	}
	mean, variance = c.moments(c.integrate(curve, carefulPoints/2, repeats, centre), centre)
	return mean, variance, ok
}

func (c *cover) moments(e estimate, centre point) (mean, variance point) {
	for v := range c.Variables {
		offset := e.first[v] / e.rate
		mean[v], variance[v] = centre[v]+offset, e.second[v]/e.rate-offset*offset
	}
	return mean, variance
}

// heavyMoments integrates each moment of one variable apart, and the mean on each side.
func (d *Density) heavyMoments(v int) (mean, variance float64) {
	c := d.cover
	logMass := d.Mass(false).Log
	expected := func(power, about float64, r law.Range) float64 {
		domain := slices.Clone(c.Domain)
		domain[v] = r
		weighted := c.weighted(c.distance(v, about, power), domain)
		switch {
		case weighted == nil:
			return inf
		case len(weighted.boxes) == 0:
			return 0
		}
		return math.Exp(weighted.logArea-logMass) * weighted.integrate(weighted.curve, 4*quickPoints, repeats, point{}).rate
	}
	whole := c.Domain[v]
	centre := min(max(0, whole.Low), whole.High)
	mean = centre + expected(1, centre, law.Range{Low: centre, High: whole.High}) - expected(1, centre, law.Range{Low: whole.Low, High: centre})
	if math.IsNaN(mean) || math.IsInf(mean, 0) {
		return mean, math.Abs(mean)
	}
	return mean, expected(2, mean, whole)
}

// weighted returns a cover of the formula times a weight, or nil if no finite mass was found for that.
func (p Problem) weighted(weight *expr.Node, domain []law.Range) *cover {
	c, err := newCover(context.Background(), Problem{Formula: expr.Apply(expr.Mul, p.Formula, weight), Variables: p.Variables, Domain: domain}, momentWork)
	if err != nil || len(c.boxes) > 0 && c.fault() != nil {
		return nil
	}
	return c
}

// distance returns |x − centre|^power, for the variable v.
func (p Problem) distance(v int, centre, power float64) *expr.Node {
	offset := expr.Apply(expr.Sub, expr.Name(p.Variables[v]), expr.Number(centre))
	if power == 1 {
		return expr.Apply("abs", offset)
	}
	return expr.Apply(expr.Pow, offset, expr.Number(power))
}
