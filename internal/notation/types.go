package notation

// isType reports whether a word can stand before the name in a declaration.
func isType(word string) bool {
	return isIntegerType(word) || isFloatType(word) ||
		oneOf(word, "auto", "const", "constexpr", "static", "inline", "var", "def", "func", "function", "public")
}

func isIntegerType(word string) bool { return oneOf(word, "int", "long", "unsigned", "Int_t") }

func isFloatType(word string) bool {
	return oneOf(word, "double", "float", "float64", "Double_t", "Float_t")
}

// converted returns value as C holds it in a variable of the given type.
func (p *parser) converted(kind token, value *node) *node {
	switch {
	case isFloatType(kind.text):
		value.integral = false
	case isIntegerType(kind.text) && !value.integral:
		return p.truncated(value, kind.at)
	}
	return value
}

func (p *parser) truncated(value *node, at int) *node {
	result := p.apply(token{text: "trunc", at: at}, []argument{{value: value}})
	result.integral = true
	return result
}

// seesCast reports whether the (double) of (double)k comes next.
func (p *parser) seesCast() bool {
	kind, operand := p.at(p.pos+1), p.at(p.pos+3)
	return p.peek().is("(") && p.at(p.pos+2).is(")") && (isIntegerType(kind.text) || isFloatType(kind.text)) &&
		!p.hasValue(kind.text) && (operand.kind == numberToken || operand.kind == wordToken || operand.is("("))
}

func (p *parser) cast() *node {
	p.nest()
	defer p.unnest()
	kind := p.at(p.pos + 1)
	p.pos += 3
	p.dialect |= C
	return p.converted(kind, p.primary())
}

// divide returns a quotient, which C cuts to a whole number if both sides have integer types.
func (p *parser) divide(top *node, slash token, bottom *node) *node {
	quotient := infix("/", slash.at, top, bottom)
	dividend, isTopNumber := top.integer()
	divisor, isBottomNumber := bottom.integer()
	numbers := isTopNumber && isBottomNumber
	switch {
	case !p.dialect.has(C) || !quotient.integral, numbers && (divisor == 0 || dividend%divisor == 0),
		p.choose(slash.at, 2, "C and Go divide whole numbers without the remainder") == 0:
		return quotient
	case numbers && top.isNegated() == bottom.isNegated():
		return number(float64(dividend/divisor), slash.at)
	case numbers:
		return prefix("-", slash.at, number(float64(dividend/divisor), slash.at))
	}
	return p.truncated(quotient, slash.at)
}
