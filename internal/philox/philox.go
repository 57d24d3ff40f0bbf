// Package philox is the default source of randomness: Philox4x32-10, from
// Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3"
// (2011).
//
// The generator is a keyed function of a counter, so the word of any draw costs
// the same, and threads and shards need no shared state.
package philox

import "math/bits"

// The paper's constants.
const (
	rounds      = 10
	multiplier0 = 0xD2511F53
	multiplier1 = 0xCD9E8D57
	keyStep0    = 0x9E3779B9
	keyStep1    = 0xBB67AE85
)

// A Sequence names 2^64 random words, one for each draw. Sequences that differ
// in any field are independent.
type Sequence struct {
	Seed    uint64 // the key
	Attempt uint32 // the counter's third word: which of a draw's words this is
	Stream  uint32 // the counter's fourth word: which variable is drawn
}

// Word returns the word of draw i.
func (s Sequence) Word(i uint64) uint64 {
	even, odd := s.block(i / 2)
	if i%2 == 0 {
		return even
	}
	return odd
}

// block returns the words of draws 2n and 2n+1.
func (s Sequence) block(n uint64) (even, odd uint64) {
	a, b, c, d := uint32(n), uint32(n>>32), s.Attempt, s.Stream
	k0, k1 := uint32(s.Seed), uint32(s.Seed>>32)
	for range rounds {
		hi0, lo0 := bits.Mul32(a, multiplier0)
		hi1, lo1 := bits.Mul32(c, multiplier1)
		a, b, c, d = hi1^b^k0, lo1, hi0^d^k1, lo0
		k0, k1 = k0+keyStep0, k1+keyStep1
	}
	return uint64(a) | uint64(b)<<32, uint64(c) | uint64(d)<<32
}
