package sampler

import (
	"math"
	"testing"

	"github.com/variate/variate/internal/philox"
)

func TestAConstantDensityDrawsAlongALine(t *testing.T) {
	for formula, flat := range map[string]bool{"1": true, "1/(2*pi)": true, "1 + 0*x": false} {
		d, err := PDF(formula, On(-3, 5))
		if err != nil {
			t.Fatal(err)
		}
		if _, ok := d.engine.(flatEngine); ok != flat {
			t.Errorf("%s is drawn by %T", formula, d.engine)
		}
		xs := make([]float64, 1001)
		d.Stream(42).Fill(xs)
		for i, x := range xs {
			if want := -3 + 8*philox.Uniform(philox.Sequence{Seed: 42}.Word(uint64(i))); math.Abs(x-want) > 1e-12 {
				t.Fatalf("%s: draw %d is %v, want %v", formula, i, x, want)
			}
		}
	}
}
