package sampler

import (
	"math"
	"math/rand/v2"

	"github.com/variate/variate/internal/joint"
	"github.com/variate/variate/internal/philox"
)

// A JointStream is the sequence of draws that a seed gives. Draw i is the same however calls of
// Rand, Fill and Skip lead up to it. A JointStream is cheap to make; use one for each goroutine.
type JointStream struct {
	joint      *Joint
	words      philox.Sequence
	next       uint64
	sequential rand.Source // nil for Philox
}

// Stream returns the draws for a seed, from the first on.
func (j *Joint) Stream(seed uint64) *JointStream {
	s := &JointStream{joint: j, words: philox.Sequence{Seed: seed}}
	if kind := j.spec.sequential; kind != nil {
		s.sequential = kind.New(seed)
	}
	return s
}

// Sample returns one draw made from src, whatever the [Generator] option says. As in gonum's
// distmv, it is stored in dst if that has room, and a nil src stands for the top-level source of math/rand/v2.
func (j *Joint) Sample(dst []float64, src rand.Source) []float64 {
	dst = j.row(dst)
	j.density.Sample(dst, orGlobal(src))
	return dst
}

func (j *Joint) row(dst []float64) []float64 {
	if n := len(j.problem.Variables); cap(dst) < n {
		return make([]float64, n)
	}
	return dst[:len(j.problem.Variables)]
}

// Rand returns the next draw, with a value for each variable. It is stored in dst if that has room.
func (s *JointStream) Rand(dst []float64) []float64 {
	dst = s.joint.row(dst)
	var columns [joint.MaxVariables][]float64
	for v := range dst {
		columns[v] = dst[v : v+1]
	}
	s.Fill(columns[:len(dst)]...)
	return dst
}

// Fill sets the columns, one for each variable and all of one length, to the next draws. Given any
// others, it sets them to NaN and draws nothing.
func (s *JointStream) Fill(columns ...[]float64) {
	fit := len(columns) == len(s.joint.problem.Variables)
	for _, column := range columns {
		fit = fit && len(column) == len(columns[0])
	}
	switch {
	case !fit:
		for _, column := range columns {
			for i := range column {
				column[i] = math.NaN()
			}
		}
	case s.sequential == nil:
		s.joint.density.Fill(columns, s.words, s.next)
		s.next += uint64(len(columns[0]))
	default:
		var row [joint.MaxVariables]float64
		for i := range columns[0] {
			s.joint.density.Sample(row[:len(columns)], s.sequential)
			for v, column := range columns {
				column[i] = row[v]
			}
		}
	}
}

// Skip passes over the next n draws. With the default generator that takes no time; with a
// sequential [Generator], as long as drawing them.
func (s *JointStream) Skip(n uint64) {
	if s.next += n; s.sequential == nil {
		return
	}
	for range n {
		s.joint.density.Sample(nil, s.sequential)
	}
}
