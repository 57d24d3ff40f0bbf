package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lookUp emits the look-up of given words. It takes two
// passes, so that no scalar load waits for the vector store that feeds it.
func lookUp(s isa) {
	build.TEXT("lookUp"+s.name, attr.Attribute(0),
		"func(dst *float64, words *uint64, groups int, index *uint32, rows *float64, missed *uint64)")
	f := newFrame()
	t := newTable(s, f)
	cells := f.take(2 * 8 * batch)

	words, at := pointer("words"), cursor(cells)
	repeat("locate", integer("groups"), func() {
		for i := range group / s.lanes {
			t.locate(s.apply(build.VMOVUPD, words.Offset(i*s.bytes())), t.located(at, i))
		}
		advance(words, 8*group)
		advance(at, 2*8*group)
	})

	t.evaluateGroups(integer("groups"), cursor(cells), pointer("dst"), pointer("missed"))
	finish()
}

// draw emits Philox and the look-up in one loop. Each turn makes and locates the
// next step's words while it evaluates the last step's, so the arithmetic of
// the one fills the waits for the loads of the other.
func draw(s isa) {
	build.TEXT("draw"+s.name, attr.Attribute(0),
		"func(dst *float64, steps int, keys *uint32, counter uint32, index *uint32, rows *float64, missed *uint64)")
	const chains = 2 // as many as leave registers for the look-up
	const waves = 2  // of Philox in a turn, so that the next turn need not wait for the later one
	const vectors = 2 * chains * waves
	f := newFrame()
	g, t := newGenerator(s, f), newTable(s, f)
	ready, next := cursor(f.take(2*vectors*s.bytes())), cursor(f.take(2*vectors*s.bytes()))
	dst, missed, steps := pointer("dst"), pointer("missed"), integer("steps")
	generate := func(cells operand.Mem) (all script) {
		for first := 0; first < vectors; first += 2 * chains {
			all = append(all, g.words(chains, func(i int, words vector) { t.locate(words, t.located(cells, first+i)) })...)
		}
		return all
	}

	generate(ready).emit()
	build.DECQ(steps)
	build.JZ(operand.LabelRef("last"))
	repeat("step", steps, func() {
		weave(generate(next), t.evaluate(vectors, ready, dst, missed)).emit()
		build.XCHGQ(ready.Base, next.Base)
		advance(dst, vectors*s.bytes())
		advance(missed, vectors*s.lanes/group)
	})
	build.Label("last")
	build.MOVQ(operand.U32(vectors*s.lanes/group), steps)
	t.evaluateGroups(steps, ready, dst, missed)
	finish()
}

// evaluateGroups emits a plain loop over located words.
func (t *table) evaluateGroups(count reg.Register, cells, dst, missed operand.Mem) {
	repeat("evaluate", count, func() {
		t.evaluate(group/t.lanes, cells, dst, missed).emit()
		advance(cells, 2*8*group)
		advance(dst, 8*group)
		advance(missed, 1)
	})
}

// cursor returns m in a register of its own, which a loop can advance.
func cursor(m operand.Mem) operand.Mem {
	r := build.GP64()
	build.LEAQ(m, r)
	return operand.Mem{Base: r}
}
