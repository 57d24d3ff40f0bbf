// Package counts reads the whole numbers that say which draws to make: how many, from which seed,
// and which slice of them. Flags and experiment files share it.
package counts

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
)

// Parse reads any uint64, exactly, written as 1000000, 1_000_000, 1e6, 2.5e6 or 0xF4240.
// A leading zero does not mean octal.
func Parse(text string) (uint64, error) {
	text = strings.TrimSpace(text)
	if n, err := strconv.ParseUint(text, 10, 64); err == nil {
		return n, nil
	}
	// The exponent is short so that the exact value stays small.
	number := regexp.MustCompile(`^[+-]?(0[xX][[:xdigit:]]+(_[[:xdigit:]]+)*|\d+(_\d+)*(\.\d*)?([eE][+-]?\d{1,3})?)$`)
	if !number.MatchString(text) {
		return 0, fmt.Errorf("%q is not a whole number such as 1000, 1_000_000 or 1e6", text)
	}
	value, ok := new(big.Rat).SetString(strings.ReplaceAll(text, "_", ""))
	switch {
	case !ok || !value.IsInt():
		return 0, fmt.Errorf("%s is not a whole number", text)
	case value.Sign() < 0:
		return 0, fmt.Errorf("%s is negative", text)
	case !value.Num().IsUint64():
		return 0, fmt.Errorf("%s is too large: the limit is 2^64 - 1, about 1.8e19", text)
	case strings.HasSuffix(text, ".000"): // a thousand times more, in much of Europe
		return 0, fmt.Errorf("%s is ambiguous: write it without the point", text)
	}
	return value.Num().Uint64(), nil
}

// A Shard is the K-th of N consecutive slices, K from 1. The zero Shard is the whole.
type Shard struct{ K, N uint64 }

// ParseShard reads "K/N".
func ParseShard(text string) (Shard, error) {
	left, right, _ := strings.Cut(text, "/")
	k, errK := Parse(left)
	n, errN := Parse(right)
	switch {
	case errors.Join(errK, errN) != nil || n == 0:
		return Shard{}, fmt.Errorf("%q is not a shard K/N, such as 2/8 for the second of eight", text)
	case k == 0 || k > n:
		return Shard{}, fmt.Errorf("there is no shard %d/%d: shards count from 1 to %d", k, n, n)
	}
	return Shard{k, n}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", max(s.K, 1), max(s.N, 1)) }

// Slice returns the index of the first of the shard's rows, and their number, out of total rows.
// The slices tile the whole, and their lengths differ by at most one.
func (s Shard) Slice(total uint64) (first, count uint64) {
	if s.N == 0 {
		return 0, total
	}
	edge := func(k uint64) uint64 {
		hi, lo := bits.Mul64(total, k)
		quotient, _ := bits.Div64(hi, lo, s.N)
		return quotient
	}
	first = edge(s.K - 1)
	return first, edge(s.K) - first
}
