package fit

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// orderTests look for dependence between draws. They compare the draws with each other, and so do
// not fail merely because the distribution is wrong.
func (s *sample) orderTests() []Test {
	cycle := s.cycle()
	tests := append(s.dependenceTests(), cycle)
	for i, t := range tests {
		if t.Skipped == "" {
			tests[i].finding = func() string { return s.describeOrder(cycle, t.finding) }
		}
	}
	return tests
}

// dependenceTests are those that need only the uniforms.
func (s *sample) dependenceTests() []Test {
	correlations := s.correlations()
	return []Test{s.serialCorrelation(correlations), s.longerLags(correlations), s.tuples(2, "pairs"), s.tuples(3, "triples")}
}

// describeOrder prefers the plain causes, which fail every test of order at once, to what one test saw.
func (s *sample) describeOrder(cycle Test, finding func() string) string {
	descending := func(i, j int) bool { return s.draws[i] > s.draws[j] }
	switch {
	case s.sorted[0] == s.sorted[len(s.sorted)-1]:
		return "every draw is " + s.exactly(s.sorted[0])
	case slices.IsSorted(s.draws):
		return "the draws are sorted in ascending order"
	case sort.SliceIsSorted(s.draws, descending):
		return "the draws are sorted in descending order"
	case cycle.P < beyondDoubt*beyondDoubt: // squared, since it silences every other finding
		return cycle.finding()
	}
	return finding()
}

const (
	longestLag = 16
	// leastForCorrelation is where the normal approximation has become a safe one.
	leastForCorrelation = 20
)

// correlations returns the autocorrelation of the uniforms at each lag from 1 on, as far as there are
// draws enough.
func (s *sample) correlations() []float64 {
	n := len(s.uniforms)
	if s.obstacle(leastForCorrelation) != "" {
		return nil
	}
	centred := slices.Clone(s.uniforms)
	floats.AddConst(-stat.Mean(centred, nil), centred)
	variance := max(floats.Dot(centred, centred), math.SmallestNonzeroFloat64)
	correlations := make([]float64, min(longestLag, n/leastForCorrelation))
	for i := range correlations {
		correlations[i] = floats.Dot(centred[:n-i-1], centred[i+1:]) / variance
	}
	return correlations
}

// correlationP returns the two-sided p-value of an autocorrelation. For independent draws it has the
// mean −(n−lag)/(n(n−1)) and, at most, the variance (n−lag)/(n(n+2)) of Ljung and Box.
func (s *sample) correlationP(correlation float64, lag int) float64 {
	n := s.size()
	pairs := n - float64(lag)
	z := (correlation + pairs/(n*(n-1))) / math.Sqrt(pairs/(n*(n+2)))
	return math.Erfc(math.Abs(z) / math.Sqrt2)
}

func (s *sample) serialCorrelation(correlations []float64) Test {
	t := Test{Name: "serial_correlation", Title: "serial correlation", share: halfShare}
	if correlations == nil {
		return t.skip(s.obstacle(leastForCorrelation))
	}
	t.Statistic, t.P = correlations[0], s.correlationP(correlations[0], 1)
	t.finding = func() string {
		return fmt.Sprintf("each draw is correlated with the next: %.2g, expected 0", t.Statistic)
	}
	return t
}

// longerLags tests the strongest correlation at the lags from 2 on.
func (s *sample) longerLags(correlations []float64) Test {
	t := Test{Name: "longer_lags", Title: "longer lags", share: halfShare}
	if len(correlations) < 2 {
		return t.skip(s.obstacle(2 * leastForCorrelation))
	}
	lag := 2
	for i := lag; i < len(correlations); i++ {
		if math.Abs(correlations[i]) > math.Abs(correlations[lag-1]) {
			lag = i + 1
		}
	}
	t.Statistic = correlations[lag-1]
	t.P = min(1, s.correlationP(t.Statistic, lag)*float64(len(correlations)-1))
	t.finding = func() string { return fmt.Sprintf("draws %d apart are correlated: %.2g, expected 0", lag, t.Statistic) }
	return t
}

