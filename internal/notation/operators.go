package notation

import "strings"

// expression parses a value with its conditions: the loosest level of the grammar.
func (p *parser) expression() *node {
	p.nest()
	defer p.unnest()
	if p.seesKeyword("let") {
		return p.statement()
	}
	value := p.disjunction()
	at := p.peek().at
	switch {
	case p.accept("?"):
		then := p.expression()
		if !p.accept(":") {
			return p.fail(at, "this ? has no : after it", "a choice is written condition ? a : b")
		}
		return choice(at, value, then, p.expression())
	case !p.startsStatement() && p.acceptKeyword("if", "for", "when"):
		guarded := choice(at, p.disjunction(), value)
		if p.acceptKeyword("else") {
			guarded.args = append(guarded.args, p.expression())
		}
		return guarded
	}
	return value
}

func (p *parser) disjunction() *node {
	left := p.conjunction()
	for t := p.peek(); t.says("or") || t.is("||", "|") && p.bars == 0; t = p.peek() {
		p.next()
		left = p.logic("||", t, left, p.conjunction())
	}
	return left
}

func (p *parser) conjunction() *node {
	left := p.negation()
	for t := p.peek(); t.says("and") || t.is("&&") || t.is("&") && !p.dialect.has(LaTeX); t = p.peek() {
		p.next()
		left = p.logic("&&", t, left, p.negation())
	}
	return left
}

// logic joins two conditions. Between numbers, these signs have other meanings: a single & or |
// works on bits, Python's and gives an operand, and LaTeX's && parts two columns.
func (p *parser) logic(operator string, typed token, left, right *node) *node {
	logical := p.isLogical(left) && p.isLogical(right)
	switch {
	case typed.is("|") && !logical:
		return p.fail(typed.at, "this bar neither joins two conditions nor is closed", "write abs(...) for an absolute value")
	case typed.is("&") && !logical:
		return p.fail(typed.at, "& must join two conditions", "write a comparison on each side, as in (x > 0) & (x < 1)")
	case p.dialect.has(LaTeX) && p.text[typed.at] == '&' && !left.isCondition():
		return p.fail(typed.at, "ambiguous: this may join two conditions or part two columns", "write a comma before a condition")
	case p.dialect.has(Python|JavaScript) && !typed.is("&", "|") && (!p.isLogical(right) || right.kind == callNode && len(right.args) > 0):
		return p.fail(typed.at, "ambiguous: "+typed.text+" gives 0 or 1 here, and one of its operands in Python and JavaScript",
			"write condition ? a : b, or compare the value after it with 0")
	}
	return infix(operator, typed.at, left, right)
}

// isLogical reports whether n is a condition, or a call or a defined name that may be one.
func (p *parser) isLogical(n *node) bool {
	return n.isCondition() || n.kind == callNode || n.kind == nameNode && p.assigned[n.text]
}

func (p *parser) negation() *node {
	at := p.peek().at
	if !p.acceptKeyword("not") {
		return p.comparison()
	}
	p.nest()
	defer p.unnest()
	return prefix("!", at, p.negation())
}

func (p *parser) comparison() *node {
	left := p.sum()
	if p.accept("∈") || p.acceptKeyword("in") {
		return p.interval().holds(left)
	}
	if !p.seesComparison() {
		return left
	}
	links, equality := chain(left), false
	for p.seesComparison() {
		t := p.next()
		if t.text == "=" {
			t.text = "=="
		}
		if equality = equality || t.is("==", "!="); equality && len(links.args) > 1 {
			return p.fail(t.at, "ambiguous: languages differ on a chain of comparisons that holds == or !=",
				"write a < b && b == c, or (a < b) == c")
		}
		p.comparing = true
		links.compare(t.text, t.at, p.sum())
		p.comparing = false
	}
	return links
}

// seesComparison takes a single = for one only where it can be no definition.
func (p *parser) seesComparison() bool {
	t := p.peek()
	return t.compares() && (!t.is("=") || p.brackets > 0 || p.dialect.has(Spreadsheet))
}

func (p *parser) sum() *node {
	left := p.product()
	// In most languages without semicolons, a line that starts with a sign is a statement of its own.
	for p.peek().is("+", "-") && (!p.startsStatement() || !p.dialect.has(Python|R|MATLAB|Julia)) {
		t := p.next()
		left = infix(t.text, t.at, left, p.product())
	}
	return left
}

