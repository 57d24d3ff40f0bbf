package notation

import (
	"strconv"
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
	if p.done() {
		p.fail(0, "the domain is empty", domainForms)
	}
	if t, sign := p.peek(), p.at(p.pos+1); t.kind == wordToken && (sign.is("=", "∈", ":") || sign.says("in")) {
		variable = p.name(t.text, t.at).text
		p.pos += 2
	}
	p.rewritten, p.variables = true, []string{"x"} // so that no word is cut to find a variable
	p.separateWords()
	switch t := p.peek(); {
	case t.is("{") && p.countArguments(p.pos) == 3 && p.at(p.pos+1).kind == wordToken && !p.at(p.pos+3).is("..."): // {x, 0, 1}
		p.inside(func() {
			variable = p.value(p.next()).text
			p.accept(",")
			span = p.ends()
		})
	case t.is("{", `\{`) && t.partner == len(p.tokens)-1:
		p.inside(func() { span = p.ends() })
	case t.says("c") && p.countArguments(p.pos+1) == 2: // R's c(0, 1)
		p.next()
		p.inside(func() { span = p.ends() })
	case p.seesInterval(), t.kind == wordToken && p.pos+1 == len(p.tokens) && strings.ContainsAny(t.text, "RZNℝℤℕ"):
		span = p.interval()
	case p.hasComparison():
		variable, span = p.inequalities()
	default:
		span = p.ends()
	}
	low, high := span.ends(0)
	p.finish(infix("-", 0, high, low))
	return variable, span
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

// ends parses a,b or a..b or a to b, and also a count such as 0, 1, 2, ..., n.
func (p *parser) ends() interval {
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
		span.high = p.count(span.low)
	case p.done() || p.peek().is(":"):
		p.fail(at, "a domain needs two ends", domainForms)
	}
	if p.peek().is(",", ";") {
		p.fail(p.peek().at, "the domain is ambiguous: it has two ends, so a comma may be a decimal comma", "write decimals with a point, as in 0.5,1.5")
	}
	return span
}

// count parses what follows the first comma: the upper end, perhaps after "1, 2, ...,".
func (p *parser) count(first *node) *node {
	start := p.pos
	if value, err := strconv.Atoi(first.text); err == nil {
		for value++; p.peek().text == strconv.Itoa(value) && p.at(p.pos+1).is(","); value++ {
			p.pos += 2
		}
	}
	if !p.accept("...") {
		p.pos = start
		if p.done() {
			return p.fail(p.peek().at, "a domain needs two ends", domainForms)
		}
		return p.sum()
	}
	if p.accept(","); p.done() || p.peek().closes() {
		return nil
	}
	return p.sum()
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

// variableAmong returns which side of an inequality is the variable: the middle of three, or else
// the one that looks most like it.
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
