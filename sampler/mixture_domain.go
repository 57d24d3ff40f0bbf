package sampler

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/tabulated"
	"github.com/variate/variate/internal/wide"
)

// truncateMixture makes d conditional on a domain. Its mass is then the domain's probability.
func (d *Distribution) truncateMixture(ctx context.Context, within domain) error {
	t := truncation{ctx: ctx, within: within, done: map[*Distribution]remnant{}}
	cut, err := t.ofMixture(d)
	if err != nil {
		return err
	}
	d.setTruncated(cut.law, cut.share.Float64())
	d.components = cut.components
	return nil
}

// A truncation cuts the parts of a mixture down to a domain, each once however often it is nested.
type truncation struct {
	ctx    context.Context
	within domain
	done   map[*Distribution]remnant
}

// A remnant is a distribution given that it lies in the domain, with no engine.
type remnant struct {
	*Distribution
	share wide.Float // the probability of that
}

// of builds d anew on the domain: a difference of its tails would lose the digits near the ends.
func (t truncation) of(d *Distribution) (cut remnant, err error) {
	if t.within.covers(d.law) {
		return remnant{d, wide.From(1)}, nil
	}
	if known, ok := t.done[d]; ok {
		return known, nil
	}
	switch values, isTabulated := d.law.(tabulated.Law); {
	case isTabulated:
		cut, err = t.ofValues(d, values)
	case d.components != nil:
		cut, err = t.ofMixture(d)
	case d.problem != nil && d.problem.form != formQuantile:
		cut, err = t.ofFormula(d)
	default:
		err = inputErrorf("a mixture's domain cannot cut a part that is given by its quantiles or by a Go function; " +
			"give that part the domain itself")
	}
	// A part that has nothing in the domain, or nothing that its tails show, need not be built.
	if r, ok := errors.AsType[*law.Refusal](err); err != nil && (ok && r.Reason == law.NoMass || probability(d.law, t.within.closed(d.law)) == 0) {
		cut, err = remnant{Distribution: d}, nil
	}
	t.done[d] = cut
	return cut, err
}

func (t truncation) ofValues(d *Distribution, values tabulated.Law) (remnant, error) {
	l, err := values.Within(t.within.closed(values))
	if err != nil {
		return remnant{}, err
	}
	return remnant{&Distribution{spec: d.spec, law: l}, wide.Exp(wide.From(l.Summary().LogMass))}, nil
}

func (t truncation) ofFormula(d *Distribution) (remnant, error) {
	r := t.within.closed(d.law)
	p := d.problem.on(r, d.law)
	switch only := p.domain.Low; {
	case only > p.domain.High:
		return remnant{Distribution: d}, nil
	case only == p.domain.High:
		return onlyAt(d, only)
	}
	l, err := p.law(t.ctx)
	if err != nil {
		return remnant{}, err
	}
	// A ratio of masses loses digits to the size of their logs, and a difference of tails to cancellation.
	whole := d.law.Summary().LogMass
	share := wide.Exp(wide.Sum(l.Summary().LogMass, -whole))
	const (
		tailRoundings = 100    // in a tail, for one in a log
		normal        = 1e-300 // a probability that has all its digits
	)
	if direct := probability(d.law, r); direct > normal {
		if nearer := min(d.law.Tail(r.High, false), d.law.Tail(r.Low, true)+direct); tailRoundings*nearer/direct < math.Abs(whole) {
			share = wide.From(direct)
		}
	}
	return remnant{&Distribution{spec: d.spec, problem: d.problem, law: l}, share}, nil
}

// onlyAt returns what is left of d at a single place.
func onlyAt(d *Distribution, x float64) (remnant, error) {
	s := d.law.Summary()
	if s.Kind != law.Discrete && !slices.ContainsFunc(s.Atoms, func(atom law.Atom) bool { return atom.Value == x }) {
		return remnant{Distribution: d}, nil
	}
	l, err := tabulated.NewTable([]float64{x}, []float64{1})
	return remnant{&Distribution{spec: d.spec, problem: d.problem, law: l}, wide.Exp(wide.From(d.law.LogProb(x)))}, err
}

func (t truncation) ofMixture(d *Distribution) (remnant, error) {
	cut := &Distribution{spec: d.spec, components: slices.Clone(d.components)}
	kept := make([]wide.Float, len(cut.components))
	var before, after wide.Float
	for i, c := range d.components {
		if c.weight == 0 {
			continue
		}
		part, err := t.of(c.Distribution)
		if err != nil {
			return remnant{}, err
		}
		cut.components[i].Distribution, kept[i] = part.Distribution, part.share.Scale(c.weight)
		before, after = before.Add(wide.From(c.weight)), after.Add(kept[i])
	}
	if after.Sign() == 0 {
		return remnant{}, law.Refuse(law.NoMass, math.NaN(), "the domain from %g to %g holds no mass", t.within.Low, t.within.High)
	}
	for i := range kept {
		cut.components[i].weight = kept[i].Div(after).Float64()
	}
	whole, err := mixtureLaw(cut.components)
	if err != nil {
		return remnant{}, err
	}
	share := after.Div(before)
	cut.law = whole.WithMass(share)
	return remnant{cut, share}, nil
}

// on returns the problem on the part of r that lies between the ends of its law's support.
func (p *problem) on(r law.Range, l law.Law) *problem {
	q := *p
	q.domain.Range = law.Range{Low: max(r.Low, l.Quantile(0, false)), High: min(r.High, l.Quantile(0, true))}
	q.domain.stated.LowOpen, q.domain.stated.HighOpen = false, false
	return &q
}
