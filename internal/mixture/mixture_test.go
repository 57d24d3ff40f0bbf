package mixture

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/tabulated"
)

// A logistic is a law with closed forms for everything. It counts the calls of its Tail.
type logistic struct {
	centre, scale float64
	calls         *int
}

func (l *logistic) Tail(x float64, upper bool) float64 {
	if l.calls != nil {
		*l.calls++
	}
	z := (x - l.centre) / l.scale
	if upper {
		z = -z
	}
	return 1 / (1 + math.Exp(-z))
}

func (l *logistic) Quantile(p float64, upper bool) float64 {
	if upper {
		return l.centre - l.scale*math.Log(p/(1-p))
	}
	return l.centre + l.scale*math.Log(p/(1-p))
}

func (l *logistic) Prob(x float64) float64                { return l.Tail(x, false) * l.Tail(x, true) / l.scale }
func (l *logistic) LogProb(x float64) float64             { return math.Log(l.Prob(x)) }
func (l *logistic) Knots(bool) (breaks, probes []float64) { return nil, nil }
func (l *logistic) Mode() float64                         { return l.centre }
func (l *logistic) Moments() (mean, variance float64) {
	return l.centre, math.Pi * math.Pi * l.scale * l.scale / 3
}

func (l *logistic) Summary() law.Summary {
	return law.Summary{Kind: law.Continuous, Support: []law.Range{{Low: math.Inf(-1), High: math.Inf(1)}}}
}

func must[T law.Law](l T, err error) T {
	if err != nil {
		panic(err)
	}
	return l
}

func uniform(low, high float64) law.Law {
	return must(tabulated.NewPolygon([]tabulated.Segment{tabulated.Bar(low, high, 1)}))
}

func atoms(values ...float64) law.Law {
	return must(tabulated.NewTable(values, slices.Repeat([]float64{1}, len(values))))
}

// plainTail adds up every part.
func plainTail(parts []Part, x float64, upper bool) float64 {
	var sum, total float64
	for _, part := range parts {
		sum, total = sum+part.Weight*part.Law.Tail(x, upper), total+part.Weight
	}
	return sum / total
}

// randomParts have scales and weights of many magnitudes, so that needles stand on broad parts.
func randomParts(r *rand.Rand, count, kinds int) []Part {
	parts := make([]Part, count)
	for i := range parts {
		place, scale := 20*r.NormFloat64(), math.Pow(10, 1-6*r.Float64())
		l := []law.Law{&logistic{centre: place, scale: scale}, uniform(place, place+scale), atoms(place, place+scale)}[r.IntN(kinds)]
		parts[i] = Part{l, math.Pow(10, -11*r.Float64()*r.Float64())}
	}
	return parts
}

func TestQuantilesInvertThePlainSum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		parts := randomParts(r, 1+r.IntN(30), 1+trial%3)
		m := must(New(parts))
		check := func(name string, x float64, g goal, slack float64) {
			t.Helper()
			ulps := 0x1p-50 * math.Abs(x)
			if g.excess(plainTail(parts, x-ulps, g.upper)) > slack || g.excess(plainTail(parts, x+ulps, g.upper)) < -slack {
				t.Fatalf("trial %d: %s%v = %v, where the tail is %v", trial, name, g, x, plainTail(parts, x, g.upper))
			}
		}
		for i := range 400 {
			g := goal{0.5 * math.Pow(1e-19, math.Pow(r.Float64(), 3)), i%2 == 0}
			if inside := parts[r.IntN(len(parts))].Law.Quantile(r.Float64()/2, r.IntN(2) == 0); i%4 < 2 { // of however faint a part
				g.p = max(faint, min(plainTail(parts, inside, g.upper), 0.5))
			}
			check("QuickQuantile", m.QuickQuantile(g.p, g.upper), g, patchTolerance*g.p+faint)
			if i%5 == 0 {
				g.p *= math.Pow(1e-30, float64(i%3))
				check("Quantile", m.Quantile(g.p, g.upper), g, 1e-13*g.p)
			}
		}
	}
}

func TestOverlappingPartsShareTheWork(t *testing.T) {
	const count, quantiles = 300, 20_000
	calls := 0
	var parts []Part
	for i := range count {
		parts = append(parts, Part{&logistic{float64(i) / 100, 1, &calls}, 1})
	}
	m := must(New(parts))
	for i := range quantiles {
		m.QuickQuantile((float64(i)+0.5)/quantiles/2, i%2 == 0)
	}
	if sums := calls / count; sums > quantiles/10 {
		t.Errorf("%d quantiles took %d sums over the parts", quantiles, sums)
	}
}

func TestAtomsGapsAndTies(t *testing.T) {
	m := must(New([]Part{{uniform(0, 1), 1}, {atoms(0.5, 2), 2}, {uniform(3, 4), 1}, {uniform(8, 9), 0}}))
	for _, c := range []struct{ p, lower, upper float64 }{
		{0, 0, 4}, {0.0625, 0.25, 3.75}, {0.125, 0.5, 3.5}, {0.25, 0.5, 2}, {0.375, 0.5, 2}, {0.4375, 0.75, 2}, {0.5, 1, 1},
	} {
		if lower, upper := m.Quantile(c.p, false), m.Quantile(c.p, true); math.Abs(lower-c.lower) > 1e-15 || math.Abs(upper-c.upper) > 1e-15 {
			t.Errorf("the quantiles at %v are %v and %v, want %v and %v", c.p, lower, upper, c.lower, c.upper)
		}
	}
	if s, want := m.Summary(), []law.Atom{{Value: 0.5, Prob: 0.25}, {Value: 2, Prob: 0.25}}; s.Kind != law.Mixed || s.Mass != 4 || !slices.Equal(s.Atoms, want) {
		t.Errorf("got the summary %+v", s)
	}
	if m.Prob(0.5) != 0.25 || m.Prob(2.5) != 0 || m.Tail(4, false) != 1 || m.Mode() != 0.5 {
		t.Errorf("got P(0.5) = %v, P(2.5) = %v, F(4) = %v and the mode %v", m.Prob(0.5), m.Prob(2.5), m.Tail(4, false), m.Mode())
	}
}

func TestMomentsAndAModeBetweenParts(t *testing.T) {
	m := must(New([]Part{{&logistic{centre: 9.5, scale: 1}, 1}, {&logistic{centre: 10.5, scale: 1}, 1}}))
	mean, variance := m.Moments()
	if mean != 10 || math.Abs(variance-(math.Pi*math.Pi/3+0.25)) > 1e-14 || math.Abs(m.Mode()-10) > 1e-7 {
		t.Errorf("got the mean %v, the variance %v and the mode %v", mean, variance, m.Mode())
	}
}

func TestNestingDoesNotDoubleTheWork(t *testing.T) {
	m := must(New([]Part{{uniform(0, 1), 1}, {uniform(1, 3), 1}}))
	for range 200 {
		m = must(New([]Part{{m, 1}, {m, 3}}))
	}
	if got := m.Quantile(0.25, true); math.Abs(got-2) > 1e-13 {
		t.Errorf("got the upper quartile %v, want 2", got)
	}
}
