package rejection

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/wide"
)

const (
	// closeCall is the relative distance from the curve within which a candidate is judged with 30
	// digits. The rounding of float64 then decides nothing.
	closeCall = 1e-4
	// trusted is the most that float64 may be off at a test point, well inside closeCall.
	trusted = 1e-6
	// Outside this range of heights, a part of the formula may have underflowed or overflowed.
	leastHeight, greatestHeight = 1e-200, 1e200
)

// A Curve is a formula that candidates are held against.
type Curve struct {
	tape    *eval.Tape
	quick   *eval.Tape // the same in a form that suits float64, or nil if none does
	divides bool       // by something that may overflow
}

// NewCurve returns the curve of the formula divided by e^logScale.
func NewCurve(formula *expr.Node, logScale float64, variables ...string) (*Curve, error) {
	const (
		ordinary = 200 // the log of a scale at which the factors are unlikely to overflow
		depth    = 12  // shared factors are written out at each use, so it must have a limit
	)
	tape, err := compile.Tape(expr.Apply(expr.Mul, formula, expr.Apply("exp", expr.Number(-logScale))), variables...)
	c := &Curve{tape: tape, quick: tape, divides: hasDivisor(formula)}
	if err == nil && math.Abs(logScale) > ordinary {
		c.quick, err = compile.Tape(expr.Apply("exp", expr.Apply(expr.Sub, logarithm(formula, depth), expr.Number(logScale))), variables...)
	}
	return c, err
}

// hasDivisor reports whether f divides by anything but a constant, also by way of a power.
func hasDivisor(f *expr.Node) (found bool) {
	varies := map[*expr.Node]bool{}
	f.Rewrite(func(n *expr.Node) *expr.Node {
		args := n.Args()
		varies[n] = n.Op() == expr.Symbol && len(n.Unknowns()) > 0 || slices.ContainsFunc(args, func(arg *expr.Node) bool { return varies[arg] })
		switch n.Op() {
		case expr.Div:
			found = found || varies[args[1]]
		case expr.Pow:
			found = found || varies[n] && (args[1].Op() != expr.Literal || args[1].Value() < 0)
		}
		return n
	})
	return found
}

// logarithm returns log f as a sum over its factors, so many levels deep. It has no value where a
// factor is negative.
func logarithm(f *expr.Node, depth int) *expr.Node {
	switch op, args := f.Op(), f.Args(); {
	case op == "exp":
		return args[0]
	case depth == 0:
	case op == expr.Mul:
		return expr.Apply(expr.Add, logarithm(args[0], depth-1), logarithm(args[1], depth-1))
	case op == expr.Div:
		return expr.Apply(expr.Sub, logarithm(args[0], depth-1), logarithm(args[1], depth-1))
	case op == expr.Pow && args[1].Op() == expr.Literal && math.Mod(args[1].Value(), 2) == 0:
		return expr.Apply(expr.Mul, args[1], expr.Apply("log", expr.Apply("abs", args[0])))
	case op == expr.Pow:
		return expr.Apply(expr.Mul, args[1], logarithm(args[0], depth-1))
	}
	return expr.Apply("log", f)
}

// Test gives up float64 if it is wrong at x, by a share of the value or of the given height. Call
// it at points all over the mass, before any other use of c.
func (c *Curve) Test(height float64, x ...float64) {
	if c.quick == nil {
		return
	}
	if exact := c.At(x...).Float64(); math.Abs(c.quick.Eval(x...)-exact) > trusted*max(math.Abs(exact), height, leastHeight) {
		c.quick = nil
	}
}

// Values sets dst to the curve at the rows of the columns, or to NaN where only [Curve.At] can tell.
func (c *Curve) Values(dst []float64, columns ...[]float64) {
	if c.quick != nil {
		c.quick.EvalSlice(dst, columns...)
		return
	}
	for i := range dst {
		dst[i] = math.NaN()
	}
}

// At returns the curve at x, to 30 digits.
func (c *Curve) At(x ...float64) wide.Float {
	var point [MaxVariables]wide.Float
	for i := range x {
		point[i] = wide.From(x[i])
	}
	return c.tape.EvalWide(point[:len(x)]...)
}

// limitAt is At for one variable, with the limit in place of a 0/0. Beside a pole, a good share of
// all candidates round to that one point.
func (c *Curve) limitAt(x float64) wide.Float {
	y := c.At(x)
	nudge := wide.From(math.Abs(x)).Ldexp(-80).Add(wide.From(1).Ldexp(-1100)).Exact() // far below an ulp
	for _, side := range [2]float64{1, -1} {
		if y.IsNaN() || y.IsInf() {
			y = c.tape.EvalWide(wide.From(x).Add(nudge.Scale(side)).Exact())
		}
	}
	return y
}

// Positive returns a result of [Curve.Values] for a place where the curve is known to be positive.
// There a 0 is an underflow, or else tells nothing: x^200/(1 + x)^204 gives it where only the divisor overflows.
func (c *Curve) Positive(value float64) float64 {
	if value == 0 && c.divides {
		return math.NaN()
	}
	return value
}

// Legible reports whether a result of [Curve.Values] can be compared with the height.
func Legible(height, value float64) bool {
	return height > leastHeight && height < greatestHeight && math.Abs(value) <= math.MaxFloat64
}

// Clear reports whether a result of [Curve.Values] is surely on one side of the height.
func Clear(height, value float64) bool {
	return math.Abs(value-height) > closeCall*height && Legible(height, value)
}
