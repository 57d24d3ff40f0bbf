package fit

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/variate/variate/sampler"
)

func must(d *sampler.Distribution, err error) *sampler.Distribution {
	if err != nil {
		panic(err)
	}
	return d
}

func find(t *testing.T, r *Report, name string) Test {
	t.Helper()
	i := slices.IndexFunc(r.Tests, func(test Test) bool { return test.Name == name })
	if i < 0 {
		t.Fatalf("there is no test %s", name)
	}
	return r.Tests[i]
}

func drawn(n int, draw func(*rand.Rand) float64) []float64 {
	source, draws := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	for i := range draws {
		draws[i] = draw(source)
	}
	return draws
}

func streamed(d *sampler.Distribution, n int) []float64 {
	draws := make([]float64, n)
	d.Stream(1).Fill(draws)
	return draws
}

// checkFile checks draws as the command does those of a file.
func checkFile(d *sampler.Distribution, draws []float64) *Report {
	return Check(d, draws, Options{Alpha: 0.001, MayBeRounded: true})
}

func poisson(r *rand.Rand, mean float64) (k float64) {
	for t := r.ExpFloat64(); t < mean; t += r.ExpFloat64() {
		k++
	}
	return k
}

// logisticMap returns the orbit of 4x(1−x), made uniform. Its values have the right distribution
// and no correlation at any lag.
func logisticMap() func(*rand.Rand) float64 {
	x := 0.123
	return func(*rand.Rand) float64 {
		x = 4 * x * (1 - x)
		return 2 / math.Pi * math.Asin(math.Sqrt(x))
	}
}

const (
	normal    = "exp(-x^2/2)"
	halfAtom  = "x < 0 ? 0 : 1 - 0.7*exp(-x)" // a CDF, with 0.3 at 0
	farNormal = "exp(-(x-1e15)^2/2)"          // eight floats to the standard deviation
)

