package expr

import (
	"slices"
	"sync"

	"github.com/variate/variate/internal/eval"
)

// A function holds all that is known about one operator or function. It is either a primitive,
// which has its own evaluators, or has a definition in terms of others.
//
// The formulas in an entry are written in the plain language, in the names of params.
type function struct {
	name     Op
	aliases  []string  // other spellings with the same meaning and order of arguments; in lower case, unless case matters
	latex    string    // with a # for each argument; "" sets the name upright
	params   []string  // nil means just x
	defaults []float64 // for the last params, which are given all together or not at all
	folds    bool      // takes any number of arguments, two at a time

	definition string
	derivative []string // one for each of params; "" where there is no closed form
	inverse    string   // of a function of one argument, on its principal branch

	evaluators eval.Evaluators
	computedAs string // what a tape holds in the function's place, if not its definition
	overflows  bool   // float64 may overflow inside the definition, though the value is ordinary

	primitive eval.Primitive // made from the above
}

// functions indexes the table by name. It is built on first use, to keep start-up short.
var functions = sync.OnceValue(func() map[Op]*function {
	index := map[Op]*function{}
	for _, group := range [][]function{operators(), elementaryFunctions(), specialFunctions()} {
		for i := range group {
			f := &group[i]
			if f.params == nil {
				f.params = []string{"x"}
			}
			f.primitive = eval.Primitive{Name: string(f.name), Operands: len(f.params), Evaluators: f.evaluators}
			index[f.name] = f
		}
	}
	return index
})

func lookup(op Op) *function { return functions()[op] }

func (f *function) takes(count int) bool {
	return count == len(f.params) || count == len(f.params)-len(f.defaults)
}

// templates caches the parsed formulas of the table.
var templates sync.Map

// instantiate returns one of f's formulas with args in place of the params, or nil if there is none.
func (f *function) instantiate(formula string, args []*Node) *Node {
	if formula == "" {
		return nil
	}
	cached, _ := templates.Load(formula)
	template, ok := cached.(*Node)
	if !ok {
		var err error
		if template, err = parseTemplate(formula); err != nil {
			return nil
		}
		templates.Store(formula, template)
	}
	values := map[string]*Node{}
	for i, arg := range f.complete(args) {
		values[f.params[i]] = arg
	}
	return template.Substitute(values)
}

// complete returns args with the defaults of those left out.
func (f *function) complete(args []*Node) []*Node {
	if len(args) == len(f.params) {
		return args
	}
	args = slices.Clone(args)
	for _, value := range f.defaults {
		args = append(args, Number(value))
	}
	return args
}

// Definition returns n in terms of more basic functions, such as erfc for normcdf, or nil if n's
// operation is itself basic. The result may hold further defined functions.
func (n *Node) Definition() *Node {
	f := lookup(n.op)
	if f == nil {
		return nil
	}
	return f.instantiate(f.definition, n.args)
}

// Partial returns the derivative of n's operation by its i-th operand, away from jumps and kinks.
// It returns nil where the table has none: for a leaf, for a function that is known only by its
// [Node.Definition], and for the order of a Bessel or incomplete function.
func (n *Node) Partial(i int) *Node {
	f := lookup(n.op)
	if f == nil || i < 0 || i >= len(f.derivative) {
		return nil
	}
	return f.instantiate(f.derivative[i], n.args)
}

// Undo returns the operand at which n, a function of one operand, has the given value, on the
// principal branch. It returns nil if the function has no inverse in the language.
func (n *Node) Undo(value *Node) *Node {
	f := lookup(n.op)
	if f == nil || len(f.params) != 1 {
		return nil
	}
	return f.instantiate(f.inverse, []*Node{value})
}
