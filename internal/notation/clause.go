package notation

// clausesAfter parses what a textbook writes after a value: "2x, 0 < x < 1", or
// "x for x < 1, 2 - x otherwise". Where no clause holds the value is 0.
func (p *parser) clausesAfter(value *node) *node {
	if p.brackets > 0 {
		return value
	}
	if comma := p.peek(); comma.is(",") && !isOpenChoice(value) {
		if p.at(p.pos-1).kind == numberToken && p.at(p.pos+1).kind == numberToken && p.at(p.pos+1).gap == tight {
			return p.unexpected()
		}
		p.next()
		p.acceptKeyword("if", "for", "when", "where")
		value = choice(comma.at, p.condition(), value)
		p.rewritten = true
	}
	for last := value; isOpenChoice(last) && p.accept(",", ";"); {
		said := p.acceptOtherwise()
		next := p.expression()
		switch {
		case said || p.acceptOtherwise() || isOpenChoice(next):
			last.args = append(last.args, next)
			last = next
		case next.isCondition():
			last.args[0] = infix("&&", next.at, last.args[0], next)
		default:
			return p.fail(next.at, "this value has no condition", "add a condition or the word otherwise; a list of values belongs in the domain")
		}
	}
	return value
}

func isOpenChoice(n *node) bool { return n.kind == choiceNode && len(n.args) == 2 && !n.bracketed }
