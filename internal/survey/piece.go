package survey

import (
	"math"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// A Piece is the stretch x = Anchor + Side·t, for t from Near to Far. The anchor is 0, an end of
// the domain, or a break in the formula. Measuring from it keeps every scale within reach, also
// where a pole holds much of its mass within one ulp of x.
type Piece struct {
	Anchor    wide.Float
	Near, Far wide.Float // Near may be 0, and Far infinite
	Side      float64    // ±1
	// Tape is the formula, less what does not count on this piece.
	Tape *eval.Tape
	// AtBreak says that the formula may not be smooth across the anchor.
	AtBreak bool
	// Tip marks a piece at the anchor or at infinity that intervals cannot see into.
	Tip bool
	// Blurred marks a piece on which float64 shows nothing but rounding or overflow.
	Blurred bool
	// NonNegative says that the formula is proven not to be negative here.
	NonNegative bool

	signCuts  int     // made so far, in the hope of proving it not negative
	sampling  bool    // steps that cancel are sampled, as that has helped on it or on the piece it was cut from
	clearance float64 // from a break that intervals place less well than x itself is known
	stride    int64   // octaves by which the last cut stepped toward the anchor or infinity
}

// Cuts keep clear of round numbers, which is where formulas have their breaks.
const (
	firstCut     = 1.0306939
	aboutOneHalf = 0.4873913
)

// Outside these distances, float64 intervals have no room left.
const closest, farthest = 0x1p-1000, 0x1p1020

// Touches reports whether p reaches its anchor.
func (p *Piece) Touches() bool { return p.Near.Sign() == 0 }

// Endless reports whether p reaches infinity.
func (p *Piece) Endless() bool { return p.Far.IsInf() }

// Geometric reports whether p spans so many scales that log t is the natural coordinate.
func (p *Piece) Geometric() bool { return !p.Touches() && p.Far.Cmp(p.Near.Scale(4.1)) > 0 }

// At returns the x at distance t.
func (p *Piece) At(t wide.Float) wide.Float {
	if p.Side < 0 {
		return p.Anchor.Sub(t)
	}
	return p.Anchor.Add(t)
}

// Ends returns the least and the greatest x.
func (p *Piece) Ends() (low, high wide.Float) {
	if p.Side < 0 {
		return p.At(p.Far), p.At(p.Near)
	}
	return p.At(p.Near), p.At(p.Far)
}

func (p *Piece) extent() law.Range {
	low, high := p.Ends()
	return law.Range{Low: low.Float64(), High: high.Float64()}
}

// Middle returns an x well inside p.
func (p *Piece) Middle() float64 { return p.At(p.nextCut()).Float64() }

// Between returns the part of p from near to far.
func (p Piece) Between(near, far wide.Float) Piece {
	p.Near, p.Far, p.Tip, p.stride = near, far, false, 0
	return p
}

// Split cuts p in two. Toward the anchor or infinity it gallops, doubling the number of octaves
// at each step, so that ten cuts reach any scale.
func (p *Piece) Split() (inner, outer Piece) { return p.splitAt(p.nextCut()) }

func (p *Piece) splitAt(t wide.Float) (inner, outer Piece) {
	inner, outer = p.Between(p.Near, t), p.Between(t, p.Far)
	if p.Touches() != p.Endless() {
		inner.stride, outer.stride = p.nextStride(), p.nextStride()
	}
	return inner, outer
}

func (p *Piece) nextStride() int64 { return min(max(1, 2*p.stride), 1<<40) }

func (p *Piece) nextCut() wide.Float {
	switch {
	case p.Touches() && p.Endless():
		return wide.From(max(1, math.Abs(p.Anchor.Float64()))).Scale(firstCut).Exact()
	case p.Touches():
		return p.Far.Scale(2 * aboutOneHalf).Ldexp(-p.nextStride()).Exact()
	case p.Endless():
		return p.Near.Ldexp(p.nextStride())
	case p.Geometric():
		return wide.Sqrt(p.Near.Mul(p.Far)).Exact()
	}
	return p.Near.Add(p.Far).Ldexp(-1).Exact()
}

// nearest returns the distance within which intervals cannot tell the sides of the anchor apart.
func (p *Piece) nearest() float64 { return max(32*ulp(p.Anchor.Float64()), closest, p.clearance) }

func ulp(x float64) float64 { return math.Nextafter(math.Abs(x), math.Inf(1)) - math.Abs(x) }

// Bounds returns intervals that hold x and t, leaving out the last few ulp before the anchor.
func (p *Piece) Bounds() (x, t interval.Interval) {
	t = interval.Of(outward(p.Near).Lo, outward(p.Far).Hi)
	t.Lo = max(t.Lo, min(p.nearest(), t.Hi/2))
	return outward(p.Anchor).Add(t.Scale(p.Side)), t
}

// Variable returns the span of x over p, in the coordinate that suits it.
func (p *Piece) Variable() enclosure.Span {
	x, t := p.Bounds()
	if p.Geometric() {
		return enclosure.Logarithmic(x, t)
	}
	return enclosure.Linear(x)
}

// nodes returns the values of x at the nodes of a Chebyshev fit, in the coordinate of Variable.
func (p *Piece) nodes() *[chebyshev.N]wide.Float {
	var xs [chebyshev.N]wide.Float
	for i, tau := range chebyshev.Nodes() {
		if p.Side < 0 {
			tau = 1 - tau
		}
		t := p.Near.Add(p.Far.Sub(p.Near).Scale(tau))
		if p.Geometric() {
			t = p.Near.Mul(wide.Exp(wide.From(tau * p.Far.Div(p.Near).Log64())))
		}
		xs[i] = p.At(t.Exact())
	}
	return &xs
}

func outward(x wide.Float) interval.Interval {
	hi, lo := x.Split()
	return interval.Point(hi).Shift(lo)
}

// around returns the pieces that make up p once it has a break at the distance t inside it.
func (p *Piece) around(t wide.Float, anchor wide.Float) []Piece {
	fresh := Piece{Anchor: anchor, Tape: p.Tape, AtBreak: true}
	back, on := fresh, fresh
	back.Side, back.Far = -p.Side, t.Sub(p.Near).Exact()
	on.Side, on.Far = p.Side, p.Far.Sub(t).Exact()
	half := t.Scale(aboutOneHalf).Exact()
	if p.Near.Cmp(half) >= 0 {
		return []Piece{back, on}
	}
	// The old anchor is still the better one for what lies close to it.
	back.Far = t.Sub(half).Exact()
	return []Piece{p.Between(p.Near, half), back, on}
}

// An Anchor is a place to measure from, which may be infinite at an end of the domain.
type Anchor struct {
	At      wide.Float
	AtBreak bool
}

// Cover returns pieces that cover the line between ascending anchors, of which one at least in
// each pair of neighbours must be finite.
func Cover(anchors []Anchor) []Piece {
	var pieces []Piece
	for i := 1; i < len(anchors); i++ {
		low, high := anchors[i-1], anchors[i]
		up := Piece{Anchor: low.At, AtBreak: low.AtBreak, Side: 1, Far: wide.From(math.Inf(1))}
		down := Piece{Anchor: high.At, AtBreak: high.AtBreak, Side: -1, Far: up.Far}
		switch length := high.At.Sub(low.At); {
		case low.At.IsInf():
			pieces = append(pieces, down)
		case high.At.IsInf():
			pieces = append(pieces, up)
		case length.Sign() > 0:
			up.Far = length.Scale(aboutOneHalf).Exact()
			down.Far = length.Sub(up.Far).Exact()
			pieces = append(pieces, up, down)
		}
	}
	return pieces
}
