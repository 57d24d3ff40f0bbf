package main

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/variate/variate/experiment"
)

func (a *app) mergeCommand() *cobra.Command {
	var report resultFlags
	cmd := &cobra.Command{
		Use:   "merge RESULT.json...",
		Short: "Combine the results of an experiment's shards",
		Example: `  sample run pi.yaml --shard 1/2 --json > part1.json
  sample run pi.yaml --shard 2/2 --json > part2.json
  sample merge part*.json`,
		Long: `The estimates are those of one run over all rows, up to rounding. Shards that are
missing, repeated, cut short or from another experiment are named, with exit status 2.`,
		ValidArgsFunction: cobra.FixedCompletions([]string{"json"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return experimentStatus(a.merge(cmd.Context(), paths, report))
		},
	}
	report.addFlags(cmd)
	return cmd
}

func (a *app) merge(ctx context.Context, paths []string, report resultFlags) error {
	if len(paths) == 0 {
		return usageError("no results are given; name the JSON of every shard, as in sample merge part*.json")
	}
	saved, _ := os.Stat(report.path)
	shards := make([]*experiment.Result, len(paths))
	var failures []error // all of them, since each may mean a job to run again
	for i, path := range paths {
		if info, err := os.Stat(path); err == nil && saved != nil && os.SameFile(info, saved) {
			return usageError("--save would overwrite %s, which is being merged", path)
		}
		var err error
		if shards[i], err = experiment.ReadResult(path); err != nil {
			failures = append(failures, err)
		}
	}
	if failures != nil {
		return errors.Join(failures...)
	}
	return a.reportResult(ctx, report, func(context.Context) (*experiment.Result, error) { return experiment.Merge(shards...) })
}
