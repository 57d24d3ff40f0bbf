package plots

import (
	"slices"

	"github.com/variate/variate/internal/chart"
)

// CDF shows the distribution function of the draws and the exact one.
func (s *Subject) CDF() (*chart.Figure, error) {
	sorted := sortedCopy(s.Draws)
	v, err := s.view(framings(), sorted, strayDraws)
	if err != nil {
		return nil, err
	}
	return s.withCloseUps(v, func(x chart.Axis, columns int) chart.Panel {
		panel := s.cdfPanel(s.framed(x, columns), sorted)
		if x.Remark == closeUp && !s.LogY {
			y := chart.Axis{Label: panel.Y.Label, Low: s.Distribution.CDF(before(x.Low)), High: s.Distribution.CDF(x.High)}
			panel.Y = opened(y).Padded(0.1)
		}
		return panel
	}), nil
}

func (s *Subject) cdfPanel(x chart.Axis, sorted []float64) chart.Panel {
	const mostSteps = 2000 // of the draws; more are finer than a line is thick
	places := slices.Concat(s.abscissae(x), thinned(sorted[countUpTo(sorted, x.Low):countUpTo(sorted, x.High)], mostSteps))
	slices.Sort(places)
	steps := func(cdf func(float64) float64) (points []chart.Point) {
		for _, at := range slices.Compact(slices.Clone(places)) {
			points = append(points, chart.Point{X: at, Y: cdf(before(at))}, chart.Point{X: at, Y: cdf(at)})
		}
		return straightened(points)
	}
	return chart.Panel{X: x, Y: s.heightAxis("P(X ≤ "+s.Name+")", 1/float64(len(sorted)), 0.96), Layers: []chart.Layer{
		{Mark: chart.Area, Name: s.legend(), Points: steps(shapeOfSorted(sorted).cdf)},
		{Mark: chart.Line, Name: "exact", Points: steps(s.Distribution.CDF)},
	}}
}

// straightened leaves out the points in the middle of a level stretch.
func straightened(points []chart.Point) (kept []chart.Point) {
	for i, p := range points {
		if i == 0 || i+1 == len(points) || points[i-1].Y != p.Y || points[i+1].Y != p.Y {
			kept = append(kept, p)
		}
	}
	return kept
}

// thinned returns about so many of the items, evenly spaced, but all of those at the two ends.
func thinned[Item any](items []Item, most int) (kept []Item) {
	for _, i := range thinnedIndices(len(items), most) {
		kept = append(kept, items[i])
	}
	return kept
}

func thinnedIndices(count, most int) (indices []int) {
	stride := count/most + 1
	for i := 0; i < count; {
		indices = append(indices, i)
		const gradually = 50 // the steps grow by a fiftieth of the distance from the nearer end
		i += min(stride, 1+min(i, count-1-i)/gradually)
	}
	return indices
}

// QQ shows each of the sorted draws against the exact quantile for its rank.
func (s *Subject) QQ() (*chart.Figure, error) {
	const mostDots = 1500
	sorted := sortedCopy(s.Draws)
	var points []chart.Point
	for _, i := range thinnedIndices(len(sorted), mostDots) {
		points = append(points, chart.Point{X: s.Distribution.Quantile((float64(i) + 0.5) / float64(len(sorted))), Y: sorted[i]})
	}
	x, err := s.quantileAxis(points, sorted)
	if err != nil {
		return nil, err
	}
	y := x
	x.Label, y.Label = "exact quantile of "+s.Name, "draw"
	overrideAxis(&y, s.Y)
	var diagonal []chart.Point
	for _, at := range []float64{x.Low, x.High} {
		diagonal = append(diagonal, chart.Point{X: at, Y: at})
	}
	panel := chart.Panel{X: x, Y: y, Square: true, Layers: []chart.Layer{
		{Mark: chart.Line, Name: "a perfect fit", Points: diagonal},
		{Mark: chart.Dots, Name: s.legend(), Points: slices.Compact(points)},
	}}
	return &chart.Figure{Rows: [][]chart.Panel{{panel}}, Captions: captionOutside(countOutside(y, sorted), len(sorted), "draws")}, nil
}

// quantileAxis returns the axis for both sides of a QQ plot. The tails are what such a plot is for, so
// it shows every point, unless a few would squeeze all the others into a corner.
func (s *Subject) quantileAxis(points []chart.Point, sorted []float64) (chart.Axis, error) {
	const squeezed = 4 // times the usual view
	both := *s
	both.LogX, both.LogY = s.LogX || s.LogY, false
	v, err := both.view(framings(), sorted, strayDraws)
	if err != nil || s.X != nil || s.Labels != nil {
		return s.framed(v.Axis, s.Columns), err
	}
	first, last := points[0], points[len(points)-1]
	for _, end := range []float64{first.X, first.Y, last.X, last.Y} {
		if at := v.Position(end); at > -squeezed && at < squeezed {
			v.Low, v.High = min(v.Low, end), max(v.High, end)
		}
	}
	return s.framed(v.Axis, s.Columns/2), nil
}
