package sampler_test

import (
	"fmt"
	"log"
	"math"

	"github.com/variate/variate/sampler"
)

func ExampleLabels() {
	coin, err := sampler.Labels([]string{"heads", "tails"}, []float64{2, 3})
	if err != nil {
		log.Fatal(err)
	}
	labels, s := coin.Labels(), coin.Stream(42)
	for range 3 {
		fmt.Println(labels[int(s.Rand())])
	}
	// Output:
	// tails
	// heads
	// heads
}

func ExampleHistogram() {
	d, err := sampler.Histogram([]sampler.Bin{{Low: 0, High: 10, Count: 30}, {Low: 10, High: 50, Count: 10}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.CDF(10), d.Quantile(0.875))
	// Output: 0.75 30
}

// Three days in ten are dry, and the rain of the others is exponential.
func ExampleMixture() {
	dry, err := sampler.Table([]float64{0}, []float64{1})
	if err != nil {
		log.Fatal(err)
	}
	wet, err := sampler.PDF("exp(-x/5)", sampler.On(0, math.Inf(1)))
	if err != nil {
		log.Fatal(err)
	}
	rain, err := sampler.Mixture([]*sampler.Distribution{dry, wet}, []float64{0.3, 0.7})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, P(0) = %.2f, mean %.2f\n", rain.Kind(), rain.Prob(0), rain.Mean())
	// Output: mixed, P(0) = 0.30, mean 3.50
}
