package survey

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// overflowing is the log of a size far beyond float64, at which only the logarithm is carried.
const overflowing = 1e3

// near encloses the formula within rounding of x.
func near(t *eval.Tape, x float64) *enclosure.Span { return encloseNear(new(eval.Encloser), t, x) }

// encloseNear is near with a given encloser, such as the survey's own, whose work is counted.
func encloseNear(e *eval.Encloser, t *eval.Tape, x float64) *enclosure.Span {
	return e.Enclose(t, enclosure.Free(interval.Point(x).Widen(interval.Elementary)))
}

// ClearlyNegative reports whether the formula is below 0 at x by more than the rounding of its
// terms could explain. x² − 0.2x + 0.01 dips to −1e-18 only because 0.2 and 0.01 are not exact.
func ClearlyNegative(t *eval.Tape, x float64) bool {
	f := near(t, x)
	return f.Sign < 0 && f.Defined == enclosure.Defined && sizeIsKnown(f)
}

// sizeIsKnown reports whether f is known to a quarter of an e-fold, or else to be huge or tiny.
func sizeIsKnown(f *enclosure.Span) bool {
	const slack, digits, underflowing = 0.25, 1e-9, -1e300
	return f.Log.Width() < slack+digits*math.Abs(f.Log.Hi) || f.Log.Lo > max(overflowing, f.Log.Hi/2) || f.Log.Hi < underflowing
}

// Rounding returns by how much rounding x and the formula's terms could change its value.
func Rounding(t *eval.Tape, x float64) float64 { return near(t, x).Value.Width() }

// Roughly returns the formula's value at x as intervals know it, for where wide numbers fail. If they
// know only a bound, that is the noise of a value of 0.
func Roughly(t *eval.Tape, x float64) (value, noise wide.Float) {
	f := near(t, x)
	if width := f.Log.Width(); f.Sign > 0 && f.Defined == enclosure.Defined && width < 1 {
		value = wide.Exp(wide.From(f.Log.Lo + width/2)).Exact()
		return value, value.Scale(width)
	}
	return value, wide.Exp(wide.From(f.Log.Hi)).Exact()
}

// ClearlyUndefined reports whether the formula has no value at x, nor within rounding of it.
func ClearlyUndefined(t *eval.Tape, x float64) bool { return near(t, x).Defined == enclosure.Undefined }

// at encloses the formula at the distance t. Far out, that includes the rounding of x.
func (s *surveyor) at(c *cell, tape *eval.Tape, t wide.Float) *enclosure.Span {
	x := c.At(t).Float64()
	if c.Endless() {
		return encloseNear(&s.encloser, tape, x)
	}
	return s.encloser.Enclose(tape, enclosure.Free(interval.Point(x)))
}

// legible reports whether float64 can tell the size of the formula at the distance t, or at least
// that it does not count.
func (s *surveyor) legible(c *cell, t wide.Float) bool {
	f := s.at(c, c.Tape, t)
	if f.Defined == enclosure.Undefined || f.IsZero() || s.negligible(f.Log.Hi+t.Log64()) {
		return true
	}
	return f.Sign != 0 && !f.Edge.Found && sizeIsKnown(f)
}

// tooFaintToTell reports whether c is undefined only by the rounding of the formula's constants, as
// sqrt(x² − 0.2x + 0.01) is within 1e-9 of 0.1.
func (c *cell) tooFaintToTell() bool {
	return near(c.edgeTape, c.Middle()).Defined == enclosure.MaybeUndefined
}

// threePoints returns the ends of c and a distance between them.
func (c *cell) threePoints() [3]wide.Float { return [3]wide.Float{c.Near, c.nextCut(), c.Far} }
