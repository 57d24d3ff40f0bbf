package enclosure

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
)

// positive returns the part of a, an order or a shape, that is above 0, and folds the rest into r.
func (r *Span) positive(a *Span) (interval.Interval, bool) {
	*r = from(r, a)
	x, ok := r.within(a, interval.Of(0, inf))
	return interval.Of(max(x.Lo, 0x1p-1022), max(min(x.Hi, math.MaxFloat64), 0x1p-1022)), ok
}

// cumulative completes r, the integral of density up to x (or, with sign −1, from x on), given its
// logarithm. Nothing is known of the derivative by a shape, so one that varies is judged by how
// far it moves against the width of the transition, which is its square root.
func (r Span) cumulative(log interval.Interval, sign float64, x, density Span, shapes ...Span) Span {
	r.Log = log.Meet(interval.Of(-inf, 0))
	if slices.ContainsFunc(shapes, func(s Span) bool { return !s.inRange() }) {
		r.Log = interval.Of(-inf, 0)
	}
	if r.Value = r.Log.Exp(); x.Sign > 0 && !slices.ContainsFunc(shapes, func(s Span) bool { return s.Sign == 0 }) {
		r.Sign = 1
	}
	r.Slope = density.Value.Mul(x.Slope).Scale(sign)
	r.Rate = density.Log.Sub(r.Log).Exp().Mul(x.Slope).Scale(sign)
	if sensitivity := density.Log.Hi - r.Log.Hi; !(sensitivity+math.Log(x.travel()) < faint) {
		r.swing = density.variation()
		r.bury(&x, sensitivity)
	}
	for i := range shapes {
		if s := &shapes[i]; !s.constant() {
			r.Slope, r.Rate = interval.Entire(), interval.Entire()
			r.swing = max(r.swing, s.Value.Sqrt().Width()*MaxSwing/2, r.Log.Width())
			r.bury(s, 0)
		}
	}
	if r.swing > MaxSwing && r.Log.Hi > -1 {
		r.hidden = r.Log.Hi
	}
	return r.settled()
}

// GammaInc returns the regularized lower incomplete gamma function P(a, x).
func GammaInc(a, x Span) Span { return incompleteGamma(a, x, 1) }

// GammaIncUpper returns 1 − P(a, x).
func GammaIncUpper(a, x Span) Span { return incompleteGamma(a, x, -1) }

func incompleteGamma(a, x Span, sign float64) Span {
	r := from(&x, &x)
	at, inside := r.within(&x, interval.Of(0, inf))
	order, positive := r.positive(&a)
	if !inside || !positive || x.Sign < 0 {
		return undefined()
	}
	log := looseLog(special.LogGammaInc(order.Hi, at.Lo), special.LogGammaInc(order.Lo, at.Hi))
	if sign < 0 {
		log = looseLog(special.LogGammaIncUpper(order.Lo, at.Hi), special.LogGammaIncUpper(order.Hi, at.Lo))
	}
	density := Exp(Sub(Sub(Mul(Sub(a, number(1)), Log(x)), x), Lgamma(a)))
	return r.cumulative(log, sign, x, density, a)
}

// BetaInc returns the regularized incomplete beta function I(a, b, x).
func BetaInc(a, b, x Span) Span {
	r := from(&x, &x)
	at, inside := r.within(&x, interval.Of(0, 1))
	p, positiveA := r.positive(&a)
	q, positiveB := r.positive(&b)
	if !inside || !positiveA || !positiveB || x.Sign < 0 {
		return undefined()
	}
	log := looseLog(special.LogBetaInc(p.Hi, q.Lo, at.Lo), special.LogBetaInc(p.Lo, q.Hi, at.Hi))
	one := number(1)
	kernel := Add(Mul(Sub(a, one), Log(x)), Mul(Sub(b, one), Log1p(Neg(x))))
	density := Exp(Sub(kernel, Sub(Add(Lgamma(a), Lgamma(b)), Lgamma(Add(a, b)))))
	return r.cumulative(log, 1, x, density, a, b)
}
