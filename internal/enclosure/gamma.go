package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

// Where log Γ is least on the positive axis, and a lower bound of it there.
const (
	gammaDip      = 1.4616321449683623
	lgammaAtLeast = -0.12148629053585
)

func digamma(x interval.Interval) interval.Interval {
	psi := x.Rising(special.Digamma, special.RelativeError).Pad(special.RelativeError)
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
	if a.Log.Hi < -40 { // Γ(a) is 1/a to the last bit, and a may have underflowed
		return Neg(Log(a))
	}
	return shape{
		value: func(x interval.Interval) interval.Interval {
			v := interval.Point(special.Lgamma(x.Lo)).Hull(interval.Point(special.Lgamma(x.Hi))).Widen(special.RelativeError).Pad(special.RelativeError)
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
	return r.reflectedFrom(&a)
}

// reflectedFrom completes the result of a reflection formula in a. An edge that it has found lies
// within rounding of a pole, and must be named by a, as the formula's steps are not on the tape.
func (r Span) reflectedFrom(a *Span) Span {
	if r.Edge.Found && !a.Edge.Found {
		r.Edge = Edge{}
		r.markEdge(a, math.Round(a.Value.Lo))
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
	return r.reflectedFrom(&a)
}
