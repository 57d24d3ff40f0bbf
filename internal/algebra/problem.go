package algebra

import (
	"maps"
	"slices"

	"github.com/variate/variate/expr"
)

// Budgets, in steps. A step is about one operand handled, and takes some 0.1 to 0.2 µs.
const (
	simplifySteps = 40_000
	presentSteps  = 25_000  // for one formula
	integralSteps = 25_000  // for one piece; those that are found take up to a quarter of it
	searchSteps   = 200_000 // for all that one call finds
)

// A Problem is a formula and what is known about its names.
type Problem struct {
	Formula   *expr.Node
	Variable  string
	Low, High float64            // the open range of the variable
	Values    map[string]float64 // of parameters, which stay in results by name where they can
	Typical   []float64          // ascending values of the variable at which the formula is of ordinary size, or nil
}

// A reading says how a search takes its problem: above all, which constants are numbers and which names.
type reading int

const (
	byName          reading = iota // parameters are names
	byValue                        // they are numbers, which finds the forms that exist only for those values
	decimalsAsNames                // so are numbers like 150.5, whose powers and roots read badly as fractions
	otherRoots                     // as byName, with 2c/(−b ∓ √…) for the roots of a quadratic, which cancels where the usual form does not, and the reverse
)

// start returns a calc that knows the problem's names, and the variable.
func (p Problem) start(searching bool, r reading) (*calc, *form) {
	c := newCalc()
	c.searching, c.typical, c.keepDecimals = searching, p.Typical, r == decimalsAsNames
	c.reciprocalRoots = r == otherRoots
	for _, name := range slices.Sorted(maps.Keys(p.Values)) {
		if value := p.Values[name]; r != byValue && isFinite(value) {
			c.names[name] = c.constant(name, value)
		} else {
			c.names[name] = c.recognize(value)
		}
	}
	c.names[p.Variable] = c.variable(p.Variable, p.Low, p.High)
	return c, c.names[p.Variable]
}

// Simplify returns the shortest formula found that has the value of p's wherever that is defined.
// Over budget, it returns p's own.
func (p Problem) Simplify() *expr.Node {
	c, _ := p.start(false, byName)
	result := p.Formula
	c.within(simplifySteps, func() {
		if f := c.read(p.Formula); !f.has(c.undefined) && !f.has(c.infinity) {
			if f = c.simplify(f); !f.has(c.undefined) {
				result = c.write(f).node
			}
		}
	})
	return result
}

// search runs find with the parameters by name and, if that gives nothing that is accepted, by value.
func (p Problem) search(accept func(*expr.Node) bool, find func(*calc, piece) *expr.Node) *expr.Node {
	for _, r := range []reading{byName, byValue} {
		c, x := p.start(true, r)
		var found *expr.Node
		c.within(searchSteps, func() {
			found = find(c, piece{c.recognize(p.Low), c.recognize(p.High), x, c.readBasic(p.Formula)})
		})
		if found != nil && accept(found) {
			return found
		}
		if len(p.Values) == 0 {
			break
		}
	}
	return nil
}

// Integral returns an accepted antiderivative that is continuous wherever it is finite, or nil.
func (p Problem) Integral(accept func(*expr.Node) bool) *expr.Node {
	return p.search(accept, func(c *calc, whole piece) *expr.Node {
		return c.join(c.unwound(c.antiderivative(whole)), expr.Less)
	})
}

// Inverse returns an accepted formula for the variable in terms of the formula's value, called name, or nil.
func (p Problem) Inverse(name string, accept func(*expr.Node) bool) *expr.Node {
	return p.search(accept, func(c *calc, whole piece) *expr.Node {
		return c.join(c.inverse(c.smoothPieces(whole), name), expr.LessEq)
	})
}

// Limit returns an accepted limit at the low or the high end of the range, or nil.
func (p Problem) Limit(high bool, accept func(*expr.Node) bool) *expr.Node {
	return p.search(accept, func(c *calc, whole piece) *expr.Node {
		var limit *form
		switch pieces := c.smoothPieces(whole); {
		case pieces == nil:
		case high:
			last := pieces[len(pieces)-1]
			limit = c.limit(last.f, last.x, last.high)
		default:
			limit = c.limit(pieces[0].f, pieces[0].x, pieces[0].low)
		}
		if limit == nil || limit.has(c.undefined) {
			return nil
		}
		return c.presented(limit)
	})
}
