package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// The predicates of VCMPPD.
const (
	equal       = operand.U8(0x00)
	noOrder     = operand.U8(0x03)
	less        = operand.U8(0x11)
	lessEq      = operand.U8(0x12)
	notLessEq   = operand.U8(0x16) // true for NaN
	signBit     = 1 << 63
	vectorBytes = 32
)

// vectorLoops emits the loops of package vector, whose plain twins say what each computes.
func vectorLoops() {
	s := avx2
	arithmetic := func(name string, op func(...operand.Op)) {
		elementwise(name, func() formula {
			return func(a, b, _ operand.Mem) vector { return s.apply(op, b, load(a)) }
		})
	}
	arithmetic("add", build.VADDPD)
	arithmetic("sub", build.VSUBPD)
	arithmetic("mul", build.VMULPD)
	arithmetic("div", build.VDIVPD)
	comparison("less", less)
	comparison("lessEq", lessEq)
	comparison("equal", equal)
	elementwise("sqrt", func() formula {
		return func(a, _, _ operand.Mem) vector { return s.apply(build.VSQRTPD, a) }
	})
	elementwise("choose", func() formula {
		zero := number(0)
		return func(a, b, c operand.Mem) vector {
			condition := load(a)
			chosen := blend(s.apply(build.VCMPPD, equal, zero, condition), c, load(b))
			return s.apply(build.VORPD, s.apply(build.VCMPPD, noOrder, zero, condition), chosen)
		}
	})
	wave()
	exceeds()
	sums()
}

// A formula emits the instructions for one vector of results.
type formula func(a, b, c operand.Mem) vector

func load(m operand.Mem) vector { return avx2.apply(build.VMOVUPD, m) }
func number(x float64) vector   { return avx2.splat(math.Float64bits(x)) }

func parameter(name string) vector {
	return avx2.apply(build.VBROADCASTSD, build.Load(build.Param(name), build.XMM()))
}

// blend takes then where the sign bit of mask is set, and otherwise elsewhere.
func blend(mask vector, then operand.Op, otherwise vector) vector {
	v := build.YMM()
	build.VBLENDVPD(mask, then, otherwise, v)
	return v
}

// elementwise emits a loop over count vectors. prepare sets up the constants.
func elementwise(name string, prepare func() formula) {
	build.TEXT(name+"AVX2", build.NOSPLIT, "func(dst, a, b, c *float64, count int)")
	dst, a, b, c := pointer("dst"), pointer("a"), pointer("b"), pointer("c")
	offset := build.GP64()
	build.XORQ(offset, offset)
	body := prepare()
	repeat("loop", integer("count"), func() {
		build.VMOVUPD(body(a.Idx(offset, 1), b.Idx(offset, 1), c.Idx(offset, 1)), dst.Idx(offset, 1))
		build.ADDQ(operand.U8(vectorBytes), offset)
	})
	finish()
}

// comparison gives 0 or 1, or all ones, which is a NaN, if the operands have no order.
func comparison(name string, predicate operand.U8) {
	s := avx2
	elementwise(name, func() formula {
		one := number(1)
		return func(a, b, _ operand.Mem) vector {
			x, y := load(a), load(b)
			truth := s.apply(build.VANDPD, one, s.apply(build.VCMPPD, predicate, y, x))
			return s.apply(build.VORPD, truth, s.apply(build.VCMPPD, noOrder, y, x))
		}
	})
}

// wave reads its constants from k, in the order of the fields of vector.waveConstants.
func wave() {
	const terms = 8
	const twoOverPi, rounder, one, halfPi, sine, cosine = 0, 1, 2, 3, 6, 6 + terms
	s := avx2
	build.TEXT("waveAVX2", build.NOSPLIT, "func(dst, a *float64, count int, quarters uint64, k *[22]float64)")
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
	repeat("loop", integer("count"), func() {
		r, t := load(a), constant(twoOverPi)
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
		y := blend(s.apply(build.VPSLLQ, operand.U8(63), quadrant), cos, sin)
		sign := s.apply(build.VPSLLQ, operand.U8(63), s.apply(build.VPSRLQ, operand.U8(1), quadrant))
		build.VMOVUPD(s.xor(sign, y), dst)
		advance(a, vectorBytes)
		advance(dst, vectorBytes)
	})
	finish()
}

func exceeds() {
	s := avx2
	build.TEXT("exceedsAVX2", build.NOSPLIT, "func(a *float64, count int, limit float64) uint32")
	a, limit, magnitude, found := pointer("a"), parameter("limit"), s.splat(signBit-1), number(0)
	repeat("loop", integer("count"), func() {
		build.VORPD(s.apply(build.VCMPPD, notLessEq, limit, s.apply(build.VANDPD, a, magnitude)), found, found)
		advance(a, vectorBytes)
	})
	lanes := build.GP32()
	build.VMOVMSKPD(found, lanes)
	build.Store(lanes, build.ReturnIndex(0))
	finish()
}

// sums works on count pairs of vectors, so that two chains of additions are in flight.
func sums() {
	s := avx2
	build.TEXT("sumsAVX2", build.NOSPLIT, "func(lanes *[4][8]float64, a *float64, count int, centre float64)")
	lanes, a, centre := pointer("lanes"), pointer("a"), parameter("centre")
	var state [8]vector // sum, squares, min and max, two vectors each
	for i := range state {
		state[i] = load(lanes.Offset(i * vectorBytes))
	}
	repeat("loop", integer("count"), func() {
		for half := range 2 {
			x := load(a.Offset(half * vectorBytes))
			d := s.apply(build.VSUBPD, centre, x)
			build.VADDPD(d, state[half], state[half])
			build.VADDPD(s.apply(build.VMULPD, d, d), state[2+half], state[2+half])
			build.VMINPD(state[4+half], x, state[4+half])
			build.VMAXPD(state[6+half], x, state[6+half])
		}
		advance(a, 2*vectorBytes)
	})
	for i, v := range state {
		build.VMOVUPD(v, lanes.Offset(i*vectorBytes))
	}
	finish()
}
