package algebra

import (
	"math/big"
	"slices"
)

// pow returns base^exponent. Every rule keeps the value wherever the power is real.
func (c *calc) pow(base, exponent *form) *form {
	switch {
	case base == c.undefined || exponent == c.undefined:
		return c.undefined
	case exponent == c.zero || base == c.one:
		return c.one
	case exponent == c.one:
		return base
	case base == c.e:
		return c.exponential(exponent)
	case base == c.zero || c.vanishesByValue(base):
		return c.powerOfZero(exponent)
	case c.searching && exponent.varies && c.sign(base) > 0:
		return c.exp(c.mul(exponent, c.log(base)))
	}
	switch base.kind {
	case number:
		return c.powerOfNumber(base, exponent)
	case sum:
		return c.powerOfSum(base, exponent)
	case product:
		return c.powerOfProduct(base, exponent)
	case power:
		return c.powerOfPower(base, exponent)
	}
	if base.is("abs") && exponent.isEven() {
		return c.pow(base.args[0], exponent)
	}
	if n, ok := exponent.small(maxDegree); ok && base.is("cbrt") && n%3 == 0 {
		return c.pow(base.args[0], c.integer(n/3))
	}
	return c.plainPower(base, exponent)
}

func (c *calc) plainPower(base, exponent *form) *form {
	if exponent == c.one {
		return base
	}
	return c.intern(power, "", nil, []*form{base, exponent})
}

// vanishesByValue reports whether f is a sum, such as 1 - 4·c/3, that the parameters' values make 0.
// Functions are left out, since 1 - erf(9) only rounds to 0.
func (c *calc) vanishesByValue(f *form) bool {
	return c.searching && f.kind == sum && !f.varies && c.value(f) == 0 &&
		f.find(func(g *form) bool { return g.kind == call || g == c.e }) == nil
}

func (c *calc) powerOfZero(exponent *form) *form {
	switch s := c.bounds(exponent); {
	case s.low > 0:
		return c.zero
	case s.high < 0:
		return c.undefined
	}
	return c.plainPower(c.zero, exponent)
}

// exponential returns e^z, with each term k·log(y) of z taken out as y^k.
func (c *calc) exponential(z *form) *form {
	var factors, kept []*form
	for _, term := range z.terms() {
		logarithm, k := c.split(term, func(f *form) bool { return f.is("log") })
		switch {
		case term.kind == product && c.monomial(term) == c.infinity && c.looksNegative(term):
			return c.zero
		case logarithm.is("log") && !k.varies && (logarithm.varies || !k.calls("log")):
			factors = append(factors, c.pow(logarithm.args[0], k))
		default:
			kept = append(kept, term)
		}
	}
	if factors == nil {
		return c.plainPower(c.e, z)
	}
	return c.mul(append(factors, c.exp(c.add(kept...)))...)
}

// powerOfNumber leaves powers of primes, with the whole part of each exponent multiplied out.
func (c *calc) powerOfNumber(base, exponent *form) *form {
	if exponent.isInteger() {
		if r := ratPow(base.rat, exponent.rat.Num()); r != nil {
			return c.rational(r)
		}
		return c.plainPower(base, exponent)
	}
	if base.rat.Sign() < 0 {
		if exponent.kind == number {
			return c.undefined
		}
		return c.plainPower(base, exponent)
	}
	var factors []*form
	for _, p := range primePowers(base.rat.Num()) {
		factors = append(factors, c.powerOfPrime(p.base, c.times(p.count, exponent)))
	}
	for _, p := range primePowers(base.rat.Denom()) {
		factors = append(factors, c.powerOfPrime(p.base, c.times(-p.count, exponent)))
	}
	return c.mul(factors...)
}

func (c *calc) powerOfPrime(p *big.Int, exponent *form) *form {
	prime := c.rational(new(big.Rat).SetInt(p))
	if first := exponent.terms()[0]; first.kind == number {
		whole := c.rational(ratFloor(first.rat))
		if r := ratPow(prime.rat, whole.rat.Num()); r != nil {
			if exponent == whole {
				return c.rational(r)
			}
			return c.scale(r, c.plainPower(prime, c.sub(exponent, whole)))
		}
	}
	return c.plainPower(prime, exponent)
}

func (c *calc) powerOfSum(base, exponent *form) *form {
	content, primitive := c.primitive(base)
	if content.Sign() < 0 && !exponent.isInteger() {
		content, primitive = new(big.Rat).Neg(content), c.neg(primitive)
	}
	if isOne(content) {
		return c.plainPower(primitive, exponent)
	}
	return c.mul(c.pow(c.rational(content), exponent), c.plainPower(primitive, exponent))
}

// powerOfProduct takes out the factors whose sign is known: sqrt(x·y) is not sqrt(x)·sqrt(y) for negative x and y.
func (c *calc) powerOfProduct(base, exponent *form) *form {
	raise := func(f *form) *form { return c.pow(f, exponent) }
	if exponent.isInteger() {
		return c.mul(append(mapped(base.args, raise), raise(c.rational(base.rat)))...)
	}
	// A factor that can be 0 may hide a negative one, and then stays with it.
	safe := c.searching || c.sign(base) > 0
	factors := []*form{raise(c.rational(new(big.Rat).Abs(base.rat)))}
	sign := base.rat.Sign()
	var unknown []*form
	for _, f := range base.args {
		s := c.sign(f)
		if s == 0 || f.varies && !safe || s < 0 && f.kind == power {
			unknown = append(unknown, f)
			continue
		}
		sign *= s
		factors = append(factors, c.powerOfSigned(c.times(s, f), exponent))
	}
	rest := c.assemble(big.NewRat(int64(sign), 1), slices.Clip(unknown))
	return c.mul(append(factors, c.powerOfSigned(rest, exponent))...)
}

// powerOfSigned is pow for a base from which no more factors can be taken.
func (c *calc) powerOfSigned(base, exponent *form) *form {
	if base.kind == product {
		return c.plainPower(base, exponent)
	}
	return c.pow(base, exponent)
}

// powerOfPower multiplies the exponents, except that (x^2)^(1/2) is |x|.
func (c *calc) powerOfPower(base, exponent *form) *form {
	inner, first := base.args[0], base.args[1]
	both := c.mul(first, exponent)
	if !both.varies {
		both = c.expand(both)
	}
	switch {
	case exponent.isInteger() || c.sign(inner) > 0 || first.kind == number && !first.isEven():
		return c.pow(inner, both)
	case first.isEven():
		return c.pow(c.call("abs", inner), both)
	}
	return c.plainPower(base, exponent)
}
