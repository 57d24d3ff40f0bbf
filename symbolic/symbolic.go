// Package symbolic turns formulas into formulas: it simplifies, differentiates, integrates and inverts.
package symbolic

import "errors"

// ErrNoClosedForm is wrapped by the error of a search that found no formula.
var ErrNoClosedForm = errors.New("no closed form")

var errNoFormula = errors.New("the formula is nil")
