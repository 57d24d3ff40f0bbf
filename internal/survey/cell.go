package survey

import (
	"container/heap"
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
)

// A cell is a piece with what its enclosure showed.
type cell struct {
	Piece
	top      float64 // bounds log f
	bound    float64 // bounds the log of the mass
	priority float64
	edge     enclosure.Edge
	edgeTape *eval.Tape // the tape that edge refers to
	defined  enclosure.Definedness
	signCuts int

	tame     bool
	open     bool // smooth and positive, with nothing faint in it, though perhaps steep
	empty    bool // exactly 0 throughout
	negative bool // below 0 throughout
	doubtful bool // it may be negative or undefined somewhere, or hold an end of the support
	sheer    bool // smooth, and its size changes by more than any fit could follow
}

func (s *surveyor) assess(p Piece) *cell {
	c := &cell{Piece: p, bound: math.Inf(1), edgeTape: p.Tape}
	x, t := p.Bounds()
	s.judge(c, p.Variable(), p.Geometric())
	narrowed := c.Tape
	if c.doubtful || !s.negligible(c.bound) {
		narrowed = s.encloser.Narrow()
	}
	// Against log t, powers have steady rates; exponentials have them against x.
	if p.Geometric() && t.Hi > 64 && !c.tame && !c.edge.Found && c.defined == enclosure.Defined && !s.negligible(c.bound) {
		s.judge(c, enclosure.Linear(x), false)
	}
	c.Tape = narrowed
	jumps := s.Antiderivative != nil && s.judgeAntiderivative(c)
	if s.ByLength {
		c.bound = math.Log(t.Hi)
	}
	c.tame = c.tame && !c.Endless()
	// A tail may be unbounded and still light. Taking it in its turn lets the mass be known by then.
	if c.priority = c.bound; c.Endless() && !c.Touches() && !jumps {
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
	c.open = f.Open() && f.Sign > 0
	if s.ByLength && c.open {
		c.tame = true // only the sign is in question
	} else if c.Touches() && c.AtBreak && f.Sign != 0 && (growth.Lo*variable.Extent() < -1e3 || t.Hi < 1e3*t.Lo && growth.Lo*t.Lo < -1e-3) {
		c.tame = false // perhaps a pole, which intervals see only up to some ulp before it
	}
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
	near, far := s.ends(c)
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

// ends returns bounds on log f at the near and the far end of c, which has just been enclosed.
func (s *surveyor) ends(c *cell) (near, far float64) {
	first, last := s.encloser.Ends()
	if c.Side < 0 {
		return last.Log.Hi, first.Log.Hi
	}
	return first.Log.Hi, last.Log.Hi
}

// logIntegral bounds the log of the integral of e^(rate·s) for s from 0 to extent.
func logIntegral(rate, extent float64) float64 {
	bound := math.Log(min(extent, 1/math.Abs(rate)))
	if rate > 0 {
		bound += rate * extent
	}
	return bound // NaN if nothing is known, which no comparison accepts
}

// judgeAntiderivative adds the breaks and the domain that differentiating has lost, and reports
// whether there may be a break.
func (s *surveyor) judgeAntiderivative(c *cell) bool {
	f := s.encloser.Enclose(s.Antiderivative, c.Variable())
	c.defined = max(c.defined, f.Defined)
	if f.Edge.Found {
		c.edge, c.edgeTape, c.bound = f.Edge, s.Antiderivative, f.Spread
		c.tame, c.open, c.empty, c.negative, c.sheer = false, false, false, false, false
		c.doubtful = true
	}
	return f.Edge.Found
}

// tooNarrow reports whether c is down to the spacing of float64.
func (c *cell) tooNarrow() bool {
	x, _ := c.Bounds()
	return !c.Endless() && c.Far.Sub(c.Near).Float64() <= ulp(x.Mag())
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
