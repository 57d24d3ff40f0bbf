package continuous

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/numeric"
)

// sampledCDF is the law of a distribution function in Go, which it inverts by bisection. Its upper
// tail is 1 − F in float64, so probabilities there are good to 1e-16 and no better.
type sampledCDF struct {
	f           func(float64) float64
	domain      law.Range // as far out as f has values
	bottom, top float64
	breaks      []float64
	summary     law.Summary
	moments     func() (mean, variance float64)
}

// FromCDFFunc returns the law whose distribution function is f, rescaled to the domain. That f
// never falls is only checked at some thousands of points.
func FromCDFFunc(ctx context.Context, f func(float64) float64, domain law.Range, breaks []float64) (law.Law, error) {
	l := &sampledCDF{f: f, domain: domain, breaks: slices.Clone(breaks)}
	if err := l.check(ctx); err != nil {
		return nil, wording{subject: aCDF, Statement: law.Statement{Variable: "x", Domain: domain}}.refusal(ctx, err)
	}
	mass := l.top - l.bottom
	l.summary = law.Summary{Mass: mass, LogMass: math.Log(mass),
		Support: []law.Range{domain}, Error: l.rounding() / mass / promiseFloor}
	l.findAtoms()
	l.moments = sync.OnceValues(func() (float64, float64) {
		median := l.Quantile(0.5, false)
		return momentsFrom(median, func(power int, upper bool) wide.Float { return momentByQuantiles(l, median, power, upper) })
	})
	return l, nil
}

// rounding returns the error of f where it is greatest.
func (l *sampledCDF) rounding() float64 { return 0x1p-53 * max(math.Abs(l.bottom), math.Abs(l.top)) }

// grid returns points of every scale around 0, the ends and the breaks, and evenly spread ones.
func (l *sampledCDF) grid() []float64 {
	const quarterOctave = 1.19
	low, high := l.domain.Low, l.domain.High
	var points []float64
	for _, anchor := range append([]float64{low, high, 0}, l.breaks...) {
		points = append(points, anchor)
		for t := max(math.Abs(anchor)*0x1p-50, math.Ldexp(1, -scanOctaves)); t < math.Ldexp(1, scanOctaves); t *= quarterOctave {
			points = append(points, anchor-t, anchor+t)
		}
	}
	const even = 2048
	for i := range even {
		points = append(points, low+(high-low)*float64(i)/even)
	}
	points = slices.DeleteFunc(points, func(x float64) bool { return !(x >= low && x <= high) || math.IsInf(x, 0) })
	slices.Sort(points)
	return points
}

// check finds the limits of f, and that it does not fall or grow without bound on the grid.
func (l *sampledCDF) check(ctx context.Context) error {
	// Shares of F's whole rise: what rounding may take back, what it may still gain in its last
	// points, and the most rounding that leaves a distribution.
	const mayFall, mayRise, mostRounding, lastPoints = 1e-12, 1e-10, 1e-6, 64
	var xs, ys []float64
	for _, x := range l.grid() {
		if y := l.f(x); !math.IsNaN(y) {
			xs, ys = append(xs, x), append(ys, y)
		} else if isOrdinary(x) && x > l.domain.Low && x < l.domain.High {
			return &survey.Fault{Reason: law.Undefined, At: x}
		}
	}
	n := len(xs)
	if n == 0 {
		return &survey.Fault{Reason: law.Undefined, At: l.domain.Low}
	}
	l.bottom, l.top = ys[0], ys[n-1]
	if before := l.f(math.Nextafter(xs[0], -inf)); before < l.bottom-mayRise*(l.top-l.bottom) && slices.Contains(l.breaks, xs[0]) {
		l.bottom = before // an atom at the low end
	}
	for i := 1; i < n; i++ {
		if ys[i] < ys[i-1]-mayFall*max(math.Abs(ys[i]), min(l.top-l.bottom, 1)) {
			return &survey.Fault{Reason: law.Negative, At: xs[i]}
		}
	}
	rising := func(from, to int) bool { return !(ys[to]-ys[from] <= mayRise*(l.top-l.bottom)) }
	switch {
	case math.IsInf(l.top, 0) || math.IsInf(l.domain.High, 0) && rising(max(n-lastPoints, 0), n-1):
		return &survey.Fault{Reason: law.InfiniteMass, At: l.domain.High}
	case math.IsInf(l.bottom, 0) || math.IsInf(l.domain.Low, 0) && rising(0, min(lastPoints, n)-1):
		return &survey.Fault{Reason: law.InfiniteMass, At: l.domain.Low}
	case !(l.top > l.bottom):
		return &survey.Fault{Reason: law.NoMass, At: nan}
	case l.rounding() > mostRounding*(l.top-l.bottom):
		return &survey.Fault{Reason: drowned, At: xs[0]}
	}
	l.domain = law.Range{Low: xs[0], High: xs[n-1]}
	return ctx.Err()
}

