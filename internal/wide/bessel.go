package wide

import "math"

// debyeStart is the size of √(v²+x²) from which the tabulated terms of Debye's
// expansion reach eps, whatever the share of the order in it.
const debyeStart = 40

// BesselI returns the modified Bessel function of the first kind, I_v(x).
// A negative x needs an integer order.
func BesselI(v, x Float) Float {
	if x.isAllNoise() && v.hi >= 0 {
		y := BesselI(v, x.Exact())
		return y.withNoise(BesselI(v, x.Exact().Abs().Add(x.Noise())).Sub(BesselI(v, Float{})))
	}
	return besselI(v, x).value()
}

// LogBesselI returns log I_v(x), or NaN where I_v(x) is negative.
func LogBesselI(v, x Float) Float { return besselI(v, x).logarithm() }

// BesselK returns the modified Bessel function of the second kind, K_v(x).
func BesselK(v, x Float) Float { return besselK(v.Abs(), x).value() }

// LogBesselK returns log K_v(x).
func LogBesselK(v, x Float) Float { return besselK(v.Abs(), x).logarithm() }

func besselI(v, x Float) logScaled {
	switch {
	case v.IsNaN() || x.IsNaN() || x.hi < 0 && !v.isInteger() || v.IsInf() && (x.IsInf() || v.hi < 0):
		return logScaled{factor: nan()}
	case x.hi < 0:
		s := besselI(v, x.Neg())
		if v.isOdd() {
			s.factor = s.factor.Neg()
		}
		return s
	case x.IsInf():
		return logScaled{factor: x}
	case v.hi < 0:
		return reflectedBesselI(v.Neg(), x)
	case x.hi == 0 && v.hi == 0:
		return logScaled{factor: one}
	case x.hi == 0 || v.IsInf():
		return logScaled{}
	case math.Hypot(v.Float64(), x.Float64()) >= debyeStart:
		return debye(v, x, 1)
	}
	return besselISeries(v, x)
}

// reflectedBesselI returns I_-v(x) = I_v(x) + (2/π)·sin(πv)·K_v(x), DLMF 10.27.2.
func reflectedBesselI(v, x Float) logScaled {
	i := besselI(v, x)
	sin, _ := sinCosPi(v)
	if sin.isExactZero() || sin.hi == 0 && x.hi == 0 {
		return i
	}
	k := besselK(v, x)
	k.factor = k.factor.Mul(sin).Ldexp(1).Div(Pi())
	if i.log.Cmp(k.log) < 0 {
		i, k = k, i
	}
	return logScaled{i.log, i.factor.Add(k.factor.Mul(Exp(k.log.Sub(i.log))))}
}

// besselISeries sums the power series, DLMF 10.25.2, keeping its leading 1 apart.
func besselISeries(v, x Float) logScaled {
	halfX, next := x.Ldexp(-1), v.Add(one)
	quarter := halfX.square()
	q, vf := quarter.Float64(), v.Float64()
	sum, term := 1.0, 1.0
	for k := 2.0; k < seriesBudget && term > eps/8*sum; k++ {
		term *= q / (k * (vf + k))
		sum += term
	}
	// The sum grows no faster than e^x, and falls with the order no faster than that.
	noise := x.Float64() * (x.RelativeNoise() + v.Noise().Float64())
	rest := quarter.Div(next).Mul(estimate(sum, seriesError+noise))
	return logScaled{v.Mul(Log(halfX)).Sub(Lgamma(next)), one.Add(rest)}
}

// debye returns I_v(x) if sign is 1 and K_v(x) if it is -1, by the uniform expansions
// DLMF 10.41.3 and 4. Written in powers of 1/√(v²+x²), they hold for small orders too.
func debye(v, x Float, sign float64) logScaled {
	r := hypot(v, x)
	p, step := v.Div(r).Float64(), sign/r.Float64()
	sum := 0.0
	for k := len(debyeSeries) - 1; k >= 0; k-- {
		u := 0.0
		for j := len(debyeSeries[k]) - 1; j >= 0; j-- {
			u = u*(p*p) + debyeSeries[k][j]
		}
		sum = (sum + u) * step
	}
	factor := estimate(1+sum, 4*eps).Div(Sqrt(Pi().Mul(r).Ldexp(1)))
	if sign < 0 {
		factor = factor.Mul(Pi())
	}
	return logScaled{r.Sub(v.Mul(Asinh(v.Div(x)))).Scale(sign), factor}
}

// hypot returns √(a²+b²) for a and b that are not negative, and not both 0.
func hypot(a, b Float) Float {
	if a.Cmp(b) < 0 {
		a, b = b, a
	}
	return a.Mul(Sqrt(one.Add(b.Div(a).square())))
}

// besselK takes an order that is not negative.
func besselK(v, x Float) logScaled {
	switch {
	case v.IsNaN() || !(x.hi >= 0) || v.IsInf() && x.IsInf():
		return logScaled{factor: nan()}
	case x.hi == 0 || v.IsInf():
		return logScaled{factor: inf(1).unknownIf(x.isAllNoise())}
	case x.IsInf():
		return logScaled{}
	case math.Hypot(v.Float64(), x.Float64()) >= debyeStart:
		return debye(v, x, -1)
	case x.Float64() < eps/8:
		return besselKNearZero(v, x)
	}
	return besselKIntegral(v, x)
}

// besselKNearZero returns (Γ(v)·(2/x)^v + Γ(-v)·(2/x)^-v)/2, for an x so small that terms
// of relative size x do not count. From v = 1/2 on, the second is such a term.
func besselKNearZero(v, x Float) logScaled {
	l := constant(ln2).Sub(Log(x))
	switch {
	case v.isTiny():
		return logScaled{factor: l.Sub(constant(eulerGamma)).Blur(eps).withNoise(v.Noise().Mul(l.square()))}
	case v.Cmp(half) >= 0:
		return logScaled{Lgamma(v).Add(v.Mul(l)), estimate(0.5, eps)}
	}
	first, second := Lgamma(one.Add(v)).Add(v.Mul(l)), Lgamma(one.Sub(v)).Sub(v.Mul(l))
	return logScaled{first, Expm1(second.Sub(first)).Neg().Div(v).Ldexp(-1).Blur(eps)}
}

// besselKIntegral applies the trapezoidal rule to K_v(x) = ½∫exp(vt - x·cosh t)dt over the
// line (DLMF 10.32.9), outward from the peak at sinh t = v/x.
func besselKIntegral(v, x Float) logScaled {
	r := hypot(v, x)
	vf, xf, rf := v.Float64(), x.Float64(), r.Float64()
	excess := xf * xf / (rf + vf) // r - v
	// The rule's error is the integrand's Fourier transform at 2π/h, here below e^-43.
	h := 0.66 / math.Sqrt(rf+10)
	sum := 1.0
	for _, step := range [...]float64{h, -h} {
		side := 0.0
		for k, term := 1.0, 1.0; k < seriesBudget && term > eps/8; k++ {
			s := k * step
			sinh := math.Sinh(s / 2)
			term = math.Exp(-2*excess*sinh*sinh - vf*expm1mx(s))
			side += term
		}
		sum += side
	}
	factor := estimate(h*sum/2, seriesError+x.RelativeNoise()+v.Noise().Float64())
	return logScaled{v.Mul(Asinh(v.Div(x))).Sub(r), factor}
}
