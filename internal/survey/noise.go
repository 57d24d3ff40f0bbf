package survey

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
)

// turnsToSampling marks c to be assessed again with samples, if terms that cancel may be what keeps
// it from being tame. A long mixture needs many cells for other reasons, so failures earn a pause.
func (s *surveyor) turnsToSampling(c *cell) bool {
	const longestPause = 64
	if c.tame || c.resampled || c.Touches() || c.Endless() || s.cells < easyCells {
		return false
	}
	if !c.edge.Found {
		if s.cells < s.nextSampling {
			return false
		}
		s.nextSampling, s.samplingPause = s.cells+s.samplingPause, min(2*s.samplingPause+1, longestPause)
	}
	c.sampling = true
	return true
}

// drowned reports whether no cut of c would let intervals see more, and nothing stands out of what
// they do see. A bound far above the noise is either a peak or the slack of terms that cancel. Only
// the slack shows in both halves.
func (s *surveyor) drowned(c *cell) bool {
	const standsOut = 2 * enclosure.MaxSwing // e-folds
	hopeless := c.resampled && c.edge.Found && c.edgeTape != s.Antiderivative && c.nears(c.edgeTape, c.edge)
	noise := math.Inf(1)
	for _, t := range c.threePoints() {
		onEdge := c.edge.Found && encloseNear(&s.encloser, c.edgeTape, c.At(t).Float64()).Edge.Found
		if !hopeless && !onEdge && s.legible(c, t) {
			return false
		}
		noise = min(noise, s.at(c, c.Tape, t).Log.Hi)
	}
	switch {
	case c.top < -overflowing && c.edgeTape == s.Antiderivative, c.unreadable():
		return true
	case !c.edge.Found && s.cells < hardCells:
		return false // cuts will make it tame, and then samples miss nothing, however noisy
	case c.Geometric():
		return c.top <= noise+standsOut && noise < math.Inf(1)
	}
	top := func(p Piece) float64 { return s.encloser.Enclose(p.Tape, p.Variable()).Log.Hi }
	inner, outer := c.Split()
	return c.top <= max(noise, min(top(inner), top(outer)))+standsOut
}

// unreadable reports whether even wide numbers overflow all over c, or have an exponent that is all noise.
func (c *cell) unreadable() bool {
	for _, t := range c.threePoints() {
		y, overflowed := c.Tape.EvalWideChecked(c.At(t))
		allNoise := y.Noise().Log64() > overflowing && y.RelativeNoise() > 1
		if !overflowed && !allNoise && (!y.IsNaN() || c.edge.Found) {
			return false
		}
	}
	return true
}

// nears reports whether the step of an edge stays close to its level all over c, and on one side of
// it, as normcdf(x) does to 1. Intervals then see an edge in every part of c, though there is none.
func (c *cell) nears(tape *eval.Tape, edge enclosure.Edge) bool {
	const nearby = 1e-3
	side := 0
	for _, t := range c.threePoints() {
		gap := tape.Beyond(edge, c.At(t))
		if !(math.Abs(gap.Float64()) < nearby*math.Abs(edge.Level)) {
			return false
		}
		if gap.RelativeNoise() < 1 && gap.Sign() != 0 {
			if gap.Sign() == -side {
				return false
			}
			side = gap.Sign()
		}
	}
	return true
}
