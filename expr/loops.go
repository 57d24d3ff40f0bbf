package expr

// A loop computes one step for a block of rows. Operands that the step does not have are ignored.
type loop = func(dst, a, b, c []float64)

func unaryLoop(f func(dst, a []float64)) loop {
	return func(dst, a, _, _ []float64) { f(dst, a) }
}

func binaryLoop(f func(dst, a, b []float64)) loop {
	return func(dst, a, b, _ []float64) { f(dst, a, b) }
}

func negSlice(dst, a, _, _ []float64) {
	for i, x := range a[:len(dst)] {
		dst[i] = -x
	}
}

// isSquare reports whether s is a power of constant exponent 2, which needs no test for each row.
func (t *Tape) isSquare(s *step) bool {
	k := t.steps[s.args[1]].constant
	return k != nil && k.value == 2 && s.f.name == Pow
}
