//go:build !amd64 || purego

package philox

func (r *Run) fill(words []uint64) { r.fillGeneric(words, 0) }
