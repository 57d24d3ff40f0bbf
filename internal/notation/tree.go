package notation

import "strconv"

type nodeKind uint8

const (
	numberNode   nodeKind = iota
	nameNode              // text is a name
	constantNode          // text is pi, e or inf, whatever parameters there are
	prefixNode            // text is - or !
	infixNode             // text is the operator
	chainNode             // args are an operand and then, for each comparison, an infixNode with only its right side
	choiceNode            // args are condition, then and perhaps else, which is otherwise 0
	letNode               // text is the name; args are its value and the body
	callNode              // text is a Function's Name
	listNode              // only a function that takes lists can use one
)

// A node is a part of a formula that has been understood.
type node struct {
	kind      nodeKind
	bracketed bool
	integral  bool // C would give it an integer type
	text      string
	args      []*node
	at        int
}

func number(value float64, at int) *node {
	return &node{kind: numberNode, text: strconv.FormatFloat(value, 'g', -1, 64), at: at}
}

func prefix(operator string, at int, operand *node) *node {
	return &node{kind: prefixNode, text: operator, at: at, args: []*node{operand}, integral: operand.integral}
}

func infix(operator string, at int, left, right *node) *node {
	integral := left.integral && right.integral && oneOf(operator, "+", "-", "*", "/")
	return &node{kind: infixNode, text: operator, at: at, args: []*node{left, right}, integral: integral}
}

func call(name string, at int, args ...*node) *node {
	return &node{kind: callNode, text: name, at: at, args: args}
}

func choice(at int, args ...*node) *node { return &node{kind: choiceNode, at: at, args: args} }

func let(name string, at int, value, body *node) *node {
	return &node{kind: letNode, text: name, at: at, args: []*node{value, body}}
}

func chain(first *node) *node { return &node{kind: chainNode, at: first.at, args: []*node{first}} }

// compare extends a chain of comparisons.
func (n *node) compare(operator string, at int, right *node) *node {
	n.args = append(n.args, &node{kind: infixNode, text: operator, at: at, args: []*node{right}})
	return n
}

// isCondition reports whether n is plainly true or false.
func (n *node) isCondition() bool {
	return n.kind == chainNode || n.kind == prefixNode && n.text == "!" || n.kind == infixNode && oneOf(n.text, "&&", "||")
}

// isBarePower reports whether n is a power that no brackets hold together.
func (n *node) isBarePower() bool { return n.kind == infixNode && n.text == "^" && !n.bracketed }

func (n *node) isNegated() bool { return n.kind == prefixNode && n.text == "-" }

// unsigned returns n without a leading minus.
func (n *node) unsigned() *node {
	if n.isNegated() {
		return n.args[0]
	}
	return n
}

// integer returns the size of a signed number written without a point or an exponent.
func (n *node) integer() (uint64, bool) {
	value, err := strconv.ParseUint(n.unsigned().text, 10, 64)
	return value, err == nil && n.unsigned().kind == numberNode
}

// below returns a node that lies the given number of levels under n, or nil.
func (n *node) below(levels int) *node {
	if levels == 0 {
		return n
	}
	if n.kind == chainNode && len(n.args) > levels { // becomes as many conjunctions
		return n.args[levels]
	}
	for _, arg := range n.args {
		if found := arg.below(levels - 1); found != nil {
			return found
		}
	}
	return nil
}

// find returns the first node of n's tree that matches, or nil.
func (n *node) find(matches func(*node) bool) *node {
	if matches(n) {
		return n
	}
	for _, arg := range n.args {
		if found := arg.find(matches); found != nil {
			return found
		}
	}
	return nil
}
