package sampler

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/continuous"
	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
)

// PDF returns the distribution whose density is the formula, up to a constant factor.
func PDF(formula string, options ...Option) (*Distribution, error) {
	return fromFormula(formPDF, formula, options)
}

// LogPDF returns the distribution whose log-density is the formula, up to a constant term.
func LogPDF(formula string, options ...Option) (*Distribution, error) {
	return fromFormula(formLogPDF, formula, options)
}

// CDF returns the distribution whose distribution function is the formula. It may jump and be
// flat, and is rescaled if it does not run from 0 to 1 on the domain.
func CDF(formula string, options ...Option) (*Distribution, error) {
	return fromFormula(formCDF, formula, options)
}

// Quantile returns the distribution whose inverse CDF is the formula, in u from 0 to 1.
func Quantile(formula string, options ...Option) (*Distribution, error) {
	return fromFormula(formQuantile, formula, options)
}

// PMF returns the distribution on the integers of the domain whose weights are the formula.
func PMF(formula string, options ...Option) (*Distribution, error) {
	return fromFormula(formPMF, formula, options)
}

// fromFormula is the whole way from text to a distribution that is ready to draw.
func fromFormula(f form, text string, options []Option) (_ *Distribution, err error) {
	defer exportRefusal(&err)
	s := newSpec(options)
	if err := s.checkMethod(); err != nil {
		return nil, err
	}
	p, err := s.readProblem(f, text)
	if err != nil {
		return nil, err
	}
	if s.solve != "" {
		if err := p.solve(s.ctx, s.solve); err != nil {
			return nil, err
		}
	}
	found, err := p.law(s.ctx)
	if s.solve == "" {
		err = cmp.Or(p.checkConstant(err == nil && isNormalized(found.Summary())), err)
	}
	if err != nil {
		return nil, p.withExampleDomain(s.ctx, err)
	}
	return s.finish(&Distribution{problem: p, law: found, notes: p.notes})
}

// law finds where the mass lies and adds it up.
func (p *problem) law(ctx context.Context) (law.Law, error) {
	statement := p.statement()
	switch p.form {
	case formPMF:
		return p.pmfLaw(ctx)
	case formCDF:
		if discrete.IsStaircase(statement.Formula, p.variable) {
			return p.staircaseLaw(ctx)
		}
		return continuous.FromCDF(ctx, statement)
	case formQuantile:
		return continuous.FromQuantile(ctx, statement)
	case formLogPDF:
		statement.Formula = expr.Apply("exp", statement.Formula)
	}
	return continuous.FromDensity(ctx, statement)
}

// finish checks the mass of d's law and sets up the method that draws from it. Every constructor ends here.
func (s *spec) finish(d *Distribution) (*Distribution, error) {
	d.spec = s
	summary := d.law.Summary()
	d.notes = append(d.notes, summary.Notes...)
	if !isNormalized(summary) {
		mass := massText(summary)
		if s.strict {
			return nil, law.Refuse(law.NotNormalized, math.NaN(), "the mass is %s, not 1", mass).
				Advise("divide by it, or leave out --strict to have it normalized")
		}
		if !d.counted {
			d.notes = append(d.notes, fmt.Sprintf("the mass is %s, not 1; normalized", mass))
		}
	}
	if summary.Error > promisedError {
		d.notes = append(d.notes, fmt.Sprintf("rounding noise limits the accuracy to about %.1g, in place of %g",
			summary.Error, promisedError))
	}
	if err := s.chooseEngine(d); err != nil {
		return nil, err
	}
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	return d, nil
}

// promisedError is the promised bound on the error, relative to the nearer tail's probability.
const promisedError = 1e-10

func isNormalized(summary law.Summary) bool { return math.Abs(summary.LogMass) <= 1e-9 }

func massText(summary law.Summary) string {
	if math.Abs(summary.LogMass) > 700 {
		return fmt.Sprintf("exp(%.12g)", summary.LogMass)
	}
	return fmt.Sprintf("%.12g", summary.Mass)
}
