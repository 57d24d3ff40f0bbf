package algebra

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

func (c *calc) rational(r *big.Rat) *form { return c.intern(number, "", r, nil) }

func (c *calc) integer(n int) *form { return c.rational(new(big.Rat).SetInt64(int64(n))) }

func (c *calc) ratio(p, q int) *form { return c.rational(big.NewRat(int64(p), int64(q))) }

const (
	// typedDigits is the most digits that a number is taken to have been typed with. A longer one was computed.
	typedDigits = 12
	// maxDenominator bounds the fractions that a computed number is recognized as. One float in 1e9 is one by chance.
	maxDenominator = 1000
)

// decimal returns the number that was meant by a float: 1/10 for 0.1, and 1/3 for 0.3333333333333333.
func (c *calc) decimal(x float64) *form {
	switch {
	case math.IsNaN(x):
		return c.undefined
	case math.IsInf(x, 0):
		return c.mul(c.integer(int(math.Copysign(1, x))), c.infinity)
	case x == math.Trunc(x) && math.Abs(x) < 1<<53:
		return c.rational(new(big.Rat).SetInt64(int64(x)))
	}
	if digits(x) > typedDigits {
		if r := nearFraction(x, 0); r != nil {
			return c.rational(r)
		}
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return c.rational(r)
}

// recognize is decimal for a number that may have been computed as a multiple of pi.
func (c *calc) recognize(x float64) *form {
	if digits(x) > typedDigits {
		if r := nearFraction(x/math.Pi, 0x1p-51); r != nil { // one rounding each way
			return c.mul(c.rational(r), c.pi)
		}
	}
	return c.decimal(x)
}

// digits returns the number of significant digits in the shortest decimal for x.
func digits(x float64) int {
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
	return max(len(mantissa)-1, 1)
}

// NearFraction returns the value of a fraction of small terms within a relative tolerance of x, or else x and false.
func NearFraction(x, tolerance float64) (float64, bool) {
	r := nearFraction(x, tolerance)
	if r == nil {
		return x, false
	}
	value, _ := r.Float64()
	return value, true
}

func nearFraction(x, tolerance float64) *big.Rat {
	for q := 1.0; q <= maxDenominator; q++ {
		if p := math.Round(x * q); math.Abs(p) <= maxDenominator*maxDenominator && math.Abs(p/q-x) <= tolerance*math.Abs(x) {
			return big.NewRat(int64(p), int64(q))
		}
	}
	return nil
}

func isOne(r *big.Rat) bool { return r.IsInt() && r.Num().IsInt64() && r.Num().Int64() == 1 }

func ratMul(a, b *big.Rat) *big.Rat {
	switch {
	case isOne(a):
		return b
	case isOne(b):
		return a
	case a.IsInt() && b.IsInt():
		return new(big.Rat).SetInt(new(big.Int).Mul(a.Num(), b.Num()))
	}
	return new(big.Rat).Mul(a, b)
}

func ratFloor(r *big.Rat) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom()))
}

// ratPow returns r^n, or nil if that is too long to be of use. r is not 0.
func ratPow(r *big.Rat, n *big.Int) *big.Rat {
	times := new(big.Int).Abs(n)
	bits := int64(r.Num().BitLen() + r.Denom().BitLen() - 2)
	if bits > 0 && (times.BitLen() > 16 || bits*times.Int64() > maxBits/4) && times.BitLen() > 1 {
		return nil
	}
	p, q := new(big.Int).Exp(r.Num(), times, nil), new(big.Int).Exp(r.Denom(), times, nil)
	if n.Sign() < 0 {
		p, q = q, p
	}
	return new(big.Rat).SetFrac(p, q)
}

// ratGCD returns the greatest positive rational of which a and b are both whole multiples.
func ratGCD(a, b *big.Rat) *big.Rat {
	p := new(big.Int).GCD(nil, nil, a.Num(), b.Num())
	q := new(big.Int).GCD(nil, nil, a.Denom(), b.Denom())
	return new(big.Rat).SetFrac(p, q.Mul(q.Div(a.Denom(), q), b.Denom()))
}

// terminates reports whether r is a decimal that somebody might type.
func terminates(r *big.Rat) bool {
	if _, exact := r.FloatPrec(); !exact {
		return false
	}
	x, _ := r.Float64()
	return digits(x) <= typedDigits
}

// A primePower is a factor of an integer. The last of a list may have a large base that is no prime.
type primePower struct {
	base  *big.Int
	count int
}

// primePowers factors n > 0 as far as short trial division and one square root go.
func primePowers(n *big.Int) []primePower {
	const largestTried = 100
	var found []primePower
	rest := new(big.Int).Set(n)
	for p := int64(2); p < largestTried && rest.BitLen() > 1; p++ {
		prime := big.NewInt(p)
		if count := divideOut(rest, prime); count > 0 {
			found = append(found, primePower{prime, count})
		}
	}
	if rest.BitLen() <= 1 {
		return found
	}
	if root := new(big.Int).Sqrt(rest); new(big.Int).Mul(root, root).Cmp(rest) == 0 {
		return append(found, primePower{root, 2})
	}
	return append(found, primePower{rest, 1})
}

// divideOut divides n, which is not 0, by p > 1 as often as it can, and returns how often.
func divideOut(n, p *big.Int) int {
	var quotient, remainder big.Int
	for count := 0; ; count++ {
		if quotient.QuoRem(n, p, &remainder); remainder.Sign() != 0 {
			return count
		}
		n.Set(&quotient)
	}
}
