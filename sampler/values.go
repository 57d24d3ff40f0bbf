package sampler

import "errors"

// Table returns the distribution that takes each value with its weight.
func Table(_, _ []float64, _ ...Option) (*Distribution, error) { return nil, errors.ErrUnsupported }

// Labels returns the distribution that takes each label with its weight.
func Labels(_ []string, _ []float64, _ ...Option) (*Distribution, error) {
	return nil, errors.ErrUnsupported
}

// Empirical returns the distribution of the observations.
func Empirical(_ []float64, _ ...Option) (*Distribution, error) { return nil, errors.ErrUnsupported }

// A Bin is one bar of a histogram.
type Bin struct{ Low, High, Count float64 }

// Histogram returns the distribution that is uniform within each bin.
func Histogram(_ []Bin, _ ...Option) (*Distribution, error) { return nil, errors.ErrUnsupported }

// Curve returns the distribution whose density joins the points (xs, densities) by straight lines.
func Curve(_, _ []float64, _ ...Option) (*Distribution, error) { return nil, errors.ErrUnsupported }

// Mixture returns the distribution that draws from each part with its weight.
func Mixture(_ []*Distribution, _ []float64, _ ...Option) (*Distribution, error) {
	return nil, errors.ErrUnsupported
}
