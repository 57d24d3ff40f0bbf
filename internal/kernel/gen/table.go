package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of package table, whose tests hold these kernels against its plain Go.
const (
	placeBits = 47
	tailBits  = 11 // of the number of a top cell within its tail
	shiftBits = 6  // at the low end of a row's leading coefficient
	batch     = 384

	unordered = 3    // for VCMPPD
	choose    = 0xE4 // for VPTERNLOG: first operand ? destination : second operand
)

// lookUp emits the look-up of given words, eight to a group. It takes two
// passes, so that no scalar load waits for the vector store that feeds it.
func lookUp(s isa) {
	build.TEXT("lookUp"+s.name, attr.Attribute(0),
		"func(dst *float64, words *uint64, groups int, index *uint32, rows *float64, missed *uint64)")
	f := newFrame()
	t := newTable(s, f)
	cells := f.take(2 * 8 * batch)
	perGroup := 8 / s.lanes

	words, at := pointer("words"), cursor(cells)
	repeat("locate", integer("groups"), func() {
		for i := range perGroup {
			t.locate(s.apply(build.VMOVUPD, words.Offset(i*s.bytes())), t.located(at, i))
		}
		advance(words, 64)
		advance(at, 128)
	})

	dst, missed, at := pointer("dst"), pointer("missed"), cursor(cells)
	repeat("evaluate", integer("groups"), func() {
		var draws []vector
		for i := range perGroup {
			draws = append(draws, t.evaluate(t.located(at, i)))
			build.VMOVUPD(draws[i], dst.Offset(i*s.bytes()))
		}
		t.markMisses(draws, missed)
		advance(dst, 64)
		advance(missed, 1)
		advance(at, 128)
	})
	finish()
}

// draw emits Philox and the look-up in one loop, for AVX-512, which has the
// registers for both. Each turn makes the next step's words while it evaluates
// the last step's: the first is all arithmetic, the second waits much on loads.
func draw() {
	build.TEXT("drawAVX512", attr.Attribute(0),
		"func(dst *float64, steps int, keys *uint32, counter uint32, index *uint32, rows *float64, missed *uint64)")
	s, f := avx512, newFrame()
	g, t := newGenerator(s, f), newTable(s, f)
	groups := s.step() / s.lanes
	cells := f.take(2 * 8 * s.step())
	dst, missed, steps := pointer("dst"), pointer("missed"), integer("steps")
	generate := func(between func()) {
		for i, words := range g.step(between) {
			t.locate(words, t.located(cells, i))
		}
	}
	evaluate := func(at, dst, missed operand.Mem) {
		x := t.evaluate(at)
		build.VMOVUPD(x, dst)
		t.markMisses([]vector{x}, missed)
	}

	generate(func() {})
	build.DECQ(steps)
	build.JZ(operand.LabelRef("drain"))
	repeat("step", steps, func() {
		round := 0
		generate(func() {
			// The first rounds give the last turn's stores time to land.
			if i := round - (rounds - groups); i >= 0 {
				evaluate(t.located(cells, i), dst.Offset(i*s.bytes()), missed.Offset(i))
			}
			round++
		})
		advance(dst, 8*s.step())
		advance(missed, groups)
	})
	build.Label("drain")
	at := cursor(cells)
	build.MOVQ(operand.U32(groups), steps)
	repeat("last", steps, func() {
		evaluate(at, dst, missed)
		advance(dst, 64)
		advance(missed, 1)
		advance(at, 128)
	})
	finish()
}

func cursor(m operand.Mem) operand.Mem {
	r := build.GP64()
	build.LEAQ(m, r)
	return operand.Mem{Base: r}
}

// A table emits the steps of a look-up.
type table struct {
	isa
	index, rows                    reg.Register
	placeMask, tailMask, shiftMask operand.Op
	leadMask, mantissaMask, one    operand.Op
	lowMagic, highMagic, bothMagic operand.Op // see toFloat
}

// newTable reads the arguments index and rows.
func newTable(s isa, f *frame) *table {
	inMemory := func(x uint64) operand.Op { return f.keep(s.splat(x)) }
	t := &table{
		isa: s, index: integer("index"), rows: integer("rows"),
		placeMask: inMemory(1<<placeBits - 1), tailMask: inMemory(1<<tailBits - 1), shiftMask: inMemory(1<<shiftBits - 1),
		leadMask: inMemory(1<<64 - 1<<shiftBits), mantissaMask: inMemory(1<<52 - 1<<(52-placeBits)), one: inMemory(math.Float64bits(1)),
	}
	if !s.wide() {
		t.lowMagic = inMemory(math.Float64bits(0x1p52))
		t.highMagic = inMemory(math.Float64bits(0x1p84 + 0x1p63))
		t.bothMagic = inMemory(math.Float64bits(0x1p84 + 0x1p63 + 0x1p52))
	}
	return t
}

// located returns where the i-th vector of places lies. Its top cells follow it.
func (t *table) located(cells operand.Mem, i int) operand.Mem { return cells.Offset(2 * i * t.bytes()) }

// locate is table.locate, with its results stored at the given address.
func (t *table) locate(words vector, at operand.Mem) {
	bits := t.toFloat(words)
	build.VMOVUPD(t.apply(build.VANDPD, t.placeMask, bits), at)
	top := t.apply(build.VPSRLQ, operand.U8(placeBits), bits)
	sign := t.apply(build.VPSRLQ, operand.U8(63-tailBits), bits)
	if t.wide() {
		build.VPTERNLOGQ(operand.U8(choose), t.tailMask, sign, top)
	} else {
		top = t.xor(sign, t.apply(build.VANDPD, t.tailMask, t.xor(sign, top)))
	}
	build.VMOVUPD(top, at.Offset(t.bytes()))
}

