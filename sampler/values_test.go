package sampler

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/variate/variate/internal/philox"
)

// made returns a function that takes a constructor's results, and fails the test on an error.
func made(t testing.TB) func(*Distribution, error) *Distribution {
	return func(d *Distribution, err error) *Distribution {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return d
	}
}

// A figure is a computed number and its true value.
type figure struct {
	name      string
	got, want float64
}

func checkFigures(t *testing.T, tolerance float64, figures ...figure) {
	t.Helper()
	for _, f := range figures {
		if f.got != f.want && !(math.Abs(f.got/f.want-1) <= tolerance) {
			t.Errorf("%s: got %v, want %v", f.name, f.got, f.want)
		}
	}
}

// checkInversion holds the draws against the quantiles of their words.
func checkInversion(t *testing.T, d *Distribution) {
	t.Helper()
	checkInversionWithin(t, d, 0)
}

func checkInversionWithin(t *testing.T, d *Distribution, ulps float64) {
	t.Helper()
	for i, x := range firstDraws(d, 5, 2000) {
		p, upper := philox.Tail(philox.Sequence{Seed: 5}.Word(uint64(i)))
		slack := ulps * (math.Nextafter(math.Abs(x), math.Inf(1)) - math.Abs(x))
		if a, b := d.law.Quantile(p*(1-1e-10), upper), d.law.Quantile(min(p*(1+1e-10), 0.5), upper); x < min(a, b)-slack || x > max(a, b)+slack {
			t.Fatalf("draw %d is %v, want it from %v to %v", i, x, a, b)
		}
	}
}

func TestTiesComeOutAsTyped(t *testing.T) {
	ok := made(t)
	tenths := ok(Table([]float64{1, 2, 3, 4}, []float64{0.1, 0.2, 0.3, 0.4}))
	geometric := ok(PMF("0.1*0.9^k", On(0, math.Inf(1))))
	checkFigures(t, 0,
		figure{"0.1", tenths.Quantile(0.1), 1}, figure{"0.3", tenths.Quantile(0.3), 2}, figure{"0.6", tenths.Quantile(0.6), 3},
		figure{"just above 0.3", tenths.Quantile(0.3 + 1e-14), 3}, figure{"upper 0.7", tenths.UpperQuantile(0.7), 2},
		figure{"0", tenths.Quantile(0), 1}, figure{"1", tenths.Quantile(1), 4},
		figure{"geometric 0.19", geometric.Quantile(0.19), 1}, figure{"geometric upper 0.81", geometric.UpperQuantile(0.81), 1})
	for _, n := range []int{6, 10, 1000} {
		values, weights := make([]float64, n), make([]float64, n)
		for i := range values {
			values[i], weights[i] = float64(i+1), 1/float64(n)
		}
		size := Param("n", float64(n))
		for _, d := range []*Distribution{
			ok(Table(values, weights)), ok(Empirical(values)), ok(PMF("1/n", size, Domain("1,n"))), ok(CDF("floor(x)/n", size, Domain("0,n"))),
		} {
			for _, k := range values {
				checkFigures(t, 0, figure{"lower", d.Quantile(k / float64(n)), k}, figure{"upper", d.UpperQuantile((float64(n) - k) / float64(n)), k})
			}
		}
	}
}

func TestTableOfValues(t *testing.T) {
	ok := made(t)
	d := ok(Table([]float64{30, -1, 25, 30, 1e9}, []float64{1, 1, 0, 2, 4e-30}))
	checkFigures(t, 1e-15, figure{"P(30)", d.Prob(30), 0.75}, figure{"P(25)", d.Prob(25), 0}, figure{"F(29)", d.CDF(29), 0.25},
		figure{"far tail", d.Survival(30), 1e-30}, figure{"far quantile", d.UpperQuantile(1e-31), 1e9}, figure{"mode", d.Mode(), 30},
		figure{"mean", d.Mean(), 22.25}, figure{"variance", d.Variance(), 180.1875 + 1e-12})
	checkInversion(t, d)

	huge := ok(Table([]float64{1, 2}, []float64{1e308, 1e308}))
	checkFigures(t, 0, figure{"with a total that overflows", huge.Prob(1), 0.5})

	cut := ok(Table([]float64{1, 2, 3, 4}, []float64{1, 1, 3, 5}, Domain("(1,3]")))
	if want := []Atom{{Value: 2, Prob: 0.25}, {Value: 3, Prob: 0.75}}; !slices.Equal(cut.Atoms(), want) {
		t.Errorf("on a domain: got %v, want %v", cut.Atoms(), want)
	}
}

