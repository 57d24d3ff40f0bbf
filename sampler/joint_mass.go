package sampler

import (
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/algebra"
	"github.com/variate/variate/internal/joint"
	"github.com/variate/variate/internal/law"
)

// nearOne is the distance from 1 within which a joint mass counts as 1.
const nearOne = 1e-9

func mayBeOne(mass joint.Mass) bool { return math.Abs(mass.Log) <= nearOne+mass.Error }

// checkMass notes a mass that is not 1, or refuses it under [Strict]. Only that waits for all its digits.
func (j *Joint) checkMass() error {
	strict, measure := j.spec.strict, j.density.RoughMass
	if strict {
		measure = j.density.Mass
	}
	mass := measure()
	j.notes = append(j.notes, slowNotes(mass.Rate)...)
	switch {
	case strict && !mayBeOne(mass):
		return law.Refuse(law.NotNormalized, math.NaN(), "the mass is about %s, not 1", jointMassText(mass)).
			Advise("divide by it, or leave out --strict to have it normalized")
	case strict && mass.Error > nearOne:
		j.notes = append(j.notes, fmt.Sprintf("the mass could be shown to be 1 only to within %.1g", mass.Error))
	case !mayBeOne(mass):
		j.notes = append(j.notes, fmt.Sprintf("the mass is about %s, not 1; normalized", jointMassText(mass)))
	}
	return nil
}

// jointMassText gives the digits that are known, and more if those do not tell the mass from 1.
func jointMassText(mass joint.Mass) string {
	const fewest, most = 2, 10
	digits := min(max(int(-math.Log10(mass.Error)), fewest), most)
	if math.Abs(mass.Log) > 700 { // near the end of float64
		return fmt.Sprintf("exp(%.*f)", digits-1, mass.Log)
	}
	for ; ; digits++ {
		if text := fmt.Sprintf("%.*g", digits, math.Exp(mass.Log)); text != "1" || digits >= most {
			return text
		}
	}
}

// solveJoint returns the joint density in which the parameter to solve for makes the mass 1.
func (s *spec) solveJoint(f form, text string) (*Joint, error) {
	name := s.solve
	degree, err := s.jointDegree(f, text)
	if err != nil {
		return nil, err
	}
	trial, err := s.solvedAs(1).buildJoint(f, text)
	if err != nil {
		return nil, err
	}
	mass := trial.density.Mass()
	value := math.Exp(-degree * mass.Log)
	if mass.Error > nearOne || value == 0 || math.IsInf(value, 0) {
		return nil, law.Refuse(law.NotApplicable, math.NaN(), "%s cannot be found to 9 digits: at %s = 1 the mass is about %s", name, name, jointMassText(mass)).
			Advise("give --param %s=1 to have it normalized", name)
	}
	if fraction, ok := algebra.NearFraction(value, mass.Error); ok {
		value = fraction
	}
	j, err := s.solvedAs(value).buildJoint(f, text)
	if err != nil {
		return nil, err
	}
	j.solved = map[string]float64{name: value}
	j.notes = append(j.notes, fmt.Sprintf("%s = %.12g makes the mass 1", name, value))
	return j, nil
}

// solvedAs returns s with a value for the parameter to solve for.
func (s *spec) solvedAs(value float64) *spec {
	given := *s
	given.params, given.strict = slices.Clip(s.params), false
	Param(s.solve, value)(&given)
	return &given
}

// jointDegree returns 1 if the parameter to solve for multiplies the whole formula, and −1 if it
// divides it. Any other is refused, as each trial of a search could take a second.
func (s *spec) jointDegree(f form, text string) (float64, error) {
	name := s.solve
	if values, err := s.readParams(); err == nil && values[name] != nil {
		return 0, inputErrorf("%s is both given a value and solved for; leave out one", name)
	}
	p, err := s.solvedAs(1).readJoint(text)
	if err != nil {
		return 0, err
	}
	mentions := func(n *expr.Node) bool { return slices.Contains(n.Names(), name) }
	inDomain := slices.ContainsFunc(p.ends, mentions)
	switch degree := degreeIn(p.typed, name, map[*expr.Node]float64{}); {
	case !inDomain && !mentions(p.typed):
		return 0, inputErrorf("%s is to be solved for, but is in neither the formula nor the domain", name)
	case !inDomain && f == formPDF && math.Abs(degree) == 1:
		return degree, nil
	}
	return 0, law.Refuse(law.NotApplicable, math.NaN(), "in a joint density only a factor of the whole formula can be solved for, and %s is none", name).
		Advise("give it a value with --param %s=VALUE", name)
}
