// Package wide is the number in which formulas are evaluated during set-up: a
// double-double with a 61-bit binary exponent and a running estimate of its error.
//
// The exponent lets x^900*exp(-x) overflow on its way to an ordinary value. The low
// word may be far smaller than the high word's last place, and every function keeps
// it, so 1-(1-t)^2.5 and 1-erf(20) have float64's relative accuracy. What cancellation
// does destroy shows in [Float.Noise].
//
// Arithmetic and the functions of one argument are good to about 1e-30 of their
// value, times the size of its logarithm where they go through Exp (Pow, Gamma, Erfc).
// Beside their zeros Lgamma and Digamma are good to 1e-28 in absolute terms. The
// incomplete gamma and beta functions and the Bessel functions are good to 1e-14, and
// sines of angles beyond 2^36 to float64's absolute accuracy.
// NaN and the infinities behave as in float64. Nothing panics, and every loop is bounded.
package wide

import (
	"cmp"
	"fmt"
	"math"
)

// Float is the number (hi+lo)·2^exp, off by at most about noise·2^exp.
// The zero value is an exact 0.
//
// hi is hi+lo rounded. Ordinary magnitudes have exp == 0, which is the fast path; for
// others |hi|, or the noise of a zero, is in [1/2, 1).
type Float struct {
	hi, lo float64
	exp    int64
	noise  float64
}

const (
	// Magnitudes within 2^±ordinaryExp are stored unscaled. The product of two such
	// still has room for a low word 1e-210 times its size.
	ordinaryExp = 160
	ordinaryMax = 1 << ordinaryExp
	ordinaryMin = 1.0 / ordinaryMax

	// maxExp is where values saturate. The sum of two exponents cannot wrap.
	maxExp = 1 << 60

	// eps bounds the relative error of one float64 operation.
	eps = 0x1p-53
	// kernelError bounds the relative error of a short double-double computation.
	kernelError = 24 * eps * eps
	// underflowError bounds what a few float64 operations can lose to underflow,
	// which matters only beside a noise below faintNoise.
	underflowError = 0x1p-1072
	faintNoise     = 0x1p-1000
)

var (
	one  = Float{hi: 1}
	half = Float{hi: 0.5}
	two  = Float{hi: 2}
)

func nan() Float { return Float{hi: math.NaN()} }

func inf(sign int) Float { return Float{hi: math.Inf(sign)} }

// From returns x, exactly.
func From(x float64) Float { return Float{hi: x}.normal() }

// Sum returns a+b, exactly unless one is below 2^-1022 of the other.
func Sum(a, b float64) Float { return From(a).Add(From(b)) }

// Pi returns π.
func Pi() Float { return constant(pi) }

// constant returns a tabulated number, with the noise of its rounding.
func constant(c pair) Float { return Float{hi: c.hi, lo: c.lo, noise: eps * math.Abs(c.lo)} }

// inexact returns p with a relative error.
func inexact(p pair, relative float64) Float {
	return Float{hi: p.hi, lo: p.lo, noise: relative * math.Abs(p.hi)}.normal()
}

// estimate returns the result of a float64 computation with its relative error.
func estimate(x, relative float64) Float { return From(x).Blur(relative) }

// Float64 returns the nearest float64, which may be 0 or infinite.
func (x Float) Float64() float64 {
	if x.exp == 0 {
		return x.hi
	}
	return ldexp(x.hi, x.exp)
}

// Split returns the nearest float64 and the remainder.
func (x Float) Split() (hi, lo float64) {
	if hi = x.Float64(); math.IsInf(hi, 0) {
		return hi, 0
	}
	return hi, ldexp(x.lo, x.exp)
}

// pair returns the value of an x within float64's range.
func (x Float) pair() pair {
	if x.exp == 0 {
		return pair{x.hi, x.lo}
	}
	return pair{ldexp(x.hi, x.exp), ldexp(x.lo, x.exp)}
}

