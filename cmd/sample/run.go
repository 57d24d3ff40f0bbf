package main

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/variate/variate/experiment"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/progress"
	"github.com/variate/variate/sampler"
)

// A run is what "sample run" was asked for.
type run struct {
	path    string
	n, seed count
	params  []string
	shard   shard
	threads threadCount
	output  string
	digest  string
	report  resultFlags
	cluster clusterFlags
}

func (a *app) runCommand() *cobra.Command {
	r := &run{}
	cmd := &cobra.Command{
		Use:   "run EXPERIMENT.yaml",
		Short: "Estimate means and their errors, from an experiment file",
		Example: `  sample run pi.yaml
  sample run tail.yaml -n 1e9 -p sigma=3 --json
  sample run pi.yaml --shard 2/8 --save part2.json
  sample run pi.yaml -n 1e13 --slurm 1000 -- --partition=short --time=5`,
		Long: `An experiment file looks like this:

  version: 1
  seed: 42
  n: 1e6
  params: {sigma: 2}
  variables:                  # a mapping of DIST's flags, or a formula
    r:     {pdf: "r*exp(-r^2/2)", domain: "0,inf"}
    theta: {pdf: "1", domain: "0,2*pi"}
    z:     sigma * r * cos(theta)
  estimate:                   # the mean of each formula over the n rows
    tail: z > 1.96*sigma
  sweep: {sigma: [1, 2, 4]}   # optional: a run for each combination
  output: draws.csv           # optional: the rows themselves`,
		ValidArgsFunction: cobra.FixedCompletions([]string{"yaml", "yml", "json"}, cobra.ShellCompDirectiveFilterFileExt),
		Args:              r.takeArguments,
		RunE:              func(cmd *cobra.Command, _ []string) error { return experimentStatus(a.runExperiment(cmd, r)) },
	}
	flags := cmd.Flags()
	flags.VarP(&r.n, "count", "n", "rows in each run, in place of the file's n")
	flags.Var(&r.seed, "seed", "`S` in place of the file's seed")
	flags.StringArrayVarP(&r.params, "param", "p", nil, "`NAME=VALUE` in place of the file's value or sweep (repeatable)")
	flags.StringVarP(&r.output, "output", "o", "", "write the rows to `FILE`, in place of the file's output; '' for none")
	r.report.addFlags(cmd)
	flags.Var(&r.threads, "threads", "never changes the result (default: all cores)")
	flags.Var(&r.shard, "shard", "only the K-th of N slices of the rows, for sample merge")
	flags.StringVar(&r.digest, "digest", "", "refuse to run unless the experiment has the digest `D`")
	r.cluster.addFlags(cmd)
	return cmd
}

func (r *run) takeArguments(cmd *cobra.Command, args []string) error {
	if dash := cmd.ArgsLenAtDash(); dash > 0 {
		args, r.cluster.options = args[:dash], args[dash:]
	}
	switch {
	case len(args) == 0:
		return usageError("no experiment file is given; sample run --help shows one")
	case len(args) > 1:
		return usageError("unexpected argument %q; one experiment is run at a time", args[1])
	}
	r.path = args[0]
	return nil
}

func (r *run) options(cmd *cobra.Command) ([]experiment.Option, error) {
	var options []experiment.Option
	if r.n.given {
		options = append(options, experiment.Rows(r.n.value))
	}
	if r.seed.given {
		options = append(options, experiment.Seed(r.seed.value))
	}
	if cmd.Flags().Changed("output") {
		options = append(options, experiment.Output(r.output))
	}
	for _, param := range r.params {
		name, value, ok := strings.Cut(param, "=")
		if !ok {
			return nil, usageError("%q gives no value; write a parameter as NAME=VALUE, without spaces", param)
		}
		options = append(options, experiment.ParamFormula(strings.TrimSpace(name), value))
	}
	return options, nil
}

func (a *app) runExperiment(cmd *cobra.Command, r *run) error {
	if err := r.cluster.check(cmd); err != nil {
		return err
	}
	options, err := r.options(cmd)
	if err != nil {
		return err
	}
	e, err := experiment.Load(cmd.Context(), r.path, options...)
	switch {
	case err != nil:
		return err
	case r.digest != "" && r.digest != e.Digest():
		return usageError("%s or its data has changed: the digest is %s, not %s", r.path, e.Digest(), r.digest)
	case e.Reads(r.report.path) || e.Output() != "" && isSamePlace(r.report.path, e.Output()):
		return usageError("--save would overwrite %s, which the experiment uses", r.report.path)
	case r.cluster.shards.given:
		return a.submit(cmd, r, e)
	}
	a.note(e.Notes()...)
	if r.shard.N > 1 && !r.report.json && r.report.path == "" {
		a.note("sample merge reads what --json prints, or what --save writes")
	}
	return a.reportResult(cmd.Context(), r.report, func(ctx context.Context) (*experiment.Result, error) {
		return a.compute(ctx, e, experiment.Job{Shard: r.shard.K, Shards: r.shard.N, Threads: int(r.threads)})
	})
}

// isSamePlace reports whether two paths name one file, which need not exist yet.
func isSamePlace(a, b string) bool {
	dirA, errA := os.Stat(filepath.Dir(a))
	dirB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(dirA, dirB) && filepath.Base(a) == filepath.Base(b)
}

func (a *app) compute(ctx context.Context, e *experiment.Experiment, job experiment.Job) (*experiment.Result, error) {
	if e.Output() != "" && output.Replaces(e.Output()) { // there will be a temporary file to clean up
		var stop func()
		ctx, stop = untilInterrupted(ctx)
		defer stop()
	}
	var bar *progress.Bar
	var shown uint64
	defer func() { bar.Stop() }()
	job.Progress = func(done, total uint64) {
		if shown == 0 {
			bar = a.startProgress(total, "rows")
		}
		bar.Add(done - shown)
		shown = done
	}
	result, err := e.Run(ctx, job)
	if err == nil {
		result.Release = buildVersion()
	}
	return result, err
}

// experimentStatus gives the errors of package experiment their exit status.
func experimentStatus(err error) error {
	switch {
	case is[*experiment.ValueError](err):
		return &statusError{exitRefused, err}
	case is[*experiment.Error](err) && !is[*sampler.RefusalError](err) && !is[*fs.PathError](err):
		return &statusError{exitUsage, err}
	}
	return err
}
