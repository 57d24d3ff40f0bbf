package discrete

import (
	"math"
	"testing"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
)

// Every way through a guide gives the law's own quantile.
func TestDrawsAreQuantiles(t *testing.T) {
	for _, c := range []struct {
		formula string
		domain  law.Range
		way     string
	}{
		{"4^k/factorial(k)", fromZero, "list"},
		{"k == -3 ? 1 : 0", natural, "list"},
		{"1e7^k/factorial(k)", fromZero, "list"},
		{"2^-abs(k) + exp(-(k - 5e6)^2)", natural, "list"},
		{"(1 + (-1)^k)*exp(-k/1e6)", fromZero, "list"},
		{"exp(-k/1e14)", fromZero, "list"},
		{"sin(k)^2/k^2", fromOne, "list"},
		{"exp(-k/1e9)", fromZero, "ramp"},
		{"exp(-k/1e11)", fromZero, "ramp"},
		{"k^-1.7", fromOne, "ramp"},
		{"exp(-(k/3e5)^2)", natural, "ramp"},
		{"k == 5e5 ? 1e6 : 1", between(1, 1e6), "ramp"},
		{"1 - 0.99999^floor(x)", fromZero, "ramp"},
		{"1", between(-5e8, 5e8), "even"},
	} {
		l := built(t, c.formula, c.domain)
		g := NewGuide(l)
		if way := map[[2]bool]string{{}: "list", {true, false}: "ramp", {false, true}: "even"}[[2]bool{g.ramp != nil, g.even != nil}]; way != c.way {
			t.Errorf("%s is drawn by the %s, not the %s", c.formula, way, c.way)
		}
		const first = 7
		sequence := philox.Sequence{Seed: 1}
		words, draws := make([]uint64, 3000), make([]float64, 3000)
		sequence.Fill(words, first)
		g.Fill(draws, sequence, first)
		for shift := range 64 { // both tails, to the last word
			words[shift], words[64+shift] = words[shift]>>shift>>1, ^(words[64+shift] >> shift >> 1)
		}
		g.Map(draws[:128], words[:128])
		for i, word := range words {
			if want := l.Quantile(philox.Tail(word)); draws[i] != want || g.Draw(word) != want || math.Signbit(draws[i]) != (want < 0) {
				t.Fatalf("%s: the word %#x gives %v and %v, want %v", c.formula, word, draws[i], g.Draw(word), want)
			}
		}
		if allocations := testing.AllocsPerRun(1, func() { g.Map(draws, words) }); allocations > 0 {
			t.Errorf("%s: drawing allocates", c.formula)
		}
	}
}

func TestEachWordGoesToItsOwnValue(t *testing.T) {
	g := NewGuide(built(t, "choose(2, k)", natural))
	for word, want := range map[uint64]float64{0: 0, 1<<62 - 1: 0, 1 << 62: 1, 3<<62 - 1: 1, 3 << 62: 2, math.MaxUint64: 2} {
		if got := g.Draw(word); got != want {
			t.Errorf("the word %#x gives %v, want %v", word, got, want)
		}
	}
}

func BenchmarkFill(b *testing.B) {
	for _, formula := range []string{"4^k/factorial(k)", "1e7^k/factorial(k)", "(k+1)^-1.7", "exp(-k/1e6)", "exp(-k/1e9)"} {
		b.Run(formula, func(b *testing.B) {
			g, draws := NewGuide(built(b, formula, fromZero)), make([]float64, 4096)
			for first := uint64(0); b.Loop(); first += 4096 {
				g.Fill(draws, philox.Sequence{}, first)
			}
		})
	}
}

func BenchmarkSetUp(b *testing.B) {
	for _, formula := range []string{"4^k/factorial(k)", "1e7^k/factorial(k)", "(k+1)^-1.7", "1 - 0.9999^floor(x)"} {
		b.Run(formula, func(b *testing.B) {
			for b.Loop() {
				NewGuide(built(b, formula, fromZero))
			}
		})
	}
}
