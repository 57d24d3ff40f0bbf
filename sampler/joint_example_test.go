package sampler_test

import (
	"fmt"
	"log"

	"github.com/variate/variate/sampler"
)

func ExampleJointPDF() {
	disc, err := sampler.JointPDF("x^2 + y^2 < 1", sampler.Domain("x=-1,1"), sampler.Domain("y=-1,1"))
	if err != nil {
		log.Fatal(err)
	}
	xs, ys := make([]float64, 100_000), make([]float64, 100_000)
	disc.Stream(42).Fill(xs, ys)

	sum := 0.0
	for i := range xs {
		sum += xs[i]*xs[i] + ys[i]*ys[i]
	}
	fmt.Printf("area %.9f, mean squared radius %.2f\n", disc.Explain().Mass, sum/float64(len(xs)))
	// Output: area 3.141592654, mean squared radius 0.50
}
