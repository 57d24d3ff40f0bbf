package rejection

import (
	"math"
	"sort"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

// A piece of a hat lies over x = origin + reach·t for t from 0 to 1, with a height proportional to
// e^(rate·t). Its areas are shares of the density's mass.
type piece struct {
	shape
	Area
	x interval.Interval
	// measured is set where no hat could be proven. The piece is then the density itself, drawn by
	// inverting the law.
	measured *tailRange
}

// A shape is all that most candidates need of a piece.
type shape struct {
	origin, reach float64
	rate, fall    float64 // rate ≤ 0, and fall = e^rate − 1
}

// newShape returns the shape over x of a hat whose logarithm has the given slope. It starts from
// the taller end or else from that nearer to 0, where float64 is finest.
func newShape(x interval.Interval, slope float64) shape {
	from, to := x.Lo, x.Hi
	if slope > 0 || slope == 0 && x.Hi <= 0 {
		from, to = to, from
	}
	s := shape{origin: from, reach: to - from}
	if !x.Contains(s.origin + s.reach) {
		s.reach = math.Nextafter(s.reach, 0)
	}
	s.rate = slope * s.reach
	s.fall = math.Expm1(s.rate)
	return s
}

// along returns the t with the share u of the area before it.
func (s *shape) along(u float64) float64 {
	if s.rate == 0 {
		return u
	}
	return min(math.Log1p(u*s.fall)/s.rate, 1)
}

// at returns the x at t. The conversion forbids fusing, which would make draws differ between CPUs.
func (s *shape) at(t float64) float64 { return s.origin + float64(s.reach*t) }

// breadth returns the area under the shape, over its height at t.
func (s *shape) breadth(t float64) float64 {
	if s.rate == 0 {
		return math.Abs(s.reach)
	}
	return math.Abs(s.reach) * s.fall / s.rate * special.Exp(-s.rate*t)
}

// coarse reports whether rounding x to float64 could move the density by a close call.
func (s *shape) coarse() bool { return math.Abs(s.reach) < 0x1p-30*math.Abs(s.origin) }

// A piecewise is a hat of flat or exponential pieces, in ascending order.
type piecewise struct {
	*subject
	pieces []piece
	shapes []shape
	ladder *Ladder
	curve  *Curve
}

// result completes a hat from its pieces and the normalized density.
func (s *subject) result(pieces []piece, curve *Curve, proven bool) (Result, error) {
	h := &piecewise{subject: s, pieces: pieces, curve: curve, shapes: make([]shape, len(pieces))}
	areas, total, measured := make([]Area, len(pieces)), 0.0, 0.0
	for i, p := range pieces {
		h.shapes[i], areas[i] = p.shape, p.Area
		if total += p.Hat; p.measured != nil {
			areas[i].Squeeze, measured = 0, measured+p.Hat
		}
	}
	if !(total*LeastRate < 1 && total > 0) {
		return Result{}, law.Refuse(law.OverLimit, math.NaN(), "no hat that accepts one candidate in %g was found within the work limit", 1/LeastRate).
			Advise("use --method table")
	}
	h.ladder = NewLadder(areas)
	r := Result{Hat: h, Rate: min(1/total, 1), Bound: total * special.Exp(s.logMass), BoundAt: math.NaN(), Proven: proven}
	if measured > 0 {
		r.Error = s.Law.Summary().Error
	}
	return r, nil
}

// Propose accepts most candidates by the squeeze, in one pass.
func (h *piecewise) Propose(b *Batch, n int) {
	doubts, ladder, shapes := 0, *h.ladder, h.shapes
	for i := range min(n, BatchSize) {
		at, squeezed := ladder.Pick(b.Words[0][i])
		s := &shapes[at]
		t := Fraction(b.Words[1][i])
		if s.rate != 0 {
			t = s.along(t)
		}
		b.X[0][i], b.Accepted[i] = s.at(t), true
		if !squeezed {
			b.Doubts.Place[doubts], b.Doubts.Rung[doubts], b.Doubts.X[0][doubts] = i, at, b.X[0][i]
			doubts++
		}
	}
	if doubts > 0 {
		h.judge(b, doubts)
	}
}

func (h *piecewise) judge(b *Batch, doubts int) {
	d := &b.Doubts
	h.curve.Values(d.Value[:doubts], d.X[0][:doubts])
	for k, i := range d.Place[:doubts] {
		p := &h.pieces[d.Rung[k]]
		below, u := h.ladder.Below(d.Rung[k], b.Words[0][i]), Fraction(b.Words[1][i])
		if m := p.measured; m != nil {
			b.X[0][i], b.Accepted[i] = h.invert(m.beyond+u*m.share, m.upper), below < m.share
			continue
		}
		t := p.along(u)
		breadth := p.breadth(t)
		if height := below / breadth; Clear(height, h.curve.Positive(d.Value[k])) && !p.coarse() {
			b.Accepted[i] = height < d.Value[k]
			continue
		}
		value := h.curve.tape.EvalWide(wide.Sum(p.origin, p.reach*t))
		b.Accepted[i] = value.Scale(breadth).Cmp(wide.From(below)) > 0
	}
}

func (h *piecewise) invert(p float64, upper bool) float64 {
	if p > 0.5 {
		p, upper = max(1-p, 0x1p-54), !upper
	}
	return min(max(h.Law.Quantile(p, upper), h.core.Lo), h.core.Hi)
}

func (h *piecewise) Height(x float64) float64 {
	i := sort.Search(len(h.pieces), func(i int) bool { return h.pieces[i].x.Hi >= x })
	if i == len(h.pieces) || x < h.pieces[i].x.Lo {
		return 0
	}
	p := &h.pieces[i]
	if p.measured != nil {
		return h.Law.Prob(x)
	}
	return p.Hat / p.breadth((x-p.origin)/p.reach)
}

func (h *piecewise) Level(word uint64) float64 {
	at, _ := h.ladder.Pick(word)
	return min(h.ladder.Below(at, word)/h.pieces[at].Hat, 1)
}
