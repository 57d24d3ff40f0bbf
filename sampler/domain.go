package sampler

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
)

// A domain is a statedDomain with its ends worked out.
type domain struct {
	law.Range
	stated expr.Domain // the ends as typed; both nil if no domain was given
}

func (d domain) given() bool { return d.stated.Low != nil }

var wholeLine = domain{Range: law.Range{Low: math.Inf(-1), High: math.Inf(1)}}

// readOnlyDomain returns the domain of a distribution of one variable.
func (s *spec) readOnlyDomain(values params) (domain, error) {
	switch len(s.domains) {
	case 0:
		return wholeLine, nil
	case 1:
		return s.domains[0].read(values)
	}
	return domain{}, inputErrorf("%d domains are given, but only a joint density has more than one", len(s.domains))
}

func (d statedDomain) read(values params) (domain, error) {
	var found domain
	var err error
	if d.ends != nil {
		found.stated = *d.ends
	} else if found.stated, err = expr.ParseDomain(d.text, values.names()...); err != nil {
		return domain{}, inputErrorf("domain: %w", err)
	}
	if found.Low, err = values.evaluate(found.stated.Low); err != nil {
		return domain{}, inputErrorf("domain: %w", err)
	}
	if found.High, err = values.evaluate(found.stated.High); err != nil {
		return domain{}, inputErrorf("domain: %w", err)
	}
	if found.Low > found.High {
		return domain{}, inputErrorf("the domain runs backwards, from %g to %g; give the low end first", found.Low, found.High)
	}
	if found.Low == found.High && math.IsInf(found.Low, 0) {
		return domain{}, inputErrorf("the domain from %g to %g holds no number", found.Low, found.High)
	}
	return found, nil
}

// withExampleDomain gives an example to a refusal that asks for a domain and has none to suggest.
// Formulas such as 1 and x have no natural ends, and are mostly meant on the unit interval.
func (p *problem) withExampleDomain(ctx context.Context, err error) error {
	refusal, ok := errors.AsType[*law.Refusal](err)
	if !ok || p.domain.given() || !strings.HasPrefix(refusal.Mend, "give a --domain") ||
		refusal.Reason != law.Negative && (refusal.Reason != law.InfiniteMass || !math.IsInf(refusal.At, 0)) {
		return err
	}
	if !isAllArithmetic(p.typed) { // a wave could take the whole work limit a second time
		return err
	}
	unit := *p
	unit.domain = domain{Range: law.Range{Low: 0, High: 1}, stated: expr.Domain{Low: expr.Number(0), High: expr.Number(1)}}
	if _, failure := unit.law(ctx); failure != nil {
		return err
	}
	if refusal.Reason == law.Negative {
		return refusal.Advise("give a domain on which it is not, such as --domain 0,1, or write max(0, ...) if it is meant to be cut off there")
	}
	return refusal.Advise("give a domain with two ends, such as --domain 0,1")
}
