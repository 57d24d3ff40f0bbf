package datafile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// findLayout tells the title, the header and the rows apart.
func (d *delimited) findLayout(q request, t trial) error {
	d.columns = classify(t)
	records := slices.DeleteFunc(t.records, func(r record) bool { return d.isComment(r) })
	if len(records) == 0 {
		return nil // reading will find no values, or the quote that swallowed them
	}
	records, err := d.withoutTitle(q, records)
	if err != nil {
		return err
	}
	first := d.firstRow(q, records)
	d.start = records[len(records)-1].line + 1
	if first < len(records) {
		d.start = records[first].line
	}
	if at := slices.IndexFunc(t.comments, func(r record) bool { return !d.isComment(r) }); at >= 0 {
		d.start = min(d.start, t.comments[at].line)
	}
	d.markRowNumbers(records, first, len(q.roles))
	above := records[:first]
	if err := d.findHeader(q, above, t.comments); err != nil {
		return err
	}
	if len(above) > 0 && d.header != nil && (d.width == 1 || q.Column != "" || d.namesMoreThanFirst()) {
		above = above[:len(above)-1]
	}
	if len(above) > 0 {
		d.notef("skipped %s of text above the values, from %s on", plural(len(above), "line"), excerpt(above[0].text))
	}
	for i, c := range d.columns {
		if c.content != blank {
			d.needed = i + 1
		}
	}
	return nil
}

// namesMoreThanFirst tells a header from a title or a label that is followed by empty cells.
func (d *delimited) namesMoreThanFirst() bool {
	return slices.ContainsFunc(d.columns[1:], func(h heading) bool { return h.name != "" || h.content == blank })
}

// classify says what each column holds, by the majority of its cells.
func classify(t trial) []heading {
	rows := t.body
	if len(rows) == 0 {
		rows = t.records
	}
	columns := make([]heading, t.width)
	for i := range columns {
		var numeric, other int
		for _, r := range rows {
			switch {
			case i >= len(r.cells) || r.cells[i].isMissing():
			case r.cells[i].isNumber():
				numeric++
			default:
				other++
			}
		}
		if other > numeric {
			columns[i].content = words
		} else if numeric > 0 {
			columns[i].content = numbers
		}
	}
	return columns
}

// tally counts the numbers and the words that r has in the columns of numbers.
func (d *delimited) tally(r record) (numeric, other int) {
	for i, c := range r.cells[:min(len(r.cells), d.width)] {
		switch {
		case d.columns[i].content != numbers || c.isMissing():
		case c.isNumber():
			numeric++
		default:
			other++
		}
	}
	return numeric, other
}

// firstRow returns the index of the first record that is data. A row that is broken must count as
// data, so that it is reported rather than skipped as a title.
func (d *delimited) firstRow(q request, records []record) int {
	full := func(r record) bool { return len(r.cells) == d.width }
	first := slices.IndexFunc(records, func(r record) bool {
		numeric, other := d.tally(r)
		return full(r) && numeric > 0 && other == 0
	})
	if q.roles[0].labels == always && d.width == 1 {
		// A header may read like a label, but in our CSV only labels are in quotes.
		if top := records[0].cells[0]; q.isKnown(top) && (top.quoted || !records[len(records)-1].cells[0].quoted) {
			return 0
		}
		return 1
	}
	if first < 0 { // no numbers: the first whole record is the header
		if first = slices.IndexFunc(records, func(r record) bool { return full(r) && !r.hasNumber() }); first < 0 {
			return 0
		}
		return first + 1
	}
	if r := records[first]; d.isNumericHeader(q, r, first == 0 || records[first-1].line < r.line-1 || !full(records[first-1])) {
		return first + 1
	}
	for first > 0 && d.isFaultyRow(q, records[:first]) {
		first--
	}
	return first
}

// isNumericHeader reports whether r, which passes for a row, names columns with numbers: pandas
// writes ",0,1", and years are common too.
func (d *delimited) isNumericHeader(q request, r record, topmost bool) bool {
	if !topmost || d.width < 2 {
		return false
	}
	if position, err := strconv.Atoi(q.Column); err == nil && position > d.width {
		return slices.ContainsFunc(r.cells, func(c cell) bool { return c.text == q.Column })
	}
	for i, c := range r.cells[1:] {
		if c.text != strconv.Itoa(i) {
			return false
		}
	}
	return r.cells[0].text == "" && d.columns[0].content == numbers
}

