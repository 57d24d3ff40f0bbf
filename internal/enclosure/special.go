package enclosure

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

func risingSpecial(f func(float64) float64) func(interval.Interval) interval.Interval {
	return func(x interval.Interval) interval.Interval { return x.Rising(f, interval.Special) }
}

func rounded(c float64) interval.Interval { return interval.Point(c).Widen(interval.Elementary) }

// looseLog allows for the error of a special function's logarithm.
func looseLog(lo, hi float64) interval.Interval {
	return interval.Of(lo, hi).Widen(interval.Special).Pad(interval.Special)
}

func erfSlope(x, _ interval.Interval) interval.Interval {
	return x.Square().Neg().Exp().Mul(rounded(2 / math.SqrtPi))
}

// Erf returns the error function of a.
func Erf(a Span) Span {
	return shape{value: saturating(math.Erf), slope: erfSlope, atZero: 2 / math.SqrtPi, flatBeyond: 7}.of(a).signOf(&a)
}

// Erfc returns 1 − erf a.
func Erfc(a Span) Span {
	x := a.Value
	r := shape{
		value: func(x interval.Interval) interval.Interval {
			v := x.Falling(math.Erfc, interval.Special)
			return interval.Of(v.Lo, min(max(v.Hi, 0x1p-1022), 2))
		},
		slope:      func(x, v interval.Interval) interval.Interval { return erfSlope(x, v).Neg() },
		flatBeyond: 7,
	}.of(a)
	if a.Defined == Undefined {
		return r
	}
	r.Sign = 1
	r.Log = r.Log.Meet(looseLog(special.LogErfc(x.Hi), special.LogErfc(x.Lo)))
	if x.Lo > -20 { // erfc′/erfc = −2/(√π erfcx)
		r.Rate = r.Rate.Meet(rounded(-2 / math.SqrtPi).Div(x.Falling(special.Erfcx, interval.Special)).Mul(a.Slope))
	} else if a.Slope.Lo >= 0 {
		r.Rate = r.Rate.Meet(interval.Of(-inf, 0))
	} else if a.Slope.Hi <= 0 {
		r.Rate = r.Rate.Meet(interval.Of(0, inf))
	}
	if x.Lo > 1 { // a plain decay, with no step to hide
		r.swing, r.hidden = inf, -inf
		r.bury(&a, math.Log(2*x.Hi+1))
	}
	return r.settled()
}

// Erfinv returns the inverse of the error function.
func Erfinv(a Span) Span {
	return shape{domain: unit, value: risingSpecial(special.Erfinv), atZero: math.SqrtPi / 2,
		slope: func(_, v interval.Interval) interval.Interval { return erfSlope(v, v).Inv() }}.of(a)
}

// Norminv returns the standard normal quantile of a.
func Norminv(a Span) Span {
	if a.Sign > 0 && a.Log.Hi < -700 { // a may have underflowed
		// With y = −2 log a, x² is y − log 2πy to within 0.02, and dx/d log a is Mills' ratio.
		r := Log(a)
		y := a.Log.Scale(-2)
		size := y.Sub(y.Mul(rounded(2 * math.Pi)).Log()).Pad(0.02).Meet(interval.Of(1000, inf)).Sqrt()
		r.setValue(size.Neg())
		r.Slope = r.Slope.Mul(size.Inv().Mul(interval.Of(0.999, 1)))
		r.Rate = r.rateFromSlope()
		return r.settled()
	}
	return shape{domain: interval.Of(0, 1), value: risingSpecial(special.Norminv),
		slope: func(_, v interval.Interval) interval.Interval {
			return v.Square().Scale(0.5).Exp().Mul(rounded(math.Sqrt2 * math.SqrtPi))
		}}.of(a)
}

// The branch point of Lambert's W, −1/e, is the sum of these. The first alone lies outside the
// domain, and counts as the branch point all the same.
const branchPoint, branchRest = -1 / math.E, 1.2428753672788363e-17

// lambert returns a branch of Lambert's W, from the branch point up to end.
func lambert(a Span, end float64, value func(interval.Interval) interval.Interval, atZero float64) Span {
	r := shape{domain: interval.Of(branchPoint, end), value: value, atZero: atZero,
		slope: func(_, w interval.Interval) interval.Interval { return w.Neg().Exp().Div(w.Shift(1)) }}.of(a)
	if !a.Edge.Found && r.Edge.Level == branchPoint { // W moves by 1e-8 in that fifth of an ulp
		r.Edge.Rest = branchRest
	}
	return r
}

