// Package recipe reads an experiment file into its parts, each with its line. It checks the file's
// form; what the formulas mean is left to package experiment.
package recipe

import (
	"fmt"
	"slices"

	"go.yaml.in/yaml/v3"
)

// Version is the newest version of the file's format. Every older one stays readable.
const Version = 1

// maxEntries bounds the names in a file. Each formula is read against all of them, which takes
// some seconds at this many.
const maxEntries = 2000

// A File is an experiment as it was written.
type File struct {
	Seed, N   *uint64 // nil if not given
	Params    []Entry
	Sweep     []Axis
	Variables []Variable
	Estimates []Entry
	Output    Entry
}

// An Entry is a key with one value, as typed. The zero Entry is one that was not given.
type Entry struct {
	Name, Text string
	Line       int
}

// An Axis is the values that a sweep gives to one parameter. There is at least one.
type Axis []Entry

// A Variable is drawn, or else is the formula in its Text.
type Variable struct {
	Entry
	Drawn *Drawn
}

// An Error is a mistake in the file.
type Error struct {
	Line int // from 1, or 0 if the mistake has no place
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an [*Error] at a line.
func Errorf(line int, format string, args ...any) error {
	return &Error{line, fmt.Errorf(format, args...)}
}

// Parse reads a file in YAML or JSON. Its errors are [*Error].
func Parse(data []byte) (*File, error) {
	root, err := document(data)
	if err != nil {
		return nil, err
	}
	fields, err := mapping(root, "an experiment", "keys such as version, variables and estimate")
	if err != nil {
		return nil, err
	}
	if err := checkVersion(fields); err != nil {
		return nil, err
	}
	f := &File{}
	for _, field := range fields {
		if err := f.set(field); err != nil {
			return nil, err
		}
	}
	switch {
	case len(f.Variables) == 0:
		return nil, Errorf(0, "there are no variables; add them, as in variables: {x: {pdf: exp(-x), domain: \"0,inf\"}}")
	case len(f.Params)+len(f.Sweep)+len(f.Variables)+len(f.Estimates) > maxEntries:
		return nil, Errorf(0, "there are more than %d parameters, variables and estimates", maxEntries)
	}
	return f, nil
}

var topKeys = []string{"version", "seed", "n", "params", "variables", "estimate", "sweep", "output"}

// checkVersion comes first, since a later version may have keys that this one does not know.
func checkVersion(fields []field) error {
	at := slices.IndexFunc(fields, func(f field) bool { return f.name == "version" })
	if at < 0 {
		for _, f := range fields {
			if !slices.Contains(topKeys, f.name) {
				return f.unknown(topKeys)
			}
		}
		return Errorf(1, "the version is missing; start the file with version: %d", Version)
	}
	version, err := fields[at].count()
	switch {
	case err != nil:
		return err
	case *version > Version:
		return Errorf(fields[at].line, "version %d needs a newer release; this one reads version %d", *version, Version)
	case *version == 0:
		return Errorf(fields[at].line, "there is no version 0; write version: %d", Version)
	}
	return nil
}

func (f *File) set(field field) (err error) {
	switch field.name {
	case "version":
	case "seed":
		f.Seed, err = field.count()
	case "n":
		if f.N, err = field.count(); err == nil && *f.N == 0 {
			err = Errorf(field.line, "n is 0; an experiment needs at least one row")
		}
	case "params":
		f.Params, err = each(field, "names and values, such as {sigma: 2}", entry)
	case "sweep":
		f.Sweep, err = each(field, "names and lists of values, such as {sigma: [1, 2, 4]}", axis)
	case "variables":
		f.Variables, err = each(field, "names, each with a distribution or a formula", variable)
	case "estimate":
		f.Estimates, err = each(field, "names and formulas, such as {tail: x > 2}", entry)
	case "output":
		f.Output, err = entry(field)
	default:
		err = field.unknown(topKeys)
	}
	return err
}

func axis(f field) (Axis, error) {
	values, err := f.list()
	if err == nil && len(values) == 0 {
		err = Errorf(f.line, "the sweep gives %s no values", f.name)
	}
	return values, err
}

func variable(f field) (Variable, error) {
	if f.value.Kind != yaml.MappingNode {
		formula, err := entry(f)
		return Variable{Entry: formula}, err
	}
	d, err := drawn(f, false)
	return Variable{Entry{Name: f.name, Line: f.line}, d}, err
}
