package tabulated

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
)

func must[T Law](l T, err error) T {
	if err != nil {
		panic(err)
	}
	return l
}

func check(t *testing.T, name string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got/want-1) <= 1e-14) && !(math.IsNaN(got) && math.IsNaN(want)) {
		t.Errorf("%s: got %v, want %v", name, got, want)
	}
}

// A table of ones and a sample of the same values are one law, which plain counting gives.
func TestTablesAndSamplesAgreeWithCounting(t *testing.T) {
	const n = 256 // so that every share is exact
	r, values := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	for i := range values {
		values[i] = float64(r.IntN(40) - 20)
	}
	sorted := slices.Sorted(slices.Values(values))
	for _, l := range []Law{must(NewTable(values, slices.Repeat([]float64{1}, n))), NewSample(values)} {
		for x := -21.0; x <= 21; x += 0.5 {
			var below, at float64
			for _, value := range values {
				if value < x {
					below++
				} else if value == x {
					at++
				}
			}
			check(t, "lower tail", l.Tail(x, false), (below+at)/n)
			check(t, "upper tail", l.Tail(x, true), (n-below-at)/n)
			check(t, "probability", l.Prob(x), at/n)
		}
		for i := 1; i <= n/2; i++ {
			check(t, "quantile", l.Quantile(float64(i)/n, false), sorted[i-1])
			check(t, "upper quantile", l.Quantile(float64(i)/n, true), sorted[n-1-i])
		}
	}
}

func TestASampleDrawsItsQuantiles(t *testing.T) {
	s, sequence := NewSample([]float64{5, 1, 3, 3, 9, math.Copysign(0, -1), 2}), philox.Sequence{Seed: 3}
	draws := make([]float64, 1000)
	s.Fill(draws, sequence, 7)
	for i, x := range draws {
		if want := s.Quantile(philox.Tail(sequence.Word(uint64(7 + i)))); x != want || math.Signbit(x) {
			t.Fatalf("draw %d is %v, want %v", i, x, want)
		}
	}
}

// The density is 2x/3 up to 1, nothing up to 2, and 1/3 up to 4.
func TestAPolygonWithAGap(t *testing.T) {
	p := must(NewPolygon([]Segment{Line(0, 0, 1, 2), Bar(1, 2, 0), Bar(2, 4, 2)}))
	for _, x := range []float64{1e-100, 1e-8, 0.3, 0.9} {
		check(t, "F", p.Tail(x, false), x*x/3)
		check(t, "quantile", p.Quantile(x*x/3, false), x)
		check(t, "density", p.Prob(x), 2*x/3)
	}
	check(t, "F in the gap", p.Tail(1.5, false), 1.0/3)
	check(t, "the quantile before the gap", p.Quantile(1.0/3, false), 1)
	check(t, "upper tail", p.Tail(4-0x1p-40, true), 0x1p-40/3)
	mean, variance := p.Moments()
	check(t, "mean", mean, 20.0/9)
	check(t, "variance", variance, 1.0/6+56.0/9-400.0/81)
	check(t, "mode", p.Mode(), 1)
	if got, want := p.Summary().Support, []law.Range{{Low: 0, High: 1}, {Low: 2, High: 4}}; !slices.Equal(got, want) {
		t.Errorf("got the support %v, want %v", got, want)
	}
}

func TestWithinKeepsItsShare(t *testing.T) {
	values := []float64{1, 2, 3, 4}
	for _, c := range []struct {
		whole       Law
		share, mean float64
	}{
		{must(NewTable(values, values)), 0.5, 2.6},
		{NewSample(values), 0.5, 2.5},
		{must(NewPolygon([]Segment{Line(0, 0, 4, 1)})), 5.0 / 16, 38.0 / 15},
	} {
		cut := must(c.whole.Within(law.Range{Low: 2, High: 3}))
		mean, _ := cut.Moments()
		check(t, "share", cut.Summary().Mass, c.share)
		check(t, "mean", mean, c.mean)
		_, err := c.whole.Within(law.Range{Low: 5, High: 6})
		if r, ok := errors.AsType[*law.Refusal](err); !ok || r.Reason != law.NoMass {
			t.Errorf("%T outside its values: got %v", c.whole, err)
		}
	}
}

func TestALevelLawHasNoMode(t *testing.T) {
	two := []float64{1, 2}
	for _, l := range []Law{must(NewTable(two, []float64{3, 3})), NewSample(two), must(NewPolygon([]Segment{Bar(0, 0.1, 1), Bar(0.1, 0.3, 2)}))} {
		check(t, "mode", l.Mode(), math.NaN())
	}
}