func (p *parser) unary() *node {
	t := p.peek()
	if !t.is("+", "-", "!", "~") {
		return p.power()
	}
	p.nest()
	defer p.unnest()
	p.next()
	switch t.text {
	case "+":
		return p.unary()
	case "-":
		return p.minus(t, p.unary())
	}
	return p.not(t)
}

// minus negates operand, which in a spreadsheet comes before raising to a power.
func (p *parser) minus(sign token, operand *node) *node {
	if p.dialect.has(Spreadsheet|capitals) && operand.isBarePower() && strings.HasPrefix(p.text[operand.at:], "^") {
		exponent, isInteger := operand.args[1].integer()
		odd := isInteger && exponent%2 == 1
		if !odd && p.choose(sign.at, 2, "a spreadsheet reads -x^2 as (-x)^2, and everyone else as -(x^2)") == 1 {
			return infix("^", operand.at, prefix("-", sign.at, operand.args[0]), operand.args[1])
		}
	}
	return prefix("-", sign.at, operand)
}

// not parses the operand of !, which reaches to the end of a comparison in R and not at all in C.
func (p *parser) not(sign token) *node {
	end := p.after(p.pos)
	if p.peek().kind == wordToken && p.at(end).is("(") {
		end = p.after(end)
	}
	follower := p.at(end)
	// !(x > 1)*y can only be meant as an indicator, unless it is R.
	arithmetic := follower.is("+", "-", "*", "/") && (!p.peek().is("(") || p.dialect.has(R))
	if (arithmetic || follower.compares()) && p.choose(sign.at, 2, "languages differ on how far a negation reaches") == 0 {
		return prefix("!", sign.at, p.comparison())
	}
	return prefix("!", sign.at, p.unary())
}

func (p *parser) power() *node {
	base := p.postfix()
	if !p.peek().is("^", "**") {
		return base
	}
	p.nest()
	defer p.unnest()
	caret := p.next()
	exponent := p.extendExponent(base, p.unary())
	tower := exponent.unsigned()
	if tower.isBarePower() && !exponent.bracketed && caret.is("^") && p.dialect.has(Spreadsheet|capitals|MATLAB) &&
		p.choose(tower.at, 2, "spreadsheets and MATLAB read a^b^c as (a^b)^c, and everyone else as a^(b^c)") == 1 {
		first := tower.args[0]
		if exponent.isNegated() {
			first = prefix("-", exponent.at, first)
		}
		return infix("^", tower.at, infix("^", caret.at, base, first), tower.args[1])
	}
	return p.raise(base, caret, exponent)
}

// raise returns a power, or the one number that a typeset 10^-7 stands for.
func (p *parser) raise(base *node, caret token, exponent *node) *node {
	const largestDecade = 307 // of normal floats, in both directions
	decade, whole := exponent.integer()
	if base.kind != numberNode || base.text != "10" || !whole || decade > largestDecade || !p.typesets(caret.at) {
		return infix("^", caret.at, base, exponent)
	}
	text := exponent.text
	if exponent.kind == prefixNode {
		text += exponent.args[0].text
	}
	return &node{kind: numberNode, text: "1e" + text, at: base.at, bracketed: true}
}

func (p *parser) postfix() *node {
	operand := p.primary()
	switch t := p.peek(); {
	case p.accept("!"):
		if p.peek().is("!") {
			return p.fail(t.at, "ambiguous: n!! may be a double factorial or the factorial of a factorial",
				"write (n!)!, or the double factorial in terms of gamma")
		}
		return call("factorial", t.at, operand)
	case p.seesPositivePart():
		p.pos = p.after(p.pos + 1)
		return call("max", t.at, operand, number(0, t.at))
	case p.dialect.has(Spreadsheet) && p.accept("%"):
		return infix("/", t.at, operand, number(100, t.at))
	}
	return operand
}

// seesPositivePart reports whether the _+ of (1 - x)_+ comes next, and not after an exponent.
func (p *parser) seesPositivePart() bool {
	bracket := p.at(p.pos - 1)
	if !p.peek().is("_") || !bracket.is(")", "]") || p.at(bracket.partner-1).is("^") {
		return false
	}
	return p.at(p.pos+1).is("+") || p.at(p.pos+2).is("+") && p.after(p.pos+1) == p.pos+4
}