func TestLabelsKeepTheirOrder(t *testing.T) {
	d := made(t)(Labels([]string{"tails", "edge", "heads", "tails"}, []float64{1, 0, 2, 5}))
	if want := []string{"tails", "edge", "heads"}; !slices.Equal(d.Labels(), want) || slices.Contains(firstDraws(d, 1, 1000), 1) {
		t.Errorf("got the labels %q, or drew one of no weight", d.Labels())
	}
	checkFigures(t, 0, figure{"tails", d.Prob(0), 0.75}, figure{"heads", d.Prob(2), 0.25})
}

func TestEmpiricalObservations(t *testing.T) {
	ok := made(t)
	observations := []float64{1e9 + 3, 1e9 + 1, 1e9 + 3, 1e9 + 5}
	d := ok(Empirical(observations))
	checkFigures(t, 0, figure{"P", d.Prob(1e9 + 3), 0.5}, figure{"F", d.CDF(1e9 + 4), 0.75}, figure{"S", d.Survival(1e9 + 1), 0.75},
		figure{"mean", d.Mean(), 1e9 + 3}, figure{"variance", d.Variance(), 2}, figure{"mode", d.Mode(), 1e9 + 3},
		figure{"the caller's slice", observations[0], 1e9 + 3},
		figure{"on a domain", ok(Empirical(observations, On(0, 1e9+4))).Prob(1e9 + 1), 1.0 / 3})
	checkInversion(t, d)
}

func TestHistogramBins(t *testing.T) {
	ok := made(t)
	bins := []Bin{{4, 8, 20}, {0, 1, 10}, {2, 4, 0}, {1 + 2e-16, 2, 10}}
	d := ok(Histogram(bins))
	if want := []Range{{Low: 0, High: 2}, {Low: 4, High: 8}}; !slices.Equal(d.Support(), want) {
		t.Errorf("got the support %v, want %v", d.Support(), want)
	}
	checkFigures(t, 1e-15, figure{"median", d.Median(), 2}, figure{"0.75", d.Quantile(0.75), 6}, figure{"tiny", d.Quantile(1e-18), 4e-18},
		figure{"F in the gap", d.CDF(3), 0.5}, figure{"S", d.Survival(7), 0.125}, figure{"density", d.Prob(5), 0.125},
		figure{"in the gap", d.Prob(3), 0}, figure{"mean", d.Mean(), 3.5}, figure{"variance", d.Variance(), 85.0 / 12},
		figure{"on a domain", ok(Histogram(bins, On(1.5, 5))).CDF(2), 0.5})
	checkInversion(t, d)
}

func TestCurvePoints(t *testing.T) {
	ok := made(t)
	for _, xs := range [][]float64{{-2, -1, 0}, {0, -1, -2}} {
		d := ok(Curve(xs, []float64{0, 3, 0}))
		checkFigures(t, 1e-15, figure{"0.125", d.Quantile(0.125), -1.5}, figure{"upper tail", d.UpperQuantile(5e-19), -1e-9},
			figure{"S", d.Survival(-1e-9), 5e-19}, figure{"density", d.Prob(-0.25), 0.25}, figure{"mode", d.Mode(), -1},
			figure{"mean", d.Mean(), -1}, figure{"variance", d.Variance(), 1.0 / 6}, figure{"mass", d.Explain().Mass, 3})
		checkInversion(t, d)
	}
	checkFigures(t, 1e-15,
		figure{"a jump", ok(Curve([]float64{0, 1, 1, 2}, []float64{1, 1, 3, 3})).CDF(1), 0.25},
		figure{"out of order", ok(Curve([]float64{1, 0, 2}, []float64{1, 0, 2})).CDF(1), 0.25},
		figure{"on a domain", ok(Curve([]float64{0, 4}, []float64{0, 4}, On(1, 3))).CDF(2), 3.0 / 8})
}

