package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/fit"
	"github.com/variate/variate/internal/output"
)

// A check is what the command check was asked for.
type check struct {
	supply *supply
	alpha  float64
	asJSON bool
}

func (a *app) checkCommand() *cobra.Command {
	c := &check{}
	cmd := &cobra.Command{
		Use:   "check DIST",
		Short: "Test whether draws, ours or anyone's, fit the distribution",
		Example: `  sample check 'exp(-x^2/2)'
  sample check 'exp(-x)' --domain 0,inf --input waits.csv --column wait
  python3 my_sampler.py | sample check --pmf '4^k/k!' --domain 0,inf --input -
  sample check 1 --domain 0,1 --rng lcg:65539,0,2^31 --json`,
		Long: `The exit status is 0 if the draws pass and 1 if they fail. Their order is tested
too, so they must be as they were drawn. Rounded draws are recognized.`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.check(cmd, c) },
	}
	c.supply = a.supplyFlags(cmd, "1e6")
	cmd.Flags().Float64Var(&c.alpha, "alpha", 0.001, "right draws fail with a chance of at most `A` (default 0.001)")
	cmd.Flags().BoolVar(&c.asJSON, "json", false, "print every statistic and p-value as JSON")
	return cmd
}

func (a *app) check(cmd *cobra.Command, c *check) error {
	if !(c.alpha > 0 && c.alpha < 1) {
		return usageError("--alpha is a probability above 0 and below 1, such as 0.01, not %s", output.Number(c.alpha))
	}
	built, err := c.supply.build(cmd)
	if err != nil {
		return err
	}
	defaultCount := uint64(1e6)
	if built.Joint != nil {
		defaultCount = 1e5 // each is ranked among some twenty more
	}
	columns, err := c.supply.draws(built, defaultCount)
	if err != nil {
		return err
	}
	report, kind := c.test(built, columns)
	if c.asJSON {
		err = output.WriteJSON(a.stdout, c.verdict(report, kind))
	} else {
		_, err = fmt.Fprint(a.stdout, c.text(report, kind))
	}
	// A reader that has gone must not turn a failure into a pass.
	if !report.Passed() && (err == nil || output.ClosedPipe(err)) {
		return &statusError{status: exitFailure}
	}
	return err
}

// test returns the report on the draws, and the kind of distribution that they were held against.
func (c *check) test(built *describe.Built, columns []datafile.Column) (report *fit.Report, kind string) {
	options := fit.Options{
		Alpha: c.alpha, MayBeRounded: !c.supply.isOurs(), Labels: columns[0].Labels, NaNs: c.supply.nans, Threads: int(c.supply.threads),
	}
	if built.Joint == nil {
		return fit.Check(built.Distribution, columns[0].Values, options), built.Distribution.Kind()
	}
	values := make([][]float64, len(columns))
	for i, column := range columns {
		values[i] = column.Values
	}
	return fit.CheckJoint(built.Joint, values, options), "joint"
}

func (c *check) text(r *fit.Report, kind string) string {
	var text strings.Builder
	draws := "draws"
	if r.N == 1 {
		draws = "draw"
	}
	fmt.Fprintf(&text, "%d %s from %s, against a %s distribution\n", r.N, draws, output.Printable(c.supply.name()), kind)
	for _, note := range r.Notes {
		fmt.Fprintf(&text, "Note: %s.\n", note)
	}
	const row = "  %-22s %-22s %s\n"
	fmt.Fprintf(&text, "\n"+row, "test", "statistic", "p-value")
	for _, t := range r.Tests {
		switch {
		case t.Skipped != "":
			fmt.Fprintf(&text, "  %-22s skipped: %s\n", t.Title, t.Skipped)
		case t.Failed():
			fmt.Fprintf(&text, row, output.Printable(t.Title), statisticText(t), fmt.Sprintf("%-9.2g FAIL", t.P))
		default:
			fmt.Fprintf(&text, row, output.Printable(t.Title), statisticText(t), fmt.Sprintf("%.2g", t.P))
		}
	}
	if r.Passed() {
		fmt.Fprintf(&text, "\nPASS: nothing is off, at a false-alarm rate of %g.\n", c.alpha)
		return text.String()
	}
	fmt.Fprintf(&text, "\nFAIL, at a false-alarm rate of %g:\n", c.alpha)
	for _, finding := range r.Findings {
		fmt.Fprintf(&text, "  - %s\n", finding)
	}
	return text.String()
}

func statisticText(t fit.Test) string {
	text := rounded(number(t.Statistic), 4)
	if t.Freedom > 0 {
		text += fmt.Sprintf(" (%d df)", t.Freedom)
	}
	return text
}

// A verdict is the report of check --json.
type verdict struct {
	Passed   bool          `json:"passed"`
	P        number        `json:"p_value"`
	Alpha    number        `json:"alpha"`
	N        int           `json:"n"`
	Seed     *uint64       `json:"seed"`
	Input    *string       `json:"input"`
	Kind     string        `json:"kind"`
	Rounded  bool          `json:"rounded"`
	Findings []string      `json:"findings"`
	Notes    []string      `json:"notes"`
	Tests    []testVerdict `json:"tests"`
}

type testVerdict struct {
	Name      string         `json:"name"`
	Passed    bool           `json:"passed"`
	Statistic number         `json:"statistic"`
	Freedom   int            `json:"df,omitempty"`
	P         number         `json:"p_value"`
	Level     number         `json:"level"`
	Counts    []countVerdict `json:"counts,omitempty"`
	Skipped   string         `json:"skipped,omitempty"`
}

type countVerdict struct {
	Where    string `json:"where"`
	Observed int    `json:"observed"`
	Expected number `json:"expected"`
	P        number `json:"p_value"`
}

func (c *check) verdict(r *fit.Report, kind string) verdict {
	v := verdict{
		Passed: r.Passed(), P: number(r.P), Alpha: number(c.alpha), N: r.N, Kind: kind, Rounded: r.Rounded,
		Findings: append([]string{}, r.Findings...), Notes: append([]string{}, r.Notes...),
	}
	if c.supply.isOurs() {
		v.Seed = &c.supply.seed.value
	} else {
		v.Input = &c.supply.path
	}
	for _, t := range r.Tests {
		test := testVerdict{t.Name, !t.Failed(), number(t.Statistic), t.Freedom, number(t.P), number(t.Level), nil, t.Skipped}
		for _, count := range t.Counts {
			test.Counts = append(test.Counts, countVerdict{count.Where, count.Observed, number(count.Expected), number(count.P)})
		}
		v.Tests = append(v.Tests, test)
	}
	return v
}
