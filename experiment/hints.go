package experiment

// What a mistake in a file likely is, and where.

import (
	"errors"
	"fmt"
	"regexp"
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

// inKeys is an error of a distribution, worded for an experiment file.
type inKeys struct{ error }

func (e inKeys) Error() string { return flagsAsKeys(e.error.Error()) }
func (e inKeys) Unwrap() error { return e.error }

// flagsAsKeys rewrites the command's flags in a message as the keys that stand for them in a file.
func flagsAsKeys(message string) string {
	if !strings.Contains(message, " --") {
		return message
	}
	var names []string
	for _, key := range describe.Keys {
		names = append(names, key.Name)
	}
	const ends = `[^\s,]+,[^\s,;]+`
	message = regexp.MustCompile(` --domain `+ends+`( --domain `+ends+`)+`).ReplaceAllStringFunc(message, func(flags string) string {
		return ` domain: ["` + strings.Join(strings.Split(flags, " --domain ")[1:], `", "`) + `"]`
	})
	for _, rule := range [][2]string{
		{` --domain (` + ends + `)`, ` domain: "$1"`},
		{` --param (\w+)=([^\s,;]+)`, ` params: {$1: $2}`},
		{` --method ([a-z]+)`, ` method: $1`},
		{` --decimal (point|comma)\b`, ` decimal: $1`},
		{` --(pdf|pmf|table) '([^']*)'`, ` $1: "$2"`},
		{` (an?|the|finite|smaller) --(domain|proposal)\b`, ` $1 $2`},
		{` --(` + strings.Join(names, "|") + `)\b`, ` the key $1`},
	} {
		message = regexp.MustCompile(rule[0]).ReplaceAllString(message, rule[1])
	}
	return message
}
