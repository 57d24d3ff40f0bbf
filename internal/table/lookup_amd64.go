//go:build !purego

package table

import (
	"github.com/variate/variate/internal/kernel"
	"github.com/variate/variate/internal/philox"
)

// lookUp is lookUpGeneric on the best kernel, for at most a batch of words.
func (s *store) lookUp(dst []float64, words []uint64, missed *missSet) {
	const group = 8 // words that the assembly takes at a time
	groups := len(words) / group
	switch level := kernel.Active(); {
	case groups == 0 || level == kernel.Generic:
		groups = 0
	case level == kernel.AVX2:
		lookUpAVX2(&dst[0], &words[0], groups, &s.index[0], &s.rows[0][0], &missed[0])
	default:
		lookUpAVX512(&dst[0], &words[0], groups, &s.index[0], &s.rows[0][0], &missed[0])
	}
	s.lookUpGeneric(dst, words, groups*group, missed)
}

// fillFused fills the start of dst in one loop that never stores a word, and
// returns how many draws it made: none, if that loop does not apply.
func (t *Table) fillFused(dst []float64, sequence philox.Sequence, first uint64) int {
	const longest = 4096 // so that the marks of the misses fit on the stack
	level := kernel.Active()
	step := [...]int{kernel.AVX2: 32, kernel.AVX512: 64}[level] // draws in a turn of the loop: eight vectors
	if level == kernel.Generic || first%2 == 1 || len(dst) < step {
		return 0
	}
	run := sequence.Run(first, min(len(dst), longest))
	steps := run.Len / step
	if steps == 0 {
		return 0
	}
	var missed [longest / 64]uint64
	if s := t.store.Load(); level == kernel.AVX2 {
		drawAVX2(&dst[0], steps, &run.Keys[0][0], run.Counter, &s.index[0], &s.rows[0][0], &missed[0])
	} else {
		drawAVX512(&dst[0], steps, &run.Keys[0][0], run.Counter, &s.index[0], &s.rows[0][0], &missed[0])
	}
	for i := range members(missed[:(run.Len+63)/64]) {
		dst[i] = t.Draw(sequence.Word(first + uint64(i)))
	}
	return steps * step
}

// The assembly is written by internal/kernel/gen, whose draw and lookUp explain it.

//go:noescape
func drawAVX2(dst *float64, steps int, keys *uint32, counter uint32, index *uint32, rows *float64, missed *uint64)

//go:noescape
func lookUpAVX2(dst *float64, words *uint64, groups int, index *uint32, rows *float64, missed *uint64)

//go:noescape
func lookUpAVX512(dst *float64, words *uint64, groups int, index *uint32, rows *float64, missed *uint64)

//go:noescape
func drawAVX512(dst *float64, steps int, keys *uint32, counter uint32, index *uint32, rows *float64, missed *uint64)
