package sampler

import (
	"fmt"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
)

// A form is what a formula states about its distribution.
type form string

const (
	formPDF      form = "pdf"
	formLogPDF   form = "logpdf"
	formCDF      form = "cdf"
	formQuantile form = "quantile"
	formPMF      form = "pmf"
)

// A problem is a formula with its options read and checked.
type problem struct {
	form     form
	typed    *expr.Node // with its parameters by name
	variable string
	params   params
	domain   domain
	notes    []string
}

// bound returns the formula in its variable alone.
func (p *problem) bound() *expr.Node { return p.typed.Substitute(p.params) }

// statement returns the problem as the packages that build laws take it.
func (p *problem) statement() law.Statement {
	return law.Statement{Formula: p.bound(), Variable: p.variable, Domain: p.domain.Range, Natural: !p.domain.given()}
}

func (s *spec) readProblem(f form, text string) (*problem, error) {
	values, err := s.readParams()
	if err != nil {
		return nil, err
	}
	p := &problem{form: f, params: values}
	if p.domain, err = s.readOpenDomain(values); err != nil {
		return nil, err
	}
	known := values.names()
	for _, name := range []string{s.solve, p.domain.stated.Variable} {
		if name != "" {
			known = append(known, name)
		}
	}
	reading, notes, err := f.read(text, known)
	if err != nil {
		return nil, err
	}
	p.typed, p.notes = reading.Formula, notes
	if p.variable, err = p.findVariable(reading.Variables, s.solve); err != nil {
		return nil, err
	}
	if name := p.variable; len(name) > 1 && strings.Contains(name, "x") && len(reading.Variables) == 0 {
		p.notes = append(p.notes, fmt.Sprintf("the variable is taken to be %s; if that is a product, write it with *", name))
	}
	p.notes = append(p.notes, s.unusedParams(p.typed, p.domain.stated.Low, p.domain.stated.High)...)
	return p, nil
}

// read reads a formula of this form, with a note on how it was read if that is not as typed.
func (f form) read(text string, known []string) (reading expr.Reading, notes []string, err error) {
	switch reading, err = expr.Read(text, known...); {
	case err != nil:
		return reading, nil, &InputError{Err: err}
	case reading.Cumulative && f != formCDF:
		return reading, nil, inputErrorf("the left-hand side says that this is a CDF; give it with --cdf")
	case reading.Rewritten:
		notes = []string{"read as " + shortened(reading.Formula.String())}
	}
	return reading, notes, nil
}

// shortened cuts a formula down to a few lines.
func shortened(text string) string {
	const most = 400
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "..."
}
