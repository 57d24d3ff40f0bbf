package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Sizes, in points.
const (
	titleSize  = 12
	textSize   = 10
	smallSize  = 9
	lineHeight = 14
	margin     = 12
	tickLength = 3.5
	// Around a plotting area there are ticks, their texts and the axes' labels.
	roomLeft, roomRight, roomBelow, roomAbove = 52, 10, 36, 8
)

// The colours stay apart in grey, and for readers who confuse red and green.
var (
	ink   = color.NRGBA{0x22, 0x22, 0x22, 0xff}
	grey  = color.NRGBA{0x66, 0x66, 0x66, 0xff}
	ash   = color.NRGBA{0xa6, 0xa6, 0xa6, 0xff}
	mist  = color.NRGBA{0xe8, 0xe8, 0xe8, 0xff}
	sky   = color.NRGBA{0xb9, 0xd7, 0xee, 0xff}
	blue  = color.NRGBA{0x2b, 0x73, 0xb0, 0xff}
	flame = color.NRGBA{0xd1, 0x49, 0x05, 0xff}
)

// paint draws the figure on a canvas of the given size.
func (c *canvas) paint(f *Figure, width, height float64) {
	c.fill(color.White, rectangle(0, 0, width, height))
	room, top, bottom := width-2*margin, height-margin, float64(margin)
	for _, line := range c.room(titleSize).wrap(f.Title, room, titleLines) {
		top -= titleSize + 4
		c.write(Point{margin, top + 4}, alignLeft, titleSize, ink, line)
	}
	top = c.paintLegend(f.legend(), top, width)

	var captions []string
	for _, caption := range f.Captions {
		captions = append(captions, c.room(smallSize).wrap(caption, room, captionLines)...)
	}
	for i := range captions {
		c.write(Point{margin, bottom}, alignLeft, smallSize, grey, captions[len(captions)-1-i])
		bottom += smallSize + 3
	}

	const lesserRow = 0.7 // the height of a later row, for 1 of the first
	rowHeight := (top - bottom) / (1 + lesserRow*float64(len(f.Rows)-1))
	for i, row := range f.Rows {
		if i == 1 {
			rowHeight *= lesserRow
		}
		top -= rowHeight
		for j, panel := range row {
			each := room / float64(len(row))
			c.panelIn(panel, margin+float64(j)*each, top, each, rowHeight).paint()
		}
	}
}

// paintLegend lays the legend out below top, and returns where it ends.
func (c *canvas) paintLegend(layers []Layer, top, width float64) float64 {
	const swatchWidth, swatchHeight, gap = 20, 8, 14
	x := math.Inf(1)
	for _, layer := range layers {
		name := c.room(textSize).shorten(layer.Name, width-2*margin-swatchWidth-4)
		length := swatchWidth + 4 + c.room(textSize)(name)
		if x+length > width-margin {
			x, top = margin, top-lineHeight
		}
		unit := Axis{High: 1}
		swatch := imagePanel{Panel{X: unit, Y: unit}, c, x, top + 2, swatchWidth, swatchHeight}
		swatch.draw(layer.Mark.sample())
		c.write(Point{x + swatchWidth + 4, top + 2.5}, alignLeft, textSize, ink, name)
		x += length + gap
	}
	return top
}

// sample returns a layer that shows the mark in a unit square.
func (m Mark) sample() Layer {
	layer := Layer{Mark: m, Points: []Point{{0.2, 0.5}, {0.5, 0.5}, {0.8, 0.5}}}
	switch m {
	case Area:
		layer.Points = []Point{{0, 0}, {0, 1}, {1, 1}, {1, 0}, {0, 0}}
	case Line, Dashes:
		layer.Points = []Point{{0, 0.5}, {1, 0.5}}
	case Stems, Pins:
		layer.Points = []Point{{0.5, 0.9}}
	case Heat:
		layer.Cells = [][]float64{{0.1, 0.3, 0.5, 0.7, 0.9}}
	}
	return layer
}

// An imagePanel is a panel and the place of its plotting area on a canvas.
type imagePanel struct {
	Panel
	*canvas
	left, bottom, width, height float64
}

func (c *canvas) panelIn(panel Panel, left, bottom, width, height float64) *imagePanel {
	p := &imagePanel{panel, c, left + roomLeft, bottom + roomBelow, max(width-roomLeft-roomRight, 1), max(height-roomBelow-roomAbove, 1)}
	if side := min(p.width, p.height); panel.Square {
		p.left, p.bottom = p.left+(p.width-side)/2, p.bottom+(p.height-side)/2
		p.width, p.height = side, side
	}
	return p
}

func (p *imagePanel) at(place Point) Point {
	return Point{p.left + place.X*p.width, p.bottom + place.Y*p.height}
}

func (p *imagePanel) path(places ...Point) vg.Path {
	points := make([]Point, len(places))
	for i, place := range places {
		points[i] = p.at(place)
	}
	return polyline(points...)
}

