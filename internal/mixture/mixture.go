// Package mixture builds the law that follows each of several others with a given probability.
package mixture

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// A Part is a law and its weight.
type Part struct {
	Law    law.Law
	Weight float64
}

// A Law is a mixture. It implements [law.Law].
type Law struct {
	parts    []Part // their weights are positive, and add up to 1
	summary  law.Summary
	integers bool
	marks    func() *marks
	reaches  func() []reach
}

// New returns the mixture of the parts, whose weights are finite and not negative.
func New(parts []Part) (*Law, error) {
	var total wide.Float
	for _, part := range parts {
		total = total.Add(wide.From(part.Weight))
	}
	m := &Law{integers: true}
	for _, part := range parts {
		if share := wide.From(part.Weight).Div(total).Float64(); share > 0 {
			m.parts = append(m.parts, Part{part.Law, share})
			m.integers = m.integers && discrete.OnIntegers(part.Law)
		}
	}
	if len(m.parts) == 0 {
		return nil, law.Refuse(law.NoMass, math.NaN(), "every part has the weight zero")
	}
	m.summarize()
	m.summary.Mass, m.summary.LogMass = total.Float64(), total.Log64()
	m.marks = sync.OnceValue(m.findMarks)
	m.reaches = sync.OnceValue(func() []reach { return findReaches(m.parts) })
	return m, nil
}

func (m *Law) summarize() {
	s := law.Summary{Kind: m.parts[0].Law.Summary().Kind, Proven: true}
	listed := true
	for _, part := range m.parts {
		own := part.Law.Summary()
		if own.Kind != s.Kind {
			s.Kind = law.Mixed
		}
		s.Support = append(s.Support, own.Support...)
		s.Error, s.Proven = max(s.Error, own.Error), s.Proven && own.Proven
		listed = listed && (own.Kind == law.Continuous || own.Atoms != nil)
		for _, atom := range own.Atoms {
			s.Atoms = append(s.Atoms, law.Atom{Value: atom.Value, Prob: atom.Prob * part.Weight})
		}
	}
	s.Support, s.Atoms = law.Union(s.Support), merged(s.Atoms)
	if !listed {
		s.Atoms = nil
	}
	m.summary = s
}

func merged(atoms []law.Atom) []law.Atom {
	slices.SortStableFunc(atoms, func(a, b law.Atom) int { return cmp.Compare(a.Value, b.Value) })
	var joined []law.Atom
	for _, atom := range atoms {
		if last := len(joined) - 1; last >= 0 && atom.Value == joined[last].Value {
			joined[last].Prob += atom.Prob
		} else {
			joined = append(joined, atom)
		}
	}
	return joined
}

// Parts returns the parts that count, with weights that add up to 1. The caller must not change them.
func (m *Law) Parts() []Part { return m.parts }

// Summary implements [law.Law].
func (m *Law) Summary() law.Summary { return m.summary }

// OnIntegers reports whether every part says that it takes only integers.
func (m *Law) OnIntegers() bool { return m.integers }

// Likely returns the likely atoms of all the parts, in ascending order.
func (m *Law) Likely() []float64 {
	var values []float64
	for _, part := range m.parts {
		values = append(values, discrete.Likely(part.Law)...)
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// Prob implements [law.Law].
func (m *Law) Prob(x float64) float64 {
	sum := 0.0
	for _, part := range m.counting(x) {
		sum += part.Weight * part.Law.Prob(x)
	}
	return sum
}

// LogProb implements [law.Law].
func (m *Law) LogProb(x float64) float64 {
	sum := math.Inf(-1)
	for _, part := range m.counting(x) {
		term := wide.From(part.Weight).Log64() + part.Law.LogProb(x)
		if sum, term = max(sum, term), min(sum, term); !math.IsInf(term, 0) {
			sum += math.Log1p(math.Exp(term - sum))
		}
	}
	return sum
}

// counting returns the parts that have an atom at x, or all if none has: beside an atom, a density
// counts for nothing.
func (m *Law) counting(x float64) []Part {
	if m.summary.Kind != law.Mixed {
		return m.parts
	}
	var atomic []Part
	for _, part := range m.parts {
		if hasAtom(part.Law, x) {
			atomic = append(atomic, part)
		}
	}
	if atomic == nil {
		return m.parts
	}
	return atomic
}

func hasAtom(l law.Law, x float64) bool {
	if m, ok := l.(*Law); ok {
		return slices.ContainsFunc(m.parts, func(part Part) bool { return hasAtom(part.Law, x) })
	}
	s := l.Summary()
	if s.Kind == law.Discrete {
		return l.Prob(x) > 0
	}
	return slices.ContainsFunc(s.Atoms, func(atom law.Atom) bool { return atom.Value == x })
}

// Moments implements [law.Law].
func (m *Law) Moments() (mean, variance float64) {
	means := make([]float64, len(m.parts))
	for i, part := range m.parts {
		var own float64
		means[i], own = part.Law.Moments()
		mean, variance = mean+part.Weight*means[i], variance+part.Weight*own
	}
	switch {
	case math.IsNaN(mean):
		return mean, mean
	case math.IsInf(mean, 0):
		return mean, variance
	}
	for i, part := range m.parts {
		variance += part.Weight * (means[i] - mean) * (means[i] - mean)
	}
	return mean, variance
}
