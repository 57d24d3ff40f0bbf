package chart

import (
	"math"
	"slices"
	"strings"
)

// A Terminal renders figures as text.
type Terminal struct {
	Width, Height int // in characters: of a line, and of the first row's plotting area
	Colour        bool
}

const (
	// gutter is the room left of a plotting area, for a tick's text and the axis.
	gutter = 9
	// LeastWidth is the narrowest that a panel, and so a Terminal, can be.
	LeastWidth = gutter + 21
	// cellAspect is how many times as tall as wide a character is.
	cellAspect = 2
)

// Columns returns the width of the plotting area of a panel that has a row to itself.
func (t Terminal) Columns() int { return t.Width - gutter - 1 }

// Render returns the figure as lines of text, none wider than the terminal.
func (t Terminal) Render(f *Figure) string {
	lines := measure(textWidth).wrap(f.Title, float64(t.Width), titleLines)
	lines = append(lines, t.legend(f)...)
	for i, row := range f.Rows {
		height := t.Height
		if i > 0 {
			height = max(t.Height/2, 4)
		}
		abreast := min(len(row), t.Width/LeastWidth)
		for panels := range slices.Chunk(row, abreast) {
			lines = append(append(lines, ""), t.panels(panels, t.Width/abreast, height)...)
		}
	}
	for _, caption := range f.Captions {
		lines = append(lines, measure(textWidth).wrap(caption, float64(t.Width), captionLines)...)
	}
	return strings.Join(lines, "\n") + "\n"
}

// The characters of the marks. Lines and specks are braille.
const (
	areaGlyph  = "░"
	stubGlyph  = "_" // an area that is less than half a character tall
	stemGlyph  = "│"
	knobGlyph  = "●"
	dotGlyph   = "•"
	crossGlyph = "×"
	heatGlyphs = "·░▒▓█"
)

func (m Mark) swatch() string {
	return [...]string{
		Area: areaGlyph + areaGlyph, Line: "⠤⠤", Dashes: "⠄⠄", Stems: knobGlyph, Pins: knobGlyph,
		Dots: dotGlyph, Specks: "⠐⠄", Crosses: crossGlyph, Heat: heatGlyphs,
	}[m]
}

// ansi returns the mark's colour, from the eight that every theme keeps readable.
func (m Mark) ansi() string {
	const red, blue, plain = "31", "34", ""
	return [...]string{Area: blue, Line: red, Dashes: plain, Stems: red, Pins: plain, Dots: blue, Specks: blue, Crosses: "2", Heat: blue}[m]
}

func (t Terminal) legend(f *Figure) (lines []string) {
	const gap = 3
	page, x := newPage(t.Width, 1), 0
	for _, layer := range f.legend() {
		swatch := layer.Mark.swatch()
		name := " " + measure(textWidth).shorten(layer.Name, float64(t.Width)-textWidth(swatch)-1)
		if x+int(textWidth(swatch+name)) > t.Width {
			lines, page, x = append(lines, page.lines(t.Colour)...), newPage(t.Width, 1), 0
		}
		x = page.write(page.write(x, 0, swatch, layer.Mark.ansi()), 0, name, "") + gap
	}
	if x == 0 {
		return lines
	}
	return append(lines, page.lines(t.Colour)...)
}

// panels renders some panels side by side, each so wide in all.
func (t Terminal) panels(panels []Panel, width, height int) []string {
	const linesAround = 4 // a label above; the axis, its ticks and its label below
	page := newPage(t.Width, height+linesAround)
	for i, panel := range panels {
		box := textPanel{Panel: panel, page: page, left: i*width + gutter, top: 1, columns: width - gutter - 1, rows: height}
		if panel.Square {
			box.columns = min(box.columns, cellAspect*height*5/4) // a little wider still looks square
		}
		box.drawAxes()
		for _, layer := range panel.Layers {
			box.draw(layer)
		}
	}
	return page.lines(t.Colour)
}

// A textPanel is a panel and the place of its plotting area on a page.
type textPanel struct {
	Panel
	page                     *page
	left, top, columns, rows int
}

// step returns which of so many equal steps a position falls in.
func step(position float64, steps int) int { return min(max(int(position*float64(steps)), 0), steps-1) }

func (p *textPanel) column(x float64) int { return p.left + step(x, p.columns) }
func (p *textPanel) row(y float64) int    { return p.top + p.rows - 1 - step(y, p.rows) }

func (p *textPanel) drawAxes() {
	bottom, outer := p.top+p.rows, float64(gutter+p.columns)
	shorten := measure(textWidth).shorten
	for row := p.top; row < bottom; row++ {
		p.page.write(p.left-1, row, "│", "")
	}
	p.page.write(p.left-1, bottom, "└"+strings.Repeat("─", p.columns), "")

	y := p.Y.scaleFor(float64(p.rows), func(string) float64 { return 2 })
	for _, tick := range y.ticks {
		text := shorten(tick.text, gutter-1)
		p.page.write(p.left-1-int(textWidth(text)), p.row(tick.position), text+"┤", "")
	}
	label := shorten(y.label, outer)
	p.page.write(p.left-min(gutter, int(textWidth(label))/2+1), p.top-1, label, "")

	x := p.X.scaleFor(float64(p.columns), func(text string) float64 { return textWidth(text) + 2 })
	free := 0
	for _, tick := range x.ticks {
		column, width := p.column(tick.position), int(textWidth(tick.text))
		p.page.write(column, bottom, "┬", "")
		if start := min(column-width/2, p.left+p.columns+1-width); start >= free {
			free = p.page.write(start, bottom+1, tick.text, "") + 1
		}
	}
	label = shorten(x.label, outer)
	p.page.write(p.left+min(p.columns-int(textWidth(label)), (p.columns-int(textWidth(label)))/2), bottom+2, label, "")
}

