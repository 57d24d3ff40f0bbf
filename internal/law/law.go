// Package law says what every distribution of one variable offers, however it was stated.
package law

import (
	"fmt"

	"github.com/variate/variate/expr"
)

// A Law is a normalized distribution on the real line. It is safe for concurrent use.
type Law interface {
	// Quantile returns the least x with P(X <= x) >= p or, if upper, the least x with P(X > x) <= p.
	// p is in [0, 1/2], and 0 gives that end of the support.
	Quantile(p float64, upper bool) float64
	// Knots returns ascending tail probabilities in (0, 1/2]: breaks, where the quantile function is
	// not smooth, and probes, where it may have a narrow feature.
	Knots(upper bool) (breaks, probes []float64)
	// Tail returns P(X <= x) or, if upper, P(X > x).
	Tail(x float64, upper bool) float64
	// Prob returns the probability of an atom at x, or else the density there.
	Prob(x float64) float64
	// LogProb returns the logarithm of Prob(x), also where that underflows.
	LogProb(x float64) float64
	// Moments returns the mean and the variance: infinite where they diverge, NaN where they do not exist.
	Moments() (mean, variance float64)
	// Mode returns a most likely value, or NaN if none stands out.
	Mode() float64
	// Summary returns what was found while the law was built. It is cheap.
	Summary() Summary
}

// Side returns the index of a tail in a pair that has the lower one first.
func Side(upper bool) int {
	if upper {
		return 1
	}
	return 0
}

// Kind says whether a law has a density, atoms, or both.
type Kind string

// The kinds of law.
const (
	Continuous Kind = "continuous"
	Discrete   Kind = "discrete"
	Mixed      Kind = "mixed"
)

// An Atom is a single value with a probability of its own.
type Atom struct{ Value, Prob float64 }

// A Summary describes a law and how well it is known.
type Summary struct {
	Kind    Kind
	Support []Range // ascending and disjoint
	Atoms   []Atom  // of a CDF that jumps, or of a short table; nil for a PMF
	Mass    float64 // as stated, before normalizing; it may overflow or underflow
	LogMass float64
	Error   float64 // estimated, relative to the nearer tail's probability
	Proven  bool    // interval arithmetic settled every stretch
	Notes   []string
}

// Reason is the kind of a refusal.
type Reason string

// The reasons for a refusal. Package sampler exports the same strings.
const (
	Negative      Reason = "negative"
	Undefined     Reason = "undefined"
	InfiniteMass  Reason = "infinite mass"
	NoMass        Reason = "no mass"
	Decreasing    Reason = "decreasing"
	NotNormalized Reason = "not normalized"
	OverLimit     Reason = "over a limit"
	NotApplicable Reason = "method not applicable"
)

// A Refusal says why something is no distribution, or why a method cannot draw from it.
type Refusal struct {
	Reason  Reason
	At      float64 // where the fault is, or NaN if it has no place
	Problem string  // what is wrong and where, as a clause
	Mend    string  // what is likely to help, or ""
}

// Refuse returns a refusal whose problem is formatted as by fmt.Sprintf.
func Refuse(reason Reason, at float64, format string, args ...any) *Refusal {
	return &Refusal{Reason: reason, At: at, Problem: fmt.Sprintf(format, args...)}
}

// Advise sets the mend, formatted as by fmt.Sprintf, and returns r.
func (r *Refusal) Advise(format string, args ...any) *Refusal {
	r.Mend = fmt.Sprintf(format, args...)
	return r
}

func (r *Refusal) Error() string {
	if r.Mend == "" {
		return r.Problem
	}
	return r.Problem + "; " + r.Mend
}

// A Statement is a formula in one variable, with the domain on which it is to describe a law.
type Statement struct {
	Formula  *expr.Node // its parameters have been replaced by their values
	Variable string
	Domain   Range
	Natural  bool // no domain was given, so stretches where the formula is undefined are left out
}
