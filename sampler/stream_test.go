package sampler

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/variate/variate/internal/kernel"
)

var generatorNames = []string{"philox", "pcg", "chacha8", "mt19937", "lcg", "mlcg", "lcg:65539,0,2^31"}

func streamPDF(t testing.TB, formula string, options ...Option) *Distribution {
	t.Helper()
	d, err := PDF(formula, options...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func firstDraws(d *Distribution, seed uint64, n int) []float64 {
	xs := make([]float64, n)
	d.Stream(seed).Fill(xs)
	return xs
}

// The default stream never changes. The rows are from testdata/reference/stream.py.
func TestDefaultStreamIsPinned(t *testing.T) {
	uniform, normal := streamPDF(t, "1", On(0, 1)), streamPDF(t, "exp(-x^2/2)")
	kernel.Each(func(level kernel.Level) {
		for _, c := range []struct {
			seed, draw uint64
			u, z       float64
		}{
			{42, 0, 0.4685865183391049, -0.07882346885253205},
			{42, 1, 0.34086154938517876, -0.41011294279565175},
			{42, 2, 0.32706338120338474, -0.44803662789792803},
			{0, 0, 0.8805201978886142, 1.177591239054273},
			{42, 8589934591, 0.6829441176176845, 0.47594752241052823},
			{42, 8589934592, 0.49120127602043595, -0.02205691865398917},
			{18446744073709551615, 1000000000000001, 0.978401412264077, 2.0217984742591724},
			{7, 18446744073709551615, 0.2194765710186788, -0.7739622050321616},
		} {
			for d, want := range map[*Distribution]float64{uniform: c.u, normal: c.z} {
				s, xs := d.Stream(c.seed), make([]float64, 128)
				s.Skip(c.draw &^ 1)
				s.Fill(xs)
				if got := xs[c.draw%2]; math.Abs(got-want) > 2e-10 {
					t.Errorf("%v: seed %d, draw %d is %v, want %v", level, c.seed, c.draw, got, want)
				}
			}
		}
	})
}

// walk holds a random mix of Rand, Fill and Skip against one long Fill.
func walk(t *testing.T, d *Distribution) {
	t.Helper()
	const longest = 700
	want, s, random := firstDraws(d, 9, 8000), d.Stream(9), rand.New(rand.NewPCG(1, 2))
	for len(want) >= longest {
		got := make([]float64, random.IntN(longest)>>random.IntN(10))
		switch random.IntN(4) {
		case 0:
			s.Skip(uint64(len(got)))
			copy(got, want)
		case 1:
			s.Fill(got)
		default:
			for i := range got {
				got[i] = s.Rand()
			}
		}
		if !slices.Equal(got, want[:len(got)]) {
			t.Fatalf("the draws differ, %d from the end", len(want))
		}
		want = want[len(got):]
	}
}

func TestRandFillAndSkipMix(t *testing.T) {
	for _, m := range methods() {
		for _, generator := range generatorNames {
			t.Run(m.name+"/"+generator, func(t *testing.T) {
				walk(t, streamPDF(t, "1 + 2*x", On(0, 1), Method(m.name), Generator(generator)))
			})
		}
	}
}

func TestSequentialStreamEqualsSample(t *testing.T) {
	for _, m := range methods() {
		d, src := streamPDF(t, "1 + 2*x", On(0, 1), Method(m.name), Generator("pcg")), rand.NewPCG(5, 5)
		for i, x := range firstDraws(d, 5, 600) {
			if want := d.Sample(src); x != want {
				t.Fatalf("%s: draw %d is %v, and Sample gives %v", m.name, i, x, want)
			}
		}
	}
}

func TestNilSourceIsTheGlobalOne(t *testing.T) {
	d, err := PDF("x", On(1, 2))
	j, jointErr := JointPDF("x + y", Domain("x=1,2"), Domain("y=1,2"))
	if err != nil || jointErr != nil {
		t.Fatal(err, jointErr)
	}
	draws := append(j.Sample(nil, nil), d.Sample(nil), d.Sample(nil))
	if slices.Sort(draws); !(draws[0] >= 1 && draws[3] <= 2) || len(slices.Compact(draws)) != 4 {
		t.Errorf("got %v, want four different values from 1 to 2", draws)
	}
}

func TestFarSkipsAddUp(t *testing.T) {
	for _, generator := range []string{"philox", "pcg", "lcg", "mlcg"} {
		d := streamPDF(t, "exp(-x^2/2)", Generator(generator))
		once, twice := d.Stream(1), d.Stream(1)
		once.Skip(1<<62 + 1<<40 + 3)
		twice.Skip(1 << 62)
		for range 3 {
			twice.Rand()
		}
		twice.Skip(1 << 40)
		if a, b := once.Rand(), twice.Rand(); a != b {
			t.Errorf("%s: %v after one skip, %v after two", generator, a, b)
		}
	}
}

func TestTwisterGivesNumPysUniforms(t *testing.T) {
	want := []float64{0.3745401188473625, 0.9507143064099162} // RandomState(42).random_sample(2)
	if got := firstDraws(streamPDF(t, "1", On(0, 1), Generator("mt19937")), 42, 2); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestUnknownGeneratorIsBadInput(t *testing.T) {
	if _, err := PDF("1", On(0, 1), Generator("dice")); !errors.As(err, new(*InputError)) {
		t.Errorf("got %v, want an InputError", err)
	}
}

func TestStreamsDoNotAllocate(t *testing.T) {
	xs := make([]float64, 5000)
	for _, c := range [][2]string{
		{"exp(-x^2/2)", "philox"},
		{"cos(x)^2*exp(-x^2)", "philox"},
		{"sin(40*x)^2*exp(-x^2/2)*(abs(x) < 10)", "philox"},
		{"exp(-x^2/2)", "mt19937"},
	} {
		// Each call, the warm-up included, gets a table with no cell fitted. Averaging over several
		// drops a stray allocation of the runtime's, but not one that every call makes.
		const runs = 5
		streams := make([]*Stream, runs+1)
		for i := range streams {
			streams[i] = streamPDF(t, c[0], Generator(c[1])).Stream(1)
		}
		if n := testing.AllocsPerRun(runs, func() {
			streams[0].Rand()
			streams[0].Skip(7)
			streams[0].Fill(xs)
			streams = streams[1:]
		}); n != 0 {
			t.Errorf("%s with %s: %v allocations", c[0], c[1], n)
		}
	}
}
