package continuous

import (
	"math"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// plainer returns a fault that says more to the user, if a few samples show one. The survey takes
// the heaviest piece first, so it meets a wave that goes on for ever at the far end of float64,
// and may run out of work there before it sees that the wave goes below 0.
func (w wording) plainer(fault *survey.Fault) *survey.Fault {
	vague := fault.Reason == law.OverLimit || fault.Reason == drowned || fault.Reason == survey.TooNarrow
	if w.density == nil || !vague && (fault.Reason != law.InfiniteMass || !math.IsInf(fault.At, 0)) {
		return fault
	}
	if x, found := w.trough(); found {
		return &survey.Fault{Reason: law.Negative, At: x}
	}
	if end := math.Copysign(inf, fault.At); vague && (w.Domain.Low == end || w.Domain.High == end) && w.growsBeyond(fault.At) {
		return &survey.Fault{Reason: law.InfiniteMass, At: end}
	}
	return fault
}

// trough looks for a negative value at ordinary distances from the point of the domain nearest to 0.
func (w wording) trough() (x float64, found bool) {
	const growth, farthest = 1.13, 1e3
	start := min(max(0, w.Domain.Low), w.Domain.High)
	for t := 1 / farthest; t < farthest; t *= growth {
		for _, x := range [2]float64{start + t, start - t} {
			inside := w.Domain.Low < x && x < w.Domain.High
			if inside && w.density.at(wide.From(x)).Sign() < 0 && survey.ClearlyNegative(w.density.tape, x) {
				return x, true
			}
		}
	}
	return 0, false
}

// growsBeyond reports whether the density outgrows any power from x on.
func (w wording) growsBeyond(x float64) bool {
	const aboveAnyPower = 1e6 // a log
	size := func(factor float64) float64 { return w.density.at(wide.From(x).Scale(factor)).Log64() }
	return size(math.Sqrt2) > aboveAnyPower && size(math.Pi) >= size(math.Sqrt2)
}
