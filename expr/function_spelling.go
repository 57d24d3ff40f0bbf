package expr

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/variate/variate/internal/notation"
)

// Every run of the command reads a formula, and few use another language's function. So only the
// spellings are indexed beforehand, and a meaning is worked out when it is first asked for.
var (
	spellings = sync.OnceValue(indexSpellings)
	meanings  sync.Map // a []notation.Function for each spelling
	called    sync.Map // a *foreignFunction for each name in a translation
)

func vocabulary(known []string) notation.Vocabulary {
	return notation.Vocabulary{Known: known, Meanings: meaningsOf, Spellings: functionNames}
}

// isOperator reports whether op is written as a sign rather than called by name.
func (op Op) isOperator() bool { return op == Neg || op[0] < 'a' || op[0] > 'z' }

// A source describes a function or a constant of other languages.
type source interface {
	spellings() string // with a | between two
	entry() entry
}

// foreignSources lists them all. Spellings clash, so a translation calls each by its place here.
var foreignSources = sync.OnceValue(func() []source {
	sources := make([]source, 0, len(foreignConstants)+len(foreignFunctions)+len(disputedFunctions)+len(families)*len(forms))
	for _, table := range [][]entry{foreignConstants, foreignFunctions, disputedFunctions} {
		for i := range table {
			sources = append(sources, &table[i])
		}
	}
	return appendDistributions(sources)
})

// indexSpellings returns every spelling, and whether another language has it.
func indexSpellings() map[string]bool {
	const expected = 800 // so that the map does not grow
	index := make(map[string]bool, expected)
	for name, f := range functions() {
		if !name.isOperator() {
			index[string(name)] = false
		}
		for _, alias := range f.aliases {
			index[alias] = false
		}
	}
	for _, s := range foreignSources() {
		for spelling := range strings.SplitSeq(s.spellings(), "|") {
			index[spelling] = true
		}
	}
	return index
}

// meaningsOf returns what a spelling may mean, with our own function first.
func meaningsOf(spelling string) []notation.Function {
	isForeign, known := spellings()[spelling]
	if !known {
		return nil
	}
	if cached, ok := meanings.Load(spelling); ok {
		return cached.([]notation.Function)
	}
	var found []notation.Function
	for name, f := range functions() {
		if string(name) == spelling || slices.Contains(f.aliases, spelling) {
			found = append(found, notation.Function{Name: string(name), Params: f.params, Defaults: f.defaults, Together: true, Folds: f.folds})
		}
	}
	if isForeign {
		found = append(found, foreignMeanings(spelling)...)
	}
	meanings.Store(strings.Clone(spelling), found)
	return found
}

func foreignMeanings(spelling string) (found []notation.Function) {
	for i, s := range foreignSources() {
		for candidate := range strings.SplitSeq(s.spellings(), "|") {
			if candidate == spelling {
				f := s.entry().function("_" + strconv.Itoa(i))
				called.Store(f.Name, f)
				found = append(found, f.Function)
			}
		}
	}
	return found
}

// functionNames returns the names to suggest from, our own first.
func functionNames() []string {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(functions())) {
		if !name.isOperator() {
			names = append(names, string(name))
		}
	}
	for _, s := range foreignSources()[len(foreignConstants):] {
		name, _, _ := strings.Cut(s.spellings(), "|")
		names = append(names, name)
	}
	return names
}

// An entry is a line of the tables of other languages. Its signature lists the spellings and the
// parameters, with defaults for the last ones: "log|logb(x, base=10)". A last parameter "..." makes
// it fold, and a constant has none.
type entry struct {
	signature, definition string
	dialects              notation.Dialect // that mean this by these spellings; 0 is all others
}

func (e *entry) spellings() string {
	spellings, _, _ := strings.Cut(e.signature, "(")
	return spellings
}

func (e *entry) entry() entry { return *e }

// A foreignFunction is an entry that has been read. No graph holds one, only its definition.
type foreignFunction struct {
	notation.Function
	definition func() (*Node, error)
}

func (e entry) function(name string) *foreignFunction {
	f := &foreignFunction{
		Function:   notation.Function{Name: name, Dialects: e.dialects},
		definition: sync.OnceValues(func() (*Node, error) { return parseTemplate(e.definition) }),
	}
	_, params, _ := strings.Cut(strings.TrimSuffix(e.signature, ")"), "(")
	for param := range strings.SplitSeq(params, ", ") {
		name, text, optional := strings.Cut(param, "=")
		if value, err := strconv.ParseFloat(text, 64); optional && err == nil {
			f.Defaults = append(f.Defaults, value)
		}
		if f.Folds = name == "..."; !f.Folds && name != "" {
			f.Params = append(f.Params, name)
		}
	}
	return f
}

// apply returns f's definition on args, less what its defaults make pointless. Like [Apply], it
// gives NaN if they do not fit. Shadowed holds the values of constants whose names are taken.
func (f *foreignFunction) apply(args []*Node, shadowed map[string]*Node) *Node {
	definition, err := f.definition()
	if err != nil || len(args) != len(f.Params) {
		return Number(math.NaN())
	}
	return definition.Rewrite(func(n *Node) *Node {
		if i := slices.Index(f.Params, n.name); i >= 0 {
			return args[i]
		}
		if value := shadowed[n.name]; value != nil {
			return value
		}
		return tidy(n)
	})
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
