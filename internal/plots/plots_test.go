package plots

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/sampler"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pdf(formula, domain string, options ...sampler.Option) *sampler.Distribution {
	return must(sampler.PDF(formula, append(options, sampler.Domain(domain))...))
}

const line = "-inf,inf"

func subject(d *sampler.Distribution, n int) *Subject {
	s := &Subject{Distribution: d, Draws: make([]float64, n), Name: "x", Labels: d.Labels(), Options: Options{Columns: 70}}
	d.Stream(1).Fill(s.Draws)
	return s
}

// spans reports whether the axis holds the range from low to high, and is at most four times as long.
func spans(axis chart.Axis, low, high float64) bool {
	from, to := axis.Position(low), axis.Position(high)
	return from >= 0 && to <= 1 && to-from > 0.25
}

func TestViewsTellSomething(t *testing.T) {
	for _, c := range []struct {
		formula, domain string
		log             bool
		ranges          [][2]float64 // of the whole, then of each close-up
	}{
		{"exp(-x^2/2)", line, false, [][2]float64{{-3, 3}}},
		{"exp(-x)", "0,inf", false, [][2]float64{{0, 6}}},
		{"1/(1+x^2)", line, false, [][2]float64{{-6, 6}}},
		{"(x*(1-x))^-0.7", "0,1", false, [][2]float64{{0, 1}}},
		{"cos(9*x)^2*exp(-x^2/2)", line, false, [][2]float64{{-3, 3}}},
		{"normpdf(x, 1e9, 1e-3)", line, false, [][2]float64{{1e9 - 3e-3, 1e9 + 3e-3}}},
		{"x^-0.95*exp(-x)", "0,inf", true, [][2]float64{{1e-40, 1}}},
		{"x^-1.5", "1,inf", true, [][2]float64{{1, 1e5}}},
		{"normpdf(x) + 0.02*normpdf(x, 1, 1e-6)", line, false, [][2]float64{{-3, 3}, {1 - 2e-6, 1 + 2e-6}}},
		{"normpdf(x) + 0.01*normpdf(x, 500, 2)", line, false, [][2]float64{{0, 500}, {-2, 2}, {496, 504}}},
	} {
		panels := slices.Concat(must(subject(pdf(c.formula, c.domain), 10_000).Histogram()).Rows...)
		if len(panels) != len(c.ranges) || panels[0].X.Log != c.log {
			t.Errorf("%s: %d panels, the first with %+v", c.formula, len(panels), panels[0].X)
			continue
		}
		for i, want := range c.ranges {
			if !spans(panels[i].X, want[0], want[1]) {
				t.Errorf("%s: panel %d has %+v, which does not suit %v", c.formula, i, panels[i].X, want)
			}
		}
	}
}

// area returns that under an outline of bars.
func area(outline []chart.Point, x func(float64) float64) (sum float64) {
	for i := 1; i < len(outline); i++ {
		sum += outline[i].Y * (x(outline[i].X) - x(outline[i-1].X))
	}
	return sum
}

func TestBarsHaveTheAreaOfTheirDraws(t *testing.T) {
	same := func(x float64) float64 { return x }
	for name, c := range map[string]struct {
		d    *sampler.Distribution
		x    func(float64) float64
		want float64
	}{
		"linear":      {pdf("x", "0,1"), same, 1},
		"per decade":  {pdf("x^-1.5", "1,inf"), math.Log10, 1},
		"many counts": {must(sampler.PMF("1", sampler.On(1, 1000))), same, 1},
		"mixed":       {must(sampler.CDF("x < 0 ? 0 : 0.3 + 0.7*min(x, 1)")), same, 0.7},
	} {
		layers := must(subject(c.d, 50_000).Histogram()).Rows[0][0].Layers
		if got := area(layers[0].Points, c.x); math.Abs(got-c.want) > 0.01 {
			t.Errorf("%s: the area is %g, want %g", name, got, c.want)
		}
		if name == "mixed" && (layers[2].Points[0].X != 0 || !strings.HasPrefix(layers[2].Labels[0], "0.3 (")) {
			t.Errorf("the atom is marked as %+v", layers[2])
		}
	}
}

func TestRoundedDrawsMakeNoComb(t *testing.T) {
	s := subject(pdf("1", "0,1"), 100_000)
	for i, x := range s.Draws {
		s.Draws[i] = math.Round(100*x) / 100
	}
	for _, p := range must(s.Histogram()).Rows[0][0].Layers[0].Points {
		if p.X > 0.03 && p.X < 0.97 && math.Abs(p.Y-1) > 0.15 {
			t.Fatalf("the bar at %g is %g high, for a density of 1", p.X, p.Y)
		}
	}
}

func TestStemsAreTheProbabilities(t *testing.T) {
	got := must(subject(must(sampler.PMF("x", sampler.On(1, 4))), 100).Histogram()).Rows[0][0].Layers[1]
	same := func(a, b chart.Point) bool { return a.X == b.X && math.Abs(a.Y-b.Y) < 1e-12 }
	if got.Mark != chart.Stems || !slices.EqualFunc(got.Points, []chart.Point{{X: 1, Y: 0.1}, {X: 2, Y: 0.2}, {X: 3, Y: 0.3}, {X: 4, Y: 0.4}}, same) {
		t.Errorf("got %+v", got)
	}
	uneven := must(subject(must(sampler.Table([]float64{1, 2, 1e6}, []float64{1, 1, 1})), 100).Histogram())
	if names := uneven.Rows[0][0].X.Names; !slices.Equal(names, []string{"1", "2", "1e6"}) {
		t.Errorf("values that no scale can part are named %q", names)
	}
}

