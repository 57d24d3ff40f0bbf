package tally

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/variate/variate/internal/interval"
)

func near(got, want, relative float64) bool { return math.Abs(got-want) <= relative*math.Abs(want) }

// inBlocks tallies xs a block at a time, each by way of its stored form.
func inBlocks(t *testing.T, xs []float64, size int) (total Tally) {
	t.Helper()
	for block := range slices.Chunk(xs, size) {
		part, finite := Of(block)
		part, whole := part.Store().Restore(part.N)
		if !finite || !whole {
			t.Fatalf("a block was refused: finite %t, whole %t", finite, whole)
		}
		total = total.Plus(part)
	}
	return total
}

// 1, 2, ..., n have the mean (n+1)/2 and the standard error √((n+1)/12).
func TestNoOffsetOrScaleLosesDigits(t *testing.T) {
	const n = 5000
	for _, c := range []struct{ offset, unit float64 }{{0, 1}, {1e15, 1}, {0, 0x1p-900}, {0, 0x1p1010}, {-0x1p950, -0x1p900}} {
		xs := make([]float64, n)
		for i, k := range rand.New(rand.NewPCG(1, 1)).Perm(n) {
			xs[i] = c.offset + c.unit*float64(k+1)
		}
		for _, size := range []int{1, 7, 2048} {
			got := inBlocks(t, xs, size)
			if got.Mean() != c.offset+c.unit*((n+1)/2.) || !near(got.StdErr(), math.Abs(c.unit)*math.Sqrt((n+1)/12.), 1e-14) {
				t.Errorf("%v in blocks of %d: %g ± %g", c, size, got.Mean(), got.StdErr())
			}
		}
	}
}

func TestAConstantHasNoError(t *testing.T) {
	got := inBlocks(t, slices.Repeat([]float64{0.1}, 1001), 100)
	if low, high := got.Interval(interval.Point(0.1)); got.Mean() != 0.1 || got.StdErr() != 0 || low != 0.1 || high != 0.1 {
		t.Errorf("%v ± %v, from %v to %v", got.Mean(), got.StdErr(), low, high)
	}
}

func TestValuesThatAreNotFiniteAreRefused(t *testing.T) {
	for i := range 19 {
		for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			xs := make([]float64, 19)
			xs[i] = x
			if _, ok := Of(xs); ok {
				t.Errorf("%v was tallied", xs)
			}
		}
	}
}

// The ends are quantiles of the beta distribution, from scipy.stats.beta.
func TestRareEventsGetExactIntervals(t *testing.T) {
	for _, c := range []struct{ hits, n, low, high float64 }{
		{0, 1000, 0, 0.003682083896865672},
		{1, 1000, 2.5317487491294045e-05, 0.005558924279826673},
		{999, 1000, 1 - 0.005558924279826673, 1 - 2.5317487491294045e-05},
		{1000, 1000, 1 - 0.003682083896865672, 1},
		{3, 10, 0.06673951117773447, 0.6524528500599973},
		{999, 1999, 0.4775952041674418, 0.5219052803793165},
		{999, 1e6, 0.000938032164462677, 0.0010628871719771328},
		{5, 1e13, 1.6234863901186137e-13, 1.1668332079318783e-12},
	} {
		const size = 4
		hits, _ := Stored{Sum: [2]float64{size * c.hits}, Min: size, Max: size}.Restore(uint64(c.hits))
		all := hits.Plus(Tally{N: uint64(c.n - c.hits)})
		if low, high := all.Interval(interval.Of(0, size)); !near(low, size*c.low, 1e-9) || !near(high, size*c.high, 1e-9) {
			t.Errorf("%v: from %v to %v", c, low/size, high/size)
		}
	}
}

func TestUnseenValuesOfAnySizeLeaveNoBound(t *testing.T) {
	if low, high := (Tally{N: 1000}).Interval(interval.Of(0, math.Inf(1))); low != 0 || !math.IsInf(high, 1) {
		t.Errorf("from %v to %v", low, high)
	}
}

// The quantiles are from mpmath.
func TestStudent(t *testing.T) {
	for degrees, want := range map[float64]float64{1: 12.7062047361747, 9: 2.26215716279821, 9999: 1.96020126362136, 10001: 1.96020121616464} {
		if got := student(degrees); !near(got, want, 1e-10) {
			t.Errorf("%g degrees: %v, want %v", degrees, got, want)
		}
	}
}

func TestIntervalsCoverTheMean(t *testing.T) {
	const trials = 2000
	r, xs, covered := rand.New(rand.NewPCG(2, 2)), make([]float64, 5), 0.0
	for range trials {
		for i := range xs {
			xs[i] = r.NormFloat64()
		}
		if low, high := inBlocks(t, xs, 3).Interval(interval.Entire()); low < 0 && 0 < high {
			covered++
		}
	}
	if math.Abs(covered/trials-0.95) > 4*math.Sqrt(0.95*0.05/trials) {
		t.Errorf("%g of %d intervals hold the mean", covered, trials)
	}
}

func TestDominated(t *testing.T) {
	r, xs := rand.New(rand.NewPCG(3, 3)), make([]float64, 2000)
	for i := range xs {
		xs[i] = r.ExpFloat64()
	}
	if inBlocks(t, xs, 100).Dominated() {
		t.Error("exponential values have no heavy tail")
	}
	if xs[9] = 100; !inBlocks(t, xs, 100).Dominated() {
		t.Error("one value has most of the variance")
	}
}

// Two values 8 apart have the standard error 4, and Student's t for one degree of freedom is tan(0.475π).
func TestANarrowRangeFarFromZeroIsNoConstant(t *testing.T) {
	low, high := inBlocks(t, []float64{1e15, 1e15 + 8}, 2).Interval(interval.Of(1e15, 1e15+10))
	if want := 2 * 4 * math.Tan(0.475*math.Pi); !near(high-low, want, 0.01) {
		t.Errorf("the interval is %v wide, want %v", high-low, want)
	}
}
