package sampler_test

import (
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/variate/variate/sampler"
)

func ExamplePDF() {
	d, err := sampler.PDF("x^2 * exp(-x/s)", sampler.On(0, math.Inf(1)), sampler.Param("s", 2))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.4f, variance %.4f\n", d.Mean(), d.Variance())
	fmt.Printf("P(X > 100) = %.4e\n", d.Survival(100))
	// Output:
	// mean 6.0000, variance 12.0000
	// P(X > 100) = 2.5093e-19
}

func ExampleLogPDF() {
	// The posterior of a proportion after 4,200 successes in 20,000 trials.
	d, err := sampler.LogPDF("4200*log(p) + 15800*log(1-p)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f to %.4f\n", d.Quantile(0.025), d.Quantile(0.975))
	// Output: 0.2044 to 0.2157
}

func ExampleCDF() {
	d, err := sampler.CDF("(x + 3*x^2)/4", sampler.On(0, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", d.Stream(42).Rand())
	// Output: 0.641145
}

func ExamplePDFFunc() {
	d, err := sampler.PDFFunc(func(x float64) float64 { return math.Abs(x - 1) }, sampler.On(0, 3), sampler.Breaks(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", d.CDF(1))
	// Output: 0.200000
}

func ExampleRefusalError() {
	_, err := sampler.PDF("6*x*(1-x)")
	var refusal *sampler.RefusalError
	if errors.As(err, &refusal) {
		fmt.Println(refusal.Reason)
		fmt.Println(refusal.Mend)
	}
	// Output:
	// negative
	// try --domain 0,1
}
