package experiment

// What a mistake in a file likely is, and where.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/recipe"
	"github.com/variate/variate/sampler"
)

// withHint explains a distribution that seems to depend on another variable, or a table on a parameter.
func (l *library) withHint(d *recipe.Drawn, err error) error {
	words := strings.FieldsFunc(err.Error(), func(r rune) bool { return !isPartOfName(r) })
	for _, name := range l.shelves[d].names {
		if slices.Contains(l.variables, name) && slices.Contains(words, name) && strings.Contains(err.Error(), "no value") {
			return fmt.Errorf("%w\n%s is a variable, and a distribution can use only parameters: draw a standard form, "+
				"and shift or scale it in a formula", err, name)
		}
	}
	if source, _ := d.Description.Source(); source == "table" && strings.Contains(err.Error(), "not a number") &&
		slices.ContainsFunc(l.params, func(name string) bool { return slices.Contains(words, name) }) {
		return fmt.Errorf("%w\na table cannot use parameters; write a pmf, such as {pmf: \"k == 1 ? p : 1 - p\", domain: [0, 1]}", err)
	}
	return err
}

// checkOwnVariable refuses 4^k/k! in a file that has a parameter k, which makes it a constant and the
// distribution uniform. A constant is taken as meant if its parameters are the domain's, or its mass is 1.
func (l *library) checkOwnVariable(d *recipe.Drawn, built *describe.Built, used values) error {
	source, _ := d.Description.Source()
	var inFormula, inOthers []string
	for _, s := range d.Settings {
		if names, _ := namesIn(s, l.shelves[d].known); s.Name == source {
			inFormula = names
		} else {
			inOthers = append(inOthers, names...)
		}
	}
	if built.Distribution == nil || slices.Contains(inFormula, built.Distribution.Variable()) {
		return nil
	}
	suspects := slices.DeleteFunc(inFormula, func(name string) bool {
		_, isParam := used[name]
		return !isParam || slices.Contains(inOthers, name)
	})
	if len(suspects) == 0 || built.Distribution.Explain().Normalized {
		return nil
	}
	return fmt.Errorf("the formula has no variable, since the file has a parameter called %s; write its variable as x, "+
		"or write %s: 1 for a uniform distribution", strings.Join(suspects, " and one called "), source)
}

// slipIn says what was likely meant by a formula that cannot be read, or returns "".
func (f formula) slipIn() string {
	head, _, isCall := strings.Cut(strings.ReplaceAll(f.Text, "[", "("), "(")
	switch {
	case isCall && f.kind == estimateKind && slices.Contains([]string{"mean", "avg", "average", "E", "P", "Pr", "prob"}, head):
		return "an estimate is already the mean of its formula, and that of a comparison is its probability; leave out " + head
	case f.kind == variableKind && describe.NameHint(f.Text) != "":
		return "a variable that is drawn is a mapping, such as {pdf: \"normpdf(x, 0, 1)\"}"
	}
	return ""
}

// lineOf returns the line of the setting that err is about, or else of the one that states the distribution.
func (l *library) lineOf(d *recipe.Drawn, err error) int {
	source, _ := d.Description.Source()
	line := d.Line
	for _, s := range d.Settings {
		if s.Name == source {
			line = s.Line
		}
	}
	if _, misread := errors.AsType[*sampler.InputError](err); !misread {
		return line
	}
	syntax, _ := errors.AsType[*expr.SyntaxError](err)
	opening, _, _ := strings.Cut(err.Error(), ",")
	for _, s := range d.Settings {
		if syntax != nil && syntax.Text == s.Text || syntax == nil && s.Name != source && strings.Contains(opening, s.Name) &&
			!strings.Contains(opening, "--"+s.Name) {
			return s.Line
		}
	}
	return line
}
