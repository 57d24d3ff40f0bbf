// Package continuous builds laws from densities, distribution functions and quantile functions.
//
// The survey hands over the pieces that hold mass. Each becomes a panel: a polynomial that follows
// the density closely enough for both tails. The panels in order, with the atoms of a CDF among
// them, are the law.
package continuous

import (
	"context"
	"errors"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A density is a function to be measured: a formula, or a function in Go.
type density interface {
	at(x wide.Float) wide.Float
	// survey hands m the pieces of the domain that hold mass.
	survey(m *measurer, domain law.Range) (survey.Result, error)
	// moment returns the density times |x − center|^power.
	moment(center float64, power int) (density, error)
	// allowance returns the work that measuring it may take.
	allowance() int
}

// FromDensity returns the law whose density is the statement's formula, up to a constant.
func FromDensity(ctx context.Context, s law.Statement) (law.Law, error) {
	f, err := newFormula(s.Formula, s.Variable, s.Natural)
	if err != nil {
		return nil, err
	}
	found, err := newPiecewise(ctx, f, s.Domain)
	if err != nil {
		return nil, wording{subject: aDensity, Statement: s, density: f}.refusal(ctx, err)
	}
	return found, nil
}

// integrate returns the mass of f on the domain, which is +Inf if it diverges.
func integrate(ctx context.Context, f density, domain law.Range) (wide.Float, error) {
	m, err := measure(f, domain, drawingDepth, survey.NewBudget(ctx, f.allowance()))
	var fault *survey.Fault
	switch {
	case err == nil:
		return m.total, nil
	case errors.As(err, &fault) && fault.Reason == law.NoMass:
		return wide.Float{}, nil
	case errors.As(err, &fault) && fault.Reason == law.InfiniteMass:
		return wide.From(inf), nil
	}
	return wide.Float{}, err
}

// A formula is a density whose every stretch can be enclosed.
type formula struct {
	graph    *expr.Node
	variable string
	natural  bool
	tape     *eval.Tape
	cdf      *eval.Tape // what the formula is the derivative of, if it came from a CDF
	atoms    bool       // the jumps of cdf are part of the mass
}

func newFormula(graph *expr.Node, variable string, natural bool) (*formula, error) {
	tape, err := compile.Tape(graph, variable)
	return &formula{graph: graph, variable: variable, natural: natural, tape: tape}, err
}

func (f *formula) allowance() int { return survey.AllowanceFor(f.tape) }

func (f *formula) at(x wide.Float) wide.Float {
	if f.cdf != nil && f.cdf.EvalWide(x).IsNaN() {
		return wide.From(nan)
	}
	return f.tape.EvalWide(x)
}

func (f *formula) survey(m *measurer, domain law.Range) (survey.Result, error) {
	job := survey.Job{Formula: f.tape, Antiderivative: f.cdf, Domain: domain, Natural: f.natural,
		Negligible: m.depth, Budget: m.budget, Weigh: m.weigh}
	if f.atoms {
		job.WeighBreak = func(at, margin wide.Float) (float64, error) {
			return m.weighJump(f.cdf, at, margin, domain)
		}
	}
	return survey.Run(job)
}

func (f *formula) moment(center float64, power int) (density, error) {
	g, err := f.with(expr.Apply(expr.Mul, f.graph, distance(expr.Name(f.variable), center, power)))
	if !f.natural {
		g.cdf = nil // it has nothing more to say about the domain
	}
	return g, err
}

// with returns another formula on the domain of f.
func (f *formula) with(graph *expr.Node) (*formula, error) {
	g, err := newFormula(graph, f.variable, f.natural)
	g.cdf = f.cdf
	return g, err
}

// distance returns |x − center|^power.
func distance(x *expr.Node, center float64, power int) *expr.Node {
	offset := expr.Apply("abs", expr.Apply(expr.Sub, x, expr.Number(center)))
	return expr.Apply(expr.Pow, offset, expr.Number(float64(power)))
}
