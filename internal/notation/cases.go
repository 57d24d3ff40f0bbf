package notation

import "strings"

// firstThatHolds returns the value of the first condition that holds. The arguments alternate
// between condition and value; one more at the end is the value otherwise, which is else 0.
func firstThatHolds(at int, args []*node) *node {
	result := number(0, at)
	if len(args)%2 == 1 {
		result, args = args[len(args)-1], args[:len(args)-1]
	}
	for i := len(args) - 2; i >= 0; i -= 2 {
		result = choice(at, args[i], args[i+1], result)
	}
	return result
}

// cases parses LaTeX's rows of value & condition.
func (p *parser) cases() *node {
	at := p.peek().at
	var rows []*node
	p.inside(func() {
		for !p.done() && !p.peek().is(`\end`) && len(rows)%2 == 0 {
			rows = append(rows, p.row()...)
			p.skip(",", ";", ".", `\\`)
		}
	})
	if len(rows) == 0 {
		return p.fail(at, "there are no cases here", "")
	}
	result := firstThatHolds(at, rows)
	result.bracketed = true
	return result
}

// row returns a condition and its value, or only the value of an "otherwise".
func (p *parser) row() []*node {
	p.nest()
	defer p.unnest()
	value := p.sum()
	p.skip(",", ";", ":", "&", "&&")
	if p.acceptOtherwise() {
		return []*node{value}
	}
	p.acceptKeyword("if", "for", "when", "where")
	at := p.peek().at
	condition := p.condition()
	for p.peek().is(",") && !p.at(p.pos+1).is(`\\`, `\end`) {
		condition = infix("&&", p.next().at, condition, p.condition())
	}
	if !p.peek().is(",", ";", ".", `\\`, `\end`) && !p.done() {
		p.fail(at, "a case must end after its condition", `part the cases with \\`)
	}
	return []*node{condition, value}
}

func isOtherwise(t token) bool {
	return t.kind == wordToken && oneOf(strings.ToLower(t.text), "otherwise", "else", "elsewhere")
}

func (p *parser) acceptOtherwise() bool {
	found := isOtherwise(p.peek())
	if found {
		p.next()
	}
	return found
}

// condition parses something that must be a comparison, in which a single = compares.
func (p *parser) condition() *node {
	at := p.peek().at
	p.brackets++
	condition := p.disjunction()
	p.brackets--
	if !condition.isCondition() {
		return p.fail(at, "a condition should stand here", "write a comparison, such as x > 0; a list of values belongs in the domain")
	}
	return condition
}

// isSelector reports whether a function picks from a list of cases, which no table entry can say.
func isSelector(spelling string) bool {
	return oneOf(strings.ToLower(spelling), "piecewise", "which", "ifs", "select")
}

// selection reads the arguments of such a function.
func (p *parser) selection(name token, args []*node) *node {
	switch spelling := strings.ToLower(name.text); {
	case len(args) == 0:
	case spelling == "select": // np.select([conditions], [values], otherwise)
		if len(args) < 2 || len(args) > 3 || len(items(args[0])) != len(items(args[1])) {
			break
		}
		var rows []*node
		for i, condition := range items(args[0]) {
			rows = append(rows, condition, items(args[1])[i])
		}
		return firstThatHolds(name.at, append(rows, args[2:]...))
	case spelling == "piecewise" && args[0].kind == listNode:
		if rows := pairsOf(args); rows != nil {
			return firstThatHolds(name.at, rows)
		}
	case name.library != Python && len(args) >= 2: // condition, value, condition, value
		return firstThatHolds(name.at, args)
	}
	return p.fail(name.at, "the arguments of "+name.text+" are not conditions with their values", "write condition ? a : b")
}

// pairsOf returns the conditions and values of Mathematica's {{value, condition}, ...}, otherwise
// and of SymPy's (value, condition), ...; or nil.
func pairsOf(args []*node) []*node {
	pairs, otherwise := args, []*node(nil)
	if last := len(args) - 1; args[last].kind != listNode {
		pairs, otherwise = args[:last], args[last:]
	}
	if len(pairs) == 1 && pairs[0].args[0].kind == listNode {
		pairs = pairs[0].args
	}
	var rows []*node
	for _, pair := range pairs {
		if pair.kind != listNode || len(pair.args) != 2 {
			return nil
		}
		rows = append(rows, pair.args[1], pair.args[0])
	}
	return append(rows, otherwise...)
}

// items returns the members of a list. A list of one is that one in brackets.
func items(n *node) []*node {
	if n.kind == listNode {
		return n.args
	}
	return []*node{n}
}
