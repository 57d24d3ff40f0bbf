package tabulated

import (
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/wide"
)

// A Sample is the empirical law of its observations. It holds nothing but them, in order, and a
// draw is one multiplication and one load.
type Sample struct {
	sorted []float64
	mass   float64 // 1, or the share that a domain has kept
}

// NewSample returns the law of the observations, of which there is at least one.
func NewSample(observations []float64) *Sample {
	sorted := make([]float64, len(observations))
	for i, x := range observations {
		sorted[i] = x + 0 // −0 + 0 is 0
	}
	slices.Sort(sorted)
	return &Sample{sorted: sorted, mass: 1}
}

// Within implements [Law].
func (s *Sample) Within(r law.Range) (Law, error) {
	from, to := inside(s.sorted, r)
	if from == to {
		return nil, nothingWithin(r, s)
	}
	return &Sample{sorted: s.sorted[from:to], mass: s.share(to - from)}, nil
}

func (s *Sample) share(count int) float64 { return float64(count) / float64(len(s.sorted)) }

// Draw returns the quantile at u = (word + ½)/2^64, which is observation ⌊u·n⌋.
func (s *Sample) Draw(word uint64) float64 {
	return s.sorted[philox.Index(word, uint64(len(s.sorted)))]
}

// Map sets dst[i] to Draw(words[i]) for each word.
func (s *Sample) Map(dst []float64, words []uint64) {
	for i, word := range words {
		dst[i] = s.Draw(word)
	}
}

// Fill sets dst to the draws from first on, with the words of sequence.
func (s *Sample) Fill(dst []float64, sequence philox.Sequence, first uint64) {
	var words [384]uint64 // a whole number of steps of every Philox kernel
	for len(dst) > 0 {
		n := min(len(dst), len(words))
		sequence.Fill(words[:n], first)
		s.Map(dst, words[:n])
		dst, first = dst[n:], first+uint64(n)
	}
}

// runs yields each distinct value and how often it was observed.
func (s *Sample) runs() iter.Seq2[float64, int] {
	return func(yield func(float64, int) bool) {
		start := 0
		for i, x := range s.sorted {
			if i+1 < len(s.sorted) && s.sorted[i+1] == x {
				continue
			}
			if !yield(x, i+1-start) {
				return
			}
			start = i + 1
		}
	}
}

// Likely returns the distinct values.
func (s *Sample) Likely() []float64 { return slices.Compact(slices.Clone(s.sorted)) }

// Quantile implements [law.Law].
func (s *Sample) Quantile(p float64, upper bool) float64 {
	last := len(s.sorted) - 1
	if upper {
		return s.sorted[sort.Search(last, func(i int) bool { return s.share(last-i) <= p })]
	}
	return s.sorted[sort.Search(last, func(i int) bool { return s.share(i+1) >= p })]
}

// Knots implements [law.Law].
func (s *Sample) Knots(upper bool) (breaks, probes []float64) {
	below := 0
	for _, count := range s.runs() {
		below += count
		p := s.share(below)
		if upper {
			p = s.share(len(s.sorted) - below)
		}
		if p > 0 && p <= 0.5 {
			breaks = append(breaks, p)
		}
	}
	slices.Sort(breaks)
	return breaks, nil
}

// Tail implements [law.Law].
func (s *Sample) Tail(x float64, upper bool) float64 {
	if upper {
		return s.share(len(s.sorted) - upTo(s.sorted, x))
	}
	return s.share(upTo(s.sorted, x))
}

// Prob implements [law.Law].
func (s *Sample) Prob(x float64) float64 {
	from, to := inside(s.sorted, law.Range{Low: x, High: x})
	return s.share(to - from)
}

// LogProb implements [law.Law].
func (s *Sample) LogProb(x float64) float64 { return math.Log(s.Prob(x)) }

// Moments implements [law.Law].
func (s *Sample) Moments() (mean, variance float64) {
	return moments(len(s.sorted), len(s.sorted)/2, func(i int) (mass, mean, deviation wide.Float) {
		return wide.From(1), wide.From(s.sorted[i]), wide.Float{}
	})
}

// Mode implements [law.Law].
func (s *Sample) Mode() float64 {
	mode, most, fewest := 0.0, 0, len(s.sorted)
	for x, count := range s.runs() {
		if fewest = min(fewest, count); count > most {
			mode, most = x, count
		}
	}
	if most == fewest && most < len(s.sorted) {
		return math.NaN()
	}
	return mode
}

// Summary implements [law.Law].
func (s *Sample) Summary() law.Summary {
	return law.Summary{
		Kind: law.Discrete, Support: []law.Range{{Low: s.sorted[0], High: s.sorted[len(s.sorted)-1]}},
		Mass: s.mass, LogMass: math.Log(s.mass), Error: rounding, Proven: true,
	}
}
