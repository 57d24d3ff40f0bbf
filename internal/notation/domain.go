package notation

import (
	"slices"
	"strings"
)

// A Domain is a range of a variable, with its ends in the plain language.
type Domain struct {
	Variable          string // "" if the text names none
	Low, High         Plain
	LowOpen, HighOpen bool
}

const domainForms = "write a domain as 0,1 or [0, inf) or 0..1 or x > 0"

// TranslateDomain reads a domain in any notation.
func TranslateDomain(text string, words Vocabulary) (Domain, *Error) {
	p := newParser(text, words, 0)
	variable, span := p.domain()
	switch {
	case p.doubt != nil:
		return Domain{}, &Error{Offset: p.doubt.at, Problem: "the domain is ambiguous: " + p.doubt.why, Mend: "add brackets or a *"}
	case p.err != nil:
		return Domain{}, p.err
	}
	low, high := span.ends(0)
	return Domain{variable, emit(low), emit(high), span.lowOpen, span.highOpen}, nil
}

func (p *parser) domain() (variable string, span interval) {
	if p.dialect.has(LaTeX) || !p.peek().is("{") { // other braces hold a list
		p.trim()
	}
	if p.done() {
		p.fail(0, "the domain is empty", domainForms)
	}
	sign := p.at(p.pos + 1)
	isMember := sign.is("∈") || sign.says("in")
	if t := p.peek(); t.kind == wordToken && (isMember || sign.is("=", ":")) {
		variable = p.name(t.text, t.at).text
		p.pos += 2
	}
	p.rewritten, p.variables = true, []string{"x"} // so that no word is cut to find a variable
	p.separateWords()
	switch t := p.peek(); {
	case t.is("{") && variable == "" && p.countArguments(p.pos) == 3 && p.at(p.pos+1).kind == wordToken && !p.at(p.pos+3).is("..."): // {x, 0, 1}
		p.inside(func() {
			variable = p.value(p.next()).text
			p.accept(",")
			span = p.ends(false)
		})
	case t.is("{", `\{`) && t.partner == len(p.tokens)-1:
		isSet := isMember || t.is(`\{`) || p.countArguments(p.pos) > 2
		p.inside(func() { span = p.ends(isSet) })
	case t.says("c") && p.countArguments(p.pos+1) == 2: // R's c(0, 1)
		p.next()
		p.inside(func() { span = p.ends(false) })
	case p.seesInterval(), p.seesNumberSet():
		span = p.interval()
	case p.hasComparison():
		variable, span = p.inequalities()
	default:
		span = p.ends(false)
	}
	low, high := span.ends(0)
	p.finish(infix("-", 0, high, low))
	return variable, span
}

// seesNumberSet reports whether the rest of the text is a name such as ℝ, with any signs on it.
func (p *parser) seesNumberSet() bool {
	end := p.pos + 1
	for p.at(end).is("^", "_") {
		end = p.after(end + 1)
	}
	return p.peek().kind == wordToken && end == len(p.tokens) && strings.ContainsAny(p.peek().text, "RZNℝℤℕ")
}

func (p *parser) hasComparison() bool {
	for i := p.pos; i < len(p.tokens); i = p.after(i) {
		if p.at(i).is("?") {
			return false
		}
		if p.at(i).compares() {
			return true
		}
	}
	return false
}

// ends parses a,b or a..b or a to b, and also a count such as 0, 1, 2, ..., n. In a set, commas
// part members and not ends.
func (p *parser) ends(isSet bool) interval {
	var span interval
	if !p.peek().is("..") {
		span.low = p.sum()
	}
	at := p.peek().at
	switch {
	case p.accept("..", "..."):
		if !p.done() {
			span.high = p.sum()
		}
	case p.acceptKeyword("to"), p.accept(";"):
		span.high = p.sum()
	case p.accept(","):
		span.high = p.count(span.low, isSet)
	case p.done() || p.peek().is(":"):
		p.fail(at, "a domain needs two ends", domainForms)
	}
	if p.peek().is(",", ";") {
		p.failOnThirdEnd(p.peek().at)
	}
	return span
}

func (p *parser) failOnThirdEnd(at int) {
	p.fail(at, "the domain is ambiguous: it has two ends, so a comma may be a decimal comma", "write decimals with a point, as in 0.5,1.5")
}

