package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/plots"
	"github.com/variate/variate/sampler"
)

// A plot is what the command plot was asked for.
type plot struct {
	supply              *supply
	kindName, title     string
	xRange, yRange, log string
	bins                count
	to                  surface

	kind    plotKind
	options plots.Options
}

// A plotKind is a way to show draws, with the number of them that shows most.
type plotKind struct {
	name                string
	inTerminal, inImage uint64
	figure              func(*plots.Subject) (*chart.Figure, error)
}

const (
	histKind      = "hist"
	lagKind       = "lag"
	rejectionKind = "rejection"
)

func plotKinds() []plotKind {
	return []plotKind{
		{histKind, 100_000, 100_000, (*plots.Subject).Histogram},
		{"cdf", 1000, 500, (*plots.Subject).CDF},
		{"qq", 1000, 1000, (*plots.Subject).QQ},
		{rejectionKind, 400, 2000, nil}, // of candidates, not of draws
		{lagKind, 1000, 5000, (*plots.Subject).Lag},
	}
}

func plotKindNames() (names []string) {
	for _, kind := range plotKinds() {
		names = append(names, kind.name)
	}
	return names
}

func (a *app) plotCommand() *cobra.Command {
	p := &plot{}
	cmd := &cobra.Command{
		Use:   "plot DIST",
		Short: "Show draws beside their distribution, in the terminal or in a file",
		Example: `  sample plot 'cos(x)^2*exp(-x^2/8)'
  sample plot --pmf '4^k/k!' --domain 0,inf -o poisson.png
  sample plot 'exp(-x)' --domain 0,inf --input waits.csv --kind qq
  sample plot 'x*(1-x)^3' --domain 0,1 --kind rejection -o rejection.pdf
  sample plot 1 --domain 0,1 --kind lag --rng lcg:137,187,256`,
		Long: `The kinds:
  hist       the draws under the density; stems if discrete, a heat map if joint
  cdf        the empirical and the exact distribution function
  qq         the sorted draws against the exact quantiles
  rejection  accepted and rejected candidates under the envelope
  lag        each draw against the next`,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.plot(cmd, p) },
	}
	flags := cmd.Flags()
	flags.StringVar(&p.kindName, "kind", histKind, "`K` is "+listOf(plotKindNames(), "or")+" (default hist)")
	p.to.addFlags(cmd)
	p.supply = a.supplyFlags(cmd, "what suits the kind")
	flags.Var(&p.bins, "bins", "how many bars, or cells along each side of a heat map")
	flags.StringVar(&p.xRange, "xrange", "", "show only the values from `A,B`")
	flags.StringVar(&p.yRange, "yrange", "", "the same `A,B` for the upright axis")
	flags.StringVar(&p.log, "log", "", "make `AXES` logarithmic: x, y or xy")
	flags.StringVar(&p.title, "title", "", "`TEXT` in place of the distribution as typed")
	completeWith(cmd, "kind", plotKindNames())
	completeWith(cmd, "log", []string{"x", "y", "xy"})
	return cmd
}

func (a *app) plot(cmd *cobra.Command, p *plot) error {
	if err := cmp.Or(p.to.settle(cmd, a.stdout), p.settle()); err != nil {
		return err
	}
	compose := p.drawsFigure
	if p.kind.name == rejectionKind {
		compose = p.rejectionFigure
	}
	figure, err := compose(cmd)
	if err != nil {
		return err
	}
	if figure.Title = p.title; !cmd.Flags().Changed("title") {
		figure.Title = p.supply.dist.Title()
	}
	return a.show(cmd.Context(), &p.to, figure)
}

// settle reads the flags, so that a mistake shows before any work is done.
func (p *plot) settle() (err error) {
	const mostBins = 1000 // more are finer than any picture
	at := slices.Index(plotKindNames(), p.kindName)
	switch {
	case at < 0:
		return usageError("unknown kind %q%s", p.kindName,
			cmp.Or(didYouMean(p.kindName, plotKindNames()), "; choose from "+listOf(plotKindNames(), "and")))
	case !slices.Contains([]string{"", "x", "y", "xy", "yx"}, p.log):
		return usageError("--log takes x, y or xy, not %q", p.log)
	case p.bins.given && (p.bins.value == 0 || p.bins.value > mostBins):
		return usageError("--bins is from 1 to %d", mostBins)
	case p.bins.given && p.kindName != histKind:
		return usageError("--bins is for --kind hist")
	}
	p.kind = plotKinds()[at]
	o := &p.options
	o.Bins, o.Columns = int(p.bins.value), p.to.columns()
	o.LogX, o.LogY = strings.Contains(p.log, "x"), strings.Contains(p.log, "y")
	if p.kindName == lagKind || p.kindName == "qq" { // both axes are of the variable
		o.LogX, o.LogY = p.log != "", p.log != ""
	}
	if o.X, err = p.readRange("--xrange", p.xRange, o.LogX); err == nil {
		o.Y, err = p.readRange("--yrange", p.yRange, o.LogY)
	}
	return err
}

