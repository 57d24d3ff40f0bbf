package joint

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/special"
)

// A bounder encloses the density over boxes.
type bounder struct {
	variables int
	tapes     []*eval.Tape // the formula and, if that differs, the same with its squares completed
	encloser  eval.Encloser
	// floor is a guess at the log of an area too small to need another cut. It only guides the cuts.
	floor float64
	peels bool // in place of stretching
}

func newBounder(formula *expr.Node, variables []string) (*bounder, error) {
	b := &bounder{variables: len(variables), floor: -inf}
	formulas := []*expr.Node{formula}
	if squares := completeSquares(formula); !squares.Same(formula) {
		formulas = append(formulas, squares)
	}
	for _, f := range formulas {
		tape, err := compile.Tape(f, variables...)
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
		spans[v] = enclosure.Fixed(sides[v])
	}
	return spans
}

// rough sets the bounds that plain intervals give, and reports whether log f is smooth in the box.
func (b *bounder) rough(x *box) (smooth bool) {
	x.log, x.logVolume, x.steepest, x.doubtful, x.stretched = interval.Entire(), 0, -1, true, false
	for _, side := range x.sides[:b.variables] {
		x.logVolume += special.Log(side.Width())
	}
	spans := b.spans(&x.sides)
	for _, tape := range slices.Backward(b.tapes) {
		f := b.encloser.Enclose(tape, spans[:b.variables]...)
		x.log = x.log.Meet(rejection.LogOfPositive(f))
		x.doubtful = x.doubtful && (f.Defined != enclosure.Defined || f.Value.Lo < 0)
		if f.Sign > 0 && f.Defined == enclosure.Defined && !f.Edge.Found {
			return true
		}
	}
	return false
}

// bound sets the box's bounds, and stretches it if that lowers its area. It makes a tail that
// falls as a power of one variable a single box.
func (b *bounder) bound(x *box) {
	if !b.rough(x) || x.log.Width() == 0 {
		return
	}
	b.narrow(x)
	if b.peels || !slices.ContainsFunc(x.sides[:b.variables], long) || x.logArea() < b.floor {
		return
	}
	stretched := box{sides: x.sides, cuts: x.cuts, log: interval.Entire(), steepest: -1, stretched: true}
	for _, side := range x.sides[:b.variables] {
		if long(side) {
			side = side.Abs().Log()
		}
		stretched.logVolume += special.Log(side.Width())
	}
	if b.narrow(&stretched); stretched.logArea() < x.logArea() {
		*x = stretched
	}
}

// narrow applies the mean value theorem, from the centre that gives the least upper bound (Baumann
// 1988): a corner, if f is monotone. A likelihood of many observations needs that, since its terms
// all but cancel.
func (b *bounder) narrow(x *box) {
	// Over more e-folds than this, the gradient says little about which cut would help.
	const telling = 30
	var centre region
	var change interval.Interval
	steepest, most := 0, 0.0
	for v, side := range x.sides[:b.variables] {
		var along interval.Interval
		if x.stretched && long(side) {
			// From the inner end, against log|x|, and with the factor |x|.
			rate := b.along(&x.sides, v, enclosure.Logarithmic(side, side.Abs())).Rate.Scale(math.Copysign(1, side.Lo)).Shift(1)
			centre[v] = interval.Point(math.Copysign(side.Mig(), side.Lo))
			from := centre[v].Abs().Log()
			along = from.Add(rate.Mul(interval.Of(0, side.Abs().Log().Sub(from).Hi)))
		} else {
			rate := b.along(&x.sides, v, enclosure.Linear(side)).Rate
			centre[v] = interval.Point(bestCentre(side, rate))
			along = rate.Mul(side.Sub(centre[v]))
		}
		if change = change.Add(along); along.Width() > most {
			steepest, most = v, along.Width()
		}
	}
	spans := b.spans(&centre)
	if f := b.encloser.Enclose(b.tight(), spans[:b.variables]...); f.Sign > 0 {
		x.log = x.log.Meet(f.Log.Add(change))
	}
	if most > 0 && (most < telling || x.stretched && most < inf) {
		x.steepest = steepest
	}
}

// tight returns the tape with the tightest enclosures.
func (b *bounder) tight() *eval.Tape { return b.tapes[len(b.tapes)-1] }

// along encloses the density over a region, with its derivatives as the variable v runs through its span.
func (b *bounder) along(sides *region, v int, moving enclosure.Span) *enclosure.Span {
	spans := b.spans(sides)
	spans[v] = moving
	return b.encloser.Enclose(b.tight(), spans[:b.variables]...)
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
