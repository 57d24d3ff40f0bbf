package algebra

import "slices"

// A pole is a monic linear or quadratic factor of a denominator.
type pole struct {
	factor polynomial
	order  int
}

// byPartialFractions integrates a ratio of polynomials whose denominator splits into lines and quadratics.
func (in integrand) byPartialFractions() *form {
	numerator, poles, ok := in.asFraction(in.f)
	if !ok && in.isRational(in.f, in.x) {
		numerator, poles, ok = in.asFraction(in.factor(in.f))
	}
	if !ok {
		return nil
	}
	var results []*form
	for i, p := range poles {
		// N/(q^m·D) = A/q^m + N'/(q^(m-1)·D), with A = N/D modulo q and N' = (N - A·D)/q.
		others := in.denominator(poles[i+1:])
		reciprocal := in.reciprocalModulo(others, p.factor)
		for order := p.order; order > 0; order-- {
			_, top := in.polyDiv(in.polyMul(numerator, reciprocal), p.factor)
			numerator, _ = in.polyDiv(in.polySub(numerator, in.polyMul(top, others)), p.factor)
			results = append(results, in.simpleFraction(top, p.factor, order))
		}
	}
	for n, coefficient := range numerator {
		results = append(results, in.mul(in.ratio(1, n+1), coefficient, in.pow(in.x, in.integer(n+1))))
	}
	return in.add(results...)
}

func (c *calc) isRational(f, x *form) bool {
	return f.find(func(g *form) bool {
		return (g.kind == call || g.kind == power && !g.args[1].isInteger()) && g.has(x)
	}) == nil
}

// asFraction returns the numerator of f over the product of its poles.
func (in integrand) asFraction(f *form) (numerator polynomial, poles []pole, ok bool) {
	const maxPoles = 12 // with multiplicity; the work grows as the cube
	below, above := in.split(f, func(g *form) bool {
		_, exponent := in.asPower(g)
		return g.varies && in.looksNegative(exponent)
	})
	count := 0
	for _, factor := range below.factors() {
		base, exponent := in.asPower(factor)
		n, whole := exponent.small(maxPoles)
		p, ok := in.polynomial(base, in.x)
		if count -= n * p.degree(); !whole || !ok || p.degree() < 1 || count > maxPoles {
			return nil, nil, false
		}
		above = in.mul(above, in.pow(p[p.degree()], exponent))
		for _, q := range in.realFactors(p) {
			i := slices.IndexFunc(poles, func(p pole) bool { return slices.Equal(p.factor, q) })
			switch {
			case q.degree() > 2:
				return nil, nil, false
			case i < 0:
				poles = append(poles, pole{q, -n})
			default:
				poles[i].order -= n
			}
		}
	}
	numerator, ok = in.polynomial(above, in.x)
	return numerator, poles, ok
}

// realFactors is rationalFactors, and goes on to split x³ + a and x⁴ + a·x² + b.
func (c *calc) realFactors(p polynomial) []polynomial {
	var factors []polynomial
	for _, q := range c.rationalFactors(p) {
		switch {
		case q[0] == c.zero && q.degree() > 1:
			factors = append(append(factors, polynomial{c.zero, c.one}), c.realFactors(q[1:])...)
		case q.degree() == 3 && q[1] == c.zero && q[2] == c.zero:
			r := c.call("cbrt", q[0])
			factors = append(factors, polynomial{r, c.one}, polynomial{c.square(r), c.neg(r), c.one})
		case q.degree() == 4 && q[1] == c.zero && q[3] == c.zero:
			factors = append(factors, c.splitBiquadratic(q[2], q[0])...)
		default:
			factors = append(factors, q)
		}
	}
	return factors
}

func (c *calc) splitBiquadratic(a, b *form) []polynomial {
	inSquare := polynomial{b, a, c.one}
	if c.sign(c.discriminant(inSquare)) >= 0 {
		roots := c.quadraticRoots(inSquare)
		return []polynomial{{c.neg(roots[0]), c.zero, c.one}, {c.neg(roots[1]), c.zero, c.one}}
	}
	r := c.sqrt(b)
	s := c.sqrt(c.sub(c.times(2, r), a))
	return []polynomial{{r, s, c.one}, {r, c.neg(s), c.one}}
}

func (c *calc) denominator(poles []pole) polynomial {
	result := polynomial{c.one}
	for _, p := range poles {
		for range p.order {
			result = c.polyMul(result, p.factor)
		}
	}
	return result
}

// reciprocalModulo returns 1/p modulo a monic line or quadratic q. For the latter it is the conjugate over the norm.
func (c *calc) reciprocalModulo(p, q polynomial) polynomial {
	_, r := c.polyDiv(p, q)
	r = c.padded(r, 2)
	if r[1] == c.zero {
		return polynomial{c.inv(r[0])}
	}
	conjugate := c.sub(r[0], c.mul(r[1], q[1]))
	norm := c.factor(c.add(c.mul(r[0], conjugate), c.mul(c.square(r[1]), q[0])))
	return c.trim(polynomial{c.div(conjugate, norm), c.neg(c.div(r[1], norm))})
}

// simpleFraction integrates top/q^order, where top is of lower degree than q.
func (in integrand) simpleFraction(top, q polynomial, order int) *form {
	base := in.at(q, in.x)
	if q.degree() == 1 {
		return in.mul(in.padded(top, 1)[0], in.powerRule(base, in.integer(-order)))
	}
	return in.lineTimesPower(top, quadratic{base, q}, in.integer(-order))
}

