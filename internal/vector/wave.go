package vector

import "math"

const (
	// waveLimit bounds the arguments that three parts of π/2 reduce to full precision. From
	// there on package math takes over.
	waveLimit = 1 << 40
	// rounder leaves, when it is added, the nearest integer in the low bits.
	rounder = 3 << 51
	// terms is the number of coefficients in each series.
	terms = 8
)

// The places of the constants in waveConstants, which the assembly reads too.
const (
	atTwoOverPi = iota
	atRounder
	atOne
	atHalfPi
	atSine   = atHalfPi + 3
	atCosine = atSine + terms
)

// waveConstants ends in the Taylor coefficients of (sin r − r)/r³ and (cos r − 1)/r² in r², highest
// first. For |r| ≤ π/4 the terms left out are below 3e-18.
var waveConstants = [...]float64{
	2 / math.Pi, rounder, 1,
	0x1.921fb54442d18p0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110,
	1. / 355687428096000, -1. / 1307674368000, 1. / 6227020800, -1. / 39916800, 1. / 362880, -1. / 5040, 1. / 120, -1. / 6,
	1. / 20922789888000, -1. / 87178291200, 1. / 479001600, -1. / 3628800, 1. / 40320, -1. / 720, 1. / 24, -1. / 2,
}

// Sine returns sin x, within 2 ulp up to waveLimit.
func Sine(x float64) float64 { return wave(x, 0, math.Sin) }

// Cosine returns cos x, within 2 ulp up to waveLimit.
func Cosine(x float64) float64 { return wave(x, 1, math.Cos) }

// Sin sets dst to the [Sine] of a.
func Sin(dst, a []float64) {
	for i := startWave(dst, a, 0); i < len(dst); i++ {
		dst[i] = Sine(a[i])
	}
}

// Cos sets dst to the [Cosine] of a.
func Cos(dst, a []float64) {
	for i := startWave(dst, a, 1); i < len(dst); i++ {
		dst[i] = Cosine(a[i])
	}
}

// wave returns sin(x + quarters·π/2). With x = turns·π/2 + r, that is ±sin r or ±cos r.
func wave(x float64, quarters uint64, far func(float64) float64) float64 {
	if !(math.Abs(x) < waveLimit) {
		return far(x)
	}
	k := &waveConstants
	t := math.FMA(x, k[atTwoOverPi], k[atRounder])
	turns, quadrant, r := t-k[atRounder], math.Float64bits(t)+quarters, x
	for _, part := range k[atHalfPi:atSine] {
		r = math.FMA(-turns, part, r)
	}
	z := r * r
	var y float64
	if quadrant&1 == 0 {
		y = math.FMA(horner(k[atSine:atCosine], z), z*r, r)
	} else {
		y = math.FMA(horner(k[atCosine:], z), z, k[atOne])
	}
	return math.Float64frombits(math.Float64bits(y) ^ quadrant>>1<<63) // negated in quadrants 2 and 3
}

func horner(coefficients []float64, z float64) float64 {
	p := coefficients[0]
	for _, c := range coefficients[1:] {
		p = math.FMA(p, z, c)
	}
	return p
}