func TestNotesOnValues(t *testing.T) {
	ok, two := made(t), []float64{1, 2}
	for want, ds := range map[string][]*Distribution{
		"":                            {ok(Table(two, two)), ok(Empirical(two)), ok(Histogram([]Bin{{0, 1, 2.5}})), ok(Table(two, two, On(0, 9)))},
		"the mass is 0.9, not 1":      {ok(Table(two, []float64{0.4, 0.5}))},
		"the domain holds 0.5 of the": {ok(Empirical(two, On(0, 1)))},
		"parameter a is not used":     {ok(Table(two, two, Param("a", 1)))},
	} {
		for _, d := range ds {
			if got := strings.Join(d.Notes(), "\n"); len(d.Notes()) > 1 || !strings.HasPrefix(got, want) || want == "" && got != "" {
				t.Errorf("got the notes %q, want %q", got, want)
			}
		}
	}
}

func TestBadValues(t *testing.T) {
	failure := func(_ *Distribution, err error) error { return err }
	two, infinite, die := []float64{1, 2}, []float64{1, math.Inf(1)}, made(t)(PMF("1", On(1, 6)))
	for says, err := range map[string]error{
		"no values":              failure(Table(nil, nil)),
		"2 values but 1 weights": failure(Table(two, two[:1])),
		"value number 2":         failure(Table(infinite, two)),
		"solve":                  failure(Table(two, two, Solve("c"))),
		"breaks":                 failure(Empirical(two, Breaks(1))),
		"unknown method":         failure(Empirical(two, Method("alias"))),
		"observation number 1":   failure(Empirical([]float64{math.NaN()})),
		"no observations":        failure(Empirical(nil)),
		"a domain cannot":        failure(Labels([]string{"a", "b"}, two, On(0, 1))),
		"overlap":                failure(Histogram([]Bin{{0, 2, 1}, {1, 3, 1}})),
		"backwards":              failure(Histogram([]Bin{{2, 0, 1}})),
		"no width":               failure(Histogram([]Bin{{2, 2, 1}})),
		"finite ends":            failure(Histogram([]Bin{{2, math.Inf(1), 1}})),
		"two different":          failure(Curve(two[:1], two[:1])),
		"sort them":              failure(Curve([]float64{1, 2, 1, 3}, []float64{1, 1, 2, 1})),
		"missing":                failure(Mixture([]*Distribution{die, nil}, two)),
		"has labels":             failure(Mixture([]*Distribution{die, made(t)(Labels([]string{"a"}, two[:1]))}, two)),
	} {
		if _, ok := errors.AsType[*InputError](err); !ok || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want an input error that says %q", err, says)
		}
	}
	for reason, errs := range map[Reason][]error{
		Negative: {
			failure(Table(two, []float64{1, -1})), failure(Labels([]string{"a"}, []float64{-1})), failure(Histogram([]Bin{{0, 1, -1}})),
			failure(Curve(two, []float64{1, -1})), failure(Mixture([]*Distribution{die}, []float64{-1})),
		},
		InfiniteMass: {failure(Table(two, infinite))},
		Undefined:    {failure(Table(two, []float64{1, math.NaN()}))},
		NoMass: {
			failure(Table(two, []float64{0, 0})), failure(Empirical(two, On(5, 6))), failure(Histogram([]Bin{{0, 1, 0}})),
			failure(Curve(two, two, On(5, 6))), failure(Mixture([]*Distribution{die}, []float64{0})),
			failure(Mixture([]*Distribution{die}, two[:1], On(7, 8))),
		},
		NotNormalized: {failure(Table(two, two, Strict()))},
		NotApplicable: {failure(Table(two, two, Method("composition")))},
	} {
		for i, err := range errs {
			if r, ok := errors.AsType[*RefusalError](err); !ok || r.Reason != reason {
				t.Errorf("case %d: got %v, want a refusal for %q", i, err, reason)
			}
		}
	}
}

func TestTableWithWeightsOfAllSizes(t *testing.T) {
	ok := made(t)
	values, weights := []float64{0.1, 1.1, 1e100}, []float64{1e200, 1e160, 1e-200}
	d := ok(Table(values, weights))
	checkFigures(t, 1e-14, figure{"variance", d.Variance(), 1e-40}, figure{"log", d.LogProb(1e100), -400 * math.Ln10},
		figure{"what a domain keeps", ok(Table(values, weights, On(2, math.Inf(1)))).Median(), 1e100})
}
