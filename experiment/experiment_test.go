package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/sampler"
)

const (
	head    = "version: 1\nseed: 42\nn: 1000\n"
	uniform = `{pdf: "1", domain: "0,1"}`
	// withU ends on line 5.
	withU = head + "variables:\n  u: " + uniform + "\n"
)

func load(t testing.TB, text string, options ...Option) *Experiment {
	t.Helper()
	e, err := Parse(t.Context(), []byte(text), options...)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func compute(t testing.TB, e *Experiment, job Job) *Result {
	t.Helper()
	result, err := e.Run(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// first returns the first estimate of the first run.
func first(t *testing.T, text string, options ...Option) Estimate {
	t.Helper()
	return compute(t, load(t, text, options...), Job{}).Runs[0].Estimates[0]
}

func near(got, want, relative float64) bool {
	return got == want || math.Abs(got-want) <= relative*math.Abs(want)
}

// The values are from Python: int.from_bytes(sha256(pack("<QQ", seed, term) + name.encode()).digest()[:8], "little").
func TestStreamSeedsNeverChange(t *testing.T) {
	for _, c := range []struct {
		seed, term uint64
		name       string
		want       uint64
	}{
		{42, 0, "x", 13115730021693228645},
		{42, 1, "x", 11682211249159622721},
		{0, 0, "wait", 5103447293233979978},
		{math.MaxUint64, 2, "θ", 7507528749838526705},
	} {
		if got := streamSeed(c.seed, c.term, c.name); got != c.want {
			t.Errorf("%v: got %d", c, got)
		}
	}
}

func TestASumIsThatOfItsTermsStreams(t *testing.T) {
	for _, generator := range []string{"philox", "mt19937"} {
		d, err := sampler.PDF("exp(-x)", sampler.Domain("0,inf"), sampler.Generator(generator))
		if err != nil {
			t.Fatal(err)
		}
		const n = 3*chunkRows + 5
		a, b := d.Stream(streamSeed(42, 0, "x")), d.Stream(streamSeed(42, 1, "x"))
		var sum, squares float64
		for range n {
			x := a.Rand() + b.Rand()
			sum, squares = sum+x, squares+x*x
		}
		got := first(t, head+"variables: {x: {pdf: exp(-x), domain: [0, inf], sum_of: 2, rng: "+generator+"}}\nestimate: {m: x}", Rows(n))
		if stderr := math.Sqrt((squares - sum*sum/n) / n / (n - 1)); !near(got.Mean, sum/n, 1e-12) || !near(got.StdErr, stderr, 1e-11) {
			t.Errorf("%s: %v ± %v, want %v ± %v", generator, got.Mean, got.StdErr, sum/n, stderr)
		}
	}
}

// A sum of k uniforms has the mean k/2 and the variance k/12.
func TestALongSumHasIndependentTerms(t *testing.T) {
	const k, n = 2 * keptTerms, blockRows + 500
	got := first(t, head+fmt.Sprintf("variables: {x: {pdf: 1, domain: [0, 1], sum_of: %d}}\nestimate: {m: x}", k), Rows(n))
	if math.Abs(got.Mean-k/2) > 4*got.StdErr || !near(got.StdErr, math.Sqrt(k/12./n), 4/math.Sqrt(2*n)) {
		t.Errorf("got %v ± %v", got.Mean, got.StdErr)
	}
}

func TestOtherVariablesChangeNothing(t *testing.T) {
	alone := first(t, withU+"estimate: {m: 2*u + 1}")
	crowded := first(t, head+"estimate: {m: b}\nvariables:\n  b: a + 1\n  v: "+uniform+"\n  a: 2*u\n  u: "+uniform)
	if alone != crowded {
		t.Errorf("%v became %v", alone, crowded)
	}
	// Independent uniforms have the covariance 0; the same one twice would give 1/12.
	if c := first(t, withU+"  v: "+uniform+"\nestimate: {c: (u - 1/2)*(v - 1/2)}"); math.Abs(c.Mean) > 4*c.StdErr {
		t.Errorf("the covariance is %v", c)
	}
}

func TestThreadsAndOutputChangeNoBit(t *testing.T) {
	const text = withU + "estimate: {m: 1/sqrt(u)}"
	rows := Rows((chunksPerThread+3)*chunkRows + 77)
	e := load(t, text, rows)
	want := compute(t, e, Job{Threads: 1}).Runs[0].Estimates[0]
	var done, total uint64
	job := Job{Threads: 3, Progress: func(d, all uint64) { done, total = d, all }}
	if got := compute(t, e, job).Runs[0].Estimates[0]; got != want || done != e.Rows() || total != done {
		t.Errorf("got %v after %d of %d rows, want %v", got, done, total, want)
	}
	if got := first(t, text, Output(filepath.Join(t.TempDir(), "rows.f64"))); got != first(t, text) {
		t.Errorf("with an output: %v", got)
	}
}

func TestSweepSharesRandomNumbers(t *testing.T) {
	const text = head + `params: {twice: 2*s}
variables:
  x: {quantile: twice*u}
  y: ` + uniform + `
estimate: {m: x + shift + 0*y}
sweep: {s: [1, 4], shift: [0, 10, 20]}`
	e := load(t, text)
	runs := compute(t, e, Job{}).Runs
	if len(runs) != 6 || len(e.library.built) != 3 {
		t.Fatalf("%d runs from %d distributions, want 6 from 3", len(runs), len(e.library.built))
	}
	for i, run := range runs {
		s, shift := []float64{1, 4}[i/3], float64(10*(i%3))
		if run.Params["twice"] != 2*s || run.Params["shift"] != shift || !near(run.Estimates[0].Mean, s*runs[0].Estimates[0].Mean+shift, 1e-9) {
			t.Errorf("run %d: %v", i, run)
		}
	}
	pinned := compute(t, load(t, text, ParamFormula("s", "2*2")), Job{}).Runs
	if len(pinned) != 3 || pinned[1].Estimates[0] != runs[4].Estimates[0] {
		t.Errorf("with s = 4: %v", pinned)
	}
}

func TestWhatWasNeverSeenIsBounded(t *testing.T) {
	unseen := 1 - math.Pow(0.025, 1./1000)
	for formula, want := range map[string][2]float64{
		"u > 2":                {0, unseen},
		"hit":                  {0, unseen},
		"hit && u < 1":         {0, unseen},
		"coin":                 {0, unseen},
		"u < 2":                {1 - unseen, 1},
		"'hit ? -8 : 0'":       {-8 * unseen, 0},
		"4*hit*u":              {0, 4 * unseen},
		"(wait > 50) * wait^2": {0, math.Inf(1)},
		"3":                    {3, 3},
	} {
		e := first(t, withU+"  hit: u > 1 - 1e-12\n  coin: {table: '0:1, 1:1e-12'}\n  wait: {pdf: exp(-x), domain: [0, inf]}\nestimate:\n  m: "+formula)
		if e.StdErr != 0 || !near(e.Low, want[0], 1e-9) || !near(e.High, want[1], 1e-9) {
			t.Errorf("%s: ± %v, from %v to %v; want %v", formula, e.StdErr, e.Low, e.High, want)
		}
	}
}

func TestTheFirstRowWithNoValueIsReported(t *testing.T) {
	const cut = 1e-5
	d, err := sampler.PDF("1", sampler.On(0, 1))
	if err != nil {
		t.Fatal(err)
	}
	row, stream := uint64(1), d.Stream(streamSeed(42, 0, "u"))
	for stream.Rand() >= cut {
		row++
	}
	dir := t.TempDir()
	e := load(t, withU+fmt.Sprintf("  y: sqrt(u - %g)\nestimate:\n  fine: u\n  bad: y > 0\noutput: rows.csv", cut), Rows(1e7), Dir(dir))
	for threads := 1; threads <= 4; threads++ {
		_, err := e.Run(t.Context(), Job{Threads: threads})
		fault, ok := errors.AsType[*ValueError](err)
		if !ok || fault.Row != row || !strings.Contains(err.Error(), "line 9: estimate bad is nan") || !strings.Contains(err.Error(), "y = nan, u = ") {
			t.Fatalf("got %v, want row %d", err, row)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("a failed run left %v", left)
	}
}

func TestRowsOfShardsAreThoseOfTheWhole(t *testing.T) {
	dir := t.TempDir()
	e := load(t, withU+"  side: {table: 'heads:1, tails:1'}\n  y: k*log(u - 1/2)\nsweep: {k: [1, 2]}\noutput: rows.csv", Dir(dir), Rows(20001))
	lines := func(name string) []string {
		text, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return strings.Fields(string(text))
	}
	if notes := compute(t, e, Job{}).Notes(); len(notes) != 1 || !strings.Contains(notes[0], "y is not finite in row") {
		t.Errorf("the notes are %q", notes)
	}
	whole, runs := lines("rows.csv"), [2][]string{}
	for shard := range uint64(10) {
		compute(t, e, Job{Shard: shard + 1, Shards: 10})
		rows := lines(fmt.Sprintf("rows.%02d-of-10.csv", shard+1))[1:]
		runs[0], runs[1] = append(runs[0], rows[:len(rows)/2]...), append(runs[1], rows[len(rows)/2:]...)
	}
	if whole[0] != "k,u,side,y" || len(whole) != 40003 || !strings.HasPrefix(whole[20002], "2,0.") || !slices.Equal(whole[1:], slices.Concat(runs[:]...)) {
		t.Errorf("%d lines, which start %q", len(whole), whole[:3])
	}
}

// With the weights w and 1, and cut off at 2, the parts hold w and 1/2 around the means 1/2 and 3/2.
func TestAMixtureTakesParametersAndADomain(t *testing.T) {
	const text = head + `params: {end: 2}
variables:
  m:
    domain: [0, end]
    mixture: [{weight: w, pdf: 1, domain: [0, 1]}, {weight: 1, pdf: 1, domain: [1, 3]}]
estimate: {m: m}
sweep: {w: [0.5, 2]}`
	for _, run := range compute(t, load(t, text, Rows(1e4)), Job{}).Runs {
		w, got := run.Params["w"], run.Estimates[0]
		if want := (w/2 + 0.75) / (w + 0.5); math.Abs(got.Mean-want) > 4*got.StdErr {
			t.Errorf("w = %g: got %v, want %g", w, got.Mean, want)
		}
	}
}

func TestFormulasTakeEveryNotation(t *testing.T) {
	want := first(t, withU+"  y: 2*sqrt(u)\nestimate: {m: y >= 1}")
	for _, y := range []string{`2\sqrt{u}`, "2*np.sqrt(u)", "y = 2 √u", "y(u) = 2 Sqrt[u]", "let r = sqrt(u); 2*r"} {
		if got := first(t, withU+"  y: "+y+"\nestimate: {m: y ≥ 1}"); got != want {
			t.Errorf("%s: got %v, want %v", y, got, want)
		}
	}
}

func TestNamesThatMeanSomethingElse(t *testing.T) {
	got := first(t, head+"params: {gamma: 3, σ: 5}\nvariables: {pi: 0, e: gamma*sigma}\nestimate: {m: normpdf(pi) + e + σ}", Param("sigma", 2))
	if want := 8 + 1/math.Sqrt(2*math.Pi); !near(got.Mean, want, 1e-15) {
		t.Errorf("got %v, want %v", got.Mean, want)
	}
}

// Each is uniform from 0 to 4.
func TestAConstantDensityMayUseParameters(t *testing.T) {
	for _, d := range []string{"{pdf: 2/w, domain: [0, w]}", "{pdf: 1/w, domain: [0, 4]}", "{pdf: pi, domain: [0, w]}"} {
		if got := first(t, head+"params: {w: 4}\nvariables: {y: "+d+"}\nestimate: {m: y}"); math.Abs(got.Mean-2) > 4*got.StdErr {
			t.Errorf("%s: got %v", d, got)
		}
	}
}

func TestParamKeepsEveryBit(t *testing.T) {
	for _, x := range []float64{-0.1, 1.0 / 3, 1e20, 5e-324, math.MaxFloat64, math.Inf(-1)} {
		if got := compute(t, load(t, withU+"estimate: {m: u}", Param("a", x)), Job{}).Runs[0].Params["a"]; got != x {
			t.Errorf("%v became %v", x, got)
		}
	}
}

// Under the density x + y on the unit square, xy has the mean 1/3. Independent margins would give 49/144.
func TestAJointDensityDefinesItsVariables(t *testing.T) {
	got := first(t, head+`variables: {point: {pdf: x + y, domain: ["x=0,1", "y=0,1"]}}`+"\nestimate: {m: x*y}", Rows(1e5))
	if math.Abs(got.Mean-1./3) > 4*got.StdErr {
		t.Errorf("got %v", got)
	}
}

func TestMistakesAreFoundBeforeAnyWork(t *testing.T) {
	const m = "\nestimate: {m: u}"
	for _, c := range []struct{ text, want string }{
		{withU + "  theta: u\nestimate: {m: thetta}", "line 7: estimate m: thetta is not defined; did you mean theta?"},
		{withU + "  a: b\n  b: c + u\n  c: a" + m, "line 6: variable a: it depends on itself, in the cycle a -> b -> c -> a"},
		{withU + "params: {a: b, b: a}" + m, "line 6: parameter a: it depends on itself"},
		{withU + "params: {a: 0/0}" + m, "line 6: parameter a: 0/0 is not a number"},
		{withU + "params: {u: 1}" + m, "line 5: u is both a variable and a parameter"},
		{withU + "  my var: u" + m, `line 6: "my var" cannot be a name`},
		{withU + "estimate: {m: u = 1}", "line 6: estimate m: a single = compares nothing"},
		{withU + "estimate: {m: floor(u) = 1}", "a single = compares nothing"},
		{withU + "  y:\n    pdf: x\n    domain: 0,2*(" + m, "line 8: variable y: domain"},
		{withU + "  y:\n    pdf: exp(-x^2)\n    method: tabel" + m, "line 8: variable y: unknown method"},
		{withU + "  y:\n    domain: 0,1\n    pdf: x^shap\nparams: {shape: 1}" + m, "line 8: variable y: shap has no value; did you mean shape?"},
		{withU + "  y: {pdf: exp(-(x-u)^2)}" + m, "u is a variable, and a distribution can use only parameters"},
		{withU + "  y: {pdf: exp(-x^2), sum_of: k}\nsweep: {k: [1, 2.5]}" + m, "line 6: variable y (with k = 2.5): sum_of is 2.5"},
		{withU + "  y: {pdf: 6*x*(1-x)}" + m, `try domain: "0,1"`},
		{withU + "  y: {pdf: exp(-x^2-z^2)}" + m, `give it one with params: {z: VALUE}`},
		{withU + "  y: {pdf: exp(-x^2-z^2)}" + m, `domain: ["x=A,B", "z=A,B"]`},
		{withU + "  y: {pdf: x, domain: [0, 1], strict: true}" + m, `leave out the key strict`},
		{withU + "  y: {pmf: 4^k/k!, domain: [0, 30]}\nparams: {k: 3}" + m, "line 6: variable y: the formula has no variable, since there is a parameter called k"},
		{withU + "  y: {pdf: exp(-t), domain: [0, 9]}\nsweep: {t: [1, 2]}" + m, "is a parameter called t"},
		{withU + "  y: {table: {0: 1 - p, 1: p}}\nparams: {p: 0.3}" + m, "a table cannot use parameters; write a pmf"},
		{withU + "  y: normal(0, 1)" + m, "a variable that is drawn is a mapping"},
		{withU + "estimate: {m: mean(u)}", "already the mean of its formula"},
		{withU + "  c: {table: 'a:1, b:1'}\nestimate: {m: c}", "line 7: estimate m: c has labels"},
		{withU + "  y: {data: nowhere.csv}" + m, "line 6: variable y: nowhere.csv: no such file"},
		{withU + `  p: {pdf: u*v, domain: ["u=0,1", "v=0,1"]}` + m, "line 6: there are two variables called u"},
		{withU + `  a, b: {pdf: x*y, domain: ["x=0,1", "y=0,1"]}` + m, "line 6: the joint density has no variable a"},
		{withU + "output: rows.xlsx", "line 6: output: cannot write .xlsx"},
		{withU, "nothing to do"},
		{strings.Replace(withU, "n: 1000\n", "", 1) + m, "number of rows is missing"},
	} {
		_, err := Parse(t.Context(), []byte(c.text))
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func TestErrorsKeepTheirCause(t *testing.T) {
	_, err := Parse(t.Context(), []byte(withU+"  y: {pdf: x - a, domain: [0, 1]}\nsweep: {a: [0, 0.25]}\nestimate: {m: u}"))
	if refusal, ok := errors.AsType[*sampler.RefusalError](err); !ok || refusal.Reason != sampler.Negative ||
		!strings.HasPrefix(err.Error(), "line 6: variable y (with a = 0.25): ") {
		t.Errorf("got %v", err)
	}
	_, err = Parse(t.Context(), []byte(withU+"estimate: {m: u +}"))
	if _, ok := errors.AsType[*expr.SyntaxError](err); !ok {
		t.Errorf("got %v", err)
	}
}

func TestAPickedSeedIsNotedAndNotSharded(t *testing.T) {
	text := strings.Replace(withU, "seed: 42\n", "", 1) + "params: {idle: 1}\nestimate: {m: u}"
	e := load(t, text)
	seed, given := e.Seed()
	if notes := strings.Join(e.Notes(), "\n"); given || !strings.Contains(notes, fmt.Sprint("--seed ", seed)) || !strings.Contains(notes, "idle is not used") {
		t.Errorf("the notes are %s", notes)
	}
	if got := compute(t, e, Job{}).Runs[0].Estimates[0]; got != first(t, text, Seed(seed)) {
		t.Error("the seed does not repeat the result")
	}
	if _, err := e.Run(t.Context(), Job{Shard: 1, Shards: 2}); err == nil {
		t.Error("shards that each pick a seed could never merge")
	}
}

// 100 rows of 5 terms take 10 attempts a term, so over 5000 words, and the generator has 4096.
func TestTermsAndRetriesCountTowardAPeriod(t *testing.T) {
	e := load(t, head+"variables: {x: {pdf: x^9, domain: [0, 1], method: rejection, rng: 'lcg:1229,1,4096', sum_of: 5}}\nestimate: {m: x}", Rows(100))
	if notes := strings.Join(e.Notes(), "\n"); !strings.Contains(notes, "variable x: the generator's period is only 4096") {
		t.Errorf("the notes are %s", notes)
	}
}

func TestCancellingEndsAnEndlessRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	e := load(t, withU+"estimate: {m: u}", Rows(1e18))
	if _, err := e.Run(ctx, Job{Progress: func(uint64, uint64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkExamples(b *testing.B) {
	for _, name := range []string{"pi", "box-muller", "importance"} {
		b.Run(name, func(b *testing.B) {
			const rows = 1 << 19
			e, err := Load(b.Context(), "../examples/"+name+".yaml", Rows(rows))
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				compute(b, e, Job{Threads: 1})
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/rows, "ns/row")
		})
	}
}