// powerRule returns the integral of y^n by y.
func (c *calc) powerRule(y, n *form) *form {
	if n == c.minusOne {
		return c.logAbs(y)
	}
	raised := c.add(n, c.one)
	return c.div(c.pow(y, raised), raised)
}

// A quadratic is a form and its coefficients.
type quadratic struct {
	form *form
	p    polynomial
}

// radicand returns the product of the bases with half-whole exponents, and the lowest of those. The
// coefficients are nil unless it is a quadratic.
func (in integrand) radicand() (q quadratic, exponent *form) {
	const maxHalves = 9 // beyond it betainc is shorter
	radicand, lowest := in.one, maxHalves
	for _, factor := range in.f.factors() {
		base, exponent := in.asPower(factor)
		if halves, ok := in.times(2, exponent).small(maxHalves); ok && halves%2 != 0 {
			radicand, lowest = in.mul(radicand, base), min(lowest, halves)
		}
	}
	return quadratic{radicand, in.ofDegree(2, radicand, in.x)}, in.ratio(lowest, 2)
}

// byQuadraticRoot integrates a polynomial times an odd power of the root of a quadratic, or of two lines.
func (in integrand) byQuadraticRoot() *form {
	q, n := in.radicand()
	if q.p == nil {
		return nil
	}
	rest, ok := in.polynomial(in.div(in.f, in.pow(q.form, n)), in.x)
	if !ok {
		return nil
	}
	var results []*form
	for ; len(rest) > 0; n = in.add(n, in.one) {
		var line polynomial
		rest, line = in.polyDiv(rest, q.p)
		results = append(results, in.lineTimesPower(line, q, n))
	}
	return in.add(results...)
}

// byRootOverLine integrates a polynomial over (x - r)·sqrt(q). Division leaves a constant above, and
// with t = 1/(x - r), the integral of 1/(|x - r|·sqrt(q)) is that of -1/sqrt(q(r)·t² + q'(r)·t + a).
func (in integrand) byRootOverLine() *form {
	q, _ := in.radicand()
	if q.p == nil {
		return nil
	}
	numerator, poles, ok := in.asFraction(in.mul(in.f, in.sqrt(q.form)))
	if !ok || len(poles) != 1 || poles[0].order != 1 || poles[0].factor.degree() != 1 {
		return nil
	}
	line, r := in.at(poles[0].factor, in.x), in.neg(poles[0].factor[0])
	quotient, remainder := in.polyDiv(numerator, poles[0].factor)
	if len(remainder) == 0 || in.sign(line) == 0 {
		return nil
	}
	t := in.standIn("t", in.inv(line))
	turned := in.at(in.trim(polynomial{q.p[2], in.add(in.mul(in.two, q.p[2], r), q.p[1]), in.at(q.p, r)}), t)
	polar := in.solved([]change{{in.inv(in.sqrt(turned)), t, in.inv(line)}}, in.effort-1)
	regular := in.integrate(in.div(in.at(quotient, in.x), in.sqrt(q.form)), in.x, in.effort-1)
	if polar == nil || regular == nil {
		return nil
	}
	return in.sub(regular, in.times(in.sign(line), in.mul(remainder[0], polar)))
}

// lineTimesPower integrates line·q^n, by writing the line as a multiple of q' plus a constant.
func (in integrand) lineTimesPower(line polynomial, q quadratic, n *form) *form {
	line = in.padded(line, 2)
	multiple := in.div(line[1], in.times(2, q.p[2]))
	result := in.mul(multiple, in.powerRule(q.form, n))
	if constant := in.factor(in.sub(line[0], in.mul(multiple, q.p[1]))); constant != in.zero {
		result = in.add(result, in.mul(constant, in.powerOfQuadratic(q, n)))
	}
	return result
}

// powerOfQuadratic integrates q^n, for n negative or half-whole. With q = a·x² + b·x + c and
// D = b² - 4ac, the derivative of q'·q^n is 2a(2n+1)·q^n + n·D·q^(n-1), which leads to n = -1 or -1/2.
func (in integrand) powerOfQuadratic(q quadratic, n *form) *form {
	a, d := q.p[2], in.discriminant(q.p)
	slope := in.add(in.times(2, in.mul(a, in.x)), q.p[1])
	weight := func(n *form) *form { return in.mul(a, in.add(in.times(4, n), in.two)) }
	switch value := in.value(n); {
	case value > 0:
		lower := in.powerOfQuadratic(q, in.sub(n, in.one))
		return in.div(in.sub(in.mul(slope, in.pow(q.form, n)), in.mul(n, d, lower)), weight(n))
	case value < -1:
		m := in.add(n, in.one)
		higher := in.powerOfQuadratic(q, m)
		return in.div(in.sub(in.mul(slope, in.pow(q.form, m)), in.mul(weight(m), higher)), in.mul(m, d))
	}
	root := in.sqrt(in.factorFully(in.times(in.sign(d), d)))
	y := in.div(slope, root)
	switch {
	case n == in.minusOne && in.sign(d) < 0:
		return in.div(in.times(2, in.call("atan", y)), root)
	case n == in.minusOne:
		return in.div(in.sub(in.logAbs(in.sub(slope, root)), in.logAbs(in.add(slope, root))), root)
	case in.sign(a) < 0:
		return in.div(in.call("asin", in.neg(y)), in.sqrt(in.neg(a)))
	case in.sign(d) < 0:
		return in.div(in.call("asinh", y), in.sqrt(a))
	case in.sign(y) != 0:
		return in.div(in.times(in.sign(y), in.call("acosh", in.times(in.sign(y), y))), in.sqrt(a))
	}
	return in.undefined
}
