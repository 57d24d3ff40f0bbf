package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/chart"
)

// A Pair is draws of two variables.
type Pair struct {
	Draws [2][]float64
	Names [2]string
	// Density is their joint density. It is nil if they are two of more.
	Density func(x []float64) float64
	Source  string
	Options
}

// HeatMap shows how densely the draws lie and, beside that and in the same shades, how densely they should.
func (p *Pair) HeatMap() (*chart.Figure, error) {
	x, errX := p.axis(0, p.LogX)
	y, errY := p.axis(1, p.LogY)
	if err := cmp.Or(errX, errY); err != nil {
		return nil, err
	}
	overrideAxis(&x, p.X)
	overrideAxis(&y, p.Y)
	const drawsPerCell, fewest = 40, 6
	n := len(p.Draws[0])
	side := cmp.Or(p.Bins, min(max(int(math.Sqrt(float64(n)/drawsPerCell)), fewest), p.Columns*2/3))
	drawn, outside := p.count(x, y, side)
	grids, labels := [][][]float64{drawn}, []string{"drawn"}
	if p.Density != nil {
		grids, labels = append(grids, p.integrate(x, y, side)), append(labels, "exact")
	}
	darkest := shade(grids)
	var row []chart.Panel
	for i, cells := range grids {
		panel := chart.Panel{X: x, Y: y, Square: true, Layers: []chart.Layer{{
			Mark: chart.Heat, Cells: cells,
			Name: fmt.Sprintf("up to %s draws a cell; %s", brief(math.Ceil(darkest*float64(n))), drawsFrom(n, p.Source)),
		}}}
		panel.X.Remark = labels[i]
		row = append(row, panel)
	}
	return &chart.Figure{Rows: [][]chart.Panel{row}, Captions: captionOutside(outside, n, "draws")}, nil
}

func (p *Pair) axis(i int, log bool) (axis chart.Axis, err error) {
	sh := shapeOfSorted(sortedCopy(p.Draws[i]))
	if log {
		axis, err = sh.logWindow(usualTail)
	} else {
		axis = sh.choose(linearFramings(), nil)
	}
	axis = axis.Padded(0.02)
	axis.Label = p.Names[i]
	return axis, err
}

func newGrid(side int) [][]float64 {
	grid := make([][]float64, side)
	for i := range grid {
		grid[i] = make([]float64, side)
	}
	return grid
}

// count returns the share of the draws in each cell, and how many are in none.
func (p *Pair) count(x, y chart.Axis, side int) (cells [][]float64, outside int) {
	cells = newGrid(side)
	for i := range p.Draws[0] {
		across, up := x.Position(p.Draws[0][i]), y.Position(p.Draws[1][i])
		if across >= 0 && across < 1 && up >= 0 && up < 1 {
			cells[int(up*float64(side))][int(across*float64(side))] += 1 / float64(len(p.Draws[0]))
		} else {
			outside++
		}
	}
	return cells, outside
}

// integrate returns the probability of each cell by the midpoint rule, which is good enough for a shade.
func (p *Pair) integrate(x, y chart.Axis, side int) [][]float64 {
	const points = 200 // at least, along each axis
	parts := points/side + 1
	slice := func(axis chart.Axis, i int) (middle, width float64) {
		low, high := axis.At(float64(i)/float64(side*parts)), axis.At(float64(i+1)/float64(side*parts))
		return low/2 + high/2, high - low
	}
	cells := newGrid(side)
	for i := range side * parts {
		up, height := slice(y, i)
		for j := range side * parts {
			across, width := slice(x, j)
			if mass := p.Density([]float64{across, up}) * width * height; isFinite(mass) {
				cells[i/parts][j/parts] += mass
			}
		}
	}
	return cells
}

// shade scales the grids alike to values up to 1, and returns what 1 stands for. That is not quite the
// greatest, which may be a fluke or a pole. The square root lets thin regions show.
func shade(grids [][][]float64) (darkest float64) {
	const brightFew = 0.005 // of the cells that hold anything
	values := slices.DeleteFunc(slices.Concat(slices.Concat(grids...)...), func(v float64) bool { return v == 0 })
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	darkest = values[len(values)-1-int(brightFew*float64(len(values)))]
	for _, row := range slices.Concat(grids...) {
		for i, value := range row {
			row[i] = math.Sqrt(min(value/darkest, 1))
		}
	}
	return darkest
}
