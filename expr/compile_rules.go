package expr

import "math"

// apply adds the steps for op on args. It keeps the value, but picks the form that loses the
// fewest digits and gives the tightest enclosure.
func (c *compiler) apply(op Op, args ...slot) slot {
	var better slot
	var ok bool
	switch op {
	case Add, Sub:
		better, ok = c.sum(op, args[0], args[1])
	case Mul, Div:
		better, ok = c.product(op, args[0], args[1])
	case Pow:
		better, ok = c.power(args[0], args[1])
	case Neg:
		better, ok = c.operand(args[0], Neg)
	case Less, LessEq, Equal:
		return c.compare(op, c.rounded(args[0]), c.rounded(args[1]))
	case If:
		better, ok = c.conditional(args[0], args[1], args[2])
	case "floor":
		args[0] = c.rounded(args[0])
	case "log":
		better, ok = c.logarithm(args[0])
	}
	if ok {
		return better
	}
	return c.emit(lookup(op), args...)
}

// match returns the operands of a if it is an op.
func (c *compiler) match(a slot, op Op) ([maxArgs]slot, bool) {
	s := &c.steps[a]
	return s.args, s.f != nil && s.f.name == op
}

// operand returns the first operand of a if it is an op.
func (c *compiler) operand(a slot, op Op) (slot, bool) {
	args, ok := c.match(a, op)
	return args[0], ok
}

// equals reports whether a is exactly the given constant.
func (c *compiler) equals(a slot, value float64) bool {
	k := c.steps[a].constant
	if k == nil {
		return false
	}
	hi, lo := k.wide.Split()
	return hi == value && lo == 0 && (value != 0 || k.wide.Sign() == 0)
}

// rounded drops the extra digits of a constant. Where the result jumps, 0.1*10 must be 1.
func (c *compiler) rounded(a slot) slot {
	if k := c.steps[a].constant; k != nil && k.value != 0 && !math.IsInf(k.value, 0) {
		return c.number(k.value)
	}
	return a
}

// compare tests a difference against 0, so that the place where the outcome changes is the root of a step.
func (c *compiler) compare(op Op, a, b slot) slot {
	infinite := func(a slot) bool { k := c.steps[a].constant; return k != nil && k.wide.IsInf() }
	if c.equals(a, 0) || c.equals(b, 0) || infinite(a) || infinite(b) {
		return c.emit(lookup(op), a, b)
	}
	return c.emit(lookup(op), c.number(0), c.apply(Sub, b, a))
}

// isTest reports whether a is always 0 or 1, looking through so many conditionals.
func (c *compiler) isTest(a slot, depth int) bool {
	if args, ok := c.match(a, If); ok && depth > 0 {
		branch := func(b slot) bool { return c.equals(b, 0) || c.equals(b, 1) || c.isTest(b, depth-1) }
		return branch(args[1]) && branch(args[2])
	}
	f := c.steps[a].f
	return f != nil && (f.name == Less || f.name == LessEq || f.name == Equal)
}

const testDepth = 4

func (c *compiler) conditional(condition, a, b slot) (slot, bool) {
	if k := c.steps[condition].constant; k != nil && !k.wide.IsNaN() {
		if k.wide.Sign() == 0 {
			return b, true
		}
		return a, true
	}
	return condition, c.equals(a, 1) && c.equals(b, 0) && c.isTest(condition, testDepth)
}

func (c *compiler) product(op Op, a, b slot) (slot, bool) {
	switch {
	case c.equals(b, 1):
		return a, true
	case op == Mul && c.equals(a, 1):
		return b, true
	case op == Mul && a == b:
		return c.apply(Pow, a, c.number(2)), true
	}
	// An indicator switches the other factor off even where that is undefined: (x > 0)*sqrt(x).
	if condition, value, ok := c.indicated(a); ok {
		return c.apply(If, condition, c.apply(op, value, b), c.number(0)), true
	}
	if condition, value, ok := c.indicated(b); ok && op == Mul {
		return c.apply(If, condition, c.apply(op, a, value), c.number(0)), true
	}
	return 0, false
}

// indicated splits a into a condition and a value, if it is that value where the condition holds and 0 elsewhere.
func (c *compiler) indicated(a slot) (condition, value slot, ok bool) {
	if c.isTest(a, testDepth) {
		return a, c.number(1), true
	}
	args, ok := c.match(a, If)
	if !ok || !c.equals(args[2], 0) {
		return 0, 0, false
	}
	// A long product of indicators would be rebuilt for each factor.
	inner := args[1]
	for range testDepth {
		deeper, nested := c.match(inner, If)
		if !nested {
			return args[0], args[1], true
		}
		inner = deeper[1]
	}
	return 0, 0, false
}

