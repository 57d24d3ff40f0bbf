package sampler

import (
	"fmt"
	"math"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/tabulated"
)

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

// probability returns the mass of l in r, from the nearer tail.
func probability(l law.Law, r law.Range) float64 {
	before := r.Low
	if l.Summary().Kind != law.Continuous { // an atom there counts
		before = math.Nextafter(r.Low, math.Inf(-1))
	}
	if below := l.Tail(before, false); below <= 0.5 {
		return max(0, l.Tail(r.High, false)-below)
	}
	return max(0, l.Tail(before, true)-l.Tail(r.High, true))
}
