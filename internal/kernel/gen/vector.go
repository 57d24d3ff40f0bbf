package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// turn is how many elements one turn of a loop of package vector takes.
const turn = 16

// vectorLoops emits the loops of package vector, whose plain twins say what each computes.
func vectorLoops(s isa) {
	arithmetic := func(name string, op func(...operand.Op)) {
		s.elementwise(name, func() formula {
			return func(a, b, _ operand.Mem) vector { return s.apply(op, b, s.load(a)) }
		})
	}
	arithmetic("add", build.VADDPD)
	arithmetic("sub", build.VSUBPD)
	arithmetic("mul", build.VMULPD)
	arithmetic("div", build.VDIVPD)
	s.comparison("less", isLess)
	s.comparison("lessEq", isLessEq)
	s.comparison("equal", isEqual)
	s.elementwise("sqrt", func() formula {
		return func(a, _, _ operand.Mem) vector { return s.apply(build.VSQRTPD, a) }
	})
	s.elementwise("choose", func() formula {
		zero := s.number(0)
		return func(a, b, c operand.Mem) vector {
			condition := s.load(a)
			chosen := s.blend(s.test(isEqual, condition, zero), c, s.load(b))
			return s.blend(s.test(noOrder, condition, zero), condition, chosen)
		}
	})
	s.wave()
	s.greatest()
	s.sums()
	s.line()
}

// A formula emits the instructions for one vector of results.
type formula func(a, b, c operand.Mem) vector

func (s isa) load(m operand.Mem) vector { return s.apply(build.VMOVUPD, m) }
func (s isa) number(x float64) vector   { return s.splat(math.Float64bits(x)) }

func (s isa) parameter(name string) vector {
	return s.apply(build.VBROADCASTSD, build.Load(build.Param(name), build.XMM()))
}

// test returns the mask of the lanes in which the predicate holds between x and y.
func (s isa) test(predicate operand.U8, x, y vector) operand.Op {
	if !s.wide() {
		return s.apply(build.VCMPPD, predicate, y, x)
	}
	mask := build.K()
	build.VCMPPD(predicate, y, x, mask)
	return mask
}

// signs returns the mask of the lanes whose top bit is set.
func (s isa) signs(v vector) operand.Op {
	if !s.wide() {
		return v
	}
	mask := build.K()
	build.VPMOVQ2M(v, mask)
	return mask
}

// blend takes then in the lanes of the mask, and otherwise elsewhere.
func (s isa) blend(mask, then operand.Op, otherwise vector) vector {
	v := s.vector()
	if s.wide() {
		build.VBLENDMPD(then, otherwise, mask, v)
	} else {
		build.VBLENDVPD(mask, then, otherwise, v)
	}
	return v
}

// turns emits a loop of count turns, with body for each vector of a turn. The pointers move on after each.
func (s isa) turns(body func(offset int), pointers ...operand.Mem) {
	repeat("loop", integer("count"), func() {
		for offset := 0; offset < 8*turn; offset += s.bytes() {
			body(offset)
		}
		for _, p := range pointers {
			advance(p, 8*turn)
		}
	})
}

// elementwise emits a loop of up to three operands. prepare sets up its constants.
func (s isa) elementwise(name string, prepare func() formula) {
	build.TEXT(name+s.name, build.NOSPLIT, "func(dst, a, b, c *float64, count int)")
	dst, a, b, c := pointer("dst"), pointer("a"), pointer("b"), pointer("c")
	body := prepare()
	s.turns(func(at int) { build.VMOVUPD(body(a.Offset(at), b.Offset(at), c.Offset(at)), dst.Offset(at)) }, dst, a, b, c)
	finish()
}

func (s isa) comparison(name string, predicate operand.U8) {
	s.elementwise(name, func() formula {
		zero, one, nan := s.number(0), s.number(1), s.number(math.NaN())
		return func(a, b, _ operand.Mem) vector {
			x, y := s.load(a), s.load(b)
			return s.blend(s.test(noOrder, x, y), nan, s.blend(s.test(predicate, x, y), one, zero))
		}
	})
}

// wave reads its constants from k, which is vector.waveConstants.
func (s isa) wave() {
	const terms = 8
	const twoOverPi, rounder, one, halfPi, sine, cosine = 0, 1, 2, 3, 6, 6 + terms
	build.TEXT("wave"+s.name, build.NOSPLIT, "func(dst, a *float64, count int, quarters uint64, k *[22]float64)")
	dst, a, k := pointer("dst"), pointer("a"), pointer("k")
	constant := func(i int) vector { return s.apply(build.VBROADCASTSD, k.Offset(8*i)) }
	horner := func(first int, z vector) vector {
		p := constant(first)
		for i := 1; i < terms; i++ {
			build.VFMADD213PD(constant(first+i), z, p)
		}
		return p
	}
	low := build.XMM()
	build.VMOVQ(integer("quarters"), low)
	quarters, round := s.apply(build.VPBROADCASTQ, low), constant(rounder)
	s.turns(func(at int) {
		r, t := s.load(a.Offset(at)), constant(twoOverPi)
		build.VFMADD213PD(round, r, t)
		turns := s.apply(build.VSUBPD, round, t)
		for i := range 3 {
			build.VFNMADD231PD(constant(halfPi+i), turns, r)
		}
		z := s.apply(build.VMULPD, r, r)
		sin, cos := horner(sine, z), horner(cosine, z)
		build.VFMADD213PD(r, s.apply(build.VMULPD, z, r), sin)
		build.VFMADD213PD(constant(one), z, cos)
		quadrant := s.apply(build.VPADDQ, quarters, t)
		y := s.blend(s.signs(s.apply(build.VPSLLQ, operand.U8(63), quadrant)), cos, sin)
		sign := s.apply(build.VPSLLQ, operand.U8(63), s.apply(build.VPSRLQ, operand.U8(1), quadrant))
		build.VMOVUPD(s.xor(sign, y), dst.Offset(at))
	}, dst, a)
	finish()
}

