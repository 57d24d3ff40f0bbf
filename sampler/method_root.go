package sampler

import (
	"math"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/numeric"
)

// A rootFinder solves F(x) = u for each draw, by Newton steps that are kept inside a bracket and
// give way to bisection where they make too little progress (Devroye, "Non-Uniform Random Variate
// Generation", 1986, section II.2). It assumes nothing of the law, and uses only its CDF and
// density, so it is a check on the table. A draw costs some five evaluations of each, and some
// sixty if it falls on an atom.
type rootFinder struct {
	law      law.Law
	brackets [2][octaves + 1]float64 // by side, the quantiles of 1/2, 1/4, 1/8 and so on
}

// rootTolerance is the relative residual at which a draw is done, a hundredth of the promise.
const rootTolerance = promisedError / 100

func newRootEngine(d *Distribution) (engine, error) {
	r := &rootFinder{law: d.law}
	for _, upper := range []bool{false, true} {
		support := hullOf(d.law)
		low, high := max(support.Low, -math.MaxFloat64), min(support.High, math.MaxFloat64)
		for k := range octaves + 1 {
			t := tailPoint{math.Ldexp(1, -k-1), upper}
			r.brackets[law.Side(upper)][k] = numeric.Least(func(x float64) bool { return r.residual(t, x) >= 0 }, low, high)
		}
	}
	return quantileEngine{"root", rootTolerance, r.quantile}, nil
}

// residual rises with x, and is first at least 0 at the quantile of t.
func (r *rootFinder) residual(t tailPoint, x float64) float64 {
	if t.upper {
		return t.p - r.law.Tail(x, true)
	}
	return r.law.Tail(x, false) - t.p
}

func (r *rootFinder) quantile(t tailPoint) float64 {
	octave := octaveOf(t.p)
	inner, outer := r.brackets[law.Side(t.upper)][octave], r.brackets[law.Side(t.upper)][octave+1]
	share := math.Ldexp(t.p, octave+2) - 1
	x := outer*(1-share) + inner*share
	// The residual is negative at low, and not at high.
	low, high := math.Nextafter(min(inner, outer), math.Inf(-1)), max(inner, outer)
	// Each step halves the residual, which 40 times meets the tolerance, or the bracket, which 64 times closes it.
	least := math.Inf(1)
	for math.Nextafter(low, high) < high {
		if !(low < x && x < high) {
			x = numeric.Midpoint(low, high)
		}
		residual := r.residual(t, x)
		if residual < 0 {
			low = x
		} else {
			high = x
		}
		density := r.law.Prob(x)
		switch size := math.Abs(residual); {
		case size <= rootTolerance*t.p && density > 0:
			return x
		case size < least/2:
			x, least = x-residual/density, size
		}
	}
	return high
}
