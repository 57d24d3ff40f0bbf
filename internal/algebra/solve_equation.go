package algebra

import (
	"math/big"
	"slices"
)

// An equation f = y has x in several places of f. y is a variable.
type equation struct {
	*calc
	f, y, x *form
	detours int
}

// instead solves with another form of f, if it is another.
func (eq equation) instead(f *form) *form {
	if f == eq.f {
		return nil
	}
	return eq.isolate(f, eq.y, eq.x, eq.detours)
}

func (eq equation) byFactoring() *form {
	for _, f := range []*form{eq.factor(eq.f), eq.factorFully(eq.f), eq.expand(eq.f)} {
		if occurrences(f, eq.x) == 1 {
			return eq.instead(f)
		}
	}
	return nil
}

// byHiddenConstant multiplies out a product that holds a constant term, such as (x - 1 - log(x))/x,
// or whose reciprocal does, as that of a/(a + b).
func (eq equation) byHiddenConstant() *form {
	if _, constant := eq.splitTerm(eq.expand(eq.f)); constant != eq.zero {
		return eq.instead(eq.expand(eq.f))
	}
	reciprocal := eq.expand(eq.inv(eq.f))
	if _, constant := eq.splitTerm(reciprocal); constant != eq.zero {
		return eq.isolate(reciprocal, eq.inv(eq.y), eq.x, eq.detours)
	}
	return nil
}

// byWholeRoot takes the root of a product whose exponents are all multiples of one whole number.
func (eq equation) byWholeRoot() *form {
	f, constant := eq.split(eq.factorFully(eq.f), varies)
	unit := new(big.Rat)
	for _, factor := range f.factors() {
		_, exponent := eq.asPower(factor)
		if !exponent.isInteger() {
			return nil
		}
		unit = ratGCD(unit, exponent.rat)
	}
	n := eq.rational(unit)
	if unit.Cmp(eq.one.rat) <= 0 {
		return nil
	}
	root := eq.mul(mapped(f.factors(), func(factor *form) *form {
		base, exponent := eq.asPower(factor)
		return eq.pow(base, eq.div(exponent, n))
	})...)
	return eq.isolate(root, eq.root(eq.div(eq.y, constant), n, root), eq.x, eq.detours)
}

// byKernel solves first for a part that holds every x.
func (eq equation) byKernel() *form {
	for _, g := range eq.kernels() {
		t := eq.standIn("t", g)
		if f := eq.inTermsOf(eq.f, g, t); !f.has(eq.x) && f != t {
			if result := eq.isolate(g, eq.isolate(f, eq.y, t, eq.detours), eq.x, eq.detours); result != nil {
				return result
			}
		}
	}
	return nil
}

// kernels returns for each base in f the highest power of which all its others are whole powers.
func (eq equation) kernels() []*form {
	var bases, units []*form
	var visit func(f *form)
	visit = func(f *form) {
		base, exponent := eq.asPower(f)
		if base == eq.e {
			exponent, _ = eq.splitTerm(exponent)
		}
		if i := slices.Index(bases, base); i < 0 {
			bases, units = append(bases, base), append(units, exponent)
		} else if ratio := eq.div(exponent, units[i]); ratio.kind == number {
			units[i] = eq.scale(ratGCD(ratio.rat, eq.one.rat), units[i])
		}
		inner := base.args
		if base == eq.e {
			inner = f.args
		}
		for _, arg := range inner {
			if arg.varies {
				visit(arg)
			}
		}
	}
	visit(eq.f)
	var kernels []*form
	for i, base := range bases {
		if g := eq.pow(base, units[i]); g != eq.f && g != eq.x && g != eq.inv(eq.x) {
			kernels = append(kernels, g)
		}
	}
	return kernels
}

// byCommonExponent takes the root of a product of powers that makes the exponents of its sums whole.
func (eq equation) byCommonExponent() *form {
	for _, factor := range eq.f.factors() {
		base, n := eq.asPower(factor)
		if base.kind != sum || n == eq.one || n == eq.minusOne {
			continue
		}
		if eq.looksNegative(n) {
			n = eq.neg(n)
		}
		if f := eq.pow(eq.f, eq.inv(n)); f.kind == product && !f.calls("abs") {
			if result := eq.isolate(f, eq.pow(eq.y, eq.inv(n)), eq.x, eq.detours); result != nil {
				return result
			}
		}
	}
	return nil
}

// byLogarithms gathers the logarithms into one, and solves a + k·log(b) = y as b·exp(a/k) = exp(y/k).
func (eq equation) byLogarithms() *form {
	expanded := eq.expand(eq.f)
	if combined := eq.combineLogs(expanded); combined != expanded {
		return eq.instead(combined)
	}
	for _, term := range expanded.terms() {
		if logarithm, k := eq.split(term, varies); logarithm.is("log") {
			f := eq.mul(logarithm.args[0], eq.exp(eq.expand(eq.div(eq.sub(expanded, term), k))))
			return eq.isolate(f, eq.exp(eq.div(eq.y, k)), eq.x, eq.detours)
		}
	}
	return nil
}

