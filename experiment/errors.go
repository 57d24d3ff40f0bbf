package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/recipe"
)

// An Error is a mistake in an experiment or in a result, with its place. For a variable that is no
// distribution it wraps a *sampler.RefusalError, and for a formula that cannot be read an *expr.SyntaxError.
type Error struct {
	File string // "" if there is none
	Line int    // from 1, or 0 if the mistake has no line
	Err  error
}

func (e *Error) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s, line %d: %v", e.File, e.Line, e.Err)
	case e.File != "":
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return e.Err.Error()
}

// Unwrap returns the underlying error.
func (e *Error) Unwrap() error { return e.Err }

func errorf(format string, args ...any) error { return &Error{Err: fmt.Errorf(format, args...)} }

// locate gives a mistake the name of the file.
func (e *Experiment) locate(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); cause != nil {
		return cause
	}
	if mistake, ok := errors.AsType[*recipe.Error](err); ok {
		return &Error{File: e.source, Line: mistake.Line, Err: mistake.Err}
	}
	return err
}

// blame adds to a mistake which variable has it, and in which run.
func (e *Experiment) blame(v recipe.Variable, params values, err error) error {
	if mistake, ok := errors.AsType[*recipe.Error](err); ok {
		return recipe.Errorf(mistake.Line, "variable %s%s: %w", v.Name, e.sweep.which(params), inKeys{mistake.Err})
	}
	return err
}

// A ValueError says that a formula whose mean is wanted was infinite, or had no value, in some row.
type ValueError struct {
	Estimate string
	Row      uint64 // the first such row, from 1
	Value    float64

	run, inputs string
}

func (e *ValueError) Error() string {
	return fmt.Sprintf("estimate %s%s is %s in row %d%s, so it has no mean; guard the formula, or narrow a domain",
		e.Estimate, e.run, output.Number(e.Value), e.Row, e.inputs)
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

// valueError describes the earliest row of the block at first in which an estimate is not finite.
func (w *worker) valueError(first uint64) error {
	r, c, results := w.runner, w.calculator, w.block[len(w.block)-1]
	var fault *ValueError
	var line int
	for i, s := range c.estimates {
		c.evaluate(results, s, w.block)
		row := slices.IndexFunc(results, notFinite)
		if row < 0 || fault != nil && fault.Row <= first+uint64(row)+1 {
			continue
		}
		fault = &ValueError{Estimate: r.estimates[i].Name, Row: first + uint64(row) + 1, Value: results[row], run: r.sweep.which(c.params)}
		fault.inputs, line = w.describeRow(s, row), r.estimates[i].Line
	}
	return &Error{File: r.source, Line: line, Err: fault}
}

// describeRow returns a clause with the variables that a step's value comes from, the nearest first.
func (w *worker) describeRow(s step, row int) string {
	const shown = 8
	places := slices.Clone(s.inputs)
	for _, earlier := range slices.Backward(w.calculator.steps) {
		if len(places) < shown && slices.Contains(places, earlier.place) {
			places = append(places, earlier.inputs...)
		}
	}
	var names []string
	seen := values{}
	for _, place := range places {
		if name := w.runner.symbols[place]; len(names) < shown && !slices.Contains(names, name) {
			names, seen[name] = append(names, name), w.block[place][row]
		}
	}
	if names == nil {
		return ""
	}
	return ", where " + seen.list(names)
}