func (c *compiler) power(base, exponent slot) (slot, bool) {
	if k := c.steps[base].constant; k != nil && k.value == math.E {
		return c.apply("exp", exponent), true
	}
	if k := c.steps[exponent].constant; k != nil && k.value == math.Floor(k.value) {
		if k.value == 1 {
			return base, true
		}
		return c.emit(lookup(Pow), base, c.rounded(exponent)), true
	}
	return 0, false
}

// onePlus returns z if a is 1 + z.
func (c *compiler) onePlus(a slot) (slot, bool) {
	if args, ok := c.match(a, Add); ok && c.equals(args[0], 1) {
		return args[1], true
	} else if ok && c.equals(args[1], 1) {
		return args[0], true
	}
	if args, ok := c.match(a, Sub); ok && c.equals(args[0], 1) {
		return c.apply(Neg, args[1]), true
	}
	return 0, false
}

func (c *compiler) logarithm(a slot) (slot, bool) {
	if z, ok := c.onePlus(a); ok {
		return c.apply("log1p", z), true
	}
	return c.operand(a, "exp")
}

// sum rewrites ±1 ± f(z) where f comes close to 1.
func (c *compiler) sum(op Op, a, b slot) (slot, bool) {
	if c.equals(b, 0) {
		return a, true
	}
	if op == Sub && a == b && c.steps[a].constant == nil { // intervals would not see that it is 0
		return c.apply(Mul, c.number(0), a), true
	}
	// The sum is one + sign·term, times outer.
	one, term, sign, outer := a, b, 1.0, 1.0
	if op == Sub {
		sign = -1
	}
	if c.steps[a].constant == nil {
		one, term, outer = b, a, sign
	}
	if c.equals(one, -1) {
		sign, outer = -sign, -outer
	} else if !c.equals(one, 1) {
		return 0, false
	}
	if inner, ok := c.operand(term, Neg); ok {
		term, sign = inner, -sign
	}
	rewrite := c.oneMinusTerm
	if sign > 0 {
		rewrite = c.onePlusTerm
	}
	result, ok := rewrite(term)
	if ok && outer < 0 {
		result = c.apply(Neg, result)
	}
	return result, ok
}

// twiceSquareOfHalf returns 2 f(z/2)².
func (c *compiler) twiceSquareOfHalf(f Op, z slot) slot {
	two := c.number(2)
	return c.apply(Mul, two, c.apply(Pow, c.apply(f, c.apply(Div, z, two)), two))
}

func (c *compiler) onePlusTerm(term slot) (slot, bool) {
	s := c.steps[term]
	if s.f == nil {
		return 0, false
	}
	switch z := s.args[0]; s.f.name {
	case "expm1":
		return c.apply("exp", z), true
	case "cos":
		return c.twiceSquareOfHalf("cos", z), true
	case "erf", "tanh": // odd functions
		return c.oneMinusTerm(c.apply(s.f.name, c.apply(Neg, z)))
	}
	return 0, false
}

func (c *compiler) oneMinusTerm(term slot) (slot, bool) {
	s := c.steps[term]
	if s.f == nil {
		return 0, false
	}
	z, y := s.args[0], s.args[1]
	switch s.f.name {
	case "exp":
		return c.apply(Neg, c.apply("expm1", z)), true
	case "cos":
		return c.twiceSquareOfHalf("sin", z), true
	case "cosh":
		return c.apply(Neg, c.twiceSquareOfHalf("sinh", z)), true
	case "erf":
		return c.apply("erfc", z), true
	case "erfc":
		return c.apply("erf", z), true
	case "tanh":
		two := c.number(2)
		return c.apply(Div, two, c.apply(Add, c.number(1), c.apply("exp", c.apply(Mul, two, z)))), true
	case "gammainc":
		return c.apply("gammaincc", z, y), true
	case "gammaincc":
		return c.apply("gammainc", z, y), true
	case "sqrt":
		return c.oneMinusPower(z, c.number(0.5))
	case Pow:
		return c.oneMinusPower(z, y)
	case Div: // 1 − normcdf
		if w, ok := c.operand(z, "erfc"); ok && c.equals(y, 2) {
			return c.apply(Div, c.apply("erfc", c.apply(Neg, w)), y), true
		}
	}
	return 0, false
}

// oneMinusPower rewrites 1 − base^exponent where the base cannot be negative and may be near 1,
// or the exponent near 0.
func (c *compiler) oneMinusPower(base, exponent slot) (slot, bool) {
	b, e := c.steps[base].constant, c.steps[exponent].constant
	_, nearOne := c.onePlus(base)
	if b != nil && b.value > 0 || nearOne && e != nil && e.value != math.Floor(e.value) {
		return c.apply(Neg, c.apply("expm1", c.apply(Mul, exponent, c.apply("log", base)))), true
	}
	return 0, false
}
