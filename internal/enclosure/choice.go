package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
)

// Abs returns |a|.
func Abs(a Span) Span {
	switch {
	case a.Value.Lo >= 0:
		return a
	case a.Value.Hi <= 0:
		return Neg(a)
	}
	r := a
	r.markEdge(&a, 0)
	r.Value = a.Value.Abs()
	return r.settled()
}

// Floor returns the greatest integer that is at most a.
func Floor(a Span) Span {
	r := from(&a, &a)
	steps := interval.Of(math.Floor(a.Value.Lo), math.Floor(a.Value.Hi))
	if a.Sign < 0 {
		steps.Hi = min(steps.Hi, -1)
	}
	r.setValue(steps)
	if steps.Lo == steps.Hi {
		r.Edge = Edge{}
		return r.settled()
	}
	level := math.Ceil(steps.Lo/2 + steps.Hi/2)
	if !(steps.Width() < 1e6) { // start from the end nearer 0, where the mass usually is
		level = max(steps.Lo+1, min(steps.Hi, 0))
	}
	r.markEdge(&a, level)
	return r.settled()
}

// Less returns a < b, as 0 or 1.
func Less(a, b Span) Span {
	d := Sub(b, a)
	return truth(&d, d.Sign > 0, d.Value.Hi <= 0)
}

// LessEq returns a ≤ b, as 0 or 1.
func LessEq(a, b Span) Span {
	d := Sub(b, a)
	return truth(&d, d.Value.Lo >= 0, d.Sign < 0)
}

// Equal returns a = b, as 0 or 1.
func Equal(a, b Span) Span {
	d := Sub(b, a)
	return truth(&d, d.IsZero(), d.Sign != 0)
}

// truth returns the outcome of a test that can change only where d passes 0.
func truth(d *Span, always, never bool) Span {
	r := from(d, d)
	if !always && !never {
		r.setValue(interval.Of(0, 1))
		r.markEdge(d, 0)
		return r.settled()
	}
	if r.setValue(interval.Point(0)); always {
		r.setValue(interval.Point(1))
	}
	if d.Defined == Defined { // or else the edge is where d ends
		r.Edge = Edge{}
	}
	return r.settled()
}

// Decided returns the value of a condition if it is the same throughout.
func (s *Span) Decided() (value, ok bool) {
	return s.Sign != 0, s.Defined == Defined && (s.Sign != 0 || s.IsZero())
}

// If returns a where the condition is not 0, and b elsewhere.
func If(condition, a, b Span) Span {
	if value, ok := condition.Decided(); ok && value {
		return a
	} else if ok {
		return b
	}
	if condition.Defined == Undefined || a.Defined == Undefined && b.Defined == Undefined {
		return undefined()
	}
	r := from(&condition, &condition)
	r.markEdge(&condition, 0)
	if a.Defined != Defined || b.Defined != Defined {
		r.Defined = MaybeUndefined
	}
	if a.Defined == Undefined {
		a = b
	} else if b.Defined == Undefined {
		b = a
	}
	r.Value, r.Log = a.Value.Hull(b.Value), a.Log.Hull(b.Log)
	if a.Sign == b.Sign {
		r.Sign = a.Sign
	}
	return r.settled()
}

// Choose returns the greater of a and b, given their difference a − b.
func Choose(difference, a, b Span) Span {
	if a.Defined == Undefined || b.Defined == Undefined {
		return undefined()
	}
	if a.Value.Lo >= b.Value.Hi && difference.Defined == Defined {
		return a
	}
	r := If(truth(&difference, difference.Value.Lo >= 0, difference.Value.Hi <= 0), a, b)
	if r.Edge.Found {
		log, sign := r.Log, r.Sign
		r.setValue(r.Value.Meet(interval.Of(max(a.Value.Lo, b.Value.Lo), inf)))
		if r.Log = r.Log.Meet(log); sign != 0 {
			r.Sign = sign
		}
	}
	return r
}
