package algebra

import (
	"math"
	"math/big"
	"slices"

	"github.com/variate/variate/expr"
)

// call returns op applied to args, with symmetries and exact values used.
func (c *calc) call(op expr.Op, args ...*form) *form {
	if op == expr.If {
		return c.choice(args[0], args[1], args[2])
	}
	if slices.Contains(args, c.undefined) {
		return c.undefined
	}
	var known *form
	if len(args) == 1 {
		known = c.unary(op, args[0])
	} else {
		known = c.multiary(op, args)
	}
	if known != nil {
		return known
	}
	return c.intern(call, op, nil, slices.Clone(args))
}

func (c *calc) choice(condition, then, otherwise *form) *form {
	switch {
	case condition == c.zero:
		return otherwise
	case condition.kind == number || then == otherwise:
		return then
	}
	return c.intern(call, expr.If, nil, []*form{condition, then, otherwise})
}

// parity returns -1 for an odd function, 1 for an even one, and else 0.
func parity(op expr.Op) int {
	switch op {
	case "sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh", "erf", "erfinv", "cbrt", "sign":
		return -1
	case "cos", "cosh", "abs":
		return 1
	}
	return 0
}

// undoes reports whether outer(inner(y)) is y wherever it is defined.
func undoes(outer, inner expr.Op) bool {
	switch [2]expr.Op{outer, inner} {
	case [2]expr.Op{"sinh", "asinh"}, [2]expr.Op{"asinh", "sinh"}, [2]expr.Op{"tanh", "atanh"}, [2]expr.Op{"atanh", "tanh"},
		[2]expr.Op{"erf", "erfinv"}, [2]expr.Op{"erfinv", "erf"}, [2]expr.Op{"normcdf", "norminv"}, [2]expr.Op{"norminv", "normcdf"},
		[2]expr.Op{"sin", "asin"}, [2]expr.Op{"cos", "acos"}, [2]expr.Op{"tan", "atan"}, [2]expr.Op{"cosh", "acosh"}:
		return true
	}
	return false
}

// unary returns a plainer form for op(y), or nil.
func (c *calc) unary(op expr.Op, y *form) *form {
	if p := parity(op); p != 0 && c.looksNegative(y) {
		return c.times(p, c.call(op, c.neg(y)))
	}
	if y.kind == call && len(y.args) == 1 && undoes(op, y.op) {
		return y.args[0]
	}
	if y == c.zero || y == c.one || y == c.minusOne {
		// At these points a function of the language is whole only where it is exactly so.
		if value := evaluator(op, 1).Eval(c.value(y)); !isFinite(value) {
			return c.undefined
		} else if value == math.Trunc(value) {
			return c.integer(int(value))
		}
	}
	switch op {
	case "log":
		return c.logarithm(y)
	case "abs":
		return c.absolute(y)
	case "sin", "cos", "tan":
		return c.circular(op, y)
	case "asin", "acos", "atan":
		return c.angle(op, y)
	case "gamma":
		return c.gamma(y)
	case "sign", "floor", "ceil", expr.Not:
		return c.step(op, y)
	case "cbrt":
		if c.sign(y) > 0 {
			return c.pow(y, c.ratio(1, 3))
		}
	}
	return nil
}

func (c *calc) logarithm(y *form) *form {
	base, exponent := c.asPower(y)
	switch {
	case base == c.e:
		return exponent
	case exponent != c.one && c.sign(base) > 0:
		return c.mul(exponent, c.log(base))
	case y.kind != number:
		return nil
	case y.rat.Sign() <= 0:
		return c.undefined
	case y.rat.Cmp(c.one.rat) < 0:
		return c.neg(c.log(c.inv(y)))
	case y.isInteger():
		if p := primePowers(y.rat.Num()); len(p) == 1 && p[0].count > 1 {
			return c.times(p[0].count, c.log(c.rational(new(big.Rat).SetInt(p[0].base))))
		}
	}
	return nil
}

func (c *calc) absolute(y *form) *form {
	if sign := c.provenSign(y); sign != 0 {
		return c.times(sign, y)
	}
	if y.kind == sum {
		if content, primitive := c.primitive(y); !isOne(content) {
			return c.scale(content, c.call("abs", primitive))
		}
	}
	unknown, known := c.split(y, func(f *form) bool { return c.provenSign(f) == 0 })
	if known == c.one {
		return nil
	}
	return c.mul(c.call("abs", known), c.call("abs", unknown))
}

// step evaluates a function with whole values, where its argument's bounds settle it.
func (c *calc) step(op expr.Op, y *form) *form {
	s := c.bounds(y)
	if y.kind == symbol && y.varies {
		s = span{math.Nextafter(s.low, s.high), math.Nextafter(s.high, s.low)}
	}
	value := evaluator(op, 1).Eval(s.low)
	named := !y.varies && y.kind != number
	if named || value != evaluator(op, 1).Eval(s.high) || op == expr.Not && s.low != s.high || !(math.Abs(value) < maxWhole) {
		return nil
	}
	return c.integer(int(value))
}

