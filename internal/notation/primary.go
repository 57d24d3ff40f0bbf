package notation

// primary parses a number, a name, a call, or anything that is closed at both ends.
func (p *parser) primary() *node {
	t := p.peek()
	switch {
	case t.kind == numberToken:
		return p.number()
	case p.seesIf():
		return p.ifStatement()
	case t.kind == wordToken && (p.known[t.text] || !isReserved(t.text) || p.at(p.pos+1).is("(")):
		return p.word()
	case t.is("|", "||"):
		return p.absoluteValue()
	case t.is(`\begin`):
		return p.cases()
	case p.seesCast():
		return p.cast()
	case t.opens():
		return p.group()
	case p.accept("√"):
		return p.radical("sqrt", t.at)
	case p.accept("∛"):
		return p.radical("cbrt", t.at)
	case p.accept(`\frac`):
		fraction := infix("/", t.at, p.texArgument(), p.texArgument())
		fraction.bracketed = true
		return fraction
	case p.accept(`\binom`):
		return call("choose", t.at, p.texArgument(), p.texArgument())
	case p.accept(`\sqrt`):
		return p.root(t)
	case t.kind == endToken:
		return p.fail(t.at, "the formula ends where a value should follow", "")
	}
	return p.fail(t.at, "a value is missing before "+shorten(t.text), "")
}

func (p *parser) number() *node {
	t := p.next()
	if t.text == "1" && p.peek().is("_") {
		return p.indicator()
	}
	return &node{kind: numberNode, text: t.text, at: t.at, integral: t.isInteger()}
}

// group parses a bracket: a value, a list, an absolute value, a floor or a ceiling.
func (p *parser) group() *node {
	open := p.peek()
	if index, ok := p.seesIndex(); ok { // ROOT's parameters: [0]*exp(-x/[1])
		p.pos += 3
		return p.name("p"+index, open.at)
	}
	var items []*node
	p.inside(func() {
		for more := true; more; more = p.accept(",") {
			items = append(items, p.stacked())
		}
	})
	switch {
	case len(items) > 1:
		return &node{kind: listNode, args: items, at: open.at}
	case open.is(`\lvert`):
		return call("abs", open.at, items[0])
	case open.is("⌊"):
		return call("floor", open.at, items[0])
	case open.is("⌈"):
		return call("ceil", open.at, items[0])
	}
	items[0].bracketed = true
	return items[0]
}

// seesIndex returns the digits of a [0] that comes next.
func (p *parser) seesIndex() (string, bool) {
	digits := p.at(p.pos + 1)
	return digits.text, p.peek().is("[") && digits.isInteger() && p.at(p.pos+2).is("]") && !p.dialect.has(LaTeX)
}

// stacked parses an expression, or two with TeX's \over or \choose between them.
func (p *parser) stacked() *node {
	top := p.expression()
	switch at := p.peek().at; {
	case p.accept(`\over`):
		return infix("/", at, top, p.expression())
	case p.accept(`\choose`):
		return call("choose", at, top, p.expression())
	}
	return top
}

// texArgument parses a group or, as in \frac12, a single character.
func (p *parser) texArgument() *node {
	p.nest()
	defer p.unnest()
	switch t := p.peek(); {
	case t.kind == numberToken && len(t.text) > 1 && isDigit(rune(t.text[0])) && isDigit(rune(t.text[1])):
		p.tokens[p.pos].text, p.tokens[p.pos].at = t.text[1:], t.at+1
		return &node{kind: numberNode, text: t.text[:1], at: t.at}
	case t.kind == wordToken:
		return p.value(p.next())
	}
	return p.primary()
}

// root parses the rest of \sqrt{x} or \sqrt[n]{x}.
func (p *parser) root(sign token) *node {
	degree := number(2, sign.at)
	if p.peek().is("[") {
		degree = p.group()
	}
	var operand *node
	if p.peek().kind == numberToken {
		operand = p.number()
	} else {
		operand = p.texArgument()
	}
	switch {
	case degree.kind == numberNode && degree.text == "2":
		return call("sqrt", sign.at, operand)
	case degree.kind == numberNode && degree.text == "3":
		return call("cbrt", sign.at, operand)
	}
	return p.apply(token{text: "nthroot", at: sign.at}, []argument{{value: operand}, {value: degree}})
}

// takeBar consumes a bar, which may be half of a ||.
func (p *parser) takeBar() bool {
	if t := p.peek(); t.is("||") {
		p.tokens[p.pos] = token{kind: symbolToken, text: "|", at: t.at + 1}
		return true
	}
	return p.accept("|")
}

func (p *parser) absoluteValue() *node {
	p.nest()
	defer p.unnest()
	open := p.peek()
	p.takeBar()
	p.bars++
	operand := p.sum()
	p.bars--
	if !p.takeBar() {
		return p.fail(open.at, "this bar is never closed", "add the missing |, or write abs(...)")
	}
	// |2|x| - 1| would otherwise be read as |2| x |-1|.
	if p.peek().gap == tight && p.seesOperand() {
		end := p.nextBar(p.pos)
		if p.at(end).is("||") || p.at(end).is("|") && p.at(end+1).is("+", "-") && !p.at(end-1).is("+", "-", "*", "/") {
			return p.fail(open.at, "ambiguous: it is not clear which of these bars open and which close", "write abs(...)")
		}
	}
	return call("abs", open.at, operand)
}

// nextBar returns the index of the first bar from i on, or of whatever shows that none is in reach.
func (p *parser) nextBar(i int) int {
	for t := p.at(i); t.kind != endToken && !t.closes() && !t.compares() && !t.is("|", "||", ",", "&", "&&", "?"); t = p.at(i) {
		i = p.after(i)
	}
	return i
}

// barOpens tells the bar of 2|x| from that of (x < 0) | (x > 1).
func (p *parser) barOpens(last *node) bool {
	next := p.at(p.pos + 1)
	afterCondition := last.isCondition() || p.comparing
	beforeCondition := next.is("~", "!") || next.is("(") && p.seesSet(p.pos+1) || next.gap != tight && !p.dialect.has(LaTeX)
	if next.is("|") || afterCondition && beforeCondition {
		return false
	}
	return p.at(p.nextBar(p.pos+1)).is("|", "||")
}
