package survey

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// gallop cuts the next stretch off a piece that reaches its anchor or infinity, until intervals
// can go no further. Rounding noise does not stop it: all the mass may lie beyond a noisy stretch.
func (s *surveyor) gallop(c *cell, negligible bool) error {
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

// diverges returns the fault of an infinite mass in c, at the end that it is next to.
func (c *cell) diverges() error {
	const nextTo = 1e-3
	at, anchor := c.Middle(), c.Anchor.Float64()
	if c.Endless() {
		at = c.Side * math.Inf(1)
	} else if c.AtBreak && math.Abs(at-anchor) < nextTo*max(1, math.Abs(anchor)) {
		at = anchor
	}
	return &Fault{Reason: law.InfiniteMass, At: at}
}

// explodes reports whether the formula reaches a size in c that not even wide numbers hold.
func (s *surveyor) explodes(c *cell) bool {
	const beyondWide = 1e18 // a log
	if !(c.top > beyondWide) || s.ByLength {
		return false
	}
	t := c.nextCut()
	if t.Float64() < c.nearest() || t.Float64() > farthest {
		return false
	}
	f := s.at(c, c.Tape, t)
	return f.Sign > 0 && f.Log.Lo > beyondWide
}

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
		return c.diverges()
	}
	c.Tip = true
	return s.weigh(c.Piece)
}

// wavesOn reports whether the crests of a tail, whose phase no interval can follow, hold as much
// mass in each e-fold at the end of float64 as halfway there. Where rounding hides the phase even at a
// point, it asks that the crests do not fall as far as they can be seen, nor their bound beyond.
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
	if crest(c.Near).Lo > crest(wide.Sqrt(c.Near)).Hi-1 {
		return true
	}
	near, far := wide.From(0x1p20), wide.From(0x1p34)
	height := crest(far).Shift(-far.Log64())
	return height.Lo > crest(near).Hi-near.Log64()-1 && math.Abs(c.top-height.Lo) < 1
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
