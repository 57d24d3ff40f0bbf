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
	if x < 100 && r.IsInt() { // two digits are read at a glance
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
	likeTenths := q.Int64()%5 == 0 && q.Int64() > 5 // halves, quarters and fifths stay fractions
	return exact && (likeTenths || terminates(r) && p.CmpAbs(big.NewInt(longNumerator)) > 0)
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
