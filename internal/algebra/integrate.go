package algebra

import (
	"slices"

	"github.com/variate/variate/expr"
)

// maxEffort bounds how many steps that may lead nowhere are nested in one integral.
const maxEffort = 6

// An integrand is a varying form with no constant factor.
type integrand struct {
	*calc
	f, x   *form
	effort int // what is left of maxEffort
}

// integrate returns an antiderivative of f, which has no conditions and no variable but x, or nil.
func (c *calc) integrate(f, x *form, effort int) *form {
	varying, constant := c.split(f, varies)
	switch {
	case f.has(c.undefined) || effort < 0:
		return nil
	case !f.varies:
		return c.mul(f, x)
	case constant != c.one:
		return c.scaled(constant, c.integrate(varying, x, effort))
	}
	key := [2]*form{f, x}
	if known, tried := c.integrals[key]; tried {
		return known
	}
	c.integrals[key] = nil // which also stops a circle
	for _, rule := range (integrand{c, f, x, effort}).rules() {
		if result := rule(); result != nil && !result.has(c.undefined) {
			c.integrals[key] = result
			return result
		}
	}
	return nil
}

// rules puts first what gives the plainest result, and most often one that can be inverted.
func (in integrand) rules() []func() *form {
	// These functions can be neither undone nor lowered by parts, so they go only with their own derivative.
	stubborn := []expr.Op{"besseli", "besselk", "gamma", "digamma", "beta", "betainc"}
	if in.f.find(func(g *form) bool { return g.varies && slices.Contains(stubborn, g.op) }) != nil {
		return []func() *form{in.byTerms, in.byDerivative}
	}
	return []func() *form{
		in.byTerms, in.byTable, in.byDerivative, in.byPartialFractions, in.byQuadraticRoot, in.byRootOverLine,
		in.byGamma, in.byGaussian, in.byReciprocalPair, in.byDampedWave, in.byWaves, in.byExpanding,
		in.byReflection, in.byBeta, in.byParts, in.bySubstitution, in.byExponentials,
	}
}

// scaled returns k·f, or nil for nil.
func (c *calc) scaled(k, f *form) *form {
	if f == nil {
		return nil
	}
	return c.mul(k, f)
}

// instead integrates another form of the integrand, if it is another.
func (in integrand) instead(f *form) *form {
	if f == in.f {
		return nil
	}
	return in.integrate(f, in.x, in.effort)
}

func (in integrand) byTerms() *form {
	if in.f.kind != sum {
		return nil
	}
	var results []*form
	for _, term := range in.f.args {
		result := in.integrate(term, in.x, in.effort)
		if result == nil {
			return in.instead(in.factor(in.f))
		}
		results = append(results, result)
	}
	return in.add(results...)
}

func (in integrand) byExpanding() *form { return in.instead(in.expand(in.f)) }

// rate returns the slope of y, if y is linear in x, and else nil.
func (c *calc) rate(y, x *form) *form {
	if line := c.ofDegree(1, y, x); line != nil {
		return line[1]
	}
	return nil
}

// byTable knows a power, an exponential, a sine and a cosine of something linear.
func (in integrand) byTable() *form {
	y, exponent := in.asPower(in.f)
	var result *form
	switch {
	case y == in.e:
		y, result = exponent, in.f
	case exponent.varies:
		return nil
	case in.f.kind == call:
		y = in.f.args[0]
		for _, fam := range families() {
			switch in.f.op {
			case fam.sin:
				result = in.times(-fam.sigma, in.call(fam.cos, y))
			case fam.cos:
				result = in.call(fam.sin, y)
			}
		}
	default:
		result = in.powerRule(y, exponent)
	}
	if rate := in.rate(y, in.x); rate != nil {
		return in.scaled(in.inv(rate), result)
	}
	return nil
}

// logAbs returns log|y|, but for a constant.
func (c *calc) logAbs(y *form) *form {
	if y.kind == sum {
		_, y = c.primitive(y)
	}
	if sign := c.sign(y); sign != 0 {
		return c.log(c.times(sign, y))
	}
	return c.log(c.call("abs", y))
}

// A change is an integrand in a new variable t, which stands for inner.
type change struct{ f, t, inner *form }

// solved integrates the simplest few changes, and returns the first result in the old variable.
func (in integrand) solved(changes []change, effort int) *form {
	const maxTried = 3
	slices.SortStableFunc(changes, func(a, b change) int { return in.weight(a.f) - in.weight(b.f) })
	for _, ch := range changes[:min(len(changes), maxTried)] {
		if result := in.integrate(ch.f, ch.t, effort); result != nil {
			return in.replace(result, ch.t, ch.inner)
		}
	}
	return nil
}

// weight estimates how hard f is to integrate.
func (c *calc) weight(f *form) int {
	if !f.varies {
		return 0
	}
	weight := 1
	switch {
	case f.kind == product:
		weight = 0
	case f.kind == call || f.kind == power && f.args[0] == c.e:
		weight = 4
	case f.kind == power && !f.args[1].isInteger() && f.args[0].kind != symbol:
		weight = 3
	}
	for _, arg := range f.args {
		weight += c.weight(arg)
	}
	return weight
}

// inners returns what a new variable might stand for.
func (in integrand) inners() []*form {
	found := in.f.parts(func(g *form) bool { return g.varies && g != in.x && g != in.f })
	for _, factor := range in.f.factors() {
		base, exponent := in.asPower(factor)
		switch {
		case base == in.x && exponent != in.minusOne:
			found = append(found, in.mul(factor, in.x))
		case exponent.kind == number && !exponent.isInteger():
			found = append(found, in.pow(base, in.rational(ratGCD(exponent.rat, in.one.rat))))
		}
	}
	return found
}

