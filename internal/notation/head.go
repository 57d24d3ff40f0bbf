package notation

import "strings"

// head consumes what declares a function before its formula, such as f(r) =, lambda x: or
// double f(double x) {. It notes the variables, and returns a let for each default, without a body.
func (p *parser) head() []*node {
	start := p.pos
	p.skipName()
	from, to, body, dialect := p.signature()
	if body == 0 {
		p.pos = start
		return nil
	}
	p.dialect |= dialect
	p.rewritten = true
	defaults := p.parameters(from, to)
	p.pos = body
	p.trim()
	return defaults
}

// skipName passes the f = or f <- before a lambda.
func (p *parser) skipName() {
	i := p.pos
	if p.at(i).says("const", "auto", "var", "let") {
		i++
	}
	if length := p.assignmentLength(i + 1); p.at(i).kind == wordToken && length > 0 {
		p.pos = i + 1 + length
	}
}

// signature looks for a list of parameters at the current token. It returns the range of their
// tokens, the index at which the body starts or else 0, and the notation that this shows.
func (p *parser) signature() (from, to, body int, dialect Dialect) {
	i := p.pos
	t, end := p.at(i), p.after(i+1)
	switch {
	case t.says("lambda") && p.at(i+1).kind == wordToken:
		for end = i + 1; !p.at(end).is(":", "?") && p.at(end).kind != endToken; {
			end = p.after(end)
		}
		if p.at(end).is(":") {
			return i + 1, end, end + 1, Python
		}
	case t.is("@") && p.at(i+1).is("("):
		return i + 2, end - 1, end, MATLAB
	case t.says("function") && p.at(i+1).is("("):
		return i + 2, end - 1, end, R
	case t.kind == wordToken && p.at(i+1).is("->"):
		return i, i + 1, i + 2, 0
	case t.is("(") && p.at(p.after(i)).is("->"):
		return i + 1, p.after(i) - 1, p.after(i) + 1, 0
	case t.says("Function") && p.at(i+1).is("[") && end == len(p.tokens) && p.at(p.after(i+2)).is(","):
		p.tokens = p.tokens[:end-1]
		return i + 2, p.after(i + 2), p.after(i+2) + 1, Mathematica
	case t.is(`\frac`) || t.kind == wordToken && p.at(i+1).is("/"):
		return p.derivative()
	case isType(t.text) && !p.known[t.text]:
		return p.typedSignature()
	}
	return p.leftHandSide()
}

// typedSignature looks for def f(x):, double f(double x) { or func(x float64) float64 {.
func (p *parser) typedSignature() (from, to, body int, dialect Dialect) {
	open := p.pos
	for p.at(open).kind == wordToken {
		open++
	}
	end := p.after(open)
	for body = end; p.at(body).is("->") || isType(p.at(body).text); {
		body++
	}
	switch {
	case !p.at(open).is("("):
	case p.at(body).is(":"):
		return open + 1, end - 1, body + 1, Python
	case p.at(body).is("{") && p.peek().says("function"):
		return open + 1, end - 1, body, JavaScript
	case p.at(body).is("{"):
		return open + 1, end - 1, body, C
	}
	return 0, 0, 0, 0
}

// derivative looks for the dN/dE = or \frac{dN}{dE} = with which physicists start a density.
func (p *parser) derivative() (from, to, body int, dialect Dialect) {
	top, bottom, sign := p.pos, p.pos+2, p.pos+3
	if p.peek().is(`\frac`) {
		top, bottom = p.pos+2, p.after(p.pos+1)+1
		sign = p.after(bottom - 1)
	}
	variable, differential := strings.CutPrefix(p.at(bottom).text, "d")
	if variable == "" { // d\theta
		bottom++
		variable = p.at(bottom).text
	}
	if !strings.HasPrefix(p.at(top).text, "d") || !differential || !isLetter(variable) || !p.at(sign).is("=", "∝") ||
		p.peek().is(`\frac`) && sign != bottom+2 {
		return 0, 0, 0, 0
	}
	p.tokens[bottom].text = variable
	return bottom, bottom + 1, sign + 1, 0
}

// leftHandSide looks for f(x) =, F^{-1}(u) =, f[x_] := or P(X = k) =.
func (p *parser) leftHandSide() (from, to, body int, dialect Dialect) {
	name, open := p.peek(), p.pos+1
	for p.at(open).is("^", "_") {
		open = p.after(open + 1)
	}
	end := p.after(open)
	if name.kind != wordToken || isClassic(name.text) || !p.at(open).is("(", "[", `\{`) ||
		!p.at(end).is("=", ":=", "∝") || p.dialect.has(Spreadsheet) {
		return 0, 0, 0, 0
	}
	from = open + 1
	if name.says("P", "Pr", "Prob") && p.at(from+1).compares() {
		from += 2
	}
	if strings.HasSuffix(p.at(from).text, "_") {
		dialect = Mathematica
	}
	return from, end - 1, end + 1, dialect
}

// parameters notes the variables among the given tokens, and returns a let for each default.
// Those after the ; or | of f(x; a) are parameters, whose values come from elsewhere.
func (p *parser) parameters(from, to int) (defaults []*node) {
	variable := true
	for p.pos = from; p.pos < to && p.err == nil; {
		t := p.next()
		switch {
		case t.is(";", "|"):
			variable = false
		case t.is(":", "*", "?"): // an annotation, or a pointer whose elements are the names
			p.next()
		case t.kind == wordToken && !isType(t.text):
			name := p.resolve(strings.TrimSuffix(t.text, "_"))
			if p.peek().is(":") && p.pos < to {
				p.pos += 2
			}
			if p.pos < to && p.accept("=") {
				if value := p.sum(); !p.known[name] {
					defaults = append(defaults, &node{kind: letNode, text: name, at: t.at, args: []*node{value}})
				}
			} else if variable {
				p.variables = append(p.variables, name)
			}
			p.declare(name)
		}
	}
	return defaults
}
