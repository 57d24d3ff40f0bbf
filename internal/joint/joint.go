// Package joint draws from a density of several variables, by rejection under boxes.
//
// Interval arithmetic bounds the density on each box, so no mode is missed and the draws are exact.
// Boxes are cut until enough candidates are accepted. The mass and the moments come from cubature
// where that converges, and are otherwise estimated from points under the same boxes.
package joint

import (
	"context"
	"math"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/wide"
)

// MaxVariables is the most variables of a density. Each further one would take ten times the boxes.
const MaxVariables = rejection.MaxVariables

var inf = math.Inf(1)

// A Problem is a density, up to a constant, with a range for each of its variables.
type Problem struct {
	Formula   *expr.Node
	Variables []string
	Domain    []law.Range
}

// A Density is a problem that is ready to draw from. It is safe for concurrent use.
type Density struct {
	rejection.Sampler
	// Proven says that intervals showed the formula to be defined and not negative everywhere.
	// Otherwise some of that was only checked at points. The boxes cover it either way.
	Proven bool

	cover     *cover
	ladder    *rejection.Ladder
	inverse   []float64      // of each box's volume
	integrals func() centred // worked out on first use, as is the mass
	mass      func() Mass
}

// New covers the density with boxes. A fault in it is a *law.Refusal.
func New(ctx context.Context, p Problem) (*Density, error) {
	if err := p.checkRanges(); err != nil {
		return nil, err
	}
	proven, err := p.checkSign(ctx)
	if err != nil {
		return nil, err
	}
	c, err := newCover(ctx, p, coverWork)
	if err != nil {
		return nil, err
	}
	if err := c.fault(); err != nil {
		return nil, err
	}
	d := &Density{Proven: proven, cover: c}
	d.integrals = sync.OnceValue(func() centred {
		mean, variance := c.roughMoments()
		return c.integrate(p, c.curve, mean, p.boundedGauge(variance))
	})
	d.mass = sync.OnceValue(func() Mass { return c.mass(d.integrals().sums) })
	areas := make([]rejection.Area, len(c.boxes))
	for i, b := range c.boxes {
		// The logarithms of the volume and of the area are rounded to nearest.
		blur := 0x1p-50 * (math.Abs(c.logArea) + math.Abs(b.logVolume) + 1)
		areas[i] = rejection.Area{Hat: c.share(b) * (1 + blur), Squeeze: math.Exp(b.log.Lo+b.logVolume-c.logArea) * max(1-blur, 0)}
		d.inverse = append(d.inverse, math.Exp(-b.logVolume))
	}
	d.ladder = rejection.NewLadder(areas)
	d.Sampler = rejection.NewSampler(d, len(p.Variables), c.trial.mass/4) // the trial is rough
	return d, nil
}

// Propose picks a box and a height with the first word, and a point in the box with the others.
func (d *Density) Propose(b *rejection.Batch, n int) {
	doubts, variables := 0, len(d.cover.Variables)
	for i := range n {
		at, squeezed := d.ladder.Pick(b.Words[0][i])
		picked := d.cover.boxes[at]
		for v := range variables {
			x := picked.at(v, rejection.Fraction(b.Words[1+v][i]))
			b.X[v][i], b.Doubts.X[v][doubts] = x, x
		}
		b.Accepted[i], b.Doubts.Place[doubts], b.Doubts.Rung[doubts] = true, i, at
		if !squeezed {
			doubts++
		}
	}
	if doubts > 0 {
		d.judge(b, doubts)
	}
}

// judge holds the doubtful candidates against the formula.
func (d *Density) judge(b *rejection.Batch, doubts int) {
	var columns [MaxVariables][]float64
	variables := len(d.cover.Variables)
	for v := range variables {
		columns[v] = b.Doubts.X[v][:doubts]
	}
	d.cover.curve.Values(b.Doubts.Value[:doubts], columns[:variables]...)
	for k, i := range b.Doubts.Place[:doubts] {
		at := b.Doubts.Rung[k]
		value := d.cover.boxes[at].believed(d.cover.curve, b.Doubts.Value[k])
		below := d.ladder.Below(at, b.Words[0][i])
		if height := below * d.inverse[at]; rejection.Clear(height, value) && !d.cover.boxes[at].stretched {
			b.Accepted[i] = height < value
			continue
		}
		var x point
		for v := range variables {
			x[v] = b.X[v][i]
		}
		volume := wide.Exp(wide.Sum(d.cover.boxes[at].logVolume, d.cover.boxes[at].logDrop(&x)))
		b.Accepted[i] = d.cover.curve.At(x[:variables]...).Mul(volume).Cmp(wide.From(below)) > 0
	}
}

// Fallback returns a point where the density is high.
func (d *Density) Fallback(variable int, _ uint64) float64 { return d.cover.trial.highest[variable] }

// LogAt returns the log of the formula at x, which has a value for each variable: −Inf outside the
// domain, and where it is not positive.
func (d *Density) LogAt(x []float64) float64 {
	for v, r := range d.cover.Domain {
		if x[v] < r.Low || x[v] > r.High || math.IsInf(x[v], 0) {
			return -inf
		}
	}
	y := d.cover.curve.At(x...)
	if y.Sign() <= 0 {
		return -inf
	}
	return y.Log64() + d.cover.logArea
}
