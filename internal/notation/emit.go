package notation

import (
	"strings"
	"unicode/utf8"
)

// An emitter writes a tree in a way that keeps clear of expr-lang's traps: every number is a float,
// every name is escaped, and no grouping is left to its precedences.
type emitter struct {
	text       strings.Builder
	characters int
	marks      []mark
}

func emit(tree *node) Plain {
	var e emitter
	e.write(tree)
	return Plain{Text: e.text.String(), marks: e.marks}
}

func (e *emitter) put(text string) {
	e.text.WriteString(text)
	e.characters += utf8.RuneCountInString(text)
}

// own writes the text that stands for n itself.
func (e *emitter) own(n *node, text string) {
	e.marks = append(e.marks, mark{e.characters, n.at})
	e.put(text)
}

func (e *emitter) write(n *node) {
	switch n.kind {
	case numberNode:
		e.own(n, n.text)
		if !strings.ContainsAny(n.text, ".e") {
			e.put(".0")
		}
	case nameNode:
		e.own(n, Escape+n.text)
	case constantNode:
		e.own(n, n.text)
	case prefixNode:
		e.own(n, n.text)
		e.operand(n.args[0])
	case infixNode:
		e.infix(n)
	case chainNode:
		e.operand(n.args[0])
		for _, link := range n.args[1:] {
			e.own(link, link.text)
			e.operand(link.args[0])
		}
	case choiceNode:
		e.choice(n)
	case letNode:
		e.own(n, "let "+Escape+n.text+" = ")
		e.operand(n.args[0])
		e.put("; ")
		e.write(n.args[1])
	case callNode, listNode:
		e.own(n, Escape+n.text+"(")
		for i, arg := range n.args {
			if i > 0 {
				e.put(",")
			}
			e.write(arg)
		}
		e.put(")")
	}
}

func (e *emitter) operand(n *node) {
	if len(n.args) == 0 || n.kind == callNode {
		e.write(n)
		return
	}
	e.put("(")
	e.write(n)
	e.put(")")
}

// infix leaves a long sum or product flat, since brackets would count as nesting.
func (e *emitter) infix(n *node) {
	left := n.args[0]
	sums := oneOf(n.text, "+", "-") && oneOf(left.text, "+", "-")
	products := oneOf(n.text, "*", "/") && oneOf(left.text, "*", "/")
	if left.kind == infixNode && (sums || products || n.text == left.text && n.text != "^") {
		e.write(left)
	} else {
		e.operand(left)
	}
	e.own(n, " "+n.text+" ")
	e.operand(n.args[1])
}

func (e *emitter) choice(n *node) {
	e.operand(n.args[0])
	e.own(n, " ? ")
	e.operand(n.args[1])
	e.put(" : ")
	if len(n.args) == 2 {
		e.put("0.0")
	} else {
		e.write(n.args[2])
	}
}