// byLambert solves line^n·exp(line) = y.
func (eq equation) byLambert() *form {
	f, constant := eq.split(eq.factor(eq.f), varies)
	z := eq.exponentOf(f, eq.e)
	base, n := eq.asPower(eq.div(f, eq.exp(z)))
	line, exponent := eq.ofDegree(1, base, eq.x), eq.ofDegree(1, z, eq.x)
	if line == nil || exponent == nil {
		return nil
	}
	// With w = k·base, the n-th root of the equation is w·exp(w) = argument.
	k := eq.div(exponent[1], eq.mul(n, line[1]))
	root := eq.root(eq.div(eq.y, constant), n, base)
	if root == nil {
		return nil
	}
	argument := eq.mul(k, root, eq.exp(eq.sub(eq.mul(k, line[0]), eq.div(exponent[0], n))))
	w := eq.matching(eq.mul(k, base), eq.call("lambertw", argument), eq.call("lambertwm1", argument))
	return eq.isolate(eq.mul(k, base), w, eq.x, 1)
}

// bySquaring solves a + b·sqrt(q) = y as (y - a)² = b²·q.
func (eq equation) bySquaring() *form {
	radical := eq.f.find(func(g *form) bool {
		return g.varies && g.kind == power && g.args[1].kind == number && !g.args[1].isInteger() && eq.times(2, g.args[1]).isInteger()
	})
	if radical == nil {
		return nil
	}
	root := eq.sqrt(radical.args[0])
	opposite := eq.rewrite(eq.f, func(g *form) *form {
		if base, exponent := eq.asPower(g); base == radical.args[0] && !exponent.isInteger() {
			return eq.mul(eq.minusOne, root, eq.div(g, root))
		}
		return g
	})
	return eq.rootOf(eq.expand(eq.mul(eq.sub(eq.f, eq.y), eq.sub(opposite, eq.y))))
}

// byTangentOfSum solves atan(a) ± atan(b) = y as (a + b)·cos(y) = (1 - a·b)·sin(y).
func (eq equation) byTangentOfSum() *form {
	terms := eq.expand(eq.f).terms()
	if len(terms) != 2 {
		return nil
	}
	first, k := eq.split(terms[0], varies)
	second, l := eq.split(terms[1], varies)
	if !first.is("atan") || !second.is("atan") || k != l && k != eq.neg(l) {
		return nil
	}
	a, b, y := first.args[0], eq.mul(second.args[0], eq.div(l, k)), eq.div(eq.y, k)
	sin, cos := eq.standIn("sin", eq.call("sin", y)), eq.standIn("cos", eq.call("cos", y))
	root := eq.rootOf(eq.sub(eq.mul(eq.add(a, b), cos), eq.mul(eq.sub(eq.one, eq.mul(a, b)), sin)))
	if root == nil {
		return nil
	}
	return eq.replace(eq.replace(root, sin, eq.call("sin", y)), cos, eq.call("cos", y))
}

// byWaves brings sines and cosines to one function, or else to the tangent of half their angle.
func (eq equation) byWaves() *form {
	for _, fam := range families() {
		plain := eq.withoutDoubleAngles(eq.withoutTangents(eq.f), fam)
		angle := eq.onlyAngle(plain, eq.x, fam)
		if angle == nil {
			continue
		}
		sin, cos := eq.call(fam.sin, angle), eq.call(fam.cos, angle)
		doubled := eq.replace(plain, sin, eq.div(eq.call(fam.sin, eq.times(2, angle)), eq.times(2, cos)))
		for _, f := range append(eq.byPythagoras(plain), doubled) {
			if len(f.parts(func(g *form) bool { return g.kind == call && g.varies })) == 1 {
				return eq.instead(f)
			}
		}
		tan := eq.call(fam.tan, eq.mul(eq.half, angle))
		t := eq.standIn("t", tan)
		return eq.isolate(tan, eq.isolate(eq.withHalfTangent(plain, angle, fam, t), eq.y, t, eq.detours), eq.x, 1)
	}
	return eq.instead(eq.withoutHyperbolics(eq.f))
}

// withoutDoubleAngles writes the sine and cosine of 2y by those of y, where f has those too.
func (c *calc) withoutDoubleAngles(f *form, fam family) *form {
	return c.rewrite(f, func(g *form) *form {
		if !g.varies || !g.is(fam.sin) && !g.is(fam.cos) {
			return g
		}
		y := c.mul(c.half, g.args[0])
		switch sin, cos := c.call(fam.sin, y), c.call(fam.cos, y); {
		case !f.has(sin) && !f.has(cos):
			return g
		case g.is(fam.sin):
			return c.mul(c.two, sin, cos)
		default:
			return c.sub(c.times(2, c.square(cos)), c.one)
		}
	})
}

// bySubstitution takes an exponential or a logarithm as the unknown, which may lead to Lambert's form.
func (eq equation) bySubstitution() *form {
	for _, g := range eq.f.parts(func(g *form) bool { return g.varies && (g.is("log") || g.kind == power && g.args[0] == eq.e) }) {
		t := eq.standIn("t", g)
		if f, x := eq.changed(eq.f, eq.x, g, t); f != nil {
			if root := eq.isolate(f, eq.y, t, eq.detours); root != nil {
				return eq.replace(x, t, root)
			}
		}
	}
	return nil
}
