package enclosure

import (
	"math"

	"github.com/variate/variate/internal/interval"
)

// Tighten narrows s by the mean value theorem, given its spans at the two ends of the stretch.
func (s *Span) Tighten(first, last *Span) {
	if s.Edge.Found || s.Defined != Defined {
		return
	}
	run := interval.Of(0, s.extent)
	value := s.Value.Meet(first.Value.Add(s.Slope.Mul(run))).Meet(last.Value.Sub(s.Slope.Mul(run)))
	if s.Sign == 0 && value != s.Value {
		log := s.Log
		s.setValue(value)
		s.Log, s.Rate = s.Log.Meet(log), s.rateFromSlope()
	}
	s.Value = value
	if s.Sign != 0 {
		s.Log = s.Log.Meet(first.Log.Add(s.Rate.Mul(run))).Meet(last.Log.Sub(s.Rate.Mul(run))).Meet(value.Abs().Log())
		s.valueFromLog()
		s.Rate = s.Rate.Meet(s.rateFromSlope())
	}
	s.swing, s.Spread = min(s.swing, s.variation()), min(s.Spread, s.Log.Hi+math.Ln2)
}

// Slack reports whether Tighten is likely to gain much for s, the result of an operation on a and
// b: the two pull in opposite directions, which plain intervals cannot see.
func (s *Span) Slack(a, b *Span) bool {
	if s.Edge.Found || s.Defined != Defined || a.constant() || b.constant() {
		return false
	}
	if s.Sign == 0 {
		return s.Slope.Lo >= 0 || s.Slope.Hi <= 0 || s.Slope.Mag()*s.extent < s.Value.Width()/2
	}
	// Functions have their edges at ±1, as betainc(a, b, x/(1 + x)) does.
	return (s.Log.Width() > 1 || s.Log.Contains(0)) && s.Rate.Mag()*s.extent < s.Log.Width()/2 ||
		s.Value.Width() > 1 && s.Slope.Mag()*s.extent < s.Value.Width()/2 ||
		s.Log.Hi > max(a.Log.Hi, b.Log.Hi) && s.Log.Width() > MaxSwing && !s.Rate.Contains(0)
}
