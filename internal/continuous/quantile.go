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
	"github.com/variate/variate/internal/survey"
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

// surveySlope shows that Q never falls, and finds where it is flat or jumps.
func (l *inverse) surveySlope(ctx context.Context) error {
	m := &measurer{budget: survey.NewBudget(ctx, survey.Allowance)}
	result, err := survey.Run(survey.Job{
		Formula: l.slope, Antiderivative: l.q, Domain: unit, Negligible: drawingDepth, ByLength: true, Budget: m.budget,
		Weigh: func(p survey.Piece, _ float64) (logMass float64, err error) {
			if l.probes = append(l.probes, p.At(p.Far)); !p.NonNegative && !p.Tip {
				_, err = m.fit(p)
			}
			return p.Far.Sub(p.Near).Log64(), err
		},
		WeighBreak: func(at, margin wide.Float) (float64, error) {
			if wide.Min(at, one.Sub(at)).Float64() < 1e-28 { // an end, but for rounding
				return -inf, nil
			}
			size, doubtful := jump(l.q, at, margin)
			pole := math.Abs(l.q.EvalWide(at.Add(margin)).Div(l.q.EvalWide(at.Add(margin.Ldexp(8)))).Float64()) > 1.01
			if before, after := l.value(at.Sub(margin)), l.value(at.Add(margin)); size.Sign() < 0 && !doubtful || pole && after < before {
				return 0, &survey.Fault{Reason: law.Negative, At: at.Float64()}
			}
			l.breaks = append(l.breaks, quantileBreak{at, margin, size.Sign() > 0 && !doubtful})
			return -inf, nil
		},
	})
	slices.SortFunc(l.breaks, func(a, b quantileBreak) int { return a.at.Cmp(b.at) })
	l.flat, l.summary.Proven = law.Union(result.Empty), result.Proven
	return err
}

// truncate keeps the values of u whose quantiles lie in the domain.
func (l *inverse) truncate() error {
	domain := l.statement.Domain
	if !math.IsInf(domain.Low, 0) && l.end(wide.Float{}) < domain.Low {
		l.first = l.level(math.Nextafter(domain.Low, -inf))
	}
	if !math.IsInf(domain.High, 0) && l.end(one) > domain.High {
		l.last = l.level(domain.High)
	}
	if l.mass().Cmp(nearZero) <= 0 {
		return &survey.Fault{Reason: law.NoMass, At: nan}
	}
	for _, upper := range [2]bool{false, true} {
		if x := l.value(l.u(1e-10, upper)); math.IsNaN(x) {
			return &survey.Fault{Reason: law.Undefined, At: l.u(1e-10, upper).Float64()}
		} else if math.IsInf(x, 0) {
			return &survey.Fault{Reason: tooHeavy, At: x}
		}
	}
	return nil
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

func (l *inverse) summarize() {
	s := &l.summary
	s.Kind, s.Mass, s.LogMass = law.Continuous, l.mass().Float64(), l.mass().Log64()
	var gaps, points []law.Range
	cuts := []wide.Float{{}, one}
	for _, b := range l.breaks {
		if cuts = append(cuts, b.at); b.jumps {
			gaps = append(gaps, law.Range{Low: l.value(b.at.Sub(b.margin)), High: l.value(b.at.Add(b.margin))})
		}
	}
	// Q is constant between two breaks if it is flat anywhere between them.
	slices.SortFunc(cuts, wide.Float.Cmp)
	atomic := 0.0
	for i := 1; i < len(cuts); i++ {
		from, to := wide.Max(cuts[i-1], l.first), wide.Min(cuts[i], l.last)
		middle, p := from.Add(to).Ldexp(-1), to.Sub(from).Div(l.mass()).Float64()
		u := middle.Float64()
		if p <= tie*u || !slices.ContainsFunc(l.flat, func(r law.Range) bool { return r.Low <= u && u <= r.High }) {
			continue
		}
		if x, n := l.value(middle), len(s.Atoms); n > 0 && s.Atoms[n-1].Value == x {
			s.Atoms[n-1].Prob += p
		} else {
			s.Atoms, points = append(s.Atoms, law.Atom{Value: x, Prob: p}), append(points, law.Range{Low: x, High: x})
		}
		atomic += p
	}
	whole := law.Range{Low: l.Quantile(0, false), High: l.Quantile(0, true)}
	if s.Support = law.Union(append(law.Without(whole, gaps), points...)); len(s.Support) == 0 {
		s.Support = []law.Range{whole}
	}
	if atomic > 1-1e-12 {
		s.Kind = law.Discrete
	} else if atomic > 0 {
		s.Kind = law.Mixed
	}
	s.Error = 0x1p-52
	for _, p := range []float64{promiseFloor, 1e-6, 1e-3, 0.3} {
		for _, upper := range [2]bool{false, true} {
			u := l.u(p, upper)
			x := l.q.EvalWide(u)
			if err := x.Noise().Sub(x.Abs().Ldexp(-53)).Div(l.slope.EvalWide(u).Abs().Mul(l.mass()).Scale(p)).Float64(); err > s.Error && err < inf {
				s.Error = err
			}
		}
	}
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

func (l *inverse) Mode() float64 {
	if len(l.summary.Atoms) > 0 {
		return likeliestAtom(l.summary.Atoms)
	}
	return modeByQuantiles(l, func(p float64) wide.Float { return one.Div(l.slope.EvalWide(l.u(p, false))) })
}

// modeByQuantiles returns the mode of a law, given its density at each quantile.
func modeByQuantiles(l law.Law, density func(p float64) wide.Float) float64 {
	const grid = 512
	at := func(i int) float64 { return (float64(i) + 0.5) / grid }
	best, highest, lowest := 0, density(at(0)), density(at(0))
	for i := range grid {
		height := density(at(i))
		if lowest = wide.Min(lowest, height); height.Cmp(highest) > 0 {
			best, highest = i, height
		}
	}
	if highest.Cmp(lowest.Scale(1+1e-6)) <= 0 {
		return nan
	}
	p := math.Round(peak(density, max(at(best-1), 0), min(at(best+1), 1), 70)*0x1p40) * 0x1p-40
	if p > 0.5 {
		return l.Quantile(1-p, true)
	}
	return l.Quantile(p, false)
}
