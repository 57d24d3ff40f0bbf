package discrete

import (
	"math"
	"slices"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/wide"
)

// Where enclosures of a formula are too loose to use, samples decide. A product shows its peak
// from afar, as the logarithms of its factors add up. In a sum the greater term hides the lesser,
// whose peak may lie between two samples, and a difference of two steps is a peak that neither
// has. A function can hide its operand too, as exp z is 1 + z. So each is looked at by itself.

// mostSummands bounds the terms that are listed, which conditions can multiply.
const mostSummands = 4096

// lazySummands compiles, on first use, the terms of every sum and the operands of every function.
// It leaves out lines, which hide nothing.
func lazySummands(formula *expr.Node, variable string) func() []*eval.Tape {
	return sync.OnceValue(func() (tapes []*eval.Tape) {
		s := &summands{newShapes(variable), map[*expr.Node][]*expr.Node{}}
		for _, term := range s.of(formula) {
			if tape, err := compile.Tape(term, variable); err == nil { // the whole has compiled
				tapes = append(tapes, tape)
			}
		}
		return tapes
	})
}

// summands finds the terms of the sums in the parts of a formula.
type summands struct {
	*shapes
	known map[*expr.Node][]*expr.Node
}

func (s *summands) of(n *expr.Node) []*expr.Node { return remembered(s.known, n, s.find) }

// isProduct reports whether the logarithm of n shows whatever those of its operands do.
func isProduct(n *expr.Node) bool {
	return n.Op() == expr.Mul || n.Op() == expr.Div || n.Op() == expr.Neg
}

func isSum(n *expr.Node) bool { return n.Op() == expr.Add || n.Op() == expr.Sub }

func (s *summands) find(n *expr.Node) []*expr.Node {
	if n.Op() == expr.If {
		return s.ofBranches(n)
	}
	var terms []*expr.Node
	seen := map[*expr.Node]bool{}
	add := func(term *expr.Node) {
		if !seen[term] {
			terms, seen[term] = append(terms, term), true
		}
	}
	for _, arg := range n.Args() {
		if !isProduct(n) && !isSum(arg) && s.line(arg) == nil {
			add(arg)
		}
		for _, term := range s.of(arg) {
			add(term)
		}
	}
	return terms[:min(len(terms), mostSummands)]
}

// ofBranches takes a condition as the sum of its branches, each 0 where it is not taken.
func (s *summands) ofBranches(n *expr.Node) []*expr.Node {
	var terms []*expr.Node
	args, zero := n.Args(), expr.Number(0)
	for branch := 1; branch <= 2; branch++ {
		inner := s.of(args[branch])
		if s.constant(args[1]) != 0 && s.constant(args[2]) != 0 {
			inner = append(slices.Clip(inner), args[branch])
		}
		for _, term := range inner {
			guarded := []*expr.Node{args[0], zero, zero}
			guarded[branch] = term
			terms = append(terms, expr.Apply(expr.If, guarded...))
		}
	}
	return terms[:min(len(terms), mostSummands)]
}

// hidesNothing reports whether no term of the formula can have a peak between the samples of s.
func (w *weights) hidesNothing(s *stretch) bool {
	// Tameness is judged beside the bounds of the greater term, which are far out for Γ of a great number.
	const widest = 2 * enclosure.MaxSwing
	return s.tame && s.spread <= widest || !slices.ContainsFunc(w.summands(), func(term *eval.Tape) bool { return w.mayHide(term, s) })
}

// mayHide reports whether a term may have a peak or a smooth step between its samples in s.
func (w *weights) mayHide(term *eval.Tape, s *stretch) bool {
	span := *w.encloseTape(term, s.low, s.high)
	if span.Tame() || span.Log.Hi < underflow {
		return false
	}
	places, values := s.sample(func(j float64) wide.Float {
		w.steps += term.Len()
		return term.EvalWide(wide.From(j))
	})
	atEnds := max(values[0].Log64(), values[len(values)-1].Log64())
	switch {
	case !steady(values):
		return !(span.Log.Hi <= atEnds+1) // a wave that is as great at an end is seen there by every fit
	case math.IsInf(atEnds, -1):
		return w.tellsZero(term, s)
	}
	return !span.Edge.Found && !steady(slopes(places, values))
}

// tellsZero reports whether enclosures of a tape can show it to be 0 at an end of s. If so, samples
// that are all 0 are no better than they are, and say nothing of a peak between them.
func (w *weights) tellsZero(tape *eval.Tape, s *stretch) bool {
	return w.encloseTape(tape, s.low, s.low).Log.Hi < underflow || w.encloseTape(tape, s.high, s.high).Log.Hi < underflow
}

func slopes(places []float64, values []wide.Float) []wide.Float {
	rises := make([]wide.Float, len(values)-1)
	for i := range rises {
		rises[i] = values[i+1].Sub(values[i]).Div(wide.Sum(places[i+1], -places[i]))
	}
	return rises
}