// isFaultyRow reports whether the last of records, just above the first sound row, is a row as well:
// one with values missing or mistyped.
func (d *delimited) isFaultyRow(q request, records []record) bool {
	r := records[len(records)-1]
	var above record
	if len(records) > 1 {
		above = records[len(records)-2]
	}
	belowHeader := len(above.cells) == d.width
	numeric, other := d.tally(r)
	switch {
	case len(r.cells) != d.width:
		return numeric > 0 && other == 0 && (belowHeader || r.cells[0].isNumber())
	case slices.ContainsFunc(r.cells, func(c cell) bool { return !c.isNumber() && q.names(c.text) }):
		return false
	case other == 0: // unless it is a title that a spreadsheet has padded with empty cells
		return belowHeader || d.width == 1 || r.cells[0].isMissing() || r.cells[d.width-1].text != ""
	}
	// A title may have as many cells as the header by chance, but seldom looks like one and touches it.
	touchesHeader := belowHeader && above.line == r.line-1 && !strings.Contains(above.text, ", ") && !above.hasNumber() &&
		!slices.ContainsFunc(above.cells[1:], func(c cell) bool { return c.text == "" })
	for i, c := range r.cells {
		switch content := d.columns[i].content; {
		case content == numbers && !c.isNumber() && isMistyped(c.text, touchesHeader):
			return true
		case content == words && c.text != "" && touchesHeader && !d.blankSeparated(): // a line of units has nothing here
			return true
		}
	}
	return numeric > 0 && (belowHeader || !startsWithLetter(r.cells[0].text) || d.columns[0].content != numbers)
}

// isMistyped reports whether text, at the top of a column of numbers, is more likely a faulty value
// than a heading. "about 5" and "5 metres" are, if there is a heading already; "Run 7" is not.
func isMistyped(text string, headed bool) bool {
	if resemblesNumber(text) && countLetters(text) < 3 || strings.HasPrefix(text, "#") && !isComment(text) {
		return true
	}
	words := strings.Fields(text)
	return headed && len(words) == 2 && (cell{text: words[0]}.isNumber() || cell{text: words[1]}.isNumber() && text == strings.ToLower(text))
}

func countLetters(text string) (count int) {
	for _, r := range text {
		if unicode.IsLetter(r) {
			count++
		}
	}
	return count
}

func startsWithLetter(text string) bool { return strings.IndexFunc(text, unicode.IsLetter) == 0 }

// markRowNumbers recognizes a first column that has no name and can be spared.
func (d *delimited) markRowNumbers(records []record, first, wanted int) {
	if first == 0 || first == len(records) || d.width <= wanted {
		return
	}
	header := records[first-1].cells
	unnamed := len(header) == d.width && (header[0].text == "" || header[0].text == "Unnamed: 0")
	cells := records[first].cells
	fromR := len(header) == d.width-1 && cells[0].quoted && slices.ContainsFunc(cells, func(c cell) bool { return !c.quoted })
	if d.columns[0].content == numbers && (unnamed || fromR) {
		d.columns[0].content = rowNumbers
	}
}

// findHeader names the columns after the record above the rows; or after one further up, above a
// line of units, if that has the name that was asked for; or after a comment, as NumPy writes it.
func (d *delimited) findHeader(q request, above, comments []record) error {
	var candidates [][]cell
	for i, r := range slices.Backward(above) {
		cells := r.cells
		for len(cells) > d.width && cells[len(cells)-1].text == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) == d.width-1 && d.columns[0].content == rowNumbers { // R leaves out their heading
			cells = append([]cell{{}}, cells...)
		}
		fits := len(cells) <= d.width && !slices.ContainsFunc(d.columns[len(cells):], func(h heading) bool { return h.content != blank })
		if fits {
			candidates = append(candidates, cells)
		} else if i == len(above)-1 && len(cells) > 1 && !d.blankSeparated() && r.line == d.start-1 {
			return faultf(d.start, "there are %s, but the header has %d%s", plural(d.width, "cell"), len(cells), d.commaHint(len(cells), d.width))
		}
	}
	for _, r := range slices.Backward(comments) {
		s := splitter{separator: d.separator}
		if r.line < d.start && s.split(strings.TrimLeft(r.text, "#%/ "), true) == nil && len(s.cells) == d.width {
			candidates = append(candidates, s.cells)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	d.header = candidates[max(0, slices.IndexFunc(candidates, func(cells []cell) bool {
		return slices.ContainsFunc(cells, func(c cell) bool { return q.names(c.text) })
	}))]
	for i, c := range d.header {
		d.columns[i].name = strings.Clone(strings.TrimSpace(c.label()))
	}
	return nil
}
