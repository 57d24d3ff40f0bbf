package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of package table, whose tests hold these kernels against its plain Go.
const (
	degree    = 7
	placeBits = 47
	tailBits  = 11 // of the number of a top cell within its tail
	shiftBits = 6  // at the low end of a row's leading coefficient
	batch     = 384
	group     = 8 // draws whose misses share a byte
)

// choose is for VPTERNLOG: first operand ? destination : second operand.
const choose = 0xE4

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

// evaluate stores the draws of n vectors of located words, and marks the misses.
func (t *table) evaluate(n int, cells, dst, missed operand.Mem) (s script) {
	var pending script // with AVX-512, a vector's rows load while the one before is evaluated
	var marks reg.GPVirtual
	for i := range n {
		at := t.located(cells, i)
		store := func(x vector) {
			build.VMOVUPD(x, dst.Offset(i*t.bytes()))
			marks = t.markMisses(x, marks, missed.Offset(i*t.lanes/group))
		}
		if t.wide() {
			load, pair := t.transposeWide(at)
			s, pending = append(s, weave(pending, load)...), t.horner(at, pair, store)
		} else {
			load, pair := t.transposeNarrow(at)
			s = slices.Concat(s, load, t.horner(at, pair, store))
		}
	}
	return append(s, pending...)
}

// horner is polynomial.value, for the rows that pair gives.
func (t *table) horner(at operand.Mem, pair pairs, use func(vector)) (s script) {
	var x, argument, a, b vector
	for k := degree - 1; k >= 0; k -= 2 {
		s = append(s,
			func() { a, b = pair(k) },
			func() {
				if odd := t.apply(build.VUNPCKHPD, b, a); k+1 == degree {
					x, argument = t.apply(build.VANDPD, t.leadMask, odd), t.argument(at, odd)
				} else {
					build.VFMADD213PD(odd, argument, x)
				}
			},
			func() { build.VFMADD213PD(t.apply(build.VUNPCKLPD, b, a), argument, x) })
	}
	return append(s, func() { use(x) })
}

// A pairs emits coefficients k and k+1 of the even lanes' rows, and of the odd lanes'. Unpacking the
// two gives a vector of each coefficient, which completes the transposition.
type pairs func(k int) (even, odd vector)

// transposeNarrow returns, for AVX2, the script that finds the rows of a vector of located words, and
// the way to their coefficients. transposeWide does so for AVX-512.
func (t *table) transposeNarrow(at operand.Mem) (load script, pair pairs) {
	var rows [4]operand.Mem
	for lane := range rows {
		load = append(load, func() { rows[lane] = t.row(at, lane) })
	}
	return load, func(k int) (even, odd vector) {
		join := func(lane int) vector {
			v := t.vector()
			build.VBROADCASTF128(rows[lane].Offset(8*k), v)
			build.VINSERTF128(operand.U8(1), rows[lane+2].Offset(8*k), v, v)
			return v
		}
		return join(0), join(1)
	}
}

func (t *table) transposeWide(at operand.Mem) (load script, pair pairs) {
	// halves[h][j] has coefficients 4h to 4h+3 of two rows.
	var halves [2][4]vector
	for j, lane := range []int{0, 4, 1, 5} {
		var first operand.Mem
		load = append(load, func() { first = t.row(at, lane) }, func() {
			second := t.row(at, lane+2)
			for h := range halves {
				v := t.apply(build.VBROADCASTF64X4, first.Offset(32*h))
				build.VINSERTF64X4(operand.U8(1), second.Offset(32*h), v, v)
				halves[h][j] = v
			}
		})
	}
	return load, func(k int) (even, odd vector) {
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

// markMisses stores a byte with a bit for each NaN among eight draws. With four
// to a vector, the first call returns its bits, to be passed to the second.
func (t *table) markMisses(x vector, earlier reg.GPVirtual, missed operand.Mem) reg.GPVirtual {
	if t.wide() {
		k := build.K()
		build.VCMPPD(noOrder, x, x, k)
		build.KMOVB(k, missed)
		return nil
	}
	bits := build.GP32()
	build.VMOVMSKPD(t.apply(build.VCMPPD, noOrder, x, x), bits)
	if earlier == nil {
		return bits
	}
	build.SHLL(operand.U8(4), bits)
	build.ORL(earlier, bits)
	build.MOVB(bits.As8(), missed)
	return nil
}
