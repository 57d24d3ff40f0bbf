package joint

import (
	"context"
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/special"
)

const (
	// The boxes reach from rejection.Tiny to huge. A mass that has not died away by far is refused.
	huge, far = 0x1p1000, 1e100
	// farShare is the share of the mass that may lie beyond far.
	farShare = 1e-7
	// The cover is tried out each time that the number of cuts has doubled, from firstTrial on.
	firstTrial = 128
	mostCuts   = 1 << 17
	// evenCuts is the number of cuts at which half of the candidates may be rejected. Further cuts
	// are worth ever less, as they delay the first draw.
	evenCuts    = 2048
	trialPoints = 4096
	// faint is the log of the share of the mass at which thousands of boxes together cost nothing.
	faint = -10
	// coverWork is the budget, in enclosed steps of a tape: a few seconds.
	coverWork = 40_000_000
)

// A cover is boxes whose upper bounds make a hat over a formula.
type cover struct {
	Problem
	boxes   []*box
	logArea float64          // under the hat
	curve   *rejection.Curve // the formula over that area
	trial   estimate         // of that curve, whose mass is thus the acceptance rate
}

// A coverer cuts boxes, always the one with the most room between its bounds.
type coverer struct {
	Problem
	*bounder
	ctx    context.Context
	queue  rejection.Queue[*box]
	uncut  []*box // flat, or too small to cut
	cuts   int
	budget int
}

// newCover returns a cover under which enough candidates are accepted, or else the best there was
// time for. Its trial tells which.
func newCover(ctx context.Context, p Problem, budget int) (*cover, error) {
	c, err := newCoverer(ctx, p, budget, false)
	if err != nil {
		return nil, err
	}
	if err := p.checkEnds(c.tapes[0]); err != nil {
		return nil, err
	}
	for goal := firstTrial; ; goal *= 2 {
		c.refine(goal)
		found, err := c.cover()
		if err != nil {
			return nil, err
		}
		if c.cuts < goal || goal == mostCuts || found.trial.mass*float64(evenCuts+c.cuts) >= evenCuts || found.escapes() {
			return found, nil
		}
		if goal == evenCuts/2 && found.trial.mass < rejection.LeastRate && len(found.boxes) > 0 && p.farSide(found.tallest()) >= 0 {
			// The tails are not getting settled. Peeling suits those that are heavy in the radius.
			if c, err = newCoverer(ctx, p, budget, true); err != nil {
				return nil, err
			}
		}
	}
}

func newCoverer(ctx context.Context, p Problem, budget int, peels bool) (*coverer, error) {
	b, err := newBounder(p.Formula, p.Variables)
	if err != nil {
		return nil, err
	}
	c := &coverer{Problem: p, bounder: b, ctx: ctx, budget: budget}
	c.peels = peels
	for _, one := range p.orthants() {
		c.guessFloor(one)
		c.bound(&one)
		c.add(one)
	}
	return c, nil
}

func logArea(boxes []*box) float64 {
	sum := -inf
	for _, b := range boxes {
		sum = special.LogSum(sum, b.logArea())
	}
	return sum
}

// orthants returns the domain, cut at 0, and without its faces: a formula may be undefined on them,
// or negative by the rounding of an end.
func (p Problem) orthants() []box {
	boxes := []box{{}}
	for v, r := range p.Domain {
		low, high := max(math.Nextafter(r.Low, inf), -huge), min(math.Nextafter(r.High, -inf), huge)
		var more []box
		for _, side := range [2]interval.Interval{{Lo: low, Hi: min(high, -rejection.Tiny)}, {Lo: max(low, rejection.Tiny), Hi: high}} {
			for _, b := range boxes {
				if b.sides[v] = side; side.Lo < side.Hi {
					more = append(more, b)
				}
			}
		}
		boxes = more
	}
	return boxes
}

// guessFloor raises the floor by the density at the scale of 1 in an orthant.
func (c *coverer) guessFloor(b box) {
	for v, side := range b.sides[:c.variables] {
		size := min(max(side.Mig(), 1), side.Mag())
		b.sides[v] = interval.Point(math.Copysign(size, side.Lo))
	}
	if c.rough(&b); b.log.Lo < inf {
		c.floor = max(c.floor, b.log.Lo+faint)
	}
}

func (c *coverer) add(b box) {
	if squeeze := b.log.Lo + b.logVolume; squeeze < inf {
		c.floor = max(c.floor, squeeze+faint)
	}
	if b.log.Hi > -inf {
		c.queue.Add(&b, b.logGap())
	}
}

func (c *coverer) refine(goal int) {
	for c.cuts < goal && c.queue.Len() > 0 && c.encloser.Steps() < c.budget && c.ctx.Err() == nil {
		whole := c.queue.Take()
		low, high, ok := c.split(whole)
		if c.cuts++; !ok {
			c.uncut = append(c.uncut, whole)
			continue
		}
		c.add(low)
		c.add(high)
	}
}

// cover returns the boxes as they stand, tried out unless their area is 0 or infinite.
func (c *coverer) cover() (*cover, error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	found := &cover{Problem: c.Problem, boxes: append(c.queue.Items(), c.uncut...)}
	if found.logArea = logArea(found.boxes); math.IsInf(found.logArea, 0) {
		return found, nil
	}
	var err error
	if found.curve, err = found.newCurve(c.Formula, found.logArea); err == nil {
		found.trial = found.estimate(found.curve, trialPoints, 1, point{})
	}
	return found, err
}

// newCurve returns a formula over e^logScale, tested in boxes all over the hat.
func (c *cover) newCurve(formula *expr.Node, logScale float64) (*rejection.Curve, error) {
	const tests = 64
	curve, err := rejection.NewCurve(formula, logScale, c.Variables...)
	if err != nil {
		return nil, err
	}
	passed := 0.0
	for _, b := range c.boxes {
		if passed += c.share(b) * tests; passed >= 1 {
			x := b.inner()
			curve.Test(1e-3*math.Exp(b.log.Hi-b.logDrop(&x)-c.logArea), x[:len(c.Variables)]...)
			passed = 0
		}
	}
	return curve, nil
}

// share returns the box's share of the area under the hat.
func (c *cover) share(b *box) float64 { return math.Exp(b.logArea() - c.logArea) }

// escapes reports whether the trial found mass far out, and so much of the hat's that it is no fluke.
func (c *cover) escapes() bool { return c.trial.farMass > 1e-4 }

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
