// Package experiment runs Monte Carlo experiments: rows of random variables, and the means of
// formulas over them, with their errors. It reads the files of the command "sample run", which
// docs/experiments.md describes.
//
//	e, err := experiment.Load(ctx, "pi.yaml", experiment.Rows(1e9))
//	if err != nil { ... }
//	result, err := e.Run(ctx, experiment.Job{})
//
// Row i depends on the experiment, the seed and i alone. So a result does not depend on the number
// of threads, and the results of shards [Merge] into that of the whole.
package experiment

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/recipe"
)

// An Experiment is a file that has been read and checked, with its distributions set up. It is
// safe to share between goroutines.
type Experiment struct {
	source  string // the file's path, or ""
	seed, n uint64
	seeded  bool
	output  string // the path of the rows, or ""
	format  output.Format
	digest  string
	notes   []string

	sweep     *sweep
	library   *library
	columns   []output.Column // of every variable, in the file's order
	symbols   []string        // the columns' names as formulas spell them
	places    map[string]int  // the column of each symbol
	draws     []draw
	formulas  []formula // of variables, each after those that it uses
	estimates []formula
}

// An Option changes what a file says.
type Option func(*overrides)

type overrides struct {
	seed, n *uint64
	params  []recipe.Entry
	output  *string
	dir     string
}

// Seed sets the seed.
func Seed(seed uint64) Option { return func(o *overrides) { o.seed = &seed } }

// Rows sets n, the number of rows in each run.
func Rows(n uint64) Option { return func(o *overrides) { o.n = &n } }

// Param gives a parameter a value. It is then not swept.
func Param(name string, value float64) Option { return ParamFormula(name, output.Number(value)) }

// ParamFormula is like [Param] for a formula of the other parameters, such as "2*sigma".
func ParamFormula(name, formula string) Option {
	return func(o *overrides) { o.params = append(o.params, recipe.Entry{Name: name, Text: formula}) }
}

// Output sets the file that the rows are written to, in the format of its extension. "" means none.
func Output(path string) Option { return func(o *overrides) { o.output = &path } }

// Dir sets the folder that the paths in the file start from. By default it is the file's own.
func Dir(path string) Option { return func(o *overrides) { o.dir = path } }

// Load reads the experiment file at path, checks it, and sets up its distributions. A mistake in
// it is an [*Error].
func Load(ctx context.Context, path string, options ...Option) (*Experiment, error) {
	text, err := readAtMost(path, recipe.MaxBytes+1)
	if err != nil {
		return nil, err
	}
	return parse(ctx, path, text, append([]Option{Dir(filepath.Dir(path))}, options...))
}

// Parse is like [Load] for the text of a file.
func Parse(ctx context.Context, text []byte, options ...Option) (*Experiment, error) {
	return parse(ctx, "", text, options)
}

func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := datafile.Open(path)
	if fault, ok := errors.AsType[*datafile.Error](err); ok {
		return nil, &Error{File: path, Err: errors.New(fault.Problem)}
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return io.ReadAll(io.LimitReader(file, limit))
}

func parse(ctx context.Context, source string, text []byte, options []Option) (*Experiment, error) {
	var o overrides
	for _, option := range options {
		if option != nil {
			option(&o)
		}
	}
	e := &Experiment{source: source}
	file, err := recipe.Parse(text)
	if err == nil {
		err = e.prepare(ctx, file, o)
	}
	if err != nil {
		return nil, e.locate(ctx, err)
	}
	return e, nil
}

// prepare is the whole way from a file's parts to an experiment in which no mistake is left.
func (e *Experiment) prepare(ctx context.Context, file *recipe.File, o overrides) (err error) {
	if e.sweep, err = newSweep(file, o.params); err != nil {
		return err
	}
	e.library = newLibrary(o.dir, e.sweep.names, file.Variables)
	if err := e.define(ctx, file); err != nil {
		return err
	}
	if err := e.setSize(file, o); err != nil {
		return err
	}
	if err := e.setOutput(file, o); err != nil {
		return err
	}
	for run := range e.sweep.runs {
		p, err := e.plan(ctx, run)
		if err != nil {
			return err
		}
		e.note(p.notes...)
	}
	e.digest, err = digest(file, o.dir)
	return err
}

func (e *Experiment) setSize(file *recipe.File, o overrides) error {
	seed, n := file.Seed, file.N
	if o.seed != nil {
		seed = o.seed
	}
	if o.n != nil {
		n = o.n
	}
	switch {
	case n == nil:
		return recipe.Errorf(0, "the number of rows is missing; add n: 1e6, or give -n")
	case *n == 0:
		return errorf("n is 0; an experiment needs at least one row")
	case *n > maxRows/uint64(e.sweep.runs):
		return errorf("the runs have more than 2^62 rows in all")
	}
	if e.n, e.seeded = *n, seed != nil; e.seeded {
		e.seed = *seed
	} else {
		e.seed = rand.Uint64N(1e12) // short enough to copy
		e.note(fmt.Sprintf("no seed is given; --seed %d repeats this result", e.seed))
	}
	return nil
}

// maxRows would take a century on one core, and leaves room to count each row twice.
const maxRows = 1 << 62

// note adds what is new of notes, up to a screenful: a long sweep may have one for each run.
func (e *Experiment) note(notes ...string) {
	const most = 25
	for _, note := range notes {
		if len(e.notes) == most && !slices.Contains(e.notes, note) {
			note = "further notes are left out"
		}
		if len(e.notes) <= most && !slices.Contains(e.notes, note) {
			e.notes = append(e.notes, note)
		}
	}
}

// Notes returns what a user should be told about how the file was taken.
func (e *Experiment) Notes() []string { return slices.Clone(e.notes) }

// Rows returns n, the number of rows in each run.
func (e *Experiment) Rows() uint64 { return e.n }

// Seed returns the seed, and whether it was given rather than picked.
func (e *Experiment) Seed() (seed uint64, given bool) { return e.seed, e.seeded }

// Digest identifies the variables, estimates, parameters, sweep and data files. Layout, comments,
// options, the seed and n do not change it.
func (e *Experiment) Digest() string { return e.digest }
