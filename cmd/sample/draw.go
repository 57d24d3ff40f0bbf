package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/rng"
)

// A draw is what the root command was asked for.
type draw struct {
	dist          *dist
	n, seed, skip count
	shard         shard
	threads       threadCount
	to            destination
}

func (a *app) drawCommand() *cobra.Command {
	d := &draw{n: count{value: 10}}
	cmd := &cobra.Command{
		Use:   "sample DIST",
		Short: "Draw random numbers from any distribution that you can write down",
		Example: `  sample 'x^2*exp(-x)' --domain 0,inf -n 5
  sample 'cos(x)^2*exp(-x^2)' -n 1e8 --seed 42 -o draws.npy
  sample --cdf '1 - exp(-(x/s)^k)' --domain 0,inf -p s=2 -p k=1.5
  sample --pmf '4^k/k!' --domain 0,inf
  sample --table 'heads:1, tails:1'
  sample --data survey.csv --column height
  sample explain '6*x*(1-x)' --domain 0,1`,
		Long: `Data goes to stdout; notes, progress and errors go to stderr. The exit status is
0 when done, 1 for an I/O failure or a failed check, 2 for bad usage or input, and
3 if the input is no distribution or the method cannot apply.`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.draw(cmd, d) },
	}
	d.dist = a.distFlags(cmd)
	flags := cmd.Flags()
	flags.VarP(&d.n, "count", "n", "how many draws, such as 1e6 or 1_000_000 (default 10)")
	flags.Var(&d.seed, "seed", "any whole number `S` below 2^64 (default: picked, and noted)")
	flags.Var(&d.skip, "skip", "start at draw `I`, counted from 0")
	flags.Var(&d.shard, "shard", "only the K-th of N consecutive slices of the draws")
	flags.Var(&d.threads, "threads", "never changes the draws (default: all cores)")
	d.to.addFlags(cmd)
	return cmd
}

func (a *app) draw(cmd *cobra.Command, d *draw) error {
	if err := d.to.settle(cmd, a.stdout); err != nil {
		return err
	}
	if d.n.value > 0 && d.n.value-1 > math.MaxUint64-d.skip.value {
		return usageError("--skip and -n reach past the end of the stream, which has 2^64 draws")
	}
	built, err := d.dist.build(cmd)
	if err != nil {
		return err
	}
	seed := a.seedOf(d.seed)
	if d.shard.N > 1 && !d.seed.given {
		a.note("shards add up to the whole only if all have the same --seed")
	}
	first, n := d.shard.Slice(d.n.value)
	first += d.skip.value
	if note := rng.PeriodNote(built.Generator, seed, (float64(first)+float64(n))*built.WordsPerDraw()); note != "" {
		a.note(note)
	}
	rows := built.Draws(seed, first, n)
	rows.Threads = int(d.threads)
	return a.writeRows(cmd.Context(), d.to, rows, "draws")
}
