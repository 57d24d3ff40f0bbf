package continuous

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/symbolic"
)

// FromCDF returns the law whose distribution function is the statement's formula, rescaled to its
// domain. It measures the derivative and adds the jumps, since 1 − F would lose the upper tail.
func FromCDF(ctx context.Context, s law.Statement) (law.Law, error) {
	cdf, err := compile.Tape(s.Formula, s.Variable)
	if err != nil {
		return nil, err
	}
	byValues := func() (law.Law, error) {
		return FromCDFFunc(ctx, func(x float64) float64 { return cdf.Eval(x) }, s.Domain, nil)
	}
	slope, err := symbolic.Derivative(s.Formula, s.Variable)
	if errors.Is(err, symbolic.ErrNoClosedForm) {
		return byValues()
	} else if err != nil {
		return nil, err
	}
	f, err := newFormula(withFewerSums(slope, s.Variable), s.Variable, s.Natural)
	if err != nil {
		return nil, err
	}
	f.cdf, f.atoms = cdf, true
	found, err := newPiecewise(ctx, f, s.Domain)
	if fault, ok := errors.AsType[*survey.Fault](err); ok && fault.Reason == survey.NoSlope {
		return byValues()
	} else if err != nil {
		return nil, wording{subject: aCDF, Statement: s, density: f}.refusal(ctx, err)
	}
	return found, nil
}

// withFewerSums returns f simplified, if that leaves fewer places at which digits can cancel. The
// quotient rule gives 1/(1+x) − x/(1+x)², which is all noise in the tail.
func withFewerSums(f *expr.Node, variable string) *expr.Node {
	sums := func(f *expr.Node) (count int) {
		varies := map[*expr.Node]bool{}
		f.Rewrite(func(n *expr.Node) *expr.Node {
			args := n.Args()
			varies[n] = n.Name() == variable || slices.ContainsFunc(args, func(a *expr.Node) bool { return varies[a] })
			if (n.Op() == expr.Add || n.Op() == expr.Sub) && varies[args[0]] && varies[args[1]] {
				count++
			}
			return n
		})
		return count
	}
	if before := sums(f); before > 0 {
		if simpler := symbolic.Simplify(f); sums(simpler) < before {
			return simpler
		}
	}
	return f
}

// weighJump adds the atom at a break of the CDF, if there is one, and returns the log of its mass.
// Outside its domain the formula may be anything, as exp(-1/x) is, but a CDF starts from 0.
func (m *measurer) weighJump(cdf *eval.Tape, at, margin wide.Float, domain law.Range) (float64, error) {
	if err := m.budget.Spend(4*cdf.Len(), at.Float64()); err != nil {
		return 0, err
	}
	size, doubtful := jump(cdf, at, margin)
	value := at.Float64()
	atEnd := value <= domain.Low || value >= domain.High
	if value <= domain.Low && size.Sign() > 0 {
		size = aboveZero(cdf.EvalWide(at.Sub(margin)), size)
	}
	switch {
	case size.Sign() == 0 || size.Sign() < 0 && (doubtful || atEnd) || size.IsInf() && atEnd:
		return -inf, nil
	case size.Sign() < 0:
		return 0, &survey.Fault{Reason: law.Negative, At: at.Float64()}
	case size.IsInf():
		return 0, &survey.Fault{Reason: law.InfiniteMass, At: at.Float64()}
	}
	m.parts = append(m.parts, &part{
		Piece: survey.Piece{Anchor: wide.From(value), Side: 1, AtBreak: true},
		shape: atom{value: value, doubtful: doubtful}, mass: size,
	})
	return size.Log64(), nil
}

// aboveZero returns the part of a jump from the level before that lies above 0, if it reaches 0.
func aboveZero(before, size wide.Float) wide.Float {
	after, rounding := before.Add(size).Exact(), size.Scale(tie)
	switch {
	case before.Sign() >= 0 || after.Cmp(rounding.Neg()) < 0:
		return size
	case after.Cmp(rounding) < 0:
		return wide.Float{}
	}
	return after
}

// jump returns by how much f rises across a break, and whether the rounding of its constants could
// explain that. A steep rise such as t^0.1 is no jump, so the rise over three widths is
// extrapolated to width 0, by Aitken's rule.
func jump(f *eval.Tape, at, margin wide.Float) (size wide.Float, doubtful bool) {
	const legible, extrapolated = 1e-3, 0.02 // the most noise of a rise, and what Aitken's rule may leave of a smooth one
	var rise [3]wide.Float
	var level wide.Float
	for i := range rise {
		width := margin.Ldexp(int64(4 * i))
		if level = f.EvalWide(at.Add(width)); level.IsNaN() {
			level = f.EvalWide(at)
		}
		if rise[i] = level.Sub(f.EvalWide(at.Sub(width))); rise[i].IsNaN() {
			return wide.Float{}, false
		}
	}
	size = rise[0]
	first, second := rise[1].Sub(rise[0]), rise[2].Sub(rise[1])
	if bend := second.Sub(first); bend.Sign() != 0 && bend.RelativeNoise() < legible {
		size = size.Sub(first.Mul(first).Div(bend))
	}
	if !size.IsInf() && (rise[0].RelativeNoise() > legible || size.Abs().Cmp(wide.Max(first.Abs(), rise[0].Abs()).Scale(extrapolated)) < 0) {
		return wide.Float{}, false
	}
	return size.Exact(), math.Abs(size.Float64()) < roundingBeside(f, at.Float64(), level.Float64())
}

// roundingBeside returns by how much the rounding of f's constants could move its level on either side of x.
func roundingBeside(f *eval.Tape, x, level float64) float64 {
	const fewUlp, away, steep = 2e-15, 0x1p-46, 1e-12
	rounding := fewUlp * math.Abs(level)
	for _, beside := range [2]float64{x * (1 - away), x * (1 + away)} {
		if blur := survey.Rounding(f, beside); blur < steep*(1+math.Abs(level)) {
			rounding = max(rounding, blur)
		}
	}
	return rounding
}
