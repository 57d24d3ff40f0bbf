package algebra

import (
	"math"
	"slices"
)

// byDampedWave integrates the exponential of a line times the sine or cosine of one.
func (in integrand) byDampedWave() *form {
	z := in.exponentOf(in.f, in.e)
	wave := in.div(in.f, in.exp(z))
	if !wave.is("sin") && !wave.is("cos") {
		return nil
	}
	a, b := in.rate(z, in.x), in.rate(wave.args[0], in.x)
	if a == nil || b == nil {
		return nil
	}
	return in.div(in.mul(in.exp(z), in.sub(in.mul(a, wave), in.slope(wave, in.x))), in.add(in.square(a), in.square(b)))
}

// byWaves integrates what is made of the sines and cosines of one family.
func (in integrand) byWaves() *form {
	for _, fam := range families() {
		if !in.f.calls(fam.sin, fam.cos, fam.tan) {
			continue
		}
		w := wave{in, fam, nil}
		w.f = in.withoutTangents(in.f)
		w.angle = in.onlyAngle(w.f, in.x, fam)
		for _, rule := range []func() *form{w.byOddPower, w.byProductToSum, w.byTangent, w.byRoot, w.byHalfAngle} {
			if result := rule(); result != nil {
				return result
			}
		}
	}
	return nil
}

// A wave is an integrand without tangents. Its angle is nil unless x appears only in the sine and cosine of one line.
type wave struct {
	integrand
	family
	angle *form
}

func (c *calc) onlyAngle(f, x *form, fam family) *form {
	first := f.find(func(g *form) bool { return g.varies && (g.is(fam.sin) || g.is(fam.cos)) })
	if first == nil || c.rate(first.args[0], x) == nil {
		return nil
	}
	y := first.args[0]
	if c.withWave(f, y, fam, c.constant("sin", 1), c.constant("cos", 1)).varies {
		return nil
	}
	return y
}

// withWave returns f with the given forms in place of the sine and cosine of y.
func (c *calc) withWave(f, y *form, fam family, sin, cos *form) *form {
	return c.replace(c.replace(f, c.call(fam.sin, y), sin), c.call(fam.cos, y), cos)
}

// withHalfTangent returns f in terms of t, the tangent of y/2.
func (c *calc) withHalfTangent(f, y *form, fam family, t *form) *form {
	square := c.times(fam.sigma, c.square(t))
	below := c.inv(c.add(c.one, square))
	return c.withWave(f, y, fam, c.mul(c.two, t, below), c.mul(c.sub(c.one, square), below))
}

// sineOrCosine returns the changes to t = sin and t = cos. Each writes the other function as a root,
// which either cancels, or is kept if the function's sign is known.
func (w wave) sineOrCosine(keepRoot bool) []change {
	if w.angle == nil {
		return nil
	}
	var changes []change
	sin, cos := w.call(w.sin, w.angle), w.call(w.cos, w.angle)
	for _, pair := range [][2]*form{{sin, cos}, {cos, sin}} {
		inner, other := pair[0], pair[1]
		f := w.div(w.f, w.slope(inner, w.x))
		sign := w.provenSign(other)
		if even := w.factor(w.replace(f, other, w.neg(other))) == w.factor(f); even == keepRoot || !even && sign == 0 {
			continue
		} else if even {
			sign = 1
		}
		t := w.standIn("t", inner)
		square := w.sub(w.one, w.times(w.sigma, w.square(t)))
		if inner == cos {
			square = w.times(w.sigma, w.sub(w.one, w.square(t)))
		}
		changes = append(changes, change{w.replace(w.replace(f, inner, t), other, w.times(sign, w.sqrt(square))), t, inner})
	}
	return changes
}

func (w wave) byOddPower() *form { return w.solved(w.sineOrCosine(false), w.effort) }

func (w wave) byRoot() *form { return w.solved(w.sineOrCosine(true), w.effort-1) }

func (w wave) byHalfAngle() *form { return w.instead(w.withoutDoubleAngles(w.f, w.family)) }

// byProductToSum writes one product of two sines or cosines as a sum.
func (w wave) byProductToSum() *form {
	var pair []*form
	for _, factor := range w.expand(w.f).factors() {
		base, exponent := w.asPower(factor)
		n, ok := exponent.small(maxDegree)
		switch {
		case base.is(w.sin) || base.is(w.cos):
			if !ok || n < 0 {
				return nil
			}
			pair = append(pair, []*form{base, base}[:min(n, 2)]...)
		case factor.calls(w.sin, w.cos) && len(w.expand(w.f).terms()) == 1:
			return nil
		}
	}
	if len(pair) < 2 {
		if expanded := w.expand(w.f); expanded != w.f && expanded.kind == sum {
			return w.integrate(expanded, w.x, w.effort)
		}
		return nil
	}
	return w.integrate(w.expand(w.mul(w.f, w.inv(pair[0]), w.inv(pair[1]), w.productAsSum(pair[0], pair[1]))), w.x, w.effort)
}

