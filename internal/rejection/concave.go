package rejection

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/symbolic"
)

func (t *tangents) notConcave(at float64, how string) error {
	return law.Refuse(law.NotApplicable, at, "the density is not log-concave: %s %s", how, t.place(at)).
		Advise("use --method envelope, which needs no concavity")
}

// checkConcave refuses a density unless its logarithm, whose derivative is slope, is concave.
func (t *tangents) checkConcave(slope *expr.Node) (proven bool, err error) {
	if len(t.support) > 1 {
		return false, t.notConcave(t.support[0].High, "a gap in its support starts")
	}
	edges, complete, err := t.findEdges()
	if err != nil {
		return false, err
	}
	for _, edge := range edges {
		if err := t.checkEdge(edge); err != nil {
			return false, err
		}
	}
	bend, err := symbolic.Derivative(slope, t.Variable)
	if err != nil {
		return false, t.checkMarks()
	}
	// Most formulas are settled at once, without the time it takes to simplify.
	if proven, err = t.checkBend(bend, searchWork/100); !proven && err == nil {
		proven, err = t.checkBend(t.simplified(bend), searchWork/2)
	}
	if err != nil {
		return false, err
	}
	return proven && complete, t.checkMarks()
}

// checkMarks compares neighbouring tangents all over the mass. It stands in for a proof, and backs one
// up where an edge has no tangents.
func (t *tangents) checkMarks() error {
	var touching []tangent
	for _, x := range t.marks {
		if found, ok := t.touch(x); ok {
			touching = append(touching, found)
		}
	}
	return t.checkTangents(touching)
}

func (t *tangents) checkTangents(touching []tangent) error {
	for i := 1; i < len(touching); i++ {
		if a, b := touching[i-1], touching[i]; !t.concave(a, b) {
			return t.notConcave(a.x/2+b.x/2, "log f rises above its tangents")
		}
	}
	return t.ctx.Err()
}

// checkBend looks for a place where the second derivative is positive.
func (t *tangents) checkBend(bend *expr.Node, budget int) (proven bool, err error) {
	// A bend this slight, in units of the spread, moves log f by 1e-10 over the whole core.
	const slight = 1e-14
	s, err := t.newSearch(bend)
	if err != nil {
		return false, err
	}
	s.reached = math.Log(slight) - 2*math.Log(t.spread)
	s.enough, s.budget = s.reached, budget
	if err := s.run(t.support); err != nil {
		return false, err
	}
	if s.reached > s.enough {
		return false, t.notConcave(t.typical(s), "log f curves upward")
	}
	return s.proven, nil
}

// typical returns the mark nearest the median at which the search's formula is too high, or else
// its peak, which is often a pole.
func (t *tangents) typical(s *search) float64 {
	at := s.peak.at
	for _, x := range t.marks {
		if math.Abs(x-t.median) < math.Abs(at-t.median) && s.viewer.at(s.tape, x).Lo > s.enough {
			at = x
		}
	}
	return at
}

// findEdges returns the narrow stretches of the core that may hold a kink, a jump or a zero, which
// the second derivative does not show.
func (t *tangents) findEdges() (edges []interval.Interval, complete bool, err error) {
	const mostEdges = 2000
	tape, err := compile.Tape(t.Formula, t.Variable)
	if err != nil {
		return nil, false, err
	}
	var e eval.Encloser
	open := []interval.Interval{t.core}
	for len(open) > 0 && len(edges) < mostEdges && e.Steps() < searchWork/2 {
		x := open[len(open)-1]
		open = open[:len(open)-1]
		// A cut that fell on an edge would hide it from both halves, but for the padding.
		switch f := e.Enclose(tape, enclosure.Linear(x.Pad(resolution(x.Mag())/8))); {
		case !f.Edge.Found && f.Sign != 0:
		case Narrow(x):
			edges = append(edges, x)
		default:
			cut := Middle(x)
			open = append(open, interval.Of(cut, x.Hi), interval.Of(x.Lo, cut))
		}
	}
	return edges, len(open) == 0, t.ctx.Err()
}

// checkEdge compares the tangents just before and just after an edge.
func (t *tangents) checkEdge(edge interval.Interval) error {
	around := edge.Pad(16 * resolution(edge.Mag()))
	if around.Lo <= t.core.Lo || around.Hi >= t.core.Hi {
		return nil
	}
	for _, x := range [2]float64{around.Lo, around.Hi} {
		if err := t.checkPoint(x); err != nil {
			return err
		}
	}
	before, okBefore := t.touch(around.Lo)
	after, okAfter := t.touch(around.Hi)
	if !okBefore || !okAfter || t.concave(before, after) {
		return nil
	}
	return t.notConcave(flushed(edge.Lo/2+edge.Hi/2), "it has a jump, a zero or an upward kink")
}

// checkPoint refuses a point of the core that has no tangent for a reason other than rounding.
func (t *tangents) checkPoint(x float64) error {
	// In units of the spread, a log-concave density is above e^−50 all over its core.
	const vanishing = -200
	y := t.density.At(x)
	switch {
	case y.Abs().Add(y.Noise()).Log64()+math.Log(t.spread) < vanishing:
		return t.notConcave(x, "it all but vanishes between two modes,")
	case y.Sign() > 0 && t.slope.EvalWide(wide.From(x)).IsNaN():
		return law.Refuse(law.NotApplicable, x, "log f has no derivative %s, so it cannot be shown to be concave", t.place(flushed(x))).
			Advise("use --method envelope, which needs no concavity")
	}
	return nil
}
