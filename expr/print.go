package expr

import (
	"math"
	"strconv"
	"strings"
)

// A precedence says how tightly a printed formula holds together.
type precedence int

const (
	conditional precedence = iota
	disjunction
	conjunction
	negation
	comparison
	additive
	multiplicative
	prefixed
	exponential
	atomic
)

func (n *Node) precedence() precedence {
	switch n.op {
	case If:
		return conditional
	case Or:
		return disjunction
	case And:
		return conjunction
	case Not: // languages differ on !a*b, so a negation within arithmetic gets brackets
		return negation
	case Less, LessEq, Greater, GreaterEq, Equal, NotEqual:
		return comparison
	case Add, Sub:
		return additive
	case Mul, Div:
		return multiplicative
	case Neg:
		return prefixed
	case Pow:
		return exponential
	case Literal:
		if math.IsNaN(n.value) {
			return multiplicative
		}
		if math.Signbit(n.value) {
			return prefixed
		}
	}
	return atomic
}

// String returns n in the plain language, with no more brackets than a reader needs. Parsing it
// gives the same graph, except that the negation of a number comes back as a negative number, an
// infinity as the name inf and NaN as 0/0. Where shared parts would make the text much larger than
// the graph, they are named with let.
func (n *Node) String() string {
	if n == nil {
		return "<nil>"
	}
	p := printer{abbreviations: abbreviate(n)}
	for _, part := range p.parts {
		p.WriteString("let " + p.names[part] + " = ")
		p.spell(part)
		p.WriteString("; ")
	}
	p.spell(n)
	return p.String()
}

type printer struct {
	strings.Builder
	abbreviations
}

// operand writes n, in brackets if it holds together less tightly than least.
func (p *printer) operand(n *Node, least precedence) {
	switch name := p.names[n]; {
	case name != "":
		p.WriteString(name)
	case n.precedence() < least:
		p.WriteByte('(')
		p.spell(n)
		p.WriteByte(')')
	default:
		p.spell(n)
	}
}

func (p *printer) spell(n *Node) {
	switch n.op {
	case Literal:
		p.WriteString(formatNumber(n.value))
	case Symbol:
		p.WriteString(n.name)
	case Neg:
		p.WriteByte('-')
		p.operand(n.args[0], exponential)
	case Not:
		p.WriteByte('!')
		p.operand(n.args[0], atomic)
	case If:
		p.operand(n.args[0], disjunction)
		p.WriteString(" ? ")
		p.operand(n.args[1], disjunction)
		p.WriteString(" : ")
		p.operand(n.args[2], conditional)
	case Mul, Div, Pow:
		p.infix(n, string(n.op))
	default:
		if n.precedence() == atomic {
			p.call(n)
		} else {
			p.infix(n, " "+string(n.op)+" ")
		}
	}
}

func (p *printer) infix(n *Node, operator string) {
	left, right := p.operandPrecedences(n)
	p.operand(n.args[0], left)
	p.WriteString(operator)
	p.operand(n.args[1], right)
}

func (p *printer) call(n *Node) {
	p.WriteString(string(n.op) + "(")
	for i, arg := range n.args {
		if i > 0 {
			p.WriteString(", ")
		}
		p.operand(arg, conditional)
	}
	p.WriteByte(')')
}

// operandPrecedences returns how tightly each operand of an infix operator must hold together.
func (a abbreviations) operandPrecedences(n *Node) (left, right precedence) {
	own := n.precedence()
	switch {
	case own == exponential:
		return atomic, atomic
	case own == comparison:
		return additive, additive
	case own >= additive && a.startsWithMinus(n.args[1]):
		return own, atomic
	}
	return own, own + 1
}

func (a abbreviations) startsWithMinus(n *Node) bool {
	for a.names[n] == "" && (n.op == Mul || n.op == Div) {
		n = n.args[0]
	}
	return a.names[n] == "" && n.precedence() == prefixed
}

// formatNumber returns the shortest text that reads back as value.
func formatNumber(value float64) string {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return "0/0"
	case math.IsInf(value, 1):
		return "inf"
	case math.IsInf(value, -1):
		return "-inf"
	case size == 0 || size >= 1e-4 && size < 1e6:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	scientific := digits + "e" + strconv.Itoa(power)
	// 3628800 reads better than 3.6288e6, and 1e6 better than 1000000.
	if full := strconv.FormatFloat(value, 'f', -1, 64); power > 0 && len(full) <= len(scientific)+2 {
		return full
	}
	return scientific
}

// abbreviations name the shared parts of a graph whose text would otherwise be far too long.
type abbreviations struct {
	parts []*Node // each after those that it uses
	names map[*Node]string
}

// A formula is written in full unless that takes more than longText nodes, a few screens, and more
// than longRatio times the nodes of its graph.
const (
	longText  = 2000
	longRatio = 8
)

func abbreviate(root *Node) abbreviations {
	var order []*Node
	written, uses := map[*Node]float64{}, map[*Node]int{}
	root.Rewrite(func(n *Node) *Node {
		order = append(order, n)
		written[n] = 1
		for _, arg := range n.args {
			written[n] += written[arg]
			uses[arg]++
		}
		return n
	})
	if written[root] <= max(longText, longRatio*float64(len(order))) {
		return abbreviations{}
	}
	taken := map[string]bool{}
	for _, n := range order {
		taken[n.name] = true
	}
	a, count := abbreviations{names: map[*Node]string{}}, 0
	for _, n := range order {
		if uses[n] < 2 || len(n.args) == 0 {
			continue
		}
		for a.names[n] == "" || taken[a.names[n]] {
			count++
			a.names[n] = "z" + strconv.Itoa(count)
		}
		a.parts = append(a.parts, n)
	}
	return a
}
