package algebra

import (
	"math"
	"slices"
)

// limit returns the limit of f as x tends to an end of its range: a constant, ±inf, or nil if it finds none.
func (c *calc) limit(f, x, end *form) *form {
	s, at := c.bounds(x), c.value(end)
	if isFinite(at) {
		if direct := c.replace(f, x, end); c.isFinite(direct) {
			return direct
		}
	}
	// w grows without bound as x tends to the end.
	inward := 1
	if math.Abs(at-s.high) < math.Abs(at-s.low) || at == s.high {
		inward = -1
	}
	start := 1 / (s.high - s.low)
	if !isFinite(at) {
		start = max(0, min(float64(-inward)*s.low, float64(-inward)*s.high))
	}
	w := c.newSymbol("w", true, span{start, math.Inf(1)}, witness(Spread(start, math.Inf(1), witnessCount)))
	path := c.times(-inward, w)
	if isFinite(at) {
		path = c.add(end, c.times(inward, c.inv(w)))
	}
	a := approach{calc: c, w: w, leads: map[*form]*form{}, limits: map[*form]*form{}}
	return a.limit(c.withoutHyperbolics(c.withoutTangents(c.rewrite(c.replace(f, x, path), c.dropVanishing))))
}

// dropVanishing takes the constant out of a sum where the parameters' values make it 0.
func (c *calc) dropVanishing(f *form) *form {
	if f.kind == sum && f.varies {
		if varying, constant := c.splitTerm(c.expand(f)); c.vanishesByValue(constant) {
			return varying
		}
	}
	return f
}

// isFinite reports whether f is a form that neither is nor holds an infinity.
func (c *calc) isFinite(f *form) bool { return f != nil && !f.has(c.undefined) && !f.has(c.infinity) }

// An approach finds how forms behave as w grows. It works with leading terms, each a constant times
// w^p·log(w)^q·exp(z) for a z that diverges, and perhaps times something that oscillates.
type approach struct {
	*calc
	w      *form
	leads  map[*form]*form
	limits map[*form]*form
	nested int // resolutions of a cancellation
}

// maxNested bounds how deep cancellations are followed. Each level gains one order.
const maxNested = 6

func (a *approach) limit(f *form) *form {
	if !f.varies {
		return f
	}
	limit, known := a.limits[f]
	if !known {
		if limit = a.byContinuity(f); limit == nil {
			limit = a.byLead(f)
		}
		if limit == nil {
			limit = a.byDivergence(f)
		}
		a.limits[f] = limit
	}
	return limit
}

func (a *approach) byLead(f *form) *form {
	m := a.lead(f)
	if m == nil {
		return nil
	}
	varying, constant := a.split(m, varies)
	switch growth := a.growth(m); {
	case growth < 0 || m == a.zero:
		return a.zero
	case a.oscillates(varying) || a.sign(constant) == 0 && growth > 0:
		return nil
	case growth > 0:
		return a.times(a.sign(constant), a.infinity)
	}
	return constant
}

// byContinuity returns f's operation on the limits of its operands, if that is finite, and else nil.
func (a *approach) byContinuity(f *form) *form {
	if f == a.w {
		return nil
	}
	for _, arg := range f.args {
		if limit := a.limit(arg); !a.isFinite(limit) {
			return a.atInfinity(f, limit)
		}
	}
	if direct := a.rebuild(f, a.limit); a.isFinite(direct) {
		return direct
	}
	return nil
}

// atInfinity returns the finite value that f tends to when its argument tends to ±inf, or nil.
func (a *approach) atInfinity(f, argument *form) *form {
	switch {
	case argument == nil:
		return nil
	case f.kind == power && f.args[0] == a.e && a.sign(argument) < 0:
		return a.zero
	case f.is("atan"):
		return a.mul(a.ratio(a.sign(argument), 2), a.pi)
	case f.is("erf"), f.is("gammainc") && !f.args[0].varies:
		return a.integer(a.sign(argument))
	}
	return nil
}

// byDivergence returns the limit of an f that diverges with just one of its operands, or nil. It
// needs no leading term, which erfinv does not have in powers and logarithms.
func (a *approach) byDivergence(f *form) *form {
	limits := mapped(f.args, a.limit)
	infinite := slices.DeleteFunc(slices.Clone(limits), a.isFinite)
	if f.is("erfinv") && (limits[0] == a.one || limits[0] == a.minusOne) {
		return a.mul(limits[0], a.infinity)
	}
	if len(infinite) != 1 || infinite[0] == nil {
		return nil
	}
	switch rises := infinite[0] == a.infinity; {
	case f.kind == sum:
		return infinite[0]
	case f.kind == product:
		if sign := a.sign(a.scale(f.rat, a.mul(limits...))); sign != 0 {
			return a.times(sign, a.infinity)
		}
	case rises && (f.is("log") || f.kind == power && (f.args[0] == a.e || limits[0] == a.infinity && a.sign(limits[1]) > 0)):
		return a.infinity
	case rises && f.kind == power && limits[0] == a.infinity && a.sign(limits[1]) < 0:
		return a.zero
	}
	return nil
}

func (a *approach) oscillates(m *form) bool {
	return m.find(func(f *form) bool { return f.varies && (f.is("sin") || f.is("cos")) }) != nil
}

