package joint

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/special"
)

const (
	// vast is the size from which halving a side would take too long.
	vast = 1e20
	// flat is the distance between the bounds on log f at which a box needs no cut.
	flat = 1e-9
)

// cutsOf returns the places worth trying to cut a side at: halfway, and between its scales.
func cutsOf(side interval.Interval) []float64 {
	const scales = 16 // the ratio of the ends from which the second is tried
	halfway := side.Lo/2 + side.Hi/2
	between := math.Copysign(rejection.Gallop(side.Mig(), side.Mag()), halfway)
	switch {
	case side.Width() <= 0x1p-50*side.Mag():
		return nil
	case side.Mag() <= scales*side.Mig():
		return []float64{halfway}
	case side.Mag() > vast:
		return []float64{between}
	}
	return []float64{halfway, between}
}

// split returns the two parts of a box with their bounds, unless it is flat or too small to cut.
func (b *bounder) split(x *box) (low, high box, ok bool) {
	if x.log.Width() < flat {
		return low, high, false
	}
	if low, high, ok = b.peel(x); !ok {
		low, high, ok = x.plainSplit()
	}
	if !ok {
		low, high, ok = b.bestSplit(x)
	}
	if !ok {
		return low, high, false
	}
	b.bound(&low)
	b.bound(&high)
	return low, high, true
}

// plainSplit makes the cut that needs no trying out, if there is one.
func (b *box) plainSplit() (low, high box, ok bool) {
	v := slices.IndexFunc(b.sides[:], func(side interval.Interval) bool { return side.Mig() < 1/vast && side.Mag() > vast })
	if v >= 0 {
		low, high = b.halves(v, math.Copysign(1, b.sides[v].Lo))
		return low, high, true
	}
	if v = b.steepest; v < 0 || cutsOf(b.sides[v]) == nil {
		return low, high, false
	}
	cuts := cutsOf(b.sides[v])
	if long(b.sides[v]) {
		cuts = cuts[len(cuts)-1:]
	}
	low, high = b.halves(v, cuts[0])
	return low, high, true
}

// peel cuts as much off the outer end of the longest side as will never need another cut. Under a
// heavy tail that is only a thin layer, but any deeper cut would leave two boxes to work on, and so
// on for each variable.
func (b *bounder) peel(x *box) (low, high box, ok bool) {
	v := 0
	for other := range b.variables {
		if x.sides[other].Mag() > x.sides[v].Mag() {
			v = other
		}
	}
	side := x.sides[v]
	const outThere = 1e3 // nearer in, the ordinary cuts are as good
	if !b.peels || x.steepest >= 0 || side.Mag() < outThere {
		return low, high, false
	}
	for _, power := range [...]float64{0.01, 0.1, 0.3, 0.6, 0.82, 0.92, 0.97} { // the deepest first
		cut := special.Pow(side.Mag(), power)
		if cut < 2*max(side.Mig(), 1) {
			continue
		}
		low, high = x.halves(v, math.Copysign(cut, side.Lo))
		outer := &high
		if side.Lo < 0 {
			outer = &low
		}
		if b.rough(outer); outer.logArea() <= b.floor {
			return low, high, true
		}
	}
	return low, high, false
}

// bestSplit tries every cut. When none gains much, the sides take turns, the vast ones first.
func (b *bounder) bestSplit(x *box) (low, high box, ok bool) {
	const (
		turn     = 0.02 // the gain, in e-folds, that a side must make for each cut it has had
		vastness = 0.05 // the gain that is credited for each e-fold of its length
		several  = 4    // the e-folds from which that is done
		tie      = 1e-3 // so that rounding does not pick the side
	)
	whole := *x
	b.rough(&whole)
	best := inf
	for v, side := range x.sides[:b.variables] {
		cuts := cutsOf(side)
		for i, cut := range cuts {
			a, c := x.halves(v, cut)
			b.rough(&a)
			b.rough(&c)
			loss := -gain(whole.logGap(), a.logGap(), c.logGap()) + turn*float64(x.cuts[v])
			if scales := math.Log(side.Mag() / max(side.Mig(), 1)); i == len(cuts)-1 && scales > several {
				loss -= vastness * scales
			}
			if loss < best-tie {
				low, high, best, ok = a, c, loss, true
			}
		}
	}
	return low, high, ok
}

// gain returns by how many e-folds two parts have less of a gap than their whole.
func gain(whole, a, b float64) float64 {
	switch {
	case whole == -inf, whole == inf && min(a, b) == inf:
		return 0
	case max(a, b) == inf: // the trouble is confined to one
		return 1
	}
	return whole - special.LogSum(a, b)
}
