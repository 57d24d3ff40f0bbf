package wide

import "math"

// trigSteps is the number of table entries in a radian.
const trigSteps = 64

// trigKernel returns sin(x) and cos(x)-1 for |x| up to a little over π/4.
func trigKernel(x pair) (sin, cosm1 pair) {
	n := nearest(x.hi * trigSteps)
	r := twoSum(x.hi-n/trigSteps, x.lo)
	r2 := r.mul(r)
	s := polynomial(r2, sinSeries[:], 3).mul(r)
	c := polynomial(r2, cosm1Series[:], 3).mul(r2)
	if n == 0 {
		return s, c
	}
	j := int(math.Abs(n))
	ts, tc := sinTable[j], cosm1Table[j]
	if n < 0 {
		ts = ts.neg()
	}
	// The addition theorems, with each cosine written as 1 + (cos-1).
	return ts.add(s).add(ts.mul(c).add(tc.mul(s))), tc.add(c).add(tc.mul(c).add(ts.mul(s).neg()))
}

// sinCos returns the sine and the cosine of x.
func sinCos(x Float) (sin, cos Float) {
	switch {
	case !x.isFinite():
		return nan(), nan()
	case x.exp < 0 || x.isExactZero():
		return x.Blur(eps * eps), one.Sub(x.square().Blur(eps * eps).Ldexp(-1))
	case x.exp > 0 || math.Abs(x.hi) >= maxReduced:
		return hugeSinCos(x)
	}
	r, noise := x.pair(), x.noise
	n := nearest(x.hi * (2 / math.Pi))
	if n != 0 {
		r = reduce(r, n, &quarterTurn)
		noise += 8 * eps * eps * eps * math.Abs(x.hi)
	}
	s, c := trigKernel(r)
	// Taylor's theorem bounds the change by noise·(|slope| + noise/2).
	sin = Float{hi: s.hi, lo: s.lo, noise: kernelError*math.Abs(s.hi) + atMostTwo(noise)}.normal()
	cosNoise := 2*kernelError*math.Abs(c.hi) + atMostTwo(noise*(math.Abs(s.hi)+noise/2))
	cos = one.Add(Float{hi: c.hi, lo: c.lo, noise: cosNoise})
	return rotate(sin, cos, int64(n))
}

// atMostTwo caps an error at the width of a sine's range.
func atMostTwo(noise float64) float64 {
	if noise > 2 {
		return 2
	}
	return noise
}

// rotate advances an angle's sine and cosine by quarter turns.
func rotate(sin, cos Float, quarters int64) (s, c Float) {
	switch quarters & 3 {
	case 1:
		return cos, sin.Neg()
	case 2:
		return sin.Neg(), cos.Neg()
	case 3:
		return cos.Neg(), sin
	}
	return sin, cos
}

// hugeSinCos leaves the reduction to package math, and so has float64's absolute
// accuracy. Beyond float64's range it knows nothing.
func hugeSinCos(x Float) (sin, cos Float) {
	hi, lo := x.Split()
	if math.IsInf(hi, 0) {
		return Float{hi: math.Sqrt2 / 2, noise: 2}, Float{hi: math.Sqrt2 / 2, noise: 2}
	}
	sh, ch := math.Sincos(hi)
	sl, cl := math.Sincos(lo)
	noise := atMostTwo(16*eps + x.Noise().Float64())
	return Float{hi: sh*cl + ch*sl, noise: noise}.normal(), Float{hi: ch*cl - sh*sl, noise: noise}.normal()
}

// sinCosPi returns the sine and the cosine of πx, whose zeros are exact.
func sinCosPi(x Float) (sin, cos Float) {
	x = x.Sub(floor(x.Exact().Ldexp(-1).Add(half).Exact()).Ldexp(1))
	n := math.Round(2 * x.Float64())
	sin, cos = sinCos(Pi().Mul(x.plus(-n / 2)))
	return rotate(sin, cos, int64(n))
}

// Sin returns the sine of x.
func Sin(x Float) Float {
	sin, _ := sinCos(x)
	return sin
}

// Cos returns the cosine of x.
func Cos(x Float) Float {
	_, cos := sinCos(x)
	return cos
}

// Atan returns the inverse tangent of x.
func Atan(x Float) Float {
	switch {
	case x.IsNaN() || x.isTiny():
		return x.Blur(eps * eps)
	case math.Abs(x.Float64()) > 1:
		return Pi().Ldexp(-1).Sub(Atan(one.Div(x.Abs()))).withSignOf(x)
	}
	// The error of float64's y has the tangent (x·cos y - sin y)/(cos y + x·sin y).
	y := math.Atan(x.hi)
	s, c := trigKernel(pair{hi: y})
	d := x.pair().add(s.neg()).add(x.pair().mul(c)).hi / (1 + c.hi + x.hi*s.hi)
	z := inexact(quickSum(y, d), 2*kernelError)
	return z.withNoise(x.Noise())
}

// Asin returns the inverse sine of x.
func Asin(x Float) Float {
	cos := Sqrt(one.Sub(x).Mul(one.Add(x)))
	return Atan(x.Div(one.Add(cos))).Ldexp(1)
}

// Acos returns the inverse cosine of x.
func Acos(x Float) Float {
	if x.hi < 0 {
		return Pi().Sub(Acos(x.Neg()))
	}
	return Atan(Sqrt(one.Sub(x).Div(one.Add(x)))).Ldexp(1)
}
