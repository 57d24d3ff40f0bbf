package rejection

import (
	"math"
	"sort"
	"testing"
)

// Each piece must get at least the words for its hat, and accept unseen at most those for its squeeze.
func TestLadderRoundsOutward(t *testing.T) {
	areas := []Area{{1e-30, 0}, {0.25, 0.2}, {0, 0}, {3e-12, 1e-12}, {0.75, 0.75}, {1e-3, 0}}
	l := NewLadder(areas)
	// from returns the first step for which holds is true, which it stays.
	from := func(holds func(piece int, squeezed bool) bool) float64 {
		return float64(sort.Search(math.MaxInt64, func(step int) bool { return holds(l.Pick(uint64(step) << 1)) }))
	}
	for i, a := range areas {
		start := from(func(piece int, _ bool) bool { return piece >= i })
		judged := from(func(piece int, squeezed bool) bool { return piece > i || piece == i && !squeezed })
		end := from(func(piece int, _ bool) bool { return piece > i })
		const blur = 1024 // of a step's number as a float64
		if hat := (end - start) * l.step; hat+blur*l.step < a.Hat || hat > a.Hat+2e-9 {
			t.Errorf("piece %d has a hat of %g, want %g", i, hat, a.Hat)
		}
		if squeeze := (judged - start) * l.step; squeeze-blur*l.step > a.Squeeze || squeeze < a.Squeeze-1e-11 {
			t.Errorf("piece %d has a squeeze of %g, want %g", i, squeeze, a.Squeeze)
		}
	}
	if piece, _ := l.Pick(0); piece != 0 {
		t.Errorf("the faintest piece has no word")
	}
}
