// Package table turns random words into draws through a table of polynomials
// that follow a quantile function.
//
// A word stands for a tail and a probability p in that tail. As a float64, p's
// exponent and first five mantissa bits name a cell, so there is no search, and
// cells shrink with p. A cell holds one polynomial of degree 7, which fills a
// cache line. Where one is not accurate enough (at a kink, a gap, a zero of the
// density) the cell is halved until it is, and further bits of p pick the part.
// Parts too rarely hit to repay a fit, the far tails among them, are left to
// the exact quantile function.
//
// Cells are fitted when they are first hit. What a cell holds depends on the
// Source alone, so the table is only a cache: no draw depends on what was drawn
// before, or by whom.
package table

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/variate/variate/internal/philox"
)

// A Source is the quantile function that a table follows. It must be safe for
// concurrent use.
type Source interface {
	// Quantile returns the least x with P(X <= x) >= p, or if upper the least x
	// with P(X > x) <= p, for p in [0, 1/2].
	Quantile(p float64, upper bool) float64
	// Knots returns ascending tail probabilities in (0, 1/2]. No polynomial
	// straddles a break: a kink, a gap, or the edge of an atom. A probe is where
	// the quantile may have a narrow feature, so a fit over it is checked there.
	Knots(upper bool) (breaks, probes []float64)
}

// Tolerance is the share of the tail's probability by which a polynomial may
// miss the Source where it is checked, beyond 2 ulp of x. It leaves the rest of
// the promised 1e-10 to the Source and to the stretches between checks.
const Tolerance = 4e-11

// A Table draws from one distribution. It is safe for concurrent use.
type Table struct {
	fitter fitter
	store  atomic.Pointer[store]

	mu    sync.Mutex // held while cells are filled
	worst float64    // the largest error in the top cells filled so far
}

// New returns an empty table of source. A tolerance of 0 stands for [Tolerance].
// A looser one is for a source that is itself noisy.
func New(source Source, tolerance float64) *Table {
	t := &Table{fitter: newFitter(source, cmp.Or(tolerance, Tolerance))}
	t.store.Store(newStore(t.fitter.knotCount()))
	return t
}

// Error returns the largest error, as a share of the tail's probability, found
// in the polynomials of the top cells. It fits them all, which takes a few
// milliseconds.
func (t *Table) Error() float64 {
	for i := range uint32(topCells) {
		t.fill(i, topCell(i))
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.worst
}

// batch is how many draws go through a kernel at once: enough to hide the call,
// few enough for the words to stay in the first-level cache beside the table,
// and a whole number of steps of every Philox kernel.
const batch = 384

// A missSet has a bit for each draw of a batch that the kernel left to Draw.
type missSet [batch / 64]uint64

// members yields the positions of the bits that are set.
func members(set []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range set {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Fill sets dst to the draws from first on, with the words of sequence.
func (t *Table) Fill(dst []float64, sequence philox.Sequence, first uint64) {
	for len(dst) > 0 {
		n := t.fillFused(dst, sequence, first)
		if n == 0 {
			// One batch by way of a buffer, which also leaves first even.
			var words [batch]uint64
			n = min(len(dst), batch-int(first%2))
			sequence.Fill(words[:n], first)
			t.Map(dst[:n], words[:n])
		}
		dst, first = dst[n:], first+uint64(n)
	}
}

// Map sets dst[i] to Draw(words[i]) for each word.
func (t *Table) Map(dst []float64, words []uint64) {
	for len(words) > 0 {
		n := min(len(words), batch)
		var missed missSet
		t.store.Load().lookUp(dst[:n], words[:n], &missed)
		for i := range members(missed[:]) {
			dst[i] = t.Draw(words[i])
		}
		dst, words = dst[n:], words[n:]
	}
}

// Draw returns the quantile at u = (word + ½)/2^64.
func (t *Table) Draw(word uint64) float64 {
	top, place := locate(word)
	s := t.store.Load()
	for at, depth := top, uint(0); ; {
		e := s.entry(at)
		if e == unfilled {
			t.fill(at, topCell(top).part(place, depth))
			s = t.store.Load()
			continue
		}
		r := s.row(e, place&(placeMask>>depth))
		if r.isPolynomial() {
			return r.at(place)
		}
		if at, depth = r.link(), r.depth(); at == noLink {
			return t.exact(word)
		}
	}
}

// exact asks the Source. A quantile beyond the range of float64 becomes the
// nearest number in it.
func (t *Table) exact(word uint64) float64 {
	x := t.fitter.source.Quantile(philox.Tail(word))
	return max(-math.MaxFloat64, min(x, math.MaxFloat64))
}
