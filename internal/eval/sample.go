package eval

import (
	"math"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/wide"
)

// EncloseSampling is Enclose for a formula of one variable whose terms cancel, so that intervals
// cannot show the sign or the size of a sum. Where such a sum is tame, samples miss nothing, and a
// polynomial through them stands in for its enclosure. It reports whether any did.
//
// The nodes are the values of the variable at the nodes of a Chebyshev fit in its coordinate.
func (e *Encloser) EncloseSampling(t *Tape, variable enclosure.Span, nodes *[chebyshev.N]wide.Float) (*enclosure.Span, bool) {
	e.nodes, e.sampled = nodes, false
	span := e.Enclose(t, variable)
	e.nodes = nil
	return span, e.sampled
}

// sample narrows the span of the sum i, if it is far wider than the sum is large.
func (e *Encloser) sample(i Slot, span *enclosure.Span) {
	const (
		slack     = 16   // the least ratio of the enclosure to the value that is worth the samples
		tolerance = 0.01 // in the logarithm
	)
	if !span.Tame() || span.Sign != 0 && span.Log.Width() < 1 {
		return
	}
	var logs [chebyshev.N]float64
	sign, noise := 0, 0.0
	for k := range logs {
		j := (k + chebyshev.N - 1) % chebyshev.N // both ends come first
		y := e.tape.evalWideTo(i, e.nodes[j:j+1], nil)
		e.steps += int(i) / 4
		logs[j], noise = y.Log64(), max(noise, y.RelativeNoise())
		if y.Sign() == 0 || y.Sign() == -sign || !(noise < tolerance) || k < 2 && logs[j] > span.Log.Hi-math.Log(slack) {
			return
		}
		sign = y.Sign()
	}
	series, err := chebyshev.Fit(&logs)
	if err < tolerance {
		span.Follow(sign, series, 4*(err+noise))
		e.sampled = true
	}
}
