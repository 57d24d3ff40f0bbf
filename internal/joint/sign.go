package joint

import (
	"context"
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/rejection"
)

// signWork is the budget for showing the density to be defined and not negative, in enclosed steps.
const signWork = 600_000

// checkSign looks for a point where the density is negative or undefined, and reports whether it
// has proven that there is none. Boxes that may hold one are cut breadth first.
func (p Problem) checkSign(ctx context.Context) (proven bool, err error) {
	b, err := newBounder(p.Formula, p.Variables)
	if err != nil {
		return false, err
	}
	open := p.orthants()
	for ; len(open) > 0 && b.encloser.Steps() < signWork; open = open[1:] {
		x := open[0]
		if b.rough(&x); !x.doubtful {
			continue
		}
		v, cut := x.leastCut(b.variables)
		if err := p.checkPoint(b, x.probe(b.variables)); err != nil {
			return false, err
		}
		low, high := x.halves(v, cut)
		open = append(open, low, high)
	}
	return len(open) == 0, ctx.Err()
}

// probe returns a point near where the box would be cut, but off the cuts and the diagonals.
func (b *box) probe(variables int) (x point) {
	const aside = 1e-3
	for v, side := range b.sides[:variables] {
		x[v] = usualCut(side) * (1 - aside*float64(v+1)*side.Width()/side.Mag())
	}
	return x
}

// usualCut returns a place inside a side, toward the scale of 1 if the side reaches far beyond it.
func usualCut(side interval.Interval) float64 {
	const farBeyond = 64
	if side.Mag() > farBeyond*max(side.Mig(), 1) {
		return math.Copysign(rejection.Gallop(max(side.Mig(), 1/side.Mag()), side.Mag()), side.Lo)
	}
	return side.Lo/2 + side.Hi/2
}

// leastCut returns the side whose turn it is, and where to cut it.
func (b *box) leastCut(variables int) (least int, cut float64) {
	for v := range variables {
		if b.cuts[v] < b.cuts[least] {
			least = v
		}
	}
	return least, usualCut(b.sides[least])
}

// checkPoint refuses a density that is negative or undefined at x and within rounding of it.
func (p Problem) checkPoint(b *bounder, x point) error {
	const rounding = 1e-14
	var around region
	for v := range b.variables {
		around[v] = interval.Point(x[v]).Widen(rounding)
	}
	spans := b.spans(&around)
	switch f := b.encloser.Enclose(b.tapes[0], spans[:b.variables]...); {
	case f.Defined == enclosure.Undefined:
		return law.Refuse(law.Undefined, math.NaN(), "the density is undefined at %s", p.place(x)).
			Advise("narrow the domains, or switch it off there with a condition, as in (x^2 + y^2 < 1) * ...")
	case f.Sign < 0 && f.Defined == enclosure.Defined:
		return law.Refuse(law.Negative, math.NaN(), "the density is negative at %s", p.place(x)).
			Advise("narrow the domains, or write max(0, ...) if it is meant to be cut off there")
	}
	return nil
}
