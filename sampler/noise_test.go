package sampler_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/variate/variate/sampler"
)

func TestNoiseIsReported(t *testing.T) {
	d := built(t)(sampler.PDF("exp(-((x + pi*1e23) - pi*1e23)^2)"))
	if e := d.Explain(); e.Error < 1e-10 || e.Error > 1e-3 || !strings.Contains(strings.Join(d.Notes(), "\n"), "noise") {
		t.Errorf("the error is %v, with the notes %q", e.Error, d.Notes())
	}
	if got, want := d.CDF(1), math.Erfc(-1)/2; !within(got, want, 1e-7) {
		t.Errorf("CDF(1) = %v, want %v", got, want)
	}
}

// Each density is z's, and cancels to rounding noise in a tail or toward 0. None is rewritten.
func TestNoiseHidesNoMassAtAnyScale(t *testing.T) {
	softplus := func(z float64) float64 { return math.Log1p(math.Exp(z)) }
	for _, c := range []struct {
		density  string
		low      float64
		survival func(z float64) float64
	}{
		{"1/(1+exp(-z-1)) - 1/(1+exp(1-z))", -infinity, func(z float64) float64 { return (softplus(1-z) - softplus(-1-z)) / 2 }},
		{"1 - z/sqrt(1+z^2)", 0, func(z float64) float64 { return 1 / (z + math.Sqrt(1+z*z)) }},
		{"1/z^2 - 1/sinh(z)^2", 0, func(z float64) float64 { return 1/z - 2/math.Expm1(2*z) }},
		{"sqrt(1/sqrt(1+z) - 1/sqrt(2+z))^2", 0, func(z float64) float64 { return (1 + math.Sqrt2) / (math.Sqrt(1+z) + math.Sqrt(2+z)) }},
	} {
		for _, scale := range []float64{0x1p-56, 0x1p-20, 1, 0x1p46} {
			formula := fmt.Sprintf("let z = x/%v; %s", scale, c.density)
			d := built(t)(sampler.PDF(formula, sampler.On(c.low, infinity)))
			for _, p := range []float64{0.5, 1e-3, 1e-9} {
				if got := c.survival(d.UpperQuantile(p) / scale); !within(got, p, 1e-10) {
					t.Errorf("%s: the upper quantile at %g has the tail %v", formula, p, got)
				}
			}
		}
	}
}

func TestSteepFactorsThatOffsetEachOther(t *testing.T) {
	// exp(x²)·erfc(x) is (1 − 1/2x² + ...)/(x√π). Wide numbers overflow from 9e8 on.
	tail := func(x float64) float64 { return (1 - 0.1/(x*x)) / math.Sqrt(x) }
	d := built(t)(sampler.PDF("exp(x^2)*erfc(x)/sqrt(x)", sampler.On(0, infinity)))
	for _, x := range []float64{1e5, 1e8, 1e12} {
		if got, want := d.Survival(x)/d.Survival(1e4), tail(x)/tail(1e4); !within(got, want, 1e-10) {
			t.Errorf("the tail beyond %g is %v, want %v", x, got, want)
		}
	}
}

func TestANeedleInNoiseIsFound(t *testing.T) {
	for _, background := range []string{"1/(1+exp(-x-0.5)) - 1/(1+exp(0.5-x))", "(x > 0)*(1 - x/sqrt(1+x^2))", "(x > 0)*(1/x^2 - 1/sinh(x)^2)"} {
		for _, place := range []float64{3e-18, 1e4, 7e12} {
			width := place / 1e6
			d := built(t)(sampler.PDF(fmt.Sprintf("%s + normpdf(x, %v, %v)", background, place, width)))
			if got := d.CDF(place+10*width) - d.CDF(place-10*width); !within(got, 0.5, 1e-7) {
				t.Errorf("on %s, the needle at %g has %v of the mass, want half", background, place, got)
			}
		}
	}
}

func TestANeedleBelowTheNoiseIsRefused(t *testing.T) {
	_, err := sampler.PDF("1 - x/sqrt(1+x^2) + normpdf(x, 2e40, 2e34)", sampler.On(0, infinity))
	if refusal, ok := errors.AsType[*sampler.RefusalError](err); !ok || !within(refusal.At, 2e40, 0.01) {
		t.Errorf("got %v, want a refusal near 2e40", err)
	}
}

func TestMomentsOfANoisyTail(t *testing.T) {
	// With x = sinh t, the density is e^−2t in t, and falls as x^−3.
	d := built(t)(sampler.PDF("(sqrt(1+x^2) - x)^2/sqrt(1+x^2)", sampler.On(0, infinity)))
	if !within(d.Mean(), 2.0/3, 1e-10) || d.Variance() != infinity {
		t.Errorf("the mean is %v and the variance %v, want 2/3 and +Inf", d.Mean(), d.Variance())
	}
}

func TestACDFOfAnotherThatRoundsToOne(t *testing.T) {
	// The larger of two normals around 533879.
	d := built(t)(sampler.CDF("betainc(2, 1, normcdf(x - 533879))"))
	if got, want := d.Mean()-533879, 1/math.SqrtPi; !within(got, want, 1e-9) || d.Kind() != "continuous" {
		t.Errorf("the mean is 533879 + %v, want %v; the kind is %s", got, want, d.Kind())
	}
}

func TestATailGoesOnWhereEvenWideNumbersOverflow(t *testing.T) {
	// Each is x^−1.1 to the last bit, and has a fortieth of its mass beyond 8e17.
	for _, formula := range []string{
		"log(1 + exp(x))^-1.1", "exp(x)/(1 + exp(x))/x^1.1", "x^-1.1 + 1/(1 + exp(x))", "(-log(exp(-x)/2) - log(2))^-1.1",
	} {
		d := built(t)(sampler.PDF(formula, sampler.On(100, infinity)))
		if got := d.Survival(1e32); !within(got, 1e-3, 1e-10) {
			t.Errorf("%s has the tail %v beyond 1e32, want 0.001", formula, got)
		}
	}
}
