package wide

import "math"

// pair is a bare double-double, hi+lo. The kernels of the functions work in it, on
// reduced arguments that need no exponent, and account for their error at the end.
//
// The algorithms are those of Joldes, Muller and Popescu, "Tight and rigorous error
// bounds for basic building blocks of double-word arithmetic" (2017).
type pair struct{ hi, lo float64 }

// twoSum returns a+b exactly.
func twoSum(a, b float64) pair {
	s := a + b
	v := s - a
	return pair{s, (a - (s - v)) + (b - v)}
}

// quickSum returns a+b exactly, given |a| >= |b| or a == 0.
func quickSum(a, b float64) pair {
	s := a + b
	return pair{s, b - (s - a)}
}

// twoProduct returns a·b exactly.
func twoProduct(a, b float64) pair {
	p := float64(a * b) // the conversion forbids fusing the product into a later sum
	return pair{p, math.FMA(a, b, -p)}
}

func (x pair) neg() pair { return pair{-x.hi, -x.lo} }

// add returns x+y, with an error of a few eps² of the larger.
func (x pair) add(y pair) pair {
	s := twoSum(x.hi, y.hi)
	return quickSum(s.hi, s.lo+(x.lo+y.lo))
}

func (x pair) mul(y pair) pair {
	p := twoProduct(x.hi, y.hi)
	return quickSum(p.hi, p.lo+(x.hi*y.lo+x.lo*y.hi))
}

func (x pair) scale(c float64) pair {
	p := twoProduct(x.hi, c)
	return quickSum(p.hi, p.lo+x.lo*c)
}

// polynomial returns Σ c[k]·x^k, where the terms shrink. Those from k = exact on must
// be below eps of the sum, and are added in float64.
func polynomial(x pair, c []pair, exact int) pair {
	var hi, lo float64
	for k := len(c) - 1; k >= exact; k-- {
		hi = hi*x.hi + c[k].hi
	}
	// Compensated Horner: the errors follow in lo, off the critical path.
	for k := exact - 1; k >= 0; k-- {
		p := twoProduct(hi, x.hi)
		s := twoSum(c[k].hi, p.hi)
		hi, lo = s.hi, lo*x.hi+((hi*x.lo+p.lo)+(s.lo+c[k].lo))
	}
	return quickSum(hi, lo)
}

// reduce returns x - n·period, where n is the nearest whole number of periods and below
// 2^45. The period has three words, so the result is good to eps² of itself plus eps³ of x.
func reduce(x pair, n float64, period *[3]float64) pair {
	r := twoSum(math.FMA(-n, period[0], x.hi), x.lo) // the fused product leaves no remainder
	p := twoProduct(-n, period[1])
	s := twoSum(r.hi, p.hi)
	return twoSum(s.hi, s.lo+(r.lo+(p.lo-n*period[2])))
}

// nearest rounds an x below 2^51 to an integer.
func nearest(x float64) float64 {
	const shift = 3 << 51 // float64s of this size are one apart
	return (x + shift) - shift
}
