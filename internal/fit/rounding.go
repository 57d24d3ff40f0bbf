package fit

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/variate/variate/sampler"
)

// A Rounding says how exactly numbers were stored. The zero value is the whole of a float64.
type Rounding struct {
	unit roundingUnit
	// Decimal numbers have at most so many places and so many significant digits. Only one of the two
	// was chosen, and the unit names the likelier. Where they differ the coarser holds, which is safe.
	decimals, digits int
}

type roundingUnit int

const (
	toFloat64 roundingUnit = iota
	toFloat32
	toDecimals
	toDigits
)

const (
	// fullDigits is the most that a float64 always keeps. Numbers with more were not rounded.
	fullDigits = 15
	allDigits  = 17 // tell any two float64 values apart
	// singleDigits is the fewest that tell text of float32 values from any short decimals.
	singleDigits = 8
	// mostInspected draws show the rounding of them all.
	mostInspected = 1 << 16
)

// roundingFor returns the rounding that draws from d show. It is none if they need no such excuse,
// or if it would leave nothing to test.
func roundingFor(d *sampler.Distribution, draws []float64) Rounding {
	r := RoundingOf(draws)
	if len(draws) == 0 || d.Labels() != nil {
		return Rounding{}
	}
	if d.Kind() == discreteKind {
		excused := func(x float64) bool { return d.Prob(x) == 0 && massOf(d, r.reach(x)) > 0 }
		if !slices.ContainsFunc(inspected(draws), excused) {
			return Rounding{}
		}
	} else if slices.Min(draws) == slices.Max(draws) && massOf(d, r.cell(draws[0])) > 0.999 {
		return Rounding{} // a sampler that is stuck would pass for one whose draws all round alike
	}
	return r
}

// RoundingOf returns the coarsest rounding that the numbers show. It goes by their values and not by
// their text, since numbers that were rounded once are often saved again with all their digits.
func RoundingOf(numbers []float64) Rounding {
	numbers = slices.DeleteFunc(inspected(numbers), func(x float64) bool { return x == 0 || !isFinite(x) })
	if len(numbers) == 0 {
		return Rounding{toDecimals, 0, allDigits}
	}
	bits := either(slices.ContainsFunc(numbers, func(x float64) bool { return !isSingle(x) }), 64, 32)
	var r Rounding
	digits, decimals := make([]int, len(numbers)), make([]int, len(numbers))
	for i, x := range numbers {
		count, exponent := shortestDecimal(x, bits)
		digits[i], decimals[i] = count, max(count-1-exponent, 0)
		r.digits, r.decimals = max(r.digits, digits[i]), max(r.decimals, decimals[i])
	}
	// Nine in ten numbers use all the places that their format allows, and so outvote the other format.
	var forDigits, forDecimals int
	for i := range numbers {
		if decimals[i] > 0 {
			forDigits += either(digits[i] >= min(r.digits, fullDigits+1), 1, 0)
			forDecimals += either(decimals[i] == r.decimals, 1, 0)
		}
	}
	switch {
	case bits == 32 && r.digits >= singleDigits && r.decimals > 0:
		return Rounding{unit: toFloat32}
	case r.digits > fullDigits && forDecimals <= 2*forDigits:
		return Rounding{}
	case r.digits > fullDigits:
		return Rounding{toDecimals, r.decimals, allDigits}
	}
	allEndInZero := !slices.ContainsFunc(numbers, func(x float64) bool { return math.Mod(x, 10) != 0 })
	r.unit = either(forDigits > forDecimals || allEndInZero, toDigits, toDecimals)
	return r
}

// inspected returns a copy of the numbers, or of an evenly spaced part of them.
func inspected(numbers []float64) []float64 {
	part := make([]float64, min(len(numbers), mostInspected))
	for i := range part {
		part[i] = numbers[i*len(numbers)/len(part)]
	}
	return part
}

// isSingle reports whether x is a float32, or the shortest text of one.
func isSingle(x float64) bool {
	return float64(float32(x)) == x || reread(x, 'e', -1, 32) == x
}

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

// IsExact reports whether nothing was rounded off.
func (r Rounding) IsExact() bool { return r.unit == toFloat64 }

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
	}
	return plural(r.decimals, "decimal")
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// round returns x as it would be stored.
func (r Rounding) round(x float64) float64 {
	switch r.unit {
	case toFloat32:
		return float64(float32(x))
	case toFloat64:
		return x
	}
	if math.Abs(x) < math.Pow10(r.digits-r.decimals) {
		return reread(x, 'f', r.decimals, 64)
	}
	return reread(x, 'e', r.digits-1, 64)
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
	if math.Abs(x) < math.Pow10(r.digits-r.decimals) {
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
