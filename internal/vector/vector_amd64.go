//go:build !purego

package vector

import (
	"math"

	"github.com/variate/variate/internal/kernel"
)

// turns returns how many turns of the assembly fit in a, and whether it is to be that for AVX-512.
func turns(a []float64) (count int, wide bool) {
	if kernel.Active() < kernel.AVX2 {
		return 0, false
	}
	return len(a) / turn, kernel.Active() >= kernel.AVX512
}

// A twin is the assembly of an operation, over count turns. It ignores the operands that it has no use for.
type twin = func(dst, a, b, c *float64, count int)

var twins = [...]struct{ narrow, wide twin }{
	add: {addAVX2, addAVX512}, sub: {subAVX2, subAVX512}, mul: {mulAVX2, mulAVX512}, div: {divAVX2, divAVX512},
	less: {lessAVX2, lessAVX512}, lessEq: {lessEqAVX2, lessEqAVX512}, equal: {equalAVX2, equalAVX512},
	sqrt: {sqrtAVX2, sqrtAVX512}, choose: {chooseAVX2, chooseAVX512},
}

// start does the first elements of an operation, and returns how many. So do its fellows below.
func start(op operation, dst, a, b, c []float64) int {
	count, wide := turns(dst)
	loop, last := twins[op].narrow, len(dst)-1
	if wide {
		loop = twins[op].wide
	}
	if count > 0 {
		_, _, _ = a[last], b[last], c[last] // the assembly checks no bounds
		loop(&dst[0], &a[0], &b[0], &c[0], count)
	}
	return count * turn
}

func startWave(dst, a []float64, quarters uint64) int {
	count, wide := turns(dst)
	switch {
	case count == 0 || !below(a[:len(dst)], waveLimit):
		return 0
	case wide:
		waveAVX512(&dst[0], &a[0], count, quarters, &waveConstants)
	default:
		waveAVX2(&dst[0], &a[0], count, quarters, &waveConstants)
	}
	return count * turn
}

func startBelow(a []float64, limit float64) (done int, ok bool) {
	count, wide := turns(a)
	var top uint32 // the upper 32 bits of the greatest |x|, which settle how it compares with a power of two
	if count > 0 && wide {
		top = greatestAVX512(&a[0], count)
	} else if count > 0 {
		top = greatestAVX2(&a[0], count)
	}
	return count * turn, top < uint32(math.Float64bits(limit)>>32)
}

func startLine(dst []float64, words []uint64, l Line) int {
	count, wide := turns(dst)
	if count > 0 && wide {
		lineAVX512(&dst[0], &words[0], count, l.low, l.high, l.step)
	} else if count > 0 {
		lineAVX2(&dst[0], &words[0], count, l.low, l.high, l.step)
	}
	return count * turn
}

func startSums(state *partialSums, a []float64, centre float64) int {
	count, wide := turns(a)
	if count > 0 && wide {
		sumsAVX512(state, &a[0], count, centre)
	} else if count > 0 {
		sumsAVX2(state, &a[0], count, centre)
	}
	return count * turn
}

func addAVX2(dst, a, b, c *float64, count int)
func subAVX2(dst, a, b, c *float64, count int)
func mulAVX2(dst, a, b, c *float64, count int)
func divAVX2(dst, a, b, c *float64, count int)
func lessAVX2(dst, a, b, c *float64, count int)
func lessEqAVX2(dst, a, b, c *float64, count int)
func equalAVX2(dst, a, b, c *float64, count int)
func sqrtAVX2(dst, a, b, c *float64, count int)
func chooseAVX2(dst, a, b, c *float64, count int)
func waveAVX2(dst, a *float64, count int, quarters uint64, k *[22]float64)

//go:noescape
func lineAVX2(dst *float64, words *uint64, count int, low, high, step float64)

func greatestAVX2(a *float64, count int) uint32

//go:noescape
func sumsAVX2(state *[4][16]float64, a *float64, count int, centre float64)

func addAVX512(dst, a, b, c *float64, count int)
func subAVX512(dst, a, b, c *float64, count int)
func mulAVX512(dst, a, b, c *float64, count int)
func divAVX512(dst, a, b, c *float64, count int)
func lessAVX512(dst, a, b, c *float64, count int)
func lessEqAVX512(dst, a, b, c *float64, count int)
func equalAVX512(dst, a, b, c *float64, count int)
func sqrtAVX512(dst, a, b, c *float64, count int)
func chooseAVX512(dst, a, b, c *float64, count int)
func waveAVX512(dst, a *float64, count int, quarters uint64, k *[22]float64)

//go:noescape
func lineAVX512(dst *float64, words *uint64, count int, low, high, step float64)

func greatestAVX512(a *float64, count int) uint32

//go:noescape
func sumsAVX512(state *[4][16]float64, a *float64, count int, centre float64)
