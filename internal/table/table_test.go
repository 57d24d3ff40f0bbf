package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/variate/variate/internal/kernel"
	"github.com/variate/variate/internal/philox"
)

// wordAt returns the word nearest to u, for u below 1.
func wordAt(u float64) uint64 { return uint64(u * 0x1p64) }

// testWords returns ascending words: uniform ones, some in every octave of both
// tails, some ever closer to each knot, and those beside the borders of cells.
func testWords(l law, n int) []uint64 {
	random := rand.New(rand.NewPCG(1, 2))
	words := []uint64{0, 1, 1<<63 - 1, 1 << 63, 1<<64 - 2, 1<<64 - 1}
	knots := slices.Concat(l.breaks, l.probes, []float64{0.5, 0.305})
	for range n {
		small := random.Uint64() >> random.IntN(64)
		knot := wordAt(knots[random.IntN(len(knots))])
		border := random.Uint64() &^ (1<<(42+random.IntN(16)) - 1)
		words = append(words, random.Uint64(), small, ^small, knot+small, knot-small, border-1<<11, border, border+1<<11)
	}
	slices.Sort(words)
	return words
}

func testSize() int {
	if testing.Short() {
		return 500
	}
	return 10_000
}

func draws(t *Table, words []uint64) []float64 {
	xs := make([]float64, len(words))
	t.Map(xs, words)
	return xs
}

// keepsPromise reports whether x is the quantile of some probability within
// the tolerance of the word's, give or take 4 ulp.
func keepsPromise(l law, word uint64, x, tolerance float64) bool {
	p, upper := philox.Tail(word)
	a, b := l.Quantile(p*(1-tolerance), upper), l.Quantile(p*(1+tolerance), upper)
	low, high := min(a, b, math.MaxFloat64), max(a, b)
	for range 4 {
		low, high = math.Nextafter(low, math.Inf(-1)), math.Nextafter(high, math.Inf(1))
	}
	return low <= x && x <= high
}

func TestDrawsKeepThePromise(t *testing.T) {
	for _, l := range laws() {
		t.Run(l.name, func(t *testing.T) {
			words := testWords(l, testSize())
			for i, x := range draws(New(l, 0), words) {
				if !keepsPromise(l, words[i], x, 5e-11) || math.IsInf(x, 0) || x < l.lower(0) || x > l.upper(0) {
					t.Fatalf("word %#x gives %v, want %v", words[i], x, l.Quantile(philox.Tail(words[i])))
				}
			}
		})
	}
}

// Where the exact quantiles of two words are in order, so must the draws be.
func TestDrawsNeverFall(t *testing.T) {
	for _, l := range laws() {
		words := testWords(l, testSize())
		words = slices.CompactFunc(words, func(a, b uint64) bool { return a>>11 == b>>11 })
		xs := draws(New(l, 0), words)
		for i := 1; i < len(xs); i++ {
			if xs[i] < xs[i-1] && l.Quantile(philox.Tail(words[i])) > l.Quantile(philox.Tail(words[i-1])) {
				t.Errorf("%s: falls from %v to %v at word %#x", l.name, xs[i-1], xs[i], words[i])
				break
			}
		}
	}
}

func TestNoDrawFallsInAGap(t *testing.T) {
	undeclared := gap
	undeclared.breaks = nil
	for _, l := range []law{gap, undeclared} {
		for _, x := range draws(New(l, 0), testWords(gap, testSize())) {
			if 2 < x && x < 6 {
				t.Fatalf("with breaks %v, drew %v", l.breaks, x)
			}
		}
	}
}

func TestAtomsAreExact(t *testing.T) {
	words := testWords(atoms, testSize())
	for i, x := range draws(New(atoms, 0), words) {
		u := philox.Uniform(words[i])
		if u < 0.3-1e-15 && x != 0 || 0.5+1e-15 < u && u < 0.7-1e-15 && x != 0.1 {
			t.Fatalf("u = %v gives %v", u, x)
		}
	}
}

