package sampler

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/mixture"
	"github.com/variate/variate/internal/tabulated"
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
		t := truncation{ctx: s.ctx, within: within, done: map[*Distribution]*Distribution{}}
		cut, err := t.of(d)
		if err != nil {
			return nil, err
		}
		d.setTruncated(cut.law, probability(d.law, within.closed(d.law)))
		d.components = cut.components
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

// A truncation cuts the parts of a mixture down to a domain, each once however often it is nested.
type truncation struct {
	ctx    context.Context
	within domain
	done   map[*Distribution]*Distribution
}

// of returns d given that it lies in the domain, with no engine. It is built anew: a difference of
// d's tails would lose the digits near the ends.
func (t truncation) of(d *Distribution) (*Distribution, error) {
	if t.within.covers(d.law) {
		return d, nil
	}
	if cut := t.done[d]; cut != nil {
		return cut, nil
	}
	cut := &Distribution{spec: d.spec, problem: d.problem}
	t.done[d] = cut
	var err error
	switch values, isTabulated := d.law.(tabulated.Law); {
	case isTabulated:
		cut.law, err = values.Within(t.within.closed(d.law))
	case d.components != nil:
		if cut.components, err = t.ofComponents(d.components); err == nil {
			cut.law, err = mixtureLaw(cut.components)
		}
	case d.problem != nil && d.problem.form != formQuantile:
		cut.law, err = d.problem.on(t.within.closed(d.law), d.law).law(t.ctx)
	default:
		err = inputErrorf("a mixture's domain cannot cut a part that is given by its quantiles or by a Go function; " +
			"give that part the domain itself")
	}
	return cut, err
}

func (t truncation) ofComponents(components []component) ([]component, error) {
	components = slices.Clone(components)
	empty := true
	for i := range components {
		c := &components[i]
		if c.weight *= probability(c.law, t.within.closed(c.law)); c.weight == 0 {
			continue
		}
		cut, err := t.of(c.Distribution)
		if err != nil {
			return nil, err
		}
		c.Distribution, empty = cut, false
	}
	if empty {
		return nil, law.Refuse(law.NoMass, math.NaN(), "the domain from %g to %g holds no mass", t.within.Low, t.within.High)
	}
	return components, nil
}

// on returns the problem on the part of r that lies between the ends of its law's support.
func (p *problem) on(r law.Range, l law.Law) *problem {
	q := *p
	q.domain.Range = law.Range{Low: max(r.Low, l.Quantile(0, false)), High: min(r.High, l.Quantile(0, true))}
	q.domain.stated.LowOpen, q.domain.stated.HighOpen = false, false
	return &q
}
