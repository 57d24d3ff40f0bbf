package sampler

import (
	"github.com/variate/variate/internal/continuous"
	"github.com/variate/variate/internal/law"
)

// PDFFunc returns the distribution whose density is f, up to a constant factor. With no domain, f
// is taken as 0 where it is NaN. It must be safe for concurrent use, and is called after PDFFunc returns.
//
// Unlike a formula, a function can only be sampled, so nothing about it is proven. It is scanned
// at 16 points in each octave of distance from 0, from the ends of the domain and from each of the
// [Breaks]. A peak, a gap or a negative stretch that no such point comes near is missed without a
// word, and a pole away from those places loses accuracy. Name such places with Breaks.
func PDFFunc(f func(x float64) float64, options ...Option) (*Distribution, error) {
	return fromFunc(f, options, func(s *spec, d domain) (law.Law, error) {
		return continuous.FromDensityFunc(s.ctx, f, d.Range, !d.given(), s.breaks)
	})
}

// CDFFunc returns the distribution whose distribution function is f, rescaled to the domain. It
// must be safe for concurrent use, and is called after CDFFunc returns.
//
// Nothing about a function is proven. That f never falls is checked at some thousands of points,
// and a jump of less than a thousandth is listed as an atom only if it is at one of the [Breaks].
// The upper tail is 1 − f(x) in float64, so probabilities there are off by about 1e-16.
func CDFFunc(f func(x float64) float64, options ...Option) (*Distribution, error) {
	return fromFunc(f, options, func(s *spec, d domain) (law.Law, error) {
		return continuous.FromCDFFunc(s.ctx, f, d.Range, s.breaks)
	})
}

func fromFunc(f func(float64) float64, options []Option, build func(*spec, domain) (law.Law, error)) (_ *Distribution, err error) {
	defer exportRefusal(&err)
	s := newSpec(options)
	switch {
	case f == nil:
		return nil, inputErrorf("the function is nil")
	case s.solve != "":
		return nil, inputErrorf("only a formula has a parameter to solve for")
	}
	if err := s.checkMethod(); err != nil {
		return nil, err
	}
	values, err := s.readParams()
	if err != nil {
		return nil, err
	}
	d, err := s.readOnlyDomain(values)
	if err != nil {
		return nil, err
	}
	found, err := build(s, d)
	if err != nil {
		return nil, err
	}
	return s.finish(&Distribution{law: found})
}
