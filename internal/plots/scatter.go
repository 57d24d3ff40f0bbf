package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/internal/fit"
	"github.com/variate/variate/sampler"
)

// Lag shows each draw against the next.
func (s *Subject) Lag() (*chart.Figure, error) {
	v, err := s.viewForBothAxes(sortedCopy(s.Draws))
	if err != nil {
		return nil, err
	}
	values, axis, name := s.Draws, s.framed(v.Axis, s.Columns), "%s[%s]"
	var captions []string
	// Atoms and narrow peaks would gather the points in a few spots, and hide any pattern among them.
	sh, mass := shapeOf(s.Distribution)
	if gathers := sh.discrete || mass < 1 || sh.filling(v.Axis) < wellFilled; gathers && s.X == nil && !s.LogX && !s.LogY {
		values = fit.Uniforms(s.Distribution, s.Draws)
		axis, name = chart.Axis{High: 1}.Padded(0.01), "F("+name+")"
		captions = []string{"Each draw is shown by its place in the distribution, so that right draws fill the square evenly."}
	}
	x, y := axis, axis
	x.Label, y.Label = fmt.Sprintf(name, s.Name, "i"), fmt.Sprintf(name, s.Name, "i+1")
	overrideAxis(&y, s.Y)
	specks := chart.Layer{Mark: chart.Specks, Name: s.legend()}
	for i := 1; i < len(values); i++ {
		specks.Points = append(specks.Points, chart.Point{X: values[i-1], Y: values[i]})
	}
	return &chart.Figure{
		Rows:     [][]chart.Panel{{{X: x, Y: y, Square: true, Layers: []chart.Layer{specks}}}},
		Captions: append(captions, captionOutside(countOutside(x, values), len(values), "draws")...),
	}, nil
}

// Rejection shows the candidates of a rejection method under its envelope. It has no use for Draws.
func (s *Subject) Rejection(method string, candidates []sampler.Candidate) (*chart.Figure, error) {
	const strayCandidates = 0.04 // the waste is part of the picture, but a proposal's tail may be endless
	var accepted, rejected []chart.Point
	places := make([]float64, len(candidates))
	for i, c := range candidates {
		if places[i] = c.X; c.Accepted {
			accepted = append(accepted, chart.Point{X: c.X, Y: c.Height})
		} else {
			rejected = append(rejected, chart.Point{X: c.X, Y: c.Height})
		}
	}
	slices.Sort(places)
	v, err := s.view(linearFramings(), places, strayCandidates)
	if err != nil {
		return nil, err
	}
	d := s.Distribution
	if s.X == nil && !v.Log {
		v.Axis = extendedTo(v.Axis, d.Quantile(0), d.Quantile(1))
	}
	f := s.withCloseUps(v, func(x chart.Axis, columns int) chart.Panel {
		x = s.framed(x, columns)
		envelope := s.curve(x, d.Envelope)
		return chart.Panel{X: x, Y: s.envelopeAxis(x, envelope), Layers: []chart.Layer{
			{Mark: chart.Crosses, Name: fmt.Sprintf("%d rejected", len(rejected)), Points: rejected},
			{Mark: chart.Dots, Name: fmt.Sprintf("%d accepted", len(accepted)), Points: accepted},
			{Mark: chart.Dashes, Name: "envelope", Points: envelope},
			{Mark: chart.Line, Name: "density", Points: s.curve(x, d.Prob)},
		}}
	})
	outside, whole := 0, f.Rows[0][0]
	for _, c := range candidates {
		if c.X < whole.X.Low || c.X > whole.X.High || c.Height > whole.Y.High && v.details == nil {
			outside++
		}
	}
	rate := fmt.Sprintf("Acceptance rate: %s in theory, %s here (%s).",
		percent(d.Explain().AcceptanceRate), percent(float64(len(accepted))/float64(len(candidates))), s.Source)
	f.Captions = append([]string{rate, method}, captionOutside(outside, len(candidates), "candidates")...)
	return f, nil
}

// extendedTo returns the axis with those of the ends that it nearly reaches.
func extendedTo(axis chart.Axis, low, high float64) chart.Axis {
	const nearly = 0.2
	extended := axis
	if axis.Position(low) > -nearly {
		extended.Low = min(low, axis.Low)
	}
	if axis.Position(high) < 1+nearly {
		extended.High = max(high, axis.High)
	}
	return extended
}

// envelopeAxis reaches the top of the envelope, unless that is a needle or a pole.
func (s *Subject) envelopeAxis(x chart.Axis, envelope []chart.Point) chart.Axis {
	const samples, few = 100, 5
	const depth = 1e4 // how far below the top a logarithmic axis reaches
	heights := make([]float64, samples)
	for i := range heights {
		heights[i] = s.Distribution.Envelope(x.At((float64(i) + 0.5) / samples))
	}
	slices.Sort(heights)
	top, usual := highest(envelope), heights[samples-1-few]
	if top > towering*usual && usual*(x.High-x.Low) > worthwhile || math.IsInf(top, 1) {
		top = cutOffAt * usual
	}
	return s.heightAxis("density", top/depth, top)
}

// CauchyProposal returns the formula of a Cauchy density, in round numbers, that is near d and about as
// wide. Its tails cover those of most densities.
func CauchyProposal(d *sampler.Distribution) string {
	const quartilesPerScale = 1.35 // between the quartiles of the normal density, which the scale 1 fits best
	scale := chart.Rounded((d.Quantile(0.75)-d.Quantile(0.25))/quartilesPerScale, 2)
	centre := 0.0
	for digits := 1; digits <= 17 && math.Abs(centre-d.Median()) > scale/10; digits++ {
		centre = chart.Rounded(d.Median(), digits)
	}
	z := d.Variable()
	if centre != 0 {
		z = strings.Replace(fmt.Sprintf("(%s-%s)", z, chart.Number(centre)), "--", "+", 1)
	}
	if scale != 1 {
		z = fmt.Sprintf("(%s/%s)", z, chart.Number(scale))
	}
	return "1/(1+" + z + "^2)"
}
