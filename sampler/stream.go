package sampler

import (
	"math/rand/v2"

	"github.com/variate/variate/internal/philox"
)

// A Stream is the sequence of draws that a seed gives. Use one for each goroutine.
type Stream struct {
	engine engine
	words  philox.Sequence
	next   uint64
}

// Stream returns the draws for a seed, from the first on.
func (d *Distribution) Stream(seed uint64) *Stream {
	return &Stream{engine: d.engine, words: philox.Sequence{Seed: seed}}
}

// Sample returns one draw made from src.
func (d *Distribution) Sample(src rand.Source) float64 { return d.engine.sample(src) }

// Rand returns the next draw.
func (s *Stream) Rand() float64 {
	var x [1]float64
	s.Fill(x[:])
	return x[0]
}

// Fill sets xs to the next draws.
func (s *Stream) Fill(xs []float64) {
	s.engine.fill(xs, s.words, s.next)
	s.next += uint64(len(xs))
}

// Skip passes over the next n draws.
func (s *Stream) Skip(n uint64) { s.next += n }