// circular takes whole quarter turns out of the angle, and knows the sines of pi/6, pi/4 and pi/3.
func (c *calc) circular(op expr.Op, y *form) *form {
	i := slices.IndexFunc(y.terms(), func(term *form) bool { return c.monomial(term) == c.pi })
	if i < 0 {
		return nil
	}
	quarters := c.times(2, c.rational(c.coefficient(y.terms()[i])))
	if y.kind != sum {
		quarters = c.rational(ratFloor(quarters.rat))
	}
	if n, ok := quarters.small(math.MaxInt32); ok && n != 0 {
		return c.turned(op, c.sub(y, c.mul(quarters, c.half, c.pi)), n)
	}
	twelfths, _ := c.times(12, c.div(y, c.pi)).small(6)
	if twelfths < 2 || twelfths > 4 {
		return nil
	}
	sine := func(twelfths int) *form { return c.mul(c.half, c.sqrt(c.integer(twelfths-1))) }
	switch op {
	case "sin":
		return sine(twelfths)
	case "cos":
		return sine(6 - twelfths)
	}
	return c.div(sine(twelfths), sine(6-twelfths))
}

// turned returns op(y + quarters·pi/2).
func (c *calc) turned(op expr.Op, y *form, quarters int) *form {
	switch {
	case op == "tan" && quarters&1 == 0:
		return c.call(op, y)
	case op == "tan":
		return c.neg(c.inv(c.call(op, y)))
	case op == "cos":
		quarters++
	}
	// With each quarter turn, sin becomes cos, -sin, -cos and sin again.
	wave := c.call([]expr.Op{"sin", "cos"}[quarters&1], y)
	if quarters&2 != 0 {
		return c.neg(wave)
	}
	return wave
}

// angle returns the multiple of pi/12 whose sine, cosine or tangent is exactly y, or nil.
func (c *calc) angle(op expr.Op, y *form) *form {
	if y.varies {
		return nil
	}
	twelfths := math.Round(evaluator(op, 1).Eval(c.value(y)) * 12 / math.Pi)
	if math.IsNaN(twelfths) {
		return nil
	}
	if angle := c.mul(c.ratio(int(twelfths), 12), c.pi); c.call(op[1:], angle) == y {
		return angle
	}
	return nil
}

// maxFactorial bounds the arguments at which gamma is multiplied out. Beyond it the name reads better.
const maxFactorial = 20

// gamma knows whole and half-whole arguments.
func (c *calc) gamma(y *form) *form {
	halves, ok := c.times(2, y).small(2 * maxFactorial)
	switch {
	case !ok || halves <= 0:
		return nil
	case halves == 1:
		return c.sqrt(c.pi)
	}
	below := c.sub(y, c.one)
	return c.mul(below, c.call("gamma", below))
}

// multiary returns a plainer form for a function of several arguments, or nil.
func (c *calc) multiary(op expr.Op, args []*form) *form {
	last := args[len(args)-1]
	switch op {
	case "gammainc", "betainc":
		if last == c.zero || last == c.one && op == "betainc" {
			return last
		}
	case "beta":
		if args[0].kind == number && last.kind == number {
			if value := c.betaByGamma(args[0], last); !value.calls("gamma") {
				return value
			}
		}
	case "min", "max":
		if sign := c.provenSign(c.sub(args[0], last)); sign != 0 {
			if (sign > 0) == (op == "max") {
				return args[0]
			}
			return last
		}
	case expr.And, expr.Or:
		return c.logic(op, args[0], last)
	case expr.Less, expr.LessEq, expr.Greater, expr.GreaterEq, expr.Equal, expr.NotEqual:
		return c.comparison(op, c.sub(args[0], last))
	}
	return nil
}

func (c *calc) betaByGamma(a, b *form) *form {
	return c.div(c.mul(c.call("gamma", a), c.call("gamma", b)), c.call("gamma", c.add(a, b)))
}

func (c *calc) logic(op expr.Op, f, g *form) *form {
	if g.kind == number {
		f, g = g, f
	}
	switch {
	case f.kind != number:
		return nil
	case op == expr.And && f == c.zero:
		return c.zero
	case op == expr.Or && f != c.zero:
		return c.one
	case isComparison(g):
		return g
	}
	return c.call(expr.NotEqual, g, c.zero)
}

// comparison settles "difference op 0" where the difference is a number, or keeps clear of 0 inside the domain.
func (c *calc) comparison(op expr.Op, difference *form) *form {
	sign := c.provenSign(difference)
	s := c.bounds(difference)
	apart := sign != 0 && (s.low > 0 || s.high < 0 || c.isLinear(difference))
	if difference.kind != number && !apart {
		return nil
	}
	return c.integer(int(evaluator(op, 2).Eval(float64(sign), 0)))
}

func isComparison(f *form) bool {
	switch f.op {
	case expr.Less, expr.LessEq, expr.Greater, expr.GreaterEq, expr.Equal, expr.NotEqual:
		return true
	}
	return false
}
