package sampler

import (
	"math/rand/v2"
	"sync"

	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/mixture"
	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/table"
)

// An inversion turns each word w into the quantile at u = (w + ½)/2^64.
type inversion interface {
	Draw(word uint64) float64
	Map(dst []float64, words []uint64)
	Fill(dst []float64, words philox.Sequence, first uint64)
}

// A guideEngine is the method "table" for a discrete law: exact inversion, one word a draw,
// through a guide table that is built on first use.
type guideEngine struct{ inversion func() inversion }

// newDefaultEngine picks the table that suits the law.
func newDefaultEngine(d *Distribution) (engine, error) {
	if m, ok := d.law.(*mixture.Law); ok && m.Crowded() {
		return newCrowdedEngine(m), nil
	}
	if d.law.Summary().Kind != law.Discrete {
		return newTableEngine(d)
	}
	return guideEngine{sync.OnceValue(func() inversion { return newGuide(d.law) })}, nil
}

func newGuide(l law.Law) inversion {
	if own, ok := l.(inversion); ok {
		return own
	}
	return discrete.NewGuide(l)
}

func (e guideEngine) fill(dst []float64, words philox.Sequence, first uint64) {
	e.inversion().Fill(dst, words, first)
}

func (e guideEngine) invert(dst []float64, words []uint64) { e.inversion().Map(dst, words) }

func (e guideEngine) sample(src rand.Source) float64 { return e.inversion().Draw(src.Uint64()) }

func (guideEngine) explain(x *Explanation) { x.Method = "table" }

// A crowdedEngine is the method "table" for a density that is mixed with very many atoms: a guide
// finds those, and between them the density has its own table of polynomials.
type crowdedEngine struct {
	guideEngine
	rest func() *table.Table
}

func newCrowdedEngine(m *mixture.Law) crowdedEngine {
	rest := sync.OnceValue(func() *table.Table { return newTable(m.Rest()) })
	return crowdedEngine{guideEngine{sync.OnceValue(func() inversion { return discrete.NewGuide(m.ByGaps(rest().Draw)) })}, rest}
}

func (e crowdedEngine) explain(x *Explanation) {
	e.guideEngine.explain(x)
	x.Error += e.rest().Error()
}

// tiedQuantile is l.Quantile for a p that someone typed. Where p misses the top of a step by no
// more than rounding, that step is meant: with the weights 0.1, 0.2, 0.3 and 0.4, the quantile
// at 0.3 is the second value. typed is p, or the 1 − p that it came from.
func tiedQuantile(l law.Law, p float64, upper bool, typed float64) float64 {
	x := l.Quantile(p, upper)
	if p == 0 || l.Summary().Kind == law.Continuous {
		return x
	}
	slack := 0x1p-50*p + 0x1p-53*typed // a few roundings in the weights, and one in what was typed
	eased := p - slack
	if upper {
		eased = p + slack
	}
	if eased > 0.5 {
		eased, upper = 1-eased, false
	}
	// Among steps that are themselves hardly wider than the rounding, a tie is chance.
	const clearly = 256
	if tied := l.Quantile(max(eased, 0), upper); tied < x && probability(l, law.Range{Low: tied, High: tied}) > clearly*slack {
		return tied
	}
	return x
}
