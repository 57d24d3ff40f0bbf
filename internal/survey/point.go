package survey

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
)

// near encloses the formula within rounding of x.
func near(t *expr.Tape, x float64) *enclosure.Span {
	var e expr.Encloser
	return e.Enclose(t, enclosure.Free(interval.Point(x).Widen(interval.Elementary)))
}

// ClearlyNegative reports whether the formula is below 0 at x by more than the rounding of its
// terms could explain. x² − 0.2x + 0.01 dips to −1e-18 only because 0.2 and 0.01 are not exact.
func ClearlyNegative(t *expr.Tape, x float64) bool {
	f := near(t, x)
	return f.Sign < 0 && f.Defined == enclosure.Defined &&
		(f.Log.Width() < 0.25 || f.Log.Width() < 1e-9*math.Abs(f.Log.Hi) || f.Log.Lo > 1e3)
}

// ClearlyUndefined reports whether the formula has no value at x, nor within rounding of it.
func ClearlyUndefined(t *expr.Tape, x float64) bool { return near(t, x).Defined == enclosure.Undefined }

// PerhapsUndefined reports whether the formula may lack a value within rounding of x.
func PerhapsUndefined(t *expr.Tape, x float64) bool { return near(t, x).Defined != enclosure.Defined }
