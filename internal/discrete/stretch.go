package discrete

// A stretch is the integers from low to high, and what an enclosure says of their weights.
type stretch struct {
	low, high float64
	bound     float64 // the log of the most that they add up to
	spread    float64 // the log of the most that they differ by
	valid     bool    // none is negative or undefined
	smooth    bool    // the formula has no jump, kink or pole
	open      bool    // nor a faint part that samples could miss
	tame      bool    // nor does it change fast
	sampled   bool    // samples have been taken, and may have lowered the bound
}

func (s *stretch) count() float64 { return s.high - previous(s.low) }

func (s *stretch) short() bool {
	spacing := max(1, max(-s.low, s.high)*0x1p-53)
	return s.count() <= shortest*spacing
}

// near reports whether the ends are of one magnitude, so that even samples see every scale.
func (s *stretch) near() bool {
	return s.low > 0 && s.high <= 4*s.low || s.high < 0 && s.low >= 4*s.high
}
