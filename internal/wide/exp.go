package wide

import "math"

const (
	// expSteps is the number of table entries in an octave.
	expSteps = 128
	// maxReduced is the greatest argument that reduce can take in Exp and Sin.
	maxReduced = 1 << 36
	// maxLog is the logarithm at which values saturate.
	maxLog = maxExp * math.Ln2
)

// expKernel returns k and m with e^x = 2^k·(1+m) and |log(1+m)| <= log(2)/2.
// Keeping the 1 apart keeps m's relative accuracy as x nears 0.
func expKernel(x pair) (k int64, m pair) {
	n := nearest(x.hi * (expSteps / math.Ln2))
	if n != 0 {
		x = reduce(x, n, &expStep)
	}
	m = polynomial(x, expm1Series[:], 5).mul(x)
	shifted := int64(n) + expSteps/2
	t := expm1Table[shifted&(expSteps-1)]
	return shifted >> 7, t.add(m).add(t.mul(m))
}

// Exp returns e^x.
func Exp(x Float) Float {
	switch {
	case x.exp < 0:
		return one.Add(Expm1(x))
	case x.exp != 0 || !(math.Abs(x.hi) < maxReduced && x.noise < 1):
		return extremeExp(x)
	}
	k, m := expKernel(x.pair())
	s := quickSum(1, m.hi)
	low := s.lo + m.lo
	s = quickSum(s.hi, low)
	// |e^n - 1| <= n·(1+n) for n < 1.
	noise := kernelError*math.Abs(m.hi) + eps*math.Abs(low) + s.hi*x.noise*(1+x.noise)
	if k != 0 {
		noise += 8 * eps * eps * eps * math.Abs(x.hi)
	}
	if -ordinaryExp < k && k < ordinaryExp {
		c := ldexp(1, k)
		return Float{hi: c * s.hi, lo: c * s.lo, noise: c * noise}
	}
	return Float{s.hi, s.lo, k, noise}.rescaled()
}

// extremeExp is Exp for an x that is huge, not finite, or uncertain by 1 or more.
func extremeExp(x Float) Float {
	if n := x.reach(); n.Cmp(one) >= 0 {
		x = x.Exact()
		if x.Sub(n).Float64() > maxLog {
			return inf(1)
		}
		return Exp(x).withNoise(Exp(x.Add(n).Exact()))
	}
	switch v := x.Float64(); {
	case x.IsNaN():
		return x
	case v > maxLog:
		return inf(1)
	case v < -maxLog:
		return Float{}
	default:
		k := math.Round(v / math.Ln2)
		return Exp(x.Sub(constant(ln2).Scale(k))).Ldexp(int64(k))
	}
}

// nearZero bounds the arguments of Expm1 and Log1p that need no power of two.
const nearZero = 0.29

// Expm1 returns e^x - 1.
func Expm1(x Float) Float {
	switch {
	case x.exp < 0:
		return x.Blur(eps * eps)
	case x.isExactZero():
		return x
	case x.exp == 0 && math.Abs(x.hi) < nearZero && x.noise < 1:
		_, m := expKernel(x.pair())
		noise := kernelError*math.Abs(m.hi) + (1+m.hi)*x.noise*(1+x.noise)
		return Float{hi: m.hi, lo: m.lo, noise: noise}.normal()
	}
	return Exp(x).Sub(one)
}

// log1pKernel returns log(1+u) for 1+u in [√½, √2], by a Newton step from float64.
func log1pKernel(u pair) pair {
	y := math.Log1p(u.hi)
	k, m := expKernel(pair{hi: y})
	if k != 0 { // y has rounded across the table's end
		c := ldexp(1, k)
		m = pair{hi: c - 1}.add(m.scale(c))
	}
	d := ((u.hi - m.hi) + (u.lo - m.lo)) / (1 + m.hi)
	return quickSum(y, d)
}

// Log returns the natural logarithm of x.
func Log(x Float) Float {
	if !(x.hi > 0) || x.IsInf() {
		return Float{hi: math.Log(x.hi)}.unknownIf(x.isAllNoise())
	}
	f, k := x.Frexp()
	if f < math.Sqrt2/2 {
		k--
	}
	x = x.inUnits(k)
	u := twoSum(x.hi-1, x.lo)
	if k == 0 && !ordinary(u.hi) {
		return Log1p(Float{hi: u.hi, noise: x.noise}.normal())
	}
	y := log1pKernel(u)
	if k != 0 {
		whole := float64(k)
		y = ln2.mul(pair{whole, float64(k - int64(whole))}).add(y)
	}
	return Float{hi: y.hi, lo: y.lo, noise: kernelError*math.Abs(y.hi) + logNoise(x.hi, x.noise)}
}

// logNoise bounds the change in log(x) as x moves by noise.
func logNoise(x, noise float64) float64 {
	if noise >= x {
		return math.Inf(1)
	}
	return noise / (x - noise)
}

// Log1p returns log(1+x).
func Log1p(x Float) Float {
	switch {
	case x.exp < 0 || x.isExactZero():
		return Expm1(x) // both are x, to all the digits there are
	case x.exp == 0 && math.Abs(x.hi) < nearZero:
		y := log1pKernel(x.pair())
		return Float{hi: y.hi, lo: y.lo, noise: kernelError*math.Abs(y.hi) + logNoise(1+x.hi, x.noise)}.normal()
	}
	return Log(one.Add(x))
}
