package experiment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/recipe"
	"github.com/variate/variate/internal/rng"
)

const (
	// maxTerms bounds sum_of to where a single row takes a moment.
	maxTerms = 1_000_000
	// keptTerms bounds the streams, of 3 KB each, that a thread keeps for a sum. Later terms start
	// theirs anew for each block, which a sequential generator cannot afford.
	keptTerms = 1000
)

// A plan is one run, ready to compute: its distributions built and its formulas compiled.
type plan struct {
	params    values
	sources   []source
	steps     []step // of variables
	estimates []step
	notes     []string
}

// A source fills the columns from place on with sums of draws.
type source struct {
	*describe.Built
	name         string
	place, width int
	terms        int
}

func (s source) notes(seed, rows uint64) []string {
	// The streams of a sum's terms are stretches of one cycle.
	words := float64(rows) * float64(s.terms) * s.WordsPerDraw()
	if note := rng.PeriodNote(s.Generator, streamSeed(seed, 0, s.name), words); note != "" {
		return append([]string{note}, s.Notes...)
	}
	return s.Notes
}

// A step computes a formula from columns.
type step struct {
	node   *expr.Node // in the names that inputName gives
	tape   *eval.Tape
	inputs []int
	place  int // of a variable
}

func (e *Experiment) plan(ctx context.Context, run int) (*plan, error) {
	params, err := e.sweep.values(run)
	if err != nil {
		return nil, err
	}
	p := &plan{params: params}
	for _, d := range e.draws {
		s := source{name: d.Name, place: e.places[d.symbols[0]], width: len(d.symbols)}
		if s.Built, err = e.build(ctx, d.Variable, params); err != nil {
			return nil, err
		}
		if s.terms, err = e.terms(d, s.Built, params); err != nil {
			return nil, e.blame(d.Variable, params, err)
		}
		p.sources = append(p.sources, s)
		for _, note := range s.notes(e.seed, e.n) {
			p.notes = append(p.notes, fmt.Sprintf("variable %s: %s", d.Name, flagsAsKeys(note)))
		}
	}
	if p.steps, err = e.compile(e.formulas, params); err != nil {
		return nil, err
	}
	if p.estimates, err = e.compile(e.estimates, params); err != nil {
		return nil, err
	}
	return p, context.Cause(ctx)
}

// terms returns how many draws are added up in each row of d.
func (e *Experiment) terms(d draw, built *describe.Built, params values) (int, error) {
	sumOf := d.Drawn.SumOf
	if sumOf.Text == "" {
		return 1, nil
	}
	switch terms, err := e.library.number(sumOf, params); {
	case err != nil:
		return 0, err
	case terms < 1 || terms > maxTerms || terms != math.Floor(terms):
		return 0, recipe.Errorf(sumOf.Line, "sum_of is %g; it must be a whole number from 1 to %d", terms, maxTerms)
	case terms > keptTerms && built.Generator != nil:
		return 0, recipe.Errorf(sumOf.Line, "a sum of more than %d draws needs the default rng", keptTerms)
	case e.columns[e.places[d.symbols[0]]].Labels != nil:
		return 0, recipe.Errorf(sumOf.Line, "labels have no sum")
	default:
		return int(terms), nil
	}
}

// inputName is no name that a formula can hold, so a variable called pi leaves the one in normpdf alone.
func inputName(i int) string { return fmt.Sprint("#", i) }

func inputNames(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = inputName(i)
	}
	return names
}

func (e *Experiment) compile(formulas []formula, params values) ([]step, error) {
	steps := make([]step, len(formulas))
	for i, f := range formulas {
		s, renamed := step{place: e.places[f.symbol]}, map[string]*expr.Node{}
		for _, name := range f.uses {
			if place, ok := e.places[name]; ok {
				renamed[name], s.inputs = expr.Name(inputName(len(s.inputs))), append(s.inputs, place)
			}
		}
		s.node = f.bind(params).Substitute(renamed)
		var err error
		if s.tape, err = compile.Tape(s.node, inputNames(len(s.inputs))...); err != nil {
			return nil, f.errorf("%w", err)
		}
		steps[i] = s
	}
	return steps, nil
}

// pruned returns p without the variables that no estimate needs.
func (p *plan) pruned() *plan {
	needed := map[int]bool{}
	need := func(s step) {
		for _, place := range s.inputs {
			needed[place] = true
		}
	}
	for _, s := range p.estimates {
		need(s)
	}
	for _, s := range slices.Backward(p.steps) {
		if needed[s.place] {
			need(s)
		}
	}
	q := *p
	q.steps = slices.DeleteFunc(slices.Clone(p.steps), func(s step) bool { return !needed[s.place] })
	q.sources = slices.DeleteFunc(slices.Clone(p.sources), func(s source) bool { return s.width == 1 && !needed[s.place] })
	return &q
}
