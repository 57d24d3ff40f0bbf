package rejection

import (
	"context"
	"fmt"
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/symbolic"
)

// rounding is the excess over a given bound or squeeze that is put down to the rounding of constants.
const rounding = 1e-12

// A Proposal is the density G that candidates are drawn from, with what the user says of it.
type Proposal struct {
	Formula *expr.Node
	Law     law.Law
	// Invert sets dst[i] to the draw from Law that words[i] gives.
	Invert  func(dst []float64, words []uint64)
	Bound   float64    // a C with f ≤ C·G, or 0 for the least
	Squeeze *expr.Node // an L with L ≤ f, or nil
}

// A scaled is the hat C·G.
type scaled struct {
	*subject
	proposal       Proposal
	rate           float64
	ratio, squeeze *Curve // f and L over the hat
}

// NewScaled returns the hat C·G, once it has proven that it covers f, and that f covers the squeeze.
func NewScaled(ctx context.Context, d Density, g Proposal) (Result, error) {
	h := &scaled{subject: newSubject(ctx, d), proposal: g}
	if err := h.checkSupport(); err != nil {
		return Result{}, err
	}
	ratio := h.quotient(d.Formula, g.Formula)
	top, err := h.maximum(ratio, h.support)
	if err != nil {
		return Result{}, err
	}
	logBound, err := h.chooseBound(top)
	if err != nil {
		return Result{}, err
	}
	if h.ratio, err = h.curve(ratio, logBound); err != nil {
		return Result{}, err
	}
	r := Result{Hat: h, Rate: h.rate, Bound: g.Bound, BoundAt: top.at, Proven: top.proven && g.Law.Summary().Proven}
	if g.Bound == 0 {
		r.Bound = special.Exp(logBound)
	}
	if g.Squeeze != nil {
		proven, err := h.setSqueeze(logBound)
		if r.Proven = r.Proven && proven; err != nil {
			return Result{}, err
		}
	}
	return r, nil
}

// quotient returns a/b with their common factors cancelled. Intervals alone could never show that
// exp(−x²)/exp(−x²) stays at 1.
func (s *subject) quotient(a, b *expr.Node) *expr.Node {
	ratio := expr.Apply(expr.Div, a, b)
	if len(b.Unknowns()) == 0 {
		return ratio
	}
	return s.simplified(ratio)
}

func (s *subject) simplified(formula *expr.Node) *expr.Node {
	formula = formula.Rewrite(func(n *expr.Node) *expr.Node {
		if n.Op() == "normpdf" { // so that it cancels against an exp
			return n.Definition()
		}
		return n
	})
	return symbolic.Simplify(formula, symbolic.On(s.Variable, s.support[0].Low, s.support[len(s.support)-1].High))
}

// checkSupport refuses a proposal that is 0 where the density has mass.
func (h *scaled) checkSupport() error {
	for _, gap := range gaps(h.proposal.Law.Summary().Support) {
		x := inside(gap)
		x.Lo, x.Hi = max(x.Lo, h.hull().Lo), min(x.Hi, h.hull().Hi)
		if x.Lo > x.Hi || Narrow(x) {
			continue
		}
		const noise = 1e-14 // of a difference of two tails
		if p := h.probabilities(x); p.share > noise*p.beyond {
			at := h.Law.Quantile(min(p.beyond+p.share/2, 0.5), p.upper)
			return law.Refuse(law.NotApplicable, at, "the proposal is 0 %s and the density is not, so f/G is unbounded", h.place(at)).
				Advise("give a proposal that is positive wherever the density is")
		}
	}
	return nil
}

