package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
)

// Neg returns −a.
func Neg(a Span) Span {
	a.Value, a.Slope, a.Sign = a.Value.Neg(), a.Slope.Neg(), -a.Sign
	return a
}

// Sub returns a − b.
func Sub(a, b Span) Span { return Add(a, Neg(b)) }

// Add returns a + b.
func Add(a, b Span) Span {
	if a.Log.Hi < b.Log.Hi || a.Log.Hi == b.Log.Hi && a.Log.Lo < b.Log.Lo {
		a, b = b, a
	}
	if b.IsZero() && b.Defined == Defined {
		return a
	}
	r := from(&a, &b)
	r.setValue(a.Value.Add(b.Value))
	r.Slope = a.Slope.Add(b.Slope)
	if a.Sign != 0 && a.Value.Mul(b.Value).Lo >= 0 && (b.Sign == 0 || b.Sign == a.Sign) {
		r.Sign = a.Sign
	} else if b.Sign != 0 && a.Sign == 0 && a.Value.Scale(float64(b.Sign)).Lo >= 0 {
		r.Sign = b.Sign
	}
	r.Rate = r.rateFromSlope()
	r.sumByLogs(&a, &b)
	r.judgeSum(&a, &b)
	r = r.settled()
	r.Spread = min(r.Spread, max(a.Spread, b.Spread)+math.Ln2)
	return r
}

// sumByLogs narrows r = a + b through the ratio q = b/a: log|r| = log|a| + log(1 + q), and the
// rate is the mean of the two rates with weights 1 and q.
func (r *Span) sumByLogs(a, b *Span) {
	if !r.inRange() {
		r.Log = r.Log.Meet(interval.Of(-inf, a.Log.Shift(0.7).Hi))
	}
	if a.Sign == 0 {
		return
	}
	q := b.Log.Sub(a.Log).Exp()
	switch {
	case b.Sign == a.Sign:
		r.Sign = a.Sign
		r.Log = r.Log.Meet(interval.Of(max(a.Log.Lo, b.Log.Lo), inf))
		r.Rate = r.Rate.Meet(weighted(a.Rate, b.Rate, q.Lo).Hull(weighted(a.Rate, b.Rate, q.Hi)))
	case q.Hi >= 1:
		return
	case b.Sign == 0:
		r.Sign, q = a.Sign, interval.Of(-q.Hi, q.Hi)
		r.Rate = r.Rate.Meet(a.Rate.Add(b.Slope.Div(a.Value)).Div(q.Shift(1)))
	default:
		r.Sign, q = a.Sign, q.Neg()
		r.Rate = r.Rate.Meet(a.Rate.Add(q.Mul(b.Rate)).Div(q.Shift(1)))
	}
	if !r.inRange() {
		r.Log = r.Log.Meet(a.Log.Add(q.Shift(1).Log()))
		r.valueFromLog()
	}
}

// weighted returns (a + q·b)/(1 + q), which is monotone in q.
func weighted(a, b interval.Interval, q float64) interval.Interval {
	if q > 1 {
		a, b = b, a
		inverse := interval.Point(q).Inv()
		return a.Add(b.Mul(inverse)).Div(inverse.Shift(1))
	}
	return a.Add(b.Scale(q)).Div(interval.Point(q).Shift(1))
}

// judgeSum decides whether r = a + b is tame, where a may be the larger. A sum is where a needle
// gets buried, so a term that is not tame stays on record until it is too faint to count.
func (r *Span) judgeSum(a, b *Span) {
	if b.Log.Hi < a.floor() && b.Defined == Defined {
		r.Edge, r.swing, r.hidden = a.Edge, a.swing, a.hidden
		if b.Edge.Found { // its derivatives say nothing, and are as faint as it is
			r.Slope, r.Rate = a.Slope, a.Rate
		}
		return
	}
	floor := -inf
	for _, term := range [2]*Span{a, b} {
		r.hidden = max(r.hidden, term.hidden)
		if term.swing > MaxSwing {
			r.hidden = max(r.hidden, term.Log.Hi)
		} else {
			r.swing = max(r.swing, term.swing)
		}
		floor = max(floor, term.floor())
	}
	if r.hidden < floor {
		r.hidden = -inf
	}
}

// Mul returns a × b.
func Mul(a, b Span) Span {
	r := from(&a, &b)
	r.Value = a.Value.Mul(b.Value)
	r.Slope = a.Slope.Mul(b.Value).Add(a.Value.Mul(b.Slope))
	return r.product(&a, &b)
}

// product completes r = a × b from its value and slope.
func (r Span) product(a, b *Span) Span {
	r.Sign, r.Log, r.Rate = a.Sign*b.Sign, a.Log.Add(b.Log), a.Rate.Add(b.Rate)
	if !a.inRange() || !b.inRange() {
		r.valueFromLog()
	}
	if r.Sign != 0 {
		r.Slope = r.Slope.Meet(r.Value.Mul(r.Rate))
	} else if r.zero = a.zero; a.Sign != 0 {
		r.zero = b.zero
	}
	r.swing = a.swing + b.swing
	if a.hidden > -inf {
		r.hidden = a.hidden + b.Log.Hi
	}
	if b.hidden > -inf {
		r.hidden = max(r.hidden, b.hidden+a.Log.Hi)
	}
	r = r.settled()
	r.Spread = lesser(r.Spread, max(a.Spread+b.Log.Hi, b.Spread+a.Log.Hi)+math.Ln2)
	return r
}

// Div returns a / b.
func Div(a, b Span) Span {
	if b.IsZero() {
		if a.IsZero() {
			return undefined()
		}
		return Mul(a, number(inf))
	}
	inverse := powConstant(b, interval.Point(-1))
	r := from(&a, &inverse)
	r.Value = a.Value.Div(b.Value)
	r.Slope = a.Slope.Sub(r.Value.Mul(b.Slope)).Div(b.Value)
	return r.product(&a, &inverse)
}
