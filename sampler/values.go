package sampler

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/tabulated"
)

// Table returns the distribution that takes each value with its weight. The weights need not add
// up to 1, and those of a repeated value add up.
func Table(values, weights []float64, options ...Option) (*Distribution, error) {
	err := cmp.Or(checkPaired("values", len(values), "weights", len(weights)), checkFinite("value", values))
	if err != nil {
		return nil, err
	}
	for i, weight := range weights {
		if !isWeight(weight) {
			return nil, refuseWeight(weight, values[i], fmt.Sprintf("the weight of %g", values[i]))
		}
	}
	table, err := tabulated.NewTable(values, weights)
	if err != nil {
		return nil, err
	}
	return newSpec(options).fromValues(&Distribution{counted: areCounts(weights)}, table)
}

// Labels returns the distribution that takes each label with its weight, as [Table] does for
// values. Its draws are indexes into [Distribution.Labels], which lists each label once, in the
// order of first appearance.
func Labels(labels []string, weights []float64, options ...Option) (*Distribution, error) {
	if err := checkPaired("labels", len(labels), "weights", len(weights)); err != nil {
		return nil, err
	}
	s := newSpec(options)
	if len(s.domains) > 0 {
		return nil, inputErrorf("labels are not numbers, so a domain cannot apply to them")
	}
	d := &Distribution{counted: areCounts(weights)}
	indexes, seen := make([]float64, len(labels)), map[string]int{}
	for i, label := range labels {
		if !isWeight(weights[i]) {
			return nil, refuseWeight(weights[i], math.NaN(), fmt.Sprintf("the weight of %q", label))
		}
		if _, ok := seen[label]; !ok {
			seen[label], d.labels = len(d.labels), append(d.labels, label)
		}
		indexes[i] = float64(seen[label])
	}
	table, err := tabulated.NewTable(indexes, weights)
	if err != nil {
		return nil, err
	}
	return s.fromValues(d, table)
}

// Empirical returns the distribution that takes each observation with the same probability.
func Empirical(observations []float64, options ...Option) (*Distribution, error) {
	if len(observations) == 0 {
		return nil, inputErrorf("there are no observations")
	}
	if err := checkFinite("observation", observations); err != nil {
		return nil, err
	}
	return newSpec(options).fromValues(&Distribution{counted: true}, tabulated.NewSample(observations))
}

// A Bin is one bar of a histogram. Its Count is its whole weight, not its height.
type Bin struct{ Low, High, Count float64 }

// Histogram returns the distribution that is uniform within each bin. The bins may come in any
// order, differ in width and leave gaps, but not overlap.
func Histogram(bins []Bin, options ...Option) (*Distribution, error) {
	if len(bins) == 0 {
		return nil, inputErrorf("there are no bins")
	}
	for _, bin := range bins {
		if err := bin.check(); err != nil {
			return nil, err
		}
	}
	bins = slices.DeleteFunc(slices.Clone(bins), func(bin Bin) bool { return bin.Count == 0 })
	slices.SortFunc(bins, func(a, b Bin) int { return cmp.Compare(a.Low, b.Low) })
	bars := make([]tabulated.Segment, len(bins))
	for i, bin := range bins {
		if i > 0 {
			before := bins[i-1]
			if before.meets(bin) {
				bin.Low = before.High
			} else if bin.Low < before.High {
				return nil, inputErrorf("the bins from %g to %g and from %g to %g overlap", before.Low, before.High, bin.Low, bin.High)
			}
		}
		bars[i] = tabulated.Bar(bin.Low, bin.High, bin.Count)
	}
	polygon, err := tabulated.NewPolygon(bars)
	if err != nil {
		return nil, err
	}
	return newSpec(options).fromValues(&Distribution{counted: true}, polygon)
}

func (b Bin) check() error {
	name := func() string { return fmt.Sprintf("the bin from %g to %g", b.Low, b.High) }
	switch {
	case !isWeight(b.Count):
		return refuseWeight(b.Count, b.Low, "the count of "+name())
	case b.Low > b.High:
		return inputErrorf("%s runs backwards; give the low end first", name())
	case b.Count == 0 && b.Low <= b.High:
		return nil
	case !isFinite(b.Low) || !isFinite(b.High):
		return inputErrorf("%s needs two finite ends", name())
	case b.Low == b.High:
		return inputErrorf("%s has no width; for single values use a table", name())
	}
	return nil
}

// meets reports whether next starts where b ends but for rounding, as with 0.1 + 0.2 and 0.3.
func (b Bin) meets(next Bin) bool {
	gap := math.Abs(next.Low - b.High)
	return gap <= 1e-12*max(math.Abs(b.Low), math.Abs(next.High)) && gap <= 1e-6*min(b.High-b.Low, next.High-next.Low)
}

