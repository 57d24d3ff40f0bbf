package expr

import (
	"hash/maphash"
	"math"
	"slices"

	"github.com/variate/variate/internal/eval"
)

// Op says what a node computes: one of the constants below, or a function's name, such as "exp".
type Op string

// The leaves and the operators. Comparisons and logic give 0 or 1, and take any value but 0 as true.
const (
	Literal Op = "number"
	Symbol  Op = "name"

	Add Op = "+"
	Sub Op = "-"
	Mul Op = "*"
	Div Op = "/"
	Pow Op = "^"
	Neg Op = "neg"

	Less      Op = "<"
	LessEq    Op = "<="
	Greater   Op = ">"
	GreaterEq Op = ">="
	Equal     Op = "=="
	NotEqual  Op = "!="
	And       Op = "&&"
	Or        Op = "||"
	Not       Op = "!"
	If        Op = "?" // condition, then, else
)

// A Node is a formula: a number, a name, or an operation on other nodes. Nodes never change, so
// they can be shared between formulas and between goroutines. A subexpression may have many
// parents; a walk that does not remember what it has seen can take exponential time.
type Node struct {
	op    Op
	value float64
	name  string
	args  []*Node
	hash  uint64
}

// constants are the names that have a value unless a parameter shadows them.
var constants = map[string]float64{"pi": math.Pi, "e": math.E, "inf": math.Inf(1)}

var hashSeed = maphash.MakeSeed()

// Number returns the node for a constant.
func Number(value float64) *Node {
	return &Node{op: Literal, value: value, hash: maphash.Comparable(hashSeed, math.Float64bits(value))}
}

// Name returns the node for a variable, a parameter, or one of the constants pi, e and inf.
func Name(name string) *Node {
	return &Node{op: Symbol, name: name, hash: maphash.String(hashSeed, name)}
}

// Apply returns the node for op on args, with nothing simplified. An unknown op, a wrong number of
// arguments or a nil argument gives the number NaN.
func Apply(op Op, args ...*Node) *Node {
	f := lookup(op)
	if f == nil || !f.takes(len(args)) || slices.Contains(args, nil) {
		return Number(math.NaN())
	}
	hash := maphash.String(hashSeed, string(f.name))
	for _, arg := range args {
		hash = (hash>>29 ^ hash ^ arg.hash) * 0x9E3779B97F4A7C15
	}
	return &Node{op: f.name, args: slices.Clone(args), hash: hash}
}

// Op returns what n computes.
func (n *Node) Op() Op { return n.op }

// Value returns the number of a [Literal], and 0 for any other node.
func (n *Node) Value() float64 { return n.value }

// Name returns the name of a [Symbol], and "" for any other node.
func (n *Node) Name() string { return n.name }

// Args returns the operands of n. The caller must not change the slice.
func (n *Node) Args() []*Node { return n.args }

// is reports whether n is the literal value.
func (n *Node) is(value float64) bool { return n.op == Literal && n.value == value }

// Same reports whether n and m have the same structure, however their parts are shared.
func (n *Node) Same(m *Node) bool {
	if n == m || n.hash != m.hash {
		return n == m
	}
	return same(n, m, map[[2]*Node]bool{})
}

func same(n, m *Node, known map[[2]*Node]bool) bool {
	if n == m || known[[2]*Node{n, m}] {
		return true
	}
	if n.op != m.op || n.name != m.name || math.Float64bits(n.value) != math.Float64bits(m.value) ||
		!slices.EqualFunc(n.args, m.args, func(a, b *Node) bool { return same(a, b, known) }) {
		return false
	}
	if len(n.args) > 0 {
		known[[2]*Node{n, m}] = true
	}
	return true
}

// Rewrite rebuilds n from the leaves up. It calls rule once for each distinct node, after that
// node's operands have been rewritten, and puts the result in its place.
func (n *Node) Rewrite(rule func(*Node) *Node) *Node {
	done := map[*Node]*Node{}
	var visit func(*Node) *Node
	visit = func(n *Node) *Node {
		if result, ok := done[n]; ok {
			return result
		}
		var buffer [eval.MaxOperands]*Node
		args := buffer[:len(n.args)]
		for i, arg := range n.args {
			args[i] = visit(arg)
		}
		rebuilt := n
		if !slices.Equal(args, n.args) {
			rebuilt = Apply(n.op, args...)
		}
		done[n] = rule(rebuilt)
		return done[n]
	}
	return visit(n)
}

// Substitute returns n with each name in values replaced by its formula.
func (n *Node) Substitute(values map[string]*Node) *Node {
	return n.Rewrite(func(n *Node) *Node {
		if value := values[n.name]; n.op == Symbol && value != nil {
			return value
		}
		return n
	})
}

// Names returns the names in n, constants included, in the order of their first use.
func (n *Node) Names() []string {
	var names []string
	seen := map[string]bool{}
	n.Rewrite(func(n *Node) *Node {
		if n.op == Symbol && !seen[n.name] {
			seen[n.name] = true
			names = append(names, n.name)
		}
		return n
	})
	return names
}

// Unknowns returns the names in n that are not constants, in the order of their first use.
func (n *Node) Unknowns() []string {
	return slices.DeleteFunc(n.Names(), func(name string) bool {
		_, constant := constants[name]
		return constant
	})
}
