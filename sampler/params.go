package sampler

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/variate/variate/expr"
)

// params holds the value of each parameter, as a literal.
type params map[string]*expr.Node

func (v params) names() []string { return slices.Sorted(maps.Keys(v)) }

func (s *spec) readParams() (params, error) {
	values := params{}
	for _, param := range s.params {
		name, err := readName(param.name)
		if err != nil {
			return nil, err
		}
		formula := param.value
		if formula == nil {
			if formula, err = expr.Parse(param.text, values.names()...); err != nil {
				return nil, inputErrorf("parameter %s: %w", name, err)
			}
		}
		value, err := values.evaluate(formula)
		if err != nil {
			return nil, inputErrorf("parameter %s: %w", name, err)
		}
		if earlier := values[name]; earlier != nil && earlier.Value() != value {
			return nil, inputErrorf("parameter %s is given twice, as %g and as %g", name, earlier.Value(), value)
		}
		values[name] = expr.Number(value)
	}
	return values, nil
}

// readName returns a parameter's name as formulas spell it: λ is lambda.
func readName(text string) (string, error) {
	name := strings.TrimSpace(text)
	plain := func(r rune) bool {
		return r == '_' || r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
	}
	if name != "" && !unicode.IsDigit(rune(name[0])) && !strings.ContainsFunc(name, func(r rune) bool { return !plain(r) }) {
		return name, nil
	}
	if node, err := expr.Parse(name, name); err == nil && node.Op() == expr.Symbol {
		return node.Name(), nil
	}
	return "", inputErrorf("%q is no name for a parameter: use letters, digits and _, starting with a letter", text)
}

// evaluate returns the value of a formula of constants and parameters.
func (v params) evaluate(formula *expr.Node) (float64, error) {
	value := formula.Value()
	if formula.Op() != expr.Literal {
		tape, err := expr.Compile(formula.Substitute(v))
		if err != nil {
			return 0, fmt.Errorf("%s is not a number: %w", formula, err)
		}
		value = tape.Eval()
	}
	if math.IsNaN(value) {
		return 0, fmt.Errorf("%s is not a number", formula)
	}
	return value, nil
}

// unusedParams returns a note for each parameter that no formula refers to.
func (s *spec) unusedParams(formulas ...*expr.Node) []string {
	if len(s.params) == 0 {
		return nil
	}
	var known, used, notes []string
	texts := []string{s.proposal, s.squeeze}
	for _, param := range s.params {
		name, _ := readName(param.name)
		known, texts = append(known, name), append(texts, param.text)
	}
	for _, text := range texts {
		if text != "" {
			formula, _ := expr.Parse(text, known...)
			formulas = append(formulas, formula)
		}
	}
	for _, formula := range formulas {
		if formula != nil {
			used = append(used, formula.Names()...)
		}
	}
	for _, name := range known {
		if !slices.Contains(used, name) {
			notes = append(notes, fmt.Sprintf("parameter %s is not used", name))
		}
	}
	return notes
}
