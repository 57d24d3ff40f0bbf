package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		want string
	}{
		{Axis{Low: -0.31, High: 0.31}, "x: -0.3 -0.2 -0.1 0 0.1 0.2 0.3"},
		{Axis{High: 0.0021}, "x: 0 0.0005 0.001 0.0015 0.002"},
		{Axis{High: 1.6e-4}, "x: 0 2e-5 4e-5 6e-5 8e-5 1e-4 1.2e-4 1.4e-4 1.6e-4"},
		{Axis{Low: 0.4, High: 3.6, Whole: true}, "x: 1 2 3"},
		{Axis{Low: 1e9 - 2.5, High: 1e9 + 2.5, Whole: true, Remark: "close-up"}, "x - 1e9 (close-up): -2 -1 0 1 2"},
		{Axis{Low: -1e9 - 2.5, High: -1e9 + 2.5, Whole: true}, "x + 1e9: -2 -1 0 1 2"},
		{Axis{Low: -1.7e308, High: 1.7e308}, "x: -1.5e308 -1e308 -5e307 0 5e307 1e308 1.5e308"},
		{Axis{Low: 0.9, High: 120, Log: true}, "x: 1 2 5 10 20 50 100"},
		{Axis{Low: 5e-324, High: 2, Log: true}, "x: 1e-300 1e-250 1e-200 1e-150 1e-100 1e-50 1"},
		{Axis{Low: -0.5, High: 1.5, Names: []string{"a\nb", strings.Repeat("long", 20)}}, "x: a b " + strings.Repeat("long", 8) + "…"},
	} {
		c.axis.Label = "x"
		s := c.axis.scaleFor(70, func(text string) float64 { return textWidth(text) + 2 })
		got := s.label + ":"
		for _, tick := range s.ticks {
			got += " " + tick.text
		}
		if got != c.want {
			t.Errorf("from %g to %g:\n got %s\nwant %s", c.axis.Low, c.axis.High, got, c.want)
		}
	}
}

func TestLinesAreCutAtTheAxes(t *testing.T) {
	panel := Panel{X: Axis{High: 4}, Y: Axis{High: 4}}
	got := panel.strokes([]Point{{-2, 1}, {1, 1}, {1, math.Inf(1)}, {3, 8}, {3, 2}, {math.NaN(), 0}, {4, 0}, {4, 1}})
	want := [][]Point{{{0, 0.25}, {0.25, 0.25}, {0.25, 1}}, {{0.75, 1}, {0.75, 0.5}}, {{1, 0}, {1, 0.25}}}
	same := func(a, b Point) bool { return math.Hypot(a.X-b.X, a.Y-b.Y) < 1e-9 }
	if !slices.EqualFunc(got, want, func(a, b []Point) bool { return slices.EqualFunc(a, b, same) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// awkward is text that means something to XML, PDF, LaTeX or a terminal.
const awkward = `x<0 && y>"1" </text> $\a{ (日本) é` + "\x1b[2J\xff"

// example has a bar over the left half, up to half the height, and a level line above it.
func example(title string) *Figure {
	return &Figure{Title: title, Captions: []string{"A caption."}, Rows: [][]Panel{{{
		X: Axis{Label: "x", High: 2}, Y: Axis{Label: "y", High: 1},
		Layers: []Layer{
			{Mark: Area, Name: "bar", Points: []Point{{0, 0}, {0, 0.45}, {1, 0.45}, {1, 0}}},
			{Mark: Line, Name: "line", Points: []Point{{-1, 0.99}, {3, 0.99}}},
			{Mark: Pins, Points: []Point{{1.5, 0.7}}, Labels: []string{"pin"}},
		},
	}}}}
}

func TestTerminalPicture(t *testing.T) {
	want := `A title
░░ bar   ⠤⠤ line

        y
       1┤⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉⠉
        │                ● pin
     0.5┤░░░░░░░░░░░     │
        │░░░░░░░░░░░     │
       0┤░░░░░░░░░░░     │
        └┬────┬─────┬────┬────┬
         0   0.5    1   1.5   2
                   x
A caption.
`
	if got := (Terminal{Width: 32, Height: 5}).Render(example("A title")); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTerminalKeepsToItsWidth(t *testing.T) {
	f := example(strings.Repeat(awkward, 9))
	panel := f.Rows[0][0]
	panel.X.Label, panel.Y.Label, panel.X.Names = f.Title, f.Title, []string{f.Title, "日本語", "c"}
	panel.Layers = append(panel.Layers, Layer{Mark: Heat, Name: f.Title, Cells: [][]float64{{0, 1}, {0.5, 0.1}}})
	f.Rows = append(f.Rows, []Panel{panel, panel, panel})
	for width := LeastWidth; width < 130; width++ {
		for line := range strings.Lines((Terminal{Width: width, Height: 8}).Render(f)) {
			if textWidth(line) > float64(width+1) || strings.Contains(line, "\x1b") {
				t.Fatalf("at a width of %d: %q", width, line)
			}
		}
	}
}

func render(t *testing.T, format string, f *Figure) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := (Image{format, 6, 3}).Render(&file, f); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestTextStaysTextInSVG(t *testing.T) {
	var texts []string
	for decoder := xml.NewDecoder(render(t, SVG, example(awkward))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	if want := `x<0 && y>"1" </text> $\a{ (日本) é` + "\ufffd[2J\ufffd"; !slices.Contains(texts, want) {
		t.Errorf("no text is %q", want)
	}
}

func TestLabelsKeepClearOfOtherPins(t *testing.T) {
	p := &imagePanel{width: 300, height: 100}
	pin := func(x, y float64) box { return box{Point{x - 2, 0}, Point{x + 2, y + 2}} }
	for _, c := range []struct {
		next box
		want Point
		ok   bool
	}{
		{pin(100, 50), Point{10, 47}, true}, // beside its own pin
		{pin(52, 50), Point{3, 55}, true},   // above both
		{pin(30, 90), Point{}, false},
	} {
		if got, ok := p.placeLabel(Point{5, 50}, 2, 40, []box{pin(5, 50), c.next}); ok != c.ok || ok && got.low != c.want {
			t.Errorf("beside %v the label is at %v, %v", c.next, got, ok)
		}
	}
}

func TestPNGShowsTheBarWhereItIs(t *testing.T) {
	picture, err := png.Decode(render(t, PNG, example(awkward)))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	isBar := func(x, y int) bool { return color.NRGBAModel.Convert(picture.At(size.X*x/100, size.Y*y/100)) == sky }
	if size.X != 6*dotsPerInch || !isBar(30, 62) || isBar(70, 62) || isBar(30, 35) {
		t.Errorf("the bar is not at the lower left of a picture of %v", size)
	}
}

func TestPDFIsWhole(t *testing.T) {
	if file := render(t, PDF, example(awkward)).String(); !strings.HasPrefix(file, "%PDF-") || !strings.HasSuffix(file, "%%EOF\n") {
		t.Error("no header, or no trailer")
	}
}

func TestMissingGlyphsAreKnown(t *testing.T) {
	if (Image{Format: PNG}).Lacks(example("é λ ≤")) || !(Image{Format: PDF}).Lacks(example("日本")) || (Image{Format: SVG}).Lacks(example("日本")) {
		t.Error("only PNG and PDF lack glyphs, and only those beyond the European scripts")
	}
}
