// Package mixture builds the law that follows each of several others with a given probability.
//
// A tail is the weighted sum of the parts' tails (tail.go), and a quantile is a root of that between
// two marks (marks.go, quantile.go). For drawing, polynomials stand in for the sum (patch.go),
// or, among many atoms, for the parts that have a density (gaps.go).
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
	parts    []Part // none is a mixture; their weights are positive, and add up to 1
	summary  law.Summary
	integers bool // every part takes only integers
	lattice  bool // some part does
	marks    func() *marks
	reaches  func() reaches
}

// New returns the mixture of the parts, whose weights are finite and not negative.
func New(parts []Part) (*Law, error) {
	if totalWeight(parts).Sign() == 0 {
		return nil, law.Refuse(law.NoMass, math.NaN(), "every part has the weight zero")
	}
	return mix(parts), nil
}

func totalWeight(parts []Part) (total wide.Float) {
	for _, part := range parts {
		total = total.Add(wide.From(part.Weight))
	}
	return total
}

// mix is New for parts that have some weight.
func mix(parts []Part) *Law {
	total := totalWeight(parts)
	m := &Law{parts: flattened(parts, total)}
	m.lattice = slices.ContainsFunc(m.parts, func(part Part) bool { return discrete.OnIntegers(part.Law) })
	m.integers = !slices.ContainsFunc(m.parts, func(part Part) bool { return !discrete.OnIntegers(part.Law) })
	m.summarize()
	m.summary.Mass, m.summary.LogMass = total.Float64(), total.Log64()
	m.marks = sync.OnceValue(m.findMarks)
	m.reaches = sync.OnceValue(func() reaches { return findReaches(m.parts) })
	return m
}

// WithMass returns the same law with another mass in its summary.
func (m *Law) WithMass(mass wide.Float) *Law {
	other := *m
	other.summary.Mass, other.summary.LogMass = mass.Float64(), mass.Log64()
	return &other
}

// flattened returns each law once, with its share of the total, and a mixture's parts in its place.
// Otherwise a mixture that is mixed with itself again and again would double in cost each time.
func flattened(parts []Part, total wide.Float) []Part {
	var flat []Part
	index := map[law.Law]int{}
	for _, part := range parts {
		inner := []Part{{part.Law, 1}}
		if m, ok := part.Law.(*Law); ok {
			inner = m.parts
		}
		for _, one := range inner {
			// A share that underflows still has a say in the support, and in whether the moments exist.
			share := max(wide.From(part.Weight).Div(total).Scale(one.Weight).Float64(), math.SmallestNonzeroFloat64)
			if i, seen := index[one.Law]; seen {
				flat[i].Weight += share
			} else if part.Weight > 0 {
				index[one.Law], flat = len(flat), append(flat, Part{one.Law, share})
			}
		}
	}
	return flat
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
	if s.Kind != law.Discrete {
		s.Error += patchTolerance
	}
	m.summary = s
}

// merged returns the atoms in order, with those of one value joined.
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
	return distinct(values)
}

// Prob implements [law.Law].
func (m *Law) Prob(x float64) float64 { return probOf(m.counting(m.parts, x), x) }

func probOf(parts []Part, x float64) float64 {
	sum := 0.0
	for _, part := range parts {
		sum += part.Weight * part.Law.Prob(x)
	}
	return sum
}

// LogProb implements [law.Law].
func (m *Law) LogProb(x float64) float64 {
	sum := math.Inf(-1)
	for _, part := range m.counting(m.parts, x) {
		term := wide.From(part.Weight).Log64() + part.Law.LogProb(x)
		if sum, term = max(sum, term), min(sum, term); !math.IsInf(term, 0) {
			sum += math.Log1p(math.Exp(term - sum))
		}
	}
	return sum
}

// counting returns those of the parts that have an atom at x, or all if none has: beside an atom, a
// density counts for nothing.
func (m *Law) counting(parts []Part, x float64) []Part {
	if m.summary.Kind == law.Mixed {
		if atomic := withAtom(parts, x); len(atomic) > 0 {
			return atomic
		}
	}
	return parts
}

func withAtom(parts []Part, x float64) []Part {
	return slices.DeleteFunc(slices.Clone(parts), func(part Part) bool { return !hasAtom(part.Law, x) })
}

func hasAtom(l law.Law, x float64) bool {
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

// Mode implements [law.Law]. It is the likeliest atom, or else the top of the density near the
// best of the marks and of the parts' modes.
func (m *Law) Mode() float64 {
	places := slices.Clone(m.marks().places)
	for _, part := range m.parts {
		places = append(places, part.Law.Mode())
	}
	near := m.reaches().partsAt
	places = distinct(slices.DeleteFunc(places, func(x float64) bool {
		return math.IsNaN(x) || math.IsInf(x, 0) || m.summary.Kind == law.Mixed && len(withAtom(near(x), x)) == 0
	}))
	if len(places) == 0 {
		return math.NaN()
	}
	prob := func(x float64) float64 { return probOf(m.counting(near(x), x), x) }
	best, most := 0, 0.0
	for i, x := range places {
		if p := prob(x); p > most {
			best, most = i, p
		}
	}
	if m.summary.Kind != law.Continuous {
		return places[best]
	}
	x, step := places[best], places[min(best+1, len(places)-1)]-places[max(best-1, 0)]
	for range 30 { // a smooth top is level to the last bit within 2^-26 of its width
		step /= 2
		for _, other := range []float64{x - step, x + step} {
			if p := prob(other); p > most {
				x, most = other, p
			}
		}
	}
	return x
}
