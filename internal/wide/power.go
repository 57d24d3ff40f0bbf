package wide

import "math"

// Sqrt returns the square root of x.
func Sqrt(x Float) Float {
	switch {
	case x.hi < 0:
		return nan()
	case !x.isFinite() || x.isExactZero():
		return x
	case x.isAllNoise():
		return Sqrt(x.Exact()).withNoise(Sqrt(x.Noise()))
	}
	x = x.inUnits(x.exp &^ 1)
	root := math.Sqrt(x.hi)
	r := math.FMA(-root, root, x.hi)
	s := quickSum(root, (r+x.lo)/(2*root))
	y := Float{hi: s.hi, lo: s.lo, exp: x.exp / 2}
	if rounded := math.Abs(r) + math.Abs(x.lo); rounded+x.noise != 0 {
		y.noise = aboveUnderflow((3*eps*rounded + x.noise) / (root + math.Sqrt(x.hi-x.noise)))
	}
	return y.normal()
}

// Cbrt returns the real cube root of x.
func Cbrt(x Float) Float {
	switch {
	case !x.isFinite() || x.isExactZero():
		return x
	case x.RelativeNoise() > 0.5:
		return Cbrt(x.Exact()).withNoise(Cbrt(x.Noise()).Scale(2))
	}
	third := x.exp / 3
	x = x.Ldexp(-3 * third)
	// With r³ = x·(1-d), the root is r·(1 + d/3 + 2d²/9 + ...), and d is a few eps.
	r := From(math.Cbrt(x.hi))
	d := x.Sub(r.square().Mul(r)).Div(x)
	return r.Add(r.Mul(d).Div(From(3)).Scale(1 + 2*d.Float64()/3).Blur(2 * eps)).Ldexp(third)
}

// maxMultiplied is the greatest exponent applied by repeated squaring, which up to
// here is no slower than Exp and Log, and exact where the result fits.
const maxMultiplied = 1024

// Pow returns x^y, with the special cases of [math.Pow].
func Pow(x, y Float) Float {
	if y.exp == 0 && y.lo == 0 && y.noise == 0 {
		switch {
		case math.Abs(y.hi) <= maxMultiplied && y.hi == nearest(y.hi):
			return integerPower(x, int(y.hi))
		case y.hi == 0.5 && x.isRegular():
			return Sqrt(x)
		case y.hi == -0.5 && x.isRegular():
			return one.Div(Sqrt(x))
		}
	}
	switch {
	case x == one:
		return one
	case x.IsNaN() || y.IsNaN():
		return nan()
	case math.Signbit(x.hi):
		return negativePower(x, y)
	case y.hi == 0 && !x.isRegular() || y.IsInf() && x.Cmp(one) == 0:
		return one.unknown()
	case x.isAllNoise() && y.hi > 0:
		return Pow(x.Exact(), y).withNoise(Pow(x.Exact().Add(x.Noise()), y))
	}
	return Exp(y.Mul(Log(x)))
}

func negativePower(x, y Float) Float {
	whole := y.isInteger()
	switch {
	case whole && y.isOdd():
		return Pow(x.Neg(), y).Neg()
	case whole || y.IsInf() || !x.isRegular():
		return Pow(x.Neg(), y)
	}
	return nan()
}

func integerPower(x Float, n int) Float {
	switch {
	case n < 0:
		return one.Div(integerPower(x, -n))
	case n == 0:
		return one
	case n == 1:
		return x
	case n%2 == 0:
		return integerPower(x.square(), n/2)
	}
	return integerPower(x.square(), n/2).Mul(x)
}