// Curve returns the distribution whose density joins the points (xs, densities) by straight lines,
// in the order of x, and is 0 outside them. An x that is given twice in a row makes a jump.
func Curve(xs, densities []float64, options ...Option) (*Distribution, error) {
	err := cmp.Or(checkPaired("values of x", len(xs), "densities", len(densities)), checkFinite("x", xs))
	if err != nil {
		return nil, err
	}
	for i, density := range densities {
		if !isWeight(density) {
			return nil, refuseWeight(density, xs[i], fmt.Sprintf("the density at %g", xs[i]))
		}
	}
	order, err := ascendingOrder(xs)
	if err != nil {
		return nil, err
	}
	lines := make([]tabulated.Segment, len(xs)-1)
	for i := range lines {
		a, b := order[i], order[i+1]
		lines[i] = tabulated.Line(xs[a], densities[a], xs[b], densities[b])
	}
	polygon, err := tabulated.NewPolygon(lines)
	if err != nil {
		return nil, err
	}
	return newSpec(options).fromValues(&Distribution{}, polygon)
}

// ascendingOrder returns the indexes of a curve's points from left to right.
func ascendingOrder(xs []float64) ([]int, error) {
	if slices.Min(xs) == slices.Max(xs) {
		return nil, inputErrorf("a curve needs at least two different values of x")
	}
	order := make([]int, len(xs))
	for i := range order {
		order[i] = i
	}
	if xs[0] > xs[len(xs)-1] {
		slices.Reverse(order)
	}
	byX := func(a, b int) int { return cmp.Compare(xs[a], xs[b]) }
	if slices.IsSortedFunc(order, byX) {
		return order, nil
	}
	slices.SortFunc(order, byX)
	for i, at := range order[1:] {
		if xs[at] == xs[order[i]] {
			return nil, inputErrorf("x = %g is given twice among points that are not in order; sort them by x", xs[at])
		}
	}
	return order, nil
}

// fromValues gives d its law, cut down to the domain if there is one.
func (s *spec) fromValues(d *Distribution, whole tabulated.Law) (*Distribution, error) {
	within, err := s.readWithoutFormula(d)
	if err != nil {
		return nil, err
	}
	d.law = whole
	if !within.covers(whole) {
		cut, err := whole.Within(within.closed(whole))
		if err != nil {
			return nil, err
		}
		d.setTruncated(cut, cut.Summary().Mass)
	}
	return s.finish(d)
}

// setTruncated gives d a law that is conditional on a domain with the given probability.
func (d *Distribution) setTruncated(l law.Law, share float64) {
	d.law, d.counted = l, true
	d.notes = append(d.notes, fmt.Sprintf("the domain holds %.6g of the mass; the rest is left out", share))
}

// readWithoutFormula checks the options of a distribution that is given by values, and returns its domain.
func (s *spec) readWithoutFormula(d *Distribution) (domain, error) {
	switch {
	case s.solve != "":
		return domain{}, inputErrorf("there is no formula in which to solve for %s", s.solve)
	case len(s.breaks) > 0:
		return domain{}, inputErrorf("breaks are only for a distribution that is given by a Go function")
	}
	if err := s.checkMethod(); err != nil {
		return domain{}, err
	}
	values, err := s.readParams()
	if err != nil {
		return domain{}, err
	}
	within, err := s.readOnlyDomain(values)
	d.notes = append(d.notes, s.unusedParams(within.stated.Low, within.stated.High)...)
	return within, err
}

// closed returns the domain without an open end, where l may have an atom on it.
func (d domain) closed(l law.Law) law.Range {
	if l.Summary().Kind == law.Continuous {
		return d.Range
	}
	return d.withoutOpenEnds()
}

func (d domain) withoutOpenEnds() law.Range {
	r := d.Range
	if d.stated.LowOpen && isFinite(r.Low) {
		r.Low = math.Nextafter(r.Low, math.Inf(1))
	}
	if d.stated.HighOpen && isFinite(r.High) {
		r.High = math.Nextafter(r.High, math.Inf(-1))
	}
	return r
}

// covers reports whether all of l's mass lies in the domain.
func (d domain) covers(l law.Law) bool {
	r := d.closed(l)
	return r.Low <= l.Quantile(0, false) && l.Quantile(0, true) <= r.High
}

func checkPaired(these string, count int, those string, other int) error {
	switch {
	case count != other:
		return inputErrorf("there are %d %s but %d %s", count, these, other, those)
	case count == 0:
		return inputErrorf("there are no %s", these)
	}
	return nil
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func checkFinite(name string, values []float64) error {
	if i := slices.IndexFunc(values, func(x float64) bool { return !isFinite(x) }); i >= 0 {
		return inputErrorf("%s number %d is %g, which is not a finite number", name, i+1, values[i])
	}
	return nil
}

func isWeight(weight float64) bool { return weight >= 0 && isFinite(weight) }

// refuseWeight says what is wrong with a number that is no weight.
func refuseWeight(weight, at float64, name string) error {
	switch {
	case weight < 0:
		return law.Refuse(law.Negative, at, "%s is negative (%g)", name, weight)
	case weight > 0:
		return law.Refuse(law.InfiniteMass, at, "%s is infinite", name)
	}
	return law.Refuse(law.Undefined, at, "%s is not a number", name)
}

// areCounts reports whether the weights are whole numbers, which nobody expects to add up to 1.
func areCounts(weights []float64) bool {
	return !slices.ContainsFunc(weights, func(weight float64) bool { return weight != math.Floor(weight) })
}
