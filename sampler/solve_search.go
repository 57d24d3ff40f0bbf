package sampler

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/algebra"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// search returns the values at which the mass is 1. Building a law is slow, so the mass is scanned
// coarsely; its closed form, if it has one, is scanned finely, and finds the solutions that lie close
// together or in a narrow range of valid values. Only a value whose law has mass 1 is kept.
func (s *massEquation) search() []float64 {
	var solutions []float64
	keep := func(value float64) {
		isKnown := func(known float64) bool { return math.Abs(known-value) <= 1e-6*math.Abs(value) }
		if value = snapped(value); !slices.ContainsFunc(solutions, isKnown) && s.isSolution(value) {
			solutions = append(solutions, value)
		}
	}
	grid := mirrored(1e-3, 0.1, 0.4, 1, 2, 5, 20, 1e3)
	for _, value := range s.closedSolutions(grid) {
		keep(value)
	}
	grid = s.extended(s.affordable(grid))
	for i, value := range grid {
		if math.Abs(s.logMass(value)) <= 1e-12 && !s.isAsymptote(grid, i) {
			keep(value)
		}
	}
	for i := 1; i < len(grid); i++ {
		if slices.ContainsFunc(solutions, func(value float64) bool { return grid[i-1] <= value && value <= grid[i] }) {
			continue
		}
		if low, high, ok := s.bracket(grid[i-1], grid[i]); ok {
			keep(s.crossing(low, high))
		}
	}
	return solutions
}

// mirrored returns ascending magnitudes after their negatives and 0.
func mirrored(magnitudes ...float64) []float64 {
	var grid []float64
	for _, m := range slices.Backward(magnitudes) {
		grid = append(grid, -m)
	}
	return append(append(grid, 0), magnitudes...)
}

// affordable cuts each side of the grid short of the first value whose law is over a limit. Such a
// refusal is slow, and those further out would be the same.
func (s *massEquation) affordable(grid []float64) []float64 {
	isCostly := func(i int) bool { return math.Abs(grid[i]) > 1 && isRefusal(s.try(grid[i]).err, law.OverLimit) }
	low, high := len(grid)/2, len(grid)/2
	for low > 0 && !isCostly(low-1) {
		low--
	}
	for high < len(grid)-1 && !isCostly(high+1) {
		high++
	}
	return grid[low : high+1]
}

// isAsymptote reports whether the mass at grid[i] may be 1 only by rounding: it is not at the
// middle of the grid, but it is from grid[i] outward.
func (s *massEquation) isAsymptote(grid []float64, i int) bool {
	outward := grid[i:]
	if grid[i] < 0 {
		outward = grid[:i+1]
	}
	differs := func(value float64) bool { return !s.isSolution(value) }
	return math.Abs(grid[i]) > 5 && differs(math.Copysign(5, grid[i])) && !slices.ContainsFunc(outward, differs)
}

// extended adds ever larger values to each end of the grid, while the mass there heads for 1 and does not level off.
func (s *massEquation) extended(grid []float64) []float64 {
	for range 2 {
		for n := len(grid); math.Abs(grid[n-1]) < 1e150; n++ {
			before, last := s.logMass(grid[n-2]), s.logMass(grid[n-1])
			if !(before*last > 0 && math.Abs(last) < math.Abs(before)-1e-3) {
				break
			}
			grid = append(grid, grid[n-1]*math.Abs(grid[n-1]))
		}
		slices.Reverse(grid)
	}
	return grid
}

// bracket returns a part of the range from a to b over which the mass passes 1. If only one end
// gives a distribution, it follows the mass toward the edge of the valid values while that brings it nearer.
func (s *massEquation) bracket(a, b float64) (low, high float64, ok bool) {
	const halvings = 16 // 11 find the exponent
	if math.IsNaN(s.logMass(a)) {
		a, b = b, a
	}
	for i := 0; i < halvings && math.IsNaN(s.logMass(b)) && s.try(a).err == nil; i++ {
		middle := numeric.Midpoint(min(a, b), max(a, b))
		switch here, there := s.logMass(a), s.logMass(middle); {
		case !(here*there > 0):
			b = middle
		case math.Abs(there) < math.Abs(here):
			a = middle
		default:
			return 0, 0, false
		}
	}
	passes := s.logMass(a)*s.logMass(b) < 0 && !s.isSolution(a) && !s.isSolution(b)
	return min(a, b), max(a, b), passes
}

// crossing returns where the mass passes 1 in a bracket, or else jumps over it.
func (s *massEquation) crossing(low, high float64) float64 {
	value, _ := numeric.Root(func(value float64) float64 {
		if logMass := s.logMass(value); !(math.Abs(logMass) <= 1e-15) {
			return logMass
		}
		return 0
	}, low, high)
	return value
}

// closedSolutions returns the values at which a closed form of the mass is 1. The form may not hold there.
func (s *massEquation) closedSolutions(grid []float64) []float64 {
	tape := s.closedMass(grid)
	if tape == nil {
		return nil
	}
	const mostSolutions = 16
	var magnitudes, solutions []float64
	for m := 1e-12; m < 1e12; m *= 1.03 {
		magnitudes = append(magnitudes, m)
	}
	excess := func(value float64) float64 { return tape.EvalWide(wide.From(value)).Sub(wide.From(1)).Float64() }
	fine := mirrored(magnitudes...)
	masses := make([]float64, len(fine))
	tape.EvalSlice(masses, fine)
	for i := 1; i < len(fine)-1 && len(solutions) < mostSolutions; i++ {
		before, here, after := masses[i-1]-1, masses[i]-1, masses[i+1]-1
		const rounding = 1e-13
		switch {
		case math.Abs(before) < rounding || math.Abs(after) < rounding:
		case before*here < 0 || here == 0:
			if value, err := numeric.Root(excess, fine[i-1], fine[i]); err == nil && math.Abs(excess(value)) < 1e-9 { // and no pole
				solutions = append(solutions, value)
			}
		case before*after > 0 && here*after > 0 && math.Abs(here) < 0.5*max(math.Abs(before), math.Abs(after)) &&
			math.Abs(here) <= min(math.Abs(before), math.Abs(after)):
			solutions = append(solutions, touching(excess, fine[i-1], fine[i+1])...)
		}
	}
	return solutions
}

// touching returns the zeros of an f that has one sign at low and high, and turns back between them.
func touching(f func(float64) float64, low, high float64) []float64 {
	step := (high - low) * 1e-4
	turn, err := numeric.Root(func(x float64) float64 { return f(x+step) - f(x-step) }, low, high)
	if err != nil {
		return nil
	}
	if fraction, ok := algebra.NearFraction(turn, 1e-8); ok {
		turn = fraction
	}
	first, err := numeric.Root(f, low, turn)
	if err != nil || math.Abs(f(turn)) < 1e-15 {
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
