package output

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// Number returns x as [AppendNumber] writes it.
func Number(x float64) string { return string(AppendNumber(nil, x)) }

// AppendNumber appends the shortest decimal that reads back as exactly x. It has an exponent only
// below 1e-4 and from 1e21 on, so every int64 and uint64 stands in full.
//
// The result is always that of appendPlainly. Formatting is nearly all the cost of a draw as text,
// and for numbers of ordinary size there is a way three times as fast.
func AppendNumber(buf []byte, x float64) []byte {
	size := math.Abs(x)
	if !(size >= 1e-4 && size < 1<<52) {
		return appendPlainly(buf, x)
	}
	if whole := int64(x); float64(whole) == x {
		return strconv.AppendInt(buf, whole, 10)
	}
	digits, decimals := shortest(size)
	return appendFixed(buf, int(math.Float64bits(x)>>63), digits, decimals)
}

func appendPlainly(buf []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(buf, "nan"...)
	case math.IsInf(x, 1):
		return append(buf, "inf"...)
	case math.IsInf(x, -1):
		return append(buf, "-inf"...)
	case size == 0 || size >= 1e-4 && size < 1e21:
		return strconv.AppendFloat(buf, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(buf, x, 'e', -1, 64)
}

var powersOfFive = [...]uint64{
	1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125,
	6103515625, 30517578125, 152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625,
}

// shortest returns the decimal digits/10^decimals that is nearest to x among the shortest that
// round to it, padded with zeros to 16 or 17 digits. x is in [1e-4, 2^52).
//
// As in Giulietti's Schubfach, x = c/2^q is scaled by the power of ten that makes the interval of
// numbers that round to it between 1 and 10 wide. It then holds at most one multiple of ten, which
// is shorter than all the rest; failing that, the nearest integer wins. In this range the power of
// five fits a word, so all is exact. Below a power of two the interval is narrower, but such an x
// scales to a multiple of ten itself.
func shortest(x float64) (digits uint64, decimals int) {
	word := math.Float64bits(x)
	c, q := word&(1<<52-1)|1<<52, 1075-int(word>>52)
	decimals = q*78913>>18 + 1 // ceil(q log10(2))
	five := powersOfFive[decimals]

	// x·10^decimals = whole + rest/2^shift, and the interval reaches five/2^shift to either side.
	shift := uint(q-decimals+1) & 63
	hi, lo := bits.Mul64(2*c, five)
	whole, rest := hi<<((64-shift)&63)|lo>>shift, lo&(1<<shift-1)

	// The ends of the interval are odd multiples of 2^-shift, never integers.
	top := whole + (rest+five)>>shift
	bottom := whole + uint64(int64(rest-five)>>shift)
	digits = whole + (rest+1<<((shift-1)&63)-1+whole&1)>>shift // ties go to even
	if tens := top / 10 * 10; tens > bottom {
		digits = tens
	}
	return digits, decimals
}

// appendFixed appends digits/10^decimals, which is no integer, without its trailing zeros and after
// minus signs, 0 or 1 of them. It moves fixed lengths about, which costs less than a branch that
// depends on the draw.
func appendFixed(buf []byte, minus int, digits uint64, decimals int) []byte {
	const width = 24 // the digits, with zeros in front
	top, middle, low := digits/1e16, eightDigits(digits/1e8%1e8), eightDigits(digits%1e8)
	var padded [2 * width]byte
	const zeros = 0x3030303030303030
	binary.LittleEndian.PutUint64(padded[0:], top<<56|zeros)
	binary.LittleEndian.PutUint64(padded[8:], middle|zeros)
	binary.LittleEndian.PutUint64(padded[16:], low|zeros)

	trailing := bits.LeadingZeros64(low) / 8
	if low == 0 {
		trailing += bits.LeadingZeros64(middle) / 8
	}
	length := 16 + int((top+15)/16)
	point, before := width-decimals, max(length-decimals, 1)

	at := len(buf)
	out := slices.Grow(buf, 2*width)[:at+2*width]
	out[at] = '-'
	at += minus
	*(*[16]byte)(out[at:]) = [16]byte(padded[point-before:])
	at += before
	out[at] = '.'
	*(*[width]byte)(out[at+1:]) = [width]byte(padded[point:])
	return out[:at+1+decimals-trailing]
}

// eightDigits returns the digits of n < 1e8, one a byte, the first in the lowest. It splits n into
// halves, quarters and eighths, dividing every part at once by a multiplication.
func eightDigits(n uint64) uint64 {
	halves := n/1e4 | n%1e4<<32
	hundreds := halves * 10486 >> 20 & 0x0000007F0000007F
	quarters := hundreds | (halves-100*hundreds)<<16
	tens := quarters * 103 >> 10 & 0x000F000F000F000F
	return tens | (quarters-10*tens)<<8
}