// tuples is the chi-squared test of independence on successive groups of draws that do not overlap.
// It sees what no correlation does, such as a chaotic map or the planes of a congruential generator.
func (s *sample) tuples(size int, name string) Test {
	t := Test{Name: name, Title: "successive " + name, share: halfShare}
	const largestTable = 1 << 14 // cells, which stay in the cache
	if reason := s.obstacle(size * leastExpected << size); reason != "" {
		return t.skip(reason)
	}
	groups := len(s.uniforms) / size
	cells := min(float64(groups)/leastExpected, largestTable)
	classes := s.classes(int(math.Pow(cells, 1/float64(size)) + 1e-9)) // the cube root of 27 must not round down to 2
	table := newContingency(size, len(classes)+1)
	at := make([]int, size)
	for group := range slices.Chunk(s.uniforms[:groups*size], size) {
		for i, u := range group {
			at[i] = classOf(u, classes)
		}
		table.add(at)
	}
	t.Statistic, t.Freedom = table.chiSquared()
	t.P = chiSquaredTail(t.Freedom, t.Statistic)
	t.finding = func() string {
		return fmt.Sprintf("a draw depends on the %s before it: some %s come too often, and others too seldom", either(size == 2, "one", "two"), name)
	}
	return t
}

// classes returns the bounds between so many classes of uniforms, of about equal size.
func (s *sample) classes(count int) []float64 {
	some := inspected(s.uniforms)
	slices.Sort(some)
	bounds := make([]float64, count-1)
	for i := range bounds {
		bounds[i] = some[(i+1)*len(some)/count-1]
	}
	return bounds
}

// classOf returns how many of the bounds are below u. They are about evenly spaced, so a guess and a
// step or two beat bisection.
func classOf(u float64, bounds []float64) int {
	class := min(int(u*float64(len(bounds)+1)), len(bounds))
	for class > 0 && bounds[class-1] >= u {
		class--
	}
	for class < len(bounds) && bounds[class] < u {
		class++
	}
	return class
}

// A contingency counts tuples of classes.
type contingency struct {
	cells   []float64
	margins [][]float64 // for each place in the tuple, the count of each class
}

func newContingency(size, classes int) *contingency {
	c, cells := &contingency{}, 1
	for range size {
		c.margins, cells = append(c.margins, make([]float64, classes)), cells*classes
	}
	c.cells = make([]float64, cells)
	return c
}

func (c *contingency) add(tuple []int) {
	cell := 0
	for i, class := range tuple {
		c.margins[i][class]++
		cell = cell*len(c.margins[i]) + class
	}
	c.cells[cell]++
}

// chiSquared compares the cells with the products of their margins. Empty classes are left out.
func (c *contingency) chiSquared() (statistic float64, freedom int) {
	total := floats.Sum(c.cells)
	for cell, observed := range c.cells {
		expected := total
		for _, margin := range slices.Backward(c.margins) {
			expected, cell = expected*margin[cell%len(margin)]/total, cell/len(margin)
		}
		if expected > 0 {
			statistic += (observed - expected) * (observed - expected) / expected
			freedom++
		}
	}
	for _, margin := range c.margins {
		freedom -= floats.Count(func(count float64) bool { return count > 0 }, margin) - 1
	}
	return statistic, freedom - 1
}

// cycle tests whether the last draws are a copy of earlier ones, as they are once a generator has
// passed its period. At any one distance, the chance of that is the product of their probabilities.
// The statistic is the length of the copy.
func (s *sample) cycle() Test {
	t := Test{Name: "cycle", Title: "repeats of a sequence", share: tokenShare}
	if reason := s.obstacle(2); reason != "" {
		return t.skip(reason)
	}
	length, distance := repeatedEnding(s.draws)
	chanceOf := remembered(s.chanceOf)
	t.Statistic, t.P = float64(length), s.size()
	for i := 1; i <= length && t.P > 0; i++ {
		t.P *= chanceOf(s.draws[len(s.draws)-i])
	}
	t.P = min(t.P, 1)
	t.finding = func() string {
		if distance == 1 {
			return fmt.Sprintf("the last %d draws are all %s", length+1, s.exactly(s.draws[len(s.draws)-1]))
		}
		return fmt.Sprintf("the draws repeat with a period of %d: the last %d are a copy of earlier ones", distance, length)
	}
	return t
}

// repeatedEnding returns the length of the longest ending of xs that also occurs earlier, and how
// much earlier. It is the search of Knuth, Morris and Pratt, run backward. Of endings too long to be
// chance, it takes the nearest.
func repeatedEnding(xs []float64) (length, distance int) {
	const longest = 1 << 16
	back := func(i int) float64 { return xs[len(xs)-1-i] }
	border := make([]int, min(len(xs), longest))
	matched := 0
	for i := 1; i < len(xs); i++ {
		for matched > 0 && length < longest && back(i) != back(matched) {
			matched = border[matched-1]
		}
		if back(i) == back(matched) {
			matched++
		} else if length >= longest {
			break
		}
		if i < len(border) {
			border[i] = matched
		}
		if matched > length {
			length, distance = matched, i+1-matched
		}
	}
	return length, distance
}
