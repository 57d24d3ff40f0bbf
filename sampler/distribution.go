package sampler

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
)

// A Distribution is a distribution of one variable, ready to draw from. It never changes, and is
// safe to share between goroutines. Its methods have the names that gonum's distuv gives them.
type Distribution struct {
	spec    *spec
	problem *problem // nil unless it was given by a formula
	law     law.Law
	engine  engine
	labels  []string
	notes   []string

	components []component // of a mixture
	counted    bool        // its mass is a count or a share, which nobody expects to be 1
}

// Prob returns the density at x, or the probability of x if it is an atom.
func (d *Distribution) Prob(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return d.law.Prob(x)
}

// LogProb returns the logarithm of Prob(x), also where that underflows.
func (d *Distribution) LogProb(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return d.law.LogProb(x)
}

// CDF returns P(X ≤ x).
func (d *Distribution) CDF(x float64) float64 { return d.tail(x, false) }

// Survival returns P(X > x). It keeps its relative accuracy where 1 − CDF(x) would lose it.
func (d *Distribution) Survival(x float64) float64 { return d.tail(x, true) }

func (d *Distribution) tail(x float64, upper bool) float64 {
	if math.IsNaN(x) {
		return x
	}
	return d.law.Tail(x, upper)
}

// Quantile returns the least x with P(X ≤ x) ≥ p. For 0 and 1 it returns the ends of the support,
// and NaN for a p outside them.
func (d *Distribution) Quantile(p float64) float64 { return d.quantile(p, false) }

// UpperQuantile returns the least x with P(X > x) ≤ p. It reaches into the upper tail further
// than Quantile(1 − p) can.
func (d *Distribution) UpperQuantile(p float64) float64 { return d.quantile(p, true) }

func (d *Distribution) quantile(p float64, upper bool) float64 {
	switch {
	case !(p >= 0 && p <= 1):
		return math.NaN()
	case p > 0.5:
		return tiedQuantile(d.law, 1-p, !upper, p) // 1 − p is exact for such p
	}
	return tiedQuantile(d.law, p, upper, p)
}

// Median returns Quantile(0.5).
func (d *Distribution) Median() float64 { return d.Quantile(0.5) }

// Mode returns a most likely value, or NaN if none stands out.
func (d *Distribution) Mode() float64 { return d.law.Mode() }

// Mean returns the mean: ±Inf if it diverges in one tail, and NaN if it does in both.
func (d *Distribution) Mean() float64 {
	mean, _ := d.law.Moments()
	return mean
}

// Variance returns the variance: +Inf if it diverges, and NaN if there is no mean.
func (d *Distribution) Variance() float64 {
	_, variance := d.law.Moments()
	return variance
}

// StdDev returns the square root of the variance.
func (d *Distribution) StdDev() float64 { return math.Sqrt(d.Variance()) }

// Labels returns the labels of a distribution made by [Labels], whose draws are indexes into
// them. For any other distribution it returns nil.
func (d *Distribution) Labels() []string { return slices.Clone(d.labels) }

// Notes returns what a user should be told about how the input was taken: that it was normalized,
// that a parameter is not used, that noise limits the accuracy.
func (d *Distribution) Notes() []string { return slices.Clone(d.notes) }
