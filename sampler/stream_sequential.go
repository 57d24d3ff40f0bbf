package sampler

import "github.com/variate/variate/internal/rng"

// An inverter is an engine that takes exactly one word for each draw.
type inverter interface {
	// invert sets dst[i] to the draw that words[i] gives.
	invert(dst []float64, words []uint64)
}

// chooseGenerator reads the option that names the generator.
func (s *spec) chooseGenerator() (err error) {
	if s.generator == "" {
		return nil
	}
	if s.sequential, err = rng.Parse(s.generator); err != nil {
		return &InputError{Err: err}
	}
	return nil
}

// newSequentialSource returns the draws that repeated calls of e.sample(g) would give.
func newSequentialSource(e engine, g rng.Generator) drawSource {
	if i, ok := e.(inverter); ok {
		return &invertedSource{inverter: i, generator: g}
	}
	return sampledSource{e, g}
}

// An invertedSource makes draw i from the generator's word i.
type invertedSource struct {
	inverter  inverter
	generator rng.Generator
	words     [256]uint64
}

func (s *invertedSource) fill(dst []float64) {
	for len(dst) > 0 {
		words := s.words[:min(len(dst), len(s.words))]
		for i := range words {
			words[i] = s.generator.Uint64()
		}
		s.inverter.invert(dst[:len(words)], words)
		dst = dst[len(words):]
	}
}

func (s *invertedSource) skip(n uint64) { s.generator.Skip(n) }

// A sampledSource lets each draw take as many words as it needs, so only making a draw tells where
// the next one starts.
type sampledSource struct {
	engine    engine
	generator rng.Generator
}

func (s sampledSource) fill(dst []float64) {
	for i := range dst {
		dst[i] = s.engine.sample(s.generator)
	}
}

func (s sampledSource) skip(n uint64) {
	for range n {
		s.engine.sample(s.generator)
	}
}
