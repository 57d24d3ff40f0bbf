package discrete

import (
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
)

// An even law gives the same weight to each of count integers, so a draw needs no table.
type even struct {
	first float64
	count uint64
}

// asEven returns nil unless all of l's weights are one polynomial, and that is a constant.
func asEven(l law.Law) *even {
	p := asPMF(l)
	if p == nil || p.oscillates() || len(p.series[0].sums) > 1 {
		return nil
	}
	sum := p.series[0].sums[0]
	if sum == nil || len(sum.share) > 2 || sum.last-sum.before >= exactLimit {
		return nil
	}
	return &even{sum.before + 1, uint64(sum.last - sum.before)}
}

func (e *even) draw(word uint64) float64 {
	return e.first + float64(int64(philox.Index(word, e.count)))
}
