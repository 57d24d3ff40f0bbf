package datafile

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
)

// The layout is found from this much of a file: enough to get past any title, and quick to try in every way.
const (
	headLines = 500
	headBytes = 1 << 20
)

// openText reads JSON lines, or cells between separators.
func (q request) openText(lines *lineReader) (*sheet, error) {
	head, first, err := readHead(lines)
	if err != nil {
		return nil, err
	}
	source := replay(head, lines.next)
	if strings.HasPrefix(first, "{") {
		if whole := strings.Join(head, "\n"); q.roles[0].labels == ifAny && len(head) < headLines && isWeightsObject(whole) {
			return inlineSheet(whole), nil
		}
		return openJSONLines(head, source), nil
	}
	t, err := q.findSeparator(head)
	if err != nil {
		return nil, err
	}
	d := &delimited{splitter: splitter{nextLine: source, separator: t.separator}, width: t.width, known: q.roles[0].known}
	d.notebook = t.notebook
	if err := d.findLayout(q, t); err != nil {
		return nil, err
	}
	s := &sheet{columns: d.columns, next: d.nextRow}
	if t.separator == ';' {
		s.decimal = ','
	}
	s.notes = func() []string {
		if lines.legacy && q.roles[0].labels != never {
			return append(d.notes, "it is not UTF-8, and was read as Windows-1252")
		}
		return d.notes
	}
	if len(q.roles) == 1 && q.Column == "" && len(t.records) == 1 && len(head) < headLines && t.width > 1 && d.header == nil {
		return transposed(s, t.records[0]), nil
	}
	return s, nil
}

// isWeightsObject reports whether text is one JSON object from values to weights.
func isWeightsObject(text string) bool {
	var weights map[string]float64
	return json.Unmarshal([]byte(text), &weights) == nil
}

// readHead returns the first lines, and the first that is neither empty nor a comment.
func readHead(lines *lineReader) (head []string, first string, err error) {
	for count, size := 0, 0; count < headLines && (size < headBytes || count < 2); {
		line, err := lines.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, "", err
		}
		head = append(head, line)
		if text := strings.TrimSpace(line); text != "" && (!isComment(text) || count > 0) {
			if count++; count == 1 {
				first = text
			}
			size += len(line)
		}
	}
	if len(head) == 0 {
		return nil, "", faultf(0, "there are no values in it")
	}
	return head, first, nil
}

// transposed turns a file that is one row of values into one column.
func transposed(s *sheet, only record) *sheet {
	cells := only.cells
	s.columns = []heading{{content: numbers}}
	s.next = func() (row, error) {
		if len(cells) == 0 {
			return row{}, io.EOF
		}
		r := row{only.line, cells[:1]}
		cells = cells[1:]
		return r, nil
	}
	return s
}

// delimited reads the rows of a text file, once its layout is known.
type delimited struct {
	splitter
	columns []heading
	header  []cell
	known   []string // labels, which may look like comments
	start   int      // the line of the first row
	width   int
	needed  int // cells that a row must have; those after them are empty throughout
	notebook
	rowLikeSeen bool

	blanks int    // empty lines of a single column that are still to be reported as missing values
	held   record // the row after them
}

func (d *delimited) commaHint(want, got int) string {
	if d.separator == ',' && got > want {
		return "; a number with a comma in it needs quotes, or semicolons between the cells"
	}
	return ""
}

func (d *delimited) isComment(r record) bool {
	if !isComment(r.text) || slices.Contains(d.known, r.text) {
		return false
	}
	return len(r.cells) != d.width || d.columns[0].content != words || !isTaggedRow(r)
}

// noteRowLike points out the first comment that has the shape of a row with a label.
func (d *delimited) noteRowLike(r record) {
	if !d.rowLikeSeen && !d.blankSeparated() && len(r.cells) == d.width && d.columns[0].content == words && r.cells[d.width-1].isNumber() {
		d.rowLikeSeen = true
		d.notef("skipped %s on line %d as a comment; if it is a row, put its label in quotes", excerpt(r.text), r.line)
	}
}

// nextRow returns the next row of values. Between the values of a single column, an empty line is
// what a spreadsheet makes of an empty cell.
func (d *delimited) nextRow() (row, error) {
	for d.held.cells == nil {
		r, err := d.next()
		switch {
		case err != nil:
			return row{}, err
		case r.cells != nil && d.isComment(r):
			d.noteRowLike(r)
		case r.line < d.start:
		case r.cells == nil:
			if d.width == 1 && r.text == "" {
				d.blanks++
			}
		case !d.repeatsHeader(r):
			d.held = r
		}
	}
	if d.blanks > 0 {
		d.blanks--
		return row{d.held.line - d.blanks - 1, []cell{{}}}, nil
	}
	r := d.held.row
	d.held.cells = nil
	return r, d.checkWidth(&r)
}

// repeatsHeader lets files be joined, as the shards of a run are.
func (d *delimited) repeatsHeader(r record) bool {
	return len(r.cells) == len(d.header) && slices.Equal(r.cells, d.header) && !r.hasNumber()
}

func (d *delimited) checkWidth(r *row) error {
	count := len(r.cells)
	if count == d.width {
		return nil
	}
	if count < d.needed || count > d.width && slices.ContainsFunc(r.cells[d.width:], func(c cell) bool { return c.text != "" }) {
		return faultf(r.line, "%s has %s, but the other rows have %d%s",
			excerpt(d.held.text), plural(count, "cell"), d.width, d.commaHint(d.width, count))
	}
	r.cells = append(r.cells, make([]cell, max(d.width-count, 0))...)
	return nil
}
