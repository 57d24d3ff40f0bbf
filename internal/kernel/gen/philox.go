package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const (
	rounds      = 10
	multiplier0 = 0xD2511F53
	multiplier1 = 0xCD9E8D57

	swapHalves = 0b10_11_00_01 // for VPSHUFD
	xorOfThree = 0x96          // for VPTERNLOG
)

// fill emits Philox alone.
func fill(s isa) {
	build.TEXT("fill"+s.name, attr.Attribute(0), "func(words *uint64, steps int, keys *uint32, counter uint32)")
	g := newGenerator(s, newFrame())
	words := pointer("words")
	repeat("step", integer("steps"), func() {
		g.words(s.chains, func(i int, v vector) { build.VMOVUPD(v, words.Offset(i*s.bytes())) }).emit()
		advance(words, 2*s.chains*s.bytes())
	})
	finish()
}

// A generator emits Philox over consecutive counters, as philox.Run
// describes it. Each 32-bit word lies in the low half of a 64-bit lane, which
// is the half that VPMULUDQ reads; the high half is ignored.
type generator struct {
	isa
	keys      [rounds][2]operand.Mem
	m0, m1    operand.Op
	product   vector     // the next counters times multiplier0
	increment operand.Op // what product gains from one vector of counters to the next
	lowHalves operand.Op // a mask of each lane's low half
}

// newGenerator reads the arguments keys and counter.
func newGenerator(s isa, f *frame) *generator {
	g := &generator{isa: s, m0: s.constant(f, multiplier0), m1: s.constant(f, multiplier1)}
	g.increment = f.keep(s.splat(uint64(s.lanes) * multiplier0))
	keys := pointer("keys")
	for i := range 2 * rounds {
		key := keys.Offset(4 * i)
		if !s.wide() { // with no register to spare, they are operands in memory
			key = f.keep(s.apply(build.VPBROADCASTD, key))
		}
		g.keys[i/2][i%2] = key
	}
	if s.wide() {
		bits := build.GP32()
		g.lowHalves = build.K()
		build.MOVL(operand.U32(0x5555), bits)
		build.KMOVW(bits, g.lowHalves)
	} else {
		g.lowHalves = s.constant(f, 1<<32-1)
	}
	counter := build.XMM()
	build.VMOVD(build.Load(build.Param("counter"), build.GP32()), counter)
	counters := s.apply(build.VPADDD, laneOrder(s), s.apply(build.VPBROADCASTD, counter))
	g.product = s.apply(build.VPMULUDQ, g.m0, counters)
	return g
}

// laneOrder gives each lane its block, such that unpacking the even and odd
// words, which works within pairs of lanes, leaves them in the order of draws.
func laneOrder(s isa) operand.Mem {
	order := build.GLOBL("laneOrder"+s.name, attr.RODATA|attr.NOPTR)
	for lane := range s.lanes {
		build.DATA(8*lane, operand.U64(lane/2+lane%2*s.lanes/2))
	}
	return order
}

// A state is the four words of a vector of blocks. A nil word is the same for
// all blocks, and the run has folded it into a key.
type state struct{ a, b, c, d vector }

// words makes the next 2·chains vectors of words, and hands each to use with its number.
func (g *generator) words(chains int, use func(i int, words vector)) (s script) {
	states := make([]state, chains)
	for r := range rounds {
		keys := [2]operand.Op{g.keys[r][0], g.keys[r][1]}
		if g.wide() {
			s = append(s, func() {
				keys = [2]operand.Op{g.apply(build.VPBROADCASTD, keys[0]), g.apply(build.VPBROADCASTD, keys[1])}
			})
		}
		for i := range states {
			s = append(s, func() { states[i] = g.round(r, states[i], keys) })
		}
	}
	for i := range states {
		s = append(s,
			func() { use(2*i, g.apply(build.VPUNPCKLQDQ, states[i].c, states[i].a)) },
			func() { use(2*i+1, g.apply(build.VPUNPCKHQDQ, states[i].c, states[i].a)) })
	}
	return s
}

func (g *generator) round(r int, s state, keys [2]operand.Op) state {
	var p0, p1 vector
	if r == 0 {
		p0 = g.apply(build.VMOVAPD, g.product)
		build.VPADDQ(g.increment, g.product, g.product)
	} else if s.a != nil {
		p0 = g.apply(build.VPMULUDQ, g.m0, s.a)
	}
	if s.c != nil {
		p1 = g.apply(build.VPMULUDQ, g.m1, s.c)
	}
	if r == rounds-1 {
		return state{a: g.lastMix(p1, s.b, keys[0]), c: g.lastMix(p0, s.d, keys[1])}
	}
	return state{g.mix(p1, s.b, keys[0]), p1, g.mix(p0, s.d, keys[1]), p0}
}

// mix returns the high half of product, xor word, xor key.
func (g *generator) mix(product, word vector, key operand.Op) vector {
	switch {
	case product == nil && word == nil:
		return nil
	case product == nil:
		return g.xor(key, word)
	case word == nil:
		return g.xor(key, g.swapped(product))
	case g.wide():
		high := g.swapped(product)
		build.VPTERNLOGD(operand.U8(xorOfThree), key, word, high)
		return high
	}
	return g.xor(g.xor(key, word), g.swapped(product))
}

// lastMix is mix with the product's low half kept above it: a whole 64-bit word.
func (g *generator) lastMix(product, word vector, key operand.Op) vector {
	both := g.swapped(product)
	if g.wide() {
		build.VPTERNLOGD(operand.U8(xorOfThree), key, word, g.lowHalves, both)
		return both
	}
	return g.xor(g.apply(build.VANDPD, g.lowHalves, g.xor(key, word)), both)
}

func (g *generator) swapped(v vector) vector {
	return g.apply(build.VPSHUFD, operand.U8(swapHalves), v)
}
