package chart

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A page is a grid of characters.
type page struct{ cells [][]cell }

type cell struct {
	text   string // "" in the right half of a wide character
	dots   rune   // of a braille pattern, which then stands for text
	colour string
}

func newPage(columns, rows int) *page {
	p := &page{cells: make([][]cell, rows)}
	for y := range p.cells {
		p.cells[y] = make([]cell, columns)
		for x := range columns {
			p.cells[y][x].text = " "
		}
	}
	return p
}

func runeWidth(r rune) int {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Me):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}

// textWidth returns the columns that text takes in a terminal.
func textWidth(text string) (columns float64) {
	for _, r := range text {
		columns += float64(runeWidth(r))
	}
	return columns
}

// write puts as much of text on a line as fits, and returns the column after it.
func (p *page) write(x, y int, text, colour string) int {
	line := p.cells[y]
	for _, r := range text {
		switch w := runeWidth(r); {
		case x < 0 || x+w > len(line):
		case w == 0 && x > 0:
			line[x-1].text += string(r)
		case w > 0:
			line[x+w-1] = cell{colour: colour}
			line[x] = cell{text: string(r), colour: colour}
		}
		x += runeWidth(r)
	}
	return x
}

func (p *page) holds(x, y int, text string) bool { return p.cells[y][x].text == text }

func (p *page) isFree(x, y, width int) bool {
	for i := range width {
		if !p.holds(x+i, y, " ") {
			return false
		}
	}
	return true
}

// A braille pattern is two dots wide and four tall.
const (
	brailleWidth  = 2
	brailleHeight = 4
	brailleBlank  = '\u2800'
)

// dot adds a dot to a braille pattern. Its place is counted in dots from the top left.
func (p *page) dot(x, y int, colour string) {
	bits := [brailleHeight][brailleWidth]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}
	c := &p.cells[y/brailleHeight][x/brailleWidth]
	c.dots |= bits[y%brailleHeight][x%brailleWidth]
	c.text, c.colour = string(brailleBlank+c.dots), colour
}

func (p *page) lines(withColour bool) []string {
	lines := make([]string, len(p.cells))
	for y, cells := range p.cells {
		for len(cells) > 0 && cells[len(cells)-1].text == " " {
			cells = cells[:len(cells)-1]
		}
		var line strings.Builder
		colour := ""
		for _, c := range append(cells, cell{}) {
			if withColour && c.colour != colour {
				colour = c.colour
				line.WriteString("\x1b[" + strings.TrimSuffix("0;"+colour, ";") + "m")
			}
			line.WriteString(c.text)
		}
		lines[y] = line.String()
	}
	return lines
}
