package rng

import (
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext/prng"
)

// pcg is rand.NewPCG(seed, seed).
type pcg struct{ rand.PCG }

func newPCG(seed uint64) Generator { return &pcg{*rand.NewPCG(seed, seed)} }

// Skip jumps as [congruence.jump] does, on the congruential generator modulo
// 2^128 that PCG scrambles.
func (g *pcg) Skip(n uint64) {
	var buffer [20]byte                    // "pcg:" and the state
	saved, _ := g.AppendBinary(buffer[:0]) // never fails
	x := uint128{binary.BigEndian.Uint64(saved[4:]), binary.BigEndian.Uint64(saved[12:])}
	a := uint128{2549297995355413924, 4865540595714422341}
	c := uint128{6364136223846793005, 1442695040888963407}
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			x = a.mulAdd(x, c)
		}
		a, c = a.mulAdd(a, uint128{}), a.mulAdd(c, c)
	}
	g.Seed(x.hi, x.lo)
}

type uint128 struct{ hi, lo uint64 }

// mulAdd returns a·x + c modulo 2^128.
func (a uint128) mulAdd(x, c uint128) uint128 {
	hi, lo := bits.Mul64(a.lo, x.lo)
	lo, carry := bits.Add64(lo, c.lo, 0)
	return uint128{hi + a.hi*x.lo + a.lo*x.hi + c.hi + carry, lo}
}

// stepping skips by drawing, for a source that has no quicker way.
type stepping struct{ rand.Source }

func (g stepping) Skip(n uint64) {
	for range n {
		g.Uint64()
	}
}

// newChaCha8 keys rand.ChaCha8 with the seed's bytes, little-endian, and zeros.
func newChaCha8(seed uint64) Generator {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	return stepping{rand.NewChaCha8(key)}
}

// twister gives the uniforms of NumPy's RandomState(seed).random_sample.
type twister struct{ *prng.MT19937 }

// newTwister takes a seed too large for NumPy as the list of its two halves, low first.
func newTwister(seed uint64) Generator {
	g := twister{prng.NewMT19937()}
	if seed <= math.MaxUint32 {
		g.Seed(seed)
	} else {
		g.SeedFromKeys([]uint32{uint32(seed), uint32(seed >> 32)})
	}
	return stepping{g}
}

// Uint64 joins 27 bits of one output and 26 of the next, as the authors' genrand_res53 does.
func (g twister) Uint64() uint64 {
	high, low := uint64(g.Uint32()>>5), uint64(g.Uint32()>>6)
	return (high<<26 | low) << 11
}
