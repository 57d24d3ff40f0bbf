package table

import "math"

const degree = 7

// A polynomial has its coefficients in ascending order. Its argument runs from
// 0 to 1 across a cell.
type polynomial [degree + 1]float64

// value is Horner's rule with fused multiply-adds, which every kernel rounds
// alike. At 0 it is exactly the constant term.
func (c *polynomial) value(t float64) float64 {
	return c.valueWithLead(c[degree], t)
}

// valueWithLead is value with another leading coefficient.
func (c *polynomial) valueWithLead(lead, t float64) float64 {
	x := math.FMA(math.FMA(math.FMA(lead, t, c[6]), t, c[5]), t, c[4])
	return math.FMA(math.FMA(math.FMA(math.FMA(x, t, c[3]), t, c[2]), t, c[1]), t, c[0])
}

// A row is what the kernels load for a draw, in one cache line: a polynomial
// whose leading coefficient has given up its last bits to say how far to shift
// a place to get the argument.
//
// A row with NaN for its constant term sends the draw on: to the entry named in
// its linear term, or else to the Source.
type row polynomial

const (
	shiftMask = 1<<6 - 1   // the bits of the leading coefficient that hold the shift
	oneBits   = 1023 << 52 // those of 1.0
	noLink    = 0          // entry 0 is a top cell's, so no link names it
)

// trimmed clears the bits of a leading coefficient that a row needs for itself.
func trimmed(lead float64) float64 {
	return math.Float64frombits(math.Float64bits(lead) &^ shiftMask)
}

func polynomialRow(p polynomial, depth uint) row {
	p[degree] = math.Float64frombits(math.Float64bits(trimmed(p[degree])) | uint64(cellBits+depth))
	return row(p)
}

func linkRow(entry uint32, depth uint) row {
	return polynomialRow(polynomial{math.NaN(), float64(entry)}, depth)
}

func (r *row) isPolynomial() bool { return !math.IsNaN(r[0]) }
func (r *row) link() uint32       { return uint32(r[1]) }
func (r *row) shift() uint64      { return math.Float64bits(r[degree]) & shiftMask }
func (r *row) depth() uint        { return uint(r.shift() - cellBits) }

// argument shifts out the bits of place that chose the row, and reads the rest
// as a fraction.
func (r *row) argument(place uint64) float64 {
	return math.Float64frombits(place<<r.shift()%(1<<52)|oneBits) - 1
}

// at returns the draw at a place in the row's top cell.
func (r *row) at(place uint64) float64 {
	return (*polynomial)(r).valueWithLead(trimmed(r[degree]), r.argument(place))
}
