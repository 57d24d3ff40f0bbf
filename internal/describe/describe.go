// Package describe turns a description of a distribution, in text, into calls of package sampler.
// The command's flags and the variables of an experiment file are both such descriptions.
package describe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/rng"
	"github.com/variate/variate/internal/suggest"
	"github.com/variate/variate/sampler"
)

// A Description holds the text given for some of the [Keys]. The zero value is empty.
type Description struct {
	values   map[string][]string
	source   Key  // the key that states the distribution
	hasInput bool // column and decimal are meant for another file
}

// Env is what a description is read against.
type Env struct {
	Context context.Context    // may be nil
	Dir     string             // where relative paths start; "" is the working folder
	Stdin   io.Reader          // the file "-", or nil if there is none
	Params  map[string]float64 // shared parameters, which the description's own override
}

func inputErrorf(format string, args ...any) error {
	return &sampler.InputError{Err: fmt.Errorf(format, args...)}
}

// Set gives a key a value, or one more if it repeats. Its errors are *[sampler.InputError].
func (d *Description) Set(name, value string) error {
	key, err := findKey(name)
	switch {
	case err != nil:
		return err
	case !key.Repeats && d.values[name] != nil && d.Get(name) != value:
		return inputErrorf("%s is given twice, as %q and as %q", name, d.Get(name), value)
	case key.States() && d.source.Name != "" && d.source.Name != name:
		return inputErrorf("both %s and %s are given; one is enough to state a distribution", d.source.Name, name)
	case strings.TrimSpace(value) == "":
		return inputErrorf("%s is empty", name)
	}
	if err := checkValue(name, value); err != nil {
		return err
	}
	if key.States() {
		d.source = key
	}
	if d.values == nil {
		d.values = map[string][]string{}
	}
	d.values[name] = append(d.values[name], value)
	return nil
}

func findKey(name string) (Key, error) {
	var names []string
	for _, key := range Keys {
		if key.Name == name {
			return key, nil
		}
		names = append(names, key.Name)
	}
	if meant := suggest.Closest(name, names); meant != "" {
		return Key{}, inputErrorf("unknown key %q; did you mean %s?", name, meant)
	}
	return Key{}, inputErrorf("unknown key %q; the keys are %s", name, strings.Join(names, ", "))
}

var decimalMarks = map[string]string{"point": ".", ".": ".", "comma": ",", ",": ","}

// checkValue finds the mistakes that package sampler will not see.
func checkValue(name, value string) error {
	switch _, notBool := strconv.ParseBool(value); {
	case name == "strict" && notBool != nil:
		return inputErrorf("strict is true or false, not %q", value)
	case name == "param" && !strings.Contains(value, "="):
		return inputErrorf("%q gives no value; write a parameter as NAME=VALUE, without spaces", value)
	case name == "param" && holdsSeveralParams(value):
		return inputErrorf("%q: give one parameter at a time, as in -p a=1 -p b=2", value)
	case name == "decimal" && decimalMarks[value] == "":
		return inputErrorf("the decimal mark is point or comma, not %q", value)
	}
	return nil
}

// Get returns the first value of a key, or "".
func (d *Description) Get(name string) string {
	if values := d.values[name]; values != nil {
		return values[0]
	}
	return ""
}

// Source returns the name and the value of the key that states the distribution, or "" if there is none yet.
func (d *Description) Source() (name, value string) { return d.source.Name, d.Get(d.source.Name) }

// File returns the path of the file that the distribution is read from, or "" if there is none.
func (d *Description) File(dir string) string {
	name, path := d.Source()
	if !d.source.IsFile {
		return ""
	}
	located := path
	if path != "-" && !filepath.IsAbs(path) {
		located = filepath.Join(dir, path)
	}
	if _, err := os.Stat(located); err != nil && name == "table" && datafile.IsInline(path) {
		return ""
	}
	return located
}

// Input returns another file that a command reads beside the distribution. The keys column and
// decimal go to it, unless the distribution has a file of its own. Call it before [Description.Build].
func (d *Description) Input(path string, stdin io.Reader) (datafile.File, error) {
	switch own := d.File(""); {
	case own == "":
		d.hasInput = true
		return d.file(path, stdin), nil
	case own == "-" && path == "-":
		return datafile.File{}, inputErrorf("standard input cannot hold both the distribution and the values")
	}
	return datafile.File{Path: path, Stdin: stdin, Decimal: decimalMarks[d.Get("decimal")]}, nil
}

func (d *Description) file(path string, stdin io.Reader) datafile.File {
	return datafile.File{Path: path, Stdin: stdin, Column: d.Get("column"), Decimal: decimalMarks[d.Get("decimal")]}
}

