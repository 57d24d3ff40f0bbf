package wide

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

const (
	// erfSeriesEnd is where erf and erfc are about equal, so that either follows from
	// the other without cancellation.
	erfSeriesEnd = 0.5
	// erfcxSteps is the number of table entries in a unit, up to erfcxTableEnd.
	erfcxSteps    = 8
	erfcxTableEnd = 12
)

// Erf returns the error function of x.
func Erf(x Float) Float {
	if math.Abs(x.Float64()) >= erfSeriesEnd {
		return one.Sub(Erfc(x.Abs())).withSignOf(x)
	}
	p := x.pair()
	y := x.Exact().Mul(inexact(polynomial(p.mul(p), erfSeries[:], 12), kernelError))
	return y.withNoise(x.Noise().Scale(twoOverSqrtPi.hi))
}

// Erfc returns 1 - erf(x).
func Erfc(x Float) Float {
	switch v := x.Float64(); {
	case x.IsNaN():
		return x
	case math.Abs(v) < erfSeriesEnd:
		return one.Sub(Erf(x))
	case v < 0:
		return two.Sub(Erfc(x.Neg()))
	case x.isRough():
		return acrossNoise(Erfc, x, math.Inf(-1), math.Inf(1))
	case x.IsInf():
		return Float{}
	}
	return erfcx(x).Mul(Exp(x.square().Neg()))
}

// erfcx returns exp(x²)·erfc(x) for x > 0, whose relative slope is at most 1/x.
func erfcx(x Float) Float {
	if x.Float64() <= erfcxTableEnd {
		return inexact(erfcxTaylor(x.pair()), 2*kernelError).Blur(x.RelativeNoise())
	}
	// The even part of Laplace's continued fraction, DLMF 7.9.2. A level gains a factor
	// of about (k/x²)², so the depth falls as x grows.
	s := x.square()
	var rest Float
	for k := math.Ceil(3 + 100/x.Float64()); k > 0; k-- {
		rest = From(k * (k - 0.5)).Div(s.plus(2*k + 0.5).Sub(rest))
	}
	return constant(twoOverSqrtPi).Ldexp(-1).Div(x.Add(half.Sub(rest).Div(x))).Blur(kernelError)
}

// erfcxTaylor sums the Taylor series about the nearest table entry. Its terms follow
// from y' = 2xy - 2/√π.
func erfcxTaylor(x pair) pair {
	n := nearest(x.hi * erfcxSteps)
	h := twoSum(x.hi-n/erfcxSteps, x.lo)
	a, b := h.scale(2*n/erfcxSteps), h.mul(h).scale(2)
	previous := erfcxTable[int(n)]
	term := a.mul(previous).add(h.mul(twoOverSqrtPi).neg())
	sum := previous.add(term)
	for _, reciprocal := range reciprocals[1:] {
		if math.Abs(term.hi) < eps*eps*sum.hi {
			break
		}
		previous, term = term, a.mul(term).add(b.mul(previous)).mul(reciprocal)
		sum = sum.add(term)
	}
	return sum
}

// Erfinv returns the inverse of the error function.
func Erfinv(x Float) Float {
	switch v := x.Float64(); {
	case x.IsNaN():
		return x
	case x.isTiny():
		return x.Div(constant(twoOverSqrtPi))
	case math.Abs(v) > 0.5:
		return erfcinv(one.Sub(x.Abs())).withSignOf(x)
	case x.noise > 0x1p-10:
		return acrossNoise(Erfinv, x, -1, 1)
	default:
		return newton(math.Erfinv(v), func(y Float) Float {
			return Erf(y).Sub(x).Scale(math.Exp(y.hi*y.hi) / twoOverSqrtPi.hi).Blur(4 * eps)
		})
	}
}

// erfcinv returns the y with erfc(y) = q, for q <= 1/2. It solves in logarithms,
// where the equation is all but y² = -log q.
func erfcinv(q Float) Float {
	target := Log(q)
	if !target.isFinite() {
		return target.Neg()
	}
	start := math.Sqrt(-target.hi - math.Log(-math.Pi*target.hi)/2)
	if v := q.Float64(); v > 1e-300 {
		start = -mathext.NormalQuantile(v/2) / math.Sqrt2
	}
	return newton(start, func(y Float) Float {
		scaled := erfcx(y)
		return target.Add(y.square()).Sub(Log(scaled)).Mul(scaled).Div(constant(twoOverSqrtPi))
	})
}

// Norminv returns the quantile of the standard normal distribution.
func Norminv(p Float) Float {
	twice := p.Ldexp(1)
	if p.Float64() < 0.25 {
		return erfcinv(twice).Mul(constant(sqrt2)).Neg()
	}
	return Erfinv(twice.Sub(one)).Mul(constant(sqrt2))
}
