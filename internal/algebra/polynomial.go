package algebra

import (
	"math/big"
	"slices"
)

// A polynomial lists coefficients from the constant up. The last is not 0, so 0 itself is empty.
type polynomial []*form

func (p polynomial) degree() int { return len(p) - 1 }

// polynomial returns f as a polynomial in x, whose coefficients do not hold x, if it is one.
func (c *calc) polynomial(f, x *form) (polynomial, bool) {
	if !f.has(x) {
		return c.trim(polynomial{f}), true
	}
	if !c.isPolynomial(f, x) {
		return nil, false
	}
	var terms [2*maxDegree + 1][]*form
	for _, term := range c.expand(f).terms() {
		monomial, coefficient := c.split(term, func(g *form) bool { return g.has(x) })
		base, exponent := c.asPower(monomial)
		n, ok := exponent.small(len(terms) - 1)
		switch {
		case monomial == c.one:
			n = 0
		case base != x || !ok:
			return nil, false
		}
		terms[n] = append(terms[n], coefficient)
	}
	p := make(polynomial, len(terms))
	for n := range p {
		if p[n] = c.zero; terms[n] != nil {
			p[n] = c.add(terms[n]...)
		}
	}
	return c.trim(p), true
}

func (c *calc) isPolynomial(f, x *form) bool {
	switch {
	case f == x || !f.has(x):
		return true
	case f.kind == power:
		return f.args[1].isInteger() && f.args[1].rat.Sign() > 0 && c.isPolynomial(f.args[0], x)
	}
	return f.kind != call && !slices.ContainsFunc(f.args, func(arg *form) bool { return !c.isPolynomial(arg, x) })
}

// ofDegree returns f as a polynomial in x, or nil if it is none or has another degree.
func (c *calc) ofDegree(degree int, f, x *form) polynomial {
	if p, ok := c.polynomial(f, x); ok && p.degree() == degree {
		return p
	}
	return nil
}

// trim brings the coefficients to lowest terms, and drops leading zeros.
func (c *calc) trim(p polynomial) polynomial {
	for i, coefficient := range p {
		if p[i] = c.factor(coefficient); c.isZero(p[i]) {
			p[i] = c.zero
		}
	}
	for len(p) > 0 && p[len(p)-1] == c.zero {
		p = p[:len(p)-1]
	}
	return p
}

// at returns the value of p at x.
func (c *calc) at(p polynomial, x *form) *form {
	terms := make([]*form, len(p))
	for n, coefficient := range p {
		terms[n] = c.mul(coefficient, c.pow(x, c.integer(n)))
	}
	return c.add(terms...)
}

// padded returns the first count coefficients of p, zeros included.
func (c *calc) padded(p polynomial, count int) polynomial {
	return append(slices.Clone(p), slices.Repeat([]*form{c.zero}, max(count-len(p), 0))...)
}

func (c *calc) polyMul(p, q polynomial) polynomial {
	result := c.padded(nil, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			result[i+j] = c.add(result[i+j], c.mul(a, b))
		}
	}
	return c.trim(result)
}

func (c *calc) polySub(p, q polynomial) polynomial {
	result := c.padded(p, len(q))
	for i, b := range q {
		result[i] = c.sub(result[i], b)
	}
	return c.trim(result)
}

// polyDiv divides p by q, which is not 0.
func (c *calc) polyDiv(p, q polynomial) (quotient, remainder polynomial) {
	remainder = slices.Clone(p)
	quotient = c.padded(nil, len(p)-q.degree())
	for n := quotient.degree(); n >= 0; n-- {
		quotient[n] = c.factor(c.div(remainder[n+q.degree()], q[q.degree()]))
		for i, b := range q[:q.degree()] {
			remainder[n+i] = c.sub(remainder[n+i], c.mul(quotient[n], b))
		}
		remainder = remainder[:n+q.degree()]
	}
	return quotient, c.trim(remainder)
}

func (c *calc) monic(p polynomial) polynomial {
	return c.trim(mapped(p, func(coefficient *form) *form { return c.div(coefficient, p[p.degree()]) }))
}

// discriminant returns b² - 4ac of a quadratic.
func (c *calc) discriminant(q polynomial) *form {
	return c.factor(c.sub(c.square(q[1]), c.times(4, c.mul(q[0], q[2]))))
}

// quadraticRoots returns both roots of q, whether or not they are real.
func (c *calc) quadraticRoots(q polynomial) []*form {
	root := c.sqrt(c.factorFully(c.discriminant(q)))
	return mapped([]*form{root, c.neg(root)}, func(r *form) *form { return c.div(c.sub(r, q[1]), c.times(2, q[2])) })
}

