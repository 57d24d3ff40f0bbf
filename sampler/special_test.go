package sampler

import (
	"math"
	"testing"
)

// The float64 nearest to −1/e lies outside Lambert's domain, by enough to move W by 1e-8.
func TestCDFThroughLambertsBranchPoint(t *testing.T) {
	d, err := CDF("1 + lambertw(x)", Domain("-1/e,0"))
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range []float64{1e-9, 1e-4, 0.3, 0.9} {
		if got, want := d.Quantile(p), (p-1)*math.Exp(p-1); math.Abs(got-want) > 2e-16+1e-10*p*p {
			t.Errorf("Quantile(%g) = %v, want %v", p, got, want)
		}
	}
}
