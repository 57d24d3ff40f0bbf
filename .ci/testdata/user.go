// User is a program of someone else's, which hands a distribution to code written for gonum.
package main

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/variate/variate/sampler"
)

func main() {
	d, err := sampler.PDF("exp(-x^2/2)")
	if err != nil {
		log.Fatal(err)
	}
	var density distuv.LogProber = d
	var quantiles distuv.Quantiler = d
	if math.Abs(density.LogProb(1)-distuv.UnitNormal.LogProb(1)) > 1e-9 ||
		math.Abs(quantiles.Quantile(0.9)-distuv.UnitNormal.Quantile(0.9)) > 1e-9 {
		log.Fatal("this is not gonum's normal distribution")
	}
	draws := make([]float64, 3)
	sampleuv.IIDer{Dist: d.Stream(42)}.Sample(draws)
	fmt.Println(draws[0])
}
