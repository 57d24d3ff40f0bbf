package experiment

import (
	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
)

// ranges returns bounds on the values that each estimate's formula can take. They say how far off
// a mean may be when all rows gave the same value.
func (p *plan) ranges() []interval.Interval {
	columns := map[int]interval.Interval{}
	for _, s := range p.sources {
		hull := interval.Entire()
		if s.width == 1 {
			support := s.Distribution.Support()
			hull = interval.Of(support[0].Low, support[len(support)-1].High).Scale(float64(s.terms))
		}
		for i := range s.width {
			columns[s.place+i] = hull
		}
	}
	for _, s := range p.steps {
		columns[s.place] = s.enclose(columns)
	}
	ranges := make([]interval.Interval, len(p.estimates))
	for i, s := range p.estimates {
		ranges[i] = s.enclose(columns)
	}
	return ranges
}

// enclose bounds a step's values. Every test counts as able to go either way, so that an event gets
// the same interval however it is written.
func (s step) enclose(columns map[int]interval.Interval) interval.Interval {
	var spans []enclosure.Span
	for _, place := range s.inputs {
		spans = append(spans, enclosure.Free(columns[place]))
	}
	node := s.node.Rewrite(func(n *expr.Node) *expr.Node {
		switch n.Op() {
		case expr.Less, expr.LessEq, expr.Greater, expr.GreaterEq, expr.Equal, expr.NotEqual:
			spans = append(spans, enclosure.Free(interval.Of(0, 1)))
			return expr.Name(inputName(len(spans) - 1))
		}
		return n
	})
	tape, err := compile.Tape(node, inputNames(len(spans))...)
	if err != nil {
		return interval.Entire()
	}
	if bounds := new(eval.Encloser).Enclose(tape, spans...).Value; bounds.Lo <= bounds.Hi {
		return bounds
	}
	return interval.Entire()
}
