package algebra

import (
	"math/big"
	"slices"
)

// add returns the sum of fs, with like terms collected.
func (c *calc) add(fs ...*form) *form {
	c.spend(len(fs))
	var terms []*form
	for _, f := range fs {
		if f == c.undefined {
			return f
		}
		if f != c.zero {
			terms = append(terms, f.terms()...)
		}
	}
	slices.SortFunc(terms, func(f, g *form) int { return c.compare(c.monomial(f), c.monomial(g)) })
	kept := terms[:0]
	for i := 0; i < len(terms); {
		term, monomial, total := terms[i], c.monomial(terms[i]), c.coefficient(terms[i])
		for i++; i < len(terms) && c.monomial(terms[i]) == monomial; i++ {
			total = new(big.Rat).Add(total, c.coefficient(terms[i]))
		}
		if total != c.coefficient(term) {
			term = c.assemble(total, monomial.factors())
		}
		if term != c.zero {
			kept = append(kept, term)
		}
	}
	switch len(kept) {
	case 0:
		return c.zero
	case 1:
		return kept[0]
	}
	return c.intern(sum, "", nil, kept)
}

func (c *calc) neg(f *form) *form { return c.scale(c.minusOne.rat, f) }

func (c *calc) sub(f, g *form) *form { return c.add(f, c.neg(g)) }

func (c *calc) inv(f *form) *form { return c.pow(f, c.minusOne) }

func (c *calc) div(f, g *form) *form { return c.mul(f, c.inv(g)) }

func (c *calc) square(f *form) *form { return c.pow(f, c.two) }

func (c *calc) sqrt(f *form) *form { return c.pow(f, c.half) }

func (c *calc) exp(f *form) *form { return c.pow(c.e, f) }

func (c *calc) log(f *form) *form { return c.call("log", f) }

// times returns n·f.
func (c *calc) times(n int, f *form) *form { return c.scale(big.NewRat(int64(n), 1), f) }

// scale returns r·f. A rational goes into the terms of a sum.
func (c *calc) scale(r *big.Rat, f *form) *form {
	switch {
	case isOne(r) || f == c.undefined:
		return f
	case f.kind != sum || r.Sign() == 0:
		return c.assemble(ratMul(r, c.coefficient(f)), f.factors())
	}
	return c.intern(sum, "", nil, mapped(f.args, func(term *form) *form { return c.scale(r, term) }))
}

// assemble returns r times factors, which are in order and have distinct bases.
func (c *calc) assemble(r *big.Rat, factors []*form) *form {
	switch {
	case r.Sign() == 0 || len(factors) == 0:
		return c.rational(r)
	case len(factors) == 1 && (isOne(r) || factors[0].kind == sum):
		return c.scale(r, factors[0])
	}
	return c.intern(product, "", r, factors)
}

// mul returns the product of fs, with the powers of each base collected.
func (c *calc) mul(fs ...*form) *form {
	c.spend(len(fs))
	coefficient := c.one.rat
	var factors []*form
	for _, f := range fs {
		if f == c.undefined {
			return f
		}
		if f.kind == sum {
			content, primitive := c.primitive(f)
			coefficient, factors = ratMul(coefficient, content), append(factors, primitive)
		} else {
			coefficient, factors = ratMul(coefficient, c.coefficient(f)), append(factors, f.factors()...)
		}
	}
	for i, f := range factors {
		for j, g := range factors[:i] {
			if merged := c.merge(f, g); merged != nil {
				factors[i], factors[j] = merged, c.rational(coefficient)
				return c.mul(factors...)
			}
		}
	}
	slices.SortFunc(factors, c.compare)
	return c.assemble(coefficient, factors)
}

// merge returns f·g if their bases are the same or opposite, and else nil.
func (c *calc) merge(f, g *form) *form {
	fBase, fExponent := c.asPower(f)
	gBase, gExponent := c.asPower(g)
	if fBase == gBase {
		return c.pow(fBase, c.add(fExponent, gExponent))
	}
	if fBase.kind != sum || gBase.kind != sum || fExponent.isInteger() == gExponent.isInteger() {
		return nil
	}
	if gExponent.isInteger() {
		return c.merge(g, f)
	}
	if _, primitive := c.primitive(gBase); primitive != fBase {
		return nil
	}
	return c.mul(c.pow(c.minusOne, fExponent), c.pow(gBase, c.add(fExponent, gExponent)))
}

