package experiment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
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
		for _, note := range append([]string{rng.PeriodNote(s.Generator, streamSeed(e.seed, 0, d.Name), float64(e.n))}, s.Notes...) {
			if note != "" {
				p.notes = append(p.notes, fmt.Sprintf("variable %s: %s", d.Name, note))
			}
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

// ranges returns bounds on the values that each estimate's formula can take. They say how far off
// a mean may be when all rows gave the same value.
func (p *plan) ranges() []interval.Interval {
	columns := map[int]interval.Interval{}
	for _, s := range p.sources {
		hull := interval.Entire()
		if s.width == 1 {
			support := s.Distribution.Support()
			hull = interval.Of(support[0].Low, support[len(support)-1].High).Scale(float64(s.terms))
		}
		for i := range s.width {
			columns[s.place+i] = hull
		}
	}
	for _, s := range p.steps {
		columns[s.place] = s.enclose(columns)
	}
	ranges := make([]interval.Interval, len(p.estimates))
	for i, s := range p.estimates {
		ranges[i] = s.enclose(columns)
	}
	return ranges
}

// enclose bounds a step's values. Every test counts as able to go either way, so that an event gets
// the same interval however it is written.
func (s step) enclose(columns map[int]interval.Interval) interval.Interval {
	var spans []enclosure.Span
	for _, place := range s.inputs {
		spans = append(spans, enclosure.Free(columns[place]))
	}
	node := s.node.Rewrite(func(n *expr.Node) *expr.Node {
		switch n.Op() {
		case expr.Less, expr.LessEq, expr.Greater, expr.GreaterEq, expr.Equal, expr.NotEqual:
			spans = append(spans, enclosure.Free(interval.Of(0, 1)))
			return expr.Name(inputName(len(spans) - 1))
		}
		return n
	})
	tape, err := compile.Tape(node, inputNames(len(spans))...)
	if err != nil {
		return interval.Entire()
	}
	if bounds := new(eval.Encloser).Enclose(tape, spans...).Value; bounds.Lo <= bounds.Hi {
		return bounds
	}
	return interval.Entire()
}