func (p *imagePanel) paint() {
	const between = 10 // the least room between the texts of two ticks
	x := p.X.scaleFor(p.width, func(text string) float64 { return p.measure(smallSize)(text) + between })
	y := p.Y.scaleFor(p.height, func(string) float64 { return smallSize + 1.5*between })
	for _, tick := range y.ticks {
		p.stroke(mist, 0.5, p.path(Point{0, tick.position}, Point{1, tick.position}))
	}
	for _, layer := range p.Layers {
		p.draw(layer)
	}
	p.stroke(ink, 0.6, p.path(Point{0, 1}, Point{0, 0}, Point{1, 0}))
	for _, tick := range x.ticks {
		at := p.at(Point{tick.position, 0})
		p.stroke(ink, 0.6, polyline(at, Point{at.X, at.Y - tickLength}))
		p.write(Point{at.X, at.Y - lineHeight}, alignCentre, smallSize, ink, tick.text)
	}
	widest := 0.0
	for _, tick := range y.ticks {
		at, text := p.at(Point{0, tick.position}), p.measure(smallSize).shorten(tick.text, roomLeft-lineHeight)
		p.stroke(ink, 0.6, polyline(at, Point{at.X - tickLength, at.Y}))
		p.write(Point{at.X - tickLength - 2, at.Y - smallSize/3}, alignRight, smallSize, ink, text)
		widest = max(widest, p.room(smallSize)(text))
	}
	shorten := p.measure(textSize).shorten
	p.write(Point{p.left + p.width/2, p.bottom - 2*lineHeight}, alignCentre, textSize, ink, shorten(x.label, p.width+2*roomRight))
	p.writeUpward(Point{p.left - widest - textSize - 2, p.bottom + p.height/2}, textSize, ink, shorten(y.label, p.height+2*roomAbove))
}

func (p *imagePanel) draw(layer Layer) {
	switch layer.Mark {
	case Area:
		p.drawArea(p.outline(layer.Points))
	case Line:
		for _, stroke := range p.strokes(layer.Points) {
			p.stroke(flame, 1.3, p.path(stroke...))
		}
	case Dashes:
		for _, stroke := range p.strokes(layer.Points) {
			p.stroke(ink, 0.9, p.path(stroke...), 4, 2.5)
		}
	case Stems:
		p.drawStems(p.stems(layer), flame)
	case Pins:
		p.drawStems(p.stems(layer), ink)
	case Dots, Specks, Crosses:
		p.drawPoints(p.visible(layer.Points), layer.Mark)
	case Heat:
		p.drawHeat(layer.Cells)
	}
}

func (p *imagePanel) drawArea(outline []Point) {
	if len(outline) == 0 {
		return
	}
	region := p.path(append([]Point{{outline[len(outline)-1].X, 0}, {outline[0].X, 0}}, outline...)...)
	region.Close()
	p.fill(sky, region)
	p.stroke(blue, 0.7, p.path(outline...))
}

func (p *imagePanel) drawStems(stems []stem, colour color.Color) {
	radius := clamp(p.width/float64(len(stems))/3, 1.2, 2.6)
	var taken []box
	for _, s := range stems {
		top := p.at(s.Point)
		p.stroke(colour, radius/2.4, p.path(Point{s.X, 0}, s.Point))
		p.fill(colour, disc(top, radius))
		taken = append(taken, box{Point{top.X - radius, p.bottom}, Point{top.X + radius, top.Y + radius}})
	}
	for _, s := range stems {
		if s.label == "" {
			continue
		}
		if place, ok := p.placeLabel(p.at(s.Point), radius, p.room(smallSize)(s.label), taken); ok {
			p.write(place.low, alignLeft, smallSize, colour, s.label)
			taken = append(taken, place)
		}
	}
}

// A box is a rectangle on the canvas.
type box struct{ low, high Point }

// crowds reports whether b overlaps other, or stands so close beside it that the two would read as one.
func (b box) crowds(other box) bool {
	const gap = smallSize / 4.0
	return b.low.X < other.high.X+gap && other.low.X < b.high.X+gap && b.low.Y < other.high.Y && other.low.Y < b.high.Y
}

// placeLabel finds room for a label of the given width beside the top of a stem, or else just above it.
func (p *imagePanel) placeLabel(top Point, radius, width float64, taken []box) (place box, ok bool) {
	aside, level, above := radius+smallSize/3, top.Y-smallSize/3, top.Y+radius+smallSize/3
	for _, start := range []Point{{top.X + aside, level}, {top.X - aside - width, level}, {top.X - radius, above}, {top.X + radius - width, above}} {
		place = box{start, Point{start.X + width, start.Y + smallSize}}
		if start.X >= p.left && place.high.X <= p.left+p.width && !slices.ContainsFunc(taken, place.crowds) {
			return place, true
		}
	}
	return place, false
}

func (p *imagePanel) drawPoints(places []Point, mark Mark) {
	// The more points, the smaller, so that together they cover about the same part of the panel.
	radius := clamp(50/math.Sqrt(float64(len(places))), 0.6, 1.6)
	for _, place := range places {
		switch at := p.at(place); mark {
		case Crosses:
			r := radius * 1.1
			p.stroke(ash, 0.6, append(polyline(Point{at.X - r, at.Y - r}, Point{at.X + r, at.Y + r}),
				polyline(Point{at.X - r, at.Y + r}, Point{at.X + r, at.Y - r})...))
		default:
			p.fill(blue, disc(at, radius))
		}
	}
}

func (p *imagePanel) drawHeat(cells [][]float64) {
	const overlap = 0.3 // of a point, or smoothed edges would show as a grid
	for i, row := range cells {
		width, height := p.width/float64(len(row)), p.height/float64(len(cells))
		for j, value := range row {
			if value > faintest {
				p.fill(heatColour(value), rectangle(p.left+float64(j)*width, p.bottom+float64(i)*height, width+overlap, height+overlap))
			}
		}
	}
}

// heatColour runs from near white to near black, ever darker.
func heatColour(value float64) color.Color {
	stops := []color.NRGBA{{0xf3, 0xf8, 0xfd, 0xff}, sky, {0x62, 0xa5, 0xd4, 0xff}, blue, {0x08, 0x26, 0x54, 0xff}}
	i := step(value, len(stops)-1)
	t := min(value, 1)*float64(len(stops)-1) - float64(i)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a)*(1-t) + float64(b)*t)) }
	return color.NRGBA{mix(stops[i].R, stops[i+1].R), mix(stops[i].G, stops[i+1].G), mix(stops[i].B, stops[i+1].B), 0xff}
}
