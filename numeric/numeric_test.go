package numeric_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/variate/variate/numeric"
)

var inf = math.Inf(1)

func TestIntegrate(t *testing.T) {
	for _, c := range []struct {
		name   string
		f      func(float64) float64
		points []float64
		want   float64
	}{
		{"sine", math.Sin, []float64{0, math.Pi}, 2},
		{"odd", math.Sin, []float64{-1, 1}, 0},
		{"empty", math.Log, []float64{0, 0}, 0},
		{"bell", func(x float64) float64 { return math.Exp(-x * x) }, []float64{-inf, inf}, math.SqrtPi},
		{"far bell", func(x float64) float64 { return math.Exp(-(x - 1e3) * (x - 1e3)) }, []float64{-inf, 990, 1010, inf}, math.SqrtPi},
		{"left tail", math.Exp, []float64{-inf, 1}, math.E},
		{"heavy tail", func(x float64) float64 { return math.Pow(x, -1.2) }, []float64{1, inf}, 5},
		{"pole", func(x float64) float64 { return math.Pow(x, -0.9) }, []float64{0, 1}, 10},
		{"logarithm", math.Log, []float64{0, 1}, -1},
		{"0/0", func(x float64) float64 { return (1 - math.Cos(x)) / (x * x) }, []float64{-3, 3}, 2*1.8486525279994682 - 2*(1-math.Cos(3))/3}, // Si(3)
		{"kink", func(x float64) float64 { return math.Abs(x - 0.3) }, []float64{0, 1}, 0.29},
	} {
		got, err := numeric.Integrate(c.f, 1e-12, c.points...)
		if off := math.Abs(got.Value - c.want); err != nil || !(off <= 2e-12*max(1, math.Abs(c.want))) {
			t.Errorf("%s: got %v, %v; want %v", c.name, got, err, c.want)
		}
	}
}

func TestIntegrateOwnsUpToAJumpOrKinkThatIsNotNamed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	places := []float64{0.003, 0.2501, 0.4999, 0.5, 0.500001, 0.995}
	for range 100 {
		places = append(places, 0.005+0.99*random.Float64())
	}
	for _, at := range places {
		for _, size := range []float64{1e-4, 1, 1e4} {
			jump := func(x float64) float64 { return math.Exp(x) + size*(1+math.Copysign(1, at-x))/2 }
			kink := func(x float64) float64 { return math.Exp(x) + size*max(at-x, 0) }
			for _, tolerance := range []float64{1e-4, 1e-10} {
				checkEstimate(t, jump, tolerance, math.E-1+size*at)
				checkEstimate(t, kink, tolerance, math.E-1+size*at*at/2)
			}
		}
	}
}

func checkEstimate(t *testing.T, f func(float64) float64, tolerance, want float64) {
	t.Helper()
	got, err := numeric.Integrate(f, tolerance, 0, 1)
	if off := math.Abs(got.Value - want); err != nil || off > got.Error+1e-14*want {
		t.Errorf("got %v, %v, which is off by %.2g from %v", got, err, off, want)
	}
}

func TestIntegrateFails(t *testing.T) {
	inverse := func(x float64) float64 { return 1 / x }
	for _, c := range []struct {
		f      func(float64) float64
		points []float64
		want   error
	}{
		{inverse, []float64{0, 1}, numeric.ErrAccuracy},
		{inverse, []float64{1, inf}, numeric.ErrAccuracy},
		{math.Sqrt, []float64{-1, 1}, numeric.ErrUndefined},
		{math.Sin, []float64{1, 0}, numeric.ErrRange},
		{math.Sin, []float64{0, math.NaN()}, numeric.ErrRange},
		{nil, []float64{0, 1}, numeric.ErrUndefined},
		{math.Sin, nil, numeric.ErrRange},
	} {
		if got, err := numeric.Integrate(c.f, 1e-10, c.points...); !errors.Is(err, c.want) {
			t.Errorf("over %v: got %v, %v; want %v", c.points, got, err, c.want)
		}
	}
}

func TestRoot(t *testing.T) {
	for _, c := range []struct {
		name            string
		f               func(float64) float64
		low, high, want float64
		calls           int
	}{
		{"cosine", math.Cos, 1, 2, math.Pi / 2, 12},
		{"square", func(x float64) float64 { return x*x - 2 }, 0, 10, math.Sqrt2, 25},
		{"tiny", func(x float64) float64 { return math.Sqrt(x) - 0x1p-400 }, 0, inf, 0x1p-800, 100},
		{"whole line", func(x float64) float64 { return 1e200 - x }, -inf, inf, 1e200, 30},
		{"jump", func(x float64) float64 { return math.Floor(x) - 2.75 }, -1e300, 1e300, 3, 260},
		{"flat", func(x float64) float64 { return math.Pow(x-1, 9) }, -5, 7, 1, 260},
		{"at an end", math.Sin, 0, 1, 0, 2},
	} {
		calls := 0
		got, err := numeric.Root(func(x float64) float64 { calls++; return c.f(x) }, c.low, c.high)
		if err != nil || !(math.Abs(got-c.want) <= 3e-16*c.want) || calls > c.calls {
			t.Errorf("%s: got %v, %v in %d calls; want %v in %d", c.name, got, err, calls, c.want, c.calls)
		}
	}
	if _, err := numeric.Root(math.Exp, 0, 1); !errors.Is(err, numeric.ErrNoBracket) {
		t.Errorf("with no change of sign: got %v", err)
	}
	if _, err := numeric.Root(math.Log, -1, 2); !errors.Is(err, numeric.ErrUndefined) {
		t.Errorf("with no value at an end: got %v", err)
	}
}

func TestLeast(t *testing.T) {
	for _, want := range []float64{-inf, -1e300, -5e-324, 0, 5e-324, 0.1, math.MaxFloat64, inf} {
		calls := 0
		got := numeric.Least(func(x float64) bool { calls++; return x >= want }, -inf, inf)
		if math.Float64bits(got) != math.Float64bits(want) || calls > 64 {
			t.Errorf("got %v in %d calls, want %v", got, calls, want)
		}
	}
}

func TestMidpoint(t *testing.T) {
	for _, c := range [][3]float64{{1, 2, 1.5}, {1, 16, 4}, {-inf, inf, 0}, {-16, -1, -4}, {0, 5e-324, 0}} {
		if got := numeric.Midpoint(c[0], c[1]); got != c[2] {
			t.Errorf("Midpoint(%v, %v) = %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

func ExampleIntegrate() {
	area, err := numeric.Integrate(func(x float64) float64 { return 1 / (1 + x*x) }, 1e-12, math.Inf(-1), math.Inf(1))
	fmt.Printf("%.10f %v\n", area.Value, err)
	// Output: 3.1415926536 <nil>
}

func ExampleRoot() {
	x, err := numeric.Root(func(x float64) float64 { return math.Cos(x) - x }, 0, 1)
	fmt.Printf("%.12f %v\n", x, err)
	// Output: 0.739085133215 <nil>
}
