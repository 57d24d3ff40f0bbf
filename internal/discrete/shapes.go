package discrete

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/wide"
)

// A line is slope × variable + intercept. Its extra digits keep the fraction of a distant intercept.
type line struct{ slope, intercept wide.Float }

func (l line) times(c wide.Float) line { return line{l.slope.Mul(c), l.intercept.Mul(c)} }

func (l line) over(c wide.Float) line { return line{l.slope.Div(c), l.intercept.Div(c)} }

// evened returns the intercept that keeps the line's zero in place when its slope, which is a whole
// number of units but for rounding, is taken as exactly that.
func (l line) evened(unit wide.Float) wide.Float {
	slope := unit.Scale(math.Round(l.slope.Div(unit).Float64()))
	if slope.Cmp(l.slope) == 0 {
		return l.intercept
	}
	return l.intercept.Mul(slope).Div(l.slope)
}

// shapes tells which parts of a formula are constants, lines or integers. It remembers its
// answers, since a part may have many parents.
type shapes struct {
	variable string
	varying  map[*expr.Node]bool
	lines    map[*expr.Node]*line
	integral map[*expr.Node]bool
}

func newShapes(variable string) *shapes {
	return &shapes{variable, map[*expr.Node]bool{}, map[*expr.Node]*line{}, map[*expr.Node]bool{}}
}

func remembered[T bool | *line | *expr.Node | []float64 | []*expr.Node](known map[*expr.Node]T, n *expr.Node, find func(*expr.Node) T) T {
	answer, ok := known[n]
	if !ok {
		answer = find(n)
		known[n] = answer
	}
	return answer
}

// varies reports whether n holds the variable.
func (s *shapes) varies(n *expr.Node) bool {
	return remembered(s.varying, n, func(n *expr.Node) bool {
		for _, arg := range n.Args() {
			if s.varies(arg) {
				return true
			}
		}
		return n.Op() == expr.Symbol && n.Name() == s.variable
	})
}

// constant returns the value of n if it does not vary, and otherwise NaN.
func (s *shapes) constant(n *expr.Node) float64 {
	if s.varies(n) {
		return math.NaN()
	}
	return s.line(n).intercept.Float64()
}

// line returns n as a line, or nil if it is none.
func (s *shapes) line(n *expr.Node) *line { return remembered(s.lines, n, s.findLine) }

func (s *shapes) findLine(n *expr.Node) *line {
	args := n.Args()
	switch {
	case n.Op() == expr.Literal:
		return &line{intercept: wide.From(n.Value())}
	case !s.varies(n):
		tape, err := compile.Tape(n)
		if err != nil {
			return &line{intercept: wide.From(math.NaN())}
		}
		return &line{intercept: tape.EvalWide()}
	case n.Op() == expr.Symbol:
		return &line{slope: wide.From(1)}
	case n.Op() == expr.Neg && s.line(args[0]) != nil:
		return new(s.line(args[0]).times(wide.From(-1)))
	case len(args) != 2:
		return nil
	}
	a, b := s.line(args[0]), s.line(args[1])
	switch op := n.Op(); {
	case a == nil || b == nil:
	case op == expr.Add:
		return &line{a.slope.Add(b.slope), a.intercept.Add(b.intercept)}
	case op == expr.Sub:
		return &line{a.slope.Sub(b.slope), a.intercept.Sub(b.intercept)}
	case op == expr.Mul && a.slope.Sign() == 0:
		return new(b.times(a.intercept))
	case op == expr.Mul && b.slope.Sign() == 0:
		return new(a.times(b.intercept))
	case op == expr.Div && b.slope.Sign() == 0:
		return new(a.over(b.intercept))
	}
	return nil
}

// isIntegral reports whether n is sure to be an integer wherever the variable is one.
func (s *shapes) isIntegral(n *expr.Node) bool {
	return remembered(s.integral, n, func(n *expr.Node) bool {
		if l := s.line(n); l != nil {
			return isWhole(l.slope) && isWhole(l.intercept)
		}
		switch args := n.Args(); n.Op() {
		case "floor", "ceil", "sign":
			return true
		case expr.Neg, "abs":
			return s.isIntegral(args[0])
		case expr.Add, expr.Sub, expr.Mul, "min", "max", "mod":
			return s.isIntegral(args[0]) && s.isIntegral(args[1])
		case expr.Pow:
			return s.isIntegral(args[0]) && s.isIntegral(args[1]) && s.constant(args[1]) >= 0
		}
		return false
	})
}

func isInteger(x float64) bool { return x == math.Floor(x) && !math.IsInf(x, 0) }

// isWhole reports whether x is an integer, to within its noise.
func isWhole(x wide.Float) bool {
	rest := x.Sub(nearestInteger(x))
	return isInteger(math.Round(x.Float64())) && (rest.Sign() == 0 || rest.RelativeNoise() >= 1)
}

func nearestInteger(x wide.Float) wide.Float {
	return wide.Floor(x.Add(wide.From(0.5)).Exact()).Exact()
}

// snapped returns the integer that x is but for a few roundings of float64, as 10 × 0.3 is, or else x.
func snapped(x wide.Float) wide.Float {
	const most = 0x1p-20 // however great x is, more than this is a fraction that was meant
	if whole := nearestInteger(x); math.Abs(x.Sub(whole).Float64()) <= min(0x1p-50*math.Abs(x.Float64()), most) {
		return whole
	}
	return x
}

func isComparison(op expr.Op) bool {
	switch op {
	case expr.Less, expr.LessEq, expr.Greater, expr.GreaterEq, expr.Equal, expr.NotEqual:
		return true
	}
	return false
}

// IsStaircase reports whether a formula rounds its variable with floor or ceil, and can change
// only at the integers. As a CDF it may then have endless steps.
func IsStaircase(formula *expr.Node, variable string) bool {
	s, known, rounds := newShapes(variable), map[*expr.Node]bool{}, false
	// changesAtIntegers reports whether the line passes each multiple of level only at an integer.
	changesAtIntegers := func(l *line, level float64) bool {
		return l != nil && l.slope.Sign() != 0 && isWhole(snapped(wide.From(level).Div(l.slope))) && isWhole(snapped(l.intercept.Div(l.slope)))
	}
	var stepped func(*expr.Node) bool
	stepped = func(n *expr.Node) bool {
		switch op, args := n.Op(), n.Args(); {
		case op == expr.Symbol:
			return n.Name() != variable
		case (op == "floor" || op == "ceil") && changesAtIntegers(s.line(args[0]), 1):
			rounds = true
			return true
		case isComparison(op) && changesAtIntegers(s.line(expr.Apply(expr.Sub, args...)), 0):
			return true
		}
		return !slices.ContainsFunc(n.Args(), func(arg *expr.Node) bool { return !remembered(known, arg, stepped) })
	}
	return stepped(formula) && rounds
}
