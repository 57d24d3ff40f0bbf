package discrete

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/wide"
)

// A formula of weights counts only at the integers, but enclosures see all that it does between
// them: (−1)^k is undefined there, mod(k, 2) jumps, and 1/k! swings through zero for negative k.
// So it is rewritten into one with the same values at the integers and a calm course between.
// What repeats with a period is constant on the integers k = period·j + offset, and so each offset
// gets a formula of its own, in j.

// Each offset is summed by itself, so the period is bounded: see [usualPeriod]. The longest is
// tried only for weights that cannot be summed otherwise.
const shortPeriod, longPeriod, longestPeriod = 16, 128, 1024

// A lattice rewrites a formula for one offset.
type lattice struct {
	*shapes
	room   int // the period may still grow by this factor
	factor int // by which it has to, or 0
}

// byResidue returns the formula for each offset, from 0 up to a period of at most longest.
func byResidue(formula *expr.Node, variable string, longest int) []*expr.Node {
	var formulas []*expr.Node
	for period := 1; len(formulas) < period; {
		k := expr.Name(variable)
		if period > 1 {
			k = lineNode(float64(period), expr.Number(float64(len(formulas))), variable)
		}
		l := &lattice{shapes: newShapes(variable), room: longest / period}
		formulas = append(formulas, formula.Substitute(map[string]*expr.Node{variable: k}).Rewrite(l.rewrite))
		if l.factor > 0 {
			period, formulas = period*l.factor, nil
		}
	}
	return formulas
}

func lineNode(slope float64, intercept *expr.Node, variable string) *expr.Node {
	return expr.Apply(expr.Add, expr.Apply(expr.Mul, expr.Number(slope), expr.Name(variable)), intercept)
}

// numberNode returns x with all its digits.
func numberNode(x wide.Float) *expr.Node {
	hi, lo := x.Split()
	if lo == 0 {
		return expr.Number(hi)
	}
	return expr.Apply(expr.Add, expr.Number(hi), expr.Number(lo))
}

// repeats reports whether a step of j passes a whole number of cycles. If a longer period would
// make it so, it asks for that.
func (l *lattice) repeats(cycles wide.Float) bool {
	for factor := 1; factor <= l.room && cycles.Sign() != 0; factor++ {
		if !isWhole(snapped(cycles.Scale(float64(factor)))) {
			continue
		}
		if factor > 1 && l.factor == 0 {
			l.factor = factor
		}
		return factor == 1
	}
	return false
}

func (l *lattice) rewrite(n *expr.Node) *expr.Node {
	args := n.Args()
	if len(args) == 0 || !l.varies(n) {
		return n
	}
	switch op := n.Op(); op {
	case "floor", "ceil":
		if a := l.line(args[0]); a != nil && l.repeats(a.slope) {
			start := expr.Apply(op, numberNode(snapped(a.evened(wide.From(1)))))
			return lineNode(math.Round(a.slope.Float64()), start, l.variable)
		}
	case "mod":
		if a := l.line(args[0]); a != nil && !l.varies(args[1]) {
			if cycle := l.line(args[1]).intercept; l.repeats(a.slope.Div(cycle)) {
				return expr.Number(phase(*a, cycle).Float64())
			}
		}
	case "sin", "cos", "tan":
		return l.wave(n)
	case expr.Pow:
		if l.constant(args[1]) < 0 {
			return l.quotient(n, args[0])
		}
		return l.power(n)
	case expr.Div:
		return l.quotient(n, args[1])
	case "choose":
		return l.choose(n).Rewrite(l.rewrite)
	case "factorial", "beta", "lbeta":
		return n.Definition().Rewrite(l.rewrite)
	case "gamma":
		return l.gamma(n)
	case "lgamma":
		if l.isIntegral(args[0]) {
			return whereAbove(args[0], 0.5, n, expr.Number(math.Inf(1)))
		}
	case "besseli":
		if l.varies(args[0]) && l.isIntegral(args[0]) { // I(−n, x) = I(n, x)
			return expr.Apply(op, expr.Apply("abs", args[0]), args[1])
		}
	default:
		return l.parallel(n)
	}
	return n
}

// phase returns how far into its cycle a line is, whose slope is a whole number of cycles.
func phase(a line, cycle wide.Float) wide.Float {
	start := a.evened(cycle)
	cycles := snapped(start.Div(cycle))
	if isWhole(cycles) {
		return wide.Float{}
	}
	return start.Sub(cycle.Mul(wide.Floor(cycles.Exact())))
}

func whereAbove(n *expr.Node, level float64, then, otherwise *expr.Node) *expr.Node {
	return expr.Apply(expr.If, expr.Apply(expr.Greater, n, expr.Number(level)), then, otherwise)
}

