package eval

import "math"

// The rules here rewrite the classic cancellations into forms that keep their relative accuracy.

// onePlus returns z if a is 1 + z.
func (c *Builder) onePlus(a Slot) (Slot, bool) {
	if args, ok := c.match(a, opAdd); ok && c.equals(args[0], 1) {
		return args[1], true
	} else if ok && c.equals(args[1], 1) {
		return args[0], true
	}
	if args, ok := c.match(a, opSub); ok && c.equals(args[0], 1) {
		return c.Apply(opNeg, args[1]), true
	}
	return 0, false
}

func (c *Builder) logarithm(a Slot) (Slot, bool) {
	if z, ok := c.onePlus(a); ok {
		return c.Apply("log1p", z), true
	}
	if terms, ok := c.match(a, opAdd); ok {
		for i, z := range terms[:2] {
			if c.isHypotenuse(terms[1-i], z) {
				return c.Apply("asinh", z), true
			}
		}
	}
	return c.operand(a, "exp")
}

// isHypotenuse reports whether a is √(1 + z²).
func (c *Builder) isHypotenuse(a, z Slot) bool {
	sum, isRoot := c.operand(a, "sqrt")
	square, isSum := c.onePlus(sum)
	power, isPower := c.match(square, opPow)
	return isRoot && isSum && isPower && power[0] == z && c.equals(power[1], 2)
}

