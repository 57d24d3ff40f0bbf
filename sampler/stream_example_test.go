package sampler_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/variate/variate/sampler"
)

func ExampleDistribution_Stream() {
	d, err := sampler.PDF("1", sampler.On(0, 1))
	if err != nil {
		log.Fatal(err)
	}
	s := d.Stream(42)
	first, next := s.Rand(), make([]float64, 2)
	s.Fill(next)
	fmt.Printf("%.6f %.6f\n", first, next)
	// Output: 0.468587 [0.340862 0.327063]
}

// Goroutines that skip to their own slices make the very draws that one would.
func ExampleStream_Skip() {
	d, err := sampler.PDF("exp(-x)", sampler.On(0, math.Inf(1)))
	if err != nil {
		log.Fatal(err)
	}
	const workers, each = 4, 1000
	xs := make([]float64, workers*each)
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			s := d.Stream(42)
			s.Skip(uint64(w * each))
			s.Fill(xs[w*each:][:each])
		})
	}
	group.Wait()

	alone, same := d.Stream(42), 0
	for _, x := range xs {
		if x == alone.Rand() {
			same++
		}
	}
	fmt.Println(same, "of", len(xs))
	// Output: 4000 of 4000
}

func ExampleDistribution_Sample() {
	d, err := sampler.PDF("2*x", sampler.On(0, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", d.Sample(rand.NewPCG(1, 2)))
	// Output: 0.8771
}

// These are the uniforms of numpy.random.RandomState(42).random_sample.
func ExampleGenerator() {
	d, err := sampler.PDF("1", sampler.On(0, 1), sampler.Generator("mt19937"))
	if err != nil {
		log.Fatal(err)
	}
	s := d.Stream(42)
	fmt.Printf("%.8f %.8f\n", s.Rand(), s.Rand())
	// Output: 0.37454012 0.95071431
}
