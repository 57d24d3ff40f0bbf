package survey

import (
	"cmp"
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// gallop cuts the next stretch off a piece that reaches its anchor or infinity, until intervals
// can go no further. Rounding noise does not stop it: all the mass may lie beyond a noisy stretch.
func (s *surveyor) gallop(c *cell, negligible bool) error {
	const beyondWide = 1e18 // the log of a size that not even wide numbers hold
	if c.Endless() && c.top > beyondWide && s.at(c, c.Tape, c.Near).Log.Lo > beyondWide {
		return c.diverges()
	}
	cut, limit := c.nextCut(), wide.From(farthest)
	room := c.Near.Ldexp(1).Cmp(limit) < 0
	if c.Touches() {
		limit = wide.From(c.nearest())
		room = limit.Ldexp(1).Cmp(c.Far) < 0
	}
	if !room {
		return s.stopAtTip(c, negligible)
	}
	overshoots := (cut.Cmp(limit) < 0) == c.Touches()
	lightToTheLimit := c.Endless() && !c.doubtful && s.negligible(c.top+math.Log(farthest))
	if overshoots || lightToTheLimit {
		cut = limit
	}
	return s.addAll(c.splitAt(cut))
}

func (c *cell) diverges() error { return &Fault{Reason: law.InfiniteMass, At: c.Side * math.Inf(1)} }

// stopAtTip settles a piece that gallop cannot cut.
func (s *surveyor) stopAtTip(c *cell, negligible bool) error {
	if c.Endless() {
		if settled, err := s.settleByStart(c); settled {
			return err
		}
	}
	if negligible {
		s.drop(c)
		return nil
	}
	if err := s.checkSteps(c); err != nil {
		return err
	}
	if c.Endless() && !s.legible(c, c.Near) && s.wavesOn(c) {
		return cmp.Or(c.firstTrough(), c.diverges())
	}
	c.Tip = true
	return s.weigh(c.Piece)
}

// wavesOn reports whether the crests of a tail, whose phase no interval can follow, hold as much
// mass in each e-fold at the end of float64 as halfway there.
func (s *surveyor) wavesOn(c *cell) bool {
	crest := func(from wide.Float) (logMass interval.Interval) {
		const tries = 16
		logMass = interval.Point(math.Inf(-1))
		for i := range tries {
			t := from.Scale(1 + float64(i)/tries)
			f := s.encloser.Enclose(c.Tape, enclosure.Free(interval.Point(c.At(t).Float64())))
			size := f.Log.Shift(t.Log64())
			logMass = interval.Of(max(logMass.Lo, size.Lo), max(logMass.Hi, size.Hi))
		}
		return logMass
	}
	return crest(c.Near).Lo > crest(wide.Sqrt(c.Near)).Hi-1
}

// firstTrough returns the fault of a wave that goes below 0, at a place near the anchor of c. That
// is the more useful thing to say of sin(x).
func (c *cell) firstTrough() error {
	const tries, growth = 200, 1.1
	t := wide.From(max(1, math.Abs(c.Anchor.Float64())) / 8)
	for range tries {
		if t = t.Scale(growth); ClearlyNegative(c.Tape, c.At(t).Float64()) {
			return &Fault{Reason: law.Negative, At: c.At(t).Float64()}
		}
	}
	return nil
}

// settleByStart takes what the formula does at the last float64 for all that lies beyond.
func (s *surveyor) settleByStart(c *cell) (settled bool, err error) {
	// Logs of sizes that no power of x reaches, and at which wide numbers would soon overflow.
	const aboveAnyPower, belowAnyPower = 1e6, -1e15
	switch f := s.at(c, c.Tape, c.Near); {
	case f.Defined == enclosure.Undefined:
		s.Undefined = append(s.Undefined, c.extent())
	case f.IsZero():
		s.Empty = append(s.Empty, c.extent())
	case f.Log.Lo > aboveAnyPower:
		return true, c.diverges()
	case f.Log.Hi >= belowAnyPower:
		return false, nil
	}
	return true, nil
}
