//go:build !amd64 || purego

package table

import "github.com/variate/variate/internal/philox"

func (s *store) lookUp(dst []float64, words []uint64, missed *missSet) {
	s.lookUpGeneric(dst, words, 0, missed)
}

func (*Table) fillFused([]float64, philox.Sequence, uint64) int { return 0 }
