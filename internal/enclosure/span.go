// Package enclosure works out what a formula can do over a whole stretch of its variable.
//
// It is interval arithmetic with three additions. The logarithm of each value is carried beside
// it, so that nothing is lost to overflow. So are the derivatives of both, which give much tighter
// bounds than the values alone. And each step says whether it is tame: so slow to change that a
// handful of samples must show everything in it.
package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// Definedness says how much of a stretch has no value.
type Definedness uint8

// The cases, in the order in which they absorb each other.
const (
	Defined Definedness = iota
	MaybeUndefined
	Undefined
)

// An Edge is a jump, kink or pole that may lie in the stretch: where the step Slot of the formula
// takes the value Level + Rest.
type Edge struct {
	Level float64
	Rest  float64 // what float64 cannot hold of the level
	Slot  int32
	Found bool
}

// A Span encloses one step of a formula over a stretch, which is run through by a parameter s.
type Span struct {
	Value interval.Interval
	Log   interval.Interval // log |value|
	Slope interval.Interval // d value / ds
	Rate  interval.Interval // d log |value| / ds
	// Spread bounds log(max − min). Unlike the width of Value, it sees the tail of 1 − e^−x.
	Spread float64
	Edge   Edge
	// Sign is ±1 if the value has that sign throughout, even where it underflows, and otherwise 0.
	Sign    int8
	Defined Definedness

	slot   int32   // this step
	zero   int32   // the innermost factor through which the value may vanish, or unset
	extent float64 // the length of the stretch in s
	swing  float64 // e-folds of growth, radians of a wave or degree of a polynomial, over the stretch
	hidden float64 // log of the size of a part that is not tame and could pass unseen, or −Inf
}

const (
	// MaxSwing is the most that a tame step swings. Every sample then sees at least e^−8 of any
	// feature, and a polynomial through 24 points follows it to full precision.
	MaxSwing = 8
	// faint is the log of the ratio below which one term does not count beside another: 2e-22.
	faint = -50
	unset = -1
)

var inf = math.Inf(1)

// Constant returns the span of a number.
func Constant(c wide.Float) Span {
	s := Span{Spread: -inf, hidden: -inf, zero: unset, Sign: int8(c.Sign())}
	hi, lo := c.Split()
	switch {
	case c.IsNaN():
		return undefined()
	case c.Sign() == 0 || c.IsInf():
		s.Value, s.Log = interval.Point(hi), interval.Point(c.Log64())
	case hi == 0 || math.IsInf(hi, 0):
		s.Log = interval.Point(c.Log64()).Widen(interval.Elementary)
		s.Value = s.Log.Exp().Scale(float64(s.Sign))
	default:
		s.Value = interval.Point(hi).Shift(lo)
		if math.Abs(hi) < 0x1p-500 { // lo may have underflowed
			s.Value = s.Value.Widen(interval.Elementary)
		}
		s.Log = interval.Point(c.Log64()).Widen(interval.Elementary)
	}
	return s
}

func number(c float64) Span { return Constant(wide.From(c)) }

// Linear returns the span of the variable over x, with s = x.
func Linear(x interval.Interval) Span {
	return variable(x, interval.Point(1), interval.Point(x.Hi).Shift(-x.Lo).Hi, 1)
}

// Logarithmic returns the span of the variable over x, with s = ±log t rising with x, where t is
// the distance from some anchor outside x.
func Logarithmic(x, t interval.Interval) Span {
	extent := interval.Point(t.Hi).Log().Sub(interval.Point(t.Lo).Log()).Hi
	s := variable(x, t, extent, extent)
	if x.Abs() == t { // the anchor is 0
		s.Rate = interval.Point(float64(s.Sign))
	}
	return s
}

// Free returns the span of one of several variables, which is not tied to s.
func Free(x interval.Interval) Span { return variable(x, interval.Entire(), inf, 1) }

// Fixed returns the span of one of several variables, which is held at some value in x while s runs.
func Fixed(x interval.Interval) Span { return variable(x, interval.Interval{}, 0, 0) }

func variable(x, slope interval.Interval, extent, swing float64) Span {
	s := Span{Slope: slope, extent: extent, swing: swing, hidden: -inf, zero: unset}
	if x.Lo == x.Hi {
		s.Slope, s.extent = interval.Interval{}, 0
	}
	s.setValue(x)
	s.Rate = s.rateFromSlope()
	return s.settled()
}

