package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/variate/variate/experiment"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/special"
)

// resultFlags say how run and merge report.
type resultFlags struct {
	json bool
	path string
}

func (f *resultFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print the result as JSON, with every digit")
	cmd.Flags().StringVar(&f.path, "save", "", "also write that JSON to `FILE`, which appears only once it is whole")
}

// reportResult prints the result of compute. The file to save it to is opened first, so that a bad path costs no work.
func (a *app) reportResult(ctx context.Context, to resultFlags, compute func(context.Context) (*experiment.Result, error)) error {
	var result *experiment.Result
	var err error
	if isStdout(to.path) {
		result, err = compute(ctx)
	} else {
		err = a.save(ctx, to.path, func(ctx context.Context, w io.Writer) (err error) {
			if result, err = compute(ctx); err != nil {
				return err
			}
			return output.WriteJSON(w, result)
		})
	}
	if err != nil {
		return err
	}
	a.note(result.Notes()...)
	if to.json || to.path == "-" {
		return output.WriteJSON(a.stdout, result)
	}
	_, err = io.WriteString(a.stdout, resultText(result))
	return err
}

// resultText returns a table with a line for each estimate of each run, and what repeats it.
func resultText(result *experiment.Result) string {
	var text strings.Builder
	varied, fixed := splitParams(result.Runs)
	if len(result.Runs[0].Estimates) > 0 {
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		line := func(cells ...string) { fmt.Fprintln(table, strings.Join(cells, "\t")) }
		line(append(slices.Clone(varied), "estimate", "mean", "stderr", "95% interval")...)
		for _, run := range result.Runs {
			var params []string
			for _, name := range varied {
				params = append(params, output.Number(run.Params[name]))
			}
			for _, e := range run.Estimates {
				line(slices.Concat(params, estimateCells(e))...)
			}
		}
		_ = table.Flush() // into memory
		text.WriteString("\n")
	}
	facts := []string{fmt.Sprintf("n = %d", result.N), fmt.Sprintf("seed %d", result.Seed)}
	if result.Shards > 1 {
		facts[0] = fmt.Sprintf("shard %d/%d: %d rows of %s", result.Shard, result.Shards, result.Runs[0].N, facts[0])
	}
	for _, name := range fixed {
		facts = append(facts, name+" = "+output.Number(result.Runs[0].Params[name]))
	}
	facts = append(facts, fmt.Sprintf("digest %.12s", strings.TrimPrefix(result.Digest, "sha256:")))
	return text.String() + output.Printable(strings.Join(facts, ", ")) + "\n"
}

// splitParams sorts the parameters into those that differ between runs and the rest.
func splitParams(runs []experiment.Run) (varied, fixed []string) {
	for _, name := range slices.Sorted(maps.Keys(runs[0].Params)) {
		if slices.ContainsFunc(runs, func(r experiment.Run) bool { return r.Params[name] != runs[0].Params[name] }) {
			varied = append(varied, name)
		} else {
			fixed = append(fixed, name)
		}
	}
	return varied, fixed
}

// estimateCells gives the error two digits, and the mean and the interval the same last place.
func estimateCells(e experiment.Estimate) []string {
	unit := e.StdErr
	if !(unit > 0) {
		unit = e.High/4 - e.Low/4
	}
	return []string{output.Printable(e.Name), toPlaceOf(e.Mean, unit), toPlaceOf(e.StdErr, e.StdErr),
		toPlaceOf(e.Low, unit) + " to " + toPlaceOf(e.High, unit)}
}

// toPlaceOf rounds x at the second digit of unit.
func toPlaceOf(x, unit float64) string {
	if math.IsNaN(x) {
		return "-"
	}
	exponent := func(x float64) int { return int(math.Floor(special.Log(math.Abs(x)) / math.Ln10)) }
	if x == 0 || math.IsInf(x, 0) || !(unit > 0) || math.IsInf(unit, 0) || exponent(x)-exponent(unit) > 14 {
		return output.Number(x)
	}
	if place := exponent(unit) - 1; place >= -9 && place <= 3 {
		return strconv.FormatFloat(x, 'f', max(-place, 0), 64)
	}
	return strconv.FormatFloat(x, 'e', max(exponent(x)-exponent(unit)+1, 1), 64)
}
