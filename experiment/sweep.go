package experiment

import (
	"slices"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/recipe"
)

// maxRuns bounds the set-up, which checks every run before the first starts, to some seconds.
const maxRuns = 10_000

// A sweep gives the parameters their values in each run.
type sweep struct {
	names   []string
	choices map[string][]formula // one for a parameter that is not swept
	swept   []string             // the last changes fastest
	runs    int
}

// newSweep lays the sweep over the file's parameters, and the overrides over both.
func newSweep(file *recipe.File, overrides []recipe.Entry) (*sweep, error) {
	s := &sweep{choices: map[string][]formula{}, runs: 1}
	stated := map[string]recipe.Axis{}
	if err := s.lay(stated, singles(file.Params), false); err != nil {
		return nil, err
	}
	if err := s.lay(stated, file.Sweep, true); err != nil {
		return nil, err
	}
	if err := s.lay(stated, singles(overrides), false); err != nil {
		return nil, err
	}
	for _, symbol := range s.names {
		if err := s.read(symbol, stated[symbol]); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// lay puts axes in the place of what was stated before.
func (s *sweep) lay(stated map[string]recipe.Axis, axes []recipe.Axis, swept bool) error {
	earlier, given := slices.Clone(s.names), map[string]recipe.Axis{}
	for _, axis := range axes {
		symbol, err := symbolOf(axis[0])
		if err != nil {
			return err
		}
		if spelled, err := expr.Parse(symbol, earlier...); err == nil && slices.Contains(earlier, spelled.Name()) {
			symbol = spelled.Name() // -p sigma=2 sets the file's σ
		}
		if given[symbol] != nil && !slices.Equal(given[symbol], axis) {
			return recipe.Errorf(axis[0].Line, "parameter %s is given twice", symbol)
		}
		if stated[symbol] == nil {
			s.names = append(s.names, symbol)
		}
		given[symbol], stated[symbol] = axis, axis
		if s.swept = slices.DeleteFunc(s.swept, func(name string) bool { return name == symbol }); swept {
			s.swept = append(s.swept, symbol)
		}
	}
	return nil
}

func singles(entries []recipe.Entry) []recipe.Axis {
	axes := make([]recipe.Axis, len(entries))
	for i, e := range entries {
		axes[i] = recipe.Axis{e}
	}
	return axes
}

func (s *sweep) read(symbol string, axis recipe.Axis) error {
	if s.runs *= len(axis); s.runs > maxRuns {
		return recipe.Errorf(axis[0].Line, "the sweep has more than %d combinations; split it into several files", maxRuns)
	}
	for _, value := range axis {
		f, err := readFormula(parameterKind, value, s.names)
		if err != nil {
			return err
		}
		f.symbol = symbol
		s.choices[symbol] = append(s.choices[symbol], f)
	}
	return nil
}

// values returns the parameters of a run.
func (s *sweep) values(run int) (values, error) {
	picks := map[string]int{}
	for _, name := range slices.Backward(s.swept) {
		picks[name], run = run%len(s.choices[name]), run/len(s.choices[name])
	}
	formulas := make([]formula, len(s.names))
	for i, name := range s.names {
		formulas[i] = s.choices[name][picks[name]]
	}
	formulas, err := inOrderOfUse(formulas)
	if err != nil {
		return nil, err
	}
	params := values{}
	for _, f := range formulas {
		if params[f.symbol], err = f.evaluate(params); err != nil {
			return nil, err
		}
	}
	return params, nil
}

// which returns a clause that tells a run from the others, or "" if there are none.
func (s *sweep) which(params values) string {
	if s.runs == 1 {
		return ""
	}
	return " (with " + params.list(s.swept) + ")"
}

func (v values) list(names []string) string {
	items := make([]string, len(names))
	for i, name := range names {
		items[i] = name + " = " + output.Number(v[name])
	}
	return strings.Join(items, ", ")
}
