// Package symbolic turns formulas into formulas: it simplifies, differentiates, integrates, takes
// limits and inverts.
//
// It works by general rules on a canonical form with exact rationals, in which 0.1 is one tenth.
// Each search has a budget of steps, so it ends within some tens of milliseconds and gives the same
// answer on every machine. Integrals, inverses and limits are held against numbers first.
//
// Names other than the variable are constants, and stay in the result. Where the shape of a result
// depends on them, it holds for the values given by [Param]; [Integral], [Inverse] and [Limit] take a
// name with no value to be positive, and no special case.
package symbolic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/algebra"
)

// ErrNoClosedForm is wrapped by the error of a search that found no formula.
var ErrNoClosedForm = errors.New("no closed form")

var (
	errNoFormula = errors.New("the formula is nil")
	errNoName    = errors.New("a name is empty")
)

// An Assumption says something about a name.
type Assumption func(*assumptions)

type assumptions struct {
	variable  string
	low, high float64
	values    map[string]float64
}

// On assumes that low < variable < high. It can be said of one variable; a later On replaces an earlier.
func On(variable string, low, high float64) Assumption {
	return func(a *assumptions) { a.variable, a.low, a.high = variable, low, high }
}

// Param gives the value of a name. It decides signs and special cases.
func Param(name string, value float64) Assumption {
	return func(a *assumptions) { a.values[name] = value }
}

// assume returns what is given, about variable unless [On] names another.
func assume(variable string, given []Assumption) assumptions {
	a := assumptions{variable: variable, low: math.Inf(-1), high: math.Inf(1), values: map[string]float64{}}
	for _, apply := range given {
		if apply != nil {
			apply(&a)
		}
	}
	return a
}

func (a assumptions) problem(f *expr.Node) (algebra.Problem, error) {
	switch _, valued := a.values[a.variable]; {
	case f == nil:
		return algebra.Problem{}, errNoFormula
	case !(a.low < a.high):
		return algebra.Problem{}, fmt.Errorf("the range of %s, from %g to %g, is empty", a.variable, a.low, a.high)
	case valued:
		return algebra.Problem{}, fmt.Errorf("%s is the variable, and cannot have a value", a.variable)
	}
	return algebra.Problem{Formula: f, Variable: a.variable, Low: a.low, High: a.high, Values: a.values}, nil
}

// pose states a problem in variable.
func pose(f *expr.Node, variable string, given []Assumption) (algebra.Problem, error) {
	switch a := assume(variable, given); {
	case variable == "":
		return algebra.Problem{}, errNoName
	case a.variable != variable:
		return algebra.Problem{}, fmt.Errorf("the range is for %s, but the variable is %s", a.variable, variable)
	default:
		return a.problem(f)
	}
}

// Simplify returns the shortest formula it finds that has the value of f wherever f is defined and
// the assumptions hold. It returns f itself if f is too large, if it holds an infinity, or if the
// assumptions contradict each other.
func Simplify(f *expr.Node, given ...Assumption) *expr.Node {
	p, err := assume("", given).problem(f)
	if err != nil {
		return f
	}
	return p.Simplify()
}

// Integral returns an antiderivative of f by variable. It is continuous wherever it is finite, also
// where f is given in pieces.
func Integral(f *expr.Node, variable string, given ...Assumption) (*expr.Node, error) {
	p, err := pose(f, variable, given)
	if err != nil {
		return nil, err
	}
	return found(p.Integral(func(g *expr.Node) bool { return isIntegral(p, g) }), "the integral")
}

// Inverse solves f = value for variable, and returns a formula in the name value. f must be monotone
// on the range given by [On], which also picks the branch.
func Inverse(f *expr.Node, variable, value string, given ...Assumption) (*expr.Node, error) {
	p, err := pose(f, variable, given)
	if err != nil {
		return nil, err
	}
	if value == "" {
		return nil, errNoName
	}
	if _, valued := p.Values[value]; valued || value != variable && slices.Contains(f.Names(), value) {
		return nil, fmt.Errorf("the name %s is taken; choose another for the value", value)
	}
	return found(p.Inverse(value, func(g *expr.Node) bool { return isInverse(p, g, value) }), "the inverse")
}

// Limit returns the limit of f as variable tends to at: a constant formula, inf or -inf. At an end
// of the range given by [On] it is one-sided; inside, both sides must agree.
func Limit(f *expr.Node, variable string, at float64, given ...Assumption) (*expr.Node, error) {
	p, err := pose(f, variable, given)
	if err != nil {
		return nil, err
	}
	below, above := p, p
	below.High, above.Low = at, at
	if !math.IsInf(at, 0) {
		// What the formula does further off is of no account, but the range must hold many floats.
		reach := max(1, math.Abs(at)/1e6)
		below.Low, above.High = max(p.Low, at-reach), min(p.High, at+reach)
	}
	switch {
	case at == p.Low:
		return found(limitAt(above, false), "the limit")
	case at == p.High:
		return found(limitAt(below, true), "the limit")
	case !(p.Low < at && at < p.High):
		return nil, fmt.Errorf("%g is outside the range of %s", at, variable)
	}
	left, right := limitAt(below, true), limitAt(above, false)
	if left == nil || right == nil {
		return found(nil, "the limit")
	}
	if !left.Same(right) {
		return nil, fmt.Errorf("the limit is %s from below, but %s from above", left, right)
	}
	return left, nil
}

func limitAt(p algebra.Problem, high bool) *expr.Node {
	return p.Limit(high, func(limit *expr.Node) bool { return !recedes(p, high, limit) })
}

func found(f *expr.Node, what string) (*expr.Node, error) {
	if f == nil {
		return nil, fmt.Errorf("%w was found for %s", ErrNoClosedForm, what)
	}
	return f, nil
}
