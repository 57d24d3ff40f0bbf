package philox

import "math/bits"

// Uniform returns u = (w + ½)/2^64, rounded to a float64 strictly between 0 and 1.
func Uniform(w uint64) float64 {
	return min((float64(w)+0.5)*0x1p-64, 1-0x1p-53)
}

// Tail returns the smaller of u and 1 − u for u = (w + ½)/2^64, and whether it
// is 1 − u. Working from the complement of w, the upper tail keeps all 64 bits.
func Tail(w uint64) (p float64, upper bool) {
	sign := int64(w) >> 63
	return (float64(int64(w)^sign) + 0.5) * 0x1p-64, sign != 0
}

// Index returns ⌊u·n⌋ for u = (w + ½)/2^64, exactly.
func Index(w, n uint64) uint64 {
	whole, part := bits.Mul64(w, n)
	_, carry := bits.Add64(part, n/2, 0)
	return whole + carry
}
