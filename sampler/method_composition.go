package sampler

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/mixture"
	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/table"
	"github.com/variate/variate/internal/tabulated"
)

// A compositionEngine draws from a sum of distributions: one word picks a part by its weight, and
// a second gives that part's quantile. It needs every part to be a distribution by itself. A draw
// is not a quantile of the whole, so it does not rise with its first word.
//
// See Devroye, "Non-Uniform Random Variate Generation" (1986), section II.4.
type compositionEngine struct {
	components []component
	choice     inversion
	parts      []func() inversion
}

// mostTerms bounds the laws and tables that one formula can ask for.
const mostTerms = 1000

func newCompositionEngine(d *Distribution) (engine, error) {
	e := compositionEngine{components: d.components}
	if e.components == nil {
		var err error
		if e.components, err = d.splitSum(); err != nil {
			return nil, err
		}
	}
	var indexes, weights []float64
	for i, c := range e.components {
		indexes, weights = append(indexes, float64(i)), append(weights, c.weight)
		e.parts = append(e.parts, sync.OnceValue(func() inversion { return newInversion(c.law) }))
	}
	choices, err := tabulated.NewTable(indexes, weights)
	if err != nil {
		return nil, err
	}
	e.choice = newGuide(choices)
	return e, nil
}

func newInversion(l law.Law) inversion {
	if l.Summary().Kind == law.Discrete {
		return newGuide(l)
	}
	if m, ok := l.(*mixture.Law); ok && m.Crowded() {
		return newCrowdedEngine(m).inversion()
	}
	return newTable(l)
}

func (e compositionEngine) fill(dst []float64, words philox.Sequence, first uint64) {
	e.choice.Fill(dst, words, first)
	words.Attempt++
	var second [lookAhead]uint64
	for len(dst) > 0 {
		n := min(len(dst), len(second))
		words.Fill(second[:n], first)
		for i, word := range second[:n] {
			dst[i] = e.parts[int(dst[i])]().Draw(word)
		}
		dst, first = dst[n:], first+uint64(n)
	}
}

func (e compositionEngine) sample(src rand.Source) float64 {
	part := e.parts[int(e.choice.Draw(src.Uint64()))]
	return part().Draw(src.Uint64())
}

func (e compositionEngine) explain(x *Explanation) {
	x.Method, x.Parts = "composition", explainParts(e.components)
	for _, c := range e.components {
		if c.weight > 0 && c.Kind() != string(law.Discrete) {
			x.Error = max(x.Error, c.law.Summary().Error+table.Tolerance)
		}
	}
}

func cannotCompose(at float64, format string, args ...any) error {
	return law.Refuse(law.NotApplicable, at, format, args...).Advise("use the default method")
}

// splitSum returns the terms of d's formula, each with its share of the mass.
func (d *Distribution) splitSum() ([]component, error) {
	p := d.problem
	if p == nil || p.form == formLogPDF || p.form == formQuantile {
		return nil, cannotCompose(math.NaN(), "composition needs a mixture, or a sum that is given as a pdf, cdf or pmf")
	}
	terms := p.terms(p.typed)
	switch {
	case len(terms) == 1:
		return nil, cannotCompose(math.NaN(), "composition needs a sum of terms, and the formula is not one")
	case len(terms) > mostTerms:
		return nil, cannotCompose(math.NaN(), "composition takes a sum of at most %d terms", mostTerms)
	}
	return d.termComponents(terms)
}

// termComponents refuses unless each term is a distribution or nothing, and together they have all of d's mass.
func (d *Distribution) termComponents(terms []*expr.Node) ([]component, error) {
	var components []component
	var unfit error
	total := 0.0
	for _, term := range terms {
		c, err := d.termComponent(term)
		refusal, refused := errors.AsType[*law.Refusal](err)
		switch {
		case !refused && err != nil:
			return nil, err
		case refused && (refusal.Reason == law.Negative || refusal.Reason == law.Decreasing):
			return nil, cannotCompose(refusal.At, "composition needs every term to be a distribution, but the term %s has a negative weight: %s",
				term, refusal.Problem)
		case refused && refusal.Reason != law.NoMass && unfit == nil: // a negative term further on may be the cause
			unfit = cannotCompose(refusal.At, "composition needs every term to be a distribution, but for the term %s, %s", term, refusal.Problem)
		}
		components, total = append(components, c), total+c.weight
	}
	// The weights come from differences of logs, which round in proportion to their size.
	whole := d.law.Summary()
	if slack := 10*promisedError + 1e-15*math.Abs(whole.LogMass) + whole.Error; unfit == nil && !(math.Abs(total-1) <= slack) {
		unfit = cannotCompose(math.NaN(), "taken one by one, the terms have %.10g of the mass of their sum", total)
	}
	return components, unfit
}

// termComponent returns one term as a distribution on the range of the whole. Its weight is 0 if it is none.
func (d *Distribution) termComponent(term *expr.Node) (component, error) {
	p := *d.problem
	if p.form != formCDF {
		p = *p.on(p.domain.Range, d.law)
	}
	p.typed = term
	c := component{Distribution: &Distribution{spec: d.spec, problem: &p}}
	var err error
	if c.law, err = p.law(d.spec.ctx); err == nil {
		c.weight = math.Exp(c.law.Summary().LogMass - d.law.Summary().LogMass)
	}
	return c, err
}

// terms splits a sum as it was typed. A constant factor or a condition around the whole of it is
// shared out among the terms.
func (p *problem) terms(n *expr.Node) []*expr.Node {
	args := n.Args()
	var inner int
	switch op := n.Op(); {
	case op == expr.Add || op == expr.Sub:
		return addends(n)
	case op == expr.Neg, (op == expr.Mul || op == expr.Div) && p.isConstant(args[1]):
		inner = 0
	case op == expr.Mul && p.isConstant(args[0]), op == expr.If && isZero(args[2]):
		inner = 1
	case op == expr.If && isZero(args[1]):
		inner = 2
	default:
		return []*expr.Node{n}
	}
	terms := p.terms(args[inner])
	for i, term := range terms {
		around := slices.Clone(args)
		around[inner] = term
		terms[i] = expr.Apply(n.Op(), around...)
	}
	return terms
}

// addends returns the terms of a sum from left to right, or some more than mostTerms of them.
func addends(sum *expr.Node) []*expr.Node {
	var terms []*expr.Node
	for pending := []*expr.Node{sum}; len(pending) > 0 && len(terms) <= mostTerms; {
		n := pending[len(pending)-1]
		switch pending = pending[:len(pending)-1]; n.Op() {
		case expr.Add:
			pending = append(pending, n.Args()[1], n.Args()[0])
		case expr.Sub:
			pending = append(pending, expr.Apply(expr.Neg, n.Args()[1]), n.Args()[0])
		default:
			terms = append(terms, n)
		}
	}
	return terms
}

func (p *problem) isConstant(n *expr.Node) bool { return !slices.Contains(n.Names(), p.variable) }

func isZero(n *expr.Node) bool { return n.Op() == expr.Literal && n.Value() == 0 }
