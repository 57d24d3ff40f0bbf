package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/variate/variate/internal/chart"
)

// A surface is where a figure goes: a terminal, a text file or an image file.
type surface struct {
	path, format, size string

	terminal chart.Terminal
	image    chart.Image
}

const textFormat = "text"

func (s *surface) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&s.path, "output", "o", "", "write to `FILE`: .png, .svg, .pdf or .txt (default: the terminal)")
	cmd.Flags().StringVar(&s.format, "format", "", "`F` is png, svg, pdf or text (default: by extension)")
	cmd.Flags().StringVar(&s.size, "size", "", "`WxH` in characters, or for an image in inches (default: what fits)")
	completeWith(cmd, "format", []string{chart.PNG, chart.SVG, chart.PDF, textFormat})
	_ = cmd.MarkFlagFilename("output", chart.PNG, chart.SVG, chart.PDF, "txt") // it was just added
}

func (s *surface) isImage() bool { return s.format != textFormat }

// columns returns how many bars there is room for.
func (s *surface) columns() int {
	const barsPerInch = 15
	if s.isImage() {
		return int(s.image.Width * barsPerInch)
	}
	return s.terminal.Columns()
}

// settle picks the format and the size.
func (s *surface) settle(cmd *cobra.Command, stdout io.Writer) error {
	if s.path == "" && cmd.Flags().Changed("output") {
		return usageError("the name given to -o is empty")
	}
	width, height, onTerminal := terminalSize(stdout)
	onTerminal = onTerminal && isStdout(s.path)
	given := cmp.Or(s.format, strings.TrimPrefix(filepath.Ext(s.path), "."))
	switch s.format = strings.ToLower(given); s.format {
	case "", "txt", textFormat:
		s.format = textFormat
		return s.settleText(width, height, onTerminal)
	case chart.PNG, chart.PDF:
		if onTerminal {
			return usageError("%s is a binary format, and would garble the terminal; give -o FILE, or a pipe", s.format)
		}
	case chart.SVG:
	default:
		return usageError("a plot cannot be written as %q; choose from png, svg, pdf and txt", given)
	}
	return s.settleImage()
}

func (s *surface) settleImage() error {
	const (
		usual       = "7x4.5"
		least, most = 2, 30 // inches: the labels need the one, and a PNG of the other takes 150 MB to draw
	)
	width, height, ok := parseSize(cmp.Or(s.size, usual))
	if !ok || min(width, height) < least || max(width, height) > most {
		return usageError("--size is the width and the height of an image in inches, each from %d to %d, as in %s", least, most, usual)
	}
	s.image = chart.Image{Format: s.format, Width: width, Height: height}
	return nil
}

func (s *surface) settleText(width, height int, onTerminal bool) error {
	const (
		linesAround                = 9 // the title, legend, axes and a caption, and the next prompt
		fewestRows, usualRows      = 5, 20
		usualWidth, most           = 80, 1000
		fewestLines, largestFitted = linesAround + fewestRows, 200
	)
	if !onTerminal {
		columns, _ := strconv.Atoi(os.Getenv("COLUMNS")) // 0 unless it is a number
		width, height = columns, 0
	}
	width = min(max(cmp.Or(width, usualWidth), chart.LeastWidth), largestFitted)
	rows := min(max(cmp.Or(height, most)-linesAround, fewestRows), usualRows)
	if s.size != "" {
		w, h, ok := parseSize(s.size)
		if !ok || w < chart.LeastWidth || h < fewestLines || max(w, h) > most {
			return usageError("--size is the width and the height in characters, from %dx%d to %dx%[3]d", chart.LeastWidth, fewestLines, most)
		}
		width, rows = int(w), int(h)-linesAround
	}
	colour := onTerminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	s.terminal = chart.Terminal{Width: width, Height: rows, Colour: colour}
	return nil
}

func terminalSize(w io.Writer) (width, height int, ok bool) {
	if file, isFile := w.(*os.File); isFile {
		width, height, err := term.GetSize(int(file.Fd()))
		return width, height, err == nil
	}
	return 0, 0, false
}

func parseSize(text string) (width, height float64, ok bool) {
	first, second, _ := strings.Cut(strings.NewReplacer(",", "x", "×", "x", "X", "x").Replace(text), "x")
	width, errWidth := strconv.ParseFloat(first, 64)
	height, errHeight := strconv.ParseFloat(second, 64)
	return width, height, errWidth == nil && errHeight == nil && width > 0 && height > 0
}

func (a *app) show(ctx context.Context, s *surface, figure *chart.Figure) error {
	if s.size == "" {
		s.image = s.image.Fitted(figure)
	}
	if s.isImage() && s.image.Lacks(figure) {
		a.note("the font lacks some of the characters in the figure; an .svg would show them")
	}
	return a.save(ctx, s.path, func(_ context.Context, w io.Writer) error {
		if s.isImage() {
			return s.image.Render(w, figure)
		}
		_, err := io.WriteString(w, s.terminal.Render(figure))
		return err
	})
}
