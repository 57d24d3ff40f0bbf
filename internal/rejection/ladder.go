package rejection

import (
	"math"
	"math/bits"
)

// A Ladder lets one word pick both a piece of a hat and a height under it.
//
// It stacks the pieces' areas, each rounded up to a whole number of steps, on 2^63 steps in all.
// The rounding only makes a hat a little taller, so it costs no accuracy. The steps that lie under
// a piece's squeeze come first, and are accepted unseen.
type Ladder struct {
	rungs []rung
	guide []uint32 // the first rung that the words with these top bits can reach (Chen and Asau 1974)
	shift uint
	step  float64 // the area of one
}

// A rung is the steps of one piece, up to end.
type rung struct{ squeezed, end uint64 }

// An Area is the area under a piece of a hat, and under the squeeze beneath it.
type Area struct{ Hat, Squeeze float64 }

// NewLadder returns the ladder of some areas with a positive, finite sum.
func NewLadder(areas []Area) *Ladder {
	const (
		steps = 1 << 63
		room  = 1e-9  // for the rounding of the sum
		pad   = 1e-12 // for the rounding of an area
	)
	total, largest := 0.0, 0
	for i, a := range areas {
		if total += a.Hat; a.Hat > areas[largest].Hat {
			largest = i
		}
	}
	l := &Ladder{rungs: make([]rung, len(areas)), step: total * (1 + room) / steps}
	spare := uint64(steps)
	for i, a := range areas {
		l.rungs[i] = rung{uint64(a.Squeeze / l.step * (1 - pad)), uint64(math.Ceil(a.Hat / l.step * (1 + pad)))}
		spare -= l.rungs[i].end
	}
	l.rungs[largest].end += spare
	for i := 1; i < len(l.rungs); i++ {
		l.rungs[i].squeezed += l.rungs[i-1].end
		l.rungs[i].end += l.rungs[i-1].end
	}
	l.buildGuide()
	return l
}

// buildGuide makes 8 to 16 entries for each rung, so that the search seldom takes a second turn.
func (l *Ladder) buildGuide() {
	const mostBits = 18
	size := min(bits.Len(uint(len(l.rungs)))+3, mostBits)
	l.guide, l.shift = make([]uint32, 1<<size), uint(63-size)
	var at uint32
	for i := range l.guide {
		for l.rungs[at].end <= uint64(i)<<l.shift {
			at++
		}
		l.guide[i] = at
	}
}

// Pick returns the piece that the word picks, and whether its height is under the squeeze.
func (l *Ladder) Pick(word uint64) (piece int, squeezed bool) {
	word >>= 1
	piece = int(l.guide[word>>(l.shift&63)])
	for l.rungs[piece].end <= word {
		piece++
	}
	return piece, word < l.rungs[piece].squeezed
}

// Below returns the area of the piece that lies below the word's height.
func (l *Ladder) Below(piece int, word uint64) float64 {
	word >>= 1
	if piece > 0 {
		word -= l.rungs[piece-1].end
	}
	return (float64(int64(word)) + 0.5) * l.step
}
