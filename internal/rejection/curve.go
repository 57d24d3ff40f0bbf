package rejection

import (
	"math"

	"github.com/variate/variate/expr"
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
	tape     *expr.Tape
	wideOnly bool
}

// NewCurve returns the curve of the formula divided by e^logScale.
func NewCurve(formula *expr.Node, logScale float64, variables ...string) (*Curve, error) {
	scaled := expr.Apply(expr.Mul, formula, expr.Apply("exp", expr.Number(-logScale)))
	if formula.Op() == "exp" { // a log-density stays within float64, however large
		scaled = expr.Apply("exp", expr.Apply(expr.Sub, formula.Args()[0], expr.Number(logScale)))
	}
	tape, err := expr.Compile(scaled, variables...)
	return &Curve{tape: tape}, err
}

// Test gives up float64 if it is wrong at x, by a share of the value or of the given height. Call
// it at points all over the mass, before any other use of c.
func (c *Curve) Test(height float64, x ...float64) {
	if c.wideOnly {
		return
	}
	exact := c.At(x...).Float64()
	c.wideOnly = math.Abs(c.tape.Eval(x...)-exact) > trusted*max(math.Abs(exact), height, leastHeight)
}

// Values sets dst to the curve at the rows of the columns, or to NaN where only [Curve.At] can tell.
func (c *Curve) Values(dst []float64, columns ...[]float64) {
	if !c.wideOnly {
		c.tape.EvalSlice(dst, columns...)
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
	nudge := wide.From(math.Abs(x)).Ldexp(-80).Add(wide.From(1).Ldexp(-1100)).Exact()
	for _, side := range [2]float64{1, -1} {
		if y.IsNaN() || y.IsInf() {
			y = c.tape.EvalWide(wide.From(x).Add(nudge.Scale(side)).Exact())
		}
	}
	return y
}

// Legible reports whether a result of [Curve.Values] can be compared with the height.
func Legible(height, value float64) bool {
	return height > leastHeight && height < greatestHeight && math.Abs(value) <= math.MaxFloat64
}

// Clear reports whether a result of [Curve.Values] is surely on one side of the height.
func Clear(height, value float64) bool {
	return math.Abs(value-height) > closeCall*height && Legible(height, value)
}
