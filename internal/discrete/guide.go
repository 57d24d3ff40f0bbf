package discrete

import (
	"math"
	"math/bits"
	"sort"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
)

// A Guide draws from a discrete law by inversion, after Chen and Asau (1974). It lists the run of
// words that each likely value takes, and a word's first bits say where in that list to look.
// Other words go to the law's quantile function, so no tail is cut off. It is safe for concurrent use.
type Guide struct {
	law   law.Law
	runs  []run
	first []uint32 // for each cell of words, the run that it starts in
	shift uint8    // turns a word into its cell
	ramp  *ramp    // nil unless it speeds up many of the words that are not listed
	even  *even    // if not nil, it stands in for all the rest
}

// A run is the words after the run before it, up to last. Its value is NaN if they are not listed.
type run struct {
	last  uint64
	value float64
}

const (
	// With four cells to a run, few cells hold two boundaries, and those alone cost a branch.
	cellsPerRun = 4
	fewestBits  = 10
	mostBits    = 24
	// batch is how many words are made at once: a whole number of steps of every Philox kernel.
	batch = 384
)

// NewGuide returns the guide to a law whose mass is all in atoms.
func NewGuide(l law.Law) *Guide {
	g := &Guide{law: l, even: asEven(l)}
	if g.even != nil {
		return g
	}
	unlisted := g.list(Likely(l))
	cellBits := min(max(bits.Len(uint(cellsPerRun*len(g.runs)-1)), fewestBits), mostBits)
	g.first, g.shift = make([]uint32, 1<<cellBits), uint8(64-cellBits)
	at := uint32(0)
	for cell := range g.first {
		for g.runs[at].last < uint64(cell)<<g.shift {
			at++
		}
		g.first[cell] = at
	}
	if unlisted > rare && OnIntegers(l) {
		g.ramp = newRamp(l, g.lookUp)
	}
	return g
}

// list sets the runs of the values, and returns the probability that is left out.
func (g *Guide) list(values []float64) (unlisted float64) {
	g.runs = make([]run, 0, len(values)+2)
	var next uint64 // the first word that has no run yet
	add := func(last uint64, some bool, value float64) {
		if full := len(g.runs) > 0 && next == 0; !some || full || last < next {
			return
		}
		if math.IsNaN(value) {
			unlisted += (float64(last-next) + 1) * 0x1p-64
		}
		g.runs, next = append(g.runs, run{last, value}), last+1
	}
	tail, integers := RoughTail(g.law), OnIntegers(g.law)
	for i, x := range values {
		if !integers || i == 0 || values[i-1] != x-1 {
			last, some := lastWord(tail, math.Nextafter(x, math.Inf(-1)))
			add(last, some, math.NaN())
		}
		last, some := lastWord(tail, x)
		add(last, some, x)
	}
	add(math.MaxUint64, true, math.NaN())
	return unlisted
}

// lastWord returns the last word w with (w + ½)/2^64 ≤ P(X ≤ x), if there is one.
func lastWord(tail func(float64, bool) float64, x float64) (w uint64, some bool) {
	if below := tail(x, false); below <= 0.5 {
		count := uint64(math.Round(below * 0x1p64))
		return count - 1, count > 0
	}
	return ^uint64(math.Round(tail(x, true) * 0x1p64)), true
}

// lookUp returns the value of the word's run.
func (g *Guide) lookUp(word uint64) float64 {
	cell := word >> g.shift
	runs := g.runs[g.first[cell]:]
	if cell+1 < uint64(len(g.first)) {
		runs = runs[:g.first[cell+1]-g.first[cell]+1]
	}
	return runs[sort.Search(len(runs)-1, func(i int) bool { return runs[i].last >= word })].value
}

// Draw returns the quantile at u = (word + ½)/2^64.
func (g *Guide) Draw(word uint64) float64 {
	if g.even != nil {
		return g.even.draw(word)
	}
	if x := g.lookUp(word); !math.IsNaN(x) {
		return x
	}
	if g.ramp != nil {
		return g.ramp.draw(word)
	}
	return exactDraw(g.law, word)
}

func exactDraw(l law.Law, word uint64) float64 { return l.Quantile(philox.Tail(word)) }

// Map sets dst[i] to Draw(words[i]) for each word.
func (g *Guide) Map(dst []float64, words []uint64) {
	switch {
	case g.even != nil:
		for i, word := range words {
			dst[i] = g.even.draw(word)
		}
	case g.ramp != nil:
		g.mapWithRamp(dst, words)
	default:
		g.mapPlainly(dst, words)
	}
}

func (g *Guide) mapPlainly(dst []float64, words []uint64) {
	for len(words) > 0 {
		n := g.mapListed(dst, words)
		if n < len(words) {
			dst[n] = g.Draw(words[n])
			n++
		}
		dst, words = dst[n:], words[n:]
	}
}

// mapListed maps words until one takes more than a step, and returns how many it did. With no
// call in the loop, everything stays in registers.
func (g *Guide) mapListed(dst []float64, words []uint64) int {
	runs, first, shift := g.runs, g.first, g.shift&63
	dst = dst[:len(words)]
	for i, word := range words {
		at := uint64(first[word>>shift])
		_, beyond := bits.Sub64(runs[at].last, word, 0)
		r := runs[at+beyond]
		if r.last < word || math.IsNaN(r.value) {
			return i
		}
		dst[i] = r.value
	}
	return len(words)
}

// mapWithRamp gathers the words that are not listed, so that the ramp gets them in bulk.
func (g *Guide) mapWithRamp(dst []float64, words []uint64) {
	var places [batch]uint16
	var unlisted [batch]uint64
	var draws [batch]float64
	for len(words) > 0 {
		n, count := min(len(words), batch), 0
		for i, word := range words[:n] {
			r := g.runs[g.first[word>>(g.shift&63)]]
			if r.last < word {
				r.value = g.lookUp(word)
			}
			dst[i], places[count], unlisted[count] = r.value, uint16(i), word
			if math.IsNaN(r.value) {
				count++
			}
		}
		g.ramp.mapBatch(draws[:count], unlisted[:count])
		for i, place := range places[:count] {
			dst[place] = draws[i]
		}
		dst, words = dst[n:], words[n:]
	}
}

// Fill sets dst to the draws from first on, with the words of sequence.
func (g *Guide) Fill(dst []float64, sequence philox.Sequence, first uint64) {
	var words [batch]uint64
	for len(dst) > 0 {
		n := min(len(dst), batch-int(first%2))
		sequence.Fill(words[:n], first)
		g.Map(dst, words[:n])
		dst, first = dst[n:], first+uint64(n)
	}
}
