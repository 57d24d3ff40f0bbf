package sampler

import (
	"math/rand/v2"
	"sync"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/table"
)

// A tableEngine draws by inversion, through polynomials fitted to the law's quantile function. It
// assumes nothing of the law, takes one word a draw, and costs the same whatever the formula did.
// It is not exact: its error is checked against the promise as each polynomial is fitted.
//
// The idea is that of Derflinger, Hörmann and Leydold, "Random variate generation by numerical
// inversion when only the density is known" (2010), with cells that need no search.
type tableEngine struct {
	// The table is allocated on first use, as the parts of a large mixture may never be drawn from.
	table func() *table.Table
}

func newTableEngine(d *Distribution) (engine, error) {
	if flat, ok := newFlatEngine(d); ok {
		return flat, nil
	}
	return tableEngine{sync.OnceValue(func() *table.Table { return newTable(d.law) })}, nil
}

func newTable(l law.Law) *table.Table {
	tolerance := 0.0
	if noise := l.Summary().Error; noise > promisedError {
		tolerance = noise / 2 // closer fits would only follow the noise
	}
	if quick, ok := l.(quickLaw); ok {
		return table.New(quickSource{quick}, tolerance)
	}
	return table.New(l, tolerance)
}

// A quickLaw has a quicker quantile whose last bit may waver, which is good enough for a fit.
type quickLaw interface {
	table.Source
	QuickQuantile(p float64, upper bool) float64
}

// A quickSource offers that quantile to the table in place of the usual one.
type quickSource struct{ quickLaw }

func (s quickSource) Quantile(p float64, upper bool) float64 { return s.QuickQuantile(p, upper) }

func (e tableEngine) fill(dst []float64, words philox.Sequence, first uint64) {
	e.table().Fill(dst, words, first)
}

func (e tableEngine) invert(dst []float64, words []uint64) { e.table().Map(dst, words) }

func (e tableEngine) sample(src rand.Source) float64 { return e.table().Draw(src.Uint64()) }

func (e tableEngine) explain(x *Explanation) {
	x.Method = "table"
	x.Error += e.table().Error()
}
