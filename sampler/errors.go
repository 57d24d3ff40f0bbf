package sampler

import (
	"fmt"

	"github.com/variate/variate/internal/law"
)

// An InputError says that a formula, an option or a value cannot be read or makes no sense. For a
// mistake in a formula's text it wraps an *expr.SyntaxError, which has the position.
type InputError struct {
	Err error
}

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the underlying error.
func (e *InputError) Unwrap() error { return e.Err }

func inputErrorf(format string, args ...any) error {
	return &InputError{Err: fmt.Errorf(format, args...)}
}

// A RefusalError says that the input is no distribution, or that the method cannot draw from it.
// Its fields are
//
//	Reason  Reason  // the kind of fault
//	At      float64 // where it is, or NaN if it has no place
//	Problem string  // what is wrong
//	Mend    string  // what is likely to help, or ""
type RefusalError = law.Refusal

// Reason is the kind of a [RefusalError].
type Reason = law.Reason

// The reasons for a refusal.
const (
	Negative      = law.Negative      // a density or a weight is below zero
	Undefined     = law.Undefined     // the formula has no value on part of the domain
	InfiniteMass  = law.InfiniteMass  // a pole or a tail is not integrable
	NoMass        = law.NoMass        // the density is zero everywhere
	Decreasing    = law.Decreasing    // a CDF or a quantile function falls
	NotNormalized = law.NotNormalized // the mass is not 1 under [Strict], or [Solve] cannot make it so
	OverLimit     = law.OverLimit     // the job is past a stated limit
	NotApplicable = law.NotApplicable // the chosen method cannot draw from this distribution
)
