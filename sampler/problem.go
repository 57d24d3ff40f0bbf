package sampler

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/suggest"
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

// params holds the value of each parameter, as a literal.
type params map[string]*expr.Node

// A domain is a statedDomain with its ends worked out.
type domain struct {
	law.Range
	stated expr.Domain // the ends as typed; both nil if no domain was given
}

func (d domain) given() bool { return d.stated.Low != nil }

var wholeLine = domain{Range: law.Range{Low: math.Inf(-1), High: math.Inf(1)}}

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
	reading, err := expr.Read(text, known...)
	if err != nil {
		return nil, &InputError{Err: err}
	}
	p.typed = reading.Formula
	if reading.Rewritten {
		p.notes = append(p.notes, "read as "+shortened(p.typed.String()))
	}
	if p.variable, err = p.findVariable(reading.Variables, s.solve); err != nil {
		return nil, err
	}
	if name := p.variable; len(name) > 1 && strings.Contains(name, "x") && len(reading.Variables) == 0 {
		p.notes = append(p.notes, fmt.Sprintf("the variable is taken to be %s; if that is a product, write it with *", name))
	}
	p.notes = append(p.notes, s.unusedParams(p.typed, p.domain.stated.Low, p.domain.stated.High)...)
	return p, nil
}

// shortened cuts a formula down to a few lines.
func shortened(text string) string {
	const most = 400
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "..."
}

func (v params) names() []string { return slices.Sorted(maps.Keys(v)) }

func (s *spec) readParams() (params, error) {
	values := params{}
	for _, param := range s.params {
		name, err := readName(param.name)
		if err != nil {
			return nil, err
		}
		formula := param.value
		if formula == nil {
			if formula, err = expr.Parse(param.text, values.names()...); err != nil {
				return nil, inputErrorf("parameter %s: %w", name, err)
			}
		}
		value, err := values.evaluate(formula)
		if err != nil {
			return nil, inputErrorf("parameter %s: %w", name, err)
		}
		if earlier := values[name]; earlier != nil && earlier.Value() != value {
			return nil, inputErrorf("parameter %s is given twice, as %g and as %g", name, earlier.Value(), value)
		}
		values[name] = expr.Number(value)
	}
	return values, nil
}

// readName returns a parameter's name as formulas spell it: λ is lambda.
func readName(text string) (string, error) {
	name := strings.TrimSpace(text)
	plain := func(r rune) bool {
		return r == '_' || r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
	}
	if name != "" && !unicode.IsDigit(rune(name[0])) && !strings.ContainsFunc(name, func(r rune) bool { return !plain(r) }) {
		return name, nil
	}
	if node, err := expr.Parse(name, name); err == nil && node.Op() == expr.Symbol {
		return node.Name(), nil
	}
	return "", inputErrorf("%q is no name for a parameter: use letters, digits and _, starting with a letter", text)
}

// evaluate returns the value of a formula of constants and parameters.
func (v params) evaluate(formula *expr.Node) (float64, error) {
	value := formula.Value()
	if formula.Op() != expr.Literal {
		tape, err := expr.Compile(formula.Substitute(v))
		if err != nil {
			return 0, fmt.Errorf("%s is not a number: %w", formula, err)
		}
		value = tape.Eval()
	}
	if math.IsNaN(value) {
		return 0, fmt.Errorf("%s is not a number", formula)
	}
	return value, nil
}

// readOnlyDomain returns the domain of a distribution of one variable.
func (s *spec) readOnlyDomain(values params) (domain, error) {
	switch len(s.domains) {
	case 0:
		return wholeLine, nil
	case 1:
		return s.domains[0].read(values)
	}
	return domain{}, inputErrorf("%d domains are given, but only a joint density has more than one", len(s.domains))
}

func (d statedDomain) read(values params) (domain, error) {
	var found domain
	var err error
	if d.ends != nil {
		found.stated = *d.ends
	} else if found.stated, err = expr.ParseDomain(d.text, values.names()...); err != nil {
		return domain{}, inputErrorf("domain: %w", err)
	}
	if found.Low, err = values.evaluate(found.stated.Low); err != nil {
		return domain{}, inputErrorf("domain: %w", err)
	}
	if found.High, err = values.evaluate(found.stated.High); err != nil {
		return domain{}, inputErrorf("domain: %w", err)
	}
	if found.Low > found.High {
		return domain{}, inputErrorf("the domain runs backwards, from %g to %g; give the low end first", found.Low, found.High)
	}
	if found.Low == found.High && math.IsInf(found.Low, 0) {
		return domain{}, inputErrorf("the domain from %g to %g holds no number", found.Low, found.High)
	}
	return found, nil
}

// findVariable returns the name that the formula or its domain declares, or else x, or else the
// one name that has no value.
func (p *problem) findVariable(declared []string, solved string) (string, error) {
	valued := func(name string) bool { return p.params[name] != nil || name == solved }
	free := slices.DeleteFunc(p.typed.Unknowns(), valued)
	candidates := slices.DeleteFunc(slices.Clone(declared), valued)
	if name := p.domain.stated.Variable; name != "" && p.form != formQuantile {
		if valued(name) {
			return "", inputErrorf("the domain is for %s, which is a parameter", name)
		}
		candidates = append([]string{name}, candidates...)
	}
	usual := "x"
	if p.form == formQuantile {
		usual = "u"
	}
	switch {
	case len(candidates) > 0:
	case slices.Contains(free, usual) || len(free) == 0 && !valued(usual):
		candidates = []string{usual}
	case len(free) == 0:
		return "", inputErrorf("the formula has no variable, since %s is given as a parameter", usual)
	case len(free) > 1:
		return "", inputErrorf("%s have no value, and only one can be the variable; give the others with --param NAME=VALUE",
			strings.Join(free, ", "))
	default:
		candidates = free
	}
	variable := candidates[0]
	if missing := slices.DeleteFunc(free, func(name string) bool { return name == variable }); len(missing) > 0 {
		return "", p.params.missingError(missing, p.typed, variable)
	}
	return variable, nil
}

// missingError reports names that have no value, and what may have been meant.
func (v params) missingError(missing []string, formula *expr.Node, variables ...string) error {
	name, used := missing[0], formula.Names()
	unused := slices.DeleteFunc(v.names(), func(name string) bool { return slices.Contains(used, name) })
	mend := fmt.Sprintf("give it one with --param %s=VALUE", name)
	if meant := suggest.Closest(name, slices.Concat(unused, v.names(), variables, []string{"pi", "inf"})); meant != "" {
		mend = fmt.Sprintf("did you mean %s? If not, %s", meant, mend)
	}
	if len(missing) > 1 {
		mend += ", and likewise " + strings.Join(missing[1:min(len(missing), 10)], ", ")
	}
	return inputErrorf("%s has no value; %s", name, mend)
}

// unusedParams returns a note for each parameter that no formula refers to.
func (s *spec) unusedParams(formulas ...*expr.Node) []string {
	if len(s.params) == 0 {
		return nil
	}
	var known, used, notes []string
	texts := []string{s.proposal, s.squeeze}
	for _, param := range s.params {
		name, _ := readName(param.name)
		known, texts = append(known, name), append(texts, param.text)
	}
	for _, text := range texts {
		if text != "" {
			formula, _ := expr.Parse(text, known...)
			formulas = append(formulas, formula)
		}
	}
	for _, formula := range formulas {
		if formula != nil {
			used = append(used, formula.Names()...)
		}
	}
	for _, name := range known {
		if !slices.Contains(used, name) {
			notes = append(notes, fmt.Sprintf("parameter %s is not used", name))
		}
	}
	return notes
}
