package joint

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/rejection"
)

const (
	// panelError is the error allowed on one panel, as a share of the mass. Hundreds may use it up.
	panelError = 1e-12
	// cubatureWork is the budget, in steps of a tape over slices: about a second.
	cubatureWork = 400_000_000
	// What other work costs in those units: a node's handling, and a step in wide numbers or intervals.
	nodeWork, slowStep = 4, 40
)

// A cubature integrates a curve over tiles, one variable inside another. Along each it halves a
// panel until a rule is good enough there. Along the last it first cuts at the edges, which
// intervals find; the outer integrals are then continuous, or jump only at a few places.
type cubature struct {
	*bounder // of the density, for its edges
	curve    *rejection.Curve
	logScale float64 // by which the curve is divided
	centre   point
	gauge    sums // the weight of each sum in the integrand whose error is watched

	x       point // the values of the outer variables
	columns [MaxVariables][nodes]float64
	values  [nodes]float64
	work    int
}

// cubature returns the sums of a curve, which is the density over e^logScale, and the error of the
// integrand that the gauge makes of them. The cover is that integrand's. It fails if the work runs out.
func (c *cover) cubature(density Problem, curve *rejection.Curve, centre point, gauge sums) (total sums, ok bool) {
	b, err := newBounder(density.Formula, density.Variables)
	if err != nil {
		return total, false
	}
	tileCost := math.Pow(nodes, float64(b.variables)) * float64(nodeWork+b.tapes[0].Len())
	tiles, leftOut := c.tile(c.logArea+math.Log(c.trial.mass), int(cubatureWork/tileCost))
	if tiles == nil {
		return total, false
	}
	q := &cubature{bounder: b, curve: curve, logScale: c.logArea, centre: centre, gauge: gauge}
	for _, p := range q.panels(0, tiles) {
		total.add(q.integrate(&p, panelError*c.trial.mass), 1)
	}
	total.error += leftOut * c.trial.mass
	return total, q.work <= cubatureWork && total.mass > 0 && total.error < inf
}

// A panel is a stretch of the variable v.
type panel struct {
	v        int
	side     interval.Interval
	inner    []panel // those of the next variable
	edged    bool    // it is the last variable's, and may hold an edge
	bordered bool    // it is such a panel, or a part of one
}

// panels returns those of the variable v across some tiles. They end wherever a tile does.
func (q *cubature) panels(v int, tiles []*tile) []panel {
	var ends []float64
	for _, t := range tiles {
		ends = append(ends, t.sides[v].Lo, t.sides[v].Hi)
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	var panels []panel
	for i, low := range ends[:len(ends)-1] {
		p := panel{v: v, side: interval.Of(low, ends[i+1])}
		var within []*tile
		for _, t := range tiles {
			if t.sides[v].Lo <= p.side.Lo && p.side.Hi <= t.sides[v].Hi {
				within, p.edged = append(within, t), t.edged && v == q.variables-1
			}
		}
		p.bordered = p.edged
		if q.work += len(tiles); len(within) == 0 || q.work > cubatureWork {
			continue
		}
		if v < q.variables-1 {
			p.inner = q.panels(v+1, within)
		}
		panels = append(panels, p)
	}
	return panels
}

func (q *cubature) integrate(p *panel, allowed float64) sums {
	if q.work > cubatureWork {
		return sums{}
	}
	if p.edged {
		return q.acrossEdges(p, allowed)
	}
	total, own := q.applyRule(p, allowed)
	// Rounding moves each node by a share of the width, and the integrand by up to MaxSwing times that.
	noise := enclosure.MaxSwing * 0x1p-53 * p.side.Mag() / p.side.Width()
	if own > allowed && own > noise*math.Abs(total.dot(&q.gauge)) {
		return q.parts(p, allowed, halfway(p.side))
	}
	total.error += own
	return total
}

// halfway returns the middle of a side, in the coordinate that it is integrated in.
func halfway(side interval.Interval) float64 {
	if logarithmic(side) {
		return math.Copysign(math.Sqrt(side.Mig())*math.Sqrt(side.Mag()), side.Lo)
	}
	return side.Lo/2 + side.Hi/2
}

// parts integrates p in the parts that some ascending cuts make.
func (q *cubature) parts(p *panel, allowed float64, cuts ...float64) (total sums) {
	part, from := *p, p.side.Lo
	for _, to := range append(cuts, p.side.Hi) {
		if to = min(to, p.side.Hi); from < to {
			part.side, from = interval.Of(from, to), to
			total.add(q.integrate(&part, allowed), 1)
		}
	}
	return total
}

// applyRule returns the sums over p, with the errors of the inner integrals, and the rule's own error.
func (q *cubature) applyRule(p *panel, allowed float64) (total sums, own float64) {
	if p.inner == nil {
		return q.applyInnermost(p)
	}
	var x, lengths, watched [nodes]float64
	r := clenshawCurtis()
	r.spread(p.side, &x, &lengths)
	for i := range nodes {
		q.x[p.v] = x[i]
		var at sums
		for k := range p.inner {
			at.add(q.integrate(&p.inner[k], allowed/lengths[i]), 1)
		}
		total.add(at, r.weights[i]*lengths[i])
		watched[i] = at.dot(&q.gauge) * lengths[i]
	}
	return total, r.error(&watched)
}

// applyInnermost is applyRule for the last variable, where nearly all the time goes.
func (q *cubature) applyInnermost(p *panel) (total sums, own float64) {
	var lengths, watched [nodes]float64
	r, x := clenshawCurtis(), &q.columns[p.v]
	r.spread(p.side, x, &lengths)
	q.evaluate(p.bordered)
	outer := sums{mass: 1}
	for v := range p.v {
		outer.setOffset(v, q.x[v]-q.centre[v])
	}
	weight, first, second := outer.dot(&q.gauge), q.gauge.first[p.v], q.gauge.second[p.v]
	for i, y := range &q.values {
		y, offset := y*lengths[i], x[i]-q.centre[p.v]
		watched[i] = y * (weight + (first+second*offset)*offset)
		y *= r.weights[i]
		total.mass += y
		total.first[p.v] += y * offset
		total.second[p.v] += y * offset * offset
	}
	for v := range p.v {
		total.setOffset(v, q.x[v]-q.centre[v])
	}
	return total, r.error(&watched)
}

// evaluate sets the values, along the last column. A 0 is believed only beside an edge: elsewhere it
// may come of an overflow.
func (q *cubature) evaluate(bordered bool) {
	var columns [MaxVariables][]float64
	last := q.variables - 1
	for v := range q.variables {
		if columns[v] = q.columns[v][:]; v < last && columns[v][0] != q.x[v] {
			for i := range nodes {
				columns[v][i] = q.x[v]
			}
		}
	}
	q.curve.Values(q.values[:], columns[:q.variables]...)
	q.work += nodes * (nodeWork + q.tapes[0].Len())
	for i, y := range &q.values {
		if !bordered {
			y = q.curve.Positive(y)
		}
		if !(y >= 0 && y < inf) {
			q.x[last] = q.columns[last][i]
			q.work += slowStep * q.tapes[0].Len()
			if q.values[i] = q.curve.At(q.x[:q.variables]...).Float64(); !(q.values[i] > 0) {
				q.values[i] = 0
			}
		}
	}
}
