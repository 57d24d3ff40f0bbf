package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/variate/variate/internal/chart"
)

// values returns the values on the axis that are possible or were drawn, or nil if there are more
// than most.
func (h *histogram) values(x chart.Axis, most int) (values []float64) {
	for i := countUpTo(h.sorted, before(x.Low)); i < len(h.sorted) && h.sorted[i] <= x.High && len(values) <= most; {
		values, i = append(values, h.sorted[i]), countUpTo(h.sorted, h.sorted[i])
	}
	d := h.Distribution
	for at, found := before(x.Low), 0; found <= most && d.Survival(at) > 0; found++ {
		const past = 1e-9 // of the tail: more than the error in it
		next := d.UpperQuantile(d.Survival(at) * (1 - past))
		if below := d.CDF(at); below < 0.5 {
			next = d.Quantile(max(below*(1+past), math.SmallestNonzeroFloat64))
		}
		if next <= at || next > x.High {
			break
		}
		values, at = append(values, next), next
	}
	slices.Sort(values)
	if values = slices.Compact(values); len(values) > most {
		return nil
	}
	return values
}

// stems returns a panel with a bar for the draws of each value and a stem for its probability, at the
// given places.
func (h *histogram) stems(x chart.Axis, values, places []float64) chart.Panel {
	const (
		barWidth = 0.7 // of the distance to the nearest neighbour
		widest   = 0.2 // of the axis
		thinnest = 0.3 // of a column
	)
	room := widest
	for i := 1; i < len(places); i++ {
		room = min(room, x.Position(places[i])-x.Position(places[i-1]))
	}
	half := max(barWidth*room, thinnest/float64(h.Columns)) / 2
	var bins []bin
	exact := chart.Layer{Mark: chart.Stems, Name: "exact"}
	for i, value := range values {
		at := x.Position(places[i])
		bins = append(bins, bin{low: x.At(at - half), high: x.At(at + half), drawn: h.share(before(value), value)})
		if p := h.Distribution.Prob(value); p > 0 {
			exact.Points = append(exact.Points, chart.Point{X: places[i], Y: p})
		}
	}
	drawn := chart.Layer{Mark: chart.Area, Name: h.legend(), Points: outlineOf(bins, func(b bin) float64 { return b.drawn })}
	y := h.heightAxis("probability", 1/float64(len(h.sorted)), max(highest(drawn.Points), highest(exact.Points)))
	return chart.Panel{X: x, Y: y, Layers: []chart.Layer{drawn, exact}}
}

// categories returns the panel for labels, or for a short table, or false for any other distribution.
func (h *histogram) categories() (chart.Panel, bool) {
	const mostNamed = 16 // numbers; more could not all be read
	if h.Labels != nil {
		return h.namedStems(h.likeliestLabels(), func(index float64) string { return h.Labels[int(index)] }), true
	}
	if !isDiscrete(h.Distribution) || h.X != nil || h.LogX || h.Bins != 0 {
		return chart.Panel{}, false
	}
	values := h.values(chart.Axis{Low: -math.MaxFloat64, High: math.MaxFloat64}, mostNamed)
	if len(values) == 0 {
		return chart.Panel{}, false
	}
	if x := opened(chart.Axis{Low: values[0], High: values[len(values)-1]}); h.fitsScale(x, values) {
		x.Label, x.Whole = h.Name, allWhole(values)
		return h.stems(x.Padded(halfBar/float64(max(len(values)-1, 2))), values, values), true
	}
	h.captions = append(h.captions, "The values are spaced evenly, not to scale.")
	return h.namedStems(values, chart.Number), true
}

// namedStems returns a panel with the values evenly spaced, each above its name.
func (h *histogram) namedStems(values []float64, name func(float64) string) chart.Panel {
	x := chart.Axis{Label: h.Name, Low: -halfBar, High: float64(len(values)-1) + halfBar}
	places := make([]float64, len(values))
	for i, value := range values {
		places[i], x.Names = float64(i), append(x.Names, name(value))
	}
	return h.stems(x, values, places)
}

// fitsScale reports whether there is a free column between the bars of any two of the values.
func (h *histogram) fitsScale(x chart.Axis, values []float64) bool {
	const leastApart = 3 // columns
	for i := 1; i < len(values); i++ {
		if (x.Position(values[i])-x.Position(values[i-1]))*float64(h.Columns) < leastApart {
			return false
		}
	}
	return true
}

// likeliestLabels returns the indices of the labels in their order, or of as many of the likeliest as
// there is room for.
func (h *histogram) likeliestLabels() []float64 {
	indices := make([]float64, len(h.Labels))
	for i := range indices {
		indices[i] = float64(i)
	}
	most := h.Columns / 2
	if len(indices) <= most {
		return indices
	}
	weight := func(i float64) float64 { return cmp.Or(h.Distribution.Prob(i), h.share(before(i), i)) }
	slices.SortStableFunc(indices, func(a, b float64) int { return cmp.Compare(weight(b), weight(a)) })
	h.captions = append(h.captions, fmt.Sprintf("These are the likeliest %d of %d labels.", most, len(indices)))
	return indices[:most]
}
