package table

func (s *store) lookUp(dst []float64, words []uint64, missed *missSet) {
	s.lookUpGeneric(dst, words, 0, missed)
}
