// Package rejection draws points under a hat that covers a density, and keeps those that fall
// under the density too. It builds three kinds of hat: a multiple of a proposal ([NewScaled]), steps
// ([NewSteps]) and tangents to log f ([NewTangents]). Interval arithmetic proves that each one covers.
//
// Nothing adapts after set-up, and each attempt at a draw has words of its own, so a draw depends on
// the seed and its number alone.
package rejection

import (
	"math/rand/v2"
	"sync"

	"github.com/variate/variate/internal/philox"
)

const (
	// MaxVariables is the most numbers in one draw.
	MaxVariables = 4
	// LeastRate is the lowest acceptance rate that is taken on. At it a draw costs about a millisecond.
	LeastRate = 1e-5
	// BatchSize is how many candidates are judged at once. Their columns fit the first-level cache.
	BatchSize = 256
	// patience is the number of attempts at a draw, in multiples of those expected. Sound words use
	// them up once in e^64 draws.
	patience = 64
	// sparse is how many words the vector kernel makes in the time of a single one.
	sparse = 12
)

// A Batch holds candidates, each in one place of every column.
type Batch struct {
	// Words has a column for each variable, after the first, which gives the height.
	Words    [1 + MaxVariables][BatchSize]uint64
	X        [MaxVariables][BatchSize]float64
	Accepted [BatchSize]bool

	Doubts  Doubts
	pending [BatchSize]int // the draw that each candidate is for
}

// Doubts is room for the candidates that only the formula can decide.
type Doubts struct {
	Place, Rung   [BatchSize]int
	X             [MaxVariables][BatchSize]float64
	Height, Value [BatchSize]float64
}

var batches = sync.Pool{New: func() any { return new(Batch) }}

func borrowBatch() *Batch {
	b, _ := batches.Get().(*Batch)
	return b
}

// A Proposer makes and judges candidates. It is safe for concurrent use.
type Proposer interface {
	// Propose sets the first n places of b.X and b.Accepted from those of b.Words.
	Propose(b *Batch, n int)
	// Fallback returns a variable of some point of the support, for words so poor that every attempt failed.
	Fallback(variable int, word uint64) float64
}

// A Sampler repeats a proposer's attempts until one is accepted.
type Sampler struct {
	proposer  Proposer
	variables int
	attempts  int
}

// NewSampler returns the sampler of a proposer that accepts at the given rate.
func NewSampler(p Proposer, variables int, rate float64) Sampler {
	return Sampler{proposer: p, variables: variables, attempts: int(patience / max(rate, LeastRate))}
}

// Fill sets the columns, one for each variable and all of one length, to the draws from first on.
func (s Sampler) Fill(columns [][]float64, words philox.Sequence, first uint64) {
	b := borrowBatch()
	defer batches.Put(b)
	for done := 0; done < len(columns[0]); done += BatchSize {
		var part [MaxVariables][]float64
		for v, column := range columns {
			part[v] = column[done:min(done+BatchSize, len(column))]
		}
		s.fillBatch(b, part[:s.variables], words, first+uint64(done))
	}
}

func (s Sampler) fillBatch(b *Batch, columns [][]float64, words philox.Sequence, first uint64) {
	n := len(columns[0])
	for w := range 1 + s.variables {
		words.Fill(b.Words[w][:n], first)
		words.Attempt++
	}
	s.proposer.Propose(b, n)
	for v, column := range columns {
		copy(column, b.X[v][:n])
	}
	pending := b.pending[:0]
	for i, accepted := range b.Accepted[:n] {
		if !accepted {
			pending = append(pending, i)
		}
	}
	for attempt := 1; len(pending) > 0 && attempt < s.attempts; attempt++ {
		for w := range 1 + s.variables {
			gather(&b.Words[w], pending, words, first)
			words.Attempt++
		}
		pending = s.retry(b, columns, pending)
	}
	for _, draw := range pending {
		for v, column := range columns {
			column[draw] = s.proposer.Fallback(v, words.Word(first+uint64(draw)))
		}
	}
}

// gather sets dst to the words of the pending draws, which are in ascending order.
func gather(dst *[BatchSize]uint64, pending []int, words philox.Sequence, first uint64) {
	if reach := pending[len(pending)-1] + 1; len(pending) > 2+reach/sparse {
		words.Fill(dst[:reach+reach%2], first)
		for i, draw := range pending {
			dst[i] = dst[draw]
		}
		return
	}
	for i, draw := range pending {
		dst[i] = words.Word(first + uint64(draw))
	}
}

// retry judges a candidate for each pending draw, and returns the draws that are still pending.
func (s Sampler) retry(b *Batch, columns [][]float64, pending []int) []int {
	s.proposer.Propose(b, len(pending))
	left := pending[:0]
	for i, draw := range pending {
		if !b.Accepted[i] {
			left = append(left, draw)
			continue
		}
		for v, column := range columns {
			column[draw] = b.X[v][i]
		}
	}
	return left
}

// Sample sets row to one draw made from src.
func (s Sampler) Sample(row []float64, src rand.Source) {
	b := borrowBatch()
	defer batches.Put(b)
	for range s.attempts {
		for w := range 1 + s.variables {
			b.Words[w][0] = src.Uint64()
		}
		if s.proposer.Propose(b, 1); b.Accepted[0] {
			for v := range row {
				row[v] = b.X[v][0]
			}
			return
		}
	}
	for v := range row {
		row[v] = s.proposer.Fallback(v, b.Words[1][0])
	}
}

// Fraction returns the word as a number above 0 and at most 1. Small ones keep all their bits.
func Fraction(word uint64) float64 { return float64(int64(word>>1|1)) * 0x1p-63 }
