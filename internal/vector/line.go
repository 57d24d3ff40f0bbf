package vector

import "math"

// A Line takes a random word w to the point u = (w + ½)/2^64 of the way through a range. It works
// from the nearer end, so both keep all the word's bits.
type Line struct{ low, high, step float64 }

// NewLine reports false for a range so wide or so narrow that a step through it is no normal number.
func NewLine(low, high float64) (Line, bool) {
	step := (high - low) * 0x1p-64
	return Line{low, high, step}, step >= 0x1p-1022 && step <= math.MaxFloat64
}

// At returns the point of a word. As a signed number, a word of the upper half counts back from the high end.
func (l Line) At(word uint64) float64 {
	ends := [2]float64{l.low, l.high}
	return math.FMA(float64(int64(word))+0.5, l.step, ends[word>>63])
}

// Map sets dst[i] to the point of words[i].
func (l Line) Map(dst []float64, words []uint64) {
	for i := startLine(dst[:len(words)], words, l); i < len(words); i++ {
		dst[i] = l.At(words[i])
	}
}
