package survey

import (
	"container/heap"
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// A cell is a piece with what its enclosure showed.
type cell struct {
	Piece
	top      float64 // bounds log f
	bound    float64 // bounds the log of the mass
	priority float64
	edge     enclosure.Edge
	edgeTape *expr.Tape // the tape that edge refers to
	defined  enclosure.Definedness
	signCuts int

	tame     bool
	empty    bool // exactly 0 throughout
	negative bool // below 0 throughout
	doubtful bool // it may be negative or undefined somewhere, or hold an end of the support
	sheer    bool // smooth, and its size changes by more than any fit could follow
}

func (s *surveyor) assess(p Piece) *cell {
	c := &cell{Piece: p, bound: math.Inf(1), edgeTape: p.Tape}
	x, t := p.Bounds()
	s.judge(c, p.Variable(), p.Geometric())
	narrowed := s.encloser.Narrow()
	// Against log t, powers have steady rates; exponentials have them against x.
	if p.Geometric() && t.Hi > 64 && !c.tame && !c.edge.Found && c.defined == enclosure.Defined && !s.negligible(c.bound) {
		s.judge(c, enclosure.Linear(x), false)
	}
	c.Tape = narrowed
	if s.Antiderivative != nil {
		s.judgeAntiderivative(c)
	}
	if s.ByLength {
		c.bound = math.Log(t.Hi)
	}
	// A pole looks tame over the few octaves that intervals can see of a very short piece.
	c.tame = c.tame && !c.Endless() && !(c.Touches() && c.AtBreak && t.Hi < t.Lo*0x1p13)
	// A tail may be unbounded and still light. Taking it in its turn lets the mass be known by then.
	if c.priority = c.bound; c.Endless() && !c.Touches() {
		c.priority = min(c.bound, c.top+math.Log(t.Lo)+5)
	}
	return c
}

// judge adds to c what the enclosure over one coordinate shows.
func (s *surveyor) judge(c *cell, variable enclosure.Span, geometric bool) {
	f := s.encloser.Enclose(c.Tape, variable)
	_, t := c.Bounds()
	c.top, c.edge, c.defined = f.Log.Hi, f.Edge, f.Defined
	c.empty = f.IsZero() && f.Defined == enclosure.Defined
	c.negative = c.negative || f.Sign < 0
	c.NonNegative = c.NonNegative || f.Value.Lo >= 0
	c.doubtful = f.Defined != enclosure.Defined || !c.NonNegative || f.Edge.Found && f.Sign == 0
	c.sheer = f.Sign != 0 && !f.Edge.Found && f.Log.Width() > 100 || !f.Open() && !f.Edge.Found && f.Log.Width() > 1

	// growth is the rate of the mass per unit of the coordinate, going away from the anchor.
	growth := f.Rate.Scale(c.Side)
	if geometric {
		growth = growth.Shift(1)
	}
	c.tame = f.Tame() || f.Open() && growth.Mag()*variable.Extent() <= enclosure.MaxSwing
	c.bound = min(c.bound, f.Log.Add(interval.Point(t.Hi).Shift(-outward(c.Near).Lo).Log()).Hi)
	if c.empty {
		c.bound = math.Inf(-1)
	}
	if c.tame && !c.Endless() || c.empty || s.negligible(c.bound) && !c.Touches() {
		return
	}
	if f.Sign != 0 && growth.Mag() < math.Inf(1) || growth.Hi < 0 || growth.Lo > 0 || c.Touches() && c.AtBreak {
		s.boundByEnds(c, t, growth, variable.Extent(), geometric)
	}
}

// boundByEnds narrows the bound on the mass by following the growth from each end.
func (s *surveyor) boundByEnds(c *cell, t, growth interval.Interval, extent float64, geometric bool) {
	first, last := s.encloser.Ends()
	if c.Side < 0 {
		first, last = last, first
	}
	near, far := first.Log.Hi, last.Log.Hi
	nearMass, farMass := near+math.Log(t.Lo), far+math.Log(t.Hi)
	if geometric {
		near, far = nearMass, farMass
	}
	for _, bound := range [2]float64{near + logIntegral(growth.Hi, extent), far + logIntegral(-growth.Lo, extent)} {
		if bound < c.bound && (bound > math.Inf(-1) || growth.Mag() < math.Inf(1) || growth.Hi < 0) {
			c.bound = bound
		}
	}
	// However faint it is, a pole whose mass does not fall toward the anchor must be looked into.
	if c.Touches() && c.AtBreak && !c.Endless() && nearMass > farMass-1 && nearMass > -1e6 {
		c.bound = math.Inf(1)
	}
}

// logIntegral bounds the log of the integral of e^(rate·s) for s from 0 to extent.
func logIntegral(rate, extent float64) float64 {
	bound := math.Log(min(extent, 1/math.Abs(rate)))
	if rate > 0 {
		bound += rate * extent
	}
	return bound // NaN if nothing is known, which no comparison accepts
}

// judgeAntiderivative adds the breaks and the domain that differentiating has lost.
func (s *surveyor) judgeAntiderivative(c *cell) {
	f := s.encloser.Enclose(s.Antiderivative, c.Variable())
	c.defined = max(c.defined, f.Defined)
	if f.Edge.Found {
		c.edge, c.edgeTape, c.bound = f.Edge, s.Antiderivative, f.Spread
		c.tame, c.empty, c.negative, c.sheer = false, false, false, false
		c.doubtful = true
	}
}

// legible reports whether float64 can tell the size of the formula at the distance t, or at least
// that it does not count.
func (s *surveyor) legible(c *cell, t wide.Float) bool {
	f := s.encloser.Enclose(c.Tape, enclosure.Linear(interval.Point(c.At(t).Float64())))
	if f.Defined == enclosure.Undefined || f.IsZero() || s.negligible(f.Log.Hi+t.Log64()) {
		return true
	}
	return f.Sign != 0 && !f.Edge.Found && (f.Log.Width() <= 0.25+1e-9*math.Abs(f.Log.Hi) || f.Log.Lo > 1e3 || f.Log.Hi < -1e300)
}

// longDead reports whether the formula has fallen, by the start of the endless c, further than any
// power of x could have. Even wide numbers may overflow there.
func (s *surveyor) longDead(c *cell) bool {
	return near(c.Tape, c.At(c.Near).Float64()).Log.Hi < -1e100
}

// drowned reports whether rounding noise hides the formula all over c.
func (s *surveyor) drowned(c *cell) bool {
	return !s.legible(c, c.nextCut()) && !s.legible(c, c.Near) && !s.legible(c, c.Far)
}

// tooNarrow reports whether c is down to the spacing of float64.
func (c *cell) tooNarrow() bool {
	x, _ := c.Bounds()
	return !c.Endless() && c.Far.Sub(c.Near).Float64() <= ulp(x.Mag())
}

func (c *cell) extent() law.Range {
	low, high := c.Ends()
	return law.Range{Low: low.Float64(), High: high.Float64()}
}

// A queue holds cells, the one of highest priority on top.
type queue []*cell

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	a, b := q[i], q[j]
	if a.priority == b.priority { // a diverging end would make any work on the rest vain
		return (a.Endless() || a.Touches()) && !b.Endless() && !b.Touches()
	}
	return a.priority > b.priority
}

func (q *queue) Push(x any) {
	if c, ok := x.(*cell); ok {
		*q = append(*q, c)
	}
}

func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

func (q *queue) take() *cell {
	top := (*q)[0]
	heap.Pop(q)
	return top
}
