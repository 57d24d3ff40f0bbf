package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/internal/fit"
	"github.com/variate/variate/internal/special"
)

// strayDraws is the part of each tail that may lie unexpectedly beyond the axis.
const strayDraws = 0.002

// A histogram is the making of one figure of kind hist.
type histogram struct {
	*Subject
	sorted   []float64
	rounding fit.Rounding
	captions []string
}

// Histogram shows the draws under the density, or beside the probabilities.
func (s *Subject) Histogram() (*chart.Figure, error) {
	h := &histogram{Subject: s, sorted: sortedCopy(s.Draws), rounding: fit.RoundingOf(s.Draws)}
	if panel, ok := h.categories(); ok {
		overrideAxis(&panel.Y, s.Y)
		return &chart.Figure{Rows: [][]chart.Panel{{panel}}, Captions: h.captions}, nil
	}
	v, err := s.view(framings(), h.sorted, strayDraws)
	if err != nil {
		return nil, err
	}
	if isDiscrete(s.Distribution) && h.values(v.Axis, s.Columns) != nil && v.High-v.Low <= float64(s.Columns) {
		v.details = nil
	}
	f := s.withCloseUps(v, h.panel)
	f.Captions = append(h.captions, captionOutside(countOutside(f.Rows[0][0].X, s.Draws), len(s.Draws), "draws")...)
	return f, nil
}

func (h *histogram) panel(x chart.Axis, columns int) chart.Panel {
	if isDiscrete(h.Distribution) && h.Bins == 0 {
		if values := h.values(x, columns); values != nil {
			return h.stems(h.framed(x, columns), values, values)
		}
	}
	return h.bars(x, columns)
}

// share returns the part of the draws that lies above low, up to high.
func (h *histogram) share(low, high float64) float64 {
	return float64(countUpTo(h.sorted, high)-countUpTo(h.sorted, low)) / float64(len(h.sorted))
}

// A bin is one bar, with the heights of the draws and of the distribution.
type bin struct{ low, high, drawn, exact float64 }

// bars returns the panel of a histogram proper.
func (h *histogram) bars(x chart.Axis, columns int) chart.Panel {
	d, label := h.Distribution, "density"
	// On a logarithmic axis the area is true to the mass only for the density of the logarithm. With
	// both axes logarithmic it is a power law's slope that matters, so the density stays as it is.
	perDecade := x.Log && !h.LogY
	density, width := d.Prob, func(low, high float64) float64 { return high - low }
	if perDecade {
		label = "density per decade"
		density = func(x float64) float64 { return math.Exp(d.LogProb(x)+special.Log(x)) * math.Ln10 }
		width = func(low, high float64) float64 { return math.Log10(high / low) }
	} else if x.Whole {
		label = "probability of each value"
	}
	bins, least := h.bins(h.edges(x, columns), width)
	drawn := chart.Layer{Mark: chart.Area, Name: h.legend(), Points: outlineOf(bins, func(b bin) float64 { return b.drawn })}
	exact := chart.Layer{Mark: chart.Line, Name: "exact", Points: outlineOf(bins, func(b bin) float64 { return b.exact })}
	panel := chart.Panel{X: h.framed(x, columns)}
	if !isDiscrete(d) {
		exact.Points = h.curve(panel.X, density)
	}
	panel.Y = h.heightAxis(label, least, h.top(bins, highest(exact.Points), x))
	panel.Layers = []chart.Layer{drawn, exact}
	if len(jumps(d)) > 0 {
		const roomForLabels = 1.2
		panel.Y.High = panel.Y.At(roomForLabels)
		panel.Layers = append(panel.Layers, h.jumpStems(panel.Y))
	}
	return panel
}

// binCount returns how many bins suit the draws on the axis.
func (h *histogram) binCount(x chart.Axis, columns int) int {
	const (
		fewest       = 5
		perValue     = 10  // draws that count for each observation: those are no smoother than they are many
		smoothEnough = 200 // draws in a bin, whose height is then off by about 7%
	)
	inside := h.share(before(x.Low), x.High) * float64(len(h.sorted))
	if d := h.Distribution; isDiscrete(d) && !x.Whole {
		inside = min(inside, perValue/d.Prob(d.Median()))
	}
	room := columns
	if h.X == nil {
		room -= 2 // for the margins
	}
	// Rice's rule; and if that takes half the columns, they all look better than some of them.
	count := max(int(2*math.Cbrt(inside)), fewest)
	if 2*count > room && inside > smoothEnough*float64(room) {
		return room
	}
	return min(count, room)
}

