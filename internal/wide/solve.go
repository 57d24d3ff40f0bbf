package wide

import "math"

// newton refines a root. step returns f(x)/f'(x) for an exact x, with the noise of the
// problem's data, which so becomes the root's.
func newton(start float64, step func(x Float) Float) Float {
	const budget = 8 // doubles one correct digit to more than there are
	x := From(start)
	for i := 1; ; i++ {
		d := step(x.Exact())
		x = x.Exact().Sub(d)
		if size := math.Abs(d.Float64() / x.Float64()); !(size > 4*eps) || i == budget {
			return x.Blur(size * size)
		}
	}
}

// acrossNoise returns f(x) for an f that is monotone on [lo, hi] and an x too noisy for
// a first-order estimate: the noise is how far f moves as x does.
func acrossNoise(f func(Float) Float, x Float, lo, hi float64) Float {
	centre, n := x.Exact(), x.reach()
	below, above := centre.Sub(n).Exact(), centre.Add(n).Exact()
	if below.Cmp(From(lo)) < 0 {
		below = From(lo)
	}
	if above.Cmp(From(hi)) > 0 {
		above = From(hi)
	}
	y := f(centre)
	return y.withNoise(f(below).Sub(y)).withNoise(f(above).Sub(y))
}

// reach returns x's noise rounded well up: to a steep function even that rounding counts.
func (x Float) reach() Float { return x.Noise().Scale(1 + 64*eps) }

// isRough reports whether x's noise is too large for a first-order estimate.
func (x Float) isRough() bool { return x.RelativeNoise() > 0x1p-10 }
