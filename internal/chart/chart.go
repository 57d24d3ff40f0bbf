// Package chart describes a figure once, and renders it as text for a terminal or as PNG, SVG or PDF.
// It knows nothing of distributions.
package chart

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// A Figure is rows of panels, with a title and a legend above and captions below.
type Figure struct {
	Title    string
	Rows     [][]Panel // the first is the tallest
	Captions []string
}

// A Panel is one pair of axes and what is drawn between them.
type Panel struct {
	X, Y   Axis
	Layers []Layer // later ones cover earlier ones
	Square bool    // as wide as it is tall, if there is room
}

// A Layer is one series of marks. It is cut off at the axes.
type Layer struct {
	Mark   Mark
	Name   string // in the legend, or ""
	Points []Point
	Labels []string    // of Pins, one for each point
	Cells  [][]float64 // of Heat: rows from the bottom up, which fill the panel, with values from 0 to 1
}

// A Point is a place in the units of the axes.
type Point struct{ X, Y float64 }

// A Mark is a way to draw a layer. Any two differ in shape, and not in colour alone.
type Mark int

// The marks.
const (
	Area    Mark = iota // the points, in ascending X, outline a region above the bottom
	Line                // a point with a NaN breaks it
	Dashes              // a Line that matters less
	Stems               // from the bottom up to each point
	Pins                // Stems with labels, which stand out from a Line
	Dots                // each point
	Specks              // Dots as fine as can be, for a pattern of many
	Crosses             // Dots that matter less
	Heat                // darker where a cell's value is greater
)

// legend returns one layer for each name.
func (f *Figure) legend() (named []Layer) {
	for _, panel := range slices.Concat(f.Rows...) {
		for _, layer := range panel.Layers {
			if layer.Name != "" && !slices.ContainsFunc(named, func(l Layer) bool { return l.Name == layer.Name }) {
				named = append(named, layer)
			}
		}
	}
	return named
}

// place returns where p lies in the panel, which runs from 0 to 1 both ways. A place that is very far
// outside is brought nearer, so that arithmetic on it stays finite.
func (p *Panel) place(at Point) Point {
	const far = 1e6
	return Point{clamp(p.X.Position(at.X), -far, far), clamp(p.Y.Position(at.Y), -far, far)}
}

// edgeSlack lets a point that is on an axis, but for rounding, count as inside.
const edgeSlack = 1e-9

func isInside(position float64) bool { return position >= -edgeSlack && position <= 1+edgeSlack }

// visible returns the places of the points that lie within the panel.
func (p *Panel) visible(points []Point) (places []Point) {
	for _, point := range points {
		if at := p.place(point); isInside(at.X) && isInside(at.Y) {
			places = append(places, at)
		}
	}
	return places
}

// outline returns the places of an Area's points, pressed into the panel.
func (p *Panel) outline(points []Point) (places []Point) {
	for _, point := range points {
		if at := p.place(point); !math.IsNaN(at.X + at.Y) {
			places = append(places, Point{clamp(at.X, 0, 1), clamp(at.Y, 0, 1)})
		}
	}
	return places
}

// strokes returns the parts of a line that lie within the panel.
func (p *Panel) strokes(points []Point) (strokes [][]Point) {
	joined := false
	for i := 1; i < len(points); i++ {
		start, end := p.place(points[i-1]), p.place(points[i])
		from, to, ok := clip(start, end)
		switch {
		case ok && joined:
			strokes[len(strokes)-1] = append(strokes[len(strokes)-1], to)
		case ok:
			strokes = append(strokes, []Point{from, to})
		}
		joined = ok && isInside(end.X) && isInside(end.Y)
	}
	return strokes
}

// clip cuts a segment to the unit square, as Liang and Barsky do.
func clip(a, b Point) (from, to Point, ok bool) {
	enter, leave := 0.0, 1.0
	for _, along := range [][2]float64{{a.X, b.X - a.X}, {a.Y, b.Y - a.Y}} {
		start, change := along[0], along[1]
		if change == 0 {
			if !isInside(start) {
				return a, b, false
			}
			continue
		}
		low, high := -start/change, (1-start)/change
		enter, leave = max(enter, min(low, high)), min(leave, max(low, high))
	}
	return a.toward(b, enter), a.toward(b, leave), enter <= leave
}

func (p Point) toward(q Point, t float64) Point { return Point{p.X + t*(q.X-p.X), p.Y + t*(q.Y-p.Y)} }

// A stem is the place of one of a layer's Stems or Pins, with its label.
type stem struct {
	Point
	label string
}

func (p *Panel) stems(layer Layer) (stems []stem) {
	for i, point := range layer.Points {
		if at := p.place(point); isInside(at.X) && at.Y >= 0 {
			stems = append(stems, stem{Point: Point{at.X, min(at.Y, 1)}})
			if layer.Labels != nil {
				stems[len(stems)-1].label = layer.Labels[i]
			}
		}
	}
	return stems
}

func clamp(x, low, high float64) float64 { return min(max(x, low), high) }

// A measure returns the width of text, in a renderer's units.
type measure func(string) float64

// plain returns text without the characters that would break a line, steer a terminal or spoil XML.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// shorten returns text, or as much of it as fits with an ellipsis.
func (m measure) shorten(text string, room float64) string {
	if text = plain(text); m(text) <= room {
		return text
	}
	return strings.TrimRight(m.fitting(text, room-m("…")), " ") + "…"
}

// fitting returns the longest start of text that fits.
func (m measure) fitting(text string, room float64) string {
	for i, r := range text {
		if m(text[:i]+string(r)) > room {
			return text[:i]
		}
	}
	return text
}

// wrap breaks text into at most so many lines, at spaces where it can.
func (m measure) wrap(text string, room float64, most int) (lines []string) {
	text = strings.TrimSpace(plain(text))
	for len(lines) < most-1 && m(text) > room {
		line := m.fitting(text, room)
		if space := strings.LastIndexByte(line, ' '); space > len(line)/2 {
			line = line[:space]
		}
		lines, text = append(lines, line), strings.TrimLeft(text[len(line):], " ")
	}
	if text == "" {
		return lines
	}
	return append(lines, m.shorten(text, room))
}

// The most lines that a title and a caption may take.
const (
	titleLines   = 2
	captionLines = 4
)
