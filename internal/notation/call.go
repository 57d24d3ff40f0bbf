package notation

import (
	"strings"
	"unicode/utf8"
)

// isClassic reports whether mathematicians write a function without brackets, as in sin x.
func isClassic(word string) bool {
	circular := strings.TrimSuffix(strings.TrimPrefix(word, "arc"), "h")
	return oneOf(circular, "sin", "cos", "tan", "sec", "csc", "cot") ||
		oneOf(word, "exp", "log", "ln", "log2", "log10", "sqrt", "erf", "erfc", "sgn")
}

// meanings returns what a spelling may mean. Case matters only where the table says so.
func (p *parser) meanings(spelling string) []Function {
	if exact := p.words.Meanings(spelling); exact != nil || isLetter(spelling) {
		return exact
	}
	return p.words.Meanings(strings.ToLower(spelling))
}

// isFunctionName also knows those with an index, such as log_2 and K_1.
func (p *parser) isFunctionName(word string) bool {
	base, _, indexed := strings.Cut(word, "_")
	return len(p.meanings(word)) > 0 || isSelector(word) || indexed && len(p.meanings(base+"_")) > 0
}

// seesFunction reports whether the next word is used as a function.
func (p *parser) seesFunction() bool {
	t, next := p.peek(), p.at(p.pos+1)
	if t.kind != wordToken || !p.isFunctionName(t.text) {
		return false
	}
	return next.opensArguments() && !isLetter(t.text) || !p.hasValue(t.text) && (next.opensArguments() || isClassic(t.text))
}

// countArguments returns the number of items in the bracket that token i opens, or 0.
func (p *parser) countArguments(i int) int {
	if !p.at(i).opensArguments() || p.at(i+1).closes() {
		return 0
	}
	count := 1
	for i++; p.at(i).kind != endToken && !p.at(i).closes(); i = p.after(i) {
		if p.separates(p.at(i)) {
			count++
		}
	}
	return count
}

func (p *parser) separates(t token) bool {
	return t.is(",") || t.is(";") && p.dialect.has(Spreadsheet|capitals)
}

// word parses a name, or a function with its arguments.
func (p *parser) word() *node {
	t := p.next()
	valued := t.library == 0 && p.hasValue(t.text)
	index, indexed := p.seesIndex()
	switch {
	case indexed && p.peek().gap == tight && !p.isFunctionName(t.text) && (!valued || p.hasValue(t.text+index)):
		p.pos += 3
		return p.name(t.text+index, t.at)
	case t.says("e") && !valued && p.seesFlattenedExponent():
		return p.fail(p.peek().at, flattened, "write e^(-...), or e - ... with spaces")
	case !valued && p.isFlattenedPower(t.text):
		letter, digit := t.text[:len(t.text)-1], t.text[len(t.text)-1:]
		return p.fail(t.at, flattened, "write "+letter+"^"+digit+" for a power, or "+letter+"_"+digit+" for a name")
	case t.says("I", "χ") && p.peek().is("_") && p.seesSet(p.pos+1):
		return p.indicator()
	case t.says("I") && !valued && p.seesSet(p.pos) && p.countArguments(p.pos) == 1:
		return p.group()
	case p.peek().is("(") && p.at(p.pos+1).is(")") && !p.at(p.pos+2).is(".") && p.isConstantCall(t):
		p.pos += 2
		t.library |= C
		return p.value(t)
	}
	if !valued {
		if result := p.indexedFunction(t); result != nil {
			return result
		}
		if p.peek().is("^") && p.takesPower(t) {
			return p.raisedFunction(t)
		}
	}
	switch {
	case p.peek().opensArguments() && !p.startsStatement() && p.isCall(t, valued):
		return p.call(t, nil)
	case !valued && isClassic(t.text) && p.seesBareArgument():
		return p.apply(t, []argument{{value: p.bareArgument()}})
	case !valued && isClassic(t.text) && t.whole:
		return p.fail(t.at, t.text+" needs an argument", "write "+t.text+"(...)")
	}
	return p.value(t)
}

const flattened = "ambiguous: this may be an exponent that was flattened when it was copied"

// seesFlattenedExponent reports whether the e just read goes on as in λe−λx or 2e-x. The e-x of the
// plain language is a difference.
func (p *parser) seesFlattenedExponent() bool {
	minus := p.peek()
	return minus.is("-") && minus.gap == tight && (p.text[minus.at] != '-' || p.at(p.pos-2).endsValue() && p.at(p.pos+1).gap == tight)
}

