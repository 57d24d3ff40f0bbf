package rejection

import (
	"context"
	"math"

	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

const (
	// tangentsGap is the area left between hat and squeeze, as a share of the mass.
	tangentsGap = 0.01
	// tangentsRounds bounds the adapting. Each round at least halves a stretch, and twelve are usual.
	tangentsRounds = 200
	mostTangents   = 4096
	// clearance lifts the hat and lowers the squeeze, in log f, by far more than their rounding.
	clearance = 1e-9
)

// A tangent touches the log of the normalized density at x.
type tangent struct{ x, log, slope float64 }

func (t tangent) at(x float64) float64 { return t.log + t.slope*(x-t.x) }

// A tangents builds the hat of adaptive rejection.
type tangents struct {
	*subject
	density *Curve
	slope   *eval.Tape
}

// NewTangents returns the hat of tangents to log f, once it has shown that log f is concave.
//
// Gilks and Wild add a tangent wherever a candidate has had to ask the density. Here that is done
// before the first draw, at the places where it would be likeliest.
func NewTangents(ctx context.Context, d Density) (Result, error) {
	t := &tangents{subject: newSubject(ctx, d)}
	slope, err := score(d.Formula, d.Variable)
	if err != nil {
		return Result{}, law.Refuse(law.NotApplicable, math.NaN(), "ars needs the derivative of log f: %v", err).Advise("use --method envelope")
	}
	if t.slope, err = compile.Tape(slope, d.Variable); err != nil {
		return Result{}, err
	}
	if t.density, err = t.curve(d.Formula, t.logMass); err != nil {
		return Result{}, err
	}
	proven, err := t.checkConcave(slope)
	if err != nil {
		return Result{}, err
	}
	pieces, err := t.adapt()
	if err != nil {
		return Result{}, err
	}
	return t.result(pieces, t.density, proven)
}

// touch returns the tangent at x, if there is one that rounding has not spoilt.
func (t *tangents) touch(x float64) (tangent, bool) {
	y, slope := t.density.At(x), t.slope.EvalWide(wide.From(x))
	found := tangent{x: x, log: y.Log64(), slope: slope.Float64()}
	sharp := y.RelativeNoise() < clearance && slope.Noise().Float64() < t.slopeBlur(found)/2
	return found, y.Sign() > 0 && sharp && math.Abs(found.log)+math.Abs(found.slope) < inf
}

// slopeBlur returns the change in a tangent's slope that the clearance leaves room for.
func (t *tangents) slopeBlur(a tangent) float64 { return clearance * (math.Abs(a.slope) + 1/t.spread) }

// concave reports whether the tangents a and b, in ascending order, each pass above the other's point.
func (t *tangents) concave(a, b tangent) bool {
	blur := clearance * (1 + math.Abs(a.log-b.log))
	return b.log <= a.at(b.x)+blur && a.log <= b.at(a.x)+blur && b.slope <= a.slope+t.slopeBlur(a)
}

// extend appends a tangent in the stretch x, as near to the first choice as there is one.
func (t *tangents) extend(touching []tangent, x interval.Interval, choice float64) []tangent {
	for _, at := range [3]float64{choice, x.Lo/2 + x.Hi/2, x.Lo*0.6 + x.Hi*0.4} {
		if x.Lo < at && at < x.Hi {
			if found, ok := t.touch(at); ok {
				return append(touching, found)
			}
		}
	}
	return touching
}

// adapt adds tangents until few candidates fall between hat and squeeze, and returns the hat.
func (t *tangents) adapt() ([]piece, error) {
	var touching []tangent
	rest := t.core
	for _, x := range [3]float64{t.Law.Quantile(0.05, false), t.median, t.Law.Quantile(0.05, true)} {
		if touching = t.extend(touching, rest, x); len(touching) > 0 {
			rest.Lo = touching[len(touching)-1].x
		}
	}
	if len(touching) == 0 {
		return nil, law.Refuse(law.NotApplicable, t.median, "log f has no tangent that float64 can hold %s", t.place(t.median)).
			Advise("use --method envelope")
	}
	for round := 0; ; round++ {
		if err := t.checkTangents(touching); err != nil {
			return nil, err
		}
		bays, gap := t.bays(touching)
		if gap <= tangentsGap || round == tangentsRounds || len(touching) > mostTangents {
			return piecesOf(bays), nil
		}
		var more []tangent
		for i, b := range bays {
			if b.gap > tangentsGap/float64(len(bays)) {
				more = t.extend(more, b.x, b.worst)
			}
			more = append(more, touching[i:min(i+1, len(touching))]...)
		}
		touching = more
	}
}

// A bay is the stretch between two neighbouring tangents, or between the last one and an end.
type bay struct {
	x      interval.Interval
	pieces []piece
	gap    float64
	worst  float64 // where a new tangent would do most
}

func piecesOf(bays []bay) []piece {
	var pieces []piece
	for _, b := range bays {
		pieces = append(pieces, b.pieces...)
	}
	return pieces
}

// bays returns the bay before each tangent and after the last, and the sum of their gaps.
func (t *tangents) bays(touching []tangent) (bays []bay, gap float64) {
	first, last := touching[0], touching[len(touching)-1]
	bays = append(bays, outerBay(first, interval.Of(t.core.Lo, first.x)))
	for i, b := range touching[1:] {
		bays = append(bays, innerBay(touching[i], b))
	}
	bays = append(bays, outerBay(last, interval.Of(last.x, t.core.Hi)))
	for _, b := range bays {
		gap += b.gap
	}
	return bays, gap
}

// outerBay has no chord beneath it, and so no squeeze.
func outerBay(t tangent, x interval.Interval) bay {
	b := bay{x: x}
	if b.cover(t, x, -inf); len(b.pieces) > 0 {
		p := b.pieces[0]
		b.worst = p.at(p.along(0.5))
	}
	return b
}

// innerBay changes tangent where the two cross. Any place would do, as each covers all of log f, so
// it does not matter that rounding moves the crossing of nearly parallel ones.
func innerBay(left, right tangent) bay {
	b := bay{x: interval.Of(left.x, right.x), worst: left.x/2 + right.x/2}
	if crossing := left.x + (right.at(left.x)-left.log)/(left.slope-right.slope); !math.IsNaN(crossing) {
		b.worst = min(max(crossing, left.x), right.x)
	}
	chord := left.log + (right.log-left.log)*((b.worst-left.x)/b.x.Width())
	b.cover(left, interval.Of(left.x, b.worst), chord-left.at(b.worst))
	b.cover(right, interval.Of(b.worst, right.x), chord-right.at(b.worst))
	return b
}

// cover adds the piece of a tangent over x, where the chord is at most so far below it.
func (b *bay) cover(t tangent, x interval.Interval, below float64) {
	if x.Lo >= x.Hi {
		return
	}
	p := piece{shape: newShape(x, t.slope), x: x}
	p.Hat = special.Exp(t.at(p.origin) + clearance + special.Log(p.breadth(0)))
	share := special.Exp(min(below, 0) - 2*clearance)
	p.Squeeze = p.Hat * share
	b.pieces, b.gap = append(b.pieces, p), b.gap+p.Hat*(1-share)
}