func TestBrokenSamplersFailInWords(t *testing.T) {
	const n = 100_000
	gauss, unit := must(sampler.PDF(normal)), must(sampler.PDF("1", sampler.On(0, 1)))
	counts, mixed := must(sampler.PMF("4^k/k!", sampler.On(0, math.Inf(1)))), must(sampler.CDF(halfAtom))
	lcg := func(name string) []float64 { return streamed(must(sampler.PDF(normal, sampler.Generator(name))), n) }
	changed := func(change func(float64) float64) []float64 {
		return drawn(n, func(r *rand.Rand) float64 { return change(r.NormFloat64()) })
	}
	orbit, previous := logisticMap(), 0.0
	for _, c := range []struct {
		name  string
		d     *sampler.Distribution
		draws []float64
		says  string
	}{
		{"scale off by 3%", gauss, changed(func(x float64) float64 { return 1.03 * x }), `spread [23]\.?\d?% too widely`},
		{"the same, rounded", gauss, changed(func(x float64) float64 { return math.Round(10.3*x) / 10 }), `too (many|few) draws`},
		{"shifted", gauss, changed(func(x float64) float64 { return x - 0.03 }), `lie too low: their median is -0\.0[23]\d*, expected 0\n`},
		{"far away", gauss, changed(func(x float64) float64 { return x + 100 }), `lie too high: their median is (100|99\.9)`},
		{"tails cut", gauss, streamed(must(sampler.PDF(normal, sampler.On(-3, 3))), n), `too few draws below -3: 0, expected 135\n`},
		{"tails clamped", gauss, changed(func(x float64) float64 { return min(x, 3.3) }), `too many draws equal to 3\.3: \d+, expected none`},
		{"one wild draw", gauss, append(drawn(n, (*rand.Rand).NormFloat64), 9.5), `the greatest draw, 9\.5, is too far out`},
		{"sorted", gauss, slices.Sorted(slices.Values(streamed(gauss, n))), `^the draws are sorted in ascending order\n$`},
		{"short period", gauss, lcg("lcg:25173,13849,65536"), `period of 65536: the last 34464 `},
		{"RANDU", gauss, lcg("lcg:65539,0,2^31"), `depends on the two before it`},
		{"one seed twice", gauss, slices.Repeat(streamed(gauss, 1000), 2), `period of 1000`},
		{"logistic map", gauss, drawn(n, func(r *rand.Rand) float64 { return gauss.Quantile(orbit(r)) }), `depends on the one before it`},
		{"logistic map, raw", unit, drawn(n, func(r *rand.Rand) float64 { return math.Pow(math.Sin(orbit(r)*math.Pi/2), 2) }), `too widely`},
		{"a Markov chain", gauss, changed(func(x float64) float64 { previous = 0.1*previous + math.Sqrt(0.99)*x; return previous }), `correlated with the next: 0\.(1|09)`},
		{"golden ratio", unit, drawn(n, func(*rand.Rand) float64 { previous = math.Mod(math.Abs(previous)+math.Phi, 1); return previous }), `more evenly`},
		{"stuck", must(sampler.PDF("exp(-(100*x)^2)")), make([]float64, 1000), `every draw is 0\n`},
		{"negative", unit, append(streamed(unit, 99), -0.25), `^draw 100 is outside the support: -0\.25\n$`},
		{"in a gap", must(sampler.PDF("abs(x) > 1", sampler.On(-2, 2))), []float64{1.5, 0.25, math.Inf(1)}, `2 draws are outside`},
		{"mean off by 1%", counts, drawn(n, func(r *rand.Rand) float64 { return poisson(r, 4.04) }), `too (few|many) draws`},
		{"no integer", counts, append(streamed(counts, 99), 2.5), `outside the support: 2\.5`},
		{"a sum of tenths", must(sampler.Table([]float64{0.1, 0.3}, []float64{1, 1})), []float64{0.1, 0.30000000000000004}, `differs from 0\.3 only`},
		{"just short", must(sampler.Table([]float64{0.1, 0.8}, []float64{1, 1})), []float64{0.1, 0.7999999999999999}, `differs from 0\.8 only`},
		{"a face missing", must(sampler.Table([]float64{1, 1.2, 2}, []float64{1, 1, 1})), drawn(300, func(r *rand.Rand) float64 { return float64(1 + r.IntN(2)) }), `too few draws equal to 1\.2: 0, expected 100`},
		{"round values only", must(sampler.Table([]float64{10, 11, 20}, []float64{1, 9, 1})), drawn(300, func(r *rand.Rand) float64 { return float64(10 + 10*r.IntN(2)) }), `too (few|many) draws`},
		{"a loaded coin", must(sampler.Labels([]string{"heads", "tails"}, []float64{1, 1})), drawn(n, func(r *rand.Rand) float64 { return math.Floor(r.Float64() + 0.51) }), `draws equal to "(heads|tails)"`},
		{"atom too small", mixed, drawn(n, func(r *rand.Rand) float64 { return max(0, r.ExpFloat64()+math.Log(0.71)) }), `too few draws equal to 0: 2\d+, expected 30000`},
		{"wrong within a pile", must(sampler.PDF(farNormal)), changed(func(x float64) float64 { return 1e15 + x/4 }), `too few draws`},
	} {
		t.Run(c.name, func(t *testing.T) {
			report := checkFile(c.d, c.draws)
			if words := strings.Join(report.Findings, "\n") + "\n"; report.Passed() || report.P >= 0.001 || !regexp.MustCompile(c.says).MatchString(words) {
				t.Errorf("p = %g, and the findings do not match %s:\n%s", report.P, c.says, words)
			}
		})
	}
}

