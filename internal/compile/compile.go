// Package compile gives the packages of this module the whole of a tape. Package expr shows users
// only the evaluators that work in float64.
package compile

import (
	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/eval"
)

// Tape is [expr.Compile] with every evaluator.
func Tape(formula *expr.Node, variables ...string) (*eval.Tape, error) {
	tape, err := expr.Compile(formula, variables...)
	return (*eval.Tape)(tape), err
}
