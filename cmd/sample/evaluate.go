package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/progress"
	"github.com/variate/variate/sampler"
)

// An evaluation is one of the commands quantile, cdf and pdf: a function of the distribution at
// some points, and a flag that switches to its twin.
type evaluation struct {
	plain, twin         func(*sampler.Distribution, float64) float64
	twinFlag, twinUsage string
	inverse             bool // it takes probabilities, and gives values

	dist    *dist
	at      []string
	useTwin bool
	to      destination
}

func (a *app) quantileCommand() *cobra.Command {
	return a.evaluationCommand(&cobra.Command{
		Use:   "quantile DIST",
		Short: "Print the least x with P(X <= x) >= p",
		Example: `  sample quantile 'exp(-x^2/2)' --at 0.025,0.975
  sample quantile 'x^2*exp(-x)' --domain 0,inf --upper --at 1e-15
  seq 0.1 0.1 0.9 | sample quantile --data survey.csv --column height`,
	}, &evaluation{
		plain: (*sampler.Distribution).Quantile, twin: (*sampler.Distribution).UpperQuantile, inverse: true,
		twinFlag: "upper", twinUsage: "the least x with P(X > x) <= p, exact for a tiny p too",
	})
}

func (a *app) cdfCommand() *cobra.Command {
	return a.evaluationCommand(&cobra.Command{
		Use:   "cdf DIST",
		Short: "Print P(X <= x)",
		Example: `  sample cdf 'exp(-x^2/2)' --at 1.96
  sample cdf 'exp(-x^2/2)' --upper --at 5,10,20
  sample cdf --pmf '4^k/k!' --domain 0,inf < counts.txt`,
	}, &evaluation{
		plain: (*sampler.Distribution).CDF, twin: (*sampler.Distribution).Survival,
		twinFlag: "upper", twinUsage: "P(X > x), computed without 1 - F",
	})
}

func (a *app) pdfCommand() *cobra.Command {
	return a.evaluationCommand(&cobra.Command{
		Use:   "pdf DIST",
		Short: "Print the normalized density, or the probability of an atom",
		Example: `  sample pdf 'sin(x)' --domain 0,pi --at 0,1,pi/2
  sample pdf --cdf '1 - exp(-x)' --domain 0,inf --log --at 1000`,
	}, &evaluation{
		plain: (*sampler.Distribution).Prob, twin: (*sampler.Distribution).LogProb,
		twinFlag: "log", twinUsage: "its logarithm, also where the density underflows",
	})
}

func (a *app) evaluationCommand(cmd *cobra.Command, e *evaluation) *cobra.Command {
	e.dist = a.distFlags(cmd)
	cmd.Flags().StringArrayVar(&e.at, "at", nil, "the `POINTS`, separated by commas (default: read from stdin)")
	cmd.Flags().BoolVar(&e.useTwin, e.twinFlag, false, e.twinUsage)
	e.to.addFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return a.evaluate(cmd, e) }
	return cmd
}

func (a *app) evaluate(cmd *cobra.Command, e *evaluation) error {
	if err := e.to.settle(cmd, a.stdout); err != nil {
		return err
	}
	var input datafile.File
	var err error
	if e.at == nil {
		if input, err = e.dist.Input("-", a.stdin); err != nil {
			return err
		}
		if _, terminal := progress.Terminal(a.stdin); terminal {
			return usageError("no points are given; add --at, as in --at 0.5, or pipe them in")
		}
	}
	built, err := e.dist.build(cmd)
	if err != nil {
		return err
	}
	d := built.Distribution
	if d == nil {
		return usageError("%s is for a distribution of one variable, and this has %d", cmd.CommandPath(), len(built.Columns()))
	}
	column, labels := output.Column{Name: cmd.Name()}, d.Labels()
	if e.inverse {
		column.Labels, labels = labels, nil
	}
	points, err := a.readPoints(e, input, labels)
	if err != nil {
		return err
	}
	f := e.plain
	if e.useTwin {
		f = e.twin
	}
	fill := output.Filler(func(first uint64, block [][]float64) error {
		for i := range block[0] {
			block[0][i] = f(d, points[first+uint64(i)])
		}
		return nil
	})
	rows := output.Rows{Columns: []output.Column{column}, Count: uint64(len(points)), NewFiller: func() output.Filler { return fill }}
	return a.writeRows(cmd.Context(), e.to, rows, "points")
}

// readPoints returns the points of --at, or else those of input. If there are labels, the points
// are among them, and their indices are returned.
func (a *app) readPoints(e *evaluation, input datafile.File, labels []string) ([]float64, error) {
	points, err := e.typedPoints(labels)
	if e.at == nil {
		points, err = a.pipedPoints(input, labels)
	}
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(points, func(p float64) bool { return p < 0 || p > 1 }); e.inverse && at >= 0 {
		return nil, usageError("%s is no probability: it must be from 0 to 1", output.Number(points[at]))
	}
	return points, nil
}

func (e *evaluation) typedPoints(labels []string) ([]float64, error) {
	var points []float64
	for _, list := range e.at {
		texts := splitList(list)
		if slices.Contains(labels, list) {
			texts = []string{list}
		}
		for _, text := range texts {
			x, err := float64(slices.Index(labels, text)), error(nil)
			if labels == nil {
				x, err = e.dist.Number(text, describe.Env{})
			} else if x < 0 {
				err = unknownLabel(text, labels)
			}
			if err != nil {
				return nil, usageError("--at: %w", err)
			}
			points = append(points, x)
		}
	}
	return points, nil
}

func (a *app) pipedPoints(input datafile.File, labels []string) ([]float64, error) {
	read := func() (*datafile.Data, error) { return input.Numbers("x") }
	if labels != nil {
		read = func() (*datafile.Data, error) { return input.Labels(labels) }
	}
	data, err := read()
	if err != nil {
		return nil, fmt.Errorf("%w (without --at, the points are read from there)", err)
	}
	a.note(data.Notes...)
	if seen := data.Columns[0].Labels; len(seen) > len(labels) {
		return nil, unknownLabel(seen[len(labels)], labels)
	}
	return data.Columns[0].Values, nil
}

func unknownLabel(label string, labels []string) error {
	return usageError("the distribution has no label %q%s", label, didYouMean(label, labels))
}

// splitList splits at the commas that are outside brackets, so that an item may be max(1, 2).
func splitList(list string) []string {
	var items []string
	depth, start := 0, 0
	for i, r := range list + "," {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == ',' && (depth <= 0 || i == len(list)):
			items, start = append(items, strings.TrimSpace(list[start:i])), i+1
		}
	}
	return items
}
