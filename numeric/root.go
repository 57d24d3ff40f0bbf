package numeric

import (
	"fmt"
	"math"
)

// A point is a place and the function's value there.
type point struct{ x, y float64 }

// Root returns a place from low to high where f is 0, or else the better of two neighbouring
// float64 values between which it changes sign. The ends and f's values may be infinite.
//
// It interpolates as Brent's method does, and bisects the float64 values in the bracket whenever
// three steps have failed to halve their number. A smooth function takes about ten calls, and none
// takes more than 260.
func Root(f func(float64) float64, low, high float64) (float64, error) {
	if !(low <= high) {
		return math.NaN(), ErrRange
	}
	if f == nil {
		return math.NaN(), ErrUndefined
	}
	a, b := point{low, f(low)}, point{high, f(high)}
	for _, end := range []point{a, b} {
		if end.y == 0 {
			return end.x, nil
		}
	}
	switch {
	case math.IsNaN(a.y):
		return math.NaN(), undefinedAt(low)
	case math.IsNaN(b.y):
		return math.NaN(), undefinedAt(high)
	case (a.y < 0) == (b.y < 0):
		return math.NaN(), ErrNoBracket
	}
	return narrow(f, a, b)
}

func narrow(f func(float64) float64, a, b point) (float64, error) {
	const patience = 3
	dropped := point{math.NaN(), math.NaN()}
	goal, tries := distance(a.x, b.x)/2, 0
	for distance(a.x, b.x) > 1 {
		x := interpolate(a, b, dropped)
		if tries == patience || math.IsNaN(x) {
			x = Midpoint(a.x, b.x)
		}
		next := point{x, f(x)}
		switch {
		case next.y == 0:
			return x, nil
		case math.IsNaN(next.y):
			return math.NaN(), undefinedAt(x)
		case (next.y < 0) == (a.y < 0):
			a, dropped = next, a
		default:
			b, dropped = next, b
		}
		if tries++; tries > patience || distance(a.x, b.x) <= goal {
			goal, tries = distance(a.x, b.x)/2, 0
		}
	}
	if math.Abs(a.y) < math.Abs(b.y) {
		return a.x, nil
	}
	return b.x, nil
}

// interpolate returns a guess strictly between a and b, or NaN. It takes x as a parabola in y
// through all three points, or failing that as a line through the first two.
func interpolate(a, b, c point) float64 {
	best, other := a, b
	if math.Abs(b.y) < math.Abs(a.y) {
		best, other = b, a
	}
	slope := (other.x - best.x) / (other.y - best.y)
	bend := ((c.x-other.x)/(c.y-other.y) - slope) / (c.y - best.y)
	x := best.x - best.y*(slope-other.y*bend)
	if !(x >= a.x && x <= b.x) {
		x = best.x - best.y*slope
	}
	if !(x >= a.x && x <= b.x) || math.IsInf(other.y, 0) {
		return math.NaN()
	}
	// A guess that has settled on one end steps off it, which closes the bracket from the other side.
	return min(max(x, math.Nextafter(a.x, b.x)), math.Nextafter(b.x, a.x))
}

func undefinedAt(x float64) error { return fmt.Errorf("%w at %g", ErrUndefined, x) }
