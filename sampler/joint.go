package sampler

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/joint"
	"github.com/variate/variate/internal/law"
)

// A Joint is a distribution of two to four variables, ready to draw from. It never changes, and is
// safe to share between goroutines.
//
// It draws by rejection under boxes whose heights interval arithmetic has proven, so the draws are
// exact. Its mass and moments are estimates. It cannot draw a density whose mass lies on a very thin
// slanted ridge, or that has a pole anywhere but where a variable is 0 or at an end of its domain.
type Joint struct {
	spec    *spec
	problem joint.Problem
	density *joint.Density
	notes   []string
}

// JointPDF returns the distribution whose joint density is the formula, up to a constant factor.
// Each variable needs a [Domain] that names it, such as "y=-1,1". Their order is that of a draw's values.
func JointPDF(formula string, options ...Option) (*Joint, error) {
	return newJoint(formPDF, formula, newSpec(options))
}

// JointLogPDF is like [JointPDF] for the logarithm of the density, up to a constant term.
func JointLogPDF(formula string, options ...Option) (*Joint, error) {
	return newJoint(formLogPDF, formula, newSpec(options))
}

func newJoint(f form, text string, s *spec) (*Joint, error) {
	if err := s.checkJoint(); err != nil {
		return nil, err
	}
	j := &Joint{spec: s}
	err := j.read(text)
	if err != nil {
		return nil, err
	}
	if f == formLogPDF {
		j.problem.Formula = expr.Apply("exp", j.problem.Formula)
	}
	if j.density, err = joint.New(s.ctx, j.problem); err != nil {
		return nil, err
	}
	if err := j.checkMass(); err != nil {
		return nil, err
	}
	return j, nil
}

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
	case s.solve != "":
		return refuse("the mass of a joint density is only estimated, so "+s.solve+" cannot be solved for", "give it any value; the density is normalized")
	}
	return nil
}

// read sets the problem from the formula and the options.
func (j *Joint) read(text string) error {
	values, err := j.spec.readParams()
	if err != nil {
		return err
	}
	ends, err := j.readDomains(values)
	if err != nil {
		return err
	}
	p := &j.problem
	named := slices.DeleteFunc(slices.Clone(p.Variables), func(name string) bool { return name == "" })
	reading, err := expr.Read(text, append(values.names(), named...)...)
	if err != nil {
		return &InputError{Err: err}
	}
	if reading.Rewritten {
		j.notes = append(j.notes, "read as "+reading.Formula.String())
	}
	p.Formula = reading.Formula.Substitute(values)
	free := slices.DeleteFunc(p.Formula.Unknowns(), func(name string) bool { return slices.Contains(named, name) })
	switch unnamed := len(p.Variables) - len(named); {
	case unnamed == 1 && len(free) == 1:
		p.Variables[slices.Index(p.Variables, "")] = free[0]
	case unnamed > 0:
		return inputErrorf("each domain of a joint density must name its variable, as in --domain x=0,1 --domain y=0,inf")
	case len(free) > 0:
		return inputErrorf("%w; or, if it is a variable, give it a --domain", values.missingError(free, reading.Formula, named...))
	}
	j.notes = append(j.notes, j.spec.unusedParams(append(ends, reading.Formula)...)...)
	return nil
}

// readDomains sets the problem's variables, "" where none is named, and their ranges. It returns
// the formulas of their ends.
func (j *Joint) readDomains(values params) (ends []*expr.Node, err error) {
	p := &j.problem
	for _, stated := range j.spec.domains {
		d, err := stated.read(values)
		if err != nil && strings.Contains(err.Error(), "has no value") {
			return nil, inputErrorf("%w; a range that depends on another variable goes into the formula, as in (y < x) * ...", err)
		} else if err != nil {
			return nil, err
		}
		switch name := d.stated.Variable; {
		case values[name] != nil:
			return nil, inputErrorf("the domain is for %s, which is a parameter", name)
		case name != "" && slices.Contains(p.Variables, name):
			return nil, inputErrorf("%s has two domains", name)
		}
		p.Variables, p.Domain = append(p.Variables, d.stated.Variable), append(p.Domain, d.Range)
		ends = append(ends, d.stated.Low, d.stated.High)
	}
	return ends, nil
}

// checkMass notes a mass that is not 1, or refuses it under [Strict].
func (j *Joint) checkMass() error {
	mass := j.density.RoughMass()
	if j.spec.strict {
		mass = j.density.Mass()
	}
	j.notes = append(j.notes, slowNotes(mass.Rate)...)
	if mayBeOne(mass) {
		return nil
	}
	digits := min(max(int(-math.Log10(mass.Error)), 2), 10)
	text := fmt.Sprintf("%.*g", digits, math.Exp(mass.Log))
	if math.Abs(mass.Log) > 700 {
		text = fmt.Sprintf("exp(%.*f)", digits-1, mass.Log)
	} else if math.Abs(mass.Log) < 0.1 {
		text = fmt.Sprintf("%.*f", digits+1, math.Exp(mass.Log))
	}
	if j.spec.strict {
		return law.Refuse(law.NotNormalized, math.NaN(), "the mass is about %s, not 1", text).
			Advise("divide by it, or leave out --strict to have it normalized")
	}
	j.notes = append(j.notes, fmt.Sprintf("the mass is about %s, not 1; normalized", text))
	return nil
}

func mayBeOne(mass joint.Mass) bool { return math.Abs(mass.Log) <= 1e-9+mass.Error }

// Variables returns the names of the variables, in the order of a draw's values.
func (j *Joint) Variables() []string { return slices.Clone(j.problem.Variables) }

// Domain returns the range of each variable.
func (j *Joint) Domain() []Range { return slices.Clone(j.problem.Domain) }

// Notes returns what a user should be told about how the input was taken.
func (j *Joint) Notes() []string { return slices.Clone(j.notes) }

// Prob returns the density at x, or NaN unless x has a number for each variable. It is divided by
// the estimated mass, and so shares its error.
func (j *Joint) Prob(x ...float64) float64 { return math.Exp(j.LogProb(x...)) }

// LogProb returns the logarithm of Prob(x), also where that underflows.
func (j *Joint) LogProb(x ...float64) float64 {
	if len(x) != len(j.problem.Variables) || slices.ContainsFunc(x, math.IsNaN) {
		return math.NaN()
	}
	return j.density.LogAt(x) - j.density.Mass().Log
}

// A JointExplanation says what a joint distribution is, and how well it is drawn from.
type JointExplanation struct {
	Mass       float64 // as typed; it may overflow or underflow where LogMass does not
	LogMass    float64
	Error      float64 // of the mass, relative to it: four standard errors
	Normalized bool    // the mass is within its error of 1

	// The moments of each variable are estimates too. They are infinite where they diverge, and NaN
	// where they do not exist.
	Means, Variances []float64

	AcceptanceRate float64
	Proven         bool // intervals showed the formula to be defined and not negative everywhere
}

// Explain works out all that can be said about j. It takes from a fraction of a second to a few
// seconds, which drawing never waits for.
func (j *Joint) Explain() JointExplanation {
	mass := j.density.Mass()
	e := JointExplanation{Mass: math.Exp(mass.Log), LogMass: mass.Log, Error: mass.Error, Normalized: mayBeOne(mass),
		AcceptanceRate: mass.Rate, Proven: j.density.Proven}
	m := j.density.Moments()
	e.Means, e.Variances = m.Means, m.Variances
	return e
}
