package sampler

import (
	"errors"
	"fmt"
	"strings"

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
// Programs should go by Reason and At: the wording of the rest may change.
type RefusalError struct {
	Reason  Reason
	At      float64 // where the fault is, or NaN if it has no place
	Problem string  // what is wrong and where
	Mend    string  // what is likely to help, or ""
}

func (e *RefusalError) Error() string {
	if e.Mend == "" {
		return e.Problem
	}
	return e.Problem + "; " + e.Mend
}

// Reason is the kind of a [RefusalError].
type Reason string

// The reasons for a refusal.
const (
	Negative      Reason = "negative"              // a density or a weight is below zero
	Undefined     Reason = "undefined"             // the formula has no value on part of the domain
	InfiniteMass  Reason = "infinite mass"         // a pole or a tail is not integrable
	NoMass        Reason = "no mass"               // the density is zero everywhere
	Decreasing    Reason = "decreasing"            // a CDF or a quantile function falls
	NotNormalized Reason = "not normalized"        // the mass is not 1 under [Strict], or [Solve] cannot make it so
	OverLimit     Reason = "over a limit"          // the job is past a stated limit
	NotApplicable Reason = "method not applicable" // the chosen method cannot draw from this distribution
)

// exportRefusal turns a refusal of the internal packages into a *RefusalError. Every constructor defers it.
func exportRefusal(err *error) {
	if r, ok := errors.AsType[*law.Refusal](*err); ok {
		opening := strings.TrimSuffix((*err).Error(), r.Error()) // of an error that wraps it
		*err = &RefusalError{Reason: Reason(r.Reason), At: r.At, Problem: opening + r.Problem, Mend: r.Mend}
	}
}
