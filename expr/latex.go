package expr

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/variate/variate/internal/notation"
)

// LaTeX returns n as it would be set in a paper, for math mode with amsmath. [Parse] reads it back
// to a formula with the same values. Where shared parts would make the text much larger than the
// graph, they are defined first.
func (n *Node) LaTeX() string {
	if n == nil {
		return ""
	}
	t := typesetter{abbreviations: abbreviate(n)}
	for _, name := range n.Names() {
		name = notation.SpellOut(name)
		if slices.Contains([]string{"e", "B", "Gamma", "Phi"}, name) {
			t.shadowed = append(t.shadowed, name)
		}
		t.indexed = t.indexed || strings.IndexAny(name, "IK") == 0
	}
	for _, part := range t.parts {
		t.WriteString(latexName(t.names[part]) + " = ")
		t.spell(part)
		t.WriteString(`;\quad `)
	}
	t.spell(n)
	return t.String()
}

type typesetter struct {
	strings.Builder
	abbreviations
	shadowed []string // the letters of functions that the formula uses as names
	indexed  bool     // a name could be taken for a Bessel function's I_0 or K_1
	script   bool     // within an exponent or an index, where fractions are slanted
}

// format writes a template in which each # is the next of args, which need no brackets there.
func (t *typesetter) format(template string, args ...*Node) {
	for _, arg := range args {
		before, after, _ := strings.Cut(template, "#")
		t.WriteString(before)
		t.operand(arg, conditional)
		template = after
	}
	t.WriteString(template)
}

// binding is like [Node.precedence], for what n looks like on the page.
func (t *typesetter) binding(n *Node) precedence {
	switch {
	case t.names[n] != "", n.op == If, n.op == Equal:
		return atomic
	case n.op == Div && t.startsWithMinus(n.args[0]):
		return prefixed
	case n.op == Div, n.op == Literal && math.IsNaN(n.value):
		return multiplicative
	case n.op == Literal && strings.Contains(formatNumber(n.value), "e"):
		return min(multiplicative, n.precedence())
	case n.op == "exp", n.op == "factorial":
		return exponential
	}
	return n.precedence()
}

func (t *typesetter) operand(n *Node, least precedence) {
	switch {
	case t.names[n] != "":
		t.WriteString(latexName(t.names[n]))
	case t.binding(n) < least:
		t.format(`\left(#\right)`, n)
	default:
		t.spell(n)
	}
}

func (t *typesetter) spell(n *Node) {
	switch n.op {
	case Literal:
		t.WriteString(latexNumber(n.value))
	case Symbol:
		t.WriteString(latexName(n.name))
	case Neg:
		t.WriteString("-")
		t.factor(n.args[0])
	case Not:
		t.WriteString(`\lnot `)
		t.operand(n.args[0], atomic)
	case If:
		t.cases(n)
	case Mul:
		t.product(n)
	case Div:
		t.fraction(n)
	case Pow:
		t.operand(n.args[0], atomic)
		t.raised("^{#}", n.args[1])
	default:
		if n.op.isOperator() {
			t.infix(n)
		} else {
			t.call(n)
		}
	}
}

func (t *typesetter) raised(template string, n *Node) {
	outer := t.script
	t.script = true
	t.format(template, n)
	t.script = outer
}

// factor writes n where a minus in front of it would be misread.
func (t *typesetter) factor(n *Node) {
	if t.startsWithMinus(n) {
		t.format(`\left(#\right)`, n)
	} else {
		t.operand(n, multiplicative)
	}
}

func (t *typesetter) infix(n *Node) {
	sign, named := map[Op]string{LessEq: `\le`, GreaterEq: `\ge`, NotEqual: `\ne`, And: `\land`, Or: `\lor`}[n.op]
	if !named {
		sign = string(n.op)
	}
	if n.op == Equal { // a bare = would make a definition
		t.WriteString(`\left[`)
		defer t.WriteString(`\right]`)
		sign = "="
	}
	left, right := t.operandPrecedences(n)
	t.operand(n.args[0], left)
	t.WriteString(" " + sign + " ")
	if n.precedence() == additive {
		t.factor(n.args[1])
	} else {
		t.operand(n.args[1], right)
	}
}

func (t *typesetter) product(n *Node) {
	left, right := n.args[0], n.args[1]
	if t.script && left.op == Div {
		t.operand(left, atomic)
	} else {
		t.operand(left, multiplicative)
	}
	if t.needsDot(left, right) {
		t.WriteString(` \cdot `)
	} else {
		t.WriteString(" ")
	}
	if t.script && right.op == Div {
		t.operand(right, atomic)
	} else {
		t.factor(right)
	}
}

