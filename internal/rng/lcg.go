package rng

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// A congruence is the map x → a·x + c modulo m, where m = 0 stands for 2^64.
type congruence struct{ a, c, m uint64 }

func (f congruence) apply(x uint64) uint64 {
	hi, lo := bits.Mul64(f.a, x)
	lo, carry := bits.Add64(lo, f.c, 0)
	if f.binary() {
		return lo & (f.m - 1)
	}
	return bits.Rem64(hi+carry, lo, f.m)
}

// binary reports whether m is a power of two.
func (f congruence) binary() bool { return f.m&(f.m-1) == 0 }

// twice returns the map applied twice: x → a²·x + (a·c + c).
func (f congruence) twice() congruence {
	return congruence{congruence{a: f.a, m: f.m}.apply(f.a), f.apply(f.c), f.m}
}

// jump applies the map n times, by repeated squaring.
func (f congruence) jump(x, n uint64) uint64 {
	for ; n > 0; n, f = n/2, f.twice() {
		if n%2 == 1 {
			x = f.apply(x)
		}
	}
	return x
}

// start returns the seed modulo m, or 1 for a 0 that would never move.
func (f congruence) start(seed uint64) uint64 {
	x := congruence{a: 1, m: f.m}.apply(seed)
	if x == 0 && f.c == 0 {
		return 1
	}
	return x
}

func (f congruence) New(seed uint64) Generator { return &lcg{f, f.start(seed)} }

func (f congruence) Period(seed uint64) float64 {
	// Factors that a shares with m die out within 64 steps; then x is on its cycle.
	x := f.jump(f.start(seed), 64)
	if !f.binary() {
		return f.searchPeriod(x)
	}
	period := 1.0 // modulo a power of two, it is one too
	for ; f.apply(x) != x; f = f.twice() {
		period *= 2
	}
	return period
}

// searchPeriod finds a period of up to 2^32 in 2^17 steps: it remembers a
// stretch of the cycle, and goes round in strides of that length until it lands there.
func (f congruence) searchPeriod(x uint64) float64 {
	const strideBits = 16
	const stride = 1 << strideBits
	stepsTo := make(map[uint64]uint64, min(stride, f.m))
	for steps := range uint64(stride) {
		if _, again := stepsTo[x]; again {
			return float64(steps)
		}
		stepsTo[x] = steps
		x = f.apply(x)
	}
	for range strideBits {
		f = f.twice()
	}
	for steps := uint64(stride); steps <= stride*stride; steps += stride {
		if earlier, again := stepsTo[x]; again {
			return float64(steps - earlier)
		}
		x = f.apply(x)
	}
	return float64(f.m)
}

// An lcg gives the uniforms x/m for the states x that follow the seed.
type lcg struct {
	congruence
	x uint64
}

func (g *lcg) Skip(n uint64) { g.x = g.jump(g.x, n) }

func (g *lcg) Uint64() uint64 {
	g.x = g.apply(g.x)
	if g.binary() {
		return g.x << bits.LeadingZeros64(g.m-1)
	}
	word, _ := bits.Div64(g.x, 0, g.m)
	return word
}

// parseCongruence reads "A,C,M".
func parseCongruence(text string) (congruence, error) {
	fields := strings.Split(text, ",")
	if len(fields) != 3 {
		return congruence{}, errors.New("give a multiplier, an increment and a modulus, as in lcg:65539,0,2^31")
	}
	var numbers [3]*big.Int
	for i, field := range fields {
		if numbers[i] = parseWhole(field); numbers[i] == nil {
			return congruence{}, fmt.Errorf("%q is not a whole number written like 48271, 0x5DEECE66D, 2^32 or 2^31-1", field)
		}
	}
	a, c, m := numbers[0], numbers[1], numbers[2]
	largest := new(big.Int).Sub(m, big.NewInt(1))
	switch {
	case largest.Sign() <= 0 || !largest.IsUint64():
		return congruence{}, errors.New("the modulus must be from 2 to 2^64")
	case a.Sign() <= 0 || a.Cmp(m) >= 0:
		return congruence{}, errors.New("the multiplier must be at least 1 and less than the modulus")
	case c.Sign() < 0 || c.Cmp(m) >= 0:
		return congruence{}, errors.New("the increment must be at least 0 and less than the modulus")
	}
	return congruence{a.Uint64(), c.Uint64(), largest.Uint64() + 1}, nil
}

// parseWhole reads a decimal or hexadecimal integer, or B^K with an optional
// offset. It returns nil for anything else.
func parseWhole(text string) *big.Int {
	base, rest, isPower := strings.Cut(strings.NewReplacer("**", "^", " ", "", "_", "").Replace(text), "^")
	n := parseInteger(base)
	if !isPower || n == nil {
		return n
	}
	offset := new(big.Int)
	if i := strings.IndexAny(rest, "+-"); i >= 0 {
		rest, offset = rest[:i], parseInteger(rest[i:])
	}
	exponent, err := strconv.ParseUint(rest, 10, 8)
	if err != nil || offset == nil || !n.IsUint64() {
		return nil
	}
	return n.Add(n.Exp(n, new(big.Int).SetUint64(exponent), nil), offset)
}

// parseInteger never takes a leading zero for octal.
func parseInteger(text string) *big.Int {
	base := 10
	if digits, ok := strings.CutPrefix(strings.ToLower(text), "0x"); ok {
		text, base = digits, 16
	}
	n, _ := new(big.Int).SetString(text, base)
	return n
}
