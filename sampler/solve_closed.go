package sampler

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/algebra"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// closedSolutions returns the values at which a closed form of the mass is 1. The form may not hold there.
func (s *massEquation) closedSolutions(grid []float64) []float64 {
	const (
		mostSolutions = 16    // each is then tried by building its law
		level         = 1e-13 // a mass this near 1 beside a value only wavers with rounding
		isRoot        = 1e-9  // tells a root from a pole, at which the sign changes too
	)
	tape := s.closedMass(grid)
	if tape == nil {
		return nil
	}
	excess := func(value float64) float64 { return tape.EvalWide(wide.From(value)).Sub(wide.From(1)).Float64() }
	fine := fineGrid()
	masses := make([]float64, len(fine))
	tape.EvalSlice(masses, fine)
	var solutions []float64
	for i := 1; i < len(fine)-1 && len(solutions) < mostSolutions; i++ {
		switch before, here, after := masses[i-1]-1, masses[i]-1, masses[i+1]-1; {
		case math.Abs(before) < level || math.Abs(after) < level:
		case before*here < 0 || here == 0:
			if value, err := numeric.Root(excess, fine[i-1], fine[i]); err == nil && math.Abs(excess(value)) < isRoot {
				solutions = append(solutions, value)
			}
		case dips(before, here, after):
			solutions = append(solutions, touching(excess, fine[i-1], fine[i+1])...)
		}
	}
	return solutions
}

// fineGrid returns values 3% apart over twelve decades each way from 1 and from -1, and a factor of
// 2 apart from there to the scales of physical constants and their squares.
func fineGrid() []float64 {
	var magnitudes []float64
	for m := 1e-80; m < 1e80; {
		if magnitudes = append(magnitudes, m); 0.5e-12 < m && m < 1e12 {
			m *= 1.03
		} else {
			m *= 2
		}
	}
	return mirrored(magnitudes...)
}

// dips reports whether three values of one sign turn back so sharply that 0 may be reached between them.
func dips(before, here, after float64) bool {
	a, b, c := math.Abs(before), math.Abs(here), math.Abs(after)
	return before*here > 0 && here*after > 0 && b <= min(a, c) && b < max(a, c)/2
}

// touching returns the zeros of an f that has one sign at low and high, and turns back between them.
func touching(f func(float64) float64, low, high float64) []float64 {
	const relativeStep = 1e-4 // of the central difference, which places the turn to about its square
	step := (high - low) * relativeStep
	turn, err := numeric.Root(func(x float64) float64 { return f(x+step) - f(x-step) }, low, high)
	if err != nil {
		return nil
	}
	turn, _ = algebra.NearFraction(turn, relativeStep*relativeStep)
	first, err := numeric.Root(f, low, turn)
	if err != nil || math.Abs(f(turn)) < massRounding {
		return []float64{turn}
	}
	second, _ := numeric.Root(f, turn, high)
	return []float64{first, second}
}

// closedMass returns the tape of the mass as a function of the parameter, or nil. The form is the one
// that holds around a valid value of the grid, if there is one.
func (s *massEquation) closedMass(grid []float64) *eval.Tape {
	if s.problem.form == formPMF {
		return nil
	}
	// A round value may be a special case.
	const skew = 0.9371
	near := 1.0
	for _, value := range slices.Concat([]float64{1, -1}, grid) {
		if value != 0 && s.try(value).err == nil {
			near = value
			break
		}
	}
	p, err := s.problem.with(s.name, near*skew)
	if err != nil {
		return nil
	}
	mass := p.pose(s.try(near * skew).law).Mass()
	if mass == nil {
		return nil
	}
	return s.problem.compile(mass, s.name)
}
