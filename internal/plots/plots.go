// Package plots composes the figures that set draws beside their distribution. It chooses what to
// show (view.go) and leaves the drawing to package chart.
package plots

import (
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/sampler"
)

// Options override what a plot would choose, and say how much room it has.
type Options struct {
	X, Y       *sampler.Range
	LogX, LogY bool
	Bins       int
	// Columns is how many bars there is room for across a panel.
	Columns int
}

// A Subject is draws of one variable and the distribution that they should follow.
type Subject struct {
	Distribution *sampler.Distribution
	Draws        []float64
	Name         string   // of the variable
	Labels       []string // if the draws are indices: the distribution's, then any others
	Source       string   // of the draws, as in "seed 42"
	Options
}

// legend names the draws.
func (s *Subject) legend() string { return drawsFrom(len(s.Draws), s.Source) }

func drawsFrom(n int, source string) string {
	if n == 1 {
		return "1 draw, " + source
	}
	return fmt.Sprintf("%d draws, %s", n, source)
}

// closeUp is the remark on the axis of a close-up.
const closeUp = "close-up"

// fewestColumns is the least that a small panel is taken to have room for.
const fewestColumns = 12

// withCloseUps returns a figure of the panel for the whole view, above one for each detail that is
// too narrow to be seen in it.
func (s *Subject) withCloseUps(v view, panel func(x chart.Axis, columns int) chart.Panel) *chart.Figure {
	f := &chart.Figure{Rows: [][]chart.Panel{{panel(v.Axis, s.Columns)}}}
	overrideAxis(&f.Rows[0][0].Y, s.Y)
	var row []chart.Panel
	for _, detail := range v.details {
		detail.Label, detail.Remark = s.Name, closeUp
		row = append(row, panel(detail, max(s.Columns/len(v.details)*2/3, fewestColumns)))
	}
	if row != nil {
		f.Rows = append(f.Rows, row)
	}
	return f
}

func overrideAxis(axis *chart.Axis, given *sampler.Range) {
	if given != nil {
		axis.Low, axis.High = given.Low, given.High
	}
}

// sortedCopy is the draws in ascending order.
func sortedCopy(draws []float64) []float64 { return slices.Sorted(slices.Values(draws)) }

// captionOutside says how many of the points are not in the panel, if that is enough to matter.
func captionOutside(outside, all int, what string) []string {
	const negligible = 0.003 // more than the usual view of a light tail leaves out
	share := float64(outside) / float64(all)
	if !(share > negligible) {
		return nil
	}
	return []string{fmt.Sprintf("%s of the %s lie beyond the axes.", percent(share), what)}
}

func countOutside(axis chart.Axis, values []float64) (count int) {
	for _, x := range values {
		if x < axis.Low || x > axis.High {
			count++
		}
	}
	return count
}

func percent(share float64) string { return chart.Number(chart.Rounded(100*share, 3)) + "%" }

// brief writes a height or a probability.
func brief(x float64) string { return chart.Number(chart.Rounded(x, 3)) }

// heightAxis returns an axis for heights up to top. If it is logarithmic, it reaches down to bottom.
func (o Options) heightAxis(label string, bottom, top float64) chart.Axis {
	const headroom = 1.06
	if top = min(top, math.MaxFloat64/4); !(top > 0) {
		top = 1
	}
	if o.LogY {
		return chart.Axis{Label: label, Low: max(min(bottom, top/10)/2, math.SmallestNonzeroFloat64), High: 2 * top, Log: true}
	}
	return chart.Axis{Label: label, High: headroom * top}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func before(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }
func after(x float64) float64  { return math.Nextafter(x, math.Inf(1)) }
