package main

import "github.com/spf13/cobra"

// A draw is what the root command was asked for.
type draw struct {
	dist *dist
	n    count
	start
	shard   shard
	threads threadCount
	to      destination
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
	d.addStartFlags(cmd)
	flags.Var(&d.shard, "shard", "only the K-th of N consecutive slices of the draws")
	flags.Var(&d.threads, "threads", "never changes the draws (default: all cores)")
	d.to.addFlags(cmd)
	return cmd
}

func (a *app) draw(cmd *cobra.Command, d *draw) error {
	if err := d.to.settle(cmd, a.stdout); err != nil {
		return err
	}
	if err := d.checkRoom(d.n.value); err != nil {
		return err
	}
	built, err := d.dist.build(cmd)
	if err != nil {
		return err
	}
	first, n := d.shard.Slice(d.n.value)
	rows := a.drawRows(built, &d.start, first, n)
	if d.shard.N > 1 && !d.seed.given {
		a.note("shards add up to the whole only if all have the same --seed")
	}
	rows.Threads = int(d.threads)
	return a.writeRows(cmd.Context(), d.to, rows, "draws")
}
