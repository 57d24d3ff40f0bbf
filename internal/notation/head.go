package notation

import "strings"

// head consumes what declares a function before its formula, such as f(r) =, lambda x: or
// double f(double x) {. It notes the variables, and returns the defaults of the others.
func (p *parser) head() []argument {
	start := p.pos
	p.skipName()
	s := p.signature()
	if s.body == 0 {
		p.pos = start
		return nil
	}
	p.dialect |= s.dialect
	p.rewritten = true
	defaults := p.parameters(s.from, s.to)
	p.pos = s.body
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

// A signature says where the parts of a function's declaration are. The zero value is none.
type signature struct {
	from, to int     // the tokens of the parameters
	body     int     // the first token of the formula
	dialect  Dialect // the notation that it shows
}

// signature looks for a list of parameters at the current token.
func (p *parser) signature() signature {
	i := p.pos
	t, end := p.at(i), p.after(i+1)
	switch {
	case t.says("lambda") && p.at(i+1).kind == wordToken:
		for end = i + 1; !p.at(end).is(":", "?") && p.at(end).kind != endToken; {
			end = p.after(end)
		}
		if p.at(end).is(":") {
			return signature{i + 1, end, end + 1, Python}
		}
	case t.is("@") && p.at(i+1).is("("):
		return signature{i + 2, end - 1, end, MATLAB}
	case t.says("function") && p.at(i+1).is("("):
		return signature{i + 2, end - 1, end, R}
	case t.says("function") && p.at(len(p.tokens)-1).says("end"):
		return p.blockSignature()
	case t.kind == wordToken && p.at(i+1).is("->"):
		return signature{i, i + 1, i + 2, 0}
	case t.is("(") && p.at(p.after(i)).is("->"):
		return signature{i + 1, p.after(i) - 1, p.after(i) + 1, 0}
	case t.says("Function") && p.at(i+1).is("[") && end == len(p.tokens) && p.at(p.after(i+2)).is(","):
		p.tokens = p.tokens[:end-1]
		return signature{i + 2, p.after(i + 2), p.after(i+2) + 1, Mathematica}
	case t.is(`\frac`) || t.kind == wordToken && p.at(i+1).is("/"):
		return p.derivative()
	case t.is("[") && p.at(p.after(i)).is("(") && isType(p.at(p.after(i)+1).text): // a lambda of C++
		p.pos = p.after(i)
		return p.typedSignature()
	case isType(t.text) && !p.known[t.text]:
		return p.typedSignature()
	}
	return p.leftHandSide()
}

// typedSignature looks for def f(x):, double f(double x) { or func(x float64) float64 {.
func (p *parser) typedSignature() signature {
	open := p.pos
	for p.at(open).kind == wordToken {
		open++
	}
	end := p.after(open)
	body := end
	for p.at(body).is("->") || isType(p.at(body).text) {
		body++
	}
	switch {
	case !p.at(open).is("("):
	case p.at(body).is(":"):
		return signature{open + 1, end - 1, body + 1, Python}
	case p.at(body).is("{") && p.peek().says("function"):
		return signature{open + 1, end - 1, body, JavaScript}
	case p.at(body).is("{"):
		return signature{open + 1, end - 1, body, C}
	}
	return signature{}
}

// blockSignature looks for Julia's function f(x) or MATLAB's function y = f(x), and drops their end.
func (p *parser) blockSignature() signature {
	open, dialect := p.pos+2, Julia
	if p.at(open).is("=") {
		open, dialect = open+2, MATLAB
	}
	if !p.at(open).is("(") {
		return signature{}
	}
	p.tokens = p.tokens[:len(p.tokens)-1]
	return signature{open + 1, p.after(open) - 1, p.after(open), dialect}
}

// differential returns the variable of a dx or d\theta at token i and the index that follows it, or "".
func (p *parser) differential(i int) (variable string, end int) {
	variable, found := strings.CutPrefix(p.at(i).text, "d")
	if variable == "" {
		i++
		variable = p.at(i).text
	}
	if !found || !isLetter(variable) {
		return "", 0
	}
	return variable, i + 1
}

// derivative looks for the dN/dE = or \frac{dN}{dE} = with which physicists start a density.
func (p *parser) derivative() signature {
	top, bottom, braces := p.pos, p.pos+2, 0
	if p.peek().is(`\frac`) {
		top, bottom, braces = p.pos+2, p.after(p.pos+1)+1, 1
	}
	variable, end := p.differential(bottom)
	if !strings.HasPrefix(p.at(top).text, "d") || variable == "" || !p.at(end+braces).defines() {
		return signature{}
	}
	p.tokens[end-1].text = variable
	return signature{end - 1, end, end + braces + 1, 0}
}

// leftHandSide looks for f(x) =, F^{-1}(u) =, f[x_] :=, P(X = k) = or f(v) dv =.
func (p *parser) leftHandSide() signature {
	name, open := p.peek(), p.pos+1
	for p.at(open).is("^", "_") {
		open = p.after(open + 1)
	}
	if name.kind != wordToken || isClassic(name.text) || !p.at(open).is("(", "[", `\{`) || p.dialect.has(Spreadsheet) {
		return signature{}
	}
	s := signature{from: open + 1, to: p.after(open) - 1, body: p.after(open) + 1}
	if variable, end := p.differential(s.to + 1); variable != "" && p.at(end).defines() && p.dropDifferential(variable) {
		s.body = end + 1
	}
	if !p.at(s.body - 1).defines() {
		return signature{}
	}
	if sign := p.at(s.from + 1); name.says("P", "Pr", "Prob") && sign.compares() {
		s.from += 2
		p.cumulative = sign.is("<", "<=")
		if sign.is(">", ">=") {
			p.fail(sign.at, "this is the probability of the upper tail, which is neither a density nor a CDF", "give 1 minus the formula as the CDF")
		}
	}
	p.checkFirstParameter(s)
	if _, isPattern := withoutPattern(p.at(s.from).text); isPattern {
		s.dialect = Mathematica
	}
	return s
}

// checkFirstParameter refuses f(x^2) = and f(cos θ) =, which are no functions of x or θ itself.
func (p *parser) checkFirstParameter(s signature) {
	for i := s.from; i < s.to && !p.at(i).is(",", ";", "|", "=", ":"); i++ {
		if t := p.at(i); t.kind == numberToken || t.is("^", "+", "-", "*", "/", `\frac`, `\sqrt`) || isClassic(t.text) && p.at(i+1).kind == wordToken {
			p.fail(t.at, "a left-hand side must name the variable, not a formula of it", "give that formula a name, and write the right-hand side in it")
		}
	}
}

// dropDifferential drops the dv that ends the text, and reports whether there was one.
func (p *parser) dropDifferential(variable string) bool {
	for i := len(p.tokens) - 2; i < len(p.tokens); i++ {
		if found, end := p.differential(i); found == variable && end == len(p.tokens) {
			p.tokens = p.tokens[:i]
			return true
		}
	}
	return false
}

// withoutPattern returns the name in Mathematica's x_ or x_Real.
func withoutPattern(word string) (name string, isPattern bool) {
	if i := strings.LastIndex(word, "_"); i > 0 && oneOf(word[i+1:], "", "Real", "Integer") {
		return word[:i], true
	}
	return word, false
}

// parameters notes the variables among the given tokens, and returns the defaults of the others.
// Those after the ; or | of f(x; a) are parameters, whose values come from elsewhere.
func (p *parser) parameters(from, to int) (defaults []argument) {
	variable := true
	for p.pos = from; p.pos < to && p.err == nil; {
		before, t := p.at(p.pos-1), p.next()
		switch {
		case t.is(";", "|"):
			variable = false
		case t.is(":", "*", "?"): // an annotation, or a pointer whose elements are the names
			p.next()
		case t.kind == wordToken && !isType(t.text):
			word, _, _ := strings.Cut(t.text, ".") // Julia's x::Real
			word, _ = withoutPattern(word)
			name := p.resolve(word)
			p.integral[name] = isIntegerType(before.text) || isIntegerType(p.peek().text)
			if p.peek().is(":") && p.pos < to {
				p.pos += 2
			}
			if p.pos < to && p.accept("=") {
				if value := p.sum(); !p.known[name] {
					defaults = append(defaults, argument{name, t.at, value})
				}
			} else if variable {
				p.variables = append(p.variables, name)
			}
			p.declare(name)
		}
	}
	return defaults
}
