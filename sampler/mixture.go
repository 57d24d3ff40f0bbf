package sampler

import (
	"fmt"
	"math"

	"github.com/variate/variate/internal/mixture"
)

// A component is one part of a mixture, with its weight as given.
type component struct {
	*Distribution
	weight float64
}

// Mixture returns the distribution that follows each part with its weight. The weights need not
// add up to 1. By default a draw is a quantile of the whole, whatever methods the parts have; the
// method "composition" first picks a part.
//
// The parts may be of any kind but labels. A domain builds each anew on it, which is an error for a
// part from [Quantile], [PDFFunc] or [CDFFunc] that reaches beyond it.
func Mixture(parts []*Distribution, weights []float64, options ...Option) (_ *Distribution, err error) {
	defer exportRefusal(&err)
	if err := checkPaired("parts", len(parts), "weights", len(weights)); err != nil {
		return nil, err
	}
	d := &Distribution{counted: areCounts(weights)}
	for i, part := range parts {
		switch {
		case part == nil || part.law == nil:
			return nil, inputErrorf("part %d of the mixture is missing", i+1)
		case part.labels != nil:
			return nil, inputErrorf("part %d of the mixture has labels, and only numbers can be mixed; put all the labels in one table", i+1)
		case !isWeight(weights[i]):
			return nil, refuseWeight(weights[i], math.NaN(), fmt.Sprintf("the weight of part %d", i+1))
		}
		d.components = append(d.components, component{part, weights[i]})
	}
	s := newSpec(options)
	within, err := s.readWithoutFormula(d)
	if err != nil {
		return nil, err
	}
	if d.law, err = mixtureLaw(d.components); err != nil {
		return nil, err
	}
	if !within.covers(d.law) {
		if err := d.truncateMixture(s.ctx, within); err != nil {
			return nil, err
		}
	}
	return s.finish(d)
}

func mixtureLaw(components []component) (*mixture.Law, error) {
	var parts []mixture.Part
	for _, c := range components {
		if c.weight > 0 {
			parts = append(parts, mixture.Part{Law: c.law, Weight: c.weight})
		}
	}
	return mixture.New(parts)
}

// explainParts returns the components with weights that add up to 1.
func explainParts(components []component) []Part {
	var parts []Part
	most, total := 0.0, 0.0
	for _, c := range components {
		most = max(most, c.weight)
	}
	_, scale := math.Frexp(most) // keeps the total from overflowing
	for _, c := range components {
		total += math.Ldexp(c.weight, -scale)
	}
	for _, c := range components {
		part := Part{Weight: math.Ldexp(c.weight, -scale) / total}
		if c.problem != nil {
			part.Formula = c.problem.typed
		}
		parts = append(parts, part)
	}
	return parts
}
