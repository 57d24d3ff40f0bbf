package wide

import "math"

// Neg returns -x.
func (x Float) Neg() Float { return Float{-x.hi, -x.lo, x.exp, x.noise} }

// Abs returns |x|.
func (x Float) Abs() Float {
	if math.Signbit(x.hi) {
		return x.Neg()
	}
	return x
}

// withSignOf returns x, negated if y is negative: the last step of an odd function.
func (x Float) withSignOf(y Float) Float {
	if math.Signbit(y.hi) {
		return x.Neg()
	}
	return x
}

// Add returns x+y. The noise grows by just what was rounded away.
func (x Float) Add(y Float) Float {
	if x.exp != y.exp {
		return x.addUnaligned(y)
	}
	high, low := twoSum(x.hi, y.hi), twoSum(x.lo, y.lo)
	middle := twoSum(high.lo, low.hi)
	s := quickSum(high.hi, middle.hi)
	rest := twoSum(s.lo, low.lo)
	s = quickSum(s.hi, rest.hi)
	z := Float{s.hi, s.lo, x.exp, (x.noise + y.noise) + (math.Abs(middle.lo) + math.Abs(rest.lo))}
	switch {
	case z.exp == 0 && ordinary(z.hi):
		return z
	case z.IsNaN():
		return Float{hi: high.hi}.unknownIf(math.IsInf(x.noise+y.noise, 1))
	}
	return z.rescaled()
}

func (x Float) addUnaligned(y Float) Float {
	if y.exp == 0 {
		x, y = y, x
	}
	// A zero or an infinity has no scale to bring the other to.
	switch {
	case !x.isFinite():
		return x.unknownIf(math.IsInf(y.noise, 1))
	case x.isExactZero():
		return y
	case x.hi == 0 && math.IsInf(x.noise, 1):
		return y.unknown()
	}
	exp := max(x.exp, y.exp)
	return x.inUnits(exp).Add(y.inUnits(exp))
}

// Sub returns x-y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Float) Mul(y Float) Float {
	p := twoProduct(x.hi, y.hi)
	noise := 0.0
	if math.Abs(x.lo)+math.Abs(y.lo)+(x.noise+y.noise) != 0 {
		a, b := x.hi*y.lo, x.lo*y.hi
		low := p.lo + (a + b)
		rounding := eps * (math.Abs(low) + 3*(math.Abs(a)+math.Abs(b)))
		noise = aboveUnderflow(rounding + (math.Abs(x.hi)+x.noise)*y.noise + math.Abs(y.hi)*x.noise)
		p = quickSum(p.hi, low)
	}
	z := Float{p.hi, p.lo, x.exp + y.exp, noise}
	switch {
	case z.exp == 0 && ordinary(z.hi):
		return z
	case !x.isFinite() || !y.isFinite():
		return Float{hi: x.hi * y.hi}.unknownIf(x.isAllNoise() || y.isAllNoise())
	case x.isExactZero() || y.isExactZero():
		return Float{hi: x.hi * y.hi}
	}
	return z.rescaled()
}

// Scale returns c·x.
func (x Float) Scale(c float64) Float { return x.Mul(From(c)) }

// Div returns x/y. The noise is unbounded if y might be 0.
func (x Float) Div(y Float) Float {
	q := x.hi / y.hi
	if !x.isFinite() || !y.isRegular() || x.isExactZero() {
		return Float{hi: q}.unknownIf(y.isAllNoise() || x.isAllNoise() && !y.IsInf())
	}
	r, low := math.FMA(-q, y.hi, x.hi), q*y.lo
	s := quickSum(q, (r+x.lo-low)/y.hi)
	z := Float{hi: s.hi, lo: s.lo, exp: x.exp - y.exp}
	switch rounded := math.Abs(r) + math.Abs(x.lo) + math.Abs(low); {
	case y.isAllNoise():
		z.noise = math.Inf(1)
	case rounded+math.Abs(y.lo)+x.noise+y.noise != 0:
		dividend := aboveUnderflow(5*eps*rounded + x.noise + math.Abs(q)*y.noise)
		z.noise = aboveUnderflow(dividend / (math.Abs(y.hi) - y.noise))
	}
	return z.normal()
}

func (x Float) plus(c float64) Float { return x.Add(From(c)) }

func (x Float) square() Float { return x.Mul(x) }

// mereRounding is the relative noise of some 100,000 operations.
const mereRounding = 0x1p-88

// Floor returns the greatest integer that is at most x. It is exact unless x's noise reaches across
// an integer. If that noise is no more than rounding, as in log(8)/log(2), x is taken to be the integer.
func Floor(x Float) Float {
	const small = 0x1p-30 // beside the step of 1
	if !x.isFinite() {
		return x
	}
	y := floor(x.Exact())
	if x.noise == 0 {
		return y
	}
	n := x.Noise()
	reachesDown, reachesUp := x.Exact().Sub(y).Cmp(n) < 0, y.Add(one).Sub(x.Exact()).Cmp(n) <= 0
	switch {
	case !reachesDown && !reachesUp:
		return y
	case n.Float64() > min(mereRounding*max(1, math.Abs(x.Float64())), small):
		return y.withNoise(n.plus(1))
	case reachesUp:
		return y.Add(one)
	}
	return y
}

func floor(x Float) Float {
	switch {
	case x.exp < 0 && x.hi < 0:
		return one.Neg()
	case x.exp < 0:
		return Float{}
	case x.exp > 0:
		if lo := ldexp(x.lo, x.exp); math.Abs(lo) < 1<<53 {
			x.lo = ldexp(math.Floor(lo), -x.exp)
		}
		return x
	}
	if hi := math.Floor(x.hi); hi != x.hi {
		return Float{hi: hi}
	}
	return Sum(x.hi, math.Floor(x.lo))
}