// Log64 returns log|x| to float64's accuracy.
func (x Float) Log64() float64 {
	if x.hi == 0 || !x.isFinite() {
		return math.Log(math.Abs(x.hi))
	}
	return math.Log(math.Abs(x.hi)) + x.lo/x.hi + float64(x.exp)*math.Ln2
}

// Frexp returns frac and exp with x ≈ frac·2^exp and |frac| in [1/2, 1).
// Zero, NaN and the infinities are returned as they are, with exp 0.
func (x Float) Frexp() (frac float64, exp int64) {
	if x.hi == 0 {
		return x.hi, 0
	}
	frac, e := math.Frexp(x.hi)
	return frac, x.exp + int64(e)
}

// Ldexp returns x·2^n.
func (x Float) Ldexp(n int64) Float {
	x.exp += max(-4*maxExp, min(n, 4*maxExp))
	return x.normal()
}

// Noise returns the estimate of x's absolute error. It is +Inf if nothing is known of x.
func (x Float) Noise() Float { return Float{hi: x.noise, exp: x.exp}.normal() }

// RelativeNoise returns Noise/|x|: 0 for any exact x, and 1 or more if not even x's
// sign is known.
func (x Float) RelativeNoise() float64 {
	if x.noise == 0 || math.IsInf(x.noise, 1) {
		return x.noise
	}
	return x.noise / math.Abs(x.hi)
}

// Exact returns x without its noise.
func (x Float) Exact() Float {
	x.noise = 0
	if x.hi == 0 {
		x.exp = 0
	}
	return x
}

// Sign returns -1, 0 or 1; it is 0 for NaN.
func (x Float) Sign() int {
	switch {
	case x.hi > 0:
		return 1
	case x.hi < 0:
		return -1
	}
	return 0
}

// IsNaN reports whether x is not a number.
func (x Float) IsNaN() bool { return math.IsNaN(x.hi) }

// IsInf reports whether x is an infinity of either sign.
func (x Float) IsInf() bool { return math.IsInf(x.hi, 0) }

// Cmp returns -1, 0 or 1 as x is below, equal to or above y, whatever their noise.
// As in [cmp.Compare], NaN equals itself and is below every number.
func (x Float) Cmp(y Float) int {
	if x.exp == y.exp || !x.isFinite() || !y.isFinite() {
		return cmp.Or(cmp.Compare(x.hi, y.hi), cmp.Compare(x.lo, y.lo))
	}
	return x.Exact().Sub(y.Exact()).Sign()
}

// String shows the parts of x, for tests and debugging.
func (x Float) String() string {
	s := fmt.Sprintf("(%g%+g ± %.2g)", x.hi, x.lo, x.noise)
	if x.exp != 0 {
		s += fmt.Sprintf("·2^%d", x.exp)
	}
	return s
}

func (x Float) isFinite() bool { return math.Abs(x.hi) <= math.MaxFloat64 }

// isRegular reports whether x is finite and not 0.
func (x Float) isRegular() bool { return x.hi != 0 && x.isFinite() }

// isTiny reports whether x is 0 or so small that x² is lost beside x.
func (x Float) isTiny() bool { return x.hi == 0 || x.exp < 0 }

func (x Float) isExactZero() bool { return x.hi == 0 && x.noise == 0 }

// isAllNoise reports whether x might be 0 though it is not exactly so.
func (x Float) isAllNoise() bool { return x.noise > 0 && x.noise >= math.Abs(x.hi) }

func (x Float) isInteger() bool { return x.isFinite() && Floor(x.Exact()).Cmp(x) == 0 }

// isOdd reports whether an integer x is odd.
func (x Float) isOdd() bool { return !x.Ldexp(-1).isInteger() }

// withNoise returns x with |n| added to its noise.
func (x Float) withNoise(n Float) Float {
	switch {
	case n.hi == 0 || x.IsNaN():
		return x
	case !n.isFinite() || x.IsInf():
		return x.unknown()
	case n.exp == x.exp && x.hi != 0:
		x.noise += math.Abs(n.hi)
		return x
	}
	return x.Add(Float{noise: math.Abs(n.hi), exp: n.exp}.normal())
}

