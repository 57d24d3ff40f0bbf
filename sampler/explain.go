package sampler

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
)

// A Range is the numbers from Low to High. Either may be infinite.
type Range struct{ Low, High float64 }

// An Atom is a single value with a probability of its own.
type Atom struct{ Value, Prob float64 }

func exportRanges(ranges []law.Range) []Range {
	var exported []Range
	for _, r := range ranges {
		exported = append(exported, Range(r))
	}
	return exported
}

// An Explanation says what a distribution is and how it is drawn from. A number that does not
// exist or does not apply is NaN.
type Explanation struct {
	Kind     string // "continuous", "discrete" or "mixed"
	Variable string
	Support  []Range
	Atoms    []Atom // of a CDF that jumps, or of a short table

	Mass       float64 // as typed; it may overflow or underflow where LogMass does not
	LogMass    float64
	Normalized bool               // the mass is within 1e-9 of 1
	Solved     map[string]float64 // the value that [Solve] found
	ClosedForm ClosedForms

	Mean, Variance, Median, Mode float64

	Method string
	Error  float64 // estimated, relative to the nearer tail's probability
	Proven bool    // interval arithmetic settled every stretch; otherwise some were only checked numerically

	Bound          float64 // of a rejection method
	BoundAt        float64 // where the bound is reached
	AcceptanceRate float64
	Parts          []Part // of a mixture or a composition, in the order given
}

// ClosedForms holds the formulas that were found and that agree with the numeric result. The
// others are nil. All but Mass are normalized, and Quantile is in u.
type ClosedForms struct {
	PDF, CDF, Quantile, Mass *expr.Node
}

// A Part is one component of a mixture.
type Part struct {
	Formula *expr.Node // nil if it was not given by one
	Weight  float64
}

// Kind returns "continuous", "discrete" or "mixed".
func (d *Distribution) Kind() string { return string(d.law.Summary().Kind) }

// Variable returns the name of the formula's variable, or "x" if the values have no name.
func (d *Distribution) Variable() string {
	if d.problem == nil || d.problem.form == formQuantile {
		return "x"
	}
	return d.problem.variable
}

// Support returns the ranges that hold the mass, in ascending order.
func (d *Distribution) Support() []Range { return exportRanges(d.law.Summary().Support) }

// Atoms returns the values at which a given CDF jumps, or those of a short table.
func (d *Distribution) Atoms() []Atom {
	var atoms []Atom
	for _, atom := range d.law.Summary().Atoms {
		atoms = append(atoms, Atom(atom))
	}
	return atoms
}

// Explain works out all that can be said about d. The moments and the search for closed forms take
// some milliseconds, which drawing never waits for.
func (d *Distribution) Explain() Explanation {
	summary, none := d.law.Summary(), math.NaN()
	e := Explanation{
		Kind: d.Kind(), Variable: d.Variable(), Support: d.Support(), Atoms: d.Atoms(),
		Mass: summary.Mass, LogMass: summary.LogMass, Normalized: isNormalized(summary),
		Mean: d.Mean(), Variance: d.Variance(), Median: d.Median(), Mode: d.Mode(),
		Error: summary.Error, Proven: summary.Proven,
		Bound: none, BoundAt: none, AcceptanceRate: none, Parts: explainParts(d.components),
	}
	if p := d.problem; p != nil {
		if name := d.spec.solve; name != "" {
			e.Solved = map[string]float64{name: p.params[name].Value()}
		}
		e.ClosedForm = d.closedForms()
	}
	d.engine.explain(&e)
	return e
}
