package notation

import (
	"slices"
	"strings"
)

// partClauses puts in the comma that is left out before a condition, as in 2x \quad 0 < x < 1.
// Without it, the start of the condition would be taken for a factor.
func (p *parser) partClauses() {
	var starts []int
	for i := p.pos + 1; i < len(p.tokens); i++ {
		if p.at(i).gap == apart && p.at(i-1).endsValue() && p.seesCondition(i) {
			starts = append(starts, i)
		}
	}
	const why = "this may start a condition on the whole formula, or be a factor"
	if i := p.spacedClause(); starts == nil && i > 0 && (p.at(i).kind == numberToken || p.choose(p.at(i).at, 2, why) == 0) {
		starts = []int{i}
	}
	if starts == nil {
		return
	}
	tokens, from := make([]token, 0, len(p.tokens)+len(starts)), 0
	for _, i := range starts {
		tokens = append(append(tokens, p.tokens[from:i]...), token{kind: symbolToken, text: ",", at: p.tokens[i].at})
		from = i
	}
	p.tokens = append(tokens, p.tokens[from:]...)
	pairBrackets(p.tokens)
}

// seesCondition reports whether the words from token i up to the next pause make a condition.
func (p *parser) seesCondition(i int) bool {
	if p.at(i).is("(") && p.seesSet(i) && p.pauses(p.after(i)) {
		return true
	}
	for j := i; j == i || !p.pauses(j); j = p.after(j) {
		if t := p.at(j); t.compares() || t.is("∈") || t.kind == wordToken && isKeyword(t.text) {
			return j > i && (t.kind != wordToken || t.says("in"))
		}
	}
	return false
}

// pauses reports whether a value or a condition must end before token i.
func (p *parser) pauses(i int) bool {
	t := p.at(i)
	return t.kind == endToken || t.closes() || t.is(",", ";", ".", "?", `\\`, "&") || t.gap == apart && !t.compares()
}

// spacedClause returns the index of what may be a condition with only a space before it, or 0. It
// is the second x of exp(-x) x > 0, the 0 of 2x 0 < x < 1, or the bracket of 1 - x (0 < x < 1).
func (p *parser) spacedClause() int {
	start, first, isSum := p.pos, 0, false
	if p.at(start + 1).defines() { // y =
		start += 2
	}
	for i := start; i < len(p.tokens); i = p.after(i) {
		switch t := p.at(i); {
		case t.is("?", "="), first == 0 && (t.is(",", ";") || t.kind == wordToken && isKeyword(t.text)):
			return 0
		case first > 0 || i == start:
		case t.compares() || t.is("∈"):
			first = i - 1
			isRepeat := func(t token) bool { return t.kind == wordToken && strings.HasSuffix(t.text, p.at(first).text) }
			if p.at(first).kind != numberToken && !slices.ContainsFunc(p.tokens[start:first], isRepeat) {
				return 0
			}
		case t.is("+", "-"):
			isSum = isSum || p.at(i-1).endsValue()
		case isSum && t.is("(") && p.after(i) == len(p.tokens) && p.seesSet(i) && !p.isFunctionName(p.at(i-1).text):
			first = i
		}
	}
	// TeX sets no space where one is typed, and Mathematica's is a product.
	if gap := p.at(first).gap; first <= start || !p.at(first-1).endsValue() || gap == tight ||
		gap != parted && p.dialect.has(LaTeX|Mathematica) {
		return 0
	}
	return first
}

// dropEquationNumber drops the (3) or (2.1) that stands apart at the end of a display.
func (p *parser) dropEquationNumber() {
	open := len(p.tokens) - 3
	if open > p.pos && p.at(open).is("(") && p.at(open).gap == apart && p.at(open+1).kind == numberToken && p.at(open+2).is(")") {
		p.tokens = p.tokens[:open]
		p.trim()
	}
}

// clausesAfter parses what a textbook writes after a value: "2x, 0 < x < 1", or "x for x < 1,
// 2 - x otherwise", or "where z = x/2". Where no condition holds the value is 0.
func (p *parser) clausesAfter(value *node) *node {
	if p.brackets > 0 {
		return value
	}
	if (p.peek().is(",") || p.seesKeyword("where")) && !isOpenChoice(value) && !p.seesWhere() {
		if p.at(p.pos-1).kind == numberToken && p.at(p.pos+1).kind == numberToken && p.at(p.pos+1).gap == tight {
			return p.unexpected() // a decimal comma
		}
		value = p.guarded(value)
	}
	for last := value; isOpenChoice(last) && !p.seesWhere() && p.accept(",", ";"); {
		last = p.nextClause(last)
	}
	if p.seesWhere() {
		return p.definitionsAfter(value)
	}
	return value
}

// guarded parses the comma and the condition that follow value.
func (p *parser) guarded(value *node) *node {
	at := p.peek().at
	p.rewritten = true
	p.accept(",")
	p.acceptKeyword("if", "for", "when", "where")
	return choice(at, p.condition(), value)
}

// nextClause adds a further condition, case or "otherwise" to the case last, and returns the last case.
func (p *parser) nextClause(last *node) *node {
	otherwise := p.acceptOtherwise()
	next := p.expression()
	if !otherwise && !next.isCondition() && !isOpenChoice(next) && p.peek().is(",") {
		if after := p.at(p.pos + 1); p.seesCondition(p.pos+1) || after.says("if", "for", "when") {
			next = p.guarded(next)
		} else if isOtherwise(after) {
			p.next()
		}
	}
	switch {
	case otherwise || p.acceptOtherwise() || isOpenChoice(next):
		last.args = append(last.args, next)
		return next
	case next.isCondition():
		last.args[0] = infix("&&", next.at, last.args[0], next)
		return last
	}
	return p.fail(next.at, "this value has no condition", "add a condition or the word otherwise; a list of values belongs in the domain")
}

func isOpenChoice(n *node) bool { return n.kind == choiceNode && len(n.args) == 2 && !n.bracketed }

// seesWhere reports whether "where z =" comes next, perhaps after a comma.
func (p *parser) seesWhere() bool {
	i := p.pos
	if p.at(i).is(",") {
		i++
	}
	return p.at(i).says("where") && p.at(i+1).kind == wordToken && p.at(i+2).is("=", ":=")
}

// definitionsAfter parses "where z = x/s and s = 2". Each definition may use those after it.
func (p *parser) definitionsAfter(value *node) *node {
	p.rewritten = true
	p.accept(",")
	p.next()
	for more := true; more; more = p.accept(",") || p.acceptKeyword("and") {
		p.acceptKeyword("and")
		t := p.next()
		name := p.resolve(t.text)
		switch {
		case t.kind != wordToken || !p.accept("=", ":="):
			return p.fail(t.at, "a definition should stand here", "put conditions before the word where")
		case p.uses[name] == 0:
			return p.fail(t.at, shorten(name)+" is defined here and not used before", "remove it, or put it after what uses it")
		}
		value = let(name, t.at, p.sum(), value)
	}
	return value
}
