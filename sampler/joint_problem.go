package sampler

import (
	"math"
	"slices"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/joint"
	"github.com/variate/variate/internal/law"
)

// checkJoint finds the options that cannot apply.
func (s *spec) checkJoint() error {
	refuse := func(problem, mend string) error {
		return &law.Refusal{Reason: law.NotApplicable, At: math.NaN(), Problem: problem, Mend: mend}
	}
	switch err := s.checkMethod(); {
	case err != nil:
		return err
	case len(s.domains) < 2:
		return inputErrorf("a joint density needs a domain for each of its variables, such as x=0,1 and y=0,inf")
	case len(s.domains) > joint.MaxVariables:
		return law.Refuse(law.OverLimit, math.NaN(), "a joint density has at most %d variables, not %d: rejection is hopeless with more",
			joint.MaxVariables, len(s.domains)).Advise("draw independent ones apart, in an experiment file")
	case s.method != autoMethod && s.method != "rejection" && s.method != "envelope":
		return refuse("the method "+s.method+" is for one variable; a joint density is drawn by rejection", "leave out --method")
	case s.proposal != "" || s.bound != nil || s.squeeze != "":
		return refuse("a joint density is drawn under boxes, which take no proposal, bound or squeeze", "leave them out")
	}
	return nil
}

// A jointProblem is a formula in several variables, with its options read and checked.
type jointProblem struct {
	joint.Problem
	typed *expr.Node   // with its parameters by name
	ends  []*expr.Node // of the domains, likewise
	notes []string
}

func (s *spec) readJoint(text string) (*jointProblem, error) {
	values, err := s.readParams()
	if err != nil {
		return nil, err
	}
	p := new(jointProblem)
	if err := p.readDomains(s.domains, values); err != nil {
		return nil, err
	}
	named := slices.DeleteFunc(slices.Clone(p.Variables), func(name string) bool { return name == "" })
	reading, notes, err := formPDF.read(text, append(values.names(), named...))
	if reading.Cumulative {
		return nil, inputErrorf("the left-hand side says that this is a CDF, but several variables need a density; give its mixed derivative")
	} else if err != nil {
		return nil, err
	}
	if f := reading.Formula; len(f.Unknowns()) == 0 && !isHeight(f) && !isAllArithmetic(f) {
		return nil, inputErrorf("the formula has no variable: %s is just a number; write a formula in the variables, or 1 for a uniform distribution",
			shortened(f.String()))
	}
	p.notes = notes
	p.typed, p.Formula = reading.Formula, reading.Formula.Substitute(values)
	free := slices.DeleteFunc(p.Formula.Unknowns(), func(name string) bool { return slices.Contains(named, name) })
	switch unnamed := len(p.Variables) - len(named); {
	case unnamed == 1 && len(free) == 1:
		p.Variables[slices.Index(p.Variables, "")] = free[0]
	case unnamed > 0:
		return nil, inputErrorf("each domain of a joint density must name its variable, as in --domain x=0,1 --domain y=0,inf")
	case len(free) > 0:
		return nil, inputErrorf("%w; or, if it is a variable, give it a --domain", values.missingError(free, reading.Formula, named...))
	}
	p.notes = append(p.notes, s.unusedParams(append(p.ends, p.typed)...)...)
	return p, nil
}

// readDomains sets the problem's variables, "" where none is named, and their ranges.
func (p *jointProblem) readDomains(domains []statedDomain, values params) error {
	for _, stated := range domains {
		d, err := stated.read(values)
		if err != nil && strings.Contains(err.Error(), "has no value") {
			return inputErrorf("%w; a range that depends on another variable goes into the formula, as in (y < x) * ...", err)
		} else if err != nil {
			return err
		}
		switch name := d.stated.Variable; {
		case values[name] != nil:
			return inputErrorf("the domain is for %s, which is a parameter", name)
		case name != "" && slices.Contains(p.Variables, name):
			return inputErrorf("%s has two domains", name)
		}
		p.Variables, p.Domain = append(p.Variables, d.stated.Variable), append(p.Domain, d.Range)
		p.ends = append(p.ends, d.stated.Low, d.stated.High)
	}
	return nil
}
