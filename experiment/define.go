package experiment

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/recipe"
	"github.com/variate/variate/internal/suggest"
)

// maxCells bounds the estimates of all runs together, so that a result stays within some 50 MB.
const maxCells = 100_000

// A draw is a drawn variable. It fills one column, or one for each variable of a joint density.
type draw struct {
	recipe.Variable
	symbols []string
}

// define gives every name its meaning, and reads the formulas.
func (e *Experiment) define(ctx context.Context, file *recipe.File) error {
	if len(file.Estimates)*e.sweep.runs > maxCells {
		return recipe.Errorf(0, "the runs have more than %d estimates in all; split the sweep into several files", maxCells)
	}
	if err := e.declare(ctx, file.Variables); err != nil {
		return err
	}
	known := slices.Concat(e.symbols, e.sweep.names)
	for i, declared := range e.formulas {
		f, err := e.read(variableKind, declared.Entry, known)
		if err != nil {
			return err
		}
		f.symbol = declared.symbol
		e.formulas[i] = f
	}
	var err error
	if e.formulas, err = inOrderOfUse(e.formulas); err != nil {
		return err
	}
	for _, entry := range file.Estimates {
		f, err := e.read(estimateKind, entry, known)
		if err != nil {
			return err
		}
		e.estimates = append(e.estimates, f)
	}
	e.noteUnusedParams()
	return nil
}

// declare gives the variables their columns. Only building tells whether one is joint, or has labels.
func (e *Experiment) declare(ctx context.Context, variables []recipe.Variable) error {
	params, err := e.sweep.values(0)
	if err != nil {
		return err
	}
	e.places = map[string]int{}
	for _, v := range variables {
		columns := []output.Column{{Name: v.Name}}
		if v.Drawn != nil {
			built, err := e.build(ctx, v, params)
			if err != nil {
				return err
			}
			if columns = built.Columns(); len(columns) == 1 {
				columns[0].Name = v.Name
			} else if err := checkJointName(v, columns); err != nil {
				return err
			}
		}
		first := len(e.symbols)
		for _, column := range columns {
			if err := e.addColumn(column, v.Line); err != nil {
				return err
			}
		}
		if v.Drawn != nil {
			e.draws = append(e.draws, draw{v, slices.Clone(e.symbols[first:])})
		} else {
			e.formulas = append(e.formulas, formula{Entry: v.Entry, symbol: e.symbols[first]})
		}
	}
	return nil
}

// checkJointName refuses a key such as "a, b" over a density in x and y, which would not rename them.
func checkJointName(v recipe.Variable, columns []output.Column) error {
	listed := strings.FieldsFunc(v.Name, func(r rune) bool { return strings.ContainsRune(" ,;:", r) })
	for _, name := range listed {
		if len(listed) > 1 && !slices.ContainsFunc(columns, func(c output.Column) bool { return c.Name == name }) {
			return recipe.Errorf(v.Line, "the joint density has no variable %s; its variables keep the names of its formula", name)
		}
	}
	return nil
}

func (e *Experiment) addColumn(column output.Column, line int) error {
	symbol, err := symbolOf(recipe.Entry{Name: column.Name, Line: line})
	switch _, taken := e.places[symbol]; {
	case err != nil:
		return err
	case taken:
		return recipe.Errorf(line, "there are two variables called %s", symbol)
	case e.sweep.choices[symbol] != nil:
		return recipe.Errorf(line, "%s is both a variable and a parameter; rename one of them", symbol)
	}
	e.places[symbol] = len(e.columns)
	e.columns, e.symbols = append(e.columns, column), append(e.symbols, symbol)
	return nil
}

func (e *Experiment) build(ctx context.Context, v recipe.Variable, params values) (*describe.Built, error) {
	built, err := e.library.get(ctx, v.Drawn, params)
	return built, e.blame(v, params, err)
}

// read reads a formula of variables and parameters.
func (e *Experiment) read(kind kind, entry recipe.Entry, known []string) (formula, error) {
	f, err := readFormula(kind, entry, known)
	if err != nil {
		return f, err
	}
	for _, name := range f.uses {
		if place, ok := e.places[name]; ok && e.columns[place].Labels != nil {
			return f, f.errorf("%s has labels, and a formula needs numbers; give its table numbers, such as '0:1, 1:3'", name)
		}
	}
	if f.rewritten {
		e.note(fmt.Sprintf("%s %s is read as %s", kind, f.Name, f.node))
	}
	return f, nil
}

func (e *Experiment) noteUnusedParams() {
	used := map[string]bool{}
	use := func(names []string) {
		for _, name := range names {
			used[name] = true
		}
	}
	formulas := slices.Concat(e.formulas, e.estimates)
	for _, choices := range e.sweep.choices {
		formulas = append(formulas, choices...)
	}
	for _, f := range formulas {
		use(f.uses)
	}
	for _, d := range e.draws {
		use(e.library.shelves[d.Drawn].names)
		if f, err := readFormula(settingKind, d.Drawn.SumOf, e.sweep.names); err == nil {
			use(f.uses)
		}
	}
	for _, name := range e.sweep.names {
		if used[name] {
			continue
		}
		note := fmt.Sprintf("parameter %s is not used", name)
		if meant := suggest.Closest(name, e.sweep.names); used[meant] {
			note += "; did you mean " + meant + "?"
		}
		e.note(note)
	}
}
