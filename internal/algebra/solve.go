package algebra

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
)

// maxDetours bounds how many rewritings are nested in the solving of one equation.
const maxDetours = 4

// isolate solves f = y for x, or returns nil. The witnesses of y are those of f, and the branch
// that is returned is the one that leads back to the witnesses of x.
func (c *calc) isolate(f, y, x *form, detours int) *form {
	if f == x {
		return y
	}
	if !f.varies || y == nil || y.has(c.undefined) {
		return nil
	}
	moving := slices.DeleteFunc(slices.Clone(f.args), func(arg *form) bool { return !arg.varies })
	if len(moving) == 1 {
		return c.isolate(moving[0], c.peel(f, moving[0], y), x, detours)
	}
	if varying, constant := c.splitTerm(f); constant != c.zero {
		return c.isolate(varying, c.sub(y, constant), x, detours)
	}
	if varying, constant := c.split(f, varies); constant != c.one {
		return c.isolate(varying, c.div(y, constant), x, detours)
	}
	if detours == 0 {
		return nil
	}
	eq := equation{c, f, c.standIn("y", y), x, detours - 1}
	for _, rule := range []func() *form{
		eq.byFactoring, eq.byWholeRoot, eq.byKernel, eq.byRoots, eq.byCommonExponent, eq.byLogarithms, eq.byLambert,
		eq.bySquaring, eq.byTangentOfSum, eq.byWaves, eq.byHiddenConstant, eq.bySubstitution,
	} {
		if result := rule(); result != nil && c.matching(x, result) != nil {
			return c.replace(result, eq.y, y)
		}
	}
	return nil
}

// peel returns the value of inner, the one varying operand of f, at which f is y, or nil.
func (c *calc) peel(f, inner, y *form) *form {
	switch {
	case f.kind == sum:
		return c.sub(y, c.sub(f, inner))
	case f.kind == product:
		return c.mul(y, c.div(inner, f))
	case f.kind == power && f.args[0] == c.e:
		return c.log(y)
	case f.kind == power && inner == f.args[0]:
		return c.root(y, f.args[1], inner)
	case f.kind == power:
		return nil
	}
	undo := template(f.op, len(f.args)).Undo(expr.Name(placeholder(0)))
	if undo == nil {
		return nil
	}
	principal := c.fill(undo, y)
	switch f.op {
	case "cosh":
		return c.signed(inner, principal)
	case "sin", "cos", "tan":
		return c.matching(inner, mapped([]*form{principal, c.neg(principal)}, func(branch *form) *form {
			halfTurns := math.Round((c.value(inner) - c.value(branch)) / math.Pi)
			return c.add(branch, c.mul(c.decimal(halfTurns), c.pi))
		})...)
	}
	return principal
}

// root returns the n-th root of y that has the sign of want, or nil.
func (c *calc) root(y, n, want *form) *form {
	reciprocal := c.inv(n)
	odd := n.isInteger() && !n.isEven()
	switch sign := c.sign(want); {
	case sign > 0 || reciprocal.isInteger():
		return c.pow(y, reciprocal)
	case sign < 0 && odd:
		return c.neg(c.pow(c.neg(y), reciprocal))
	case sign < 0:
		return c.neg(c.pow(y, reciprocal))
	case n == c.integer(3):
		return c.call("cbrt", y)
	case odd:
		return c.mul(c.call("sign", y), c.pow(c.call("abs", y), reciprocal))
	}
	if r := c.pow(c.factorFully(y), reciprocal); r.calls("abs") {
		return c.signed(want, c.withoutAbs(r))
	}
	return nil
}

// signed returns whichever of f and -f takes the values of want, or nil.
func (c *calc) signed(want, f *form) *form { return c.matching(want, f, c.neg(f)) }

// withoutAbs takes the other choice for the root of a square: y for |y|.
func (c *calc) withoutAbs(f *form) *form {
	return c.rewrite(f, func(g *form) *form {
		if g.is("abs") {
			return g.args[0]
		}
		return g
	})
}
