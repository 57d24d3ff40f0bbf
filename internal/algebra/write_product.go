package algebra

import (
	"math/big"
	"slices"

	"github.com/variate/variate/expr"
)

// A group is bases that share an exponent, as in (x/s)^k and sqrt(2*pi).
type group struct {
	exponent     *form // does not look negative
	scale        *big.Rat
	above, below []*form
}

// writeProduct writes r times factors as a fraction. If it may, it moves a minus sign into a difference.
func (c *calc) writeProduct(r *big.Rat, factors []*form, mayTurn bool) written {
	if i := slices.IndexFunc(factors, c.canTurn); mayTurn && i >= 0 && r.Sign() < 0 {
		base, exponent := c.asPower(factors[i])
		factors = slices.Clone(factors)
		factors[i] = c.plainPower(c.neg(base), exponent)
		return c.writeProduct(new(big.Rat).Neg(r), factors, false)
	}
	var above, below []written
	r, groups := c.groups(r, factors)
	for _, g := range groups {
		inverted := len(g.above) == 0 && g.scale.Num().BitLen() == 1
		switch {
		case !inverted:
			above = append(above, c.writeGroup(g))
		case len(groups) == 1 && g.exponent.kind != number && r.Num().BitLen() == 1:
			above = append(above, c.writeGroup(group{c.neg(g.exponent), new(big.Rat).Inv(g.scale), g.below, nil}))
		default:
			below = append(below, c.writeGroup(group{g.exponent, new(big.Rat).Inv(g.scale), g.below, nil}))
		}
	}
	return fraction(r, above, below)
}

// canTurn reports whether f is an odd power of a difference.
func (c *calc) canTurn(f *form) bool {
	base, exponent := c.asPower(f)
	return base.kind == sum && exponent.isInteger() && !exponent.isEven() && slices.ContainsFunc(base.args, c.looksNegative)
}

// groups gathers the factors with the same exponent, unless it is whole. Powers of numbers come
// last, since they can take from the coefficient r to fit in.
func (c *calc) groups(r *big.Rat, factors []*form) (*big.Rat, []group) {
	var groups []group
	var numeric []*form
	for _, f := range factors {
		base, exponent := c.asPower(f)
		if base.isInteger() && base.rat.Cmp(c.one.rat) > 0 {
			numeric = append(numeric, f)
			continue
		}
		inverted := (base != c.e || exponent == c.minusOne) && c.readsNegative(exponent)
		if inverted {
			exponent = c.neg(exponent)
		}
		i := slices.IndexFunc(groups, func(g group) bool { return g.exponent == exponent })
		if i < 0 || exponent.isInteger() || base == c.e {
			i, groups = len(groups), append(groups, group{exponent: exponent, scale: c.one.rat})
		}
		if inverted {
			groups[i].below = append(groups[i].below, base)
		} else {
			groups[i].above = append(groups[i].above, base)
		}
	}
	for _, f := range numeric {
		r, groups = c.placePrime(r, groups, f.args[0], f.args[1])
	}
	slices.SortStableFunc(groups, func(g, h group) int { return c.rank(g) - c.rank(h) })
	return r, groups
}

// rank puts algebraic constants first, then powers of a variable, then the rest: sqrt(2)*x*log(2).
func (c *calc) rank(g group) int {
	rank := 0
	for _, base := range slices.Concat(g.above, g.below) {
		switch {
		case base.kind == call || base == c.e || base.varies && base.kind != symbol:
			return 2
		case base.varies:
			rank = 1
		}
	}
	return rank
}

// readsNegative reports whether every term of f has a minus sign.
func (c *calc) readsNegative(f *form) bool {
	return !slices.ContainsFunc(f.terms(), func(term *form) bool { return !c.looksNegative(term) })
}

// placePrime adds prime^exponent to a group: 4·sqrt(2)/x^(5/2) is (2/x)^(5/2), and sqrt(2)/2 is 1/sqrt(2).
func (c *calc) placePrime(r *big.Rat, groups []group, prime, exponent *form) (*big.Rat, []group) {
	p := prime.rat.Num()
	spare := divideOut(new(big.Int).Set(r.Num()), p) - divideOut(new(big.Int).Set(r.Denom()), p)
	raised := func(n int) *big.Rat { return ratPow(prime.rat, big.NewInt(int64(n))) }
	take := func(n int) *big.Rat { return ratMul(r, raised(-n)) }
	const maxTaken = 8
	for i, g := range groups {
		if g.exponent.isInteger() || raised(maxTaken) == nil || slices.Contains(g.above, c.e) {
			continue
		}
		for _, k := range []int{-1, 1, -2, 2, -3, 3} {
			n, ok := c.sub(c.times(k, g.exponent), exponent).small(maxTaken)
			if ok && min(spare, 0) <= n && n <= max(spare, 0) {
				groups[i].scale = ratMul(g.scale, raised(k))
				return take(n), groups
			}
		}
	}
	if exponent.kind == number && spare < 0 {
		r, exponent = take(-1), c.sub(exponent, c.one)
	}
	g := group{exponent: exponent, scale: prime.rat}
	if c.readsNegative(exponent) {
		g = group{exponent: c.neg(exponent), scale: c.inv(prime).rat}
	}
	return r, slices.Insert(groups, 0, g)
}

func (c *calc) writeGroup(g group) written {
	if slices.Contains(g.above, c.e) && g.exponent != c.one {
		return c.writeExponential(g.exponent)
	}
	writeAll := func(fs []*form) (ws []written) {
		for _, f := range fs {
			negativeSum := f.kind == sum && g.exponent.isEven() && c.readsNegative(f)
			if f.kind == product && c.looksNegative(f) {
				f, g.scale = c.neg(f), new(big.Rat).Neg(g.scale)
			} else if negativeSum {
				f = c.neg(f)
			}
			ws = append(ws, c.write(f))
		}
		return ws
	}
	above, below := writeAll(g.above), writeAll(g.below)
	base := fraction(g.scale, above, below)
	switch g.exponent {
	case c.one:
		return base
	case c.half:
		return compose("sqrt", base)
	}
	return compose(expr.Pow, base, c.write(g.exponent))
}

// writeExponential writes exp(x·log(2)) as 2^x.
func (c *calc) writeExponential(z *form) written {
	if logarithm, rest := c.split(z, func(f *form) bool { return f.is("log") }); logarithm.is("log") {
		return compose(expr.Pow, c.write(logarithm.args[0]), c.write(rest))
	}
	return compose("exp", c.write(z))
}