// chooseBound returns log C, and sets the rate that follows from it.
func (h *scaled) chooseBound(top peak) (float64, error) {
	name, given := "f/G", h.proposal.Bound
	if g := h.proposal.Formula; g.Op() == expr.Literal && g.Value() == 1 {
		name = "the density"
	}
	if top.unbounded {
		lacks := "a pole there that is at least as strong"
		if math.IsInf(top.at, 0) {
			lacks = "a tail that is at least as heavy"
		}
		return 0, law.Refuse(law.NotApplicable, top.at, "%s is unbounded %s, so no finite bound exists", name, h.place(top.at)).
			Advise("give a --proposal with %s, or use --method envelope", lacks)
	}
	logRate := func(logBound float64) float64 { return h.logMass - h.proposal.Law.Summary().LogMass - logBound }
	logBound, mend := top.bound, "give a --proposal closer to the density, or use --method envelope"
	if given != 0 {
		if special.Log(given) < top.reached-rounding {
			return 0, law.Refuse(law.NotApplicable, top.at, "the bound %g is too low: %s reaches %s %s", given, name, expText(top.reached), h.place(top.at)).
				Advise("raise it, or leave it out to have the least one found")
		}
		if logRate(logBound) >= math.Log(LeastRate) {
			mend = "lower the bound: " + expText(top.bound) + " is enough"
		}
		logBound = max(logBound, special.Log(given))
	}
	if h.rate = min(special.Exp(logRate(logBound)), 1); !(h.rate >= LeastRate) || logBound == -inf {
		return 0, law.Refuse(law.NotApplicable, top.at, "the acceptance rate would be %.2g, too low for the job to end (the limit is %g): %s reaches %s %s",
			h.rate, LeastRate, name, expText(top.reached), h.place(top.at)).Advise("%s", mend)
	}
	return logBound, nil
}

// expText words e^log, which may be beyond float64.
func expText(log float64) string {
	if math.Abs(log) > 700 {
		return fmt.Sprintf("exp(%.12g)", log)
	}
	return fmt.Sprintf("%.12g", special.Exp(log))
}

// setSqueeze checks that L ≤ f, and makes its curve.
func (h *scaled) setSqueeze(logBound float64) (proven bool, err error) {
	squeeze := h.proposal.Squeeze
	above := func(at float64) error {
		return law.Refuse(law.NotApplicable, at, "the squeeze lies above the density %s", h.place(at)).
			Advise("it must be at most the density as typed, everywhere; lower it or leave it out")
	}
	top, err := h.maximum(h.quotient(squeeze, h.Formula), h.support)
	if err != nil {
		return false, err
	}
	if top.unbounded || top.reached > rounding {
		return false, above(top.at)
	}
	overProposal := expr.Apply(expr.Div, squeeze, h.proposal.Formula)
	outside, err := h.maximum(overProposal, h.barren())
	if err != nil {
		return false, err
	}
	if outside.reached > logBound+math.Log(rounding) && !h.ratio.At(outside.at).IsNaN() {
		return false, above(outside.at)
	}
	// What the proof leaves open is taken off the squeeze.
	h.squeeze, err = h.curve(overProposal, logBound+max(top.bound, 0))
	return top.proven, err
}

// barren returns the ranges that candidates reach and the density does not.
func (h *scaled) barren() []law.Range {
	var found []law.Range
	low, high := h.proposal.Law.Quantile(0, false), h.proposal.Law.Quantile(0, true)
	for _, gap := range gaps(h.support) {
		if gap = (law.Range{Low: max(gap.Low, low), High: min(gap.High, high)}); gap.Low < gap.High {
			found = append(found, gap)
		}
	}
	return found
}

// Propose asks the density only about the candidates that the squeeze has not accepted. Those beyond
// the core are rejected unseen: the bound is not proven there, and the formula may be all noise.
func (h *scaled) Propose(b *Batch, n int) {
	d, xs := &b.Doubts, b.X[0][:n]
	h.proposal.Invert(xs, b.Words[1][:n])
	if h.squeeze != nil {
		h.squeeze.Values(d.Value[:n], xs)
	}
	doubts := 0
	for i, x := range xs {
		height, possible := h.Level(b.Words[0][i]), h.core.Contains(x) && within(h.support, x)
		b.Accepted[i] = possible && h.squeeze != nil && height < d.Value[i] && Clear(height, d.Value[i])
		if possible && !b.Accepted[i] {
			d.Place[doubts], d.X[0][doubts], d.Height[doubts] = i, x, height
			doubts++
		}
	}
	if doubts == 0 {
		return
	}
	h.ratio.Values(d.Value[:doubts], d.X[0][:doubts])
	for k, i := range d.Place[:doubts] {
		height, value := d.Height[k], h.ratio.Positive(d.Value[k])
		if b.Accepted[i] = height < value; !Clear(height, value) {
			b.Accepted[i] = h.ratio.limitAt(xs[i]).Cmp(wide.From(height)) > 0
		}
	}
}

func (h *scaled) Height(x float64) float64  { return h.proposal.Law.Prob(x) / h.rate }
func (h *scaled) Level(word uint64) float64 { return Fraction(word) }