// sum rewrites ±1 ± f(z) where f comes close to 1.
func (c *Builder) sum(op string, a, b Slot) (Slot, bool) {
	if c.equals(b, 0) {
		return a, true
	}
	if op == opSub && a == b && c.steps[a].constant == nil { // intervals would not see that it is 0
		return c.Apply(opMul, c.Number(0), a), true
	}
	if op == opSub {
		if better, ok := c.stepDifference(a, b); ok {
			return better, true
		}
	}
	// The sum is one + sign·term, times outer.
	one, term, sign, outer := a, b, 1.0, 1.0
	if op == opSub {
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
	if inner, ok := c.operand(term, opNeg); ok {
		term, sign = inner, -sign
	}
	rewrite := c.oneMinusTerm
	if sign > 0 {
		rewrite = c.onePlusTerm
	}
	result, ok := rewrite(term)
	if ok && outer < 0 {
		result = c.Apply(opNeg, result)
	}
	return result, ok
}

// twiceSquareOfHalf returns 2 f(z/2)².
func (c *Builder) twiceSquareOfHalf(f string, z Slot) Slot {
	two := c.Number(2)
	return c.Apply(opMul, two, c.Apply(opPow, c.Apply(f, c.Apply(opDiv, z, two)), two))
}

func (c *Builder) onePlusTerm(term Slot) (Slot, bool) {
	s := c.steps[term]
	if s.f == nil {
		return 0, false
	}
	switch z := s.args[0]; s.f.Name {
	case "expm1":
		return c.Apply("exp", z), true
	case "cos":
		return c.twiceSquareOfHalf("cos", z), true
	case "erf", "tanh": // odd functions
		return c.oneMinusTerm(c.Apply(s.f.Name, c.Apply(opNeg, z)))
	}
	return 0, false
}

func (c *Builder) oneMinusTerm(term Slot) (Slot, bool) {
	s := c.steps[term]
	if s.f == nil {
		return 0, false
	}
	z, y := s.args[0], s.args[1]
	switch s.f.Name {
	case "exp":
		return c.Apply(opNeg, c.Apply("expm1", z)), true
	case "cos":
		return c.twiceSquareOfHalf("sin", z), true
	case "cosh":
		return c.Apply(opNeg, c.twiceSquareOfHalf("sinh", z)), true
	case "erf":
		return c.Apply("erfc", z), true
	case "erfc":
		return c.Apply("erf", z), true
	case "tanh":
		two := c.Number(2)
		return c.Apply(opDiv, two, c.Apply(opAdd, c.Number(1), c.Apply("exp", c.Apply(opMul, two, z)))), true
	case "gammainc":
		return c.Apply("gammaincc", z, y), true
	case "gammaincc":
		return c.Apply("gammainc", z, y), true
	case "sqrt":
		return c.oneMinusPower(z, c.Number(0.5))
	case opPow:
		if w, ok := c.operand(z, "tanh"); ok && c.equals(y, 2) {
			return c.Apply(opPow, c.Apply("cosh", w), c.Number(-2)), true
		}
		return c.oneMinusPower(z, y)
	case opDiv:
		if b, ok := c.otherTerm(y, z); ok { // 1 − a/(a + b)
			return c.Apply(opDiv, b, y), true
		}
		if w, ok := c.operand(z, "erfc"); ok && c.equals(y, 2) { // 1 − normcdf
			return c.Apply(opDiv, c.Apply("erfc", c.Apply(opNeg, w)), y), true
		}
	}
	return 0, false
}

// oneMinusPower rewrites 1 − base^exponent where the base cannot be negative and may be near 1,
// or the exponent near 0.
func (c *Builder) oneMinusPower(base, exponent Slot) (Slot, bool) {
	b, e := c.steps[base].constant, c.steps[exponent].constant
	_, nearOne := c.onePlus(base)
	if b != nil && b.value > 0 || nearOne && e != nil && e.value != math.Floor(e.value) {
		return c.Apply(opNeg, c.Apply("expm1", c.Apply(opMul, exponent, c.Apply("log", base)))), true
	}
	return 0, false
}

// logistic rewrites e^z/(k + e^z) as 1/(1 + k e^−z), since its logarithms cancel where z is large.
func (c *Builder) logistic(a, b Slot) (Slot, bool) {
	z, isExp := c.operand(a, "exp")
	k, ok := c.otherTerm(b, a)
	if !isExp || !ok || c.steps[k].constant == nil || !(c.steps[k].constant.value > 0) {
		return 0, false
	}
	one := c.Number(1)
	return c.Apply(opDiv, one, c.Apply(opAdd, one, c.Apply(opMul, k, c.Apply("exp", c.Apply(opNeg, z))))), true
}

// otherTerm returns b if sum is term + b or b + term.
func (c *Builder) otherTerm(sum, term Slot) (Slot, bool) {
	terms, ok := c.match(sum, opAdd)
	if terms[0] == term {
		return terms[1], ok
	}
	return terms[0], ok && terms[1] == term
}

// stepDifference rewrites the difference of two erf, erfc or normcdf, as in a box smeared by a
// normal. In each tail it subtracts the two small complements, in place of two values near a limit.
func (c *Builder) stepDifference(a, b Slot) (Slot, bool) {
	const tail = 1.2873191 // far enough out to gain, and no round number, which another break could lie on
	first, second := c.steps[a], c.steps[b]
	if first.f == nil || first.f != second.f {
		return 0, false
	}
	u, v := first.args[0], second.args[0]
	mirrored := func(u, v Slot) Slot { // erfc(v) − erfc(u), for u far below 0
		return c.emit(c.lookup(opSub), c.Apply("erfc", c.Apply(opNeg, u)), c.Apply("erfc", c.Apply(opNeg, v)))
	}
	asTyped := func() Slot { return c.emit(c.lookup(opSub), a, b) }
	below := func(u Slot) Slot { return c.Apply(opLess, u, c.Number(-tail)) }
	switch name := first.f.Name; {
	case name == "erfc":
		return c.Apply(opIf, below(u), mirrored(v, u), asTyped()), true
	case name == "erf":
		negU, negV := c.Apply(opNeg, u), c.Apply(opNeg, v)
		return c.Apply(opIf, below(u), mirrored(u, v), c.Apply(opIf, below(negU), mirrored(negV, negU), asTyped())), true
	case name == opDiv && first.args[1] == second.args[1] && c.equals(first.args[1], 2):
		if difference, ok := c.stepDifference(u, v); ok {
			return c.Apply(opDiv, difference, first.args[1]), true
		}
	case name == opMul && u == v && c.steps[u].constant != nil:
		if difference, ok := c.stepDifference(first.args[1], second.args[1]); ok {
			return c.Apply(opMul, u, difference), true
		}
	}
	return 0, false
}