// growth returns 1 if a leading term diverges, -1 if it vanishes, and else 0.
func (a *approach) growth(m *form) int {
	if z, _ := a.splitTerm(a.exponentOf(m, a.e)); z != a.zero {
		if top := a.lead(z); top != nil && top != a.zero {
			_, constant := a.split(top, varies)
			return a.sign(constant)
		}
	}
	if sign := a.sign(a.exponentOf(m, a.w)); sign != 0 {
		return sign
	}
	return a.sign(a.exponentOf(m, a.log(a.w)))
}

// lead returns the leading term of f, or nil.
func (a *approach) lead(f *form) *form {
	if !f.varies || f == a.w || f == a.log(a.w) {
		return f
	}
	if _, known := a.leads[f]; !known {
		a.leads[f] = nil // which also stops a circle
		if m := a.findLead(f); a.isFinite(m) {
			a.leads[f] = m
		}
	}
	return a.leads[f]
}

func (a *approach) findLead(f *form) *form {
	base, exponent := a.asPower(f)
	switch {
	case f.kind == sum:
		return a.leadOfSum(f)
	case f.kind == call:
		return a.leadOfCall(f)
	case base == a.e:
		return a.leadOfExponential(exponent)
	case f.kind == power:
		m := a.lead(base)
		if m == nil || exponent.varies || a.oscillates(m) && a.sign(exponent) < 0 {
			return nil
		}
		return a.pow(m, exponent)
	}
	for _, factor := range f.args {
		if a.lead(factor) == nil {
			return nil
		}
	}
	return a.rebuild(f, a.lead)
}

// leadOfExponential keeps all of z that does not vanish.
func (a *approach) leadOfExponential(z *form) *form {
	kept := a.zero
	for range maxNested {
		m := a.lead(z)
		switch {
		case m == nil || a.oscillates(m):
			return nil
		case a.growth(m) < 0:
			return a.exp(kept)
		case a.growth(m) == 0:
			return a.exp(a.add(kept, m))
		}
		kept, z = a.add(kept, m), a.expand(a.sub(z, m))
	}
	return nil
}

func (a *approach) leadOfCall(f *form) *form {
	y := f.args[len(f.args)-1]
	if f.is("log") {
		switch m := a.lead(y); {
		case m == nil || a.oscillates(m):
			return nil
		case a.growth(m) != 0:
			return a.lead(a.expandLog(m))
		case a.isZero(a.sub(m, a.one)):
			return a.lead(a.sub(y, a.one))
		}
	}
	value := a.byContinuity(f)
	switch {
	case value == a.zero && f.is("erfinv"): // its derivative holds itself
		return a.scaled(a.mul(a.half, a.sqrt(a.pi)), a.lead(y))
	case value == a.zero:
		return a.byHopital(f)
	case value == nil && (f.is("sin") || f.is("cos")):
		return f
	}
	return value
}

func (a *approach) leadOfSum(f *form) *form {
	var scale *form // of the largest terms so far, whose leads are in top
	var top []*form
	for _, term := range f.args {
		m := a.lead(term)
		if m == nil {
			return nil
		}
		if m == a.zero {
			continue
		}
		size, _ := a.split(m, func(g *form) bool { return g.varies && !a.oscillates(g) })
		if scale == nil || a.growth(a.div(size, scale)) > 0 {
			scale, top = size, nil
		}
		if a.growth(a.div(size, scale)) == 0 {
			top = append(top, a.div(m, scale))
		}
	}
	if scale == nil {
		return a.zero
	}
	if total := a.add(top...); !a.isZero(total) {
		return a.mul(total, scale)
	}
	return a.pastCancellation(f, scale)
}

// pastCancellation returns the leading term of a sum whose largest terms, of the given scale, cancel.
func (a *approach) pastCancellation(f, scale *form) *form {
	if a.nested++; a.nested > maxNested {
		return nil
	}
	defer func() { a.nested-- }()
	if g := a.expand(a.rewrite(f, a.splitLog)); g != f {
		return a.lead(g)
	}
	if a.growth(scale) <= 0 {
		return a.byHopital(f)
	}
	return a.scaled(scale, a.byHopital(a.expand(a.div(f, scale))))
}

// splitLog writes a logarithm that diverges as that of the leading term, plus one that vanishes.
func (a *approach) splitLog(f *form) *form {
	if !f.is("log") || !f.varies {
		return f
	}
	m := a.lead(f.args[0])
	if m == nil || a.oscillates(m) || a.growth(m) == 0 {
		return f
	}
	return a.add(a.expandLog(m), a.log(a.factor(a.div(f.args[0], m))))
}

// byHopital returns the leading term of an f that vanishes: the integral of that of its derivative.
func (a *approach) byHopital(f *form) *form {
	m := a.lead(a.factor(a.slope(f, a.w)))
	if m == nil || m == a.zero {
		return m
	}
	if a.oscillates(m) {
		return nil
	}
	if z, _ := a.splitTerm(a.exponentOf(m, a.e)); z != a.zero {
		if rate := a.lead(a.slope(z, a.w)); rate != nil {
			return a.div(m, rate)
		}
		return nil
	}
	if p := a.add(a.exponentOf(m, a.w), a.one); !a.isZero(p) {
		return a.div(a.mul(m, a.w), p)
	}
	return a.div(a.mul(m, a.w, a.log(a.w)), a.add(a.exponentOf(m, a.log(a.w)), a.one))
}
