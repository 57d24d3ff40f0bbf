package experiment

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/recipe"
	"github.com/variate/variate/sampler"
)

// maxKept bounds the memory of a long sweep, at some 200 KB a distribution. Later ones are built
// again when their run comes.
const maxKept = 1000

// A library builds each distribution once for each distinct set of the parameters that it uses.
// Variables with the same description share it.
type library struct {
	dir       string
	params    []string
	variables []string
	shelves   map[*recipe.Drawn]shelf

	mu    sync.Mutex
	built map[string]*describe.Built
}

// A shelf is what is known of a description before it is built.
type shelf struct {
	text  string   // the same for descriptions that are alike
	known []string // the names that its formulas are read against
	names []string // in its formulas, and those of its parts
}

func newLibrary(dir string, params []string, variables []recipe.Variable) *library {
	l := &library{dir: dir, params: params, shelves: map[*recipe.Drawn]shelf{}, built: map[string]*describe.Built{}}
	for _, v := range variables {
		if l.variables = append(l.variables, v.Name); v.Drawn != nil {
			l.shelve(v.Drawn)
		}
	}
	return l
}

// shelve gives d and its parts their shelves, and returns the names that they use.
func (l *library) shelve(d *recipe.Drawn) []string {
	known := slices.Clone(l.params)
	for _, s := range d.Settings {
		if name, _, _ := strings.Cut(s.Text, "="); s.Name == "param" || s.Name == "solve" {
			known = append(known, strings.TrimSpace(name))
		} else if s.Name == "domain" {
			if domain, err := expr.ParseDomain(s.Text, l.params...); err == nil && domain.Variable != "" {
				known = append(known, domain.Variable)
			}
		}
	}
	var names []string
	for _, s := range d.Settings {
		found, _ := namesIn(s, known) // building reports what cannot be read
		names = append(names, found...)
	}
	for _, part := range d.Parts {
		found, _ := namesIn(part.Weight, known)
		names = slices.Concat(names, found, l.shelve(part))
	}
	slices.Sort(names)
	names = slices.Compact(names)
	l.shelves[d] = shelf{d.Canonical(func(_ *recipe.Drawn, s recipe.Entry) string { return s.Text }), known, names}
	return names
}

// namesIn returns the names in a setting, if it holds formulas.
func namesIn(setting recipe.Entry, known []string) ([]string, error) {
	text := setting.Text
	switch setting.Name {
	case "domain":
		domain, err := expr.ParseDomain(text, known...)
		if err != nil {
			return nil, err
		}
		return append(domain.Low.Names(), domain.High.Names()...), nil
	case "param":
		_, text, _ = strings.Cut(text, "=")
	case "pdf", "logpdf", "cdf", "quantile", "pmf", "proposal", "bound", "squeeze", "weight":
	default:
		return nil, nil
	}
	node, err := expr.Parse(text, known...)
	if err != nil {
		return nil, err
	}
	return node.Names(), nil
}

// get returns the distribution d at the given parameters. An error is a [*recipe.Error].
func (l *library) get(ctx context.Context, d *recipe.Drawn, params values) (*describe.Built, error) {
	key, used := l.shelves[d].text, values{}
	for _, name := range l.shelves[d].names {
		if x, ok := params[name]; ok {
			key, used[name] = key+recipe.Token(name)+recipe.Token(strconv.FormatFloat(x, 'x', -1, 64)), x
		}
	}
	l.mu.Lock()
	built := l.built[key]
	l.mu.Unlock()
	if built != nil {
		return built, nil
	}
	var err error
	if d.Parts != nil {
		built, err = l.mix(ctx, d, params)
	} else {
		built, err = l.build(ctx, d, used, params)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if err == nil && len(l.built) < maxKept {
		l.built[key] = built
	}
	return built, err
}

// build sets up a distribution that is no mixture, from those of all the parameters that it uses.
func (l *library) build(ctx context.Context, d *recipe.Drawn, used, all values) (*describe.Built, error) {
	// The file is read again for the digest, and by every shard.
	if path := d.Description.File(l.dir); path != "" {
		if info, err := os.Stat(path); path == "-" || err == nil && !info.Mode().IsRegular() {
			return nil, recipe.Errorf(l.lineOf(d, nil), "%s is not a regular file, so the experiment could not be repeated", path)
		}
	}
	built, err := d.Description.Build(describe.Env{Context: ctx, Dir: l.dir, Params: used})
	if _, misread := errors.AsType[*sampler.InputError](err); misread {
		// With every parameter at hand, the message can suggest the one that was meant.
		if _, fuller := d.Description.Build(describe.Env{Context: ctx, Dir: l.dir, Params: all}); fuller != nil {
			err = fuller
		}
		err = l.withHint(d, err)
	}
	if err != nil {
		return nil, &recipe.Error{Line: l.lineOf(d, err), Err: err}
	}
	return built, nil
}

func (l *library) mix(ctx context.Context, d *recipe.Drawn, params values) (*describe.Built, error) {
	parts, weights := make([]*sampler.Distribution, len(d.Parts)), make([]float64, len(d.Parts))
	var notes []string
	for i, part := range d.Parts {
		built, err := l.get(ctx, part, params)
		if err != nil {
			return nil, err
		}
		if parts[i] = built.Distribution; parts[i] == nil {
			return nil, recipe.Errorf(part.Line, "a part of a mixture has one variable, not several")
		}
		if weights[i], err = l.number(part.Weight, params); err != nil {
			return nil, err
		}
		for _, note := range built.Notes {
			notes = append(notes, fmt.Sprintf("part %d: %s", i+1, note))
		}
	}
	mixture, err := sampler.Mixture(parts, weights, l.mixtureOptions(ctx, d, params)...)
	if err != nil {
		return nil, &recipe.Error{Line: l.lineOf(d, err), Err: err}
	}
	return &describe.Built{Distribution: mixture, Notes: append(notes, mixture.Notes()...)}, nil
}

func (l *library) mixtureOptions(ctx context.Context, d *recipe.Drawn, params values) []sampler.Option {
	options := []sampler.Option{sampler.Context(ctx)}
	for _, s := range d.Settings {
		switch on, _ := strconv.ParseBool(s.Text); {
		case s.Name == "method":
			options = append(options, sampler.Method(s.Text))
		case s.Name == "strict" && on:
			options = append(options, sampler.Strict())
		case s.Name == "domain":
			options = append(options, sampler.Domain(s.Text))
			names, _ := namesIn(s, l.params)
			for _, name := range names {
				if x, ok := params[name]; ok {
					options = append(options, sampler.Param(name, x))
				}
			}
		}
	}
	return options
}

// number returns the value of a key that takes a formula of parameters.
func (l *library) number(e recipe.Entry, params values) (float64, error) {
	f, err := readFormula(settingKind, e, l.params)
	if err != nil {
		return 0, err
	}
	return f.evaluate(params)
}
