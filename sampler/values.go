package sampler

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/tabulated"
)

// Table returns the distribution that takes values[i] with weights[i]. The weights need not add
// up to 1, and those of a repeated value add up. A domain keeps the values inside it.
// Like every constructor, Table neither changes nor keeps the slices.
func Table(values, weights []float64, options ...Option) (_ *Distribution, err error) {
	defer exportRefusal(&err)
	err = cmp.Or(checkPaired("values", len(values), "weights", len(weights)), checkFinite("value", values))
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
// order of first appearance. Prob, CDF and the rest go by those indexes too. A domain is an error.
func Labels(labels []string, weights []float64, options ...Option) (_ *Distribution, err error) {
	defer exportRefusal(&err)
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
// Nothing is smoothed: drawing from it is resampling with replacement. A NaN is an error.
func Empirical(observations []float64, options ...Option) (_ *Distribution, err error) {
	defer exportRefusal(&err)
	if len(observations) == 0 {
		return nil, inputErrorf("there are no observations")
	}
	if err := checkFinite("observation", observations); err != nil {
		return nil, err
	}
	return newSpec(options).fromValues(&Distribution{counted: true}, tabulated.NewSample(observations))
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