// primitive splits a sum into a rational and the one multiple of it that stands as a factor. That
// multiple is positive where this is known, and has whole coefficients unless decimals read better.
func (c *calc) primitive(f *form) (*big.Rat, *form) {
	if f.primitive == nil {
		content := c.magnitude(f)
		sign := c.sign(f)
		if sign < 0 || sign == 0 && c.coefficient(f.args[len(f.args)-1]).Sign() < 0 {
			content = new(big.Rat).Neg(content)
		}
		f.content, f.primitive = content, c.scale(new(big.Rat).Inv(content), f)
		f.primitive.content, f.primitive.primitive = c.one.rat, f.primitive
	}
	return f.content, f.primitive
}

// magnitude returns the positive rational that primitive takes out of a sum: x - 0.3 stays as it
// is, while x/2 + 1/3 becomes 3·x + 2.
func (c *calc) magnitude(f *form) *big.Rat {
	leading := new(big.Rat).Abs(c.coefficient(f.args[len(f.args)-1]))
	divisor := leading
	for _, term := range f.args {
		if !isOne(divisor) || !c.coefficient(term).IsInt() {
			divisor = ratGCD(divisor, c.coefficient(term))
		}
	}
	if divisor.Cmp(leading) == 0 {
		return divisor
	}
	if isUnwieldy(new(big.Rat).Quo(leading, divisor)) && isUnwieldy(divisor) {
		return leading
	}
	decimals := false
	for _, term := range f.args {
		monic := new(big.Rat).Quo(c.coefficient(term), leading)
		if new(big.Rat).Abs(c.coefficient(term)).Cmp(divisor) == 0 || !terminates(monic) {
			return divisor
		}
		decimals = decimals || readsAsDecimal(monic)
	}
	if decimals {
		return leading
	}
	return divisor
}

// isUnwieldy reports whether r has a numerator or a denominator of a million or more. Clearing such
// a denominator turns x − 0.1234567 into 10000000·x − 1234567.
func isUnwieldy(r *big.Rat) bool {
	const bits = 20
	return r.Num().BitLen() > bits || r.Denom().BitLen() > bits
}

// looksNegative reports whether f is the one of f and -f that carries the minus sign.
func (c *calc) looksNegative(f *form) bool {
	if f.kind == sum {
		content, _ := c.primitive(f)
		return content.Sign() < 0
	}
	return c.coefficient(f).Sign() < 0
}

// split returns the product of the factors of f that pass the test, and the rest of f.
func (c *calc) split(f *form, test func(*form) bool) (passed, rest *form) {
	var in, out []*form
	for _, factor := range f.factors() {
		if test(factor) {
			in = append(in, factor)
		} else {
			out = append(out, factor)
		}
	}
	return c.assemble(c.one.rat, in), c.assemble(c.coefficient(f), out)
}

// splitTerm returns f as a varying part plus a constant.
func (c *calc) splitTerm(f *form) (varying, constant *form) {
	terms := f.terms()
	first := slices.IndexFunc(terms, varies)
	if first < 0 {
		return c.zero, f
	}
	return c.add(terms[first:]...), c.add(terms[:first]...)
}

func varies(f *form) bool { return f.varies }

func mapped(fs []*form, change func(*form) *form) []*form {
	changed := make([]*form, len(fs))
	for i, f := range fs {
		changed[i] = change(f)
	}
	return changed
}

// rebuild returns f with change applied to each of its operands.
func (c *calc) rebuild(f *form, change func(*form) *form) *form {
	c.spend(1)
	args := mapped(f.args, change)
	switch {
	case slices.Equal(args, f.args):
		return f
	case f.kind == sum:
		return c.add(args...)
	case f.kind == product:
		return c.scale(f.rat, c.mul(args...))
	case f.kind == power:
		return c.pow(args[0], args[1])
	}
	return c.call(f.op, args...)
}

// rewrite applies rule to every part of f, from the leaves up.
func (c *calc) rewrite(f *form, rule func(*form) *form) *form {
	return rule(c.rebuild(f, func(arg *form) *form { return c.rewrite(arg, rule) }))
}

// replace returns f with to in place of the part from.
func (c *calc) replace(f, from, to *form) *form {
	switch {
	case f == from:
		return to
	case f.size <= from.size || from.varies && !f.varies:
		return f
	}
	return c.rebuild(f, func(arg *form) *form { return c.replace(arg, from, to) })
}