// parallel drops the variable from a difference or a comparison of parallel lines, such as
// k == floor(k) has become.
func (l *lattice) parallel(n *expr.Node) *expr.Node {
	if n.Op() != expr.Sub && !isComparison(n.Op()) {
		return n
	}
	a, b := l.line(n.Args()[0]), l.line(n.Args()[1])
	if a == nil || b == nil || snapped(a.slope.Div(b.slope)).Cmp(wide.From(1)) != 0 {
		return n
	}
	if n.Op() == expr.Sub && a.slope.Cmp(b.slope) == 0 {
		return numberNode(a.intercept.Sub(b.intercept))
	}
	// Slopes that differ only by rounding are meant to be the same, and so are such intercepts.
	one := wide.From(1)
	if !isWhole(snapped(a.slope)) {
		return n
	}
	return expr.Apply(n.Op(), numberNode(snapped(a.evened(one))), numberNode(snapped(b.evened(one))))
}

func (l *lattice) wave(n *expr.Node) *expr.Node {
	angle, turn := l.line(n.Args()[0]), wide.Pi().Scale(2)
	if angle == nil || !l.repeats(angle.slope.Div(turn)) {
		return n
	}
	start := phase(*angle, turn)
	value := l.constant(expr.Apply(n.Op(), numberNode(start)))
	// Such angles are meant as fractions of π, so 0, ½ and 1 are meant exactly.
	if exact := math.Round(2*value) / 2; math.Abs(value-exact) <= 0x1p-50*start.Float64() {
		value = exact
	}
	return expr.Number(value)
}

// power takes the sign out of a power whose base may be negative.
func (l *lattice) power(n *expr.Node) *expr.Node {
	base, exponent := n.Args()[0], n.Args()[1]
	if !l.varies(exponent) || l.varies(base) && !l.isIntegral(exponent) {
		return n
	}
	if !l.varies(base) {
		switch constant := l.line(base).intercept; { // in float64 it might underflow
		case constant.Sign() > 0 || constant.IsNaN():
			return n
		case constant.Sign() == 0: // as in a binomial law with p = 0
			return whereAbove(exponent, 0, expr.Number(0), n)
		}
	}
	size := expr.Apply(expr.Pow, expr.Apply(expr.Neg, base), exponent)
	if e := l.line(exponent); e != nil && !l.varies(base) && l.repeats(e.slope.Scale(0.5)) {
		return expr.Apply(expr.Mul, expr.Apply(expr.Pow, expr.Number(-1), expr.Number(phase(*e, wide.From(2)).Float64())), size)
	}
	parity := expr.Apply("mod", exponent, expr.Number(2))
	sign := expr.Apply(expr.Sub, expr.Number(1), expr.Apply(expr.Mul, expr.Number(2), parity))
	if !l.isIntegral(exponent) {
		whole := expr.Apply(expr.Equal, exponent, expr.Apply("floor", exponent))
		sign = expr.Apply(expr.If, whole, sign, expr.Number(math.NaN()))
	}
	return expr.Apply(expr.If, expr.Apply(expr.Less, base, expr.Number(0)), expr.Apply(expr.Mul, sign, size), n)
}

// quotient makes n plainly 0 where a Γ in its denominator has a pole at every integer.
func (l *lattice) quotient(n, denominator *expr.Node) *expr.Node {
	const mostFactors = 64
	factors := []*expr.Node{denominator}
	for i := 0; i < min(len(factors), mostFactors); i++ {
		switch args := factors[i].Args(); factors[i].Op() {
		case expr.Mul:
			factors = append(factors, args...)
		case expr.Pow:
			if l.constant(args[1]) > 0 {
				factors = append(factors, args[0])
			}
		case "gamma":
			if l.varies(args[0]) && l.isIntegral(args[0]) {
				n = whereAbove(args[0], 0.5, n, expr.Number(0))
			}
		}
	}
	return n
}

// choose returns the definition of a binomial coefficient. For a negative integer n, where that is a
// ratio of poles, it is (−1)^k·choose(k − n − 1, k), as in the negative binomial law.
func (l *lattice) choose(n *expr.Node) *expr.Node {
	top, k := l.constant(n.Args()[0]), n.Args()[1]
	if top >= 0 || !isInteger(top) || !l.isIntegral(k) {
		return n.Definition()
	}
	size := expr.Apply("choose", expr.Apply(expr.Sub, k, expr.Number(top+1)), k)
	return expr.Apply(expr.Mul, expr.Apply(expr.Pow, expr.Number(-1), k), size)
}

// gamma reflects a Γ that steps down between its poles, as in choose(1/2, k).
func (l *lattice) gamma(n *expr.Node) *expr.Node {
	z := n.Args()[0]
	a := l.line(z)
	if a == nil || a.slope.Sign() >= 0 || !isWhole(a.slope) || isWhole(a.intercept) || !l.repeats(a.slope.Scale(0.5)) {
		return n
	}
	// Γ(z) Γ(1 − z) = π / sin πz, which has the period 2.
	mirror := func(z *expr.Node) *expr.Node { return expr.Apply("gamma", expr.Apply(expr.Sub, expr.Number(1), z)) }
	start := numberNode(a.intercept.Sub(nearestInteger(a.intercept.Scale(0.5)).Scale(2)))
	product := expr.Apply(expr.Mul, expr.Apply("gamma", start), mirror(start))
	return whereAbove(z, 0, n, expr.Apply(expr.Div, product, mirror(z)))
}
