package experiment

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/recipe"
	"github.com/variate/variate/internal/suggest"
)

// A kind is what a formula is the value of, as messages call it.
type kind string

const (
	parameterKind kind = "parameter"
	variableKind  kind = "variable"
	estimateKind  kind = "estimate"
	settingKind   kind = "its" // as in "variable m: its weight"
)

// A formula is an entry of the file whose text has been read.
type formula struct {
	recipe.Entry
	kind      kind
	symbol    string // its name as formulas spell it
	node      *expr.Node
	uses      []string // the names in node, without the constants
	rewritten bool
}

func isPartOfName(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.N) }

// symbolOf returns a name as formulas spell it.
func symbolOf(e recipe.Entry) (string, error) {
	if !strings.ContainsFunc(e.Name, func(r rune) bool { return !isPartOfName(r) }) {
		if node, err := expr.Parse(e.Name, e.Name); err == nil && node.Op() == expr.Symbol {
			return node.Name(), nil
		}
	}
	return "", recipe.Errorf(e.Line, "%q cannot be a name in a formula; use letters, digits and _, starting with a letter", e.Name)
}

// readFormula reads an entry in which every name must be known, or a constant.
func readFormula(kind kind, e recipe.Entry, known []string) (formula, error) {
	f := formula{Entry: e, kind: kind}
	reading, err := expr.Read(e.Text, known...)
	if err != nil && f.slipIn() != "" {
		return f, f.errorf("%w\n%s", err, f.slipIn())
	} else if err != nil {
		return f, f.errorf("%w", err)
	}
	if f.isEquation(reading, known) {
		return f, f.errorf("a single = compares nothing; write == to compare, or leave out the left side")
	}
	f.node, f.rewritten = reading.Formula, reading.Rewritten && reading.Formula.String() != e.Text
	unknowns := f.node.Unknowns()
	for _, name := range f.node.Names() {
		if slices.Contains(known, name) {
			f.uses = append(f.uses, name)
		} else if slices.Contains(unknowns, name) {
			return f, f.errorf("%s is not defined; %s", name, mendForUnknown(name, e.Name, known))
		}
	}
	return f, nil
}

// isEquation finds "k = 3" and "floor(x) = 3", which would be read as 3 with a left-hand side. Only
// what f defines may stand there.
func (f formula) isEquation(reading expr.Reading, known []string) bool {
	left, right, ok := strings.Cut(f.Text, "=")
	if !ok || strings.HasPrefix(right, "=") || strings.ContainsAny(right, ";\n") {
		return false
	}
	head, _, _ := strings.Cut(left, "(")
	if head = strings.TrimSpace(head); head == f.Name && f.kind != estimateKind {
		return false
	}
	node, err := expr.Parse(left, known...)
	return err == nil && (len(reading.Variables) > 0 || slices.Contains(known, node.Name()))
}

func mendForUnknown(name, user string, known []string) string {
	const shown = 12
	others := slices.DeleteFunc(slices.Clone(known), func(other string) bool { return other == user })
	if meant := suggest.Closest(name, append(others, "pi", "inf")); meant != "" {
		return "did you mean " + meant + "?"
	}
	if len(others) == 0 {
		return "give a number, or add that name to params"
	}
	if len(others) > shown {
		others = append(others[:shown], "...")
	}
	return "it can use " + strings.Join(others, ", ")
}

func (f formula) errorf(format string, args ...any) error {
	return recipe.Errorf(f.Line, "%s %s: %w", f.kind, f.Name, fmt.Errorf(format, args...))
}

// values holds the parameters of one run.
type values map[string]float64

// bind returns f with the parameters replaced by their values.
func (f formula) bind(params values) *expr.Node {
	numbers := map[string]*expr.Node{}
	for _, name := range f.uses {
		if x, ok := params[name]; ok {
			numbers[name] = expr.Number(x)
		}
	}
	return f.node.Substitute(numbers)
}

// evaluate returns the value of a formula of parameters.
func (f formula) evaluate(params values) (float64, error) {
	tape, err := expr.Compile(f.bind(params))
	if err != nil || math.IsNaN(tape.Eval()) {
		return 0, f.errorf("%s is not a number", f.Text)
	}
	return tape.Eval(), nil
}

// inOrderOfUse returns the formulas so that each comes after those that it uses.
func inOrderOfUse(formulas []formula) ([]formula, error) {
	bySymbol := map[string]formula{}
	for _, f := range formulas {
		bySymbol[f.symbol] = f
	}
	var sorted []formula
	var path []string
	finished := map[string]bool{} // false while it is on the path
	var visit func(string) error
	visit = func(symbol string) error {
		f, isFormula := bySymbol[symbol]
		done, seen := finished[symbol]
		if done || !isFormula {
			return nil
		}
		if path = append(path, symbol); seen {
			return f.errorf("it depends on itself, in the cycle %s; define one of these without the next",
				strings.Join(path[slices.Index(path, symbol):], " -> "))
		}
		finished[symbol] = false
		for _, used := range f.uses {
			if err := visit(used); err != nil {
				return err
			}
		}
		sorted, path, finished[symbol] = append(sorted, f), path[:len(path)-1], true
		return nil
	}
	for _, f := range formulas {
		if err := visit(f.symbol); err != nil {
			return nil, err
		}
	}
	return sorted, nil
}
