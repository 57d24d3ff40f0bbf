package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The top package of gonum/plot parses a dozen fonts whenever a program that links it starts, which
// every draw from the command line would wait for. So figures are drawn straight on its canvases.

// The formats of an Image.
const (
	PNG = "png"
	SVG = "svg"
	PDF = "pdf"
)

// An Image renders figures as the contents of a file.
type Image struct {
	Format        string
	Width, Height float64 // in inches
}

// dotsPerInch makes a PNG sharp in print and on a dense screen.
const dotsPerInch = 200

// Fitted returns the image with proportions that leave no part of it empty, and no panel flat.
func (m Image) Fitted(f *Figure) Image {
	const squareOff, laterRow = 0.1, 0.25 // of the height
	switch first := f.Rows[0]; {
	case first[0].Square && len(first) == 1:
		m.Height *= 1 + squareOff
		m.Width = m.Height
	case first[0].Square:
		m.Height *= 1 - squareOff
	}
	m.Height *= 1 + laterRow*float64(len(f.Rows)-1)
	return m
}

// Render writes the figure to w.
func (m Image) Render(w io.Writer, f *Figure) error {
	typeface, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		return err
	}
	width, height := vg.Length(m.Width)*vg.Inch, vg.Length(m.Height)*vg.Inch
	var target vg.CanvasWriterTo
	switch m.Format {
	case PNG:
		target = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	case SVG:
		target = vgsvg.New(width, height)
	case PDF:
		target = vgpdf.New(width, height)
	default:
		return fmt.Errorf("unknown image format %q", m.Format)
	}
	c := &canvas{target: target, typeface: typeface, format: m.Format}
	c.paint(f, width.Points(), height.Points())
	var file bytes.Buffer
	if _, err := target.WriteTo(&file); err != nil {
		return err
	}
	contents := file.Bytes()
	if m.Format == SVG {
		// The font is not embedded, so name others with the same widths. No text can match: its quotes are escaped.
		const family = `style="font-family:Liberation Sans`
		contents = bytes.ReplaceAll(contents, []byte(family), []byte(family+",Arial,Helvetica,sans-serif"))
	}
	_, err = w.Write(contents)
	return err
}

// Lacks reports whether the figure has text that would not show in this format, for want of glyphs.
func (m Image) Lacks(f *Figure) bool {
	typeface, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil || m.Format == SVG { // whose viewer finds a font
		return false
	}
	texts := append([]string{f.Title}, f.Captions...)
	for _, panel := range slices.Concat(f.Rows...) {
		texts = append(append(texts, panel.X.Label, panel.Y.Label), panel.X.Names...)
	}
	all := plain(strings.Join(texts, ""))
	return within(typeface, all) != all
}

// within returns text with a box for each character that the typeface lacks.
func within(typeface *sfnt.Font, text string) string {
	return strings.Map(func(r rune) rune {
		if glyph, _ := typeface.GlyphIndex(nil, r); glyph == 0 { // on an error too
			return '□'
		}
		return r
	}, text)
}

// A canvas draws in points from the bottom left.
type canvas struct {
	target   vg.Canvas
	typeface *sfnt.Font
	format   string
}

func (p Point) vg() vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func polyline(points ...Point) (path vg.Path) {
	path.Move(points[0].vg())
	for _, p := range points[1:] {
		path.Line(p.vg())
	}
	return path
}

func rectangle(left, bottom, width, height float64) vg.Path {
	return vg.Rectangle{Min: Point{left, bottom}.vg(), Max: Point{left + width, bottom + height}.vg()}.Path()
}

func disc(centre Point, radius float64) (path vg.Path) {
	path.Move(Point{centre.X + radius, centre.Y}.vg())
	path.Arc(centre.vg(), vg.Length(radius), 0, 2*math.Pi)
	path.Close()
	return path
}

func (c *canvas) fill(colour color.Color, path vg.Path) {
	c.target.SetColor(colour)
	c.target.Fill(path)
}

func (c *canvas) stroke(colour color.Color, width float64, path vg.Path, dashes ...vg.Length) {
	c.target.SetColor(colour)
	c.target.SetLineWidth(vg.Length(width))
	c.target.SetLineDash(dashes, 0)
	c.target.Stroke(path)
}

func (c *canvas) face(size float64) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(size)}, Face: c.typeface}
}

func (c *canvas) measure(size float64) measure {
	face := c.face(size)
	return func(text string) float64 { return face.Width(text).Points() }
}

// room returns the width to keep free for a text. The viewer of an SVG may lack our font, and
// fall back to DejaVu Sans or Verdana, which are wider by about a seventh.
func (c *canvas) room(size float64) measure {
	if c.format == SVG {
		size *= 1.15
	}
	return c.measure(size)
}

// How much of a text lies left of its place.
const (
	alignLeft   = 0
	alignCentre = 0.5
	alignRight  = 1
)

// write puts text on the baseline through at.
func (c *canvas) write(at Point, align, size float64, colour color.Color, text string) {
	if c.format != SVG {
		text = within(c.typeface, text)
	}
	width := c.measure(size)
	if align == alignRight { // it must not run into what follows
		width = c.room(size)
	}
	at.X -= align * width(text)
	c.target.SetColor(colour)
	// The PDF canvas garbles any text but ASCII.
	if c.format == PDF && strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.traceGlyphs(at, size, text)
	} else if text != "" {
		c.target.FillString(c.face(size), at.vg(), text)
	}
}

// writeUpward puts text on an upright baseline, centred on at.
func (c *canvas) writeUpward(at Point, size float64, colour color.Color, text string) {
	c.target.Push()
	defer c.target.Pop()
	c.target.Translate(at.vg())
	c.target.Rotate(math.Pi / 2)
	c.write(Point{}, alignCentre, size, colour, text)
}

// traceGlyphs draws text as the outlines of its letters.
func (c *canvas) traceGlyphs(at Point, size float64, text string) {
	const em = 1 << 10 // pixels, so many that rounding to them does not show
	place := func(p fixed.Point26_6) vg.Point {
		return Point{at.X + size*float64(p.X)/(64*em), at.Y - size*float64(p.Y)/(64*em)}.vg()
	}
	for _, r := range text {
		glyph, _ := c.typeface.GlyphIndex(nil, r)                   // an error gives the glyph for the unknown,
		segments, _ := c.typeface.LoadGlyph(nil, glyph, em<<6, nil) // and here a blank
		var path vg.Path
		var last vg.Point
		for _, s := range segments {
			switch to := place(s.Args[0]); s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to)
			case sfnt.SegmentOpLineTo:
				path.Line(to)
			default: // TrueType curves are quadratic, and those of PDF cubic
				end := place(s.Args[1])
				path.CubeTo(last.Add(to.Sub(last).Scale(2.0/3)), end.Add(to.Sub(end).Scale(2.0/3)), end)
			}
			last = path[len(path)-1].Pos
		}
		if len(path) > 0 {
			c.target.Fill(path)
		}
		at.X += c.measure(size)(string(r))
	}
}
