package experiment_test

import (
	"context"
	"fmt"
	"log"

	"github.com/variate/variate/experiment"
)

const piFile = `
version: 1
seed: 42
n: 1e6
variables:
  x: {pdf: "1", domain: "0,1"}
  y: {pdf: "1", domain: "0,1"}
estimate:
  pi: 4 * (x^2 + y^2 < 1)
`

func Example() {
	ctx := context.Background()
	e, err := experiment.Parse(ctx, []byte(piFile))
	if err != nil {
		log.Fatal(err)
	}
	result, err := e.Run(ctx, experiment.Job{})
	if err != nil {
		log.Fatal(err)
	}
	pi, _ := result.Runs[0].Estimate("pi")
	fmt.Printf("%.6f ± %.4f\n", pi.Mean, pi.StdErr)
	// Output: 3.142588 ± 0.0016
}

// Shards can run anywhere, and travel as JSON.
func ExampleMerge() {
	ctx := context.Background()
	e, err := experiment.Parse(ctx, []byte(piFile))
	if err != nil {
		log.Fatal(err)
	}
	shards := make([]*experiment.Result, 3)
	for i := range shards {
		if shards[i], err = e.Run(ctx, experiment.Job{Shard: uint64(i + 1), Shards: 3}); err != nil {
			log.Fatal(err)
		}
	}
	_, err = experiment.Merge(shards[0], shards[2])
	fmt.Println(err)

	whole, err := experiment.Merge(shards...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", whole.Runs[0].Estimates[0].Mean)
	// Output:
	// shard 2/3 is missing
	// 3.142588
}
