package expr

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A SyntaxError says why a text is no formula, or could be read as more than one.
type SyntaxError struct {
	Text    string // as typed
	Offset  int    // of the place in Text, in bytes
	Problem string
	Mend    string // the likely mend; may be empty, or have several lines
}

// excerptReach is how many characters are shown on each side of the place, to fit 80 columns.
const excerptReach = 35

// Error returns the problem, an excerpt of the text with a caret under the place, and the mend.
func (e *SyntaxError) Error() string {
	message := e.Problem
	if strings.TrimSpace(e.Text) != "" {
		offset := min(max(e.Offset, 0), len(e.Text))
		before, after := visible(e.Text[:offset]), visible(e.Text[offset:])
		if len(before) > excerptReach {
			before = append([]rune("..."), before[len(before)-excerptReach:]...)
		}
		if room := 2*excerptReach - len(before); len(after) > room {
			after = append(after[:room], []rune("...")...)
		}
		message += "\n  " + string(before) + string(after) + "\n  " + strings.Repeat(" ", columns(before)) + "^"
	}
	if e.Mend != "" {
		message += "\n" + e.Mend
	}
	return message
}

// visible returns text on one line, with nothing in it that would act on a terminal.
func visible(text string) []rune {
	runes := []rune(text)
	for i, r := range runes {
		if !unicode.IsPrint(r) {
			runes[i] = ' '
		}
	}
	return runes
}

// columns returns the width of text on a terminal.
func columns(text []rune) int {
	total := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		case !unicode.Is(unicode.Mn, r):
			total++
		}
	}
	return total
}
