package expr

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/variate/variate/internal/notation"
)

// parseTemplate reads a formula of the function table, which needs no translation.
func parseTemplate(formula string) (*Node, error) {
	node, err := parsePlain(formula, nil)
	if err != nil {
		return nil, err
	}
	return node, nil
}

// parsePlain builds the graph of a formula in expr-lang's grammar, of which it admits only the
// mathematics. Where a parameter has taken the name of a constant, shadowed holds that constant's
// value. An error's offset counts characters of text.
func parsePlain(text string, shadowed map[string]*Node) (*Node, *file.Error) {
	// The zero configuration lifts expr-lang's limit on nodes; ours are checked earlier.
	tree, err := parser.ParseWithConfig(text, &conf.Config{})
	if err != nil {
		located := &file.Error{Message: "the formula cannot be read"}
		if errors.As(err, &located) && strings.Contains(located.Message, "nesting") {
			located.Message = notation.TooDeep
		}
		return nil, located
	}
	b := builder{shadowed: shadowed, bound: map[string]*Node{}, compared: map[ast.Node]*Node{}}
	root := b.build(tree.Node)
	return root, b.err
}

// A builder turns expr-lang's tree into our graph. It keeps the first error and carries on with NaN.
type builder struct {
	shadowed map[string]*Node
	bound    map[string]*Node   // by let
	compared map[ast.Node]*Node // the middle of a < b < c is in the tree twice
	err      *file.Error
}

func (b *builder) build(tree ast.Node) *Node {
	switch t := tree.(type) {
	case *ast.IntegerNode:
		return Number(float64(t.Value))
	case *ast.FloatNode:
		return Number(t.Value)
	case *ast.IdentifierNode:
		if value := b.bound[t.Value]; value != nil {
			return value
		}
		if value := b.shadowed[t.Value]; value != nil {
			return value
		}
		return Name(strings.TrimPrefix(t.Value, notation.Escape))
	case *ast.UnaryNode:
		return b.unary(t)
	case *ast.BinaryNode:
		return b.binary(t)
	case *ast.ConditionalNode:
		return Apply(If, b.build(t.Cond), b.build(t.Exp1), b.build(t.Exp2))
	case *ast.VariableDeclaratorNode:
		return b.let(t)
	case *ast.BuiltinNode:
		return b.call(t, t.Name, t.Arguments)
	case *ast.CallNode:
		if callee, ok := t.Callee.(*ast.IdentifierNode); ok {
			return b.call(t, strings.TrimPrefix(callee.Value, notation.Escape), t.Arguments)
		}
	}
	return b.refuse(tree, "this is not mathematics")
}

func (b *builder) refuse(tree ast.Node, format string, args ...any) *Node {
	if b.err == nil {
		b.err = &file.Error{Location: tree.Location(), Message: fmt.Sprintf(format, args...)}
	}
	return Number(math.NaN())
}

func (b *builder) unary(t *ast.UnaryNode) *Node {
	operand := b.build(t.Node)
	switch {
	case t.Operator == "+":
		return operand
	case t.Operator != "-":
		return Apply(Not, operand)
	case operand.op == Literal:
		return Number(-operand.value)
	}
	return Apply(Neg, operand)
}

func (b *builder) binary(t *ast.BinaryNode) *Node {
	op := Op(t.Operator)
	switch op {
	case "**":
		op = Pow
	case "and":
		op = And
	case "or":
		op = Or
	case Less, LessEq, Greater, GreaterEq:
		return Apply(op, b.once(t.Left), b.once(t.Right))
	}
	if lookup(op) == nil {
		return b.refuse(t, "%s is not an operator of formulas", op)
	}
	return Apply(op, b.build(t.Left), b.build(t.Right))
}

func (b *builder) once(tree ast.Node) *Node {
	if b.compared[tree] == nil {
		b.compared[tree] = b.build(tree)
	}
	return b.compared[tree]
}

func (b *builder) let(t *ast.VariableDeclaratorNode) *Node {
	outer := b.bound[t.Name]
	b.bound[t.Name] = b.build(t.Value)
	body := b.build(t.Expr)
	b.bound[t.Name] = outer
	return body
}

func (b *builder) call(tree ast.Node, name string, arguments []ast.Node) *Node {
	args := make([]*Node, len(arguments))
	for i, argument := range arguments {
		args[i] = b.build(argument)
	}
	var folds bool
	var apply func(args ...*Node) *Node
	if f := lookup(Op(name)); f != nil {
		folds, apply = f.folds, func(args ...*Node) *Node { return Apply(f.name, args...) }
	} else if cached, ok := called.Load(name); ok {
		f := cached.(*foreignFunction)
		folds, apply = f.Folds, func(args ...*Node) *Node { return f.apply(args, b.shadowed) }
	} else {
		return b.refuse(tree, "unknown function %s", name)
	}
	for folds && len(args) > 2 {
		args[1] = apply(args[0], args[1])
		args = args[1:]
	}
	return apply(args...)
}
