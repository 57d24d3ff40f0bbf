package algebra

import "slices"

// A monomial is coefficient·x^exponent, for any constant exponent.
type monomial struct{ coefficient, exponent *form }

// asPowers returns f as a constant plus monomials in x. There are none if f is not of that shape.
func (c *calc) asPowers(f, x *form) (constant *form, monomials []monomial) {
	moving, constant := c.splitTerm(c.expand(f))
	for _, term := range moving.terms() {
		varying, coefficient := c.split(term, varies)
		base, exponent := c.asPower(varying)
		if base != x || exponent.varies {
			return nil, nil
		}
		if i := slices.IndexFunc(monomials, func(m monomial) bool { return m.exponent == exponent }); i >= 0 {
			monomials[i].coefficient = c.factor(c.add(monomials[i].coefficient, coefficient))
		} else {
			monomials = append(monomials, monomial{coefficient, exponent})
		}
	}
	return constant, monomials
}

// powerTimesExponential matches x^(order-1)·exp(z), and returns z by asPowers.
func (in integrand) powerTimesExponential() (order, constant *form, monomials []monomial) {
	a, z := in.exponentOf(in.f, in.x), in.exponentOf(in.f, in.e)
	if a.varies || in.f != in.mul(in.pow(in.x, a), in.exp(z)) {
		return nil, nil, nil
	}
	constant, monomials = in.asPowers(z, in.x)
	return in.add(a, in.one), constant, monomials
}

// byGamma integrates x^a·exp(-r·x^n), which y = r·x^n turns into an incomplete gamma function.
func (in integrand) byGamma() *form {
	const maxSpelledOut = 8 // terms of an Erlang sum
	order, constant, monomials := in.powerTimesExponential()
	if len(monomials) != 1 {
		return nil
	}
	r, n := in.neg(monomials[0].coefficient), monomials[0].exponent
	s, y := in.expand(in.div(order, n)), in.mul(r, in.pow(in.x, n))
	decays := in.sign(r) > 0 && in.sign(in.x) > 0
	var result *form
	if whole, ok := s.small(maxDegree); ok && whole > 0 && (whole <= maxSpelledOut || !decays) {
		result = in.wholeGamma(whole, y)
	} else if decays {
		result = in.lowerGamma(s, y)
	} else {
		return nil
	}
	return in.mul(in.exp(constant), in.inv(n), in.pow(r, in.neg(s)), result)
}

// wholeGamma integrates y^(s-1)·exp(-y) by y.
func (c *calc) wholeGamma(s int, y *form) *form {
	terms := []*form{c.pow(y, c.integer(s-1))}
	for k := s - 1; k > 0; k-- {
		terms = append(terms, c.times(k, c.div(terms[len(terms)-1], y)))
	}
	return c.neg(c.mul(c.add(terms...), c.exp(c.neg(y))))
}

// maxShift bounds how far below 0 an order is raised by parts.
const maxShift = 4

// lowerGamma integrates y^(s-1)·exp(-y) by y > 0. It is undefined where that needs the exponential integral.
func (c *calc) lowerGamma(s, y *form) *form {
	switch value := c.value(s); {
	case s == c.half:
		return c.mul(c.sqrt(c.pi), c.call("erf", c.sqrt(y)))
	case value > 0:
		return c.mul(c.call("gamma", s), c.call("gammainc", s, y))
	case value > -maxShift && value < 0:
		return c.div(c.add(c.lowerGamma(c.add(s, c.one), y), c.mul(c.pow(y, s), c.exp(c.neg(y)))), s)
	}
	return c.undefined
}

// byGaussian integrates a polynomial times exp(q), for a quadratic q that falls on both sides.
func (in integrand) byGaussian() *form {
	z := in.exponentOf(in.f, in.e)
	q := in.ofDegree(2, z, in.x)
	if q == nil || in.sign(q[2]) >= 0 {
		return nil
	}
	p, ok := in.polynomial(in.div(in.f, in.exp(z)), in.x)
	if !ok || len(p) == 0 {
		return nil
	}
	// The derivative of x^(n-1)·exp(q) is ((n-1)·x^(n-2) + q'·x^(n-1))·exp(q), which lowers the degree.
	outside := make(polynomial, p.degree())
	for n := p.degree(); n > 0; n-- {
		k := in.div(p[n], in.times(2, q[2]))
		outside[n-1], p[n-1] = k, in.sub(p[n-1], in.mul(k, q[1]))
		if n > 1 {
			p[n-2] = in.sub(p[n-2], in.times(n-1, k))
		}
	}
	root, shift := in.sqrt(in.neg(q[2])), in.factor(in.div(q[1], in.times(2, q[2])))
	height := in.exp(in.expand(in.sub(q[0], in.mul(in.half, q[1], shift))))
	erf := in.call("erf", in.mul(root, in.add(in.x, shift)))
	return in.add(in.mul(in.at(outside, in.x), in.exp(z)), in.mul(p[0], height, in.half, in.sqrt(in.pi), in.inv(root), erf))
}

