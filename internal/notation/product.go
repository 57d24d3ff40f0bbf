package notation

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// product parses factors, with a sign between them or without.
func (p *parser) product() *node {
	left := p.factor()
	for last := left; ; {
		switch t := p.peek(); {
		case p.accept("*"):
			last = p.factor()
			left = p.times(t.at, left, last)
		case p.accept("/"):
			left = p.quotient(left, t)
			last = left
		case t.is("//") && p.choose(t.at, 2, "// is floor division in Python and starts a comment in C") == 1:
			p.skipLine()
		case p.accept("//"):
			left = call("floor", t.at, infix("/", t.at, left, p.unary()))
		case t.is("%") && p.dialect.has(MATLAB) && p.choose(t.at, 2, "% starts a comment in MATLAB, and is a remainder elsewhere") == 1:
			p.skipLine()
		case p.accept("%"), p.seesInfixMod() && p.acceptKeyword("mod"):
			left = p.apply(token{text: t.text, at: t.at}, []argument{{value: left}, {value: p.adjacentFactors(p.unary())}})
		case p.seesFactor(last):
			last = p.adjacentFactor(last)
			left = infix("*", t.at, left, last)
		default:
			return left
		}
	}
}

// factor parses an operand of * or /. R's %% and %/% bind more tightly than those.
func (p *parser) factor() *node {
	left := p.unary()
	for t := p.peek(); p.accept("%%", "%/%"); t = p.peek() {
		if t.is("%%") {
			left = call("mod", t.at, left, p.unary())
		} else {
			left = call("floor", t.at, infix("/", t.at, left, p.unary()))
		}
	}
	return left
}

// times returns a product, or the one number that 1.5 × 10^-7 stands for.
func (p *parser) times(at int, left, right *node) *node {
	digits := left.unsigned()
	if !p.typesets(at) || digits.kind != numberNode || strings.Contains(digits.text, "e") ||
		right.kind != numberNode || !strings.HasPrefix(right.text, "1e") {
		return infix("*", at, left, right)
	}
	scientific := digits.text + right.text[1:]
	if value, err := strconv.ParseFloat(scientific, 64); err != nil || value == 0 {
		return infix("*", at, left, right)
	}
	digits.text = scientific
	return left
}

// typesets reports whether the sign at the given offset is LaTeX or typography, rather than code.
func (p *parser) typesets(at int) bool {
	return at < len(p.text) && (p.dialect.has(LaTeX) || p.text[at] >= utf8.RuneSelf)
}

// seesInfixMod tells x mod 2 from x mod(x, 2).
func (p *parser) seesInfixMod() bool {
	return p.peek().says("mod") && p.countArguments(p.pos+1) < 2
}

// seesOperand reports whether a value starts here.
func (p *parser) seesOperand() bool {
	switch t := p.peek(); t.kind {
	case numberToken:
		return true
	case wordToken:
		return p.known[t.text] || !isKeyword(t.text) && !p.seesInfixMod()
	default:
		return t.opens() || t.is("√", "∛", `\sqrt`, `\frac`, `\binom`)
	}
}

// seesFactor reports whether another factor follows last with no sign between them.
func (p *parser) seesFactor(last *node) bool {
	if p.peek().is("|") {
		return p.bars == 0 && p.barOpens(last)
	}
	return p.seesOperand() && !p.startsStatement()
}

// adjacentFactor parses the factor that follows last with no sign between them.
func (p *parser) adjacentFactor(last *node) *node {
	t := p.peek()
	afterNumber := last.unsigned().kind == numberNode && !last.unsigned().bracketed
	// Text copied from a page loses its raised digits: (x-1)2 was a square.
	if t.kind == numberToken && !p.at(p.pos+1).is("^") && (afterNumber || !p.dialect.has(LaTeX|Mathematica)) {
		return p.fail(t.at, "an operator is missing before this number", "write * for a product, or ^ for a power")
	}
	factor := p.power()
	if _, whole := last.integer(); whole && afterNumber && t.is(`\frac`) && isProperFraction(factor) {
		return p.fail(t.at, "ambiguous: a number before a fraction may add to it or multiply it", `write + or \cdot between them`)
	}
	return factor
}

func isProperFraction(n *node) bool {
	if n.kind != infixNode || n.text != "/" {
		return false
	}
	top, isTop := n.args[0].integer()
	bottom, isBottom := n.args[1].integer()
	return isTop && isBottom && top < bottom
}

// adjacentFactors returns first times all the factors that follow it with no sign.
func (p *parser) adjacentFactors(first *node) *node {
	all := first
	for last := first; p.seesFactor(last); {
		at := p.peek().at
		last = p.adjacentFactor(last)
		all = infix("*", at, all, last)
	}
	return all
}

func (p *parser) quotient(top *node, slash token) *node {
	first := p.peek()
	bottom := p.factor()
	if p.seesFactor(bottom) && !p.endsDenominator(first, bottom) &&
		p.choose(p.peek().at, 2, "a factor written next to a denominator may or may not belong to it") == 0 {
		bottom = p.adjacentFactors(bottom)
	}
	if t := p.peek(); t.is("*") && p.typesets(t.at) && bottom.kind == numberNode && p.at(p.pos+1).text == "10" &&
		p.at(p.pos+2).is("^") && p.choose(t.at, 2, "a power of ten after a denominator may or may not belong to it") == 0 {
		p.next()
		bottom = p.times(t.at, bottom, p.unary())
	}
	return p.divide(top, slash, bottom)
}

