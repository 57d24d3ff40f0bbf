package describe

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/rng"
	"github.com/variate/variate/sampler"
)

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
		built.Notes = d.withoutBoundParams(built.Joint.Notes(), env)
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
	built.Notes = append(built.Notes, d.withoutBoundParams(built.Distribution.Notes(), env)...)
	return built, nil
}

// withoutBoundParams drops the notes that call a parameter unused if the bound uses it. Package
// sampler is given only the bound's value.
func (d *Description) withoutBoundParams(notes []string, env Env) []string {
	if d.Get("bound") == "" {
		return notes
	}
	bound, err := expr.Parse(d.Get("bound"), slices.Sorted(maps.Keys(d.paramValues(env)))...)
	return slices.DeleteFunc(notes, func(note string) bool {
		return err == nil && slices.ContainsFunc(bound.Names(), func(name string) bool { return note == "parameter "+name+" is not used" })
	})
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
	built.Notes = data.Notes
	if d.source.Name == "data" || d.source.Name == "table" {
		built.heading = data.Columns[0].Name
	}
	if built.Distribution, err = d.source.build(data.Columns, options...); err != nil && path != "" && path != "-" {
		return fmt.Errorf("%s: %w", path, err)
	}
	return err
}

func table(columns []datafile.Column, options ...sampler.Option) (*sampler.Distribution, error) {
	values, weights := columns[0], columns[1].Values
	if values.Labels == nil {
		return sampler.Table(values.Values, weights, options...)
	}
	labels := make([]string, len(weights))
	for i, index := range values.Values {
		labels[i] = values.Labels[int(index)]
	}
	return sampler.Labels(labels, weights, options...)
}

func empirical(columns []datafile.Column, options ...sampler.Option) (*sampler.Distribution, error) {
	observed := columns[0]
	if observed.Labels == nil {
		return sampler.Empirical(observed.Values, options...)
	}
	shares := make([]float64, len(observed.Labels))
	for _, index := range observed.Values {
		shares[int(index)]++
	}
	for i := range shares {
		shares[i] /= float64(len(observed.Values))
	}
	return sampler.Labels(observed.Labels, shares, options...)
}

func histogram(columns []datafile.Column, options ...sampler.Option) (*sampler.Distribution, error) {
	bins := make([]sampler.Bin, len(columns[0].Values))
	for i := range bins {
		bins[i] = sampler.Bin{Low: columns[0].Values[i], High: columns[1].Values[i], Count: columns[2].Values[i]}
	}
	return sampler.Histogram(bins, options...)
}

func curve(columns []datafile.Column, options ...sampler.Option) (*sampler.Distribution, error) {
	return sampler.Curve(columns[0].Values, columns[1].Values, options...)
}

// options puts the shared parameters first, so that the description's own can be formulas of them.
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
	return evaluate(text, d.paramValues(env))
}

func (d *Description) paramValues(env Env) map[string]*expr.Node {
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
	return known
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
