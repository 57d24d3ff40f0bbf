package wide

import "math"

// LambertW returns the principal solution w >= -1 of w·e^w = x.
func LambertW(x Float) Float {
	switch {
	case x.isRough():
		return acrossNoise(LambertW, x, -1/math.E, math.Inf(1))
	case x.isTiny():
		return x.Blur(eps * eps)
	case x.IsNaN() || math.IsInf(x.hi, 1):
		return x
	case x.Float64() < nearBranch:
		return lambertNearBranch(x, 1)
	}
	l := Log1p(x).Float64()
	return solveLambert(x, l*(1-math.Log1p(l)/(2+l))) // Winitzki's approximation
}

// LambertWm1 returns the lower solution w <= -1 of w·e^w = x, for x in [-1/e, 0].
func LambertWm1(x Float) Float {
	switch {
	case x.hi == 0:
		return inf(-1).unknownIf(x.noise > 0)
	case !(x.hi < 0):
		return nan()
	case x.Float64() < nearBranch:
		return lambertNearBranch(x, -1)
	}
	l := x.Log64()
	ll := math.Log(-l)
	return solveLambert(x, l-ll+ll/l)
}

// nearBranch is where the series about -1/e starts to be the better first guess.
const nearBranch = -0.25

// lambertNearBranch works from the series in p = ±√(2(ex+1)), DLMF 4.13.6.
func lambertNearBranch(x Float, sign float64) Float {
	gap := x.Mul(constant(euler)).Add(one)
	if gap.hi < 0 && gap.Float64() > -2*eps { // -1/e in float64 lies just outside the domain
		gap = Float{}.withNoise(gap).withNoise(gap.Noise())
	}
	p := Sqrt(gap.Ldexp(1)).Scale(sign)
	v := p.Float64()
	rest := v * v * v * (11.0/72 + v*(-43.0/540+v*769.0/17280))
	w := p.Sub(p.square().Div(From(3))).Add(estimate(rest, 8*eps)).Sub(one)
	// Here the next term, p⁶/38, is below eps², and Newton's slope vanishes.
	if !(math.Abs(v) > 5e-6) {
		return w
	}
	return solveLambert(x, w.Float64())
}

// solveLambert solves w + log(w/x) = 0, first in float64, where steps are cheap.
func solveLambert(x Float, w float64) Float {
	l := x.Log64()
	for range 4 {
		w -= (w + math.Log(math.Abs(w)) - l) * w / (1 + w)
	}
	return newton(w, func(w Float) Float {
		return w.Add(Log(w.Div(x))).Mul(w).Div(w.Add(one))
	})
}
