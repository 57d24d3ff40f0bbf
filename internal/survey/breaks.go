package survey

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// firstAnchors returns the ends of the domain, and 0 if it lies between them.
func (s *surveyor) firstAnchors() ([]Anchor, error) {
	places := []float64{s.Domain.Low, s.Domain.High}
	if s.Domain.Low < 0 && s.Domain.High > 0 {
		places = []float64{s.Domain.Low, 0, s.Domain.High}
	}
	anchors := make([]Anchor, len(places))
	for i, x := range places {
		anchors[i] = Anchor{At: wide.From(x)}
		if math.IsInf(x, 0) {
			continue
		}
		search, found := s.edgeNear(x)
		if !found {
			continue
		}
		// The end pi is meant to be the pole of 1/sqrt(sin(x)), and the sliver between the two
		// holds 1e-8 of the mass.
		anchors[i].AtBreak = true
		if root, ok := search.root(roundingAround(x)); ok && x != 0 {
			anchors[i].At = root
		}
		if i == 0 || x > places[i-1] {
			if err := s.weighBreak(search, anchors[i].At); err != nil {
				return nil, err
			}
		}
	}
	return anchors, nil
}

func roundingAround(x float64) interval.Interval {
	return interval.Point(x).Pad(max(4*ulp(x), closest))
}

// edgeNear returns an edge that may lie within rounding of x.
func (s *surveyor) edgeNear(x float64) (crossing, bool) {
	for _, tape := range []*eval.Tape{s.Antiderivative, s.Formula} {
		if tape == nil {
			continue
		}
		if edge := s.encloser.Enclose(tape, enclosure.Linear(roundingAround(x))).Edge; edge.Found {
			return crossing{tape, edge}, true
		}
	}
	return crossing{}, false
}

// findBreak looks for the place of c's edge, and returns its distance from the anchor and its x.
func (c *cell) findBreak() (t, at wide.Float, ok bool) {
	if c.Endless() {
		return t, at, false
	}
	x, _ := c.Bounds()
	search := crossing{c.edgeTape, c.edge}
	const parabolic = 0x1p-12 // a relative width on which a smooth step is nearly a parabola
	if at, ok = search.root(x); !ok && !c.Touches() && x.Width() < parabolic*x.Mig() {
		at, ok = search.touch(x)
	}
	t = at.Sub(c.Anchor).Scale(c.Side).Exact()
	return t, at, ok && c.Near.Cmp(t) < 0 && t.Cmp(c.Far) < 0
}

// widenClearance keeps c further from its anchor, if the edge that intervals see is the one there:
// that of x + 1 > 1.001 is blurred by the rounding of 1, a thousand ulp of x. It reports whether it did.
func (s *surveyor) widenClearance(c *cell) bool {
	const factor, mostRounds = 16, 6
	if !c.Touches() || !c.AtBreak || c.clearance > 0 || c.Anchor.Sign() == 0 {
		return false
	}
	t := c.nearest()
	for round := 0; round < mostRounds && factor*factor*t < c.Far.Float64(); round, t = round+1, factor*t {
		if !encloseNear(&s.encloser, c.edgeTape, c.At(wide.From(t)).Float64()).Edge.Found {
			c.clearance = t
			return round > 0
		}
	}
	return false
}

// A crossing is the search for the x at which an edge's step reaches its level.
type crossing struct {
	tape *eval.Tape
	edge enclosure.Edge
}

func (c crossing) at(x float64) wide.Float { return c.tape.Beyond(c.edge, wide.From(x)) }

// root returns a root in x to about 30 digits, if the sign differs at its ends. Secant steps, which
// solve the usual linear condition at once, take turns with halvings of the float64 values between.
func (c crossing) root(x interval.Interval) (wide.Float, bool) {
	low, high := x.Lo, x.Hi
	atLow, atHigh := c.at(low), c.at(high)
	if atLow.Sign()*atHigh.Sign() >= 0 || atLow.RelativeNoise() > 1 && atHigh.RelativeNoise() > 1 {
		return wide.Float{}, false
	}
	secant := func() wide.Float {
		return wide.From(low).Add(wide.Sum(high, -low).Mul(atLow.Div(atLow.Sub(atHigh)))).Exact()
	}
	for turn := 0; math.Nextafter(low, high) < high; turn++ { // at most 64 halvings
		next := secant().Float64()
		if turn%3 == 2 || math.IsNaN(next) {
			next = numeric.Midpoint(low, high)
		}
		next = min(max(next, math.Nextafter(low, high)), math.Nextafter(high, low))
		switch value := c.at(next); {
		case value.IsNaN():
			return wide.Float{}, false
		case value.Sign() == 0:
			return wide.From(next), true
		case value.Sign() == atLow.Sign():
			low, atLow = next, value
		default:
			high, atHigh = next, value
		}
	}
	root := secant()
	return root, !root.IsNaN()
}

// margin returns a distance from the root beyond which rounding cannot confuse its two sides.
func (c crossing) margin(root wide.Float) wide.Float {
	margin := root.Abs().Ldexp(-90).Add(wide.From(0x1p-500)).Exact()
	for range 64 {
		before, after := c.tape.Beyond(c.edge, root.Sub(margin)), c.tape.Beyond(c.edge, root.Add(margin))
		if !(max(before.RelativeNoise(), after.RelativeNoise()) > 1e-3) {
			break
		}
		margin = margin.Ldexp(8)
	}
	return margin
}

// touch returns a double root in a narrow x, as of 1 − sin(x): the vertex of ever smaller parabolas.
func (c crossing) touch(x interval.Interval) (wide.Float, bool) {
	vertex, reach := wide.From(x.Lo+x.Width()/2), wide.From(x.Width()/2)
	height := c.tape.Beyond(c.edge, vertex)
	for range 4 {
		before, after := c.tape.Beyond(c.edge, vertex.Sub(reach)), c.tape.Beyond(c.edge, vertex.Add(reach))
		bend := before.Add(after).Sub(height.Ldexp(1))
		if bend.Sign() == 0 || bend.RelativeNoise() > 1e-8 {
			break
		}
		vertex = vertex.Sub(reach.Mul(after.Sub(before)).Div(bend.Ldexp(1))).Exact()
		height, reach = c.tape.Beyond(c.edge, vertex), reach.Ldexp(-8)
	}
	ends := wide.Min(c.at(x.Lo).Abs(), c.at(x.Hi).Abs())
	return vertex, x.Contains(vertex.Float64()) && height.Abs().Cmp(ends.Ldexp(-16)) < 0
}
