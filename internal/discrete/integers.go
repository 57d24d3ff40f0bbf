// Package discrete builds laws on the integers from a formula for their weights or their
// distribution function, and draws from any law whose mass is all in atoms.
//
// Weights are summed with no hint of where they lie. lattice.go rewrites the formula so that it
// is smooth between the integers, explore.go bisects their range by interval arithmetic,
// polynomial.go sums long stretches in closed form, waves.go those that swing, and remainder.go
// what is out of reach. All of it runs with about 30 digits, which is what makes quantiles exact.
package discrete

import (
	"math"
	"sync"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// A source works out the probabilities of a law on the integers. Each k is an integer within the
// support, and each p is above 0.
type source interface {
	prob(k float64) wide.Float
	tail(k float64, upper bool) wide.Float
	roughTail(k float64, upper bool) float64
	quantile(p float64, upper bool) float64
	// moment returns the mean of |X − centre|^order, counting only the side above or below centre.
	// It is +Inf if that diverges, and NaN if it cannot be summed.
	moment(centre float64, order int, upper bool) wide.Float
	// probes returns ascending places between which the weights have no narrow feature.
	probes() []float64
	// peak returns a place at or near the greatest weight.
	peak() float64
}

// Integers is a law on the integers. It implements [law.Law].
type Integers struct {
	source  source
	support law.Range
	summary law.Summary
	likely  func() []float64
	moments func() (mean, variance float64)
}

// floorShare is the tail below which the promise's floor, 2^-64, allows for more than its 1e-10 does.
const floorShare = 0x1p-64 / 1e-10

// mostBeyond is the share of the mass that may lie where a draw has to be rounded.
const mostBeyond = 1e-10

func newIntegers(s source, support law.Range, mass wide.Float) (*Integers, error) {
	l := &Integers{source: s, support: support}
	for _, end := range []float64{-exactLimit, exactLimit} {
		if share := l.RoughTail(end, end > 0); share > mostBeyond {
			return nil, refuseBeyond(end, share)
		}
	}
	l.summary = law.Summary{Kind: law.Discrete, Support: []law.Range{support}, Mass: mass.Float64(), LogMass: mass.Log64()}
	l.likely = sync.OnceValue(func() []float64 { return likelyIntegers(l) })
	l.moments = sync.OnceValues(l.sumMoments)
	return l, nil
}

func refuseBeyond(end, share float64) *law.Refusal {
	place := "2^53"
	if end < 0 {
		place = "-2^53"
	}
	return law.Refuse(law.OverLimit, end, "%.2g of the mass lies beyond %s, where float64 cannot hold every integer", share, place).
		Advise("end the --domain sooner, or give a density with --pdf")
}

// integersIn returns the first and the last integer of a domain.
func integersIn(domain law.Range) (law.Range, error) {
	r := law.Range{Low: math.Ceil(domain.Low) + 0, High: math.Floor(domain.High)}
	switch {
	case r.Low > r.High:
		return r, law.Refuse(law.NoMass, math.NaN(), "the domain from %.15g to %.15g holds no integer, and so no mass", domain.Low, domain.High)
	case r.Low > exactLimit:
		return r, refuseBeyond(exactLimit, 1)
	case r.High < -exactLimit:
		return r, refuseBeyond(-exactLimit, 1)
	}
	return r, nil
}

// OnIntegers reports true.
func (l *Integers) OnIntegers() bool { return true }

// Likely returns the values that are worth a place in a list. The caller must not change them.
func (l *Integers) Likely() []float64 { return l.likely() }

// Summary implements [law.Law].
func (l *Integers) Summary() law.Summary { return l.summary }

// Quantile implements [law.Law].
func (l *Integers) Quantile(p float64, upper bool) float64 {
	switch {
	case p > 0:
		return max(l.support.Low, min(l.source.quantile(p, upper), l.support.High)) + 0 // not −0
	case upper:
		return l.support.High
	}
	return l.support.Low
}

// outside returns the tail at an x that has all the mass on one side.
func (l *Integers) outside(x float64, upper bool) (tail float64, ok bool) {
	before := x < l.support.Low || math.IsInf(x, -1)
	if before == upper {
		tail = 1
	}
	return tail, before || x >= l.support.High
}

// Tail implements [law.Law].
func (l *Integers) Tail(x float64, upper bool) float64 {
	if tail, ok := l.outside(x, upper); ok {
		return tail
	}
	return max(0, min(l.source.tail(math.Floor(x), upper).Float64(), 1))
}

// RoughTail is a quicker Tail, for [RoughTail].
func (l *Integers) RoughTail(x float64, upper bool) float64 {
	if tail, ok := l.outside(x, upper); ok {
		return tail
	}
	return max(0, min(l.source.roughTail(math.Floor(x), upper), 1))
}

func (l *Integers) prob(x float64) wide.Float {
	if x != math.Floor(x) || math.IsInf(x, 0) || x < l.support.Low || x > l.support.High {
		return wide.Float{}
	}
	if p := l.source.prob(x); p.Sign() > 0 && !p.IsInf() {
		return p
	}
	return wide.Float{}
}

// Prob implements [law.Law].
func (l *Integers) Prob(x float64) float64 { return l.prob(x).Float64() }

// LogProb implements [law.Law].
func (l *Integers) LogProb(x float64) float64 { return l.prob(x).Log64() }

// Knots implements [law.Law]. The breaks go as far as the likely values do.
func (l *Integers) Knots(upper bool) (breaks, probes []float64) {
	return l.tailsAt(l.likely(), upper), l.tailsAt(l.source.probes(), upper)
}

// tailsAt returns the distinct tails in (0, 1/2] at ascending places, in ascending order.
func (l *Integers) tailsAt(places []float64, upper bool) []float64 {
	var tails []float64
	for i := range places {
		if upper {
			i = len(places) - 1 - i
		}
		if p := l.RoughTail(places[i], upper); p > 0 && p <= 0.5 && (tails == nil || p > tails[len(tails)-1]) {
			tails = append(tails, p)
		}
	}
	return tails
}

// Moments implements [law.Law].
func (l *Integers) Moments() (mean, variance float64) { return l.moments() }

// sumMoments works about the median, so that every sum has positive terms and little cancels.
func (l *Integers) sumMoments() (mean, variance float64) {
	const mostNoise = 1e-4 // a moment with fewer digits than that would mislead
	centre := l.Quantile(0.5, false)
	above, below := l.source.moment(centre, 1, true), l.source.moment(centre, 1, false)
	shift := above.Sub(below)
	whole := shift.Add(wide.From(centre))
	mean = whole.Float64()
	switch {
	case math.IsNaN(mean) || math.IsInf(mean, 0):
		return mean, math.Abs(mean)
	case above.Add(below).Add(wide.From(math.Abs(centre))).RelativeNoise() > mostNoise:
		return math.NaN(), math.NaN()
	case whole.RelativeNoise() > 1: // the two sums are no better than that
		mean = 0
	}
	square := l.source.moment(centre, 2, true).Add(l.source.moment(centre, 2, false))
	if !square.IsInf() && square.RelativeNoise() > mostNoise {
		return mean, math.NaN()
	}
	return mean, max(0, square.Sub(shift.Mul(shift)).Float64())
}

// Mode implements [law.Law].
func (l *Integers) Mode() float64 {
	const (
		legibleNoise = 1e-6  // beyond which a weight may be the greater by its rounding alone
		same         = 1e-14 // the share by which equal weights can differ
	)
	mode := l.source.peak()
	best := l.prob(mode)
	for step := float64(exactLimit); step >= 1; step /= 2 {
		for _, k := range []float64{mode - step, mode + step} {
			if p := l.prob(k); p.RelativeNoise() < legibleNoise && p.Cmp(best) > 0 {
				mode, best = k, p
			}
		}
	}
	level := func(k float64) bool { return l.Prob(k) >= best.Float64()*(1-same) }
	if l.support.Low < l.support.High && level(l.support.Low) && level(l.support.High) && level(l.Quantile(0.5, false)) {
		return math.NaN()
	}
	return mode
}
