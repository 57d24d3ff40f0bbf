package joint

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/queue"
	"github.com/variate/variate/internal/rejection"
)

// A quadrature rule sees a function only at its nodes. So the domain is first cut into tiles, on
// each of which intervals show that no feature can hide between them, or that there is an edge.

const (
	// negligible is the share of the mass at which a box is left out. Thousands may be.
	negligible = 1e-14
	// Tiles with an edge are cut until there are edgeTiles of them, which closes in on a small
	// feature, and until none has more than edgeShare of the mass between its bounds.
	edgeTiles, edgeShare = 128, 1e-2
	// tileWork is the budget, in enclosed steps of a tape: about half a second.
	tileWork = 3_000_000
)

// A tile is a region that holds some of the mass.
type tile struct {
	sides region
	edged bool // it may hold a jump or a kink
}

type tiler struct {
	*bounder
	logMass   float64 // roughly
	mostTiles int

	tiles   []*tile
	edged   queue.Queue[*box]
	leftOut float64 // at most this share of the mass
	failed  bool
}

// tile returns the tiles of a density with about the given mass, and a bound on the share that they
// leave out. It returns none if there would be too many, or an edge among more than two variables.
func (p Problem) tile(logMass float64, mostTiles int) (tiles []*tile, leftOut float64) {
	b, err := newBounder(p.Formula, p.Variables)
	if err != nil {
		return nil, 0
	}
	t := &tiler{bounder: b, logMass: logMass, mostTiles: mostTiles}
	t.floor = logMass + math.Log(negligible)
	for _, one := range p.orthants() {
		t.bound(&one)
		t.add(one)
	}
	t.cutEdges()
	for _, x := range t.edged.Items() {
		t.tiles = append(t.tiles, &tile{sides: x.sides, edged: true})
	}
	if t.failed {
		return nil, 0
	}
	return t.tiles, t.leftOut
}

// add takes a box whose bounds are set.
func (t *tiler) add(x box) {
	if t.failed = t.failed || t.encloser.Steps() > tileWork || len(t.tiles) > t.mostTiles; t.failed {
		return
	}
	if x.logArea() < t.floor {
		t.leftOut += math.Exp(x.logArea() - t.logMass)
		return
	}
	switch v, edged := t.wildSide(&x); {
	case edged:
		t.edged.Add(&x, x.logGap())
	case v < 0:
		t.tiles = append(t.tiles, &tile{sides: x.sides})
	default:
		low, high := x.halves(v, rejection.Middle(x.sides[v]))
		for _, half := range [2]*box{&low, &high} {
			t.bound(half)
			t.add(*half)
		}
	}
}

func (t *tiler) cutEdges() {
	for t.edged.Len() > 0 && !t.failed {
		x := t.edged.Take()
		if t.edged.Len() >= edgeTiles && x.logGap() < t.logMass+math.Log(edgeShare) {
			t.edged.Add(x, x.logGap())
			t.failed = t.variables > 2 // the outer integrals would have edges of their own, at too high a cost
			return
		}
		if low, high, ok := t.split(x); ok {
			t.add(low)
			t.add(high)
		} else {
			t.tiles = append(t.tiles, &tile{sides: x.sides, edged: true})
		}
	}
}

// wildSide returns the side along which the density is furthest from tame, or −1 if it is tame
// along all. Otherwise it reports an edge.
func (t *tiler) wildSide(x *box) (wildest int, edged bool) {
	wildest, most := -1, -1.0
	for v, side := range x.sides[:t.variables] {
		f := t.along(&x.sides, v, enclosure.Linear(side))
		if f.Edge.Found || f.Defined != enclosure.Defined {
			return -1, true
		}
		tame, change := plain(f)
		if !tame && logarithmic(side) {
			var inLog float64
			tame, inLog = plain(t.along(&x.sides, v, enclosure.Logarithmic(side, side.Abs())))
			change = min(change, inLog)
		}
		if !tame && !rejection.Narrow(side) && (wildest < 0 || change > most || change == most && x.cuts[v] < x.cuts[wildest]) {
			wildest, most = v, change
		}
	}
	return wildest, false
}

// plain reports whether the nodes of a rule will see all that there is in f, and bounds the e-folds
// by which it changes.
func plain(f *enclosure.Span) (tame bool, change float64) {
	const most = 64 // four between two nodes
	change = f.Rate.Mag() * f.Extent()
	return f.Tame() || f.Open() && change <= most, change
}

// logarithmic reports whether a side is integrated in log|x|: it spans some scales, but not all down to 0.
func logarithmic(side interval.Interval) bool {
	return rejection.Geometric(side) && side.Mig() > rejection.Tiny
}
