package sampler

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/numeric"
)

const (
	// sameSolution is the relative distance within which two values are one. Where the mass only
	// touches 1, an error of 1e-12 in it moves the value by this much.
	sameSolution = 1e-6
	// quadratureError is how far a computed mass is off, as a rule.
	quadratureError = 1e-12
	// massRounding is the few ulp within which a mass cannot be brought nearer to 1.
	massRounding = 1e-15
	// ordinarySize is the value of the grid beyond which a mass of 1 may be only its limit.
	ordinarySize = 5
)

// search returns the values at which the mass is 1. Building a law is slow, so the mass is scanned
// coarsely; its closed form, if it has one, is scanned finely, and finds the solutions that lie close
// together or in a narrow range of valid values. Only a value whose law has mass 1 is kept.
func (s *massEquation) search() []float64 {
	var solutions []float64
	keep := func(value float64) {
		value = s.plainest(value)
		isKnown := func(known float64) bool { return math.Abs(known-value) <= sameSolution*math.Abs(value) }
		if !slices.ContainsFunc(solutions, isKnown) && s.isSolution(value) {
			solutions = append(solutions, value)
		}
	}
	grid := mirrored(1e-3, 0.1, 0.4, 1, 2, ordinarySize, 20, 1e3)
	for _, value := range s.closedSolutions(grid) {
		keep(value)
	}
	grid = s.extended(s.affordable(grid))
	for i, value := range grid {
		if math.Abs(s.logMass(value)) <= quadratureError && !s.isAsymptote(grid, i) {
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

// plainest returns the value that a solution stands for. The end of a count may lie anywhere
// between two integers, and is one of them.
func (s *massEquation) plainest(value float64) float64 {
	if s.problem.form == formPMF && s.problem.domain.mentions(s.name) {
		for _, whole := range []float64{math.Floor(value), math.Ceil(value)} {
			if s.isSolution(whole) {
				return whole
			}
		}
	}
	return snapped(value)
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
	return math.Abs(grid[i]) > ordinarySize && differs(math.Copysign(ordinarySize, grid[i])) && !slices.ContainsFunc(outward, differs)
}

// extended adds ever larger values to each end of the grid, while the mass there heads for 1 and does not level off.
func (s *massEquation) extended(grid []float64) []float64 {
	const (
		largest       = 1e150 // whose square is still a float64
		leastProgress = 1e-3  // in the log of the mass
	)
	for range 2 {
		for n := len(grid); math.Abs(grid[n-1]) < largest; n++ {
			before, last := s.logMass(grid[n-2]), s.logMass(grid[n-1])
			if !(before*last > 0 && math.Abs(last) < math.Abs(before)-leastProgress) {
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
		if logMass := s.logMass(value); !(math.Abs(logMass) <= massRounding) {
			return logMass
		}
		return 0
	}, low, high)
	return value
}
