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
	)
	room := widest
	for i := 1; i < len(places); i++ {
		room = min(room, x.Position(places[i])-x.Position(places[i-1]))
	}
	half := max(barWidth*room, 0.3/float64(h.Columns)) / 2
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

// categories returns a panel with the values evenly spaced and named. That suits labels, and a short
// table, unless its values can be told apart on a true scale.
func (h *histogram) categories() (chart.Panel, bool) {
	const mostNamed = 16 // numbers; more could not all be read
	var values []float64
	var names []string
	if h.Labels != nil {
		values = h.likeliestLabels()
		for _, value := range values {
			names = append(names, h.Labels[int(value)])
		}
	} else if isDiscrete(h.Distribution) && h.X == nil && !h.LogX && h.Bins == 0 {
		values = h.values(chart.Axis{Low: -math.MaxFloat64, High: math.MaxFloat64}, mostNamed)
		if len(values) == 0 {
			return chart.Panel{}, false
		}
		if x := opened(chart.Axis{Low: values[0], High: values[len(values)-1]}); h.fitsScale(x, values) {
			x.Label, x.Whole = h.Name, !slices.ContainsFunc(values, func(v float64) bool { return !isWhole(v) })
			return h.stems(x.Padded(min(0.6/float64(len(values)-1), 0.3)), values, values), true
		}
		for _, value := range values {
			names = append(names, chart.Number(value))
		}
		h.captions = append(h.captions, "The values are spaced evenly, not to scale.")
	}
	if names == nil {
		return chart.Panel{}, false
	}
	places := make([]float64, len(values))
	for i := range places {
		places[i] = float64(i)
	}
	return h.stems(chart.Axis{Label: h.Name, Low: -0.6, High: float64(len(values)) - 0.4, Names: names}, values, places), true
}

// fitsScale reports whether there is a free column between any two of the values.
func (h *histogram) fitsScale(x chart.Axis, values []float64) bool {
	for i := 1; i < len(values); i++ {
		if (x.Position(values[i])-x.Position(values[i-1]))*float64(h.Columns) < 3 {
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
