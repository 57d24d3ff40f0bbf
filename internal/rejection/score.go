package rejection

import (
	"github.com/variate/variate/expr"
	"github.com/variate/variate/symbolic"
)

// A scorer works out d log|f| / dx factor by factor. Unlike f′/f, the result has no exp(−x²)/exp(−x²)
// in it, which intervals could not cancel.
type scorer struct {
	variable string
	known    map[*expr.Node]*expr.Node
	err      error
}

// score returns d log|f| / dx.
func score(f *expr.Node, variable string) (*expr.Node, error) {
	s := scorer{variable: variable, known: map[*expr.Node]*expr.Node{}}
	found := s.of(f)
	return found, s.err
}

func (s *scorer) of(f *expr.Node) *expr.Node {
	if s.known[f] == nil {
		s.known[f] = s.derive(f)
	}
	return s.known[f]
}

func (s *scorer) derive(f *expr.Node) *expr.Node {
	switch args := f.Args(); f.Op() {
	case expr.Mul:
		return expr.Apply(expr.Add, s.of(args[0]), s.of(args[1]))
	case expr.Div:
		return expr.Apply(expr.Sub, s.of(args[0]), s.of(args[1]))
	case expr.Neg, "abs":
		return s.of(args[0])
	case expr.If:
		return expr.Apply(expr.If, args[0], s.of(args[1]), s.of(args[2]))
	case "exp":
		return s.slope(args[0])
	case "sqrt":
		return expr.Apply(expr.Div, s.of(args[0]), expr.Number(2))
	case "normpdf", "min", "max":
		return s.of(f.Definition())
	case expr.Pow:
		if isZero(s.slope(args[1])) {
			return expr.Apply(expr.Mul, args[1], s.of(args[0]))
		}
		return s.slope(expr.Apply(expr.Mul, args[1], expr.Apply("log", args[0])))
	}
	slope := s.slope(f)
	if isZero(slope) {
		return slope
	}
	return expr.Apply(expr.Div, slope, f)
}

func (s *scorer) slope(f *expr.Node) *expr.Node {
	slope, err := symbolic.Derivative(f, s.variable)
	if err != nil {
		s.err = err
		return expr.Number(0)
	}
	return slope
}

func isZero(f *expr.Node) bool { return f.Op() == expr.Literal && f.Value() == 0 }
