package output

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// lines encodes the formats that give each row a line.
type lines struct {
	verbatim
	fields []field
	end    string
	json   bool
}

// A field is a column with all its constant text made ready.
type field struct {
	before string
	labels []string
}

func newLines(w io.Writer, columns []Column, separator string, quote func(string) string) *lines {
	l := &lines{verbatim: verbatim{w}, fields: make([]field, len(columns))}
	for i, c := range columns {
		if i > 0 {
			l.fields[i].before = separator
		}
		for _, label := range c.Labels {
			l.fields[i].labels = append(l.fields[i].labels, quote(label))
		}
	}
	return l
}

func startText(w io.Writer, columns []Column, _ uint64) (encoder, error) {
	return newLines(w, columns, "\t", Printable), nil
}

func startCSV(w io.Writer, columns []Column, _ uint64) (encoder, error) {
	return startSpreadsheet(w, columns, ",")
}

func startTSV(w io.Writer, columns []Column, _ uint64) (encoder, error) {
	return startSpreadsheet(w, columns, "\t")
}

func startSpreadsheet(w io.Writer, columns []Column, separator string) (encoder, error) {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
		if strings.ContainsFunc(c.Name, func(r rune) bool { return r != '_' && !unicode.In(r, unicode.L, unicode.N) }) {
			names[i] = quoteCell(c.Name)
		}
	}
	_, err := io.WriteString(w, strings.Join(names, separator)+"\n")
	return newLines(w, columns, separator, quoteCell), err
}

func startJSONLines(w io.Writer, columns []Column, _ uint64) (encoder, error) {
	l := newLines(w, columns, ",", QuoteJSON)
	l.fields[0].before, l.end, l.json = "{", "}", true
	for i, c := range columns {
		l.fields[i].before += QuoteJSON(c.Name) + ":"
	}
	return l, nil
}

func (l *lines) encode(buf []byte, block [][]float64) []byte {
	for row := range block[0] {
		for i := range l.fields {
			f, x := &l.fields[i], block[i][row]
			if f.before != "" {
				buf = append(buf, f.before...)
			}
			switch {
			case f.labels != nil:
				buf = append(buf, f.labels[int(x)]...)
			case l.json:
				buf = appendJSONNumber(buf, x)
			default:
				buf = AppendNumber(buf, x)
			}
		}
		if l.end != "" {
			buf = append(buf, l.end...)
		}
		buf = append(buf, '\n')
	}
	return buf
}

// Printable returns text as it is or, if it would break a line or steer a terminal, quoted with
// backslash escapes.
func Printable(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}

// quoteCell quotes text as RFC 4180 says. A spreadsheet runs a formula even inside quotes, so one
// gets an apostrophe in front.
func quoteCell(text string) string {
	if LooksLive(text) {
		text = "'" + text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// LooksLive reports whether a spreadsheet could take text for a formula. It sees through leading
// apostrophes, so that a reader can take off exactly the one that was put on.
func LooksLive(text string) bool {
	text = strings.TrimLeftFunc(text, func(r rune) bool { return r == '\'' || unicode.IsSpace(r) })
	isNumber := strings.Trim(text, "+-.0123456789") == "" && strings.LastIndexAny(text, "+-") <= 0
	return !isNumber && strings.IndexAny(text, "=+-@＝＋－＠") == 0
}

// QuoteJSON returns text as a JSON string, with < and & left readable.
func QuoteJSON(text string) string {
	var buf bytes.Buffer
	e := json.NewEncoder(&buf)
	e.SetEscapeHTML(false)
	_ = e.Encode(text) // a string always encodes
	return strings.TrimSuffix(buf.String(), "\n")
}

// A JSONNumber is a float64 that JSON can always hold: the infinities are "inf" and "-inf", and NaN is null.
type JSONNumber float64

// MarshalJSON implements [json.Marshaler].
func (x JSONNumber) MarshalJSON() ([]byte, error) { return appendJSONNumber(nil, float64(x)), nil }

func appendJSONNumber(buf []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return append(buf, "null"...)
	case math.IsInf(x, 0):
		return append(AppendNumber(append(buf, '"'), x), '"')
	}
	return AppendNumber(buf, x)
}

// WriteJSON writes a report as indented JSON, with the < and & of formulas left readable.
func WriteJSON[Report any](w io.Writer, report Report) error {
	e := json.NewEncoder(w)
	e.SetEscapeHTML(false)
	e.SetIndent("", "  ")
	return e.Encode(report)
}
