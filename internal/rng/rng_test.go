package rng

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func parsed(t *testing.T, name string) Kind {
	t.Helper()
	kind, err := Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	return kind
}

func TestPublishedStates(t *testing.T) {
	for _, c := range []struct {
		origin, name string
		seed, skip   uint64
		want         []uint64
	}{
		{"RANDU, OEIS A096555", "lcg:65539,0,2^31", 1, 0, []uint64{65539, 393225, 1769499, 7077969, 26542323}},
		{"Numerical Recipes' ranqd1", "lcg:1664525,1013904223,2**32", 0, 0, []uint64{0x3C6EF35F, 0x47502932, 0xD1CCF6E9, 0xAAF95334}},
		{"C++'s minstd_rand", "mlcg", 1, 9999, []uint64{399268537}},
		{"C++'s minstd_rand0", "lcg:16_807, 0, 2^31 - 1", 1, 9999, []uint64{1043618065}},
		{"MMIX's constants in Python's integers", "lcg", 1, 0, []uint64{7806831264735756412, 9396908728118811419, 11960119808228829710}},
	} {
		g := parsed(t, c.name).New(c.seed).(*lcg)
		g.Skip(c.skip)
		modulus := float64(g.m-1) + 1
		for _, want := range c.want {
			u := float64(g.Uint64()) / 0x1p64
			if g.x != want || math.Abs(u-float64(want)/modulus) > 1e-16 {
				t.Errorf("%s: state %d with uniform %v, want %d", c.origin, g.x, u, want)
			}
		}
	}
}

// The values are numpy.random.RandomState(seed).random_sample(1000)[[0, 1, 999]].
func TestTwisterMatchesNumPy(t *testing.T) {
	for seed, want := range map[uint64][3]float64{
		0:         {0.5488135039273248, 0.7151893663724195, 0.6771411441114241},
		42:        {0.3745401188473625, 0.9507143064099162, 0.44600577295795574},
		1<<32 - 1: {0.0976320289940138, 0.9123828453026218, 0.556626859384112},
		1<<32 + 5: {0.15727238718789782, 0.2824866316461999, 0.856922936443943}, // seed [5, 1]
	} {
		g := parsed(t, "mt19937").New(seed)
		got := [3]float64{float64(g.Uint64()) / 0x1p64, float64(g.Uint64()) / 0x1p64}
		g.Skip(997)
		if got[2] = float64(g.Uint64()) / 0x1p64; got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestSeedingOfGoSources(t *testing.T) {
	for name, want := range map[string]rand.Source{
		"pcg":     rand.NewPCG(0x0102, 0x0102),
		"chacha8": rand.NewChaCha8([32]byte{2, 1}),
	} {
		g := parsed(t, name).New(0x0102)
		for i := range 300 {
			if g.Uint64() != want.Uint64() {
				t.Fatalf("%s: word %d is not that of math/rand/v2", name, i)
			}
		}
	}
}

func TestPCGJumpsToPublishedOutput(t *testing.T) {
	g := &pcg{*rand.NewPCG(1, 2)}
	g.Skip(4)
	if got, want := g.Uint64(), uint64(0x3bf98798cae97950); got != want {
		t.Errorf("got %#x, want %#x, the fifth in Go's own test", got, want)
	}
}

func TestSkipEqualsDrawing(t *testing.T) {
	for _, name := range []string{"pcg", "chacha8", "mt19937", "lcg", "mlcg", "lcg:0x5DEECE66D,11,2^48", "lcg:3,2^64-60,2^64-59", "lcg:6,1,100"} {
		skipping, drawing := parsed(t, name).New(1<<63+9), parsed(t, name).New(1<<63+9)
		for _, n := range []uint64{0, 1, 2, 7, 1000, 4097} {
			skipping.Skip(n)
			for range n {
				drawing.Uint64()
			}
			if skipping.Uint64() != drawing.Uint64() {
				t.Errorf("%s: Skip(%d) lands elsewhere", name, n)
			}
		}
	}
}

func TestKnownPeriods(t *testing.T) {
	for _, c := range []struct {
		name string
		seed uint64
		want float64
	}{
		{"pcg", 1, math.Inf(1)},
		{"lcg", 1, 0x1p64},
		{"mlcg", 0, 1<<31 - 2},
		{"lcg:65539,0,2^31", 1, 1 << 29},
		{"lcg:65539,0,2^31", 4, 1 << 27},
		{"lcg:2,0,2^61-1", 1, 61},
		{"lcg:23,0,10^8+1", 1, 5882352}, // Lehmer's own
	} {
		if got := parsed(t, c.name).Period(c.seed); got != c.want {
			t.Errorf("%s from %d: period %v, want %v", c.name, c.seed, got, c.want)
		}
	}
}

func TestSmallPeriodsByCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		m := 2 + random.Uint64N(130)
		name := fmt.Sprintf("lcg:%d,%d,%d", 1+random.Uint64N(m-1), random.Uint64N(m), m)
		g := parsed(t, name).New(7)
		g.Skip(m)
		want := 1.0
		for first := g.Uint64(); g.Uint64() != first; {
			want++
		}
		if got := parsed(t, name).Period(7); got != want {
			t.Errorf("%s: period %v, want %v", name, got, want)
		}
	}
}

func TestPeriodNote(t *testing.T) {
	for _, c := range []struct {
		name  string
		words float64
		want  string
	}{
		{"philox", 1e19, ""},
		{"mt19937", 1e19, ""},
		{"mlcg", 1e6, ""},
		{"mlcg", 1e9, "47% of the generator's period of 2147483646"},
		{"lcg:5,1,16", 17, "only 16, so the draws repeat"},
	} {
		got := PeriodNote(parsed(t, c.name), 1, c.words)
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s, %v words: got %q, want %q", c.name, c.words, got, c.want)
		}
	}
}

func TestWordsPerDrawCountsRetries(t *testing.T) {
	// Two words an attempt, of which one in four is accepted.
	draw := func(src rand.Source) {
		for src.Uint64(); src.Uint64() >= 1<<62; {
			src.Uint64()
		}
	}
	if got := WordsPerDraw(parsed(t, "mlcg"), draw); math.Abs(got-8) > 1 {
		t.Errorf("got %g words a draw, want 8", got)
	}
}

func TestBadNames(t *testing.T) {
	for name, want := range map[string]string{
		"xorshift":       "choose philox",
		"":               "unknown",
		"lcg:5,1":        "a modulus",
		"lcg:5,x,16":     `"x" is not`,
		"lcg:5,,16":      `"" is not`,
		"lcg:5,1,2^":     "is not",
		"lcg:5,1,2^9999": "is not",
		"lcg:5,1,2^4-":   "is not",
		"lcg:5,1,2^64+1": "modulus must",
		"lcg:1,0,1":      "modulus must",
		"lcg:0,1,16":     "multiplier",
		"lcg:16,1,16":    "multiplier",
		"lcg:5,-1,16":    "increment",
	} {
		if _, err := Parse(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}
