package continuous

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
	"github.com/variate/variate/symbolic"
)

// inverse is the law of a given quantile function Q(u). It evaluates Q itself, at a u with enough
// digits that 1 − u is exact.
type inverse struct {
	statement   law.Statement
	q, slope    *eval.Tape
	first, last wide.Float // the range of u that the domain leaves
	breaks      []quantileBreak
	probes      []wide.Float
	flat        []law.Range // of u: the atoms
	summary     law.Summary
	moments     func() (mean, variance float64)
}

// A quantileBreak is a u at which Q is not smooth.
type quantileBreak struct {
	at, margin wide.Float
	jumps      bool
}

var (
	one      = wide.From(1)
	unit     = law.Range{Low: 0, High: 1}
	nearZero = one.Ldexp(-1000)
)

// FromQuantile returns the law whose quantile function is the statement's formula, from 0 to 1.
// The statement's domain is a range of its values.
func FromQuantile(ctx context.Context, s law.Statement) (law.Law, error) {
	slope, err := symbolic.Derivative(s.Formula, s.Variable)
	if errors.Is(err, symbolic.ErrNoClosedForm) {
		return nil, law.Refuse(law.NotApplicable, nan, "the quantile function cannot be shown to rise: %v", err)
	} else if err != nil {
		return nil, err
	}
	l := &inverse{statement: s, last: one}
	if l.q, err = compile.Tape(s.Formula, s.Variable); err != nil {
		return nil, err
	}
	if l.slope, err = compile.Tape(slope, s.Variable); err != nil {
		return nil, err
	}
	if err = l.surveySlope(ctx); err == nil {
		err = l.truncate()
	}
	if err != nil {
		return nil, wording{subject: aQuantile, Statement: s}.refusal(ctx, err)
	}
	l.summarize()
	l.moments = sync.OnceValues(func() (float64, float64) { return l.findMoments(context.WithoutCancel(ctx)) })
	return l, nil
}

func (l *inverse) mass() wide.Float { return l.last.Sub(l.first).Exact() }

// value returns Q(u), or its limit where u is so close to an end that rounding has eaten it.
func (l *inverse) value(u wide.Float) float64 {
	x := l.q.EvalWide(u)
	if end := math.Round(u.Float64()); (x.IsNaN() || x.RelativeNoise() > 0.1) && u.Sub(wide.From(end)).Abs().Float64() < 1e-25 {
		return l.end(wide.From(end))
	}
	return x.Float64() + 0
}

// end returns the limit of Q at u = 0 or 1.
func (l *inverse) end(u wide.Float) float64 {
	outward := 2*u.Float64() - 1
	inside := func(octaves int64) float64 { return l.q.EvalWide(u.Sub(wide.From(outward).Ldexp(-octaves))).Float64() }
	at, near, far := l.q.EvalWide(u), inside(80), inside(40)
	switch {
	case !at.IsInf() && at.Noise().Float64() < 1e-9*max(1, math.Abs(near)) && math.Abs(at.Float64()-near) <= 1e6*math.Abs(near-far):
		return at.Float64() + 0
	case math.Abs(near-far) <= 1e-6*math.Abs(near): // a jump or 0/0 at the very end
		return near
	case at.IsNaN() && math.Abs(inside(900)-near) < math.Abs(near-far)/2:
		return inside(900)
	}
	return outward * inf
}

// u returns the u at a tail probability of the truncated law.
func (l *inverse) u(p float64, upper bool) wide.Float {
	if upper {
		return l.last.Sub(l.mass().Scale(p)).Exact()
	}
	return l.first.Add(l.mass().Scale(p)).Exact()
}

// tailAt undoes u.
func (l *inverse) tailAt(u wide.Float, upper bool) float64 {
	from := l.first
	if upper {
		from, u = u, l.last
	}
	return min(max(u.Sub(from).Div(l.mass()).Float64(), 0), 1)
}

// level returns the greatest u with Q(u) ≤ x.
func (l *inverse) level(x float64) wide.Float {
	if l.value(wide.From(0.5)) > x {
		return wide.From(numeric.Least(func(p float64) bool { return l.value(wide.From(p)) > x }, 0, 0.5))
	}
	return wide.Sum(1, -numeric.Least(func(p float64) bool { return l.value(wide.Sum(1, -p)) <= x }, 0, 0.5))
}

