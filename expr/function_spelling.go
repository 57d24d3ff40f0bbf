package expr

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/variate/variate/internal/notation"
)

// A spellingIndex finds the table's functions by what people call them.
type spellingIndex struct {
	meanings map[string][]notation.Function // our own function first
	foreign  map[string]*function           // by the name that translations use, since spellings clash
	names    []string                       // to suggest from, our own first
}

var spellings = sync.OnceValue(func() spellingIndex {
	foreign := slices.Concat(foreignConstants(), foreignFunctions(), disputedFunctions(), foreignDistributions())
	index := spellingIndex{
		meanings: make(map[string][]notation.Function, 2*len(foreign)),
		foreign:  make(map[string]*function, len(foreign)),
	}
	for _, name := range slices.Sorted(maps.Keys(functions())) {
		if f := lookup(name); !name.isOperator() {
			index.add(f, notation.Function{Name: string(name), Together: true})
		}
	}
	for i := range foreign {
		name := "_" + strconv.Itoa(i)
		index.foreign[name] = &foreign[i]
		index.add(&foreign[i], notation.Function{Name: name})
	}
	return index
})

func (index *spellingIndex) add(f *function, meaning notation.Function) {
	meaning.Params, meaning.Defaults, meaning.Folds, meaning.Dialects = f.params, f.defaults, f.folds, f.dialects
	for _, spelling := range append([]string{string(f.name)}, f.aliases...) {
		index.meanings[spelling] = append(index.meanings[spelling], meaning)
	}
	if len(f.params) > 0 {
		index.names = append(index.names, string(f.name))
	}
}

// isOperator reports whether op is written as a sign rather than called by name.
func (op Op) isOperator() bool { return op == Neg || op[0] < 'a' || op[0] > 'z' }

func vocabulary(known []string) notation.Vocabulary {
	return notation.Vocabulary{
		Known:     known,
		Meanings:  func(spelling string) []notation.Function { return spellings().meanings[spelling] },
		Spellings: func() []string { return spellings().names },
	}
}

// foreign returns the entry for a function of other languages. Its signature lists the spellings
// and the parameters, with defaults for the last ones: "log|logb(x, base=10)". A last parameter
// "..." makes it fold, and a constant has none. No graph holds such a function, only its definition.
func foreign(signature, definition string, dialects notation.Dialect) function {
	names, params, _ := strings.Cut(strings.TrimSuffix(signature, ")"), "(")
	spelt := strings.Split(names, "|")
	f := function{name: Op(spelt[0]), aliases: spelt[1:], definition: definition, dialects: dialects}
	for param := range strings.SplitSeq(params, ", ") {
		name, text, optional := strings.Cut(param, "=")
		if value, err := strconv.ParseFloat(text, 64); optional && err == nil {
			f.defaults = append(f.defaults, value)
		}
		if f.folds = name == "..."; !f.folds && name != "" {
			f.params = append(f.params, name)
		}
	}
	return f
}

// apply returns f on args. A foreign function is replaced by its definition, less what its
// defaults make pointless. Shadowed holds the values of constants whose names are taken.
func (f *function) apply(args []*Node, shadowed map[string]*Node) *Node {
	if lookup(f.name) == f {
		return Apply(f.name, args...)
	}
	// The arguments go in last, so that they are neither tidied nor walked once for each call around them.
	standIns, values := slices.Clone(args), map[string]*Node{}
	maps.Copy(values, shadowed)
	for i, arg := range args {
		if arg.op != Literal {
			standIns[i], values[f.params[i]] = Name(f.params[i]), arg
		}
	}
	return f.instantiate(f.definition, standIns).Rewrite(tidy).Substitute(values)
}

// tidy drops a constant condition, a term 0, or a factor, divisor or power 1.
func tidy(n *Node) *Node {
	switch {
	case n.op == If && n.args[0].is(0):
		return n.args[2]
	case n.op == If && n.args[0].op == Literal, n.op == Mul && n.args[0].is(1), n.op == Add && n.args[0].is(0):
		return n.args[1]
	case (n.op == Add || n.op == Sub) && n.args[1].is(0), (n.op == Mul || n.op == Div || n.op == Pow) && n.args[1].is(1):
		return n.args[0]
	}
	return n
}
