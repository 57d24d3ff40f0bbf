package survey

import (
	"container/heap"
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// gallop cuts the next stretch off a piece that reaches its anchor or infinity, until intervals
// can go no further.
func (s *surveyor) gallop(c *cell, negligible bool) error {
	cut, limit := c.nextCut(), wide.From(farthest)
	room := c.Near.Ldexp(1).Cmp(limit) < 0
	if c.Touches() {
		limit = wide.From(c.nearest())
		room = limit.Ldexp(1).Cmp(c.Far) < 0
	}
	if (cut.Cmp(limit) < 0) == c.Touches() || c.Endless() && s.negligible(c.top+math.Log(farthest)) && !c.doubtful {
		cut = limit
	}
	// Near 1, only a coincidence makes a value illegible.
	proceed := room && (c.stride < 4 || s.legible(c, cut))
	if room && !proceed && c.Endless() {
		// Noise in a tail is no reason to stop looking for peaks while wide numbers can still read it.
		const readable, barelyReadable = 0x1.1p24, 0x1p50
		if proceed = c.Near.Float64() < readable/2; proceed {
			cut = wide.From(min(cut.Float64(), readable))
		} else {
			proceed = cut.Float64() < barelyReadable && s.standsOut(c)
		}
	}
	if proceed {
		inner, outer := c.splitAt(cut)
		return s.addAll(c.signCuts, inner, outer)
	}
	return s.stopAtTip(c, room, negligible)
}

// stopAtTip settles a piece that gallop cannot cut. If there was room to, it is noise that stopped it.
func (s *surveyor) stopAtTip(c *cell, room, negligible bool) error {
	if c.Endless() {
		if settled, err := s.settleByStart(c, !room); settled {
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
	s.Proven = s.Proven && !room
	c.Tip = true
	if !c.Endless() || s.legible(c, c.Near) {
		return s.weigh(c.Piece)
	}
	c.priority = math.Inf(-1) // what counts as noise there depends on the mass elsewhere, so let that come first
	heap.Push(&s.queue, c)
	return nil
}

// settleByStart takes what the formula does at the start of an endless piece for the rest, where
// even wide numbers would overflow. Beyond the last float64, that includes having no value or being 0.
func (s *surveyor) settleByStart(c *cell, last bool) (settled bool, err error) {
	switch f := s.at(c, c.Tape, c.Near); {
	case last && f.Defined == enclosure.Undefined:
		s.Undefined = append(s.Undefined, c.extent())
	case last && f.IsZero():
		s.Empty = append(s.Empty, c.extent())
	case f.Log.Lo > 1e6: // above any power of x
		return true, &Fault{Reason: law.InfiniteMass, At: c.Side * math.Inf(1)}
	case f.Log.Hi >= -1e15: // else below any
		return false, nil
	}
	return true, nil
}
