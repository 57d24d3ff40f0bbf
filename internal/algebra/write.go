package algebra

import (
	"math"
	"math/big"
	"slices"

	"github.com/variate/variate/expr"
)

// written is a form as a person would write it, and what that costs to read.
type written struct {
	node *expr.Node
	cost int
}

// The costs of reading. A difference costs more than a sum because it may cancel digits.
const (
	leafCost       = 4
	operatorCost   = 4
	differenceCost = 5
	minusCost      = 2
	functionCost   = 6
)

func (c *calc) cost(f *form) int { return c.write(f).cost }

func compose(op expr.Op, args ...written) written {
	cost := functionCost
	switch op {
	case expr.Add, expr.Mul, expr.Div, expr.Pow:
		cost = operatorCost
	case expr.Sub:
		cost = differenceCost
	case expr.Neg:
		cost = minusCost
	}
	nodes := make([]*expr.Node, len(args))
	for i, arg := range args {
		nodes[i], cost = arg.node, cost+arg.cost
	}
	return written{expr.Apply(op, nodes...), cost}
}

// literal writes r ≥ 0 as one number. It gives up on one that no float holds.
func literal(r *big.Rat) written {
	x, _ := r.Float64()
	if r.Sign() != 0 && !(x >= 0x1p-1022 && x <= math.MaxFloat64) {
		panic(overBudget{})
	}
	if x < 100 && r.IsInt() {
		return written{expr.Number(x), leafCost}
	}
	return written{expr.Number(x), leafCost + digits(x) - 1}
}

// readsAsDecimal reports whether r is better written as 0.3 or 1234.5 than as a fraction.
func readsAsDecimal(r *big.Rat) bool {
	const floatBits, longNumerator = 53, 1000
	p, q := r.Num(), r.Denom()
	switch {
	case p.BitLen() > floatBits || q.BitLen() > floatBits:
		return true
	case r.IsInt() || p.BitLen() == 1:
		return false
	}
	_, exact := r.FloatPrec()
	return exact && (q.Int64()%5 == 0 && q.Int64() > 5 || terminates(r) && p.CmpAbs(big.NewInt(longNumerator)) > 0)
}

func (c *calc) write(f *form) written {
	if f.written == nil {
		c.spend(2 + len(f.args))
		w := c.layOut(f)
		f.written = &w
	}
	return *f.written
}

func (c *calc) layOut(f *form) written {
	switch {
	case f == c.undefined:
		return written{expr.Number(math.NaN()), maxSize}
	case f == c.e && c.names["e"] != nil:
		return compose("exp", c.write(c.one))
	case f == c.pi && c.names["pi"] != nil:
		return compose("acos", c.write(c.minusOne))
	case f.kind == symbol:
		return written{expr.Name(f.name), leafCost}
	case f.kind == sum:
		return c.writeSum(f)
	case f.kind == call:
		args := make([]written, len(f.args))
		for i, arg := range f.args {
			args[i] = c.write(arg)
		}
		return compose(f.op, args...)
	}
	return c.writeProduct(c.coefficient(f), f.factors(), true)
}

// writeSum puts the terms over one denominator if that is shorter.
func (c *calc) writeSum(f *form) written {
	plain := c.writeTerms(f)
	if content := c.magnitude(f); !isOne(content) && !readsAsDecimal(content) {
		if c.readsNegative(f) {
			content = new(big.Rat).Neg(content)
		}
		inner := c.writeTerms(c.scale(new(big.Rat).Inv(content), f))
		common := fraction(content, []written{inner}, nil)
		if content.IsInt() {
			common.cost++ // so that 6*x*(1 - x) wins over 6*(x - x^2)
		}
		if common.cost < plain.cost {
			return common
		}
	}
	return plain
}

// writeTerms starts with a positive term, if there is one.
func (c *calc) writeTerms(f *form) written {
	first := max(slices.IndexFunc(f.args, func(term *form) bool { return !c.looksNegative(term) }), 0)
	w := c.write(f.args[first])
	for i, term := range f.args {
		switch {
		case i == first:
		case c.looksNegative(term):
			w = compose(expr.Sub, w, c.write(c.neg(term)))
		default:
			w = compose(expr.Add, w, c.write(term))
		}
	}
	return w
}

// fraction writes r times the factors above, over those below.
func fraction(r *big.Rat, above, below []written) written {
	p, q := new(big.Rat).Abs(r), big.NewRat(1, 1)
	if !readsAsDecimal(p) {
		q.SetInt(p.Denom())
		p.SetInt(p.Num())
	}
	if !isOne(p) || len(above) == 0 {
		above = slices.Insert(above, 0, literal(p))
	}
	if !isOne(q) {
		below = slices.Insert(below, 0, literal(q))
	}
	if r.Sign() < 0 {
		above[0] = negative(above[0])
	}
	if len(below) == 0 {
		return chain(above)
	}
	return compose(expr.Div, chain(above), chain(below))
}

// negative writes -w as the parser reads it: a minus before a number is part of the number.
func negative(w written) written {
	if w.node.Op() == expr.Literal {
		return written{expr.Number(-w.node.Value()), w.cost + minusCost}
	}
	return compose(expr.Neg, w)
}

func chain(factors []written) written {
	w := factors[0]
	for _, factor := range factors[1:] {
		w = compose(expr.Mul, w, factor)
	}
	return w
}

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
