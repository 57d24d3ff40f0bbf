package wide

import "math"

// The functions of several arguments are a power, which carries the range and the
// sensitivity to the arguments, times a tame series or integral. The power is computed
// in Float and the rest in float64.

const (
	// seriesError bounds the relative error of the float64 part.
	seriesError = 64 * eps
	// seriesBudget bounds the terms of any series or fraction. None needs over 500.
	seriesBudget = 2000
)

// logScaled is the number exp(log)·factor. Its logarithm outlasts Float's own range.
type logScaled struct{ log, factor Float }

func (s logScaled) value() Float { return Exp(s.log).Mul(s.factor) }

func (s logScaled) logarithm() Float { return s.log.Add(Log(s.factor)) }

// tail is a distribution function given by the side that can be computed directly.
type tail struct {
	logScaled
	upper bool
}

func undefinedTail() tail { return tail{logScaled: logScaled{factor: nan()}} }

// side returns the lower or the upper probability.
func (t tail) side(upper bool) Float {
	if upper == t.upper {
		return t.value()
	}
	return one.Sub(t.value())
}

// logSide returns the logarithm of the lower or the upper probability.
func (t tail) logSide(upper bool) Float {
	if upper == t.upper {
		return t.logarithm()
	}
	return Log1p(t.value().Neg())
}

// continuedFraction returns b0 + a1/(b1 + a2/(b2 + ...)) by Steed's method, which sums
// the differences of the convergents and so does not pile up rounding errors.
func continuedFraction(b0 float64, level func(m float64) (a, b float64)) float64 {
	a, b := level(1)
	d := 1 / b
	change := a * d
	rest := change
	for m := 2.0; m < seriesBudget && math.Abs(change) > eps/8*math.Abs(b0+rest); m++ {
		a, b = level(m)
		ad := a * d
		d = 1 / (b + ad)
		change *= -ad * d
		rest += change
	}
	return b0 + rest
}

// decayIntegral returns the integral of exp(-slope·s - bend(s)) over s > 0, where bend is
// convex and about curvature·s²/2. It is the tail of a law with large parameters, whose
// series and fractions would take about √parameter terms.
func decayIntegral(slope, curvature Float, bend func(s float64) float64) Float {
	if isSteep(slope, curvature) {
		return one.Div(slope).Blur(eps)
	}
	const depth = 37 // e^-37 is below eps
	m := slope.Float64()
	end := 2 * depth / (m + math.Hypot(m, Sqrt(curvature.Scale(2*depth)).Float64()))
	for i := 0; i < 16 && m*end+bend(end) < depth; i++ {
		end *= 1.05
	}
	sum := 0.0
	for _, p := range &legendreRule {
		s := end * p.node
		sum += p.weight * math.Exp(-m*s-bend(s))
	}
	return estimate(end*sum, seriesError)
}

// isSteep reports whether a tail is 1/slope to float64's accuracy.
func isSteep(slope, curvature Float) bool {
	return slope.hi > 0 && curvature.Div(slope).Div(slope).Float64() < eps
}

// expm1mx returns e^s - 1 - s.
func expm1mx(s float64) float64 {
	if math.Abs(s) > 0.5 { // the difference loses two bits at most
		return math.Expm1(s) - s
	}
	sum := 1.0
	for k := 14; k >= 2; k-- {
		sum = 1 + sum*(s*reciprocals[k].hi)
	}
	return sum * s * s / 2
}