// endsDenominator reports whether the writer has shown that the next factor is not part of bottom,
// which began at first. That takes a space, and then either Mathematica, where it is the rule, or
// a closed denominator, as in 1/(b-a) x and 1/sqrt(2 pi) exp(-x^2/2).
func (p *parser) endsDenominator(first token, bottom *node) bool {
	next, previous := p.peek(), p.at(p.pos-1)
	switch {
	case next.gap == tight:
		return false
	case p.dialect.has(Mathematica):
		return true
	case first.gap != tight && !p.dialect.has(LaTeX):
		return false
	case bottom.bracketed:
		return !next.opens()
	}
	return (previous.closes() || previous.is("!")) && bottom.kind == callNode && p.seesExponential()
}

func (p *parser) seesExponential() bool {
	return p.peek().says("exp") || p.peek().says("e") && p.at(p.pos+1).is("^")
}

// extendExponent handles a factor that touches an exponent with no brackets. In x^2(1-x) and
// x^2e^-x it is a new factor to every reader; in e^-2x and x^2y it may not be.
func (p *parser) extendExponent(base, exponent *node) *node {
	t := p.peek()
	if t.is("/") {
		return p.divideExponent(base, exponent)
	}
	if t.gap != tight || p.at(p.pos-1).closes() || !p.seesFactor(exponent) || t.kind == numberToken {
		return exponent
	}
	negative := exponent.isNegated()
	if p.dialect.has(LaTeX) && !negative || p.seesExponential() {
		return exponent
	}
	exponential := negative || base.kind == numberNode || strings.EqualFold(base.text, "e")
	isName := t.kind == wordToken && !p.seesFunction()
	if (exponential || isName) && p.choose(t.at, 2, "a factor written next to an exponent may or may not belong to it") == 0 {
		return p.adjacentFactors(exponent)
	}
	return exponent
}

// divideExponent handles the slash of a handwritten e^-x/2, which is as often meant for the exponent
// as for the power. That of e^-x / 2, e^-a/k! or e^-x/Γ(a) is not, and the plain language has its rule.
func (p *parser) divideExponent(base, exponent *node) *node {
	slash, divisor, follower := p.peek(), p.at(p.pos+1), p.at(p.pos+2)
	open := exponent.isNegated() && !exponent.bracketed && !exponent.unsigned().bracketed && !p.at(p.pos-1).is("|")
	simple := (divisor.kind == numberToken || divisor.kind == wordToken) && !follower.is("!") && !follower.opens()
	if p.rewritten && base.text == "e" && open && simple && slash.gap == tight && !p.dialect.has(^LaTeX) &&
		p.choose(slash.at, 2, "a division written next to an exponent may or may not belong to it") == 0 {
		return p.quotient(exponent, p.next())
	}
	return exponent
}

// bareArgument parses the argument of a function written without brackets. It takes in the simple
// factors of sin 2πx, and stops before the next function, as in sin x cos x.
func (p *parser) bareArgument() *node {
	p.nest()
	defer p.unnest()
	const why = "without brackets, it is not clear where this function's argument ends"
	// The ln 2 of ln 2 t and the sqrt 2 of sqrt 2 x are familiar constants, unlike the sin 2 of sin 2 x.
	constant := p.at(p.pos-1).says("ln", "log", "sqrt") && p.peek().kind == numberToken && p.at(p.pos+1).gap != tight &&
		!p.at(p.pos+1).says("pi", "π")
	last := p.power()
	all := last
	seen := map[string]bool{last.text: true}
	for p.seesFactor(last) && p.peek().gap < parted && !p.seesFunction() && !p.seesExponential() {
		t := p.peek()
		coefficient := all.kind == numberNode || all.text == "pi"
		simple := t.kind == wordToken && !seen[p.resolve(t.text)] && !p.at(p.pos+1).is("^") && len(last.args) == 0
		if (constant || !simple && (!coefficient || t.opens())) && p.choose(t.at, 2, why) == 1 {
			return all
		}
		last = p.adjacentFactor(last)
		all = infix("*", t.at, all, last)
		seen[last.text] = true
	}
	for t := p.peek(); (t.is("/") || p.seesTightFactor()) && p.choose(t.at, 2, why) == 0; t = p.peek() {
		p.next()
		all = infix(t.text, t.at, all, p.unary())
	}
	return all
}

// seesTightFactor reports whether a product goes on as in sin 2*x, and not as in sin x*cos x or ln 2 * x.
func (p *parser) seesTightFactor() bool {
	t, next := p.peek(), p.at(p.pos+1)
	return t.is("*") && t.gap == tight && p.text[t.at] == '*' && !isClassic(next.text) && !next.says("e")
}

// radical parses what follows √ or ∛, which have no bar to show where they end.
func (p *parser) radical(name string, at int) *node {
	p.nest()
	defer p.unnest()
	if p.peek().opens() {
		return call(name, at, p.primary())
	}
	operand := p.power()
	if t := p.peek(); t.gap == tight && p.seesFactor(operand) && !t.is("√", "∛") && !p.seesExponential() &&
		p.choose(t.at, 2, "without brackets, it is not clear where this root ends") == 0 {
		for p.peek().gap == tight && p.seesFactor(operand) {
			operand = infix("*", t.at, operand, p.adjacentFactor(operand))
		}
	}
	return call(name, at, operand)
}