// byDerivative substitutes t = g(x) where the integrand is h(g)·g'.
func (in integrand) byDerivative() *form {
	var changes []change
	for _, g := range in.inners() {
		t := in.standIn("t", g)
		f := in.inTermsOf(in.div(in.inTermsOf(in.f, g, t), in.slope(g, in.x)), g, t)
		if left, rest := in.split(f, func(h *form) bool { return h.has(in.x) }); left.kind == product && !left.has(t) {
			f = in.mul(rest, in.inTermsOf(in.factor(left), g, t))
		}
		if !f.has(in.x) && in.weight(f) < in.weight(in.f) {
			changes = append(changes, change{f, t, g})
		}
	}
	return in.solved(changes, in.effort)
}

// inTermsOf returns f with t in place of g, and powers of t in place of the whole powers of g.
func (c *calc) inTermsOf(f, g, t *form) *form {
	if f == g {
		return t
	}
	if !f.varies {
		return f
	}
	base, exponent := c.asPower(f)
	if gBase, gExponent := c.asPower(g); base == gBase && gExponent != c.one {
		fixed := c.zero
		if base == c.e {
			exponent, fixed = c.splitTerm(exponent)
		}
		if n := c.div(exponent, gExponent); n.isInteger() {
			return c.mul(c.pow(t, n), c.exp(fixed))
		}
	}
	return c.rebuild(f, func(arg *form) *form { return c.inTermsOf(arg, g, t) })
}

// bySubstitution substitutes x = g⁻¹(t), where that makes the integrand no harder.
func (in integrand) bySubstitution() *form {
	const effort = 2
	if in.effort < effort {
		return nil
	}
	var changes []change
	for _, g := range in.inners() {
		t := in.standIn("t", g)
		f, x := in.changed(in.f, in.x, g, t)
		if f == nil {
			continue
		}
		if f = in.factor(in.mul(f, in.slope(x, t))); in.weight(f) <= in.weight(in.f)+1 {
			changes = append(changes, change{f, t, g})
		}
	}
	return in.solved(changes, in.effort-effort)
}

// changed returns f and x in terms of t, which stands for g, or nil if g cannot be peeled.
func (c *calc) changed(f, x, g, t *form) (fOfT, xOfT *form) {
	if occurrences(g, x) != 1 {
		return nil, nil
	}
	if xOfT = c.isolate(g, t, x, 0); xOfT == nil {
		return nil, nil
	}
	return c.rewrite(c.replace(c.replace(f, g, t), x, xOfT), func(h *form) *form {
		if base, exponent := c.asPower(h); base == c.e && exponent.calls("log") {
			return c.exp(c.expand(exponent))
		}
		return h
	}), xOfT
}

func occurrences(f, x *form) int {
	count := 0
	f.find(func(g *form) bool {
		if g == x {
			count++
		}
		return false
	})
	return count
}

// byReflection makes a negative variable positive, as the rules for powers need it.
func (in integrand) byReflection() *form {
	if in.sign(in.x) >= 0 {
		return nil
	}
	t := in.standIn("t", in.neg(in.x))
	return in.solved([]change{{in.neg(in.replace(in.f, in.x, in.neg(t))), t, in.neg(in.x)}}, in.effort)
}

// byParts differentiates a factor that gets simpler so: a function with an algebraic or exponential
// derivative, or else a whole power of x.
func (in integrand) byParts() *form {
	simpler := []expr.Op{"log", "asin", "acos", "atan", "asinh", "acosh", "atanh", "erf", "gammainc"}
	for _, u := range slices.Backward(in.f.factors()) {
		base, exponent := in.asPower(u)
		if n, ok := exponent.small(maxDegree); !ok || n < 0 || base != in.x && !slices.Contains(simpler, base.op) {
			continue
		}
		effort := in.effort
		if base != in.x {
			effort--
		} else if !in.f.calls("sin", "cos", "sinh", "cosh", "tan", "tanh") && !in.f.has(in.e) {
			return nil
		}
		v := in.integrate(in.div(in.f, u), in.x, in.effort-1)
		if v == nil {
			continue
		}
		if rest := in.integrate(in.expand(in.mul(v, in.slope(u, in.x))), in.x, effort); rest != nil {
			return in.sub(in.mul(u, v), rest)
		}
	}
	return nil
}

func (in integrand) byExponentials() *form { return in.instead(in.withoutHyperbolics(in.f)) }

// withoutHyperbolics writes the varying hyperbolic functions and their inverses by exp and log.
func (c *calc) withoutHyperbolics(f *form) *form {
	return c.rewrite(f, func(g *form) *form {
		if g.kind != call || !g.varies {
			return g
		}
		switch y := g.args[0]; g.op {
		case "sinh":
			return c.mul(c.half, c.sub(c.exp(y), c.exp(c.neg(y))))
		case "cosh":
			return c.mul(c.half, c.add(c.exp(y), c.exp(c.neg(y))))
		case "tanh":
			return c.sub(c.one, c.div(c.two, c.add(c.one, c.exp(c.times(2, y)))))
		case "asinh":
			return c.log(c.add(y, c.sqrt(c.add(c.square(y), c.one))))
		case "acosh":
			return c.log(c.add(y, c.sqrt(c.sub(c.square(y), c.one))))
		case "atanh":
			return c.mul(c.half, c.sub(c.log(c.add(c.one, y)), c.log(c.sub(c.one, y))))
		}
		return g
	})
}
