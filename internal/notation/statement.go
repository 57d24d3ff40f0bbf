package notation

import (
	"slices"
	"strings"
)

// isReserved reports whether a word can never be a name, unless it is given a value.
func isReserved(word string) bool { return oneOf(word, "and", "or", "not", "let", "if", "else") }

// isKeyword reports whether a word that follows a value is grammar rather than a factor.
func isKeyword(word string) bool {
	return isReserved(word) ||
		oneOf(word, "for", "when", "where", "in", "to", "then", "elif", "return", "otherwise", "Otherwise", "elsewhere")
}

// formula parses a whole text.
func (p *parser) formula() *node {
	if p.dialect.has(Spreadsheet) {
		p.accept("=")
	}
	p.trim()
	if p.done() {
		return p.fail(0, "the formula is empty", "")
	}
	p.dropEquationNumber()
	defaults := p.head()
	p.partClauses()
	p.separateWords()
	tree := p.statement()
	if t := p.peek(); t.is(";") {
		p.fail(t.at, "a formula is one value, and ; only ends a definition", "write let z = ...; before the value")
	}
	for _, d := range slices.Backward(defaults) {
		tree = let(d.name, d.at, d.value, tree)
	}
	return p.finish(tree)
}

// finish checks that nothing is left over, neither in the text nor in the tree.
func (p *parser) finish(tree *node) *node {
	if !p.done() {
		return p.unexpected()
	}
	if deepest := tree.below(maxTerms); deepest != nil {
		return p.fail(deepest.at, tooManyTerms, "")
	}
	if list := tree.find(func(n *node) bool { return n.kind == listNode }); list != nil {
		return p.fail(list.at, "this bracket holds a list where one value should be", "")
	}
	return tree
}

// trim drops the punctuation at the end of a sentence or a statement, and braces around it all.
func (p *parser) trim() {
	for {
		last := len(p.tokens) - 1
		switch {
		case last < p.pos:
			return
		case p.at(last).is(";", ",", "."):
		case p.peek().is("{") && p.peek().partner == last && p.at(last).is("}"):
			p.pos++
		default:
			return
		}
		p.tokens = p.tokens[:last]
		p.rewritten = true
	}
}

// startsStatement reports whether the next token begins a new line of a program.
func (p *parser) startsStatement() bool {
	return p.statements && p.brackets == 0 && p.peek().gap == newLine && !p.dialect.has(LaTeX)
}

// statement parses definitions and conditions up to the value that they lead to.
func (p *parser) statement() *node {
	p.nest()
	defer p.unnest()
	switch {
	case p.peek().is("{") && p.at(p.pos+1).says("return", "if"):
		open := p.next()
		value := p.statement()
		p.accept(";")
		p.close(open)
		return value
	case p.seesIf():
		return p.ifStatement()
	case p.acceptKeyword("return"):
		return p.expression()
	case p.acceptKeyword("let"):
		return p.definition(true)
	}
	start := p.pos
	for isType(p.peek().text) && p.at(p.pos+1).kind == wordToken {
		p.next()
	}
	if p.peek().kind == wordToken && p.assignmentLength(p.pos+1) > 0 && !p.dialect.has(Spreadsheet) {
		return p.definition(false)
	}
	p.pos = start
	return p.clausesAfter(p.stacked())
}

// assignmentLength returns how many tokens from i on make a sign of definition, or 0. R's arrow
// must not be the x<-1 of the plain language.
func (p *parser) assignmentLength(i int) int {
	if p.at(i).defines() {
		return 1
	}
	name, minus, value := p.at(i-1), p.at(i+1), p.at(i+2)
	if !p.at(i).is("<") || !minus.is("-") || minus.gap != tight {
		return 0
	}
	startsLineOfR := p.dialect.has(R) && !p.known[name.text] && (name.gap == newLine || p.at(i-2).is("{", ";"))
	if value.says("function") || (value.gap != tight || startsLineOfR) && name.text != "x" && !p.given[name.text] {
		return 2
	}
	return 0
}

// definition parses name = value and what follows. If nothing does, as in y = 2x, it is the formula.
func (p *parser) definition(isLet bool) *node {
	kind, t := p.at(p.pos-1), p.next()
	length := p.assignmentLength(p.pos)
	if t.kind != wordToken || length == 0 || strings.Contains(t.text, ".") {
		return p.fail(t.at, "a name and = should follow let", "write let z = x/2; exp(-z^2)")
	}
	sign := p.peek()
	p.pos += length
	p.statements = p.statements || !isLet
	p.rewritten = p.rewritten || !isLet
	name := p.resolve(t.text)
	before := p.uses[name]
	value := p.expression()
	if !isLet && (p.done() || p.peek().is(",") || p.seesKeyword("where") || isOpenChoice(value)) {
		// Both k = 2*k and k = 0 ? a : b were meant to compare.
		if p.uses[name] > before && !p.defined[name] || p.choosesByNumber(value) {
			return p.fail(sign.at, "a formula is one value, not an equation", "keep one side of it, or write == to compare")
		}
		return p.clausesAfter(value)
	}
	if !p.accept(";") && !p.startsStatement() {
		if p.done() {
			return p.fail(t.at, "a value must follow this definition", "write let z = x/2; exp(-z^2)")
		}
		return p.unexpected()
	}
	value = p.converted(kind, value)
	// A variable that is assigned again keeps its type.
	p.integral[name] = value.integral && (!p.defined[name] && !p.known[name] || p.integral[name])
	p.defined[name], before = true, p.uses[name]
	body := p.rest()
	if !isLet && p.uses[name] == before {
		return p.fail(t.at, shorten(name)+" is defined here and never used", "remove it, or join the lines with an operator")
	}
	return let(name, t.at, value, body)
}

// choosesByNumber reports whether n is a choice whose condition is no test of anything.
func (p *parser) choosesByNumber(n *node) bool {
	return n.kind == choiceNode && !p.isLogical(n.args[0])
}

// seesIf tells the statement from the function if(condition, a, b).
func (p *parser) seesIf() bool {
	return p.seesKeyword("if", "elif") && p.countArguments(p.pos+1) < 2
}

// ifStatement parses if (c) a else b, if c then a else b, and if c: return a with what follows it.
func (p *parser) ifStatement() *node {
	p.nest()
	defer p.unnest()
	t := p.next()
	var condition *node
	if follower := p.at(p.after(p.pos)); p.peek().is("(") && !follower.compares() &&
		!follower.is("&&", "||", "&", "|", "*", "/", "^", "**") && !follower.says("and", "or") {
		condition = p.group()
	} else {
		condition = p.disjunction()
	}
	p.accept(":")
	p.acceptKeyword("then")
	p.statements = true
	returns := p.peek().says("return") || p.at(p.pos+1).says("return")
	then := p.rest()
	p.accept(";")
	if p.acceptKeyword("else") {
		p.accept(":")
	} else if !returns && !p.peek().says("elif") || p.done() {
		return p.fail(t.at, "this if has no else", "give the value where the condition fails")
	}
	return choice(t.at, condition, then, p.rest())
}

// rest parses what follows a definition or a condition. Within brackets, it holds no statements.
func (p *parser) rest() *node {
	if p.brackets > 0 {
		return p.expression()
	}
	return p.statement()
}