func (l *inverse) Quantile(p float64, upper bool) float64 {
	u, domain := l.u(p, upper), l.statement.Domain
	if p == 0 && (u.Sign() == 0 || u.Cmp(one) == 0) {
		return min(max(l.end(u), domain.Low), domain.High)
	}
	// At a jump, the least x is the one just before it.
	reach := l.mass().Scale(p * tie)
	i, _ := slices.BinarySearchFunc(l.breaks, u.Sub(reach), func(b quantileBreak, u wide.Float) int { return b.at.Cmp(u) })
	if i < len(l.breaks) && l.breaks[i].at.Cmp(u.Add(reach)) <= 0 && (l.breaks[i].jumps || math.IsNaN(l.value(u))) {
		u = l.breaks[i].at.Sub(l.breaks[i].margin)
	}
	x := l.value(u)
	if math.IsNaN(x) { // a single point such as 0/0
		x = l.value(l.u(p*(1+1e-12), upper))
	}
	return min(max(x, domain.Low, -math.MaxFloat64), domain.High, math.MaxFloat64)
}

func (l *inverse) Tail(x float64, upper bool) float64 {
	switch support := l.summary.Support; {
	case x < support[0].Low || math.IsInf(x, -1):
		return l.tailAt(l.first, upper)
	case x >= support[len(support)-1].High:
		return l.tailAt(l.last, upper)
	}
	return l.tailAt(l.level(x), upper)
}

func (l *inverse) Knots(upper bool) (breaks, probes []float64) {
	add := func(knots []float64, u wide.Float) []float64 {
		if p := l.tailAt(u, upper); p > deepQuantile && p < 0.5 {
			return append(knots, p)
		}
		return knots
	}
	for _, b := range l.breaks {
		breaks = add(breaks, b.at)
	}
	for _, u := range l.probes {
		probes = add(probes, u)
	}
	slices.Sort(breaks)
	slices.Sort(probes)
	return slices.Compact(breaks), slices.Compact(probes)
}

func (l *inverse) Prob(x float64) float64    { return l.normalized(x).Float64() }
func (l *inverse) LogProb(x float64) float64 { return l.normalized(x).Log64() }

func (l *inverse) normalized(x float64) wide.Float {
	if p, ok := atomAt(l.summary.Atoms, x); ok {
		return wide.From(p)
	}
	if !slices.ContainsFunc(l.summary.Support, func(r law.Range) bool { return r.Low <= x && x <= r.High }) || math.IsInf(x, 0) {
		return wide.Float{}
	}
	return one.Div(l.slope.EvalWide(l.level(x)).Mul(l.mass())).Abs()
}

func (l *inverse) Summary() law.Summary              { return l.summary }
func (l *inverse) Moments() (mean, variance float64) { return l.moments() }

// findMoments integrates powers of Q, over a variable that runs from one end of the range of u.
func (l *inverse) findMoments(ctx context.Context) (mean, variance float64) {
	median, s := l.Quantile(0.5, false), l.statement
	exactly := func(x wide.Float) *expr.Node {
		hi, lo := x.Split()
		return expr.Apply(expr.Add, expr.Number(hi), expr.Number(lo))
	}
	return momentsFrom(median, func(power int, upper bool) wide.Float {
		step := expr.Apply(expr.Mul, exactly(l.mass()), expr.Name(s.Variable))
		u := expr.Apply(expr.Add, exactly(l.first), step)
		if upper {
			u = expr.Apply(expr.Sub, exactly(l.last), step)
		}
		f, err := newFormula(distance(s.Formula.Substitute(map[string]*expr.Node{s.Variable: u}), median, power), s.Variable, false)
		var sum wide.Float
		if err == nil {
			sum, err = integrate(ctx, f, law.Range{Low: 0, High: 0.5})
		}
		if err != nil {
			return momentByQuantiles(l, median, power, upper)
		}
		return sum
	})
}