func (p *plot) readRange(flag, text string, log bool) (*sampler.Range, error) {
	if text == "" {
		return nil, nil
	}
	ends := splitList(text)
	if len(ends) != 2 {
		return nil, usageError("%s takes two ends, as in %[1]s 0,5", flag)
	}
	low, errLow := p.supply.dist.Number(ends[0], describe.Env{})
	high, errHigh := p.supply.dist.Number(ends[1], describe.Env{})
	switch err := cmp.Or(errLow, errHigh); {
	case err != nil:
		return nil, usageError("%s: %w", flag, err)
	case !(low < high) || math.IsInf(low, 0) || math.IsInf(high, 0):
		return nil, usageError("%s needs two finite ends, the lower first", flag)
	case log && low <= 0:
		return nil, usageError("%s must be above 0 for a logarithmic axis", flag)
	}
	return &sampler.Range{Low: low, High: high}, nil
}

func (p *plot) defaultCount() uint64 {
	if p.to.isImage() {
		return p.kind.inImage
	}
	return p.kind.inTerminal
}

// mostPoints is how many specks or crosses a picture can take, and a viewer of SVG.
const mostPoints = 100_000

func (p *plot) drawsFigure(cmd *cobra.Command) (*chart.Figure, error) {
	built, err := p.supply.build(cmd)
	if err != nil {
		return nil, err
	}
	if built.Distribution == nil {
		return p.jointFigure(built)
	}
	if built.Distribution.Labels() != nil && (p.options.X != nil || p.options.LogX || p.bins.given) {
		return nil, usageError("labels are not numbers, so --xrange, --log x and --bins cannot apply to them")
	}
	columns, err := p.supply.draws(built, p.defaultCount())
	if err != nil {
		return nil, err
	}
	s := p.subject(built)
	s.Draws, s.Labels = columns[0].Values, columns[0].Labels
	if p.kind.name == lagKind {
		most := min(cmp.Or(p.supply.n.value, p.defaultCount()), mostPoints)
		if uint64(len(s.Draws)) > most { // they would blacken the picture
			s.Source, s.Draws = fmt.Sprintf("the first of %d, %s", len(s.Draws), s.Source), s.Draws[:most]
		}
	}
	return asUsage(p.kind.figure(s))
}

func (p *plot) subject(built *describe.Built) *plots.Subject {
	return &plots.Subject{Distribution: built.Distribution, Name: built.Columns()[0].Name, Source: p.supply.name(), Options: p.options}
}

// asUsage passes on a figure, or the reason why the flags allow none.
func asUsage(figure *chart.Figure, err error) (*chart.Figure, error) {
	if err != nil {
		return nil, usageError("%w", err)
	}
	return figure, nil
}

func (p *plot) jointFigure(built *describe.Built) (*chart.Figure, error) {
	if p.kind.name != histKind {
		return nil, errJointKind(p.kind.name)
	}
	const jointCount = 400_000 // a hundred for each cell
	columns, err := p.supply.draws(built, jointCount)
	if err != nil {
		return nil, err
	}
	names := built.Joint.Variables()
	pair := &plots.Pair{
		Draws: [2][]float64{columns[0].Values, columns[1].Values}, Names: [2]string(names),
		Source: p.supply.name(), Options: p.options,
	}
	if len(names) == 2 {
		pair.Density = built.Joint.Prob
	} else {
		p.supply.dist.app.note(fmt.Sprintf("of the %d variables the first two are shown; the order of --domain decides which", len(names)))
	}
	return asUsage(pair.HeatMap())
}

func errJointKind(kind string) error {
	return &statusError{exitRefused, fmt.Errorf("--kind %s shows one variable; a joint density has a heat map, --kind hist", kind)}
}
