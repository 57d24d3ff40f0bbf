package sampler

import (
	"maps"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/joint"
)

// A Joint is a distribution of two to four variables, ready to draw from. It never changes, and is
// safe to share between goroutines.
//
// It draws by rejection under boxes whose heights interval arithmetic has proven, so the draws are
// exact. It cannot draw a density whose mass lies on a very thin slanted ridge, or that has a pole
// anywhere but where a variable is 0 or at an end of its domain.
//
// A Joint is a LogProber of gonum's distmv, and a [JointStream] is a Rander.
type Joint struct {
	spec    *spec
	problem joint.Problem
	density *joint.Density
	solved  map[string]float64
	notes   []string
}

// JointPDF returns the distribution whose joint density is the formula, up to a constant factor.
// Each variable needs a [Domain] that names it, such as "y=-1,1". Their order is that of a draw's values.
// [Solve] takes only a factor of the whole formula.
func JointPDF(formula string, options ...Option) (*Joint, error) {
	return newJoint(formPDF, formula, newSpec(options))
}

// JointLogPDF is like [JointPDF] for the logarithm of the density, up to a constant term.
func JointLogPDF(formula string, options ...Option) (*Joint, error) {
	return newJoint(formLogPDF, formula, newSpec(options))
}

func newJoint(f form, text string, s *spec) (_ *Joint, err error) {
	defer exportRefusal(&err)
	if err := s.checkJoint(); err != nil {
		return nil, err
	}
	if s.solve != "" {
		return s.solveJoint(f, text)
	}
	return s.buildJoint(f, text)
}

func (s *spec) buildJoint(f form, text string) (*Joint, error) {
	p, err := s.readJoint(text)
	if err != nil {
		return nil, err
	}
	if f == formLogPDF {
		p.Formula = expr.Apply("exp", p.Formula)
	}
	j := &Joint{spec: s, problem: p.Problem, notes: p.notes}
	if j.density, err = joint.New(s.ctx, p.Problem); err != nil {
		return nil, err
	}
	if err := j.checkMass(); err != nil {
		return nil, err
	}
	return j, nil
}

// Variables returns the names of the variables, in the order of a draw's values.
func (j *Joint) Variables() []string { return slices.Clone(j.problem.Variables) }

// Domain returns the range of each variable.
func (j *Joint) Domain() []Range { return exportRanges(j.problem.Domain) }

// Notes returns what a user should be told about how the input was taken.
func (j *Joint) Notes() []string { return slices.Clone(j.notes) }

// Prob returns the density at x, or NaN unless x has a number for each variable. It is divided by
// the mass, and so shares its error. The first call works that out, which may take a second.
func (j *Joint) Prob(x []float64) float64 { return math.Exp(j.LogProb(x)) }

// LogProb returns the logarithm of Prob(x), also where that underflows.
func (j *Joint) LogProb(x []float64) float64 {
	if len(x) != len(j.problem.Variables) || slices.ContainsFunc(x, math.IsNaN) {
		return math.NaN()
	}
	return j.density.LogAt(x) - j.density.Mass().Log
}

// A JointExplanation says what a joint distribution is, and how well it is drawn from.
//
// Its integrals are good to about 1e-10 for most densities of two variables, and for smooth ones of
// more if they need few enough points. The others are estimated, to between 1e-5 and 1e-3.
type JointExplanation struct {
	Mass       float64 // as typed; it may overflow or underflow where LogMass does not
	LogMass    float64
	Error      float64            // of the mass, relative to it
	Normalized bool               // the mass is within 1e-9 + Error of 1
	Solved     map[string]float64 // the value that [Solve] found

	// The moments of each variable are infinite where they diverge, and NaN where they do not exist.
	Means, Variances []float64
	MomentError      float64 // of a variance relative to it, and of a mean relative to the standard deviation

	Bound          float64 // the volume under the boxes, for the formula as typed
	AcceptanceRate float64 // Mass over Bound
	Proven         bool    // intervals showed the formula to be defined and not negative everywhere
}

// Explain works out all that can be said about j. It takes from a fraction of a second to a few
// seconds, which drawing never waits for.
func (j *Joint) Explain() JointExplanation {
	mass, moments := j.density.Mass(), j.density.Moments()
	return JointExplanation{
		Mass: math.Exp(mass.Log), LogMass: mass.Log, Error: mass.Error, Normalized: mayBeOne(mass), Solved: maps.Clone(j.solved),
		Means: moments.Means, Variances: moments.Variances, MomentError: moments.Error,
		Bound: math.Exp(j.density.LogHatArea()), AcceptanceRate: mass.Rate, Proven: j.density.Proven,
	}
}