func TestObservationsGetNoCloseUps(t *testing.T) {
	observed := must(sampler.Empirical(subject(pdf("exp(-x^2/2)", line), 500).Draws))
	if f := must(subject(observed, 10_000).Histogram()); len(f.Rows) != 1 {
		t.Errorf("there are close-ups: %+v", f.Rows[1][0].X)
	}
}

func TestDrawsElsewhereAreShown(t *testing.T) {
	s := subject(pdf("exp(-x^2/2)", line), 1000)
	for i := range s.Draws {
		s.Draws[i] += 20
	}
	if x := must(s.Histogram()).Rows[0][0].X; !spans(x, -3, 22) {
		t.Errorf("the axis is %+v", x)
	}
}

func TestQQBandOfTheLeastDraw(t *testing.T) {
	// The least of n uniforms is above x with the probability (1−x)^n.
	band := subject(pdf("1", "0,1"), 50).band(50)
	if got, want := band[0].Y, 1-math.Pow(0.995, 1.0/50); math.Abs(got/want-1) > 1e-8 {
		t.Errorf("the band starts at %g, want %g", got, want)
	}
}

func TestRejectedPointsLieBetweenDensityAndEnvelope(t *testing.T) {
	proposal := CauchyProposal(pdf("normpdf(x, -50, 2)", line))
	if proposal != "1/(1+((x+50)/2)^2)" {
		t.Fatalf("the proposal is %s", proposal)
	}
	d := pdf("normpdf(x, -50, 2)", line, sampler.Method("rejection"), sampler.Proposal(proposal))
	f := must(subject(d, 0).Rejection("", d.Candidates(1, 500)))
	for _, p := range f.Rows[0][0].Layers[0].Points {
		if p.Y < d.Prob(p.X) || p.Y > d.Envelope(p.X) {
			t.Fatalf("%v is marked as rejected", p)
		}
	}
	if !strings.Contains(f.Captions[0], "65.8% in theory") { // √(e/2π)
		t.Errorf("the captions are %q", f.Captions)
	}
}

func TestHeatMapsAgree(t *testing.T) {
	j := must(sampler.JointPDF("x*y^3", sampler.Domain("x=0,1"), sampler.Domain("y=0,2")))
	const n = 100_000
	p := &Pair{Draws: [2][]float64{make([]float64, n), make([]float64, n)}, Density: j.Prob, Options: Options{Bins: 6}}
	j.Stream(1).Fill(p.Draws[:]...)
	row := must(p.HeatMap()).Rows[0]
	drawn, exact := slices.Concat(row[0].Layers[0].Cells...), slices.Concat(row[1].Layers[0].Cells...)
	if !slices.EqualFunc(drawn, exact, func(a, b float64) bool { return math.Abs(a-b) < 0.04 }) || exact[5] > exact[30] {
		t.Errorf("drawn %.2f\nexact %.2f", drawn, exact)
	}
}

// TestEveryKindOfAnything looks for panics, and for axes that could not be drawn.
func TestEveryKindOfAnything(t *testing.T) {
	kinds := []func(*Subject) (*chart.Figure, error){(*Subject).Histogram, (*Subject).CDF, (*Subject).QQ, (*Subject).Lag}
	for i, d := range []*sampler.Distribution{
		pdf("1", "-1e308,1e308"), pdf("exp(-x*1e300)", "0,inf"), pdf("exp(-(x-1e15)^2/2)", line), pdf("x^-0.998", "0,1"),
		pdf("exp(x)", "-inf,0"), must(sampler.CDF("x < 0 ? 0 : 1 - 0.01*exp(-x)")), must(sampler.PMF("0.9^x", sampler.On(0, math.Inf(1)))),
		must(sampler.Table([]float64{7}, []float64{1})), must(sampler.Labels([]string{"only"}, []float64{1})),
	} {
		for _, options := range []Options{{}, {LogY: true}, {LogX: true}, {X: &sampler.Range{Low: -9, High: -8}}, {Bins: 1}} {
			for k, kind := range kinds {
				s := subject(d, []int{1, 60}[(i+k)%2])
				if options.Columns = 20; s.Labels == nil {
					s.Options = options
				}
				f, err := kind(s)
				if err != nil {
					if d.Quantile(1) > 0 {
						t.Errorf("distribution %d, kind %d, %+v: %v", i, k, options, err)
					}
					continue
				}
				for _, panel := range slices.Concat(f.Rows...) {
					for _, axis := range []chart.Axis{panel.X, panel.Y} {
						if at := axis.Position(axis.At(0.5)); !(at >= 0 && at <= 1) {
							t.Errorf("distribution %d, kind %d, %+v: the axis %+v", i, k, options, axis)
						}
					}
				}
				chart.Terminal{Width: 30, Height: 5}.Render(f)
			}
		}
	}
}