func TestPilesOnOneFloatAreNoFault(t *testing.T) {
	const n = 30_000
	for _, c := range []struct {
		formula, domain string
		draw            func(*rand.Rand) float64 // it rounds to nearest, which the library's quantiles do not
	}{
		{"(1-x)^-0.9", "0,1", func(r *rand.Rand) float64 { return 1 - math.Pow(r.Float64(), 10) }},
		{"(x-1)^-0.9", "1,2", func(r *rand.Rand) float64 { return 1 + math.Pow(r.Float64(), 10) }},
		{"x^-0.998", "0,1", func(r *rand.Rand) float64 { return math.Pow(r.Float64(), 500) }},
		{"abs(x-3)^-0.9", "2,4", func(r *rand.Rand) float64 { return 3 + math.Copysign(math.Pow(r.Float64(), 10), r.NormFloat64()) }},
		{farNormal, "-inf,inf", func(r *rand.Rand) float64 { return 1e15 + r.NormFloat64() }},
		{"exp(-(x-1e12)^2/2)", "-inf,inf", func(r *rand.Rand) float64 { return 1e12 + r.NormFloat64() }},
	} {
		d, err := sampler.PDF(c.formula, sampler.Domain(c.domain))
		if err != nil {
			t.Errorf("%s: %v", c.formula, err)
			continue
		}
		singles := drawn(n, func(r *rand.Rand) float64 { return float64(float32(c.draw(r))) })
		reports := map[string]*Report{
			"our draws":     Check(d, streamed(d, n), Options{Alpha: 0.001}),
			"other draws":   checkFile(d, drawn(n, c.draw)),
			"float32 draws": newRuler(d, n, Rounding{unit: toFloat32}, nil).check(singles, Options{Alpha: 0.001}),
		}
		for whose, report := range reports {
			if !report.Passed() {
				t.Errorf("%s: %s fail: %q", c.formula, whose, report.Findings)
			}
		}
	}
}

func TestCoarseUniformsAreNoFault(t *testing.T) {
	draws := drawn(100_000, func(r *rand.Rand) float64 { return float64(r.Float32()) })
	draws[77] = 0 // as happens to one in 170 such samples
	if report := checkFile(must(sampler.PDF("1", sampler.On(0, 1))), draws); !report.Passed() {
		t.Error(report.Findings)
	}
}

func TestFewDrawsAndOneValue(t *testing.T) {
	gauss, seven := must(sampler.PDF(normal)), must(sampler.Table([]float64{7}, []float64{1}))
	for n := 1; n <= 210; n++ {
		for _, d := range []*sampler.Distribution{gauss, seven} {
			report := Check(d, streamed(d, n), Options{Alpha: 0.001})
			for _, test := range report.Tests {
				if test.Failed() || (test.Skipped == "") != (test.P >= 0 && test.P <= 1) {
					t.Errorf("%d draws: %+v", n, test)
				}
			}
		}
	}
	if report := checkFile(seven, []float64{8}); report.Passed() {
		t.Error("8 passes for 7")
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	d := must(sampler.PMF("1", sampler.On(1, 6)))
	draws := streamed(d, 50_000)
	r := newRuler(d, len(draws), Rounding{}, nil)
	if !slices.Equal(r.uniforms(draws, 1), r.uniforms(draws, 3)) {
		t.Error("the uniforms depend on the number of threads")
	}
}

func TestRepeatedEndingIsTheLongest(t *testing.T) {
	source := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		xs := make([]float64, 2+source.IntN(30))
		for i := range xs {
			xs[i] = float64(source.IntN(2))
		}
		var wantLength, wantDistance int
		for distance := 1; distance < len(xs); distance++ {
			for length := wantLength + 1; length+distance <= len(xs); length++ {
				if start := len(xs) - length; slices.Equal(xs[start:], xs[start-distance:][:length]) {
					wantLength, wantDistance = length, distance
				}
			}
		}
		if length, distance := repeatedEnding(xs); length != wantLength || distance != wantDistance {
			t.Fatalf("%v: %d at a distance of %d, want %d at %d", xs, length, distance, wantLength, wantDistance)
		}
	}
	if length, distance := repeatedEnding(slices.Repeat([]float64{1, 2, 3}, 50_000)); length != 149_997 || distance != 3 {
		t.Errorf("a long cycle: %d at a distance of %d", length, distance)
	}
}

func TestSortFloats(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) float64{
		"normal":   (*rand.Rand).NormFloat64,
		"counts":   func(r *rand.Rand) float64 { return poisson(r, 4) },
		"any size": func(r *rand.Rand) float64 { return math.Ldexp(r.NormFloat64(), r.IntN(2200)-1100) },
		"close":    func(r *rand.Rand) float64 { return 1e15 + r.NormFloat64() },
	} {
		xs := drawn(20_000, draw)
		want := slices.Sorted(slices.Values(xs))
		if sortFloats(xs); !slices.Equal(xs, want) {
			t.Errorf("%s: not sorted", name)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	d := must(sampler.PDF(normal))
	draws := streamed(d, 1e6)
	for b.Loop() {
		Check(d, draws, Options{Alpha: 0.001})
	}
}
