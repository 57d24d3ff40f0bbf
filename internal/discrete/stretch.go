package discrete

import (
	"math"

	"github.com/variate/variate/internal/wide"
)

// A stretch is the integers from low to high, and what an enclosure says of their weights.
type stretch struct {
	low, high float64
	bound     float64 // the log of the most that they add up to
	spread    float64 // the log of the most that they differ by
	valid     bool    // none is negative or undefined
	smooth    bool    // the formula has no jump, kink or pole
	open      bool    // nor a faint part that samples could miss
	tame      bool    // nor does it change fast
	suspect   bool    // a term of the formula may have a peak that samples miss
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

// sample returns even places in s, and f at each. Those next to the ends show a turn in the first or last gap.
func (s *stretch) sample(f func(j float64) wide.Float) (places []float64, values []wide.Float) {
	const gaps = 8
	places = []float64{s.low, next(s.low)}
	for i := 1.0; i < gaps; i++ {
		places = append(places, s.low+math.Round(s.count()*i/gaps))
	}
	places = append(places, previous(s.high), s.high)
	for _, j := range places {
		values = append(values, f(j))
	}
	return places, values
}

// steady reports whether the values never turn by more than their noise.
func steady(values []wide.Float) bool {
	direction := 0
	for i, y := range values[1:] {
		if change := y.Sub(values[i]); change.Sign() != 0 && change.RelativeNoise() < 1 {
			if change.Sign() == -direction {
				return false
			}
			direction = change.Sign()
		}
	}
	return true
}
