package sampler

import (
	"math/rand/v2"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
)

// A tableEngine draws by inversion.
type tableEngine struct{ law law.Law }

func newTableEngine(d *Distribution) (engine, error) { return tableEngine{d.law}, nil }

func (e tableEngine) fill(dst []float64, words philox.Sequence, first uint64) {
	for i := range dst {
		dst[i] = e.law.Quantile(philox.Tail(words.Word(first + uint64(i))))
	}
}

func (e tableEngine) sample(src rand.Source) float64 {
	return e.law.Quantile(philox.Tail(src.Uint64()))
}

func (tableEngine) explain(e *Explanation) { e.Method = "table" }
