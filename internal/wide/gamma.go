package wide

import "math"

// stirlingStart is where the tabulated terms of Stirling's series reach eps².
const stirlingStart = 32

// Gamma returns Γ(x). It is infinite at the poles, so that 1/Γ is 0 there.
func Gamma(x Float) Float {
	switch v := x.Float64(); {
	case x.IsNaN() || math.IsInf(x.hi, -1):
		return nan()
	case v >= stirlingStart:
		return Exp(Lgamma(x))
	case v >= -0.5:
		log, above, below := gammaParts(x)
		return Exp(log).Mul(above).Div(below)
	case x.isInteger():
		return inf(1).unknownIf(x.noise > 0)
	}
	sin, _ := sinCosPi(x)
	return Pi().Div(sin.Mul(Gamma(one.Sub(x))))
}

// Lgamma returns log|Γ(x)|.
func Lgamma(x Float) Float {
	switch v := x.Float64(); {
	case !x.isFinite():
		return x.Abs()
	case v >= stirlingStart:
		return x.Sub(half).Mul(Log(x)).Sub(x).Add(constant(logSqrt2Pi)).Add(stirlingRest(x))
	case v >= 1.5:
		log, above, _ := gammaParts(x)
		return log.Add(Log(above))
	case v >= -0.5:
		log, _, below := gammaParts(x)
		return log.Sub(Log(below.Abs()))
	}
	sin, _ := sinCosPi(x)
	return Log(Pi().Div(sin.Abs())).Sub(Lgamma(one.Sub(x)))
}

// gammaParts writes Γ(x) as exp(log)·above/below, for x from -1/2 to stirlingStart.
// It steps to 2+t with |t| <= 1/2, where the series for log Γ (DLMF 5.7.3) is exactly 0 at
// the integers.
func gammaParts(x Float) (log, above, below Float) {
	n := max(0, math.Floor(x.Float64()+0.5))
	t := x.plus(-n)
	series := inexact(polynomial(t.pair(), lgammaSeries[:], 26), kernelError)
	log = t.Exact().Mul(series).withNoise(t.Noise()) // the slope, ψ(2+t), is below 1
	above, below = one, one
	for k := 2.0; k < n; k++ {
		above = above.Mul(t.Add(Float{hi: k}))
	}
	for k := n; k < 2; k++ {
		below = below.Mul(t.Add(Float{hi: k}))
	}
	return log.unknownIf(t.Noise().Cmp(half) > 0), above, below
}

// stirlingRest returns log Γ(x) less (x-1/2)·log x - x + log √(2π), for x >= stirlingStart.
func stirlingRest(x Float) Float {
	r := one.Div(x)
	return r.Mul(inexact(polynomial(r.square().pair(), stirlingSeries[:], 6), kernelError))
}

// Digamma returns ψ(x), the derivative of log Γ(x). It is NaN at the negative integers.
func Digamma(x Float) Float {
	switch {
	case x.IsNaN() || math.IsInf(x.hi, 1):
		return x
	case x.hi < 0 && x.isInteger():
		return nan()
	case x.hi < 0:
		sin, cos := sinCosPi(x)
		return Digamma(one.Sub(x)).Sub(Pi().Mul(cos).Div(sin))
	}
	var steps Float
	for k := x.Float64(); k < stirlingStart; k++ {
		steps, x = steps.Add(one.Div(x)), x.Add(one)
	}
	r := one.Div(x)
	s := r.square()
	series := inexact(polynomial(s.pair(), digammaSeries[:], 6), kernelError)
	return Log(x).Sub(r.Ldexp(-1)).Sub(s.Mul(series)).Blur(eps * eps).Sub(steps)
}

// logBeta returns log|B(a, b)|, where B(a, b) = Γ(a)·Γ(b)/Γ(a+b).
func logBeta(a, b Float) Float {
	if a.Cmp(b) > 0 {
		a, b = b, a
	}
	if a.hi > 0 && b.IsInf() {
		return inf(-1)
	}
	return Lgamma(a).Sub(logRising(b, a))
}

// logRising returns log|Γ(x+n)/Γ(x)|, without the cancellation that a huge x would bring.
func logRising(x, n Float) Float {
	end := x.Add(n)
	if x.Float64() < stirlingStart || end.Float64() < stirlingStart {
		return Lgamma(end).Sub(Lgamma(x))
	}
	leading := x.Sub(half).Mul(Log1p(n.Div(x))).Sub(n).Add(n.Mul(Log(end)))
	return leading.Add(stirlingRest(end).Sub(stirlingRest(x)))
}
