// Package tally sums up a series of values for its mean, standard error and confidence interval.
//
// Tallies of parts combine into that of the whole by the formula of Chan, Golub and LeVeque. They
// are kept in wide numbers, so the order of combining hardly shows in a float64, a count stays
// exact, and values near 1e±300 can be squared.
package tally

import (
	"math"

	"github.com/variate/variate/internal/vector"
	"github.com/variate/variate/internal/wide"
)

// A Tally stands for a series of finite values. The zero Tally is that of none.
type Tally struct {
	N        uint64
	Min, Max float64
	sum      wide.Float
	squares  wide.Float // of the deviations from the mean
}

// safeExponent bounds the values, in powers of two, whose squares can be summed in a float64 as
// they are: 2^64 of them do not overflow, nor does the square of one ulp underflow.
const safeExponent = 400

// Of returns the tally of a block of some thousand values, or false if one of them is not finite.
func Of(xs []float64) (Tally, bool) {
	if len(xs) == 0 {
		return Tally{}, true
	}
	// Around one of the values, the sums of constants and of integers are exact, and those of any
	// others lose at most a factor of len(xs). The median of three is rarely an outlier.
	a, b, c := xs[0], xs[len(xs)/2], xs[len(xs)-1]
	centre := max(min(a, b), min(max(a, b), c))
	sum, squares, least, greatest := vector.Sums(xs, centre)
	t := Tally{N: uint64(len(xs)), Min: least, Max: greatest}
	scale := t.scale()
	if (scale != 0 || !(squares <= math.MaxFloat64)) && !vector.Finite(xs) {
		return Tally{}, false
	}
	if scale != 0 {
		scaled := make([]float64, len(xs))
		for i, x := range xs {
			scaled[i] = math.Ldexp(x, -scale)
		}
		centre = math.Ldexp(centre, -scale)
		sum, squares, _, _ = vector.Sums(scaled, centre)
	}
	n := float64(len(xs))
	t.sum = wide.From(centre).Scale(n).Add(wide.From(sum)).Ldexp(int64(scale))
	t.squares = wide.From(max(squares-float64(sum*(sum/n)), 0)).Ldexp(2 * int64(scale))
	return t, true
}

// scale returns 0, or the exponent of the largest value if that is too large or too small to square.
func (t Tally) scale() int {
	if _, exponent := math.Frexp(max(-t.Min, t.Max)); max(exponent, -exponent) > safeExponent {
		return exponent
	}
	return 0
}

// count returns n exactly.
func count(n uint64) wide.Float { return wide.Sum(float64(n>>32<<32), float64(uint32(n))) }

// Plus returns the tally of both series.
func (t Tally) Plus(u Tally) Tally {
	switch {
	case t.N == 0:
		return u
	case u.N == 0:
		return t
	}
	m, n := float64(t.N), float64(u.N)
	both := Tally{N: t.N + u.N, Min: min(t.Min, u.Min), Max: max(t.Max, u.Max), sum: t.sum.Add(u.sum)}
	if both.Min < both.Max {
		gap := t.mean().Sub(u.mean())
		both.squares = t.squares.Add(u.squares).Add(gap.Mul(gap).Scale(m * n / (m + n)))
	}
	return both
}

func (t Tally) mean() wide.Float { return t.sum.Div(count(t.N)) }

// Mean returns the mean, or NaN if there are no values.
func (t Tally) Mean() float64 {
	if t.N == 0 {
		return math.NaN()
	}
	return min(max(t.mean().Float64(), t.Min), t.Max)
}

// StdErr returns the standard error of the mean, or NaN for fewer than two values.
func (t Tally) StdErr() float64 {
	if t.N < 2 {
		return math.NaN()
	}
	return wide.Sqrt(t.squares.Div(count(t.N)).Div(count(t.N - 1))).Float64()
}

// Stored is a tally as results hold it, apart from N. Its form never changes.
type Stored struct {
	Sum     [2]float64 `json:"sum"`     // the sum is that of both, times 2^Scale
	Squares float64    `json:"squares"` // of the deviations from the mean, times 4^Scale
	Scale   int        `json:"scale"`
	Min     float64    `json:"min"`
	Max     float64    `json:"max"`
}

// Store returns t's stored form.
func (t Tally) Store() Stored {
	scale := t.scale()
	hi, lo := t.sum.Ldexp(-int64(scale)).Split()
	return Stored{[2]float64{hi, lo}, t.squares.Ldexp(-2 * int64(scale)).Float64(), scale, t.Min, t.Max}
}

// Restore returns the tally of n values that s stands for, or false if no values have such sums.
func (s Stored) Restore(n uint64) (Tally, bool) {
	t := Tally{N: n, Min: s.Min, Max: s.Max}
	if s.Scale != t.scale() || s.Squares < 0 || s.Min > s.Max {
		return Tally{}, false
	}
	t.sum = wide.Sum(s.Sum[0], s.Sum[1]).Ldexp(int64(s.Scale))
	t.squares = wide.From(s.Squares).Ldexp(2 * int64(s.Scale))
	return t, true
}
