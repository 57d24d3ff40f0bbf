package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vector = reg.VecVirtual

// The predicates of VCMPPD.
const (
	isEqual  = operand.U8(0x00)
	noOrder  = operand.U8(0x03) // either is NaN
	isLess   = operand.U8(0x11)
	isLessEq = operand.U8(0x12)
)

// An isa is an instruction set, seen as vectors of 64-bit lanes.
type isa struct {
	name   string
	lanes  int
	chains int // vectors of blocks that Philox alone keeps in flight to hide its latency
	vector func() vector
}

var (
	avx2   = isa{"AVX2", 4, 3, build.YMM}
	avx512 = isa{"AVX512", 8, 4, build.ZMM}
)

func (s isa) wide() bool { return s.lanes == 8 }
func (s isa) bytes() int { return 8 * s.lanes }

// apply emits op with a new vector as its destination.
func (s isa) apply(op func(...operand.Op), sources ...operand.Op) vector {
	v := s.vector()
	op(append(sources, v)...)
	return v
}

// splat returns a vector with x in every lane.
func (s isa) splat(x uint64) vector {
	r, low := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(x), r)
	build.VMOVQ(r, low)
	return s.apply(build.VPBROADCASTQ, low)
}

// constant is splat, kept in memory where registers are few.
func (s isa) constant(f *frame, x uint64) operand.Op {
	if s.wide() {
		return s.splat(x)
	}
	return f.keep(s.splat(x))
}

func (s isa) xor(a, b operand.Op) vector {
	return s.apply(build.VXORPD, a, b)
}

// A frame hands out stack memory aligned to cache lines, which Go's frames are not.
type frame struct {
	base reg.Register
	used int
}

const cacheLine = 64

func newFrame() *frame {
	f := &frame{base: build.GP64()}
	build.LEAQ(build.AllocLocal(cacheLine).Offset(cacheLine-1), f.base)
	build.ANDQ(operand.I8(-cacheLine), f.base)
	return f
}

func (f *frame) take(bytes int) operand.Mem {
	build.AllocLocal(bytes)
	f.used += bytes
	return operand.Mem{Base: f.base, Disp: f.used - bytes}
}

func (f *frame) keep(v vector) operand.Mem {
	m := f.take(int(v.Size()))
	build.VMOVUPD(v, m)
	return m
}

// pointer loads the named argument, to be used as an address.
func pointer(name string) operand.Mem {
	return operand.Mem{Base: integer(name)}
}

func integer(name string) reg.Register {
	return build.Load(build.Param(name), build.GP64())
}

func advance(m operand.Mem, bytes int) { build.ADDQ(operand.U32(bytes), m.Base) }

// repeat emits body as a loop that runs count times, at least once.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}
