package joint

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/special"
)

// A region has a range for each variable. None of them holds 0.
type region [MaxVariables]interval.Interval

// A point has a value for each variable.
type point = [MaxVariables]float64

// A box is a region with bounds on the density.
type box struct {
	sides     region
	log       interval.Interval // encloses log f
	logVolume float64
	cuts      [MaxVariables]uint16 // how often each side has been cut
	steepest  int                  // the side along which log f changes most, or −1 if that is not known
	doubtful  bool                 // f may be negative or undefined in it
}

func (b *box) logArea() float64 { return b.log.Hi + b.logVolume }

// logGap returns the log of the volume between the box's hat and its squeeze.
func (b *box) logGap() float64 {
	if math.IsInf(b.log.Hi, 0) {
		return b.log.Hi
	}
	return b.logArea() + math.Log(-math.Expm1(b.log.Lo-b.log.Hi))
}

// at returns the value of variable v at the share t of the way out from 0.
func (b *box) at(v int, t float64) float64 {
	near, far := b.sides[v].Lo, b.sides[v].Hi
	if far < 0 {
		near, far = far, near
	}
	// The conversion forbids fusing, which would make draws differ between CPUs.
	return min(max(near+float64((far-near)*t), b.sides[v].Lo), b.sides[v].Hi)
}

// inner returns a point inside the box, off any line that a formula is likely to single out.
func (b *box) inner() (x point) {
	for v := range x {
		x[v] = b.at(v, 0.4873913+0.0131*float64(v))
	}
	return x
}

// halves returns the two parts of b, with no bounds yet.
func (b *box) halves(v int, cut float64) (low, high box) {
	low = box{sides: b.sides, cuts: b.cuts}
	low.cuts[v]++
	high = low
	low.sides[v].Hi, high.sides[v].Lo = cut, cut
	return low, high
}

// cutsOf returns the places worth trying to cut a side at: halfway, and between its scales.
func cutsOf(side interval.Interval) []float64 {
	const (
		scales = 16   // the ratio of the ends from which the second is tried
		vast   = 1e20 // the size from which halving would take too long
	)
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

// A bounder encloses the density over boxes.
type bounder struct {
	variables int
	tapes     []*expr.Tape // the formula and, if that differs, the same with its squares completed
	encloser  expr.Encloser
	// floor is a guess at the log of an area too small to need another cut. It only guides the cuts.
	floor float64
	peels bool
}

func newBounder(formula *expr.Node, variables []string) (*bounder, error) {
	b := &bounder{variables: len(variables), floor: -inf}
	formulas := []*expr.Node{formula}
	if squares := completeSquares(formula); !squares.Same(formula) {
		formulas = append(formulas, squares)
	}
	for _, f := range formulas {
		tape, err := expr.Compile(f, variables...)
		if err != nil {
			return nil, err
		}
		b.tapes = append(b.tapes, tape)
	}
	return b, nil
}

// spans returns the variables over a region, each held fixed at some value in its range, so that a
// derivative along any one of them is a partial derivative.
func (b *bounder) spans(sides *region) (spans [MaxVariables]enclosure.Span) {
	for v := range b.variables {
		spans[v] = enclosure.Free(sides[v])
		spans[v].Slope, spans[v].Rate = interval.Interval{}, interval.Interval{}
	}
	return spans
}

// rough sets the bounds that plain intervals give, and reports whether log f is smooth in the box.
func (b *bounder) rough(x *box) (smooth bool) {
	x.log, x.logVolume, x.steepest, x.doubtful = interval.Entire(), 0, -1, true
	for _, side := range x.sides[:b.variables] {
		x.logVolume += special.Log(side.Width())
	}
	spans := b.spans(&x.sides)
	for _, tape := range b.tapes {
		f := b.encloser.Enclose(tape, spans[:b.variables]...)
		x.log = x.log.Meet(rejection.LogOfPositive(f))
		x.doubtful = x.doubtful && (f.Defined != enclosure.Defined || f.Value.Lo < 0)
		smooth = f.Sign > 0 && f.Defined == enclosure.Defined && !f.Edge.Found
	}
	return smooth
}

// bound sets the box's bounds. Where it can, it narrows them by the mean value theorem, from the
// centre that gives the least upper bound (Baumann 1988): a corner, if f is monotone. A likelihood
// of many observations needs that, since its terms all but cancel.
func (b *bounder) bound(x *box) {
	if !b.rough(x) || x.log.Width() == 0 {
		return
	}
	tape, spans := b.tapes[len(b.tapes)-1], b.spans(&x.sides)
	var centre region
	var change interval.Interval
	steepest, most := 0, 0.0
	for v, side := range x.sides[:b.variables] {
		fixed := spans[v]
		spans[v] = enclosure.Linear(side)
		rate := b.encloser.Enclose(tape, spans[:b.variables]...).Rate
		spans[v] = fixed
		centre[v] = interval.Point(bestCentre(side, rate))
		change = change.Add(rate.Mul(side.Sub(centre[v])))
		if swing := rate.Mag() * side.Width(); !(swing <= most) {
			steepest, most = v, swing
		}
	}
	spans = b.spans(&centre)
	if f := b.encloser.Enclose(tape, spans[:b.variables]...); f.Sign > 0 {
		x.log = x.log.Meet(f.Log.Add(change))
	}
	// Over more e-folds than this, the gradient says little about which cut would help.
	const telling = 30
	if most < telling && most > 0 {
		x.steepest = steepest
	}
}

func bestCentre(side, rate interval.Interval) float64 {
	switch {
	case rate.Lo >= 0:
		return side.Hi
	case rate.Hi <= 0:
		return side.Lo
	case rate.Width() == inf:
		return side.Lo/2 + side.Hi/2
	}
	return min(side.Lo+side.Width()*(rate.Hi/rate.Width()), side.Hi)
}

// split returns the two parts of a box with their bounds, unless it is flat or too small to cut.
func (b *bounder) split(x *box) (low, high box, ok bool) {
	if x.log.Width() < 1e-9 {
		return low, high, false
	}
	if v := x.steepest; v >= 0 && cutsOf(x.sides[v]) != nil {
		low, high = x.halves(v, x.sides[v].Lo/2+x.sides[v].Hi/2)
	} else if low, high, ok = b.peel(x); !ok {
		if low, high, ok = b.bestSplit(x); !ok {
			return low, high, false
		}
	}
	b.bound(&low)
	b.bound(&high)
	return low, high, true
}

// peel cuts as much off the outer end of the longest side as will never need another cut. Under a
// heavy tail that is only a thin layer, but any deeper cut would leave two boxes to work on, and so
// on for each variable.
func (b *bounder) peel(x *box) (low, high box, ok bool) {
	const long = 1e3
	v := 0
	for other := range b.variables {
		if x.sides[other].Mag() > x.sides[v].Mag() {
			v = other
		}
	}
	side := x.sides[v]
	if !b.peels || side.Mag() < long {
		return low, high, false
	}
	for _, power := range [...]float64{0.01, 0.1, 0.3, 0.6, 0.82, 0.92, 0.97} {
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
			if scales := math.Log(side.Mag() / max(side.Mig(), 1)); i == len(cuts)-1 && scales > 4 {
				loss -= vastness * scales
			}
			if loss < best-1e-3 {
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
	return whole - logSum(a, b)
}

// logSum returns log(e^a + e^b).
func logSum(a, b float64) float64 {
	if math.IsInf(a, 0) || math.IsInf(b, 0) {
		return max(a, b)
	}
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}