// edges returns the ends of the bins.
func (h *histogram) edges(x chart.Axis, columns int) []float64 {
	count := cmp.Or(h.Bins, h.binCount(x, columns))
	edges := make([]float64, count+1)
	if low, high := h.rounding.Cell(x.At(0.5)); x.Whole && !x.Log && h.Bins == 0 && high-low == 1 {
		each := math.Ceil((x.High - x.Low + 1) / float64(count)) // so that the bins are of one width
		x.Low = math.Ceil(x.Low) - 1
		x.High = x.Low + each*float64(count)
	}
	for i := range edges {
		edges[i] = x.At(float64(i) / float64(count))
	}
	// A bin that straddled an end of the support would seem to have draws beyond it.
	if support := h.Distribution.Support(); !isDiscrete(h.Distribution) && len(support) < count/4 {
		for _, ends := range support {
			for _, end := range []float64{ends.Low, ends.High} {
				if i := math.Round(x.Position(end) * float64(count)); i > 0 && i < float64(count) {
					edges[int(i)] = end
				}
			}
		}
	}
	return h.betweenValues(edges, x)
}

// betweenValues moves the edges between the values that were stored, or else the bins would hold more
// and fewer of those in turn.
func (h *histogram) betweenValues(edges []float64, x chart.Axis) []float64 {
	for i := range edges {
		low, high := h.rounding.Cell(edges[i])
		if edges[i] = high; i == 0 && (!x.Whole || x.Log) {
			edges[i] = low
		}
	}
	if x.Log && edges[0] <= 0 {
		edges[0] = x.Low
	}
	return slices.Compact(edges)
}

// bins returns the bins between the edges, without the jumps, and the least height that one draw gives.
func (h *histogram) bins(edges []float64, width func(low, high float64) float64) (bins []bin, least float64) {
	sh, mass := shapeOf(h.Distribution)
	atoms := jumps(h.Distribution)
	least = math.Inf(1)
	for i := 1; i < len(edges); i++ {
		low, high := edges[i-1], edges[i]
		share := h.share(low, high)
		for _, atom := range atoms {
			if low < atom.Value && atom.Value <= high {
				share -= h.share(before(atom.Value), atom.Value)
			}
		}
		one := 1 / float64(len(h.sorted))
		share = math.Round(share/one) * one // exactly 0 if nothing is left
		w := width(low, high)
		bins, least = append(bins, bin{low, high, share / w, mass * (sh.cdf(high) - sh.cdf(low)) / w}), min(least, one/w)
	}
	return bins, least
}

func outlineOf(bins []bin, height func(bin) float64) (points []chart.Point) {
	for i, b := range bins {
		if i == 0 || b.low > bins[i-1].high {
			points = append(points, chart.Point{X: b.low})
		}
		points = append(points, chart.Point{X: b.low, Y: height(b)}, chart.Point{X: b.high, Y: height(b)})
		if i+1 == len(bins) || b.high < bins[i+1].low {
			points = append(points, chart.Point{X: b.high})
		}
	}
	return points
}

// When a needle or a pole is cut off.
const (
	towering   = 5    // times the rest, which it must exceed
	worthwhile = 0.05 // of the mass, which that rest must hold
	cutOffAt   = 2.5  // times the rest
)

// top returns how high the axis must reach. A needle or a pole would flatten all else, so it is cut
// off, and a caption says so.
func (h *histogram) top(bins []bin, curveTop float64, x chart.Axis) float64 {
	const (
		few       = 0.06 // of the bins
		overshoot = 1.25 // times the tallest bar, which the curve may ask for
	)
	bins = slices.SortedFunc(slices.Values(bins), func(a, b bin) int { return cmp.Compare(b.exact, a.exact) })
	tallest, rest, all := 0.0, 0.0, 0.0
	spikes := int(few * float64(len(bins)))
	for i, b := range bins {
		tallest, all = max(tallest, b.drawn, b.exact), all+b.exact
		if i >= spikes {
			rest += b.exact
		}
	}
	if h.LogY || h.Y != nil || spikes == 0 || bins[0].exact <= towering*bins[spikes].exact || rest < worthwhile*all {
		return max(tallest, min(curveTop, overshoot*tallest))
	}
	top := cutOffAt * bins[spikes].exact
	if x.Remark != closeUp {
		h.captions = append(h.captions, fmt.Sprintf("Bars are cut off at the top; the tallest reaches %s.", brief(tallest)))
	}
	return top
}

// jumpStems marks the atoms. A probability is no density, so their heights are only in proportion to
// each other, and each has its numbers beside it.
func (h *histogram) jumpStems(y chart.Axis) chart.Layer {
	const tallest = 0.93 // of the panel
	layer, most := chart.Layer{Mark: chart.Pins, Name: "atom: probability (share of draws)"}, 0.0
	for _, atom := range jumps(h.Distribution) {
		most = max(most, atom.Prob)
	}
	for _, atom := range jumps(h.Distribution) {
		layer.Points = append(layer.Points, chart.Point{X: atom.Value, Y: y.At(tallest * atom.Prob / most)})
		layer.Labels = append(layer.Labels, fmt.Sprintf("%s (%s)", brief(atom.Prob), brief(h.share(before(atom.Value), atom.Value))))
	}
	return layer
}