func (w wave) productAsSum(f, g *form) *form {
	if g.is(w.sin) {
		f, g = g, f
	}
	apart, together := w.expand(w.sub(f.args[0], g.args[0])), w.expand(w.add(f.args[0], g.args[0]))
	switch {
	case g.is(w.sin):
		return w.mul(w.ratio(w.sigma, 2), w.sub(w.call(w.cos, apart), w.call(w.cos, together)))
	case f.is(w.sin):
		return w.mul(w.half, w.add(w.call(w.sin, apart), w.call(w.sin, together)))
	}
	return w.mul(w.half, w.add(w.call(w.cos, apart), w.call(w.cos, together)))
}

// byTangent makes the integrand rational in the tangent of the angle, or else of half the angle.
func (w wave) byTangent() *form {
	if w.angle == nil {
		return nil
	}
	for _, y := range []*form{w.angle, w.mul(w.half, w.angle)} {
		tan := w.call(w.tan, y)
		t := w.standIn("t", tan)
		secantSquared := w.add(w.one, w.times(w.sigma, w.square(t)))
		f := w.withHalfTangent(w.f, w.angle, w.family, t)
		if y == w.angle {
			cos := w.inv(w.sqrt(secantSquared))
			f = w.withWave(w.f, y, w.family, w.mul(t, cos), cos)
		}
		if f = w.factor(w.div(f, w.mul(secantSquared, w.rate(y, w.x)))); !w.isRational(f, t) {
			continue
		}
		if result := w.integrate(f, t, w.effort); result != nil {
			if w.sigma < 0 {
				result = w.withoutTanhLogs(result, t, y)
			}
			// A multiple of the arctangent of t is that multiple of y, which does not jump.
			arc := w.call("a"+w.tan, t)
			rest := w.replace(result, arc, w.zero)
			return w.add(w.replace(w.expand(w.sub(result, rest)), arc, y), w.acrossPoles(rest, t, y))
		}
	}
	return nil
}

// withoutTanhLogs writes log(1 ± t), where t is tanh(y), as ±y − log(cosh(y)). That does not cancel
// as t nears ±1, and the pair that partial fractions give adds up to a multiple of y.
func (w wave) withoutTanhLogs(f, t, y *form) *form {
	for _, sign := range []int{1, -1} {
		f = w.replace(f, w.log(w.add(w.one, w.times(sign, t))), w.sub(w.times(sign, y), w.log(w.call(w.cos, y))))
	}
	return f
}

// acrossPoles puts tan(y) back for t, and makes up for the jump of f at each pole of the tangent.
func (w wave) acrossPoles(f, t, y *form) *form {
	tan := w.call(w.tan, y)
	if s := w.bounds(y); w.sigma < 0 || -math.Pi/2 <= s.low && s.high <= math.Pi/2 {
		return w.replace(f, t, tan)
	}
	// A ratio of polynomials in t is one in the sine and cosine, which need not pass through infinity.
	result := w.add(mapped(w.expand(f).terms(), func(term *form) *form {
		if w.isRational(term, t) {
			return w.factor(w.replace(term, t, w.withoutTangents(tan)))
		}
		return w.replace(term, t, tan)
	})...)
	free := w.variable("t", math.Inf(-1), math.Inf(1))
	f = w.replace(f, t, free)
	before, after := w.limit(f, free, w.infinity), w.limit(f, free, w.neg(w.infinity))
	if !w.isFinite(before) || !w.isFinite(after) {
		return result
	}
	poles := w.call("ceil", w.sub(w.div(y, w.pi), w.half))
	return w.add(result, w.mul(w.expand(w.sub(before, after)), poles))
}

// unwound writes the arctangents of tangents in several pieces so that they have no jumps. The
// pieces then often join to one, and none ends at a pole, which no float can tell the sides of.
func (c *calc) unwound(pieces []piece) []piece {
	if len(pieces) == 1 {
		return pieces
	}
	pieces = slices.Clone(pieces)
	for i, p := range pieces {
		pieces[i].f = c.rewrite(p.f, c.unwind)
	}
	return pieces
}

// unwind rewrites f if it is atan(a·tan(y) + b) with a > 0. But for half turns that is the phase of
// cos(y) + i(a·sin(y) + b·cos(y)) = A·exp(iy)·(1 + r·exp(-2iy)), where |r| < 1.
func (c *calc) unwind(f *form) *form {
	tan := f.find(func(g *form) bool { return g.is("tan") && g.varies })
	if !f.is("atan") || tan == nil {
		return f
	}
	line := c.ofDegree(1, f.args[0], tan)
	if line == nil || line[0].varies || line[1].varies || c.sign(line[1]) <= 0 {
		return f
	}
	a, b, y := line[1], line[0], tan.args[0]
	norm := c.add(c.square(c.add(c.one, a)), c.square(b))
	p, q := c.factorFully(c.div(c.add(c.one, c.neg(c.square(a)), c.square(b)), norm)), c.factorFully(c.div(c.mul(c.two, a, b), norm))
	sin, cos := c.call("sin", c.times(2, y)), c.call("cos", c.times(2, y))
	wobble := c.div(c.sub(c.mul(q, cos), c.mul(p, sin)), c.add(c.one, c.mul(p, cos), c.mul(q, sin)))
	phase := c.add(y, c.call("atan", c.div(b, c.add(c.one, a))), c.call("atan", wobble))
	halfTurns := math.Round((c.value(f) - c.value(phase)) / math.Pi)
	return c.add(phase, c.mul(c.decimal(halfTurns), c.pi))
}
