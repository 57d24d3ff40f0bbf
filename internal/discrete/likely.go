package discrete

import (
	"math"

	"github.com/variate/variate/internal/law"
)

const (
	// mostListed bounds the values of a formula that a guide lists: a megabyte, and milliseconds.
	mostListed = 1 << 16
	// rare is the share of draws that may take a few hundred nanoseconds without being felt.
	rare = 0x1p-10
	// sweeps is the number of evenly spaced quantiles at which a wide law is looked at.
	sweeps = 256
)

// OnIntegers reports whether l says that it takes only integers.
func OnIntegers(l law.Law) bool {
	says, ok := l.(interface{ OnIntegers() bool })
	return ok && says.OnIntegers()
}

// RoughTail returns l's Tail or, if l has one, a quicker tail that is good enough for draws: it is
// off by about 1e-14 of itself, plus a fraction of 2^-64.
func RoughTail(l law.Law) func(x float64, upper bool) float64 {
	if quick, ok := l.(interface{ RoughTail(float64, bool) float64 }); ok {
		return quick.RoughTail
	}
	return l.Tail
}

// Likely returns, in ascending order, the atoms of l that are worth a place in a list. The caller
// must not change them.
func Likely(l law.Law) []float64 {
	if lister, ok := l.(interface{ Likely() []float64 }); ok {
		return lister.Likely()
	}
	var values []float64
	for _, atom := range l.Summary().Atoms {
		values = append(values, atom.Value)
	}
	return values
}

// likelyIntegers returns all the integers between two far quantiles of l, if they are few enough,
// and otherwise the likeliest.
func likelyIntegers(l law.Law) []float64 {
	for _, cut := range []struct{ p, most float64 }{{0x1p-24, mostListed / 16}, {rare / 4, mostListed}} {
		low, high := l.Quantile(cut.p, false), l.Quantile(cut.p, true)
		if high-low < cut.most {
			values := make([]float64, int(high-low)+1)
			for i := range values {
				values[i] = low + float64(i)
			}
			return values
		}
	}
	return peaks(l)
}

// peaks returns the integers that have 1/mostListed of the mass or more, and lie in a cluster that
// the sweep comes upon.
func peaks(l law.Law) []float64 {
	const longestGap = 8 // as between the values of a law on the multiples of a small number
	tail := RoughTail(l)
	extend := func(k, step, limit float64) float64 {
		for next := k + step; math.Abs(next-k) <= longestGap && next != limit; next += step {
			if tail(next, false)-tail(next-1, false) >= 1.0/mostListed {
				k = next
			}
		}
		return k
	}
	var values []float64
	done := math.Inf(-1)
	for i := range sweeps {
		k := exactDraw(l, sweepWord(i))
		if k <= done || l.Prob(k) < 1.0/mostListed {
			continue
		}
		low, high := extend(k, -1, done), extend(k, 1, math.Inf(1))
		for j := range int(high-low) + 1 {
			values = append(values, low+float64(j))
		}
		done = high
	}
	return values
}

func sweepWord(i int) uint64 { return uint64(2*i+1) * (1 << 63 / sweeps) }
