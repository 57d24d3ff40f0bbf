package fit

import (
	"bytes"
	"math"
	"strconv"

	"github.com/variate/variate/internal/output"
)

// A Rounding says how exactly numbers were stored. The zero value is the whole of a float64.
type Rounding struct {
	unit roundingUnit
	// Decimal numbers have at most so many places and so many significant digits. Only one of the two
	// was chosen, and the unit names the likelier. Where they differ the coarser holds, which is safe.
	// Multiples of 100 have -2 decimals.
	decimals, digits int
}

type roundingUnit int

const (
	toFloat64 roundingUnit = iota
	toFloat32
	toDecimals
	toDigits
)

// reread returns the number that x becomes when it is written as by [strconv.FormatFloat].
func reread(x float64, format byte, precision, bits int) float64 {
	var buf [32]byte
	y, _ := strconv.ParseFloat(string(strconv.AppendFloat(buf[:0], x, format, precision, bits)), 64) // it overflows to ±Inf
	return y
}

// shortestDecimal returns the number of digits of a finite x, and the power of ten of the first.
func shortestDecimal(x float64, bits int) (digits, exponent int) {
	var buf [32]byte
	mantissa, power, _ := bytes.Cut(strconv.AppendFloat(buf[:0], math.Abs(x), 'e', -1, bits), []byte("e"))
	exponent, _ = strconv.Atoi(string(power))
	return max(len(mantissa)-1, 1), exponent
}

// isExact reports whether nothing was rounded off.
func (r Rounding) isExact() bool { return r.unit == toFloat64 }

// String names what the numbers were rounded to, as in "3 decimals".
func (r Rounding) String() string {
	switch {
	case r.unit == toFloat64:
		return "float64"
	case r.unit == toFloat32:
		return "float32"
	case r.unit == toDigits:
		return plural(r.digits, "significant digit")
	case r.decimals == 0:
		return "whole numbers"
	case r.decimals < 0:
		return "multiples of " + output.Number(math.Pow10(-r.decimals))
	}
	return plural(r.decimals, "decimal")
}

// round returns x as it would be stored.
func (r Rounding) round(x float64) float64 {
	switch r.unit {
	case toFloat32:
		return float64(float32(x))
	case toFloat64:
		return x
	}
	if r.goesByDecimals(x) {
		if r.decimals >= 0 {
			return reread(x, 'f', r.decimals, 64)
		}
		x = math.RoundToEven(x/r.step(x)) * r.step(x)
	}
	return reread(x, 'e', r.digits-1, 64)
}

// goesByDecimals reports whether, at x, the decimals are coarser than the digits.
func (r Rounding) goesByDecimals(x float64) bool {
	return math.Abs(x) < math.Pow10(r.digits-r.decimals)
}

// Cell returns the ends of the range of numbers that are stored as x is.
func (r Rounding) Cell(x float64) (low, high float64) {
	c := r.cell(x)
	return c.low, c.high
}

func (r Rounding) cell(x float64) span {
	x = r.round(x)
	switch {
	case r.unit == toFloat64 || !isFinite(x):
		return span{r.nudge(x, -1), x}
	case r.unit == toFloat32:
		return span{(r.nudge(x, -1) + x) / 2, (x + r.nudge(x, 1)) / 2}
	}
	// At a power of ten, the step toward zero is the finer.
	below := r.nudge(x, -1)
	return span{min(x-r.step(below)/2, below), x + r.step(r.nudge(x, 1))/2}
}

// step returns the distance between the decimal numbers around x.
func (r Rounding) step(x float64) float64 {
	if r.goesByDecimals(x) {
		return math.Pow10(-r.decimals)
	}
	_, exponent := shortestDecimal(x, 64)
	return math.Pow10(exponent + 1 - r.digits)
}

// slack is how many units in the last place a right draw may be off.
const slack = 4

// reach returns the numbers of which x may be a right draw: its cell, and the slack around it.
func (r Rounding) reach(x float64) span { return r.widen(r.cell(x)) }

func (r Rounding) widen(s span) span { return span{r.nudge(s.low, -slack), r.nudge(s.high, slack)} }

// nudge moves x by some steps between the floating-point numbers that it was computed in.
func (r Rounding) nudge(x float64, steps int) float64 {
	toward := math.Inf(steps)
	for range max(steps, -steps) {
		if r.unit == toFloat32 {
			x = float64(math.Nextafter32(float32(x), float32(toward)))
		} else {
			x = math.Nextafter(x, toward)
		}
	}
	return x
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