// toFloat converts signed integers. AVX2 has no instruction for it, so each half
// is set in the mantissa of a large number; taking those off again is exact,
// and the final sum rounds once.
func (t *table) toFloat(words vector) vector {
	if t.wide() {
		return t.apply(build.VCVTQQ2PD, words)
	}
	low := t.vector()
	build.VPBLENDD(operand.U8(0b10101010), t.lowMagic, words, low)
	high := t.xor(t.highMagic, t.apply(build.VPSRLQ, operand.U8(32), words))
	return t.apply(build.VADDPD, low, t.apply(build.VSUBPD, t.bothMagic, high))
}

// row is store.row for one lane. Scalar loads are several times faster here
// than the gather instructions.
func (t *table) row(at operand.Mem, lane int) operand.Mem {
	entry, slot := build.GP64(), build.GP64()
	build.MOVL(at.Offset(t.bytes()+8*lane), entry.As32())
	build.MOVL(operand.Mem{Base: t.index, Index: entry, Scale: 4}, entry.As32())
	build.SHRXQ(entry, at.Offset(8*lane), slot)
	build.ADDL(entry.As32(), slot.As32())
	build.MOVL(operand.Mem{Base: t.index, Index: slot, Scale: 4}, slot.As32())
	return operand.Mem{Base: t.rows, Index: slot, Scale: 8}
}

// evaluate is row.at for a vector of located draws.
func (t *table) evaluate(at operand.Mem) vector {
	pair := t.transposeNarrow(at)
	if t.wide() {
		pair = t.transposeWide(at)
	}
	var x, argument vector
	for k := 6; k >= 0; k -= 2 {
		a, b := pair(k)
		odd := t.apply(build.VUNPCKHPD, b, a)
		if x == nil {
			x, argument = t.apply(build.VANDPD, t.leadMask, odd), t.argument(at, odd)
		} else {
			build.VFMADD213PD(odd, argument, x)
		}
		build.VFMADD213PD(t.apply(build.VUNPCKLPD, b, a), argument, x)
	}
	return x
}

// A pairs emits coefficients k and k+1 of the even lanes' rows, and of the odd lanes'.
type pairs func(k int) (even, odd vector)

func (t *table) transposeNarrow(at operand.Mem) pairs {
	var rows []operand.Mem
	return func(k int) (even, odd vector) {
		for lane := len(rows); lane < t.lanes; lane++ {
			rows = append(rows, t.row(at, lane))
		}
		load := func(lane int) vector {
			v := t.vector()
			build.VBROADCASTF128(rows[lane].Offset(8*k), v)
			build.VINSERTF128(operand.U8(1), rows[lane+2].Offset(8*k), v, v)
			return v
		}
		return load(0), load(1)
	}
}

func (t *table) transposeWide(at operand.Mem) pairs {
	// halves[h][j] has coefficients 4h to 4h+3 of two rows.
	var halves [2][4]vector
	for j, lane := range []int{0, 4, 1, 5} {
		first, second := t.row(at, lane), t.row(at, lane+2)
		for h := range halves {
			v := t.apply(build.VBROADCASTF64X4, first.Offset(32*h))
			build.VINSERTF64X4(operand.U8(1), second.Offset(32*h), v, v)
			halves[h][j] = v
		}
	}
	return func(k int) (even, odd vector) {
		v, quarters := halves[k/4], []operand.U8{0b10_00_10_00, 0b11_01_11_01}[k/2%2]
		return t.apply(build.VSHUFF64X2, quarters, v[1], v[0]), t.apply(build.VSHUFF64X2, quarters, v[3], v[2])
	}
}

// argument is row.argument.
func (t *table) argument(places operand.Mem, lead vector) vector {
	bits := t.apply(build.VMOVUPD, places)
	if t.wide() {
		// A rotation reads only six bits of its count. What comes round lands
		// below the mask, where a shift leaves zeros.
		build.VPROLVQ(lead, bits, bits)
		build.VPTERNLOGQ(operand.U8(choose), t.mantissaMask, t.apply(build.VMOVUPD, t.one), bits)
	} else {
		build.VPSLLVQ(t.apply(build.VANDPD, t.shiftMask, lead), bits, bits)
		bits = t.apply(build.VORPD, t.one, t.apply(build.VANDPD, t.mantissaMask, bits))
	}
	return t.apply(build.VSUBPD, t.one, bits)
}

// markMisses stores a byte with a bit for each NaN among eight draws.
func (t *table) markMisses(draws []vector, missed operand.Mem) {
	if t.wide() {
		k := build.K()
		build.VCMPPD(operand.U8(unordered), draws[0], draws[0], k)
		build.KMOVB(k, missed)
		return
	}
	low, high := build.GP32(), build.GP32()
	build.VMOVMSKPD(t.apply(build.VCMPPD, operand.U8(unordered), draws[0], draws[0]), low)
	build.VMOVMSKPD(t.apply(build.VCMPPD, operand.U8(unordered), draws[1], draws[1]), high)
	build.SHLL(operand.U8(4), high)
	build.ORL(high, low)
	build.MOVB(low.As8(), missed)
}