// byReciprocalPair integrates exp(-a²y² - b²/y²) by y or by 1/y, where y is a power of x. The
// exponent is -(a·y ± b/y)² but for a constant, so the result is two error functions.
func (in integrand) byReciprocalPair() *form {
	order, constant, monomials := in.powerTimesExponential()
	if len(monomials) != 2 || in.sign(in.x) <= 0 {
		return nil
	}
	if monomials[0].exponent != in.times(2, order) {
		slices.Reverse(monomials)
	}
	first, second := monomials[0], monomials[1]
	if first.exponent != in.times(2, order) || second.exponent != in.neg(first.exponent) ||
		in.sign(first.coefficient) >= 0 || in.sign(second.coefficient) >= 0 {
		return nil
	}
	y, a, b := in.pow(in.x, order), in.sqrt(in.neg(first.coefficient)), in.sqrt(in.neg(second.coefficient))
	half := func(b *form) *form {
		height := in.exp(in.expand(in.add(constant, in.mul(in.two, a, b))))
		return in.mul(height, in.call("erf", in.factor(in.add(in.mul(a, y), in.div(b, y)))))
	}
	return in.div(in.mul(in.sqrt(in.pi), in.add(half(b), half(in.neg(b)))), in.times(4, in.mul(a, order)))
}

// byBeta integrates powers of two lines, a power of a quadratic that is positive between its roots,
// and x^a·(p + q·x^n)^b, which is the first in x^n.
func (in integrand) byBeta() *form {
	factors := in.f.factors()
	first, a := in.asPower(factors[0])
	last, b := in.asPower(factors[len(factors)-1])
	if len(factors) > 2 || a.varies || b.varies {
		return nil
	}
	if len(factors) == 2 && in.rate(first, in.x) != nil && in.rate(last, in.x) != nil {
		return in.twoLines(first, a, last, b, in.x)
	}
	if q := in.ofDegree(2, last, in.x); len(factors) == 1 && q != nil && in.sign(q[2]) < 0 && in.sign(in.x) == 0 {
		roots := in.quadraticRoots(q)
		return in.scaled(in.pow(in.neg(q[2]), b), in.twoLines(in.sub(in.x, roots[0]), b, in.sub(roots[1], in.x), b, in.x))
	}
	constant, monomials := in.asPowers(last, in.x)
	if len(monomials) != 1 || len(factors) == 2 && first != in.x || in.sign(in.x) <= 0 {
		return nil
	}
	n := monomials[0].exponent
	t := in.standIn("t", in.pow(in.x, n))
	a = in.expand(in.sub(in.div(in.add(in.exponentOf(in.f, in.x), in.one), n), in.one))
	result := in.twoLines(t, a, in.add(constant, in.mul(monomials[0].coefficient, t)), b, t)
	if result == nil {
		return nil
	}
	return in.div(in.replace(result, t, in.pow(in.x, n)), n)
}

// twoLines integrates first^a·second^b, for positive lines in x, or returns nil.
func (c *calc) twoLines(first, a, second, b, x *form) *form {
	if c.sign(first) <= 0 || c.sign(second) <= 0 || c.rate(second, x) == nil {
		return nil
	}
	// second = k·first + d
	k := c.div(c.rate(second, x), c.rate(first, x))
	d := c.factor(c.replace(c.sub(second, c.mul(k, first)), x, c.zero))
	switch c.sign(d) {
	case -1:
		return c.twoLines(second, b, first, a, x)
	case 0:
		return nil
	}
	p, q, z := c.add(a, c.one), c.add(b, c.one), c.neg(c.div(c.mul(k, first), d))
	if c.sign(k) > 0 {
		q, z = c.neg(c.add(p, b)), c.div(c.mul(k, first), second)
	}
	scale := c.mul(c.pow(c.div(d, c.times(c.sign(k), k)), p), c.pow(d, b), c.inv(c.rate(first, x)))
	return c.mul(scale, c.lowerBeta(c.expand(p), c.expand(q), z))
}

// lowerBeta integrates z^(p-1)·(1-z)^(q-1) by z in (0, 1). It is undefined where betainc cannot say it.
func (c *calc) lowerBeta(p, q, z *form) *form {
	rest := c.factor(c.sub(c.one, z))
	pValue, qValue := c.value(p), c.value(q)
	switch {
	case q == c.one:
		return c.powerRule(z, c.sub(p, c.one))
	case p == c.one:
		return c.neg(c.powerRule(rest, c.sub(q, c.one)))
	case p == c.half && q == c.half:
		return c.times(2, c.call("atan", c.sqrt(c.div(z, rest))))
	case pValue > 0 && qValue > 0:
		return c.mul(c.call("beta", p, q), c.call("betainc", p, q, z))
	case !(min(pValue, qValue) > -maxShift) || pValue == 0 || qValue == 0:
		return c.undefined
	}
	outside, both := c.mul(c.pow(z, p), c.pow(rest, q)), c.add(p, q)
	if pValue < 0 {
		return c.div(c.add(c.mul(both, c.lowerBeta(c.add(p, c.one), q, z)), outside), p)
	}
	return c.div(c.sub(c.mul(both, c.lowerBeta(p, c.add(q, c.one), z)), outside), q)
}
