package plots

import (
	"errors"
	"math"
	"slices"

	"github.com/variate/variate/internal/chart"
)

// A view is the range of values that a figure shows, and the ranges that need a close-up.
type view struct {
	chart.Axis
	details []chart.Axis
}

// A framing is a way to choose an axis: how much of each tail it leaves out, and its scale.
type framing struct {
	tail float64
	log  bool
}

const (
	// usualTail shows a normal density to 3.3 standard deviations.
	usualTail = 0.0005
	// wellFilled is a little less than the filling of an exponential density.
	wellFilled = 0.28
	// halfBar is the room beside the first and the last of some whole numbers, for their bars.
	halfBar = 0.6
	// mostDetails is how many close-ups fit side by side.
	mostDetails = 3
)

// framings lists them from the one that hides and surprises least.
func framings() []framing {
	return []framing{
		{usualTail, false}, {0.002, false}, {0.005, false}, {0.01, false},
		{usualTail, true}, {0.005, true},
		{0.025, false}, {0.05, false}, {0.025, true}, {0.1, false},
	}
}

// choose returns the first of the framings that the shape fills well, without losing a peak. If there
// is none, it returns the first linear one that does nearly as well as any.
func (s shape) choose(framings []framing, keep []peak) chart.Axis {
	var axes []chart.Axis
	var fillings []float64
	for i, f := range framings {
		axis, ok := s.window(f.tail, f.log)
		if !ok || i > 0 && slices.ContainsFunc(keep, func(p peak) bool { return p.high < axis.Low || p.low > axis.High }) {
			continue
		}
		filling := s.filling(axis)
		if filling >= wellFilled {
			return axis
		} else if f.log == framings[0].log {
			axes, fillings = append(axes, axis), append(fillings, filling)
		}
	}
	best := slices.Max(fillings)
	return axes[slices.IndexFunc(fillings, func(f float64) bool { return !(f < best/3) })]
}

func linearFramings() []framing {
	return slices.DeleteFunc(framings(), func(f framing) bool { return f.log })
}

var errNothingPositive = errors.New("a logarithmic axis needs values above 0, and there are none")

// logWindow returns a logarithmic axis for the positive part of the shape.
func (s shape) logWindow(tail float64) (chart.Axis, error) {
	if !(s.cdf(0) < 1) {
		return chart.Axis{}, errNothingPositive
	}
	if s.quantile(0) <= 0 {
		s = s.within(math.SmallestNonzeroFloat64, math.Inf(1))
		inner := s.quantile // its low end is no end of the support
		s.quantile = func(p float64) float64 { return inner(max(p, tail)) }
	}
	axis, _ := s.window(tail, true)
	return axis, nil
}

// view chooses the axis for the distribution, from the given framings unless the options say
// otherwise. It makes room for the sorted draws if they lie elsewhere, but for a stray part of each tail.
func (s *Subject) view(framings []framing, sorted []float64, stray float64) (v view, err error) {
	const gridSize = 4096 // quantiles, which find a peak with a thousandth of the mass
	sh, _ := shapeOf(s.Distribution)
	quantiles := make([]float64, gridSize)
	for i := range quantiles {
		quantiles[i] = sh.quantile((float64(i) + 0.5) / gridSize)
	}
	switch {
	case s.Labels != nil:
		v.Axis = chart.Axis{High: float64(len(s.Labels) - 1), Names: s.Labels}
	case s.X != nil:
		v.Axis = chart.Axis{Low: s.X.Low, High: s.X.High, Log: s.LogX}
	default:
		if v.Axis, err = s.chooseAxis(sh, quantiles, framings, len(sorted)); err != nil {
			return v, err
		}
		s.makeRoom(&v.Axis, sorted, stray)
		v.details = sh.details(v.Axis, quantiles)
	}
	v.Label, v.Whole = s.Name, sh.discrete && allWhole(quantiles)
	for i := range v.details {
		v.details[i].Whole = v.Whole
	}
	return v, nil
}

// chooseAxis returns the axis on which n draws of the shape are best seen.
func (s *Subject) chooseAxis(sh shape, quantiles []float64, framings []framing, n int) (chart.Axis, error) {
	tail := usualTail
	if s.LogY { // which is for seeing the tails, out to the last two draws
		tail = min(tail, 2/float64(n))
		framings = append([]framing{{tail, false}}, framings...)
	}
	if s.LogX {
		return sh.logWindow(tail)
	}
	widest, _ := sh.window(usualTail, false)
	return sh.choose(framings, sh.peaks(widest, quantiles)), nil
}

// details returns the close-ups that are worth a panel beside the axis.
func (s shape) details(axis chart.Axis, quantiles []float64) []chart.Axis {
	// Among scattered atoms, as of observations, any few that lie close together would pass for a peak.
	if axis.Log || s.discrete && s.filling(axis) >= wellFilled {
		return nil
	}
	const leastZoom = 4
	return slices.DeleteFunc(s.closeUps(s.peaks(axis, quantiles)), func(detail chart.Axis) bool {
		return leastZoom*(axis.Position(detail.High)-axis.Position(detail.Low)) > 1
	})
}

// viewForBothAxes is the view of a figure whose upright axis is of the variable too, and not of heights.
func (s *Subject) viewForBothAxes(sorted []float64) (view, error) {
	both := *s
	both.LogX, both.LogY = s.LogX || s.LogY, false
	return both.view(framings(), sorted, strayDraws)
}

// makeRoom extends the axis to the jumps of the distribution, and to draws that it does not expect.
func (s *Subject) makeRoom(axis *chart.Axis, sorted []float64, stray float64) {
	include := func(x float64) {
		if isFinite(x) && (x > 0 || !axis.Log) {
			axis.Low, axis.High = min(axis.Low, x), max(axis.High, x)
		}
	}
	for _, atom := range jumps(s.Distribution) {
		if atom.Prob > usualTail {
			axis.Log = axis.Log && (atom.Value > 0 || s.LogX)
			include(atom.Value)
		}
	}
	n, draws := float64(len(sorted)), shapeOfSorted(sorted)
	const clearly = 4 // standard errors
	tooMany := func(share, expected float64) bool { return share > expected+stray+clearly*math.Sqrt(expected/n) }
	if tooMany(draws.cdf(before(axis.Low)), s.Distribution.CDF(before(axis.Low))) {
		include(draws.quantile(stray))
	}
	if tooMany(1-draws.cdf(axis.High), s.Distribution.Survival(axis.High)) {
		include(draws.quantile(1 - stray))
	}
}

// framed returns the axis with a margin of one column at each end, so that the edges of a support
// show. A range that the user gave stays as it is.
func (s *Subject) framed(axis chart.Axis, columns int) chart.Axis {
	if s.X != nil {
		return axis
	}
	padded := axis.Padded(1 / float64(columns-2))
	if (axis.Whole || axis.Names != nil) && !axis.Log {
		padded.Low, padded.High = min(padded.Low, axis.Low-halfBar), max(padded.High, axis.High+halfBar)
	}
	return padded
}