func TestKernelsGiveTheSameBits(t *testing.T) {
	sequence := philox.Sequence{Seed: 7, Attempt: 1, Stream: 2}
	for _, l := range laws() {
		table, words := New(l, 0), testWords(l, 200)
		rand.New(rand.NewPCG(3, 4)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
		kernel.Each(func(level kernel.Level) {
			for i, x := range draws(table, words) {
				if want := table.Draw(words[i]); math.Float64bits(x) != math.Float64bits(want) {
					t.Fatalf("%s, %v: word %#x gives %v, want %v", l.name, level, words[i], x, want)
				}
			}
			xs := make([]float64, 3000)
			table.Fill(xs, sequence, 0)
			for i, x := range xs {
				if want := table.Draw(sequence.Word(uint64(i))); math.Float64bits(x) != math.Float64bits(want) {
					t.Fatalf("%s, %v: draw %d is %v, want %v", l.name, level, i, x, want)
				}
			}
		})
	}
}

func TestFillAtEveryLengthAndAlignment(t *testing.T) {
	table, sequence := New(normal, 0), philox.Sequence{Seed: 1<<63 + 5}
	const longest, untouched = 2*batch + 70, -99
	for _, first := range []uint64{0, 1, 1<<33 - 101, 1<<33 - 256, 1<<64 - 77} {
		want := make([]float64, longest)
		for i := range want {
			want[i] = table.Draw(sequence.Word(first + uint64(i)))
		}
		kernel.Each(func(level kernel.Level) {
			for n := 0; n <= longest; n += 1 + n/150*6 {
				offset := 1 + n/3%8
				xs := slices.Repeat([]float64{untouched}, offset+n+1)
				table.Fill(xs[offset:][:n], sequence, first)
				if !slices.Equal(xs[offset:][:n], want[:n]) || xs[offset-1] != untouched || xs[offset+n] != untouched {
					t.Fatalf("%v: %d draws from %d are wrong", level, n, first)
				}
			}
		})
	}
}

func TestOrderAndThreadsChangeNothing(t *testing.T) {
	alone, shared := New(fringes, 0), New(fringes, 0)
	var group sync.WaitGroup
	for seed := range uint64(4) {
		want, got := make([]float64, 4*testSize()), make([]float64, 4*testSize())
		alone.Fill(want, philox.Sequence{Seed: seed}, 0)
		group.Go(func() {
			shared.Fill(got, philox.Sequence{Seed: seed}, 0)
			if !slices.Equal(got, want) {
				t.Errorf("seed %d: the draws differ", seed)
			}
		})
	}
	group.Wait()
	if got, want := shared.Error(), New(fringes, 0).Error(); got != want {
		t.Errorf("the error is %v after drawing, and %v before", got, want)
	}
}

// counted counts the calls of a Source.
type counted struct {
	law
	calls atomic.Int64
}

func (c *counted) Quantile(p float64, upper bool) float64 {
	c.calls.Add(1)
	return c.law.Quantile(p, upper)
}

// sourceShare returns the calls of the Source for each draw that is made again.
func sourceShare(l law, tolerance float64) float64 {
	source := &counted{law: l}
	table, xs := New(source, tolerance), make([]float64, 5*testSize())
	table.Fill(xs, philox.Sequence{}, 0)
	source.calls.Store(0)
	table.Fill(xs, philox.Sequence{}, 0)
	return float64(source.calls.Load()) / float64(len(xs))
}

func TestFewDrawsReachTheSource(t *testing.T) {
	for _, l := range laws() {
		// An infinite quantile has no polynomial.
		if share := sourceShare(l, 0); share > 1e-3 && l.name != "overflow" {
			t.Errorf("%s: %v of the draws do", l.name, share)
		}
	}
}

func TestFirstDrawFitsOneCell(t *testing.T) {
	source := &counted{law: normal}
	New(source, 0).Draw(wordAt(0.3))
	if calls := source.calls.Load(); calls != int64(len(points)) {
		t.Errorf("%d calls of the Source, want %d", calls, len(points))
	}
}

func TestNoisySource(t *testing.T) {
	noisy := symmetric("noisy", 0, func(p float64) float64 { return math.Log(2*p) + 1e-7*math.Sin(1e15*p) })
	if share := sourceShare(noisy, 1e-5); share > 0.01 {
		t.Errorf("under a loose tolerance %v of the draws reach the Source", share)
	}
	if err := New(noisy, 1e-5).Error(); err < 1e-8 || err > 1e-5 {
		t.Errorf("the error is %v, want the noise's", err)
	}
	// Under the strict one no fit holds, and the Source has to answer.
	strict := New(noisy, 0)
	for _, u := range []float64{0.1, 0.4, 0.8} {
		if x := strict.Draw(wordAt(u)); !keepsPromise(noisy, wordAt(u), x, 0) {
			t.Errorf("u = %v gives %v, want %v", u, x, noisy.Quantile(philox.Tail(wordAt(u))))
		}
	}
}

func TestLooseToleranceSparesSmoothCells(t *testing.T) {
	l := power("pole", 100)
	words := testWords(l, 200)
	for i, x := range draws(New(l, 1e-5), words) {
		if x > 1e-300 && !keepsPromise(l, words[i], x, 5e-11) {
			t.Fatalf("word %#x gives %v, want %v", words[i], x, l.Quantile(philox.Tail(words[i])))
		}
	}
}

func TestHopelessCellIsGivenUp(t *testing.T) {
	source := &counted{law: ofU("rough", func(u float64) float64 { return u + 1e-7*math.Sin(1e15*u) })}
	New(source, 0).Draw(wordAt(0.3))
	if fits := int(source.calls.Load()) / len(points); fits > 3*maxMisfits {
		t.Errorf("%d fits were tried", fits)
	}
}

// Undeclared zeros need more room than is set aside.
func TestGrowthKeepsTheDraws(t *testing.T) {
	table, words := New(fringes, 0), testWords(fringes, 10)
	small, before := table.store.Load(), draws(table, words)
	table.Error()
	if table.store.Load() == small {
		t.Fatal("the store did not grow")
	}
	if !slices.Equal(draws(table, words), before) {
		t.Error("the draws changed")
	}
}

func TestDrawingDoesNotAllocate(t *testing.T) {
	xs := make([]float64, 5*testSize())
	for _, l := range []law{normal, gap, power("pole", 20), histogram("histogram", 300)} {
		// Each call, the warm-up included, gets an empty table. Averaging over several
		// drops a stray allocation of the runtime's, but not one that every call makes.
		const runs = 5
		tables := make([]*Table, runs+1)
		for i := range tables {
			tables[i] = New(l, 0)
		}
		if n := testing.AllocsPerRun(runs, func() {
			tables[0].Fill(xs, philox.Sequence{}, 0)
			tables = tables[1:]
		}); n != 0 {
			t.Errorf("%s: %v allocations", l.name, n)
		}
	}
}

func BenchmarkFill(b *testing.B) {
	xs := make([]float64, 4096)
	for _, l := range []law{normal, fringes, histogram("histogram", 300)} {
		table := New(l, 0)
		kernel.Each(func(level kernel.Level) {
			b.Run(l.name+"/"+level.String(), func(b *testing.B) {
				first := uint64(0)
				for ; b.Loop(); first += uint64(len(xs)) {
					table.Fill(xs, philox.Sequence{Seed: 1}, first)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(first), "ns/draw")
			})
		})
	}
}