// findAtoms lists the jumps at the breaks, and any other that holds a thousandth of the mass.
func (l *sampledCDF) findAtoms() {
	const grid = 1024
	places := slices.Clone(l.breaks)
	for i := range grid / 2 {
		p := (float64(i) + 0.5) / grid
		places = append(places, l.Quantile(p, false), l.Quantile(p, true))
	}
	slices.Sort(places)
	const least, standsOut = 1e-12, 16 // a step must be far above the rounding of F, and above its neighbours
	stepAt := func(x float64) float64 { return l.Tail(x, false) - l.Tail(math.Nextafter(x, -inf), false) }
	for _, x := range slices.Compact(places) {
		neighbours := max(stepAt(math.Nextafter(x, -inf)), stepAt(math.Nextafter(x, inf)))
		if step := stepAt(x); step > max(least, standsOut*neighbours) {
			l.summary.Atoms = append(l.summary.Atoms, law.Atom{Value: x, Prob: step})
		}
	}
	l.summary.Kind = kindOf(l.summary.Atoms, 1e-9)
}

func (l *sampledCDF) Tail(x float64, upper bool) float64 {
	level := l.bottom
	if x >= l.domain.Low {
		level = min(max(l.f(min(x, l.domain.High)), l.bottom), l.top)
	}
	if upper {
		return (l.top - level) / (l.top - l.bottom)
	}
	return (level - l.bottom) / (l.top - l.bottom)
}

func (l *sampledCDF) Quantile(p float64, upper bool) float64 {
	switch {
	case p == 0 && upper:
		return l.summary.Support[0].High
	case p == 0:
		return l.summary.Support[0].Low
	case upper:
		return numeric.Least(func(x float64) bool { return l.Tail(x, true) <= p*(1+tie) }, l.domain.Low, l.domain.High)
	}
	return numeric.Least(func(x float64) bool { return l.Tail(x, false) >= p*(1-tie) }, l.domain.Low, l.domain.High)
}

func (l *sampledCDF) Knots(upper bool) (breaks, probes []float64) {
	places := slices.Clone(l.breaks)
	for _, a := range l.summary.Atoms {
		places = append(places, a.Value, math.Nextafter(a.Value, -inf))
	}
	for _, x := range places {
		if p := l.Tail(x, upper); p > deepQuantile && p < 0.5 {
			breaks = append(breaks, p)
		}
	}
	slices.Sort(breaks)
	return slices.Compact(breaks), nil
}

// Prob differentiates f over a step that moves the nearer tail by about 1e-5 of itself.
func (l *sampledCDF) Prob(x float64) float64 {
	if p, ok := atomAt(l.summary.Atoms, x); ok {
		return p
	}
	if x < l.domain.Low || x > l.domain.High {
		return 0
	}
	upper := l.Tail(x, false) > 0.5
	p := max(l.Tail(x, upper), 1e-7)
	step := math.Abs(l.Quantile(p*(1-1e-5), upper) - l.Quantile(p*(1-2e-5), upper))
	settings := fd.Settings{Formula: fd.Central, Step: max(step, math.Abs(x)*0x1p-48, 0x1p-1000)}
	if x-settings.Step < l.domain.Low {
		settings.Formula = fd.Forward
	} else if x+settings.Step > l.domain.High {
		settings.Formula = fd.Backward
	}
	return max(fd.Derivative(l.f, x, &settings)/(l.top-l.bottom), 0)
}

func (l *sampledCDF) LogProb(x float64) float64         { return math.Log(l.Prob(x)) }
func (l *sampledCDF) Summary() law.Summary              { return l.summary }
func (l *sampledCDF) Moments() (mean, variance float64) { return l.moments() }

func (l *sampledCDF) Mode() float64 {
	if len(l.summary.Atoms) > 0 {
		return likeliestAtom(l.summary.Atoms)
	}
	return modeByQuantiles(l, func(p float64) wide.Float { return wide.From(l.Prob(l.Quantile(min(p, 1-p), p > 0.5))) })
}
