//go:build !purego

package philox

import "github.com/variate/variate/internal/kernel"

// How many words the kernels make at a time.
const (
	stepAVX2   = 24
	stepAVX512 = 64
)

// fill runs each kernel on what the one before has left over.
func (r *Run) fill(words []uint64) {
	done := 0
	if steps := len(words) / stepAVX512; steps > 0 && kernel.Active() >= kernel.AVX512 {
		fillAVX512(&words[0], steps, &r.Keys[0][0], r.Counter)
		done = steps * stepAVX512
	}
	if steps := (len(words) - done) / stepAVX2; steps > 0 && kernel.Active() >= kernel.AVX2 {
		fillAVX2(&words[done], steps, &r.Keys[0][0], r.Counter+uint32(done/2))
		done += steps * stepAVX2
	}
	r.fillGeneric(words, done)
}

//go:noescape
func fillAVX2(words *uint64, steps int, keys *uint32, counter uint32)

//go:noescape
func fillAVX512(words *uint64, steps int, keys *uint32, counter uint32)
