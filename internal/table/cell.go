package table

import "math"

// The bits of a word, read as a signed integer and rounded to a float64, are
//
//	sign | 5 unused | 6 of octave | 5 of cell | 47 of place in the cell
//
// The sign is the tail, and the magnitude is 2^64 times its probability. The
// rounding, and the word's missing half, move p by at most 2^-48 of itself in
// any cell that is fitted.
const (
	octaveBits = 6
	cellBits   = 5 // 32 cells an octave: most densities then need no halving
	placeBits  = 52 - cellBits
	placeMask  = 1<<placeBits - 1
	tailCells  = 1 << (octaveBits + cellBits)
	topCells   = 2 * tailCells
)

// locate returns the number of a word's top cell and the word's place in it.
func locate(word uint64) (top uint32, place uint64) {
	b := math.Float64bits(float64(int64(word)))
	return uint32(b>>63*tailCells | b>>placeBits%tailCells), b & placeMask
}

// A cell is the probabilities from low to low+width in one tail.
type cell struct {
	upper      bool
	low, width float64
	depth      uint // how many halvings lead here from a top cell
}

// topCell returns the cell that locate numbers i.
func topCell(i uint32) cell {
	const perOctave = 1 << cellBits
	// The exponent's bias is 1023, which is -1 in the six bits kept.
	octave := int(i/perOctave+1) % (1 << octaveBits)
	width := math.Ldexp(1, octave-64-cellBits)
	return cell{upper: i >= tailCells, low: float64(perOctave+i%perOctave) * width, width: width}
}

func (c cell) high() float64 { return c.low + c.width }

// half returns the half of c nearer the tail's end if which is 0, else the other.
func (c cell) half(which uint64) cell {
	c.width /= 2
	c.low += float64(which) * c.width
	c.depth++
	return c
}

// part returns the cell at the given depth under top cell c that holds place.
func (c cell) part(place uint64, depth uint) cell {
	for c.depth < depth {
		c = c.half(place >> (placeBits - 1 - c.depth) & 1)
	}
	return c
}
