//go:build !purego

package vector

import "github.com/variate/variate/internal/kernel"

const lanes = 4

// vectors returns how many vectors of the given width the assembly can do in a.
func vectors(a []float64, width int) int {
	if kernel.Active() < kernel.AVX2 {
		return 0
	}
	return len(a) / width
}

var twins = [...]func(dst, a, b, c *float64, count int){
	add: addAVX2, sub: subAVX2, mul: mulAVX2, div: divAVX2,
	less: lessAVX2, lessEq: lessEqAVX2, equal: equalAVX2, sqrt: sqrtAVX2, choose: chooseAVX2,
}

// start does the first elements of an operation, and returns how many. So do its fellows below.
func start(op operation, dst, a, b, c []float64) int {
	count := vectors(dst, lanes)
	if count > 0 {
		n := len(dst)
		twins[op](&dst[0], &a[:n][0], &b[:n][0], &c[:n][0], count)
	}
	return count * lanes
}

func startWave(dst, a []float64, quarters uint64) int {
	count := vectors(dst, lanes)
	if count == 0 || !within(a[:len(dst)], waveLimit) {
		return 0
	}
	waveAVX2(&dst[0], &a[0], count, quarters, &waveConstants)
	return count * lanes
}

func startWithin(a []float64, limit float64) (done int, ok bool) {
	count := vectors(a, lanes)
	return count * lanes, count == 0 || exceedsAVX2(&a[0], count, limit) == 0
}

func startSums(state *[4][chains]float64, a []float64, centre float64) int {
	count := vectors(a, chains)
	if count > 0 {
		sumsAVX2(state, &a[0], count, centre)
	}
	return count * chains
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
func exceedsAVX2(a *float64, count int, limit float64) uint32

//go:noescape
func sumsAVX2(lanes *[4][8]float64, a *float64, count int, centre float64)
