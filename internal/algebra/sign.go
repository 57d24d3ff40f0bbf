package algebra

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/special"
)

// A span bounds the values of a form. Unlike an interval it is not rounded outward, since 1 - c·x
// must count as positive right up to the end x = 1/c.
type span struct{ low, high float64 }

func anything() span { return span{math.Inf(-1), math.Inf(1)} }

func hull(values ...float64) span {
	if slices.ContainsFunc(values, math.IsNaN) {
		return anything()
	}
	return span{slices.Min(values), slices.Max(values)}
}

// sign returns 1 if f is never negative, -1 if it is never positive, and else 0. A search takes the
// witnesses' word for it, unless the bounds are exact.
func (c *calc) sign(f *form) int {
	if sign := c.provenSign(f); sign != 0 || !c.searching || c.isLinear(f) {
		return sign
	}
	if sign := c.signOfParts(f, c.sign); sign != 0 || f.kind == product || f.kind == power && f.args[1].isInteger() {
		return sign
	}
	values := c.witness(f)[:]
	positive := slices.ContainsFunc(values, func(x float64) bool { return x > 0 })
	negative := slices.ContainsFunc(values, func(x float64) bool { return x < 0 })
	switch {
	case positive == negative:
		return 0
	case positive:
		return 1
	}
	return -1
}

func (c *calc) provenSign(f *form) int {
	if sign := c.signOfParts(f, c.provenSign); sign != 0 {
		return sign
	}
	switch s := c.bounds(f); {
	case s.low >= 0 && s.high > 0:
		return 1
	case s.high <= 0 && s.low < 0:
		return -1
	}
	return 0
}

// signOfParts finds the sign of a product or a power without its value, which may underflow.
func (c *calc) signOfParts(f *form, signOf func(*form) int) int {
	switch f.kind {
	case number, product:
		sign := f.rat.Sign()
		for _, factor := range f.args {
			sign *= signOf(factor)
		}
		return sign
	case power:
		base, exponent := f.args[0], f.args[1]
		if exponent.kind == number && (exponent.isEven() || !exponent.isInteger()) {
			return 1
		}
		if sign := signOf(base); sign > 0 || exponent.isInteger() {
			return sign
		}
	}
	return 0
}

// isLinear reports whether f is plainly a + b·x, for a variable x.
func (c *calc) isLinear(f *form) bool {
	if f.kind != sum && f.kind != product {
		return f.kind == symbol && f.varies
	}
	first := slices.IndexFunc(f.args, varies)
	return first == len(f.args)-1 && c.isLinear(f.args[first])
}

func (c *calc) bounds(f *form) span {
	if f.span == nil {
		s := c.enclose(f)
		f.span = &s
	}
	return *f.span
}

func (c *calc) enclose(f *form) span {
	if !f.varies {
		return hull(c.value(f))
	}
	switch f.kind {
	case sum:
		lows, highs := make([]float64, len(f.args)), make([]float64, len(f.args))
		for i, term := range f.args {
			lows[i], highs[i] = c.bounds(term).low, c.bounds(term).high
		}
		return hull(total(lows), total(highs))
	case product:
		coefficient, _ := f.rat.Float64()
		s := hull(coefficient)
		for _, factor := range f.args {
			s = s.times(c.bounds(factor))
		}
		return s
	case power:
		return c.enclosePower(f)
	}
	return c.encloseCall(f)
}

func (s span) times(t span) span {
	corner := func(a, b float64) float64 {
		if a == 0 || b == 0 {
			return 0
		}
		return a * b
	}
	return hull(corner(s.low, t.low), corner(s.low, t.high), corner(s.high, t.low), corner(s.high, t.high))
}

func (s span) abs() span {
	return span{max(s.low, -s.high, 0), max(-s.low, s.high)}
}

func (c *calc) enclosePower(f *form) span {
	base, exponent := c.bounds(f.args[0]), c.bounds(f.args[1])
	switch n := f.args[1]; {
	case n.isEven():
		base = base.abs()
	case n.kind == number && !n.isInteger():
		base.low = max(base.low, 0)
	case base.low < 0 && (!n.isInteger() || exponent.low < 0 && base.high >= 0):
		return anything()
	}
	base.low += 0 // not -0, whose reciprocal is -inf
	return hull(special.Pow(base.low, exponent.low), special.Pow(base.low, exponent.high),
		special.Pow(base.high, exponent.low), special.Pow(base.high, exponent.high))
}

func (c *calc) encloseCall(f *form) span {
	s := c.bounds(f.args[0])
	switch f.op {
	case "gammainc", "gammaincc", "betainc", "normcdf":
		return span{0, 1}
	case "sin", "cos":
		return encloseWave(f, s)
	case "abs", "cosh":
		s = s.abs()
	case "log":
		s.low = max(s.low, 0)
	case "asin", "acos", "atanh", "erfinv":
		s = span{max(s.low, -1), min(s.high, 1)}
	case "tan":
		if s.low < -math.Pi/2 || s.high > math.Pi/2 {
			return anything()
		}
	case "atan", "sinh", "tanh", "asinh", "acosh", "erf", "erfc", "cbrt", "expm1", "log1p", "log2", "log10", "norminv":
	default:
		return anything()
	}
	monotone := evaluator(f.op, 1)
	return hull(monotone.Eval(s.low), monotone.Eval(s.high))
}

// encloseWave gives a sine or cosine the sign of its arch, if its angle keeps to one.
func encloseWave(f *form, angle span) span {
	const (
		rounding = 1e-15 // of an end such as pi/2, in half turns
		farthest = 1e3   // half turns, beyond which an angle's own rounding is far larger
	)
	shift := 0.0
	if f.op == "cos" {
		shift = 0.5
	}
	arch := math.Floor(angle.low/math.Pi + shift + rounding)
	switch {
	case !(angle.high/math.Pi+shift-rounding <= arch+1) || math.Abs(arch) > farthest:
		return span{-1, 1}
	case math.Mod(arch, 2) == 0:
		return span{0, 1}
	}
	return span{-1, 0}
}
