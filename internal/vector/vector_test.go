package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/variate/variate/internal/kernel"
	"github.com/variate/variate/internal/wide"
)

// operands returns n ordinary numbers, with an odd one now and then.
func operands(r *rand.Rand, n int) []float64 {
	odd := []float64{0, math.Copysign(0, -1), 1, 1, 5e-324, 1e300, math.Inf(1), math.Inf(-1), math.NaN()}
	xs := make([]float64, n)
	for i := range xs {
		if xs[i] = 10 * r.NormFloat64(); r.IntN(3*n) < n*(n%2) {
			xs[i] = odd[r.IntN(len(odd))]
		}
	}
	return xs
}

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func TestLoopsGiveTheBitsOfTheirScalars(t *testing.T) {
	type pair struct {
		loop   func(dst, a, b, c []float64)
		scalar func(a, b, c float64) float64
	}
	unary := func(loop func(dst, a []float64), scalar func(float64) float64) pair {
		return pair{func(dst, a, _, _ []float64) { loop(dst, a) }, func(a, _, _ float64) float64 { return scalar(a) }}
	}
	binary := func(loop func(dst, a, b []float64), scalar func(a, b float64) float64) pair {
		return pair{func(dst, a, b, _ []float64) { loop(dst, a, b) }, func(a, b, _ float64) float64 { return scalar(a, b) }}
	}
	for name, p := range map[string]pair{
		"+":    binary(Add, func(a, b float64) float64 { return a + b }),
		"-":    binary(Sub, func(a, b float64) float64 { return a - b }),
		"*":    binary(Mul, func(a, b float64) float64 { return a * b }),
		"/":    binary(Div, func(a, b float64) float64 { return a / b }),
		"<":    binary(Less, func(a, b float64) float64 { return Truth(a < b, a, b) }),
		"<=":   binary(LessEq, func(a, b float64) float64 { return Truth(a <= b, a, b) }),
		"==":   binary(Equal, func(a, b float64) float64 { return Truth(a == b, a, b) }),
		"sqrt": unary(Sqrt, math.Sqrt), "sin": unary(Sin, Sine), "cos": unary(Cos, Cosine),
		"?": {Choose, Choice},
	} {
		kernel.Each(func(level kernel.Level) {
			r := rand.New(rand.NewPCG(1, 2))
			for n := range 130 {
				a, b, c, dst := operands(r, n), operands(r, n), operands(r, n), make([]float64, n+1)
				p.loop(dst[:n], a, b, c)
				for i := range n {
					if want := p.scalar(a[i], b[i], c[i]); !same(dst[i], want) {
						t.Fatalf("%v: %s of %g, %g, %g = %g, want %g", level, name, a[i], b[i], c[i], dst[i], want)
					}
				}
				if dst[n] != 0 {
					t.Fatalf("%v: %s wrote past %d elements", level, name, n)
				}
			}
		})
	}
}

func TestFiniteLooksEverywhere(t *testing.T) {
	kernel.Each(func(level kernel.Level) {
		for i := range 37 {
			for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), -math.MaxFloat64} {
				xs := make([]float64, 37)
				if xs[i] = x; Finite(xs) != (x == -math.MaxFloat64) {
					t.Errorf("%v: Finite(%v) is wrong", level, xs)
				}
			}
		}
	})
}

func TestSumsAgreeOnEveryKernel(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for n := 2; n < 70; n += 2 {
		xs := operands(r, n)
		var sum, squares float64
		for _, x := range xs {
			sum, squares = sum+x-xs[0], squares+(x-xs[0])*(x-xs[0])
		}
		var results [][4]float64
		kernel.Each(func(kernel.Level) {
			a, b, c, d := Sums(xs, xs[0])
			results = append(results, [4]float64{a, b, c, d})
		})
		got := results[0]
		if len(slices.Compact(results)) > 1 || math.Abs(got[0]-sum) > 1e-11 || math.Abs(got[1]/squares-1) > 1e-14 ||
			got[2] != slices.Min(xs) || got[3] != slices.Max(xs) {
			t.Errorf("%d values: got %v, want sums of %g and %g", n, results, sum, squares)
		}
	}
}

func TestWavesAreWithinTwoUlp(t *testing.T) {
	if got, want := Sine(-692522584264.696), -5.43470031787738268e-05; math.Abs(got/want-1) > 4e-16 { // from mpmath
		t.Errorf("far out: got %v, want %v", got, want)
	}
	r := rand.New(rand.NewPCG(5, 6))
	for i := range 20000 {
		x := math.Ldexp(2*r.Float64()-1, r.IntN(38)-10) // beyond, package wide has no more digits than math
		if i%2 == 0 {                                   // beside a zero
			x = math.Round(x) * (math.Pi / 2)
		}
		for _, c := range [][2]float64{
			{Sine(x), wide.Sin(wide.From(x)).Float64()}, {Cosine(x), wide.Cos(wide.From(x)).Float64()},
		} {
			size := math.Abs(c[1])
			if math.Abs(c[0]-c[1]) > 2*(math.Nextafter(size, 2)-size) {
				t.Fatalf("at %v: got %v, want %v", x, c[0], c[1])
			}
		}
	}
}

func TestALineKeepsBothEndsExact(t *testing.T) {
	line, _ := NewLine(0, 1)
	mirror, _ := NewLine(-1, 0)
	if line.At(0) != 0x1p-65 || mirror.At(math.MaxUint64) != -0x1p-65 || line.At(1<<62) != 0.25 || line.At(3<<62) != 0.75 {
		t.Errorf("the ends are %g and %g", line.At(0), mirror.At(math.MaxUint64))
	}
	if _, ok := NewLine(-1e308, 1e308); ok {
		t.Error("the width overflows")
	}
	r, words, dst := rand.New(rand.NewPCG(7, 8)), make([]uint64, 1001), make([]float64, 1001)
	for i := range words {
		words[i] = uint64(int64(r.Uint64()) >> r.IntN(64))
	}
	kernel.Each(func(level kernel.Level) {
		for _, l := range []Line{line, mirror} {
			l.Map(dst, words)
			for i, word := range words {
				if dst[i] != l.At(word) {
					t.Fatalf("%v: word %#x gives %g, want %g", level, word, dst[i], l.At(word))
				}
			}
		}
	})
}