// Blur returns x with a relative error added to its noise.
func (x Float) Blur(relative float64) Float {
	switch {
	case !(relative < 1):
		return x.unknown()
	case relative > 0 && x.isRegular():
		x.noise = aboveUnderflow(x.noise + relative*math.Abs(x.hi))
	}
	return x
}

// unknown returns x with unbounded noise.
func (x Float) unknown() Float {
	x = x.Exact()
	x.noise = math.Inf(1)
	return x
}

// aboveUnderflow keeps the noise of an inexact result from vanishing, and reads the
// NaN of 0·Inf as unbounded.
func aboveUnderflow(noise float64) float64 {
	if noise >= faintNoise {
		return noise
	}
	if noise >= 0 {
		return noise + underflowError
	}
	return math.Inf(1)
}

// ordinary reports whether ordinaryMin <= |x| < ordinaryMax, in one comparison.
func ordinary(x float64) bool {
	return math.Float64bits(x)<<1>>53-(1023-ordinaryExp) < 2*ordinaryExp
}

// normal returns x in the form that Float describes.
func (x Float) normal() Float {
	if x.exp == 0 && ordinary(x.hi) {
		return x
	}
	return x.rescaled()
}

func (x Float) rescaled() Float {
	size := x.hi
	switch {
	case !x.isFinite():
		return Float{hi: x.hi, noise: x.noise}
	case math.IsInf(x.noise, 1):
		// The value is scaled all the same: it may be the best guess there is.
	case x.noise*eps > math.Abs(x.hi) || x.hi == 0:
		// The value is nothing beside the noise, which therefore sets the scale.
		size, x.hi, x.lo = x.noise, 0*x.hi, 0
	}
	if size == 0 {
		return Float{hi: x.hi, noise: x.noise}
	}
	_, e := math.Frexp(size)
	switch exp := x.exp + int64(e); {
	case exp > maxExp:
		return x.overflowed()
	case exp < -maxExp:
		return Float{hi: 0 * x.hi}.unknownIf(math.IsInf(x.noise, 1))
	case -ordinaryExp < exp && exp <= ordinaryExp:
		return x.inUnits(0)
	default:
		return x.inUnits(exp)
	}
}

func (x Float) overflowed() Float {
	if x.hi == 0 {
		return Float{}.unknown()
	}
	return inf(x.Sign()).unknownIf(x.isAllNoise())
}

func (x Float) unknownIf(lost bool) Float {
	if lost {
		return x.unknown()
	}
	return x
}

// inUnits returns x with the given exponent. What underflows becomes noise.
func (x Float) inUnits(exp int64) Float {
	n := x.exp - exp
	if n == 0 {
		return x
	}
	y := Float{ldexp(x.hi, n), ldexp(x.lo, n), exp, ldexp(x.noise, n)}
	if n < 0 && y.noise < faintNoise && (x.noise > 0 || underflowed(x.hi, y.hi, n) || underflowed(x.lo, y.lo, n)) {
		y.noise += underflowError
	}
	return y
}

// underflowed reports whether after, which is before·2^n, has lost bits.
func underflowed(before, after float64, n int64) bool { return ldexp(after, -n) != before }

// ldexp is math.Ldexp for any n, and quick for those of normal float64s.
func ldexp(x float64, n int64) float64 {
	if uint64(n+1022) <= 2045 {
		return x * math.Float64frombits(uint64(n+1023)<<52)
	}
	return farLdexp(x, n)
}

func farLdexp(x float64, n int64) float64 {
	const beyond = 4096 // more than float64's whole range, and fits any int
	return math.Ldexp(x, int(max(-beyond, min(n, beyond))))
}

// Min returns the lesser of x and y.
func Min(x, y Float) Float {
	if x.Cmp(y) < 0 {
		return x
	}
	return y
}

// Max returns the greater of x and y.
func Max(x, y Float) Float {
	if x.Cmp(y) > 0 {
		return x
	}
	return y
}
