package tabulated

import (
	"cmp"
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// mostAtoms is the longest table whose rows a summary lists.
const mostAtoms = 10_000

// A Table takes each of its values with a probability of its own.
type Table struct {
	values []float64    // ascending
	masses []wide.Float // as given: a share of their total may underflow
	atoms  []law.Atom
	shares
}

// NewTable returns the law of the values with their weights. Those of a repeated value add up.
func NewTable(values, weights []float64) (*Table, error) {
	rows := make([]law.Atom, 0, len(values))
	for i, weight := range weights {
		if weight > 0 {
			rows = append(rows, law.Atom{Value: values[i] + 0, Prob: weight}) // −0 + 0 is 0
		}
	}
	if len(rows) == 0 {
		return nil, law.Refuse(law.NoMass, math.NaN(), "every weight is zero")
	}
	slices.SortFunc(rows, func(a, b law.Atom) int { return cmp.Compare(a.Value, b.Value) })
	distinct, masses := make([]float64, 0, len(rows)), make([]wide.Float, 0, len(rows))
	for i, row := range rows {
		if i == 0 || row.Value != rows[i-1].Value {
			distinct, masses = append(distinct, row.Value), append(masses, wide.Float{})
		}
		last := &masses[len(masses)-1]
		*last = last.Add(wide.From(row.Prob))
	}
	return newTable(distinct, masses), nil
}

func newTable(values []float64, masses []wide.Float) *Table {
	t := &Table{values: values, masses: masses, shares: newShares(len(masses), func(i int) wide.Float { return masses[i] })}
	if len(t.values) <= mostAtoms {
		for i, value := range t.values {
			t.atoms = append(t.atoms, law.Atom{Value: value, Prob: t.probs[i]})
		}
	}
	return t
}

// Within implements [Law].
func (t *Table) Within(r law.Range) (Law, error) {
	from, to := inside(t.values, r)
	if from == to {
		return nil, nothingWithin(r, t)
	}
	kept := make([]wide.Float, to-from)
	for i := range kept {
		kept[i] = t.masses[from+i].Div(t.total)
	}
	return newTable(t.values[from:to], kept), nil
}

// Likely returns all the values. The caller must not change them.
func (t *Table) Likely() []float64 { return t.values }

// Quantile implements [law.Law].
func (t *Table) Quantile(p float64, upper bool) float64 { return t.values[t.find(p, upper)] }

// Tail implements [law.Law].
func (t *Table) Tail(x float64, upper bool) float64 {
	if upper {
		return t.above[upTo(t.values, x)]
	}
	return t.below[upTo(t.values, x)]
}

// Prob implements [law.Law].
func (t *Table) Prob(x float64) float64 {
	if i, found := slices.BinarySearch(t.values, x); found {
		return t.probs[i]
	}
	return 0
}

// LogProb implements [law.Law].
func (t *Table) LogProb(x float64) float64 {
	if i, found := slices.BinarySearch(t.values, x); found {
		return t.masses[i].Div(t.total).Log64()
	}
	return math.Inf(-1)
}

// Moments implements [law.Law].
func (t *Table) Moments() (mean, variance float64) {
	return moments(len(t.values), t.find(0.5, false), func(i int) (mass, mean, deviation wide.Float) {
		return t.masses[i], wide.From(t.values[i]), wide.Float{}
	})
}

// Mode implements [law.Law].
func (t *Table) Mode() float64 {
	most := slices.Max(t.probs)
	if len(t.probs) > 1 && most == slices.Min(t.probs) {
		return math.NaN()
	}
	return t.values[slices.Index(t.probs, most)]
}

// Summary implements [law.Law].
func (t *Table) Summary() law.Summary {
	s := t.summary(law.Discrete, law.Range{Low: t.values[0], High: t.values[len(t.values)-1]})
	s.Atoms = t.atoms
	return s
}
