package algebra

import (
	"math/big"
	"slices"
)

const (
	// maxDegree bounds the powers that are multiplied out. Beyond it the terms cancel most digits.
	maxDegree = 16
	// maxTerms bounds what one product is multiplied out to.
	maxTerms = 128
)

// expand multiplies out the sums in f, but not those inside functions, roots and denominators.
func (c *calc) expand(f *form) *form {
	if f.expanded == nil {
		if f.kind == sum {
			f.expanded = c.rebuild(f, c.expand)
		} else {
			f.expanded = c.distribute(f)
		}
	}
	return f.expanded
}

func (c *calc) isExpandable(factor *form) bool {
	base, exponent := c.asPower(factor)
	n, ok := exponent.small(maxDegree)
	return base.kind == sum && ok && n > 0
}

func (c *calc) distribute(f *form) *form {
	if !slices.ContainsFunc(f.factors(), c.isExpandable) {
		return f
	}
	sums, result := c.split(f, c.isExpandable)
	for _, factor := range sums.factors() {
		base, exponent := c.asPower(factor)
		n, _ := exponent.small(maxDegree)
		for range n {
			left, right := result.terms(), c.expand(base).terms()
			if len(left)*len(right) > maxTerms {
				return f
			}
			var terms []*form
			for _, a := range left {
				for _, b := range right {
					terms = append(terms, c.expand(c.mul(a, b))) // two roots may have made a sum
				}
			}
			result = c.add(terms...)
		}
	}
	return result
}

// factor puts f over one denominator, multiplies out the numerator, and takes out what its terms share.
func (c *calc) factor(f *form) *form {
	if f.factored != nil {
		return f.factored
	}
	switch {
	case f.kind == product:
		f.factored = c.rebuild(f, c.factor)
	case f.kind == power && f.args[0] != c.e:
		f.factored = c.pow(c.factor(f.args[0]), f.args[1])
	case f.kind == sum:
		outer, rest := c.pullCommon(c.add(mapped(f.args, c.factor)...))
		inner, rest := c.pullCommon(c.expand(rest))
		f.factored = c.mul(outer, inner, rest)
	default:
		f.factored = f
	}
	return f.factored
}

// pullCommon splits a sum into the lowest power of each base in its terms, and what is left.
func (c *calc) pullCommon(f *form) (common, rest *form) {
	if f.kind != sum {
		return c.one, f
	}
	var bases, shared []*form
	for _, term := range f.args {
		for _, factor := range term.factors() {
			if base, _ := c.asPower(factor); !slices.Contains(bases, base) {
				bases = append(bases, base)
				shared = append(shared, c.pow(base, c.lowestExponent(f.args, base)))
			}
		}
	}
	common = c.mul(shared...)
	if common.kind == number {
		return c.one, f
	}
	reciprocal := c.inv(common)
	return common, c.add(mapped(f.args, func(term *form) *form { return c.mul(term, reciprocal) })...)
}

// lowestExponent returns the power of base that can be taken out of all terms and leave no denominator.
func (c *calc) lowestExponent(terms []*form, base *form) *form {
	c.spend(len(terms))
	lowest := c.exponentOf(terms[0], base)
	for _, term := range terms[1:] {
		exponent := c.exponentOf(term, base)
		if exponent == lowest {
			continue
		}
		if (exponent == c.zero || lowest == c.zero) && (base == c.e || base.kind == number) {
			return c.zero
		}
		if gap := c.sub(exponent, lowest); gap.kind == number {
			if gap.rat.Sign() < 0 {
				lowest = exponent
			}
			continue
		}
		if base != c.e || exponent.kind == number || lowest.kind == number {
			return c.zero
		}
		ratio := c.div(exponent, lowest)
		if ratio.kind != number || ratio.rat.Sign() < 0 {
			return c.zero
		}
		if ratio.rat.Cmp(c.one.rat) < 0 {
			lowest = exponent
		}
	}
	return lowest
}

func (c *calc) exponentOf(term, base *form) *form {
	for _, factor := range term.factors() {
		if b, exponent := c.asPower(factor); b == base {
			return exponent
		}
	}
	return c.zero
}

// collect adds up the terms of f that share the factors picked by key, and tidies each cofactor.
func (c *calc) collect(f *form, key func(*form) bool, tidy func(*form) *form) *form {
	var keys []*form
	cofactors := map[*form][]*form{}
	for _, term := range f.terms() {
		k, cofactor := c.split(term, key)
		if cofactors[k] == nil {
			keys = append(keys, k)
		}
		cofactors[k] = append(cofactors[k], cofactor)
	}
	return c.add(mapped(keys, func(k *form) *form { return c.mul(k, tidy(c.add(cofactors[k]...))) })...)
}

// expandLog writes log(y) as a sum of the logarithms of y's positive factors.
func (c *calc) expandLog(y *form) *form {
	if y.kind != product {
		return c.log(y)
	}
	positive, rest := c.split(y, func(f *form) bool { return c.sign(f) > 0 })
	if rest.kind == number && rest.rat.Sign() < 0 {
		return c.log(y)
	}
	return c.add(append(mapped(positive.factors(), c.log), c.log(rest))...)
}

// combineLogs writes the terms k·log(a) + n·k·log(b) of f, for rational n, as k·log(a·b^n).
func (c *calc) combineLogs(f *form) *form {
	var kept, logarithms, weights []*form
	for _, term := range f.terms() {
		logarithm, weight := c.split(term, func(g *form) bool { return g.is("log") })
		if !logarithm.is("log") || weights != nil && c.monomial(weight) != c.monomial(weights[0]) {
			kept = append(kept, term)
			continue
		}
		logarithms, weights = append(logarithms, logarithm), append(weights, weight)
	}
	if len(logarithms) < 2 {
		return f
	}
	unit := new(big.Rat)
	for _, weight := range weights {
		unit = ratGCD(unit, c.coefficient(weight))
	}
	k := c.scale(unit, c.monomial(weights[0]))
	for i, logarithm := range logarithms {
		n := c.div(weights[i], k)
		if _, ok := n.small(maxDegree); !ok {
			return f
		}
		logarithms[i] = c.pow(logarithm.args[0], n)
	}
	return c.add(append(kept, c.mul(k, c.log(c.mul(logarithms...))))...)
}
