// Package numeric integrates and solves Go functions of one variable.
//
// It sees a function only where it calls it, so a peak much narrower than the range around it
// can be missed unless a point is given near it. Every loop has a budget, and nothing panics.
package numeric

import "errors"

// The ways in which a computation can fail. The errors returned wrap them.
var (
	ErrRange     = errors.New("the points must be numbers in ascending order")
	ErrUndefined = errors.New("the function has no finite value")
	ErrNoBracket = errors.New("the function has the same sign at both ends")
	ErrAccuracy  = errors.New("the tolerance was not reached")
)
