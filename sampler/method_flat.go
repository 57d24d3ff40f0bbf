package sampler

import (
	"math/rand/v2"
	"slices"
	"unsafe"

	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/vector"
)

// A flatEngine is the table of a constant density, which is one straight line. With no cell to look
// up it draws twice as fast, and uniform variables are the commonest in experiments.
type flatEngine struct{ line vector.Line }

// newFlatEngine reports false unless d's density is a constant.
func newFlatEngine(d *Distribution) (flatEngine, bool) {
	p, support := d.problem, d.law.Summary().Support
	if p == nil || p.typed == nil || p.form != formPDF && p.form != formLogPDF || len(support) != 1 ||
		slices.Contains(p.typed.Names(), p.variable) {
		return flatEngine{}, false
	}
	line, ok := vector.NewLine(support[0].Low, support[0].High)
	return flatEngine{line}, ok
}

func (e flatEngine) fill(dst []float64, sequence philox.Sequence, first uint64) {
	// The words are made in the place of their draws, which spares the cache a buffer.
	words := unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(dst))), len(dst))
	sequence.Fill(words, first)
	e.line.Map(dst, words)
}

func (e flatEngine) invert(dst []float64, words []uint64) { e.line.Map(dst, words) }

func (e flatEngine) sample(src rand.Source) float64 { return e.line.At(src.Uint64()) }

func (e flatEngine) explain(x *Explanation) { x.Method = "table" }
