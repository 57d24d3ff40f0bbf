package discrete

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/queue"
	"github.com/variate/variate/internal/wide"
)

const (
	// shortest is the most integers that are summed one by one, which then costs no more than a fit.
	shortest = 128
	// finest is the tolerance of a fit. A step of the CDF below 2^53 is at least a thousand times as much.
	finest = 1e-19
	// coarsest is that of a stretch that hardly counts, whose sums must still rise.
	coarsest = 1e-3
	// The nodes that a fit needs if enclosures vouch for the stretch, and if they do not.
	fewestTame, fewestUntame = 9, 17
	// loose is the log of the factor by which an enclosure must overshoot before samples are believed instead.
	loose = 32
)

// A block is a stretch that has been summed: by a polynomial, or term by term from low on.
type block struct {
	low   float64
	terms []wide.Float
	sum   *polynomial
}

// An explorer sums the weights of a class. It takes the stretch that could hold the most, and
// sums it or halves it, until all that are left are negligible beside what it has found. No peak
// is passed over, however narrow or distant: the bound of its stretch would hold it.
type explorer struct {
	*weights
	depth
	queue   queue.Queue[*stretch]
	blocks  []block
	found   wide.Float
	proven  bool
	audited int
}

// explore sums the weights from low to high, which are finite.
func (e *explorer) explore(low, high float64) {
	e.add(low, high)
	for e.queue.Len() > 0 && e.running() {
		if e.negligible(e.queue.Top().bound) {
			e.audit()
		} else {
			e.settle(e.queue.Take())
		}
	}
	if e.queue.Len() > 0 {
		e.proven = false
		if worst := e.queue.Top(); !(worst.bound+math.Log(float64(e.queue.Len())) < e.found.Log64()+e.most) {
			e.fail(law.OverLimit, e.value(worst.low))
		}
	}
}

func (e *explorer) negligible(logMass float64) bool {
	share := e.wanted
	if e.steps > easyWork {
		share = e.needed
	}
	return logMass < e.found.Log64()+share || math.IsInf(logMass, -1)
}

// assess returns the stretch from low to high, or nil if it has no weight at all.
func (e *explorer) assess(low, high float64) *stretch {
	span := e.enclose(low, high)
	if span.Defined == enclosure.Undefined || span.Sign < 0 {
		e.weight(max(low, min(0, high))) // reports the fault, at the place nearest to 0
	}
	defined := span.Defined == enclosure.Defined
	if span.IsZero() && defined || span.Defined == enclosure.Undefined && e.at(low).IsNaN() && e.at(high).IsNaN() {
		return nil
	}
	s := &stretch{
		low: low, high: high, spread: span.Log.Width(),
		valid:  (defined || e.natural) && (span.Sign > 0 || span.Value.Lo >= 0),
		smooth: defined && !span.Edge.Found, open: span.Open(), tame: span.Tame(),
	}
	if s.bound = span.Log.Hi + math.Log(s.count()); math.IsNaN(s.bound) {
		s.bound = math.Inf(1)
	}
	return s
}

func (e *explorer) add(low, high float64) {
	if s := e.assess(low, high); s != nil {
		e.queue.Add(s, s.bound)
	}
}

func (e *explorer) settle(s *stretch) {
	if s.short() {
		e.list(s)
		return
	}
	if e.trustsSamples(s) && e.hidesNothing(s) && (e.lower(s) || e.sum(s)) || e.sumWaves(s) {
		return
	}
	cut := middle(s.low, s.high)
	e.add(s.low, cut)
	e.add(next(cut), s.high)
}

// trustsSamples reports whether enclosures show that samples of s miss nothing, or else are so loose
// that halving s would not help.
func (e *explorer) trustsSamples(s *stretch) bool {
	switch {
	case s.tame || !s.near():
		return s.tame
	case s.open:
		return s.spread > 2*loose
	}
	return s.smooth && e.hopeless(s)
}

// list sums s term by term. Beyond 2^53 each float64 stands for the integers that it passes.
func (e *explorer) list(s *stretch) {
	b := block{low: s.low}
	for j := s.low; j <= s.high; j = next(j) {
		term := e.weight(j).Scale(j - previous(j))
		b.terms, e.found = append(b.terms, term), e.found.Add(term)
	}
	e.blocks = append(e.blocks, b)
}

// sum sums s by a polynomial, if one fits.
func (e *explorer) sum(s *stretch) bool {
	fewest := fewestUntame
	if s.tame {
		fewest = fewestTame
	}
	p := fit(e.weight, s.low, s.high, e.tolerance(s), fewest)
	if p == nil {
		return false
	}
	e.keep(s, p)
	e.proven = e.proven && s.tame && s.valid
	return true
}

// tolerance returns how close a fit to s must be. A light stretch need be no closer than what may be left out.
func (e *explorer) tolerance(s *stretch) float64 {
	return max(finest, min(math.Exp(e.found.Log64()+e.wanted-s.bound), coarsest))
}

func (e *explorer) keep(s *stretch, p *polynomial) {
	e.blocks, e.found = append(e.blocks, block{low: s.low, sum: p}), e.found.Add(p.mass)
}

// hopeless reports whether enclosures say next to nothing even of a sliver of s. So it is with a
// ratio of gamma functions far out, whose logarithms cancel.
func (e *explorer) hopeless(s *stretch) bool {
	const slivers = 256 // eight more halvings
	high := s.low + math.Ceil(s.count()/slivers)
	bound := e.enclose(s.low, high).Log.Hi
	seen, reference := max(e.weight(s.low).Log64(), e.weight(high).Log64()), max(e.found.Log64(), 0)
	return bound > seen+1 && bound-reference > (seen-reference)/2
}

// lower puts s back with the bound that samples give it, if they rise or fall steadily and stay
// far below its enclosure.
func (e *explorer) lower(s *stretch) bool {
	if s.sampled {
		return false
	}
	first, last := e.weight(s.low), e.weight(s.high)
	bound := max(first.Log64(), last.Log64()) + math.Log(s.count())
	if bound > s.bound-loose {
		return false
	}
	if math.IsInf(bound, -1) && !s.tame && e.tellsZero(e.tape, s) {
		return false
	}
	if _, weights := s.sample(e.weight); !steady(weights) {
		return false
	}
	s.bound, s.sampled = bound, true
	e.queue.Add(s, s.bound)
	return true
}

// audit empties the queue of negligible stretches. It spends a little on those that only samples
// call negligible, or that may hold a negative or undefined weight, and gives back any that turns
// out to count.
func (e *explorer) audit() {
	const (
		mostAudited = 300 // stretches: several descents from the top
		fewest      = 8   // integers, which are as quick to list as to halve
	)
	pending := e.queue.Items()
	for e.queue = (queue.Queue[*stretch]{}); len(pending) > 0 && e.err == nil; pending = pending[1:] {
		s := pending[0]
		if s == nil || s.valid && !s.sampled && e.negligible(s.bound) {
			continue
		}
		if e.audited++; e.audited > mostAudited {
			e.proven = false
			continue
		}
		cut := middle(s.low, s.high)
		switch {
		case s.count() <= fewest:
			e.list(s)
		case !e.negligible(e.weight(cut).Log64()):
			e.add(s.low, cut)
			e.add(next(cut), s.high)
		case s.low < s.high:
			pending = append(pending, e.assess(s.low, cut), e.assess(next(cut), s.high))
		}
	}
}
