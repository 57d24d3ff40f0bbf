package survey

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// A cell is a piece with what its enclosure showed.
type cell struct {
	Piece
	top      float64 // bounds log f
	bound    float64 // bounds the log of the mass
	priority float64
	edge     enclosure.Edge
	edgeTape *eval.Tape // the tape that edge refers to
	defined  enclosure.Definedness

	tame      bool
	empty     bool // exactly 0 throughout
	negative  bool // below 0 throughout
	doubtful  bool // it may be negative or undefined somewhere, or hold an end of the support
	resampled bool // its steps that may cancel were offered to sampling
	unproven  bool // its judgement rests on samples
	sheer     bool // smooth, and its size changes by more than any fit could follow
}

// assess encloses a piece.
func (s *surveyor) assess(p Piece) *cell {
	c := &cell{Piece: p, bound: math.Inf(1), edgeTape: p.Tape}
	c.resampled = p.sampling && !p.Touches() && !p.Endless()
	x, t := p.Bounds()
	var f *enclosure.Span
	if c.resampled {
		f, c.unproven = s.encloser.EncloseSampling(p.Tape, p.Variable(), p.nodes())
	} else {
		f = s.encloser.Enclose(p.Tape, p.Variable())
	}
	s.judge(c, f, p.Geometric())
	narrowed := c.Tape
	if c.doubtful || !s.negligible(c.bound) {
		narrowed = s.encloser.Narrow()
	}
	// Against log t, powers have steady rates; exponentials have them against x, once t is well above 1.
	const wellAboveOne = 64
	if p.Geometric() && t.Hi > wellAboveOne && !c.tame && !c.edge.Found && c.defined == enclosure.Defined &&
		!c.unproven && !s.negligible(c.bound) {
		s.judge(c, s.encloser.Enclose(c.Tape, enclosure.Linear(x)), false)
	}
	c.Tape = narrowed
	jumps := s.Antiderivative != nil && s.judgeAntiderivative(c)
	if c.sampling = c.unproven; c.unproven {
		s.samplingPause = 0
	}
	if s.ByLength {
		c.bound = math.Log(t.Hi)
	}
	c.tame = c.tame && !c.Endless()
	// A tail may be unbounded and still light. Taking it in its turn lets the mass be known by then.
	if c.priority = c.bound; c.Endless() && !c.Touches() && !jumps {
		const fewEFolds = 5
		c.priority = min(c.bound, c.top+math.Log(t.Lo)+fewEFolds)
	}
	return c
}

// judge adds to c what f shows, the enclosure that has just been made over x or, if geometric, over log t.
func (s *surveyor) judge(c *cell, f *enclosure.Span, geometric bool) {
	_, t := c.Bounds()
	extent := s.encloser.Extent()
	c.top, c.edge, c.defined = f.Log.Hi, f.Edge, f.Defined
	c.empty = f.IsZero() && f.Defined == enclosure.Defined
	c.negative = c.negative || f.Sign < 0
	c.NonNegative = c.NonNegative || f.Value.Lo >= 0
	c.doubtful = f.Defined != enclosure.Defined || !c.NonNegative || f.Edge.Found && f.Sign == 0
	c.sheer = isSheer(f)

	// growth is the rate of the mass per unit of the coordinate, going away from the anchor.
	growth := f.Rate.Scale(c.Side)
	if geometric {
		growth = growth.Shift(1)
	}
	endsAtBreak := c.Touches() && c.AtBreak
	switch {
	case s.ByLength && f.Open() && f.Sign > 0:
		c.tame = true // only the sign is in question
	case endsAtBreak && mayBePole(f, growth, extent, t):
		c.tame = false
	default:
		c.tame = f.Tame() || f.Open() && growth.Mag()*extent <= enclosure.MaxSwing
	}

	length := interval.Point(t.Hi).Shift(-outward(c.Near).Lo)
	if c.bound = min(c.bound, f.Log.Add(length.Log()).Hi); c.empty {
		c.bound = math.Inf(-1)
	}
	settled := c.tame && !c.Endless() || c.empty || s.negligible(c.bound) && !c.Touches()
	growthIsKnown := f.Sign != 0 && growth.Mag() < math.Inf(1) || !growth.Contains(0)
	if !settled && (growthIsKnown || endsAtBreak) {
		s.boundByEnds(c, t, growth, extent, geometric)
	}
}

// isSheer reports whether f is smooth, and yet changes by more than a fit could follow.
func isSheer(f *enclosure.Span) bool {
	const steepest, steepestHidden = 100, 1 // e-folds
	width := f.Log.Width()
	return !f.Edge.Found && (f.Sign != 0 && width > steepest || !f.Open() && width > steepestHidden)
}

// mayBePole reports whether a piece that intervals see only from some ulp off its anchor falls away
// from there as a pole would: at a rate far too steep for its length, or as a power of the distance.
// With no sign there is no rate to go by, but a pole is tame only over a short way.
func mayBePole(f *enclosure.Span, growth interval.Interval, extent float64, t interval.Interval) bool {
	const steep, faintestPower, shortWay = 1e3, 1e-3, 1e6
	if f.Sign == 0 {
		return t.Hi < shortWay*t.Lo
	}
	return growth.Lo*extent < -steep || growth.Lo*t.Lo < -faintestPower
}

// boundByEnds narrows the bound on the mass by following the growth from each end.
func (s *surveyor) boundByEnds(c *cell, t, growth interval.Interval, extent float64, geometric bool) {
	near, far := s.ends(c)
	nearMass, farMass := near+math.Log(t.Lo), far+math.Log(t.Hi)
	if geometric {
		near, far = nearMass, farMass
	}
	for _, bound := range [2]float64{near + logIntegral(growth.Hi, extent), far + logIntegral(-growth.Lo, extent)} {
		if bound < c.bound && (bound > math.Inf(-1) || growth.Mag() < math.Inf(1) || growth.Hi < 0) {
			c.bound = bound
		}
	}
	// However faint it is, a pole whose mass does not fall toward the anchor must be looked into.
	const belowAnyPower = -1e6
	if c.Touches() && c.AtBreak && !c.Endless() && nearMass > farMass-1 && nearMass > belowAnyPower && c.risesToAnchor(t, nearMass) {
		c.bound = math.Inf(1)
	}
}

// risesToAnchor reports whether the mass per e-fold, nearMass at the near end of t, is no greater a
// little way off. The far end of a long piece may be lighter just because the tail falls.
func (c *cell) risesToAnchor(t interval.Interval, nearMass float64) bool {
	const littleWay = 1e3
	off := littleWay * t.Lo
	return off > t.Hi || !(nearMass < near(c.Tape, c.At(wide.From(off)).Float64()).Log.Lo+math.Log(off)-1)
}

// ends returns bounds on log f at the near and the far end of c, which has just been enclosed.
func (s *surveyor) ends(c *cell) (near, far float64) {
	first, last := s.encloser.Ends()
	if c.Side < 0 {
		return last.Log.Hi, first.Log.Hi
	}
	return first.Log.Hi, last.Log.Hi
}

// logIntegral bounds the log of the integral of e^(rate·s) for s from 0 to extent.
func logIntegral(rate, extent float64) float64 {
	bound := math.Log(min(extent, 1/math.Abs(rate)))
	if rate > 0 {
		bound += rate * extent
	}
	return bound // NaN if nothing is known, which no comparison accepts
}

// tooNarrow reports whether c is down to the spacing of float64.
func (c *cell) tooNarrow() bool {
	x, _ := c.Bounds()
	return !c.Endless() && c.Far.Sub(c.Near).Float64() <= ulp(x.Mag())
}
