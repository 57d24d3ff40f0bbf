package plots

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/numeric"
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
	const top = 0.96 // with its headroom the axis then ends just above 1
	return chart.Panel{X: x, Y: s.heightAxis("P(X ≤ "+s.Name+")", 1/float64(len(sorted)), top), Layers: []chart.Layer{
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
		points = append(points, chart.Point{X: s.rankQuantile(i, len(sorted)), Y: sorted[i]})
	}
	points = slices.Compact(points)
	v, err := s.quantileView(points, sorted)
	if err != nil {
		return nil, err
	}
	band := s.band(len(sorted))
	f := s.withCloseUps(v, func(x chart.Axis, columns int) chart.Panel {
		x = s.framed(x, max(columns/2, fewestColumns))
		y := x
		x.Label, y.Label, y.Remark = "exact quantile of "+s.Name, "draw", ""
		return chart.Panel{X: x, Y: y, Square: v.details == nil, Layers: []chart.Layer{
			{Mark: chart.Dashes, Name: "99% band", Points: band},
			{Mark: chart.Line, Name: "perfect fit", Points: []chart.Point{{X: x.Low, Y: x.Low}, {X: x.High, Y: x.High}}},
			{Mark: chart.Dots, Name: s.legend(), Points: points},
		}}
	})
	f.Captions = captionOutside(countOutside(f.Rows[0][0].Y, sorted), len(sorted), "draws")
	return f, nil
}

// band returns the two lines between which any one of n sorted draws lies with a chance of 99%. The
// CDF at the draw of rank i has the distribution beta(i, n+1−i).
func (s *Subject) band(n int) (points []chart.Point) {
	const tail, mostPoints = 0.005, 100
	for _, level := range []float64{tail, 1 - tail} {
		for _, i := range thinnedIndices(n, mostPoints) {
			p, _ := numeric.Root(func(p float64) float64 { // 0 and 1 always bracket it
				return special.BetaInc(float64(i+1), float64(n-i), p) - level
			}, 0, 1)
			points = append(points, chart.Point{X: s.rankQuantile(i, n), Y: s.Distribution.Quantile(p)})
		}
		points = append(points, chart.Point{X: math.NaN()})
	}
	return points
}

func (s *Subject) rankQuantile(i, n int) float64 {
	return s.Distribution.Quantile((float64(i) + 0.5) / float64(n))
}

// quantileView returns the view for both sides of a QQ plot. The tails are what such a plot is for, so
// it shows every point, unless a few would squeeze all the others into a corner.
func (s *Subject) quantileView(points []chart.Point, sorted []float64) (view, error) {
	const squeezed = 4 // times the usual view
	v, err := s.viewForBothAxes(sorted)
	if err != nil || s.X != nil || s.Labels != nil {
		return v, err
	}
	first, last, usual := points[0], points[len(points)-1], v.Axis
	for _, end := range []float64{first.X, first.Y, last.X, last.Y} {
		if math.Abs(usual.Position(end)) < squeezed {
			v.Low, v.High = min(v.Low, end), max(v.High, end)
		}
	}
	return v, nil
}
