package continuous

import (
	"context"
	"math"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// A halfMoment returns the mean of |X − median|^power over the values on one side of the median.
type halfMoment func(power int, upper bool) wide.Float

// momentsFrom returns the mean and the variance. The median lies within one standard deviation of
// the mean, so moments about it lose nothing to cancellation, and each tail diverges on its own.
func momentsFrom(median float64, half halfMoment) (mean, variance float64) {
	below, above := half(1, false), half(1, true)
	shift := above.Sub(below)
	switch {
	case shift.IsNaN():
		return nan, nan
	case shift.IsInf():
		return shift.Float64(), inf
	}
	mean = shift.Add(wide.From(median)).Float64()
	const rounding = 1e-14 // of the halves, which cancel in a symmetric law
	if math.Abs(mean) < rounding*above.Add(below).Float64() {
		mean = 0
	}
	return mean, half(2, false).Add(half(2, true)).Sub(shift.Mul(shift)).Float64()
}

func (l *piecewise) Moments() (mean, variance float64) { return l.moments() }

// findMoments surveys each moment afresh: what is negligible for the mass need not be for the variance.
func (l *piecewise) findMoments(ctx context.Context) (mean, variance float64) {
	return momentsFrom(l.median, func(power int, upper bool) wide.Float {
		side := law.Range{Low: min(max(l.live.Low, l.domain.Low), l.median), High: l.median}
		if upper {
			side = law.Range{Low: l.median, High: max(min(l.live.High, l.domain.High), l.median)}
		}
		var sum wide.Float
		weighted, err := l.density.moment(l.median, power)
		if err == nil && l.summary.Kind != law.Discrete {
			sum, err = integrate(ctx, weighted, side)
		}
		if err != nil {
			return momentByQuantiles(l, l.median, power, upper)
		}
		return sum.Div(l.total).Add(l.momentOfAtoms(power, upper))
	})
}

// momentOfAtoms is the halfMoment of the atoms alone. Where they go on below what the survey keeps,
// the rest is taken as a geometric series, which diverges for the St Petersburg game.
func (l *piecewise) momentOfAtoms(power int, upper bool) wide.Float {
	const lastKept, falling = 1e-20, 0.999
	var strays, terms []wide.Float // from the outside in; between the strays, others may be missing
	for i := range l.parts {
		p, _ := l.from(upper, i)
		if a, ok := p.shape.(atom); ok && (a.value > l.median) == upper {
			prob := p.mass.Div(l.total)
			term := wide.Pow(wide.Sum(a.value, -l.median).Abs(), wide.From(float64(power))).Mul(prob)
			if len(terms) == 0 && prob.Float64() < lastKept {
				strays = append(strays, term)
			} else {
				terms = append(terms, term)
			}
		}
	}
	block := min(len(terms)/4, 4) // a few, in case their sizes alternate
	if len(strays) == 0 || block < 2 {
		return total(terms).Add(total(strays))
	}
	outer := total(terms[:block])
	ratio := outer.Div(total(terms[block : 2*block])).Float64()
	if ratio > falling {
		return wide.From(inf)
	}
	return total(terms).Add(wide.Max(outer.Scale(ratio/(1-ratio)), total(strays)))
}

func total(terms []wide.Float) (sum wide.Float) {
	for _, term := range terms {
		sum = sum.Add(term)
	}
	return sum
}

// momentByQuantiles is the halfMoment of a law whose density cannot be surveyed: the integral of
// its quantile function, with the last of the tail taken as a power.
func momentByQuantiles(l law.Law, median float64, power int, upper bool) wide.Float {
	const last = 1e-11 // as deep as 1 − F can be trusted
	size := func(p float64) float64 { return math.Pow(math.Abs(l.Quantile(p, upper)-median), float64(power)) }
	rest := last * size(last)
	if rest > 0 && size(1000*last) > 0 {
		decay := 1 - math.Log(size(last)/size(1000*last))/math.Log(1000)
		if !(decay > 0.01) {
			return wide.From(inf)
		}
		rest /= decay
	}
	body, _ := numeric.Integrate(size, 1e-9, last, 1e-8, 1e-5, 1e-2, 0.5) // the best estimate will do
	return wide.From(body.Value + rest)
}
