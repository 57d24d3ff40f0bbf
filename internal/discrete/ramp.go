package discrete

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/table"
)

// A ramp draws from a law on too many integers to list. It smooths the steps of the quantile
// function into a curve whose ceiling they are, and follows that with a table of polynomials. The
// table is asked on either side of a word, further off than its error. If both answers have the
// same ceiling that is the draw, and otherwise the law is asked.
type ramp struct {
	law        law.Law
	table      *table.Table
	marginBits uint8 // that distance is 2^−marginBits of the tail's probability
}

const (
	// Each margin is about three times the table's tolerance: its usual one, or fineTolerance.
	usualMarginBits, fineMarginBits = 33, 41
	fineTolerance                   = 1.5e-13
	// fineStep is a step, as a share of its tail, whose cube is well within fineTolerance. That is what
	// smoothing leaves of it. Among such steps the usual margin would often hold the end of one.
	fineStep = 0x1p-17
)

// newRamp returns nil if the law is too rough for polynomials, or its steps are within their error.
func newRamp(l law.Law, listed func(word uint64) float64) *ramp {
	const (
		mostBend  = 1e-4 // of the weights, from one integer to the next
		perMisfit = 8    // useful draws that make up for one where the table is of no use
	)
	if p := asPMF(l); p != nil && p.oscillates() {
		return nil
	}
	var steps []float64
	rough := 0
	for i := range sweeps {
		if !math.IsNaN(listed(sweepWord(i))) {
			continue
		}
		tail, upper := philox.Tail(sweepWord(i))
		k := l.Quantile(tail, upper)
		if prob := l.Prob(k); math.Abs(l.Prob(k-1)-2*prob+l.Prob(k+1)) > mostBend*prob {
			rough++
		} else {
			steps = append(steps, prob/tail)
		}
	}
	r, tolerance := &ramp{law: l, marginBits: usualMarginBits}, table.Tolerance
	if steps != nil && slices.Max(steps) < fineStep && l.Summary().Error < fineTolerance/10 {
		r.marginBits, tolerance = fineMarginBits, fineTolerance
	}
	useful := 0
	for _, step := range steps {
		if step > math.Ldexp(4, -int(r.marginBits)) { // the margins take up less than half of it
			useful++
		}
	}
	if useful <= perMisfit*rough || useful < len(steps)/perMisfit {
		return nil
	}
	r.table = table.New(smoothed{l, RoughTail(l)}, tolerance)
	return r
}

// around returns the words at the margin below and above word.
func (r *ramp) around(word uint64) (below, above uint64) {
	margin := min(word, ^word) >> (r.marginBits & 63)
	return word - margin, word + margin
}

func (r *ramp) draw(word uint64) float64 {
	below, above := r.around(word)
	return r.settle(word, r.table.Draw(below), r.table.Draw(above))
}

func (r *ramp) settle(word uint64, below, above float64) float64 {
	// The table may also be off by a few ulp.
	if k := math.Ceil(below - math.Abs(below)*0x1p-50); above+math.Abs(above)*0x1p-50 < k {
		return k + 0 // not −0
	}
	return exactDraw(r.law, word)
}

// mapBatch sets dst[i] to draw(words[i]), for at most batch words.
func (r *ramp) mapBatch(dst []float64, words []uint64) {
	var sides [2][batch]uint64
	var above [batch]float64
	for i, word := range words {
		sides[0][i], sides[1][i] = r.around(word)
	}
	r.table.Map(dst, sides[0][:len(words)])
	r.table.Map(above[:len(words)], sides[1][:len(words)])
	for i, word := range words {
		dst[i] = r.settle(word, dst[i], above[i])
	}
}

// smoothed is a quantile function that passes from k − 1 to k where the law's has the value k.
type smoothed struct {
	law  law.Law
	tail func(x float64, upper bool) float64
}

func (s smoothed) Quantile(p float64, upper bool) float64 {
	k := s.law.Quantile(p, upper)
	var tails [4]float64
	for i := range tails {
		tails[i] = s.tail(k+float64(i-2), upper)
	}
	step := tails[2] - tails[1]
	if step == 0 {
		return k
	}
	// A parabola within the step leaves no kink at its ends. A bend below 1 keeps it monotone.
	t := max(0, min((p-tails[1])/step, 1))
	bend := (tails[3] - tails[2] - (tails[1] - tails[0])) / (4 * step)
	return k - 1 + t + t*(1-t)*max(-1, min(bend, 1))
}

func (s smoothed) Knots(upper bool) (breaks, probes []float64) {
	_, probes = s.law.Knots(upper)
	return nil, probes
}
