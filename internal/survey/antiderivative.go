package survey

import (
	"math"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// judgeAntiderivative adds the breaks and the domain that differentiating has lost, and reports
// whether there may be a break.
func (s *surveyor) judgeAntiderivative(c *cell) bool {
	f := s.encloser.Enclose(s.Antiderivative, c.Variable())
	if f.Edge.Found && c.resampled && c.nears(s.Antiderivative, f.Edge) && s.unexplainedRise(c) == 0 {
		c.unproven = true
		return false
	}
	c.defined = max(c.defined, f.Defined)
	if f.Edge.Found {
		c.edge, c.edgeTape, c.bound = f.Edge, s.Antiderivative, f.Spread
		c.tame, c.empty, c.negative, c.sheer = false, false, false, false
		c.doubtful = true
	}
	return f.Edge.Found
}

// unexplainedRise returns the sign of the antiderivative's rise across c, if that counts and is more than its slope allows.
func (s *surveyor) unexplainedRise(c *cell) int {
	x, _ := c.Bounds()
	rise := s.Antiderivative.EvalWide(wide.From(x.Hi)).Sub(s.Antiderivative.EvalWide(wide.From(x.Lo)))
	if size := rise.Log64(); rise.RelativeNoise() < 0.1 && size > c.top+math.Log(2*x.Width()) && !s.negligible(size) {
		return rise.Sign()
	}
	return 0
}

// checkSteps refuses a piece that is left to samples although the antiderivative has steps in it.
// They are then too close together to be found, and would be lost.
func (s *surveyor) checkSteps(c *cell) error {
	if c.edgeTape != s.Antiderivative || c.Endless() {
		return nil
	}
	switch rise := s.unexplainedRise(c); {
	case rise < 0:
		return &Fault{Reason: law.Negative, At: c.Middle()}
	case rise > 0 && !s.ByLength:
		return &Fault{Reason: law.OverLimit, At: c.Middle()}
	}
	return nil
}

// NoSlope is the fault of a stretch where the antiderivative moves, but the formula has no value.
const NoSlope law.Reason = "no slope"

// risesWithoutSlope reports whether the antiderivative moves across a c on which the formula is
// undefined. The chain rule gives ∞·0 for some functions that have a slope all the same.
func (s *surveyor) risesWithoutSlope(c *cell) bool {
	if s.Antiderivative == nil || s.ByLength {
		return false
	}
	middle := c.nextCut()
	nearer := c.Near.Add(middle).Ldexp(-1)
	rise := s.Antiderivative.EvalWide(c.At(middle)).Sub(s.Antiderivative.EvalWide(c.At(nearer)))
	return rise.Sign() != 0 && rise.RelativeNoise() < 1 && !s.negligible(rise.Log64())
}
