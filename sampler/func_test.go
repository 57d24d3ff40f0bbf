package sampler_test

import (
	"errors"
	"math"
	"testing"

	"github.com/variate/variate/sampler"
)

func TestPDFFuncAgreesWithMathematics(t *testing.T) {
	normal := func(x, mean, sigma float64) float64 { return math.Erfc((mean-x)/sigma/math.Sqrt2) / 2 }
	for _, c := range []struct {
		name    string
		pdf     func(float64) float64
		options []sampler.Option
		cdf     func(float64) float64
	}{
		{"normal", func(x float64) float64 { return math.Exp(-x * x / 2) }, nil, func(x float64) float64 { return normal(x, 0, 1) }},
		{"far peak", func(x float64) float64 { return math.Exp(-(x - 650) * (x - 650) / 2) }, nil,
			func(x float64) float64 { return normal(x, 650, 1) }},
		{"named needle", func(x float64) float64 { return math.Exp(-(x - 5e4) * (x - 5e4) * 50) }, []sampler.Option{sampler.Breaks(5e4)},
			func(x float64) float64 { return normal(x, 5e4, 0.1) }},
		{"Cauchy", func(x float64) float64 { return 1 / (1 + x*x) }, nil, func(x float64) float64 { return math.Atan2(1, -x) / math.Pi }},
		{"overflow far out", func(x float64) float64 { return math.Exp(x) / math.Pow(1+math.Exp(x), 2) }, nil,
			func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }},
		{"poles", func(x float64) float64 { return 1 / math.Sqrt(x*(1-x)) }, []sampler.Option{sampler.On(0, 1)},
			func(x float64) float64 { return 2 / math.Pi * math.Asin(math.Sqrt(x)) }},
		{"natural domain", func(x float64) float64 { return math.Exp(-math.Sqrt(x)) / math.Sqrt(x) }, nil,
			func(x float64) float64 { return -math.Expm1(-math.Sqrt(x)) }},
		{"unnamed jump", func(x float64) float64 { return 1 + math.Floor(x/0.7) }, []sampler.Option{sampler.On(0, 1)},
			func(x float64) float64 { return (x + max(x-0.7, 0)) / 1.3 }},
	} {
		d, err := sampler.PDFFunc(c.pdf, c.options...)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		for _, p := range []float64{1e-12, 1e-4, 0.3, 0.9} {
			if x := d.Quantile(p); !within(c.cdf(x), p, 1e-10+1e-15*math.Abs(x)*d.Prob(x)/p) {
				t.Errorf("%s: the quantile at %v is %v, which has %v", c.name, p, x, c.cdf(x))
			}
		}
		if e := d.Explain(); e.Proven || e.Error > 1e-9 || math.IsNaN(e.Mean) != (c.name == "Cauchy") {
			t.Errorf("%s: proven is %v, the error %v and the mean %v", c.name, e.Proven, e.Error, e.Mean)
		}
	}
}

func TestCDFFuncHasItsAtomsAndMoments(t *testing.T) {
	d := built(t)(sampler.CDFFunc(func(x float64) float64 {
		if x < 0 {
			return 0
		}
		return 1 - 0.7*math.Exp(-x)
	}))
	e := d.Explain()
	if e.Proven || e.Kind != "mixed" || !within(d.Prob(0), 0.3, 1e-15) || !within(e.Mean, 0.7, 1e-7) || !within(e.Variance, 0.91, 1e-6) {
		t.Errorf("got %+v", e)
	}
	if x := d.Quantile(0.9); d.Quantile(0.2) != 0 || !within(x, math.Log(7), 1e-14) || !within(d.Prob(x), 0.1, 1e-8) {
		t.Errorf("the quantiles are %v and %v, with the density %v", d.Quantile(0.2), x, d.Prob(x))
	}
}

func TestFunctionsThatAreNoDistribution(t *testing.T) {
	for _, c := range []struct {
		build  func(func(float64) float64, ...sampler.Option) (*sampler.Distribution, error)
		f      func(float64) float64
		high   float64
		reason sampler.Reason
	}{
		{sampler.PDFFunc, math.Sin, 5, sampler.Negative},
		{sampler.PDFFunc, math.Asin, 2, sampler.Undefined},
		{sampler.PDFFunc, func(x float64) float64 { return 1 / x }, 1, sampler.InfiniteMass},
		{sampler.PDFFunc, func(x float64) float64 { return 1 / (1 + x) }, infinity, sampler.InfiniteMass},
		{sampler.PDFFunc, math.Floor, 1, sampler.NoMass},
		{sampler.CDFFunc, math.Sin, 3, sampler.Decreasing},
		{sampler.CDFFunc, math.Log1p, infinity, sampler.InfiniteMass},
	} {
		var refusal *sampler.RefusalError
		if _, err := c.build(c.f, sampler.On(0, c.high)); !errors.As(err, &refusal) || refusal.Reason != c.reason {
			t.Errorf("got %v, want %s", err, c.reason)
		}
	}
}
