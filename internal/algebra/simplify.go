package algebra

import (
	"slices"

	"github.com/variate/variate/expr"
)

// simplify returns the shortest form it finds for f, from the leaves up.
func (c *calc) simplify(f *form) *form {
	if len(f.args) == 0 {
		return f
	}
	if f.simplest == nil {
		g := c.rebuild(f, c.simplify)
		f.simplest = c.shortest(append(c.rearrangements(g), g, f)...)
	}
	return f.simplest
}

// shortest returns the form that costs least to read, and the last of equals.
func (c *calc) shortest(fs ...*form) *form {
	best := fs[0]
	for _, f := range fs[1:] {
		if f != best && c.cost(f) <= c.cost(best) {
			best = f
		}
	}
	return best
}

// rearrangements returns other forms for f, whose operands are simplified.
func (c *calc) rearrangements(f *form) []*form {
	switch {
	case f.is("log"):
		return []*form{c.expandLog(f.args[0]), c.expandLog(c.factor(f.args[0]))}
	case f.is("norminv"):
		return []*form{c.neg(c.call(f.op, c.sub(c.one, f.args[0])))}
	case f.kind == power:
		return []*form{c.factor(f)}
	case f.kind != sum && f.kind != product:
		return nil
	}
	factored, expanded := c.factor(f), c.expand(f)
	if f.kind == product && slices.ContainsFunc(f.args, c.isPowerOfSum) && 4*c.cost(expanded) > 3*c.cost(f) {
		expanded = f // a square says more than its terms, and loses fewer digits
	}
	others := []*form{expanded, c.factorFully(f), factored}
	if f.kind == sum {
		common, rest := c.pullCommon(f)
		others = append(others, c.mul(common, rest), c.collect(f, varies, c.tidy), c.collect(f, isConstant, unchanged))
	} else if varying, constant := c.split(f, varies); varying != c.one && constant.kind == product {
		others = append(others, c.mul(c.simplify(constant), varying))
	}
	if expanded.kind == sum {
		transcendental := func(g *form) bool { return g.varies == f.varies && c.isTranscendental(g) }
		others = append(others, c.collect(expanded, transcendental, c.tidy), c.collect(expanded, varies, c.tidy),
			c.collect(expanded, isConstant, unchanged), c.combineLogs(expanded))
	}
	if f.calls("sin", "cos", "tan", "sinh", "cosh", "tanh") {
		others = append(others, c.byPythagoras(f)...)
	}
	return others
}

func (c *calc) tidy(f *form) *form { return c.shortest(c.factor(f), f) }

func (c *calc) isPowerOfSum(f *form) bool { return f.kind == power && c.isExpandable(f) }

func isConstant(f *form) bool { return !f.varies }

func isCall(f *form) bool { return f.kind == call }

func unchanged(f *form) *form { return f }

// isTranscendental reports whether a factor is a function, a root or an exponential.
func (c *calc) isTranscendental(factor *form) bool {
	base, exponent := c.asPower(factor)
	return base.kind == call || !exponent.isInteger()
}

// A family is the circular or the hyperbolic functions: cos² + sigma·sin² = 1.
type family struct {
	sin, cos, tan expr.Op
	sigma         int
}

func families() []family {
	return []family{{"sin", "cos", "tan", 1}, {"sinh", "cosh", "tanh", -1}}
}

// withoutTangents writes each tangent as a sine over a cosine.
func (c *calc) withoutTangents(f *form) *form {
	return c.rewrite(f, func(g *form) *form {
		for _, fam := range families() {
			if g.is(fam.tan) {
				return c.div(c.call(fam.sin, g.args[0]), c.call(fam.cos, g.args[0]))
			}
		}
		return g
	})
}

// byPythagoras returns f with its squared cosines written by sines, the reverse, and with tangents.
func (c *calc) byPythagoras(f *form) []*form {
	f = c.factor(c.withoutTangents(f))
	others := []*form{c.withTangents(f)}
	for _, fam := range families() {
		for _, op := range []expr.Op{fam.sin, fam.cos} {
			if f.calls(op) {
				g := c.factor(c.rewrite(f, func(g *form) *form { return c.lowerSquare(g, op, fam) }))
				others = append(others, g, c.withTangents(g))
			}
		}
	}
	return others
}

// lowerSquare writes f by the other function of the family, if it is a square or higher power of op.
func (c *calc) lowerSquare(f *form, op expr.Op, fam family) *form {
	base, exponent := c.asPower(f)
	n, ok := exponent.small(maxDegree)
	if !ok || n < 2 || !base.is(op) {
		return f
	}
	square := c.sub(c.one, c.times(fam.sigma, c.square(c.call(fam.sin, base.args[0]))))
	if op == fam.sin {
		square = c.times(fam.sigma, c.sub(c.one, c.square(c.call(fam.cos, base.args[0]))))
	}
	return c.mul(c.pow(square, c.integer(n/2)), c.pow(base, c.integer(n%2)))
}

// withTangents writes the factors sin^n/cos^n of f as tan^n.
func (c *calc) withTangents(f *form) *form {
	for _, factor := range f.factors() {
		base, n := c.asPower(factor)
		i := slices.IndexFunc(families(), func(fam family) bool { return base.is(fam.sin) })
		if i < 0 || !n.isInteger() {
			continue
		}
		cos, tan := c.call(families()[i].cos, base.args[0]), c.call(families()[i].tan, base.args[0])
		if c.exponentOf(f, cos) == c.neg(n) {
			f = c.mul(f, c.pow(c.div(c.mul(tan, cos), base), n))
		}
	}
	return f
}