func (p *textPanel) draw(layer Layer) {
	colour := layer.Mark.ansi()
	switch layer.Mark {
	case Area:
		p.drawArea(p.outline(layer.Points), colour)
	case Line, Dashes:
		for _, stroke := range p.strokes(layer.Points) {
			p.drawStroke(stroke, layer.Mark)
		}
	case Stems, Pins:
		p.drawStems(p.stems(layer), colour)
	case Dots, Crosses:
		for _, at := range p.visible(layer.Points) {
			p.page.write(p.column(at.X), p.row(at.Y), layer.Mark.swatch(), colour)
		}
	case Specks:
		for _, at := range p.visible(layer.Points) {
			p.speck(at, colour)
		}
	case Heat:
		p.drawHeat(layer.Cells, colour)
	}
}

// drawArea fills each column as high as the outline is at its middle, or as a bar within it that is
// too narrow to reach the middle.
func (p *textPanel) drawArea(outline []Point, colour string) {
	heights := make([]float64, p.columns)
	for i := 1; i < len(outline); i++ {
		from, to := outline[i-1], outline[i]
		first, last := int(math.Ceil(from.X*float64(p.columns)-0.5)), int(math.Floor(to.X*float64(p.columns)-0.5))
		if isBar := i >= 2 && i+1 < len(outline) && outline[i-2].Y < from.Y && outline[i+1].Y < to.Y; isBar {
			middle := step((from.X+to.X)/2, p.columns)
			first, last = min(first, middle), max(last, middle)
		}
		for column := first; column <= last && from.X < to.X; column++ {
			heights[column] = max(heights[column], from.Y, to.Y)
		}
	}
	for column, height := range heights {
		glyph := areaGlyph
		if height*float64(p.rows) < 0.5 {
			glyph = stubGlyph
		}
		for row := p.row(0); row >= p.row(height) && height > 0; row-- {
			p.page.write(p.left+column, row, glyph, colour)
		}
	}
}

func (p *textPanel) speck(at Point, colour string) {
	x, y := step(at.X, brailleWidth*p.columns), brailleHeight*p.rows-1-step(at.Y, brailleHeight*p.rows)
	p.page.dot(brailleWidth*p.left+x, brailleHeight*p.top+y, colour)
}

func (p *textPanel) drawStroke(stroke []Point, mark Mark) {
	across, up := brailleWidth*p.columns, brailleHeight*p.rows
	for i := 1; i < len(stroke); i++ {
		from, to := stroke[i-1], stroke[i]
		count := 1 + int(max(math.Abs(to.X-from.X)*float64(across), math.Abs(to.Y-from.Y)*float64(up)))
		for j := range count + 1 {
			at := from.toward(to, float64(j)/float64(count))
			if mark == Line || (step(at.X, across)+step(at.Y, up))%2 == 0 {
				p.speck(at, mark.ansi())
			}
		}
	}
}

func (p *textPanel) drawStems(stems []stem, colour string) {
	for _, s := range stems {
		for row := p.row(0); row > p.row(s.Y); row-- {
			if column := p.column(s.X); !p.page.holds(column, row, areaGlyph) || s.label != "" {
				p.page.write(column, row, stemGlyph, colour)
			}
		}
	}
	for _, s := range stems {
		p.page.write(p.column(s.X), p.row(s.Y), knobGlyph, colour)
	}
	for _, s := range stems {
		p.drawLabel(s, colour)
	}
}

// drawLabel writes a stem's label beside its top, or as little above that as there is room.
func (p *textPanel) drawLabel(s stem, colour string) {
	width := int(textWidth(s.label))
	for row := p.row(s.Y); row >= p.top; row-- {
		for _, start := range []int{p.column(s.X) + 2, p.column(s.X) - 1 - width} {
			if start >= p.left && start+width <= p.left+p.columns && p.page.isFree(start, row, width) {
				p.page.write(start, row, s.label, colour)
				return
			}
		}
	}
}

// drawHeat shades each character by the mean of the cells that it covers.
func (p *textPanel) drawHeat(cells [][]float64, colour string) {
	shades := []rune(heatGlyphs)
	covered := func(i, parts, cells int) (first, end int) {
		first = (2*i*cells + parts) / (2 * parts)
		return min(first, cells-1), min(cells, max((2*(i+1)*cells+parts)/(2*parts), first+1))
	}
	for row := range p.rows {
		low, high := covered(row, p.rows, len(cells))
		for column := range p.columns {
			sum, count := 0.0, 0.0
			for _, line := range cells[low:high] {
				first, end := covered(column, p.columns, len(line))
				for _, value := range line[first:end] {
					sum, count = sum+value, count+1
				}
			}
			if mean := sum / count; mean > faintest {
				p.page.write(p.left+column, p.row(0)-row, string(shades[step(mean, len(shades))]), colour)
			}
		}
	}
}

// faintest is the least value of a Heat that shows.
const faintest = 0.02