func undefined() Span {
	all := interval.Entire()
	return Span{Value: all, Log: all, Slope: all, Rate: all, Spread: inf, Defined: Undefined, zero: unset, hidden: -inf}
}

// Tame reports whether the span is smooth and slow throughout, so that samples of it miss nothing.
func (s *Span) Tame() bool { return s.Open() && s.swing <= MaxSwing }

// Open reports whether the span is smooth and hides no faint part, however fast it grows.
func (s *Span) Open() bool { return s.Defined == Defined && !s.Edge.Found && s.hidden == -inf }

// floor returns the log of the size below which a term does not count beside s.
func (s *Span) floor() float64 {
	switch {
	case !s.Tame():
		return s.Log.Lo + faint
	case s.Sign == 0: // its bound may be all rounding noise, and far above its size
		return s.Log.Hi + 2*faint
	}
	return s.Log.Hi + faint
}

// Extent returns the length of the stretch in s.
func (s *Span) Extent() float64 { return s.extent }

// Place records which step of the formula s encloses, so that edges can refer to it.
func (s *Span) Place(slot int32) {
	s.slot = slot
	if s.zero == unset || s.Sign != 0 {
		s.zero = slot
	}
}

// IsZero reports whether the value is exactly 0 throughout.
func (s *Span) IsZero() bool { return s.Value.IsZero() && s.Defined != Undefined }

func (s *Span) constant() bool { return s.Slope.IsZero() && !s.Edge.Found }

// from starts the result of an operation on a and b with what it inherits from them.
func from(a, b *Span) Span {
	r := Span{Edge: a.Edge, Defined: max(a.Defined, b.Defined), extent: max(a.extent, b.extent), zero: unset, hidden: -inf}
	if !r.Edge.Found {
		r.Edge = b.Edge
	}
	return r
}

// markEdge notes that s may not be smooth where a equals level. An edge further inside comes first.
func (s *Span) markEdge(a *Span, level float64) {
	if s.Edge.Found {
		return
	}
	s.Edge = Edge{Level: level, Slot: a.slot, Found: true}
	if level == 0 && a.zero != unset {
		s.Edge.Slot = a.zero
	}
}

// setValue sets the value, and the sign and logarithm that follow from it.
func (s *Span) setValue(v interval.Interval) {
	s.Value, s.Log, s.Sign = v, v.Abs().Log(), 0
	if v.Lo > 0 {
		s.Sign = 1
	} else if v.Hi < 0 {
		s.Sign = -1
	}
}

// inRange reports whether the value is clear of overflow and underflow.
func (s *Span) inRange() bool { return s.Value.Mig() > 1e-280 && s.Value.Mag() < 1e280 }

// valueFromLog narrows the value by the logarithm.
func (s *Span) valueFromLog() {
	size := s.Log.Exp()
	if s.Sign == 0 {
		s.Value = s.Value.Meet(interval.Of(-size.Hi, size.Hi))
		return
	}
	s.Value = s.Value.Meet(size.Scale(float64(s.Sign)))
}

func (s *Span) rateFromSlope() interval.Interval {
	switch {
	case s.Slope.IsZero():
		return interval.Interval{}
	case s.Sign == 0:
		return interval.Entire()
	}
	return s.Slope.Div(s.Value)
}

// variation bounds the e-folds by which the size of s changes.
func (s *Span) variation() float64 {
	if s.constant() {
		return 0
	}
	return lesser(s.Log.Width(), s.Rate.Mag()*s.extent)
}

// travel bounds how far the value moves.
func (s *Span) travel() float64 {
	if s.constant() {
		return 0
	}
	return lesser(s.Value.Width(), s.Slope.Mag()*s.extent)
}

// settled completes a span whose value, slope and swing have been worked out.
func (s Span) settled() Span {
	if s.Defined == Undefined {
		return undefined()
	}
	if s.Value.IsZero() && s.Defined == Defined { // 0 × anything
		return Span{Log: interval.Point(-inf), Spread: -inf, hidden: -inf, zero: unset}
	}
	if s.Edge.Found {
		s.Slope, s.Rate = interval.Entire(), interval.Entire()
	}
	if v := s.variation(); v < s.swing {
		s.swing = v
	}
	s.Spread = s.Log.Hi + math.Ln2
	if s.constant() {
		s.Spread, s.hidden = -inf, -inf
	}
	return s
}

// lesser returns the smaller of two bounds, of which the second may be NaN from 0 × ∞.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}
