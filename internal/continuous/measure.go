package continuous

import (
	"cmp"
	"math"
	"slices"

	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

var inf, nan = math.Inf(1), math.NaN()

const (
	// drawingDepth is the log of the share of the mass that one piece may lose: 2e-24, so that
	// thousands together stay below the 2^-64 of the promise.
	drawingDepth = -54.5
	// fullDepth reaches every probability that float64 can hold.
	fullDepth = -760
	// A panel's error may be this much of its own mass, and of the tail beyond any of its points.
	// The table of quantiles gets the rest of the promised 1e-10.
	ownTolerance  = 2e-12
	tailTolerance = 1e-11
	// promiseFloor is the tail probability below which the promise's 2^-64 outweighs its 1e-10.
	promiseFloor = 0x1p-64 / 1e-10
	// longTape is the length from which narrowing a tape for each half of a panel pays.
	longTape = 64
	// worstError is the error at which a result is refused in place of being given with a note.
	worstError = 1e-2
)

// Faults that only measuring can find.
const (
	drowned  law.Reason = "drowned in noise"
	tooHeavy law.Reason = "mass beyond float64"
)

// A measurer turns the pieces of a survey into parts.
type measurer struct {
	density density
	budget  *survey.Budget
	depth   float64
	found   float64 // the log of the mass that the survey has found
	parts   []*part

	encloser eval.Encloser

	// The results.
	survey.Result
	total wide.Float
	err   float64 // relative to the nearer tail
	worst float64 // where that is
}

// measure returns the parts of f in order, each as exact as the promise needs.
func measure(f density, domain law.Range, depth float64, budget *survey.Budget) (*measurer, error) {
	m := &measurer{density: f, budget: budget, depth: depth}
	var err error
	if m.Result, err = f.survey(m, domain); err != nil {
		return nil, err
	}
	m.sortParts()
	if err := m.refineAll(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(m.parts, isBlind) {
		if err := m.settleBlind(domain); err != nil {
			return nil, err
		}
	}
	m.parts = slices.DeleteFunc(m.parts, func(p *part) bool { return p.mass.Sign() == 0 })
	switch {
	case len(m.parts) == 0:
		return nil, &survey.Fault{Reason: law.NoMass, At: nan}
	case !(m.err <= worstError):
		return nil, &survey.Fault{Reason: drowned, At: m.worst}
	}
	return m, nil
}

// weigh adds the parts for one piece of a survey, and returns the log of their mass.
func (m *measurer) weigh(p survey.Piece, found float64) (float64, error) {
	if m.found = found; p.Tip {
		return m.weighTip(p)
	}
	fitted, err := m.fit(p)
	if err != nil {
		return 0, err
	}
	m.parts = append(m.parts, fitted)
	return fitted.mass.Log64(), nil
}

func (m *measurer) sortParts() {
	slices.SortFunc(m.parts, func(a, b *part) int {
		lowA, highA := a.Ends()
		lowB, highB := b.Ends()
		// Parts too close to their anchor for x to tell them apart are told apart by distance.
		return cmp.Or(lowA.Cmp(lowB), highA.Cmp(highB), a.Far.Scale(a.Side).Cmp(b.Far.Scale(b.Side)))
	})
}

func (m *measurer) refineAll() (err error) {
	for again := true; again && err == nil; { // each round spends from the budget
		again, err = m.refine()
	}
	return err
}

// refine halves each panel that is not yet good enough beside the mass on either side of it, and
// reports whether there was any.
func (m *measurer) refine() (bool, error) {
	if err := m.budget.Spend(2*len(m.parts), m.worst); err != nil {
		return false, err
	}
	below, above := m.runningMass()
	m.total, m.err = below[len(m.parts)], 0
	floor, promised := m.total.Mul(wide.Exp(wide.From(m.depth))), m.total.Scale(promiseFloor)
	refined := make([]*part, 0, len(m.parts)+8)
	for i, p := range m.parts {
		// tail is the least that the mass beyond a point of p can be, against the error up to that point.
		tail := wide.Min(below[i], above[i+1]).Add(p.mass)
		fitted, isPanel := p.shape.(*panel)
		if isPanel {
			tail = wide.Min(below[i].Add(fitted.endMass(false)), above[i+1].Add(fitted.endMass(true)))
		}
		slack := p.slack()
		allowed := wide.Min(p.mass.Scale(ownTolerance), tail.Scale(tailTolerance).Add(slack)).Add(floor)
		if !isPanel || p.err.Cmp(allowed) <= 0 || !fitted.improvable() {
			err := wide.Max(p.err.Sub(slack).Div(tail.Add(promised)), p.err.Div(m.total)).Float64()
			if _, isPower := p.shape.(powerLaw); isPower { // an error in its exponent grows with each e-fold
				err *= 1 + max(0, p.mass.Div(promised).Log64())
			}
			if err > m.err {
				m.err, m.worst = err, p.Middle()
			}
			refined = append(refined, p)
			continue
		}
		low, high, err := m.halve(p, fitted)
		if err != nil {
			return false, err
		}
		refined = append(refined, low, high)
	}
	grown := len(refined) > len(m.parts)
	m.parts = refined
	return grown, nil
}

// runningMass returns the mass before each part, and the mass from each part on.
func (m *measurer) runningMass() (below, above []wide.Float) {
	n := len(m.parts)
	below, above = make([]wide.Float, n+1), make([]wide.Float, n+1)
	for i := range n {
		below[i+1] = below[i].Add(m.parts[i].mass).Exact()
		above[n-1-i] = above[n-i].Add(m.parts[n-1-i].mass).Exact()
	}
	return below, above
}

func (m *measurer) halve(p *part, whole *panel) (low, high *part, err error) {
	inner, outer := p.Split()
	if p.Side < 0 {
		inner, outer = outer, inner
	}
	if p.Tape != nil && p.Tape.Len() > longTape {
		before := m.encloser.Steps()
		for _, half := range [2]*survey.Piece{&inner, &outer} {
			m.encloser.Enclose(half.Tape, half.Variable())
			half.Tape = m.encloser.Narrow()
		}
		if err := m.budget.Spend(m.encloser.Steps()-before, p.Middle()); err != nil {
			return nil, nil, err
		}
	}
	if low, err = m.fit(inner); err != nil {
		return nil, nil, err
	}
	if high, err = m.fit(outer); err != nil {
		return nil, nil, err
	}
	// Noise that no estimate foresaw shows as a small error that halving leaves in both halves.
	a, okA := low.shape.(*panel)
	b, okB := high.shape.(*panel)
	const small, expectedGain = 1e-5, 8
	if okA && okB && whole.err > ownTolerance*whole.integral && whole.err < small && min(a.err, b.err) > whole.err/expectedGain {
		a.stalls, b.stalls = whole.stalls+1, whole.stalls+1
	}
	return low, high, nil
}