// greatest keeps the greatest top half of any |x|. As integers those sort like the numbers, with NaN last.
func (s isa) greatest() {
	build.TEXT("greatest"+s.name, build.NOSPLIT, "func(a *float64, count int) uint32")
	a, top := pointer("a"), s.splat(math.MaxInt32<<32)
	found := [2]vector{s.number(0), s.number(0)}
	s.turns(func(at int) {
		v := found[at/s.bytes()%2]
		build.VPMAXSD(s.apply(build.VANDPD, a.Offset(at), top), v, v)
	}, a)
	v := s.apply(build.VPMAXSD, found[0], found[1])
	if s.wide() {
		upper := build.YMM()
		build.VEXTRACTI64X4(operand.U8(1), v, upper)
		build.VPMAXSD(upper, v.AsY(), v.AsY())
	}
	x, result := build.XMM(), build.GP32()
	build.VEXTRACTI128(operand.U8(1), v.AsY(), x)
	build.VPMAXSD(x, v.AsX(), x)
	build.VPSHUFD(operand.U8(0xEE), x, v.AsX())
	build.VPMAXSD(x, v.AsX(), x)
	build.VPEXTRD(operand.U8(1), x, result)
	build.Store(result, build.ReturnIndex(0))
	finish()
}

// sums keeps a sum and a sum of squares for each element of a turn, and the extremes for each lane.
// The rows of state are those of vector.partialSums.
func (s isa) sums() {
	build.TEXT("sums"+s.name, build.NOSPLIT, "func(state *[4][16]float64, a *float64, count int, centre float64)")
	state, a, centre := pointer("state"), pointer("a"), s.parameter("centre")
	kept := map[int]vector{} // by offset in state
	var order []int
	at := func(row, offset int) vector { return kept[row*8*turn+offset] }
	for row, width := range []int{8 * turn, 8 * turn, 2 * s.bytes(), 2 * s.bytes()} {
		for offset := row * 8 * turn; offset < row*8*turn+width; offset += s.bytes() {
			kept[offset], order = s.load(state.Offset(offset)), append(order, offset)
		}
	}
	s.turns(func(offset int) {
		x, pair := s.load(a.Offset(offset)), offset%(2*s.bytes())
		build.VMINPD(at(2, pair), x, at(2, pair))
		build.VMAXPD(at(3, pair), x, at(3, pair))
		build.VSUBPD(centre, x, x)
		build.VADDPD(x, at(0, offset), at(0, offset))
		build.VMULPD(x, x, x)
		build.VADDPD(x, at(1, offset), at(1, offset))
	}, a)
	for _, offset := range order {
		build.VMOVUPD(kept[offset], state.Offset(offset))
	}
	finish()
}

// line is vector.Line.At.
func (s isa) line() {
	build.TEXT("line"+s.name, build.NOSPLIT, "func(dst *float64, words *uint64, count int, low, high, step float64)")
	dst, words := pointer("dst"), pointer("words")
	low, high, step, half := s.parameter("low"), s.parameter("high"), s.parameter("step"), s.number(0.5)
	toFloat := func(w vector) vector { return s.apply(build.VCVTQQ2PD, w) }
	if !s.wide() {
		// Each half of a word goes into the mantissa of a power of two, which is then taken off again.
		// The upper half is first made unsigned by adding 2^31. Only the last addition rounds.
		lower, upper := s.number(0x1p52), s.splat(math.Float64bits(0x1p84)|1<<31)
		both := s.number(0x1p84 + 0x1p63 + 0x1p52)
		toFloat = func(w vector) vector {
			top := s.apply(build.VSUBPD, both, s.xor(upper, s.apply(build.VPSRLQ, operand.U8(32), w)))
			bottom := s.vector()
			build.VPBLENDD(operand.U8(0xAA), lower, w, bottom)
			return s.apply(build.VADDPD, top, bottom)
		}
	}
	s.turns(func(at int) {
		w := s.load(words.Offset(at))
		x := s.apply(build.VADDPD, half, toFloat(w))
		build.VFMADD213PD(s.blend(s.signs(w), high, low), step, x)
		build.VMOVUPD(x, dst.Offset(at))
	}, dst, words)
	finish()
}
