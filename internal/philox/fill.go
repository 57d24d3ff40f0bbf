package philox

import "math/bits"

// Fill sets words to those of the draws from first on. Draw numbers wrap at 2^64.
func (s Sequence) Fill(words []uint64, first uint64) {
	for len(words) > 0 {
		n := 1
		if first%2 == 1 || len(words) == 1 {
			words[0] = s.Word(first)
		} else {
			run := s.Run(first, len(words))
			n = run.Len
			run.fill(words[:n])
		}
		words, first = words[n:], first+uint64(n)
	}
}

// A Run is consecutive blocks whose counters differ only in the low word, made
// ready for a kernel. Whatever the first three rounds compute from the other
// words is the same for all of them, and is folded into the keys.
type Run struct {
	Keys    [rounds][2]uint32
	Counter uint32 // the low word of the first block's
	Len     int    // in draws, two to a block
}

// Run returns the longest run of at most n draws that starts at the even draw first.
func (s Sequence) Run(first uint64, n int) Run {
	const drawsPerCarry = 1 << 33 // after so many, the counter's low word overflows
	r := Run{Counter: uint32(first / 2), Len: int(min(uint64(n&^1), drawsPerCarry-first%drawsPerCarry))}
	k0, k1 := uint32(s.Seed), uint32(s.Seed>>32)
	for i := range r.Keys {
		r.Keys[i] = [2]uint32{k0, k1}
		k0, k1 = k0+keyStep0, k1+keyStep1
	}
	hi1, lo1 := bits.Mul32(s.Attempt, multiplier1)
	hi0, lo0 := bits.Mul32(hi1^uint32(first/drawsPerCarry)^r.Keys[0][0], multiplier0)
	r.Keys[0][1] ^= s.Stream
	r.Keys[1][0] ^= lo1
	r.Keys[1][1] ^= hi0
	r.Keys[2][1] ^= lo0
	return r
}

// fillGeneric is the kernel in plain Go. It does words[from:].
func (r *Run) fillGeneric(words []uint64, from int) {
	k := &r.Keys
	for i := from; i+1 < len(words); i += 2 {
		// Rounds 0 and 1 have one product each that depends on the counter's low word.
		p0 := uint64(r.Counter+uint32(i/2)) * multiplier0
		p1 := uint64(uint32(p0>>32)^k[0][1]) * multiplier1
		a, b, c, d := uint32(p1>>32)^k[1][0], uint32(p1), uint32(p0)^k[1][1], uint32(0)
		a, b, c, d = round(a, b, c, d, &k[2])
		a, b, c, d = round(a, b, c, d, &k[3])
		a, b, c, d = round(a, b, c, d, &k[4])
		a, b, c, d = round(a, b, c, d, &k[5])
		a, b, c, d = round(a, b, c, d, &k[6])
		a, b, c, d = round(a, b, c, d, &k[7])
		a, b, c, d = round(a, b, c, d, &k[8])
		a, b, c, d = round(a, b, c, d, &k[9])
		words[i], words[i+1] = uint64(a)|uint64(b)<<32, uint64(c)|uint64(d)<<32
	}
}

// round is one round of Philox on the four words of a block.
func round(a, b, c, d uint32, key *[2]uint32) (_, _, _, _ uint32) {
	p0, p1 := uint64(a)*multiplier0, uint64(c)*multiplier1
	return uint32(p1>>32) ^ (b ^ key[0]), uint32(p1), uint32(p0>>32) ^ (d ^ key[1]), uint32(p0)
}
