package datafile

import (
	"errors"
	"io"
	"slices"
	"strings"
)

// The separators that are not a byte of their own.
const (
	wholeLine byte = 0   // the file has one column
	gaps      byte = 1   // two or more spaces, between aligned columns whose text has single ones
	lastSpace byte = 2   // between a label of several words and its weight
	spaces    byte = ' ' // any run of spaces and tabs
)

// maxQuotedLines bounds a quoted cell, so that a quote that is never closed is found near its place.
const maxQuotedLines = 200

// A splitter cuts lines into cells. It is not encoding/csv, which knows no runs of spaces, nor spaces
// after a closing quote, and does not tell whether a cell was quoted.
type splitter struct {
	nextLine  func() (string, error)
	separator byte
	line      int
	cells     []cell
}

// A record is a row of a text file. It has no cells if it is empty.
type record struct {
	row
	text string // its first line, trimmed
}

// next returns the next record, which is valid until the next call.
func (s *splitter) next() (record, error) {
	line, err := s.nextLine()
	if err != nil {
		return record{}, err
	}
	s.line++
	r := record{row: row{line: s.line}, text: strings.TrimSpace(line)}
	if isRule(r.text) {
		return r, nil
	}
	if s.separator != '\t' {
		line = r.text
	}
	s.cells = s.cells[:0]
	if err := s.split(undress(line), isComment(r.text)); err != nil {
		return r, err
	}
	for _, c := range s.cells {
		if c.text != "" || len(s.cells) == 1 && c.quoted {
			r.cells = s.cells
			break
		}
	}
	return r, nil
}

// isComment reports whether a trimmed line starts as comments do. A spreadsheet's #N/A and #DIV/0! are cells.
func isComment(text string) bool {
	if text == "" || text[0] != '#' {
		return strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//")
	}
	for _, failure := range []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"} {
		if strings.HasPrefix(text, failure) {
			return false
		}
	}
	return true
}

// isRule reports whether a trimmed line only draws a line, as Markdown does under a header and around code.
func isRule(text string) bool {
	return strings.HasPrefix(text, "```") || len(text) >= 3 && !isDigit(text[len(text)-1]) && strings.Trim(text, "-=+|: ") == "" &&
		(strings.Contains(text, "---") || strings.Contains(text, "==="))
}

// undress removes a comment after the last number, and the brackets of a list.
func undress(line string) string {
	if at := strings.IndexByte(line, '#'); at > 0 && strings.Count(line[:at], `"`)%2 == 0 {
		before := strings.TrimRight(line[:at], " \t")
		if before != "" && len(before) < at && isDigit(before[len(before)-1]) && !resemblesNumber(line[at+1:]) { // "Flat 1 #2" is a label
			line = before
		}
	}
	if len(line) > 2 && line[0] == '[' && line[len(line)-1] == ']' && resemblesNumber(strings.TrimSpace(line[1:])) {
		line = strings.TrimSpace(line[1 : len(line)-1])
	}
	return line
}

// split appends the cells of line. A quote in a comment never reaches to the next line.
func (s *splitter) split(line string, comment bool) error {
	for {
		var c cell
		if opened, ok := strings.CutPrefix(strings.TrimLeft(line, " "), `"`); ok && !comment {
			var err error
			if c.text, line, err = s.unquote(opened); err != nil {
				return err
			}
			c.quoted = true
		}
		text, rest, more := s.cut(line)
		if text = strings.TrimSpace(text); text != "" && c.quoted {
			text, c.quoted = `"`+c.text+`" `+text, false // as in: "Big" Joe
		}
		if !c.quoted {
			c.text = text
		}
		s.cells = append(s.cells, c)
		if line = rest; !more {
			return nil
		}
	}
}

func (s *splitter) cut(line string) (text, rest string, more bool) {
	at := -1
	switch s.separator {
	case wholeLine:
	case gaps:
		at = strings.Index(line, "  ")
	case lastSpace:
		at = strings.LastIndexAny(line, " \t")
	case spaces:
		at = strings.IndexAny(line, " \t")
	default:
		at = strings.IndexByte(line, s.separator)
	}
	if at < 0 {
		return line, "", false
	}
	if s.blankSeparated() {
		rest = strings.TrimLeft(line[at:], " \t")
		return line[:at], rest, rest != ""
	}
	return line[:at], line[at+1:], true
}

func (s *splitter) blankSeparated() bool {
	return slices.Contains([]byte{spaces, gaps, lastSpace}, s.separator)
}

// unquote reads up to the closing quote, over further lines if need be, and returns what follows it.
func (s *splitter) unquote(line string) (text, rest string, err error) {
	start := s.line
	var unquoted strings.Builder
	for s.line-start < maxQuotedLines {
		before, after, closed := strings.Cut(line, `"`)
		unquoted.WriteString(before)
		switch {
		case strings.HasPrefix(after, `"`):
			unquoted.WriteByte('"')
			line = after[1:]
			continue
		case closed:
			return unquoted.String(), after, nil
		}
		if line, err = s.nextLine(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return "", "", err
		}
		s.line++
		unquoted.WriteByte('\n')
	}
	return "", "", faultf(start, "a quote is opened and never closed")
}
