package chebyshev

import (
	"math"
	"testing"
)

func fitOf(f func(float64) float64) (Series, float64) {
	var samples [N]float64
	for i, tau := range Nodes() {
		samples[i] = f(tau)
	}
	return Fit(&samples)
}

func TestAnExponentialIsFollowedAndIntegrated(t *testing.T) {
	s, err := fitOf(func(tau float64) float64 { return math.Exp(-8 * tau) })
	if err > 1e-13 {
		t.Errorf("the estimated error is %g", err)
	}
	mean := s.RunningMean()
	for _, tau := range []float64{1e-200, 1e-9, 0.3, 1} {
		value, average := BothAt(s, mean, tau)
		if want := math.Exp(-8 * tau); math.Abs(value-want) > 4e-15 || math.Abs(s.Reflected().At(1-tau)-want) > 4e-15 {
			t.Errorf("at %g: got %v, want %v", tau, value, want)
		}
		if want := -math.Expm1(-8*tau) / 8; math.Abs(tau*average/want-1) > 1e-14 {
			t.Errorf("up to %g: got %v, want %v", tau, tau*average, want)
		}
	}
	if got, want := s.Integral(), -math.Expm1(-8)/8; math.Abs(got-want) > 1e-16 {
		t.Errorf("the integral is %v, want %v", got, want)
	}
}

func TestAKinkShowsInTheError(t *testing.T) {
	if _, err := fitOf(func(tau float64) float64 { return math.Abs(tau - 0.3) }); err < 1e-4 {
		t.Errorf("the estimated error is only %g", err)
	}
}
