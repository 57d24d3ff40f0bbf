package joint

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// acrossEdges integrates a panel of the last variable, less a sliver around each edge.
func (q *cubature) acrossEdges(p *panel, allowed float64) sums {
	var line region
	for v := range p.v {
		line[v] = interval.Point(q.x[v])
	}
	line[p.v] = p.side
	f := q.along(&line, p.v, enclosure.Linear(p.side))
	q.work += slowStep * q.tight().Len()
	height := math.Exp(rejection.LogOfPositive(f).Hi-q.logScale) * q.weight(&line)
	area := height * p.side.Width()
	switch {
	case area == 0:
		return sums{}
	case !f.Edge.Found && f.Defined == enclosure.Defined:
		smooth := *p
		smooth.edged = false
		return q.integrate(&smooth, allowed)
	case area <= allowed || rejection.Narrow(p.side):
		return sums{error: area}
	}
	if at, ok := q.findEdge(p, f.Edge); ok {
		sliver := max(allowed/height/32, 0x1p-49*math.Abs(at))
		return q.parts(p, allowed, at-sliver, at+sliver)
	}
	return q.parts(p, allowed, rejection.Middle(p.side))
}

// weight bounds the factor by which the gauge multiplies the curve in a region.
func (q *cubature) weight(sides *region) float64 {
	largest := sums{mass: 1}
	for v, side := range sides[:q.variables] {
		largest.setOffset(v, side.Shift(-q.centre[v]).Mag())
	}
	return largest.dot(&q.gauge)
}

// findEdge returns the place of an edge, if the ends of p lie on its two sides.
func (q *cubature) findEdge(p *panel, edge enclosure.Edge) (at float64, ok bool) {
	if !edge.Found {
		return 0, false
	}
	var x [MaxVariables]wide.Float
	for v := range p.v {
		x[v] = wide.From(q.x[v])
	}
	at, err := numeric.Root(func(t float64) float64 {
		x[p.v] = wide.From(t)
		q.work += slowStep / 4 * q.tight().Len()
		return q.tight().Beyond(edge, x[:q.variables]...).Float64()
	}, p.side.Lo, p.side.Hi)
	return at, err == nil && p.side.Lo < at && at < p.side.Hi
}
