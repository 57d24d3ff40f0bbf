package continuous

import (
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
)

func normalLaw(b *testing.B) *piecewise {
	b.Helper()
	graph, err := expr.Parse("exp(-x^2/2)")
	if err != nil {
		b.Fatal(err)
	}
	f, err := newFormula(graph, "x", false)
	if err != nil {
		b.Fatal(err)
	}
	l, err := newPiecewise(b.Context(), f, law.Range{Low: -inf, High: inf})
	if err != nil {
		b.Fatal(err)
	}
	return l
}

func BenchmarkMeasure(b *testing.B) {
	for b.Loop() {
		normalLaw(b)
	}
}

func BenchmarkQuickQuantile(b *testing.B) {
	l, p := normalLaw(b), 0.5
	for b.Loop() {
		if p *= 0.999; p < 1e-6 {
			p = 0.5
		}
		l.QuickQuantile(p, false)
	}
}
