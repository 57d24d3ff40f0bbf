package eval

import "math"

// Apply adds the steps for op on args. It keeps the value, but picks the form that loses the
// fewest digits and gives the tightest enclosure.
func (c *Builder) Apply(op string, args ...Slot) Slot {
	var better Slot
	var ok bool
	switch op {
	case opAdd, opSub:
		better, ok = c.sum(op, args[0], args[1])
	case opMul, opDiv:
		better, ok = c.product(op, args[0], args[1])
	case opPow:
		better, ok = c.power(args[0], args[1])
	case opNeg:
		better, ok = c.operand(args[0], opNeg)
	case opLess, opLessEq, opEqual:
		return c.compare(op, c.rounded(args[0]), c.rounded(args[1]))
	case opIf:
		better, ok = c.conditional(args[0], args[1], args[2])
	case "max":
		return c.emit(&greaterOf, c.Apply(opSub, args[0], args[1]), args[0], args[1])
	case "floor":
		args[0] = c.rounded(args[0])
	case "log":
		better, ok = c.logarithm(args[0])
	}
	if ok {
		return better
	}
	return c.emit(c.lookup(op), args...)
}

// match returns the operands of a if it is an op.
func (c *Builder) match(a Slot, op string) ([MaxOperands]Slot, bool) {
	s := &c.steps[a]
	return s.args, s.f != nil && s.f.Name == op
}

// operand returns the first operand of a if it is an op.
func (c *Builder) operand(a Slot, op string) (Slot, bool) {
	args, ok := c.match(a, op)
	return args[0], ok
}

// equals reports whether a is exactly the given constant.
func (c *Builder) equals(a Slot, value float64) bool {
	k := c.steps[a].constant
	if k == nil {
		return false
	}
	hi, lo := k.wide.Split()
	return hi == value && lo == 0 && (value != 0 || k.wide.Sign() == 0)
}

// rounded drops the extra digits of a constant. Where the result jumps, 0.1*10 must be 1.
func (c *Builder) rounded(a Slot) Slot {
	if k := c.steps[a].constant; k != nil && k.value != 0 && !math.IsInf(k.value, 0) {
		return c.Number(k.value)
	}
	return a
}

// compare tests a difference against 0, so that the place where the outcome changes is the root of a step.
func (c *Builder) compare(op string, a, b Slot) Slot {
	infinite := func(a Slot) bool { k := c.steps[a].constant; return k != nil && k.wide.IsInf() }
	if c.equals(a, 0) || c.equals(b, 0) || infinite(a) || infinite(b) {
		return c.emit(c.lookup(op), a, b)
	}
	return c.emit(c.lookup(op), c.Number(0), c.Apply(opSub, b, a))
}

// isTest reports whether a is always 0 or 1, looking through so many conditionals.
func (c *Builder) isTest(a Slot, depth int) bool {
	if args, ok := c.match(a, opIf); ok && depth > 0 {
		branch := func(b Slot) bool { return c.equals(b, 0) || c.equals(b, 1) || c.isTest(b, depth-1) }
		return branch(args[1]) && branch(args[2])
	}
	f := c.steps[a].f
	return f != nil && (f.Name == opLess || f.Name == opLessEq || f.Name == opEqual)
}

const testDepth = 4

func (c *Builder) conditional(condition, a, b Slot) (Slot, bool) {
	if k := c.steps[condition].constant; k != nil && !k.wide.IsNaN() {
		if k.wide.Sign() == 0 {
			return b, true
		}
		return a, true
	}
	return condition, c.equals(a, 1) && c.equals(b, 0) && c.isTest(condition, testDepth)
}

func (c *Builder) product(op string, a, b Slot) (Slot, bool) {
	switch {
	case c.equals(b, 1):
		return a, true
	case op == opMul && c.equals(a, 1):
		return b, true
	case op == opMul && a == b:
		return c.Apply(opPow, a, c.Number(2)), true
	}
	if op == opDiv {
		if better, ok := c.logistic(a, b); ok {
			return better, true
		}
	}
	// An indicator switches the other factor off even where that is undefined: (x > 0)*sqrt(x).
	if condition, value, ok := c.indicated(a); ok {
		return c.Apply(opIf, condition, c.Apply(op, value, b), c.Number(0)), true
	}
	if condition, value, ok := c.indicated(b); ok && op == opMul {
		return c.Apply(opIf, condition, c.Apply(op, a, value), c.Number(0)), true
	}
	return 0, false
}

// indicated splits a into a condition and a value, if it is that value where the condition holds and 0 elsewhere.
func (c *Builder) indicated(a Slot) (condition, value Slot, ok bool) {
	if c.isTest(a, testDepth) {
		return a, c.Number(1), true
	}
	args, ok := c.match(a, opIf)
	if !ok || !c.equals(args[2], 0) {
		return 0, 0, false
	}
	// A long product of indicators would be rebuilt for each factor.
	inner := args[1]
	for range testDepth {
		deeper, nested := c.match(inner, opIf)
		if !nested {
			return args[0], args[1], true
		}
		inner = deeper[1]
	}
	return 0, 0, false
}

func (c *Builder) power(base, exponent Slot) (Slot, bool) {
	if k := c.steps[base].constant; k != nil && k.value == math.E {
		return c.Apply("exp", exponent), true
	}
	if k := c.steps[exponent].constant; k != nil && k.value == math.Floor(k.value) {
		if k.value == 1 {
			return base, true
		}
		return c.emit(c.lookup(opPow), base, c.rounded(exponent)), true
	}
	return 0, false
}