// Build reads the description's file, if it has one, and sets up the distribution.
func (d *Description) Build(env Env) (*Built, error) {
	if err := d.checkKeys(env); err != nil {
		return nil, err
	}
	options, err := d.options(env)
	if err != nil {
		return nil, err
	}
	built := &Built{}
	if built.Generator, err = rng.Parse(cmp.Or(d.Get("rng"), rng.Default)); err != nil {
		return nil, &sampler.InputError{Err: err}
	}
	_, text := d.Source()
	if d.source.joint != nil && len(d.values["domain"]) > 1 {
		if built.Joint, err = d.source.joint(text, options...); err != nil {
			return nil, err
		}
		built.Notes = built.Joint.Notes()
		return built, nil
	}
	if d.source.formula != nil {
		err = d.buildFromFormula(built, text, options)
	} else {
		err = d.buildFromRows(built, env, options)
	}
	if err != nil {
		return nil, err
	}
	built.Notes = append(built.Notes, built.Distribution.Notes()...)
	return built, nil
}

// checkKeys refuses keys that would have no effect.
func (d *Description) checkKeys(env Env) error {
	if d.source.Name == "" {
		return inputErrorf("no distribution is given; state one with pdf, cdf, pmf, table, data or the like")
	}
	for _, name := range []string{"column", "decimal"} {
		if d.values[name] != nil && d.File(env.Dir) == "" && !d.hasInput {
			return inputErrorf("%s is for a file, and none is read", name)
		}
	}
	if d.values["solve"] != nil && d.source.formula == nil {
		return inputErrorf("solve is for a formula, and %s takes none", d.source.Name)
	}
	return nil
}

func (d *Description) buildFromRows(built *Built, env Env, options []sampler.Option) error {
	var data *datafile.Data
	var err error
	path := d.File(env.Dir)
	if path == "" {
		data, err = datafile.InlineTable(d.Get("table"))
	} else {
		data, err = d.source.read(d.file(path, env.Stdin))
	}
	if fault, ok := errors.AsType[*datafile.Error](err); ok {
		return inputErrorf("%w%s", fault, d.listHint(path))
	} else if err != nil {
		return err
	}
	if built.Notes = data.Notes; d.source.Name == "data" || d.source.Name == "table" {
		built.heading = data.Columns[0].Name
	}
	if built.Distribution, err = d.source.build(data.Columns, options...); err != nil && path != "" && path != "-" {
		return fmt.Errorf("%s: %w", path, err)
	}
	return err
}

func (d *Description) options(env Env) ([]sampler.Option, error) {
	options := []sampler.Option{sampler.Context(env.Context)}
	var own []string
	var ownOptions []sampler.Option
	for _, param := range d.values["param"] {
		name, value, _ := strings.Cut(param, "=")
		own, ownOptions = append(own, strings.TrimSpace(name)), append(ownOptions, sampler.ParamFormula(name, value))
	}
	for _, name := range slices.Sorted(maps.Keys(env.Params)) {
		if !slices.Contains(own, name) && name != d.Get("solve") {
			options = append(options, sampler.Param(name, env.Params[name]))
		}
	}
	options = append(options, ownOptions...)
	for name, option := range map[string]func(string) sampler.Option{
		"domain": sampler.Domain, "solve": sampler.Solve, "method": sampler.Method,
		"proposal": sampler.Proposal, "squeeze": sampler.Squeeze, "rng": sampler.Generator,
	} {
		for _, value := range d.values[name] {
			options = append(options, option(value))
		}
	}
	if strict, _ := strconv.ParseBool(d.Get("strict")); strict {
		options = append(options, sampler.Strict())
	}
	if text := d.Get("bound"); text != "" {
		bound, err := d.Number(text, env)
		if err != nil {
			return nil, inputErrorf("bound: %w", err)
		}
		options = append(options, sampler.Bound(bound))
	}
	return options, nil
}

// Number returns the value of a number, a percentage, or a formula of constants and the description's parameters.
func (d *Description) Number(text string, env Env) (float64, error) {
	plain := strings.TrimSpace(text)
	if percent, ok := strings.CutSuffix(plain, "%"); ok {
		plain = percent + "e-2" // rounds once, which a division would not
	}
	if x, err := strconv.ParseFloat(plain, 64); err == nil && !math.IsNaN(x) {
		return x, nil
	}
	known := map[string]*expr.Node{}
	for name, value := range env.Params {
		known[name] = expr.Number(value)
	}
	for _, param := range d.values["param"] {
		name, value, _ := strings.Cut(param, "=")
		if x, err := evaluate(value, known); err == nil { // building reports a faulty one
			known[strings.TrimSpace(name)] = expr.Number(x)
		}
	}
	return evaluate(text, known)
}

func evaluate(text string, known map[string]*expr.Node) (float64, error) {
	formula, err := expr.Parse(text, slices.Sorted(maps.Keys(known))...)
	if err != nil {
		return 0, &sampler.InputError{Err: err}
	}
	if tape, err := expr.Compile(formula.Substitute(known)); err == nil && !math.IsNaN(tape.Eval()) {
		return tape.Eval(), nil
	}
	return 0, inputErrorf("%q is not a number", strings.TrimSpace(text))
}