// needsDot reports whether two factors side by side could be read as something else: one number, a
// mixed fraction, or a function and its argument.
func (t *typesetter) needsDot(left, right *Node) bool {
	for left.op == Neg || left.op == Mul || t.script && left.op == Div {
		left = left.args[len(left.args)-1]
	}
	first := right
	for t.names[first] == "" && (first.op == Mul || first.op == Pow || first.op == "factorial" || t.script && first.op == Div) {
		first = first.args[0]
	}
	if first.op == Literal || first.op == Div && left.op == Literal {
		return true
	}
	bracketed := t.binding(first) < atomic && first.op != "exp" || first.op == If
	simple := len(left.name) == 1 && unicode.IsLower(rune(left.name[0]))
	return bracketed && (left.op == Symbol && !simple || t.names[left] != "")
}

func (t *typesetter) fraction(n *Node) {
	top, bottom := n.args[0], n.args[1]
	switch {
	case t.script:
		t.operand(top, multiplicative)
		t.WriteString("/")
		t.operand(bottom, exponential)
	case top.op == Neg && t.names[top] == "":
		t.format(`-\frac{#}{#}`, top.args[0], bottom)
	default:
		t.format(`\frac{#}{#}`, top, bottom)
	}
}

func (t *typesetter) cases(n *Node) {
	t.WriteString(`\begin{cases} `)
	for first := n; n.op == If && (n == first || t.names[n] == ""); n = n.args[2] {
		t.operand(n.args[1], additive)
		t.WriteString(` & \text{if } `)
		switch condition := n.args[0]; {
		case condition.op == Equal:
			t.operand(condition.args[0], additive)
			t.WriteString(" = ")
			t.operand(condition.args[1], additive)
		case t.binding(condition) > comparison:
			t.format(`# \ne 0`, condition)
		default:
			t.spell(condition)
		}
		t.WriteString(` \\ `)
	}
	t.operand(n, additive)
	t.WriteString(` & \text{otherwise} \end{cases}`)
}

func (t *typesetter) call(n *Node) {
	switch template := lookup(n.op).latex; {
	case n.op == "exp" && !t.script && !slices.Contains(t.shadowed, "e"):
		t.raised("e^{#}", n.args[0])
	case n.op == "factorial":
		t.operand(n.args[0], atomic)
		t.WriteString("!")
	case strings.Count(template, "#") == len(n.args) && !t.clashes(template, n.args[0]):
		t.format(template, n.args...)
	default:
		t.format(`\operatorname{`+string(n.op)+`}\left(#`+strings.Repeat(", #", len(n.args)-1)+`\right)`, n.args...)
	}
}

// clashes reports whether a function's own letter, such as Γ or K, would be taken for something else.
func (t *typesetter) clashes(template string, first *Node) bool {
	if strings.Contains(template, "_{#}") && (first.precedence() <= comparison || t.indexed) {
		return true
	}
	return slices.ContainsFunc(t.shadowed, func(letter string) bool { return letter != "e" && strings.Contains(template, letter) })
}

func latexNumber(value float64) string {
	text := formatNumber(value)
	digits, exponent, scientific := strings.Cut(text, "e")
	switch {
	case math.IsNaN(value):
		return `\frac{0}{0}`
	case !scientific:
		return strings.Replace(text, "inf", `\infty`, 1)
	case strings.TrimPrefix(digits, "-") == "1":
		return digits + "0^{" + exponent + "}"
	}
	return digits + ` \cdot 10^{` + exponent + "}"
}

func latexName(name string) string {
	name = notation.SpellOut(name)
	base, index, indexed := strings.Cut(name, "_")
	plain := func(word string) bool { return word != "" && !strings.Contains(word, "_") }
	switch letter := notation.GreekLetter(name); {
	case name == "inf":
		return `\infty`
	case letter != 0 && !strings.ContainsRune("οΑΒΕΖΗΙΚΜΝΟΡΤΧ", letter): // these look Latin, and have no command
		return `\` + name
	case len([]rune(name)) == 1 && name != "_":
		return name
	case indexed && plain(index) && (len(base) == 1 || notation.GreekLetter(base) != 0):
		if _, err := strconv.Atoi(index); err != nil {
			index = latexName(index)
		}
		return latexName(base) + "_{" + index + "}"
	}
	return `\mathit{` + strings.ReplaceAll(name, "_", `\_`) + "}"
}
