package continuous

import (
	"cmp"
	"slices"

	"github.com/variate/variate/internal/law"
)

// An atom is the shape of a single value.
type atom struct {
	value float64
	// doubtful marks a jump no greater than the rounding of the constants on its two sides.
	doubtful bool
}

func (a atom) share(float64, bool) float64       { return 0 }
func (a atom) place(float64, bool, bool) float64 { return a.value }

func atomAt(atoms []law.Atom, x float64) (prob float64, found bool) {
	i, found := slices.BinarySearchFunc(atoms, x, func(a law.Atom, x float64) int { return cmp.Compare(a.Value, x) })
	if !found {
		return 0, false
	}
	return atoms[i].Prob, true
}

func likeliestAtom(atoms []law.Atom) float64 {
	best := atoms[0]
	for _, a := range atoms {
		if a.Prob > best.Prob*(1+tie) {
			best = a
		}
	}
	return best.Value
}

// kindOf returns the kind of a law with these atoms, whose probabilities may be off by so much in all.
func kindOf(atoms []law.Atom, tolerance float64) law.Kind {
	sum := 0.0
	for _, a := range atoms {
		sum += a.Prob
	}
	switch {
	case sum > 1-tolerance:
		return law.Discrete
	case sum > 0:
		return law.Mixed
	}
	return law.Continuous
}
