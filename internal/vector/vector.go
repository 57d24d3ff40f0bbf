// Package vector is arithmetic on slices of float64, for evaluating formulas a block of rows at a time.
//
// Each loop is written in plain Go. On amd64 a twin in AVX2 or AVX-512, which gives the same bits,
// does all but the last few elements: the functions named start… run it, and return where the Go loop
// is to go on.
// Operands must be at least as long as dst, and may be dst itself.
package vector

import "math"

// An operation names an elementwise loop that has a twin.
type operation int

const (
	add operation = iota
	sub
	mul
	div
	less
	lessEq
	equal
	sqrt
	choose
)

// Add sets dst to a + b.
func Add(dst, a, b []float64) {
	for i := start(add, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] + b[i]
	}
}

// Sub sets dst to a − b.
func Sub(dst, a, b []float64) {
	for i := start(sub, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] - b[i]
	}
}

// Mul sets dst to a × b.
func Mul(dst, a, b []float64) {
	for i := start(mul, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] * b[i]
	}
}

// Div sets dst to a / b.
func Div(dst, a, b []float64) {
	for i := start(div, dst, a, b, b); i < len(dst); i++ {
		dst[i] = a[i] / b[i]
	}
}

// Sqrt sets dst to the square roots of a.
func Sqrt(dst, a []float64) {
	for i := start(sqrt, dst, a, a, a); i < len(dst); i++ {
		dst[i] = math.Sqrt(a[i])
	}
}

// Less sets dst to the [Truth] of a < b.
func Less(dst, a, b []float64) {
	for i := start(less, dst, a, b, b); i < len(dst); i++ {
		dst[i] = Truth(a[i] < b[i], a[i], b[i])
	}
}

// LessEq sets dst to the [Truth] of a ≤ b.
func LessEq(dst, a, b []float64) {
	for i := start(lessEq, dst, a, b, b); i < len(dst); i++ {
		dst[i] = Truth(a[i] <= b[i], a[i], b[i])
	}
}

// Equal sets dst to the [Truth] of a = b.
func Equal(dst, a, b []float64) {
	for i := start(equal, dst, a, b, b); i < len(dst); i++ {
		dst[i] = Truth(a[i] == b[i], a[i], b[i])
	}
}

// Truth returns the outcome of comparing a and b as 0 or 1, or NaN if either has no value.
func Truth(holds bool, a, b float64) float64 {
	outcome := 0
	if holds {
		outcome = 1
	}
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	return float64(outcome)
}

// Choose sets dst to the [Choice] between a and b.
func Choose(dst, condition, a, b []float64) {
	for i := start(choose, dst, condition, a, b); i < len(dst); i++ {
		dst[i] = Choice(condition[i], a[i], b[i])
	}
}

// Choice returns b if the condition is 0, NaN if it is NaN, and otherwise a.
func Choice(condition, a, b float64) float64 {
	switch {
	case condition == 0:
		return b
	case math.IsNaN(condition):
		return condition
	}
	return a
}

// Finite reports whether a holds no infinity and no NaN.
func Finite(a []float64) bool { return below(a, math.Inf(1)) }

// below reports whether |x| < limit throughout a. The limit is a power of two, or infinite.
func below(a []float64, limit float64) bool {
	done, ok := startBelow(a, limit)
	for _, x := range a[done:] {
		ok = ok && math.Abs(x) < limit
	}
	return ok
}

// turn is how many elements the assembly takes at a time. As many partial sums are kept apart,
// which fixes the order of the additions.
const turn = 16

// partialSums has a row for each result of [Sums], and a column for each element of a turn.
type partialSums = [4][turn]float64

const (
	atSum = iota
	atSquares
	atLeast
	atGreatest
)

// Sums returns the sums of x − centre and of its square over a, and the least and the greatest of a and centre.
func Sums(a []float64, centre float64) (sum, squares, least, greatest float64) {
	var lanes partialSums
	for i := range turn {
		lanes[atLeast][i], lanes[atGreatest][i] = centre, centre
	}
	least, greatest = centre, centre
	for i, x := range a[startSums(&lanes, a, centre):] {
		d := x - centre
		lanes[atSum][i%turn] += d
		lanes[atSquares][i%turn] += float64(d * d) // the conversion forbids fusing
		if x < least {
			least = x
		}
		if x > greatest {
			greatest = x
		}
	}
	for i := range turn {
		sum, squares = sum+lanes[atSum][i], squares+lanes[atSquares][i]
		if lanes[atLeast][i] < least {
			least = lanes[atLeast][i]
		}
		if lanes[atGreatest][i] > greatest {
			greatest = lanes[atGreatest][i]
		}
	}
	return sum, squares, least + 0, greatest + 0 // never −0, as which zero wins depends on the order
}
