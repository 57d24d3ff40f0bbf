// Package rng has the sequential generators, which are there for teaching and
// for matching other programs. Each gives one 64-bit word for each uniform, with
// the uniform in the word's high bits.
package rng

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// A Generator is a math/rand/v2 Source that can pass over words.
type Generator interface {
	Uint64() uint64
	// Skip passes over n words.
	Skip(n uint64)
}

// A Kind is a generator that awaits its seed.
type Kind interface {
	New(seed uint64) Generator
	// Period returns after how many words the sequence of seed repeats, or an
	// upper bound if that is beyond 2^32. It is +Inf if no job could get there.
	Period(seed uint64) float64
}

// Default names the counter-based generator, which is not sequential and has no Kind.
const Default = "philox"

// Parse returns the generator of the given name, or nil for [Default].
func Parse(name string) (Kind, error) {
	switch name {
	case Default:
		return nil, nil
	case "pcg":
		return longPeriod(newPCG), nil
	case "chacha8":
		return longPeriod(newChaCha8), nil
	case "mt19937":
		return longPeriod(newTwister), nil
	case "lcg": // Knuth's, for MMIX
		return congruence{a: 6364136223846793005, c: 1442695040888963407}, nil
	case "mlcg": // the "minimal standard" of Park, Miller and Stockmeyer; C++'s minstd_rand
		return congruence{a: 48271, m: 1<<31 - 1}, nil
	}
	if constants, ok := strings.CutPrefix(name, "lcg:"); ok {
		kind, err := parseCongruence(constants)
		if err != nil {
			return nil, fmt.Errorf("generator %q: %w", name, err)
		}
		return kind, nil
	}
	return nil, fmt.Errorf("unknown generator %q: choose philox, pcg, chacha8, mt19937, lcg, mlcg or lcg:A,C,M", name)
}

// PeriodNote returns a warning if a job of so many words comes near the period
// of kind from seed, or else "". Kind may be nil.
func PeriodNote(kind Kind, seed uint64, words float64) string {
	if kind == nil {
		return ""
	}
	// Words that may not repeat are too evenly spread well before they run out.
	const near = 0.01
	switch period := kind.Period(seed); {
	case words > period:
		return fmt.Sprintf("the generator's period is only %.0f, so the draws repeat", period)
	case words > near*period:
		return fmt.Sprintf("the job uses %.0f%% of the generator's period of %.0f, so the draws are more even than random ones",
			100*words/period, period)
	}
	return ""
}

// WordsPerDraw returns the mean number of words that draw takes from its source, which under
// rejection is not fixed. It is counted only for a kind whose period a job can reach, and is otherwise 1.
func WordsPerDraw(kind Kind, draw func(rand.Source)) float64 {
	if _, short := kind.(congruence); !short {
		return 1
	}
	// Enough for a few percent, unless the rate is so low that a draw takes thousands of words.
	const mostDraws, mostWords = 1000, 200_000
	src, draws := &counting{Source: rand.NewPCG(1, 1)}, 0
	for ; draws < mostDraws && src.words < mostWords; draws++ {
		draw(src)
	}
	return float64(src.words) / float64(draws)
}

type counting struct {
	rand.Source
	words int
}

func (c *counting) Uint64() uint64 {
	c.words++
	return c.Source.Uint64()
}

// longPeriod is a Kind whose period is far beyond the 2^64 draws of a stream.
type longPeriod func(seed uint64) Generator

func (k longPeriod) New(seed uint64) Generator { return k(seed) }
func (k longPeriod) Period(uint64) float64     { return math.Inf(1) }
