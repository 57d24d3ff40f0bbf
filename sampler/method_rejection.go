package sampler

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/continuous"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/rejection"
)

// newRejectionEngine sets up plain rejection: draw x from a proposal G, and keep it with the
// probability f(x)/(C·G(x)). It assumes that f/G is bounded, and proves the bound C. A draw costs
// C·∫G/∫f candidates, each with an evaluation of f/G. It cannot draw where f has a pole or a tail
// that G lacks, nor where fewer than one candidate in 100,000 would be kept.
//
// The method is von Neumann's, "Various techniques used in connection with random digits" (1951).
func newRejectionEngine(d *Distribution) (engine, error) {
	f, err := d.density()
	if err != nil {
		return nil, err
	}
	g, err := d.readProposal()
	if err != nil {
		return nil, err
	}
	if g.Law, err = d.proposalLaw(g.Formula); err != nil {
		return nil, err
	}
	candidates, err := newTableEngine(&Distribution{spec: d.spec, law: g.Law})
	if err != nil {
		return nil, err
	}
	if table, ok := candidates.(inverter); ok {
		g.Invert = table.invert
	}
	found, err := rejection.NewScaled(d.spec.ctx, f, g)
	if err != nil {
		return nil, err
	}
	found.Error = g.Law.Summary().Error
	e := d.newHatEngine(found)
	e.candidates = candidates
	return e, nil
}

// readProposal reads the options of the method.
func (d *Distribution) readProposal() (g rejection.Proposal, err error) {
	s := d.spec
	g.Formula = expr.Number(1)
	if s.proposal != "" {
		if g.Formula, err = d.problem.readCompanion(s.proposal); err != nil {
			return g, inputErrorf("proposal: %w", err)
		}
	}
	if s.squeeze != "" {
		if g.Squeeze, err = d.problem.readCompanion(s.squeeze); err != nil {
			return g, inputErrorf("squeeze: %w", err)
		}
	}
	if s.bound != nil {
		if g.Bound = *s.bound; !(g.Bound > 0) || math.IsInf(g.Bound, 0) {
			return g, inputErrorf("the bound must be a positive, finite number, not %g", g.Bound)
		}
	}
	return g, nil
}

// readCompanion reads another formula in p's variable and parameters.
func (p *problem) readCompanion(text string) (*expr.Node, error) {
	formula, err := expr.Parse(text, append(p.params.names(), p.variable)...)
	if err != nil {
		return nil, err
	}
	bound := formula.Substitute(p.params)
	if missing := slices.DeleteFunc(bound.Unknowns(), func(name string) bool { return name == p.variable }); len(missing) > 0 {
		return nil, p.params.missingError(missing, formula, p.variable)
	}
	return bound, nil
}

// proposalLaw returns the law of G on the domain or, if it has none there, between the ends of f's support.
func (d *Distribution) proposalLaw(g *expr.Node) (law.Law, error) {
	support := d.law.Summary().Support
	hull := law.Range{Low: support[0].Low, High: support[len(support)-1].High}
	statement := law.Statement{Formula: g, Variable: d.problem.variable, Domain: d.problem.domain.Range, Natural: true}
	if math.IsInf(statement.Domain.High-statement.Domain.Low, 0) && len(g.Unknowns()) == 0 {
		if statement.Domain = hull; math.IsInf(hull.Low, 0) || math.IsInf(hull.High, 0) {
			return nil, law.Refuse(law.NotApplicable, math.NaN(), "the support is unbounded, so rejection cannot draw its candidates uniformly").
				Advise("give a --proposal or a finite --domain, or use --method envelope")
		}
	}
	found, err := continuous.FromDensity(d.spec.ctx, statement)
	if err != nil && statement.Domain != hull {
		statement.Domain = hull
		found, err = continuous.FromDensity(d.spec.ctx, statement)
	}
	if refusal, ok := errors.AsType[*law.Refusal](err); ok {
		return nil, &law.Refusal{Reason: law.NotApplicable, At: refusal.At,
			Problem: strings.Replace(refusal.Problem, "the density", "the proposal", 1), Mend: "give a --proposal that is a density on the domain"}
	}
	return found, err
}