// isFlattenedPower reports whether word is like the x2 of exp(−x2/2), in a text copied from a page.
func (p *parser) isFlattenedPower(word string) bool {
	letter, size := utf8.DecodeRuneInString(word)
	return p.copied && oneOf(word[size:], "2", "3", "4") && !p.alone[string(letter)+"1"] && !p.isFunctionName(word)
}

func (p *parser) isConstantCall(t token) bool {
	meanings := p.words.Meanings(t.text)
	return t.says("pi", "E") || len(meanings) > 0 && len(meanings[0].Params) == 0
}

func (p *parser) seesBareArgument() bool {
	return p.seesOperand() || p.peek().is("|") && p.bars == 0
}

// seesSet reports whether the bracket at i holds a condition or an interval.
func (p *parser) seesSet(i int) bool {
	if p.at(i).is("{") && p.at(i+1).opensArguments() && p.after(i+1) == p.at(i).partner {
		if i++; p.countArguments(i) == 2 {
			return true
		}
	}
	compares := false
	for j := i + 1; j < p.at(i).partner; j = p.after(j) {
		if p.at(j).is("?") || p.at(j).says("if") {
			return false
		}
		compares = compares || p.at(j).compares() || p.at(j).is("∈")
	}
	return compares
}

// isCall tells f(1 - x) from the product x(1 - x).
func (p *parser) isCall(t token, valued bool) bool {
	if p.countArguments(p.pos) != 1 || t.library != 0 {
		return true
	}
	takesOne, constant := isSelector(t.text), isConstant(t.text)
	for _, f := range p.meanings(t.text) {
		takesOne = takesOne || len(f.Params) > 0 && len(f.Params)-len(f.Defaults) <= 1
		constant = constant || len(f.Params) == 0
	}
	isValue := valued || constant || p.alone[t.text]
	letter := isLetter(t.text) || t.says("Phi")
	switch {
	case takesOne && valued && t.says("Γ", "Gamma"):
		return p.choose(t.at, 2, t.text+" is both a parameter and the gamma function") == 0
	case takesOne:
		return !letter || !isValue
	case isValue || letter:
		return false
	}
	// It is a mistake either way. LaTeX's \mathit{rate}(1 - x) is likelier a name that lacks a value.
	return p.isFunctionName(t.text) || !t.whole || !p.dialect.has(LaTeX)
}

// indexedFunction parses log_2 x, I_0(x) or K_{1/3}(x), and returns nil for any other word.
func (p *parser) indexedFunction(t token) *node {
	base, label, joined := strings.Cut(t.text, "_")
	if !joined && !p.peek().is("_") || len(p.meanings(base+"_")) == 0 {
		return nil
	}
	applied := p.peek().opensArguments() && !p.alone[t.text] || isClassic(base) && p.seesBareArgument()
	var index *node
	switch {
	case !joined:
		p.next()
		index = p.texArgument()
	case label == "" || !applied:
		return nil
	case len(p.meanings(t.text)) > 0: // log_e
		return p.applyToNext(t)
	case strings.TrimFunc(label, isDigit) == "":
		index = &node{kind: numberNode, text: label, at: t.at}
	default:
		index = p.name(label, t.at)
	}
	t.text = base + "_"
	if p.peek().opensArguments() {
		return p.call(t, []argument{{value: index}})
	}
	return p.apply(t, []argument{{value: index}, {value: p.bareArgument()}})
}

// takesPower reports whether t may have its power before its argument, as in sin^2 x and Γ^2(x).
func (p *parser) takesPower(t token) bool {
	if isClassic(t.text) {
		return true
	}
	end := p.pos + 1
	if p.at(end).is("-") {
		end++
	}
	return p.at(p.after(end)).is("(") && t.says("Γ", "Φ", "Phi", "asin", "acos", "atan", "sinc")
}