// LambertW returns the principal branch of Lambert's W.
func LambertW(a Span) Span {
	if g := a.Log; a.Sign > 0 && g.Lo > 600 { // a may have overflowed
		// W = log a − log W contracts by 1/600 a step, and W′/W is a's rate over 1 + W.
		r := Log(a)
		slope, w := r.Slope, interval.Of(g.Lo/2, g.Hi)
		for range 7 {
			w = w.Meet(g.Sub(w.Log()))
		}
		r.setValue(w)
		r.Slope = slope.Mul(interval.Point(1).Sub(w.Shift(1).Inv()))
		r.Rate = r.rateFromSlope()
		return r.settled()
	}
	return lambert(a, inf, func(x interval.Interval) interval.Interval {
		return x.Rising(special.LambertW, interval.Special).Meet(interval.Of(-1, inf))
	}, 1)
}

// LambertWm1 returns the lower branch of Lambert's W.
func LambertWm1(a Span) Span {
	return lambert(a, 0, func(x interval.Interval) interval.Interval {
		return x.Falling(special.LambertWm1, interval.Special).Meet(interval.Of(-inf, -1))
	}, 0)
}

// Where log Γ is least on the positive axis, and a lower bound of it there.
const (
	gammaDip      = 1.4616321449683623
	lgammaAtLeast = -0.12148629053585
)

func digamma(x interval.Interval) interval.Interval {
	psi := x.Rising(special.Digamma, 1e-14).Pad(1e-14)
	if x.Lo == 0 {
		psi.Lo = -inf
	}
	return psi
}

// Lgamma returns log |Γ(a)|.
func Lgamma(a Span) Span {
	if a.Sign <= 0 {
		return Log(Abs(Gamma(a)))
	}
	if a.Log.Hi < -40 {
		return Neg(Log(a))
	}
	return shape{
		value: func(x interval.Interval) interval.Interval {
			v := interval.Point(special.Lgamma(x.Lo)).Hull(interval.Point(special.Lgamma(x.Hi))).Widen(1e-14).Pad(1e-14)
			if x.Contains(gammaDip) {
				v.Lo = lgammaAtLeast
			}
			return v
		},
		slope: func(x, _ interval.Interval) interval.Interval { return digamma(x) },
		swing: func(a *Span) float64 { return max(a.variation(), 1) },
	}.of(a)
}

// Gamma returns Γ(a).
func Gamma(a Span) Span {
	if a.Sign > 0 {
		return Exp(Lgamma(a))
	}
	if r, ok := betweenPoles(&a); !ok {
		return r
	}
	// Γ(a) Γ(1 − a) = π / sin πa
	pi := Constant(wide.Pi())
	r := Div(pi, Mul(Sin(Mul(pi, a)), Exp(Lgamma(Sub(number(1), a)))))
	if r.Edge.Found && !a.Edge.Found { // within rounding of a pole
		r.Edge = Edge{}
		r.markEdge(&a, math.Round(a.Value.Lo))
	}
	return r
}

// betweenPoles reports whether a, which is not positive throughout, lies between two poles of Γ.
// If not, it returns the span of a function with those poles.
func betweenPoles(a *Span) (Span, bool) {
	pole := min(math.Floor(a.Value.Hi), 0)
	if a.Value.Lo == pole && a.Value.Hi == pole {
		return number(inf), false
	}
	r := from(a, a)
	r.setValue(interval.Entire())
	r.markEdge(a, pole)
	return r.settled(), pole < a.Value.Lo && a.Defined != Undefined
}

// Digamma returns Γ′(a)/Γ(a).
func Digamma(a Span) Span {
	if a.Sign > 0 {
		return shape{value: digamma,
			slope: func(x, _ interval.Interval) interval.Interval { return x.Falling(special.Trigamma, interval.Special) }}.of(a)
	}
	if r, ok := betweenPoles(&a); !ok {
		return r
	}
	// ψ(1 − a) − ψ(a) = π cot πa
	pi := Constant(wide.Pi())
	angle := Mul(pi, a)
	r := Sub(Digamma(Sub(number(1), a)), Div(Mul(pi, Cos(angle)), Sin(angle)))
	if r.Edge.Found && !a.Edge.Found {
		r.Edge = Edge{}
		r.markEdge(&a, math.Round(a.Value.Lo))
	}
	return r
}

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
