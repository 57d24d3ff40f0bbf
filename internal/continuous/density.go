package continuous

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/wide"
)

func (l *piecewise) Prob(x float64) float64    { return l.normalized(x).Float64() }
func (l *piecewise) LogProb(x float64) float64 { return l.normalized(x).Log64() }

// normalized returns the probability of an atom at x, or else the density there.
func (l *piecewise) normalized(x float64) wide.Float {
	if p, ok := atomAt(l.summary.Atoms, x); ok {
		return wide.From(p)
	}
	if x < l.domain.Low || x > l.domain.High || math.IsInf(x, 0) {
		return wide.Float{}
	}
	y := l.density.at(wide.From(x))
	// At a single point such as 0/0, or where rounding has eaten the value, its neighbours tell.
	for _, octaves := range []int64{-200, -60, -40, -28} {
		for _, side := range []float64{1, -1} {
			beside := wide.From(x).Add(wide.From(side * max(math.Abs(x), l.scale())).Ldexp(octaves))
			inside := beside.Cmp(wide.From(l.domain.Low)) > 0 && beside.Cmp(wide.From(l.domain.High)) < 0
			if inside && l.spoilt(y) {
				y = l.density.at(beside)
			}
		}
	}
	if y.Sign() <= 0 {
		return wide.Float{}
	}
	return y.Div(l.total)
}

// spoilt reports whether a value of the density is missing, or has lost digits that could matter.
func (l *piecewise) spoilt(y wide.Float) bool {
	const digits, nothing = 1e-9, 1e-25 // of the value, and of the mass
	return y.IsNaN() || y.RelativeNoise() > digits && y.Noise().Div(l.total).Float64()*l.scale() > nothing
}

// scale returns the width of the part that holds the median.
func (l *piecewise) scale() float64 {
	i, _ := slices.BinarySearch(l.tails[0][1:len(l.parts)], 0.5)
	return min(l.parts[i].Far.Sub(l.parts[i].Near).Float64(), 1)
}
