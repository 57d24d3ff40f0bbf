package joint

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/rejection"
)

const (
	// The boxes reach from rejection.Tiny to huge. A mass that has not died away by far is refused.
	huge, far = 0x1p1000, 1e100
	// farShare is the share of the mass that may lie beyond far.
	farShare = 1e-7
	// trialPoints gives the acceptance rate to a few percent.
	trialPoints = 4096
)

// A cover is boxes whose upper bounds make a hat over a formula.
type cover struct {
	Problem
	boxes   []*box
	logArea float64          // under the hat
	curve   *rejection.Curve // the formula over that area
	trial   estimate         // of that curve, whose mass is thus the acceptance rate
}

// newCurve returns a formula over e^logScale, tested in boxes all over the hat.
func (c *cover) newCurve(formula *expr.Node, logScale float64) (*rejection.Curve, error) {
	const (
		tests = 64
		low   = 1e-3 // the share of the hat below which a value's relative error no longer matters
	)
	curve, err := rejection.NewCurve(formula, logScale, c.Variables...)
	if err != nil {
		return nil, err
	}
	for _, b := range c.spread(tests) {
		x := b.inner()
		curve.Test(low*math.Exp(b.log.Hi-b.logDrop(&x)-c.logArea), x[:len(c.Variables)]...)
	}
	return curve, nil
}

// spread returns at most n boxes, evenly picked by the area under them.
func (c *cover) spread(n float64) (picked []*box) {
	passed := 0.0
	for _, b := range c.boxes {
		if passed += c.share(b) * n; passed >= 1 {
			picked, passed = append(picked, b), 0
		}
	}
	return picked
}

// share returns the box's share of the area under the hat.
func (c *cover) share(b *box) float64 { return math.Exp(b.logArea() - c.logArea) }

// escapes reports whether the trial found mass far out, and so much of the hat's that it is no fluke.
func (c *cover) escapes() bool {
	const fluke = 1e-4 // less than one point of the trial
	return c.trial.farMass > fluke
}

// tallest returns the box with the most area under it.
func (c *cover) tallest() *box {
	tallest := c.boxes[0]
	for _, b := range c.boxes {
		if b.logArea() > tallest.logArea() || b.logArea() == tallest.logArea() && b.logVolume < tallest.logVolume {
			tallest = b
		}
	}
	return tallest
}

// farSide returns a variable in which the box reaches beyond far, toward an infinite end, or −1.
func (p Problem) farSide(b *box) int {
	found := -1
	for v, r := range p.Domain {
		side := b.sides[v]
		if (side.Hi > far && r.High > huge || side.Lo < -far && r.Low < -huge) && (found < 0 || side.Mig() > b.sides[found].Mig()) {
			found = v
		}
	}
	return found
}

// faces bounds the share of the hat's area that one more ulp at a face of the domain would add, or
// one more octave toward 0. It returns the box that adds most.
func (c *cover) faces() (share float64, worst *box) {
	most := -1.0
	for _, b := range c.boxes {
		added := 0.0
		for v, r := range c.Domain {
			side := b.sides[v]
			if side.Mig() == rejection.Tiny {
				added += rejection.Tiny / side.Width()
			}
			for _, margin := range [2]float64{side.Lo - r.Low, r.High - side.Hi} {
				if margin <= 0x1p-52*side.Mag() {
					added += margin / side.Width()
				}
			}
		}
		if added *= c.share(b); added > most {
			most, worst = added, b
		}
		share += added
	}
	return share, worst
}
