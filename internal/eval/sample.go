package eval

import (
	"math"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/wide"
)

// EncloseSampling is Enclose for a formula of one variable whose terms or factors cancel, so that
// intervals cannot show the sign or the size of a step. Where such a step hides nothing, a polynomial
// through samples stands in for its enclosure. It reports whether any did.
//
// The nodes are the values of the variable at the nodes of a Chebyshev fit in its coordinate.
func (e *Encloser) EncloseSampling(t *Tape, variable enclosure.Span, nodes *[chebyshev.N]wide.Float) (*enclosure.Span, bool) {
	e.nodes, e.sampled = nodes, false
	span := e.Enclose(t, variable)
	e.nodes = nil
	return span, e.sampled
}

// mayCancel reports whether s is a tame sum of unknown size, or a smooth product of steep factors,
// such as exp(x²)·erfc(x).
func (s *step) mayCancel(span *enclosure.Span) bool {
	if s.isSum() {
		return span.Tame() && (span.Sign == 0 || span.Log.Width() > 1)
	}
	return s.f != nil && (s.f.Name == opMul || s.f.Name == opDiv) &&
		span.Open() && span.Sign != 0 && span.Log.Width() > enclosure.MaxSwing
}

// sample narrows the span of step i, if that reaches far above the step's values.
func (e *Encloser) sample(i Slot, span *enclosure.Span) {
	const (
		slack     = 16   // the least ratio of the enclosure to the value that is worth the samples
		tolerance = 0.01 // in the logarithm
	)
	var logs [chebyshev.N]float64
	var ceiling wide.Float
	signs, noise := 0, 0.0
	for k := range logs {
		j := (k + chebyshev.N - 1) % chebyshev.N // both ends come first
		overflowed := false
		y := e.tape.evalWideTo(i, e.nodes[j:j+1], &overflowed)
		e.steps += int(i) / 4
		logs[j], noise, signs = y.Log64(), max(noise, y.RelativeNoise()), signs+y.Sign()
		ceiling = wide.Max(ceiling, y.Abs().Add(y.Noise()).Exact())
		if overflowed || y.IsNaN() || k < 2 && !(ceiling.Log64() < span.Log.Hi-math.Log(slack)) {
			return
		}
	}
	series, err := chebyshev.Fit(&logs)
	switch {
	case noise < tolerance && err < tolerance && (signs == chebyshev.N || signs == -chebyshev.N):
		span.Follow(signs/chebyshev.N, series, 4*(err+noise))
		e.sampled = true
	case noise >= tolerance && e.tape.steps[i].isSum() && ceiling.Log64() < span.Log.Hi-math.Log(slack):
		span.StayBelow(ceiling.Scale(4))
		e.sampled = true
	}
}