// count parses what follows the first comma, and returns the upper end, or nil if there is none.
func (p *parser) count(first *node, isSet bool) *node {
	members, byOnes := []*node{first}, true
	for more := true; more && !p.done() && !p.peek().is("..."); more = p.accept(",") {
		next := p.sum()
		members, byOnes = append(members, next), byOnes && follows(next, members[len(members)-1])
	}
	switch dots := p.accept("..."); {
	case (dots || isSet) && !byOnes:
		p.fail(members[1].at, "a domain is an interval, or a count in steps of 1", "write [a, b] for an interval; other values need a table, or a condition in the formula")
	case dots:
		if p.accept(","); p.done() || p.peek().closes() {
			return nil
		}
		return p.sum()
	case len(members) == 1:
		p.fail(p.peek().at, "a domain needs two ends", domainForms)
	case len(members) > 2 && !isSet:
		p.failOnThirdEnd(members[2].at)
	}
	return members[len(members)-1]
}

// follows reports whether next is plainly one more than n, as in -1, 0 and in r, r + 1, r + 2.
func follows(next, n *node) bool {
	name, offset, ok := nameAndOffset(n)
	nextName, nextOffset, nextOK := nameAndOffset(next)
	return ok && nextOK && name == nextName && nextOffset == offset+1
}

// nameAndOffset returns n as a name, which may be "", plus a whole number.
func nameAndOffset(n *node) (name string, offset int64, ok bool) {
	sign := int64(1)
	switch {
	case n.kind == nameNode:
		return n.text, 0, true
	case n.kind == infixNode && n.text == "+" && n.args[0].kind == nameNode:
		name, n = n.args[0].text, n.args[1]
	}
	if n.isNegated() {
		sign = -1
	}
	size, ok := n.integer()
	return name, sign * int64(size), ok
}

// inequalities parses x > 0, 0 < x <= 1, x > 0 and x < 1, or |x| < 1.
func (p *parser) inequalities() (variable string, span interval) {
	for more := true; more && p.err == nil; more = p.accept("&&", "&", ",") || p.acceptKeyword("and") {
		links := p.comparison()
		if links.kind != chainNode || len(links.args) > 3 {
			p.fail(links.at, "a domain is one interval", domainForms)
			break
		}
		sides := []*node{links.args[0]}
		for _, link := range links.args[1:] {
			sides = append(sides, link.args[0])
		}
		own := p.variableAmong(sides, variable)
		name := withoutAbs(sides[own])
		if name.kind != nameNode || isConstant(name.text) && !p.known[name.text] || variable != "" && variable != name.text {
			p.fail(name.at, "the inequalities of a domain must bound one variable", domainForms)
		}
		variable = name.text
		if own > 0 {
			p.bound(&span, sides[own], links.args[own], sides[own-1], true)
		}
		if own+1 < len(sides) {
			p.bound(&span, sides[own], links.args[own+1], sides[own+1], false)
		}
	}
	if p.peek().is("||", "|") || p.peek().says("or") {
		p.fail(p.peek().at, "a domain is one interval", "put the condition in the formula, as a factor")
	}
	return variable, span
}

func withoutAbs(n *node) *node {
	if n.kind == callNode && n.text == "abs" {
		return n.args[0]
	}
	return n
}

// variableAmong returns which side of an inequality is the variable: the middle of three, unless
// that is a parameter, or else the one that looks most like it.
func (p *parser) variableAmong(sides []*node, variable string) int {
	likeness := func(side *node) int {
		switch n := withoutAbs(side); {
		case n.kind != nameNode || isConstant(n.text):
			return 0
		case n.text == variable:
			return 3
		case n.text == "x" || !p.known[n.text]:
			return 2
		}
		return 1
	}
	if len(sides) == 3 && p.known[sides[1].text] { // x > a > 0
		if i := slices.IndexFunc(sides, func(n *node) bool { return likeness(n) > 1 && !p.known[n.text] }); i >= 0 {
			return i
		}
	}
	if len(sides) == 3 || likeness(sides[1]) > likeness(sides[0]) {
		return 1
	}
	return 0
}

// bound narrows span by one comparison between the variable and end, which may be on its left.
func (p *parser) bound(span *interval, variable, link, end *node, endOnLeft bool) {
	upper, open := (link.text[0] == '<') != endOnLeft, len(link.text) == 1
	symmetric := variable != withoutAbs(variable)
	switch {
	case !oneOf(link.text, "<", "<=", ">", ">="), symmetric && !upper:
		p.fail(link.at, "a domain is one interval", "put the condition in the formula, as a factor")
	case upper && span.high != nil, (!upper || symmetric) && span.low != nil:
		p.fail(link.at, "the domain is bounded twice on the same side", domainForms)
	case symmetric:
		*span = interval{prefix("-", end.at, end), end, open, open}
	case upper:
		span.high, span.highOpen = end, open
	default:
		span.low, span.lowOpen = end, open
	}
}
