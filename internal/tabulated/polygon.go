package tabulated

import (
	"math"
	"sort"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// A Segment is a stretch over which the density is a straight line.
type Segment struct {
	low, high   float64
	left, right float64 // the density at each end over its mean: they add up to 2
	mass        wide.Float
}

// Bar returns a segment of even density.
func Bar(low, high, mass float64) Segment { return Segment{low, high, 1, 1, wide.From(mass)} }

// Line returns the segment that joins two points of a density.
func Line(low, atLow, high, atHigh float64) Segment {
	mean := wide.Sum(atLow, atHigh).Scale(0.5)
	left, right := wide.From(atLow).Div(mean), wide.From(atHigh).Div(mean)
	return Segment{low, high, left.Float64(), right.Float64(), mean.Mul(wide.Sum(high, -low))}
}

// split returns the shares of the width that lie below and above x.
func (s *Segment) split(x float64) (below, above float64) {
	width := s.high - s.low
	return (x - s.low) / width, (s.high - x) / width
}

// height returns the density at x over its mean.
func (s *Segment) height(x float64) float64 {
	below, above := s.split(x)
	return s.left*above + s.right*below
}

// reach returns the share of a segment's width that holds the given share of its mass, from an
// end of the given height. It solves height·t + (1 − height)·t² = share without cancellation.
func reach(height, share float64) float64 {
	if share <= 0 {
		return 0
	}
	return min(1, 2*share/(height+math.Sqrt(max(0, height*height+4*(1-height)*share))))
}

// A Polygon is a law whose density is made of segments.
type Polygon struct {
	segments []Segment
	support  []law.Range
	shares
}

// NewPolygon returns the law of ascending segments that do not overlap.
func NewPolygon(segments []Segment) (*Polygon, error) {
	p := &Polygon{segments: make([]Segment, 0, len(segments))}
	for _, s := range segments {
		if s.mass.Sign() <= 0 {
			continue
		}
		if math.IsInf(s.high-s.low, 0) {
			return nil, law.Refuse(law.OverLimit, s.low, "the step from %g to %g is longer than a float64 can say", s.low, s.high)
		}
		p.segments = append(p.segments, s)
		if last := len(p.support) - 1; last >= 0 && p.support[last].High == s.low {
			p.support[last].High = s.high
		} else {
			p.support = append(p.support, law.Range{Low: s.low, High: s.high})
		}
	}
	if len(p.segments) == 0 {
		return nil, law.Refuse(law.NoMass, math.NaN(), "the density is zero everywhere")
	}
	p.shares = newShares(len(p.segments), func(i int) wide.Float { return p.segments[i].mass })
	return p, nil
}

// Within implements [Law].
func (p *Polygon) Within(r law.Range) (Law, error) {
	var kept []Segment
	for _, s := range p.segments {
		if low, high := max(s.low, r.Low), min(s.high, r.High); low < high {
			part := Line(low, s.height(low), high, s.height(high))
			part.mass = part.mass.Div(wide.Sum(s.high, -s.low)).Mul(s.mass).Div(p.total)
			kept = append(kept, part)
		}
	}
	if len(kept) == 0 {
		return nil, nothingWithin(r, p)
	}
	return NewPolygon(kept)
}

// Quantile implements [law.Law].
func (p *Polygon) Quantile(tail float64, upper bool) float64 {
	i := p.find(tail, upper)
	s := &p.segments[i]
	var below, above float64 // within the segment
	if upper {
		below, above = p.above[i]-tail, tail-p.above[i+1]
	} else {
		below, above = tail-p.below[i], p.below[i+1]-tail
	}
	switch {
	case tail == 0 && upper:
		return s.high
	case tail == 0:
		return s.low
	case below <= above:
		return s.low + (s.high-s.low)*reach(s.left, below/p.probs[i])
	}
	return s.high - (s.high-s.low)*reach(s.right, above/p.probs[i])
}

// locate returns the last segment that starts at or before x, or else the first.
func (p *Polygon) locate(x float64) int {
	return sort.Search(len(p.segments)-1, func(i int) bool { return p.segments[i+1].low > x })
}

// Tail implements [law.Law].
func (p *Polygon) Tail(x float64, upper bool) float64 {
	i := p.locate(x)
	s := &p.segments[i]
	x = max(s.low, min(x, s.high))
	below, above := s.split(x)
	switch {
	case upper && below == 0:
		return p.above[i]
	case upper:
		return min(p.above[i], p.above[i+1]+p.probs[i]*above*(s.right+s.height(x))/2)
	case above == 0:
		return p.below[i+1]
	}
	return min(p.below[i+1], p.below[i]+p.probs[i]*below*(s.left+s.height(x))/2)
}

func (p *Polygon) density(x float64) wide.Float {
	s := &p.segments[p.locate(x)]
	if x < s.low || x > s.high {
		return wide.Float{}
	}
	return s.mass.Div(p.total).Div(wide.Sum(s.high, -s.low)).Scale(s.height(x))
}

// Prob implements [law.Law].
func (p *Polygon) Prob(x float64) float64 { return p.density(x).Float64() }

// LogProb implements [law.Law].
func (p *Polygon) LogProb(x float64) float64 { return p.density(x).Log64() }

// Moments implements [law.Law].
func (p *Polygon) Moments() (mean, variance float64) {
	return moments(len(p.segments), p.find(0.5, false), func(i int) (mass, mean, deviation wide.Float) {
		s := &p.segments[i]
		width, shift := wide.Sum(s.high, -s.low), (s.right-s.left)/12
		centre := wide.From(s.low).Add(width.Mul(wide.Sum(0.5, shift)))
		return s.mass, centre, width.Scale(math.Sqrt(1.0/12 - shift*shift))
	})
}

// Mode implements [law.Law]. For a flat top it is the middle of the first segment there.
func (p *Polygon) Mode() float64 {
	mode, most, least := 0.0, 0.0, math.Inf(1)
	for i, s := range p.segments {
		mean, at := p.probs[i]/(s.high-s.low), s.low/2+s.high/2
		if s.left > s.right {
			at = s.low
		} else if s.left < s.right {
			at = s.high
		}
		least = min(least, mean*min(s.left, s.right))
		if top := mean * max(s.left, s.right); top > most {
			mode, most = at, top
		}
	}
	if least >= most*(1-1e-12) { // level, but for the rounding of the widths
		return math.NaN()
	}
	return mode
}

// Summary implements [law.Law].
func (p *Polygon) Summary() law.Summary { return p.summary(law.Continuous, p.support...) }
