package fit

// Telling from the values of draws how they were rounded.

import (
	"slices"

	"github.com/variate/variate/sampler"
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
	const nearlyAll = 0.999 // of the mass
	switch {
	case d.Kind() == discreteKind && !r.movesAtoms(d, inspected(draws)):
		return Rounding{}
	case d.Kind() != discreteKind && slices.Min(draws) == slices.Max(draws) && massOf(d, r.cell(draws[0])) > nearlyAll:
		return Rounding{} // a sampler that is stuck would pass for one whose draws all round alike
	}
	return r
}

// movesAtoms reports whether draws of a discrete distribution show the rounding: by a value that is
// only near a possible one, or by many that each stand for several, as 1.00002e9 does for counts.
func (r Rounding) movesAtoms(d *sampler.Distribution, draws []float64) bool {
	const (
		several = 5  // times a value's own probability; one digit less makes it about 10
		many    = 10 // different values all end in 0 with a chance of 1e-10
	)
	gathering := 0
	for _, x := range slices.Compact(slices.Sorted(slices.Values(draws))) {
		own := d.Prob(x)
		if own == 0 && massOf(d, r.reach(x)) > 0 {
			return true
		}
		gathering += either(own > 0 && massOf(d, r.cell(x)) > several*own, 1, 0)
	}
	return gathering >= many
}

// RoundingOf returns the coarsest rounding that the numbers show. It goes by their values and not by
// their text, since numbers that were rounded once are often saved again with all their digits.
func RoundingOf(numbers []float64) Rounding {
	numbers = slices.DeleteFunc(inspected(numbers), func(x float64) bool { return x == 0 || !isFinite(x) })
	if len(numbers) == 0 {
		return Rounding{toDecimals, 0, allDigits}
	}
	bits := either(slices.ContainsFunc(numbers, func(x float64) bool { return !isSingle(x) }), 64, 32)
	digits, decimals := make([]int, len(numbers)), make([]int, len(numbers))
	for i, x := range numbers {
		count, exponent := shortestDecimal(x, bits)
		digits[i], decimals[i] = count, count-1-exponent
	}
	r := Rounding{digits: slices.Max(digits), decimals: slices.Max(decimals)}
	// Nine in ten numbers use all the places that their format allows, and so outvote the other format.
	// Whole numbers have a say only if they all end in 0.
	var forDigits, forDecimals int
	for i := range numbers {
		if decimals[i] > 0 || r.decimals < 0 {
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
	r.unit = either(forDigits > forDecimals || forDigits == forDecimals && r.decimals < 0, toDigits, toDecimals)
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