// rationalFactors splits p, if its coefficients are rational, into monic factors: one for each
// rational root, and what is left, parted by multiplicity. A factor is listed as often as it divides.
func (c *calc) rationalFactors(p polynomial) []polynomial {
	p = c.monic(p)
	if p.degree() < 2 || slices.ContainsFunc(p, func(f *form) bool { return f.kind != number }) {
		return []polynomial{p}
	}
	divisor := c.repeatedPart(p)
	if root := rationalRoot(p); root != nil {
		divisor = polynomial{c.neg(c.rational(root)), c.one}
	}
	if divisor.degree() < 1 {
		return []polynomial{p}
	}
	quotient, _ := c.polyDiv(p, divisor)
	return append(c.rationalFactors(divisor), c.rationalFactors(quotient)...)
}

// repeatedPart returns the greatest common divisor of p and its derivative.
func (c *calc) repeatedPart(p polynomial) polynomial {
	q := make(polynomial, p.degree())
	for n := range q {
		q[n] = c.times(n+1, p[n+1])
	}
	for len(q) > 0 {
		_, remainder := c.polyDiv(p, q)
		p, q = q, remainder
	}
	return p
}

// rationalRoot returns a root of a monic p with small terms, or nil. Once the coefficients are made
// whole, a root's numerator divides the first and its denominator the last.
func rationalRoot(p polynomial) *big.Rat {
	if p[0].rat.Sign() == 0 {
		return new(big.Rat)
	}
	unit := new(big.Rat)
	for _, coefficient := range p {
		unit = ratGCD(unit, coefficient.rat)
	}
	numerators := smallDivisors(new(big.Rat).Quo(p[0].rat, unit).Num())
	for _, q := range smallDivisors(unit.Denom()) {
		for _, n := range numerators {
			for _, root := range []*big.Rat{big.NewRat(n, q), big.NewRat(-n, q)} {
				value := new(big.Rat)
				for _, coefficient := range slices.Backward(p) {
					value.Add(value.Mul(value, root), coefficient.rat)
				}
				if value.Sign() == 0 {
					return root
				}
			}
		}
	}
	return nil
}

// smallDivisors returns the first few positive divisors of n.
func smallDivisors(n *big.Int) []int64 {
	const largest, most = 100, 8
	var divisors []int64
	for d := int64(1); d <= largest && len(divisors) < most && n.IsInt64(); d++ {
		if n.Int64()%d == 0 {
			divisors = append(divisors, d)
		}
	}
	return divisors
}

// cancel divides the sums in the numerator of f by those in its denominator, where that leaves no remainder.
func (c *calc) cancel(f *form) *form {
	for _, below := range f.factors() {
		divisor, n := c.asPower(below)
		x := divisor.find(func(g *form) bool { return g.kind == symbol })
		if divisor.kind != sum || x == nil || !c.looksNegative(n) {
			continue
		}
		q, _ := c.polynomial(divisor, x)
		for _, above := range f.factors() {
			if above.kind != sum || q.degree() < 1 {
				continue
			}
			if p, _ := c.polynomial(above, x); p.degree() >= q.degree() {
				if quotient, remainder := c.polyDiv(p, q); len(remainder) == 0 && q[q.degree()].kind == number {
					return c.cancel(c.mul(c.div(f, above), c.at(quotient, x), divisor))
				}
			}
		}
	}
	return f
}

// factorFully is factor, and also cancels, and splits the sums that are polynomials in one symbol or squares.
func (c *calc) factorFully(f *form) *form {
	f = c.cancel(c.factor(f))
	return c.scale(c.coefficient(f), c.mul(mapped(f.factors(), c.splitPolynomial)...))
}

// splitPolynomial returns a factor with its base split, if that is a polynomial which can be.
func (c *calc) splitPolynomial(factor *form) *form {
	base, exponent := c.asPower(factor)
	symbols := base.parts(func(g *form) bool { return g.kind == symbol })
	const termsOfSquare = 3
	if base.kind != sum || len(symbols) == 0 || len(symbols) > 1 && len(base.args) != termsOfSquare {
		return factor
	}
	x := symbols[0]
	switch p, _ := c.polynomial(base, x); {
	case p.degree() >= 2 && len(symbols) == 1:
		parts := []*form{p[p.degree()]}
		for _, q := range c.rationalFactors(p) {
			parts = append(parts, c.at(q, x))
		}
		return c.pow(c.mul(parts...), exponent)
	case p.degree() == 2 && p[2].kind == number && c.discriminant(p) == c.zero:
		return c.pow(c.mul(p[2], c.square(c.add(x, c.div(p[1], c.times(2, p[2]))))), exponent)
	}
	return factor
}