func (p *parser) raisedFunction(t token) *node {
	p.nest()
	defer p.unnest()
	caret := p.next()
	negative := p.accept("-")
	var exponent *node
	if p.peek().kind == wordToken {
		exponent = p.value(p.next())
	} else {
		exponent = p.primary()
	}
	if negative {
		exponent = prefix("-", caret.at, exponent)
	}
	if !p.seesBareArgument() {
		if t.says("exp") || t.whole {
			return p.fail(caret.at, t.text+" is a function, and needs an argument", "write "+t.text+"(...)")
		}
		return infix("^", caret.at, p.value(t), exponent)
	}
	if size, whole := exponent.integer(); whole && size == 1 && exponent.isNegated() {
		inverse := token{text: t.text + "^-1", at: t.at}
		// By convention these are inverses, while cosh^-1 is also written for 1/cosh.
		settled := !isClassic(t.text) || t.says("erf", "erfc") || p.dialect.has(LaTeX) && t.says("sin", "cos", "tan")
		if len(p.meanings(inverse.text)) > 0 &&
			(settled || p.choose(caret.at, 2, "a function to the power -1 may be its inverse or its reciprocal") == 0) {
			return p.applyToNext(inverse)
		}
	}
	result := infix("^", caret.at, p.applyToNext(t), exponent)
	result.bracketed = true
	return result
}

func (p *parser) applyToNext(name token) *node {
	if p.peek().opensArguments() {
		return p.call(name, nil)
	}
	return p.apply(name, []argument{{value: p.bareArgument()}})
}

// call parses the arguments of a function, which may already have some.
func (p *parser) call(name token, args []argument) *node {
	if name.says("PDF", "CDF") && p.at(p.pos+2).is("[") {
		return p.distributionCall(name)
	}
	if p.peek().is("[") && name.library == 0 && p.dialect.has(Mathematica) {
		name.library = Mathematica
	}
	frozen := p.at(p.after(p.pos)).is(".")
	if !frozen && !p.isFunctionName(name.text) {
		return p.unknownFunction(name)
	}
	args = append(args, p.arguments(name)...)
	if frozen { // SciPy's norm(0, 1).pdf(x)
		p.next()
		method := p.next()
		name.text += "." + method.text
		if method.kind != wordToken || !p.peek().is("(") {
			return p.fail(method.at, "a method such as pdf(x) should follow the dot", "")
		}
		args = append(p.arguments(name), args...)
	}
	return p.apply(name, args)
}

// distributionCall parses the rest of Mathematica's PDF[NormalDistribution[0, 1], x].
func (p *parser) distributionCall(method token) *node {
	var name token
	var args []argument
	p.inside(func() {
		name = p.next()
		name.text += "." + method.text
		args = p.arguments(name)
		if !p.accept(",") {
			p.fail(method.at, method.text+" needs a distribution and a variable", "")
		}
		args = append([]argument{{value: p.expression()}}, args...)
	})
	return p.apply(name, args)
}

// arguments parses the bracket that comes next.
func (p *parser) arguments(function token) []argument {
	var args []argument
	if p.peek().is("{") && p.at(p.pos+1).is("(") && p.after(p.pos+1) == p.peek().partner { // \max{\left(a, b\right)}
		p.inside(func() { args = p.arguments(function) })
		return args
	}
	p.inside(func() {
		for !p.peek().closes() && !p.done() {
			args = append(args, p.argument(function))
			if !p.acceptSeparator() {
				break
			}
			if p.peek().closes() && !p.dialect.has(Python) {
				p.fail(p.peek().at, "an argument is missing before "+p.peek().text, "")
			}
		}
	})
	return args
}

// acceptSeparator consumes a comma, or a spreadsheet's semicolon. Where semicolons separate,
// commas are decimal, so no formula may have both.
func (p *parser) acceptSeparator() bool {
	t := p.peek()
	if !p.separates(t) {
		return false
	}
	if p.separator != "" && p.separator != t.text {
		p.fail(t.at, "arguments are parted by both commas and semicolons", "")
	}
	p.separator = p.next().text
	return true
}

func (p *parser) argument(function token) argument {
	t := p.peek()
	if t.kind == wordToken && p.at(p.pos+1).is("=") && !p.dialect.has(Spreadsheet|capitals|LaTeX) && !function.says("if") {
		p.pos += 2
		return argument{name: strings.ReplaceAll(t.text, ".", "_"), at: t.at, value: p.namedValue(t)}
	}
	return argument{value: p.stacked()}
}

// namedValue parses the value of a named argument. That of one of R's flags may be a T or an F.
func (p *parser) namedValue(name token) *node {
	switch {
	case !name.says("log", "lower.tail") || p.hasValue(p.peek().text):
	case p.acceptKeyword("T"):
		return number(1, name.at)
	case p.acceptKeyword("F"):
		return number(0, name.at)
	}
	return p.expression()
}
