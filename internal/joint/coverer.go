package joint

import (
	"context"
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/queue"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/special"
)

const (
	// The cover is tried out each time that the number of cuts has doubled, from firstTrial on.
	firstTrial, mostCuts = 128, 1 << 17
	// poleCuts is the number after which a box with no finite bound is taken to hold a pole.
	poleCuts = 1 << 15
	// evenCuts is the number of cuts at which half of the candidates may be rejected. Further cuts
	// are worth ever less, as they delay the first draw.
	evenCuts = 2048
	// faint is the log of the share of the mass at which thousands of boxes together cost nothing.
	faint = -10
	// coverWork is the budget, in enclosed steps of a tape: a few seconds.
	coverWork = 40_000_000
)

// A coverer cuts boxes, always the one with the most room between its bounds.
type coverer struct {
	Problem
	*bounder
	ctx     context.Context
	queue   queue.Queue[*box]
	uncut   []*box   // flat, or too small to cut
	mirrors []mirror // each box stands for its images in these
	cuts    int      // theirs too
	budget  int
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
		spent := c.cuts < goal || goal == mostCuts || goal >= poleCuts && found.logArea == inf
		if spent || found.trial.mass*float64(evenCuts+c.cuts) >= evenCuts || found.escapes() {
			return found, nil
		}
		if goal >= evenCuts && found.checkNoise() != nil { // no cut would help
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
	c := &coverer{Problem: p, bounder: b, ctx: ctx, mirrors: p.mirrors(), budget: budget}
	c.peels = peels
	for _, one := range unmirrored(p.orthants(), c.mirrors) {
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
		if c.cuts += len(c.mirrors); !ok {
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
	found := &cover{Problem: c.Problem, boxes: withImages(append(c.queue.Items(), c.uncut...), c.mirrors)}
	if found.logArea = logArea(found.boxes); math.IsInf(found.logArea, 0) {
		return found, nil
	}
	var err error
	if found.curve, err = found.newCurve(c.Formula, found.logArea); err == nil {
		found.trial = found.estimate(found.curve, trialPoints, 1, point{})
	}
	return found, err
}
