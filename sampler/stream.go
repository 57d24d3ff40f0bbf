package sampler

import (
	"math/rand/v2"

	"github.com/variate/variate/internal/philox"
)

// A Stream is the sequence of draws that a seed gives. Draw i is the same however calls of Rand,
// Fill and Skip lead up to it. A Stream is cheap to make; use one for each goroutine.
type Stream struct {
	// Rand serves ahead[at:], draws made before they were asked for. The index is a whole word, as
	// the CPU forwards only those from one call's store to the next call's load without a wait.
	at    uint
	ahead [lookAhead]float64
	// served counts the draws that Rand has had made since the last long Skip, up to lookAhead.
	// It looks no further ahead than that, so that a few draws cost no more than their own time.
	served int

	source drawSource
}

// lookAhead is enough draws for a kernel to reach its full speed, and a whole number of its steps.
const lookAhead = 384

// A drawSource makes the draws of one seed, in order.
type drawSource interface {
	fill(dst []float64)
	skip(n uint64)
}

// Stream returns the draws for a seed, from the first on.
func (d *Distribution) Stream(seed uint64) *Stream {
	// An engine allocates on first use. This empty use comes first, so that no draw allocates.
	d.engine.fill(nil, philox.Sequence{}, 0)
	if kind := d.spec.sequential; kind != nil {
		return &Stream{at: lookAhead, source: newSequentialSource(d.engine, kind.New(seed))}
	}
	return &Stream{at: lookAhead, source: &countedSource{engine: d.engine, words: philox.Sequence{Seed: seed}}}
}

// Sample returns one draw made from src, whatever the [Generator] option says. The default method
// takes one Uint64 for it. For many draws a [Stream] is several times as fast.
// As in gonum, a nil src stands for the top-level source of math/rand/v2.
func (d *Distribution) Sample(src rand.Source) float64 { return d.engine.sample(orGlobal(src)) }

type globalSource struct{}

func (globalSource) Uint64() uint64 { return rand.Uint64() }

func orGlobal(src rand.Source) rand.Source {
	if src == nil {
		return globalSource{}
	}
	return src
}

// Rand returns the next draw.
func (s *Stream) Rand() float64 {
	if s.at == lookAhead {
		s.refill()
	}
	s.at++
	return s.ahead[s.at-1]
}

// refill makes draws at the end of ahead.
func (s *Stream) refill() {
	n := max(s.served, 1)
	s.served = min(s.served+n, lookAhead)
	s.at = uint(lookAhead - n)
	s.source.fill(s.ahead[s.at:])
}

// Fill sets xs to the next draws. It is quickest on slices of a thousand or more.
func (s *Stream) Fill(xs []float64) {
	n := copy(xs, s.ahead[s.at:])
	s.at += uint(n)
	if n < len(xs) {
		s.source.fill(xs[n:])
	}
}

// Skip passes over the next n draws. With the default generator that takes no time. With a
// sequential [Generator] it takes as long as drawing them, except that "pcg" and the congruential
// generators jump ahead when the method is one of inversion.
func (s *Stream) Skip(n uint64) {
	made := min(n, uint64(lookAhead-s.at))
	s.at += uint(made)
	if n > made {
		s.source.skip(n - made)
		s.served = 0
	}
}

// A countedSource uses Philox, where a draw's words follow from its number.
type countedSource struct {
	engine engine
	words  philox.Sequence
	next   uint64
}

func (s *countedSource) fill(dst []float64) {
	s.engine.fill(dst, s.words, s.next)
	s.next += uint64(len(dst))
}

func (s *countedSource) skip(n uint64) { s.next += n }
