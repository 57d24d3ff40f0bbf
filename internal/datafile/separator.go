package datafile

import (
	"io"
	"slices"
	"strconv"
	"strings"
)

// A trial is the first lines of a file, cut at one separator.
type trial struct {
	separator byte
	records   []record // neither empty nor comments
	comments  []record
	width     int      // the commonest number of cells among the records that hold a number
	body      []record // those that hold a number and have that width
	header    bool     // the record above the body has that width too
	notebook           // why this separator, if that was open to doubt
}

// replay returns a source of the lines, and then of those of rest.
func replay(lines []string, rest func() (string, error)) func() (string, error) {
	return func() (string, error) {
		if len(lines) == 0 {
			return rest()
		}
		line := lines[0]
		lines = lines[1:]
		return line, nil
	}
}

func try(head []string, separator byte) trial {
	t := trial{separator: separator}
	s := splitter{nextLine: replay(head, func() (string, error) { return "", io.EOF }), separator: separator}
	for r, err := s.next(); err == nil; r, err = s.next() {
		r.cells = slices.Clone(r.cells)
		if isComment(r.text) && !isTaggedRow(r) {
			t.comments = append(t.comments, r)
		} else if r.cells != nil {
			t.records = append(t.records, r)
		}
	}
	t.body = slices.DeleteFunc(slices.Clone(t.records), func(r record) bool { return !r.hasNumber() })
	t.width = commonestWidth(t.body)
	t.body = slices.DeleteFunc(t.body, func(r record) bool { return len(r.cells) != t.width })
	if len(t.body) == 0 {
		t.width = commonestWidth(t.records)
	} else if at := t.index(t.body[0]); at > 0 {
		t.header = len(t.records[at-1].cells) == t.width
	}
	return t
}

// isTaggedRow reports whether a line that starts like a comment may be a row all the same, such as
// "#ff0000,3". It is one only in a file whose first column is text.
func isTaggedRow(r record) bool {
	if len(r.cells) < 2 {
		return false
	}
	switch tag := r.cells[0].text; {
	case tag == "", strings.ContainsAny(tag[1:], "# =:"):
		return false
	case len(tag) == 1 && (len(r.cells) > 2 || strings.HasPrefix(r.text, tag+" ")): // but "#,3" counts a character
		return false
	}
	return r.cells[len(r.cells)-1].isNumber()
}

func (r record) hasNumber() bool { return slices.ContainsFunc(r.cells, cell.isNumber) }

func (t trial) index(r record) int {
	return slices.IndexFunc(t.records, func(other record) bool { return other.line == r.line })
}

// commonestWidth returns the number of cells that most records have. It gives a tie to the width that got there first,
// but not to that of a single record, which may be a title.
func commonestWidth(records []record) (width int) {
	seen := map[int]int{}
	for _, r := range records {
		n := len(r.cells)
		if seen[n]++; seen[n] > seen[width] || seen[width] == 1 && len(records) <= 2 && !records[0].cells[0].isNumber() {
			width = n
		}
	}
	return width
}

// score counts the records that the separator explains. A header only breaks a tie.
func (t trial) score() int {
	if t.header {
		return 2*len(t.body) + 1
	}
	return 2 * len(t.body)
}

// numbersPerCell is the share of the body's cells that are numbers.
func (t trial) numbersPerCell() float64 {
	count := 0
	for _, r := range t.body {
		for _, c := range r.cells {
			if c.isNumber() {
				count++
			}
		}
	}
	return float64(count) / float64(len(t.body)*t.width)
}

// beats reports whether t explains a file better than best, whose separator is rarer in text.
func (t trial) beats(best trial) bool {
	if t.separator == ':' && len(t.body) > 0 && strings.Contains(t.body[0].text, ": ") && best.separator == spaces {
		return t.score() >= best.score()
	}
	if t.separator == spaces && best.separator == '\t' && len(best.body) > 0 && t.width == best.width && t.hasOnlyATitleOver(best) {
		return false
	}
	if t.score() != best.score() || best.separator != ',' || t.separator != spaces {
		return t.score() > best.score()
	}
	// "1,5 2,5" and "heads 0,5" have spaces between their cells; "1, 2" and "Room 1,5" have commas.
	if ours, theirs := t.numbersPerCell(), best.numbersPerCell(); ours != theirs {
		return ours > theirs
	}
	return !slices.ContainsFunc(t.body, func(r record) bool { return !strings.HasPrefix(r.cells[t.width-1].text, "0,") })
}

// hasOnlyATitleOver reports whether all the rows that t has more than other are words above other's.
func (t trial) hasOnlyATitleOver(other trial) bool {
	extra := len(t.body) - len(other.body)
	return extra > 0 && t.body[extra].line == other.body[0].line && !t.body[extra-1].cells[0].isNumber()
}

// filled counts the columns of the body that are not empty throughout.
func (t trial) filled() (count int) {
	for i := range t.width {
		if slices.ContainsFunc(t.body, func(r record) bool { return r.cells[i].text != "" }) {
			count++
		}
	}
	return count
}

// findSeparator returns the trial that explains the first lines best.
func (q request) findSeparator(head []string) (trial, error) {
	if declared, ok := strings.CutPrefix(strings.Trim(head[0], `"`), "sep="); ok && len(declared) == 1 { // Excel's
		head[0] = ""
		return try(head, declared[0]), nil
	}
	separators := "\t;|," + string([]byte{spaces, gaps})
	if q.roles[0].labels == ifAny {
		separators += ":" // as in an inline table
	}
	if q.Decimal == "," {
		separators = strings.Replace(separators, ",", "", 1)
	}
	single := try(head, wholeLine)
	best := trial{}
	for _, separator := range []byte(separators) {
		if t := try(head, separator); t.width > 1 && (best.width == 0 || t.beats(best)) {
			best = t
		}
	}
	if q.roles[0].labels == ifAny && q.Column == "" && best.separator == spaces {
		if t := try(head, lastSpace); t.isPhrasesAndWeights(best) {
			return t, nil
		}
	}
	switch {
	case best.width == 0:
		return single, nil
	case q.roles[0].labels == always && q.Column == "" && slices.ContainsFunc(single.records, func(r record) bool { return q.isKnown(r.cells[0]) }):
		return single, nil
	case len(best.body) == 0 && len(single.body) == 0:
		return findSeparatorOfWords(head, single), nil
	case len(q.roles) > 1 && len(best.body) > 0 || len(best.body) > len(single.body):
		return best, nil
	case len(best.body) < len(single.body) && !q.headsColumns(best):
		return single, nil
	}
	return q.oneColumnOrMany(single, best)
}

// isPhrasesAndWeights reports whether t, cut at the last space, has labels such as "New York" where
// cutting at every space gives rows of unequal width. One such line at the top may be a title.
func (t trial) isPhrasesAndWeights(everySpace trial) bool {
	widths := map[int]bool{}
	for _, r := range t.body[min(1, len(t.body)):] {
		words := strings.Fields(r.cells[0].text)
		if slices.ContainsFunc(words, func(word string) bool { return cell{text: word}.isNumber() }) {
			return false
		}
		widths[len(words)+1] = true
	}
	return t.width == 2 && len(widths) > 1 && len(t.body) > len(everySpace.body)
}

// headsColumns reports whether the header is plainly several names, even if some row is a single
// number: "a,b" is, but "height, cm" is not.
func (q request) headsColumns(t trial) bool {
	if len(t.body) == 0 {
		return false
	}
	above := t.records[:t.index(t.body[0])]
	at := slices.IndexFunc(above, func(r record) bool { return len(r.cells) == t.width })
	if at < 0 {
		return false
	}
	header := above[at]
	return !strings.Contains(header.text, " ") || slices.ContainsFunc(header.cells, func(c cell) bool { return q.names(c.text) })
}

func (q request) isKnown(c cell) bool { return slices.Contains(q.roles[0].known, c.label()) }

// findSeparatorOfWords serves a file with no numbers, where a space is more likely part of a label.
func findSeparatorOfWords(head []string, single trial) trial {
	for _, separator := range []byte("\t;|,") {
		if t := try(head, separator); t.width > 1 {
			return t
		}
	}
	return single
}

// oneColumnOrMany decides about lines such as "1,5" and "1 234", which are one number or two.
func (q request) oneColumnOrMany(single, many trial) (trial, error) {
	position, _ := strconv.Atoi(q.Column)
	first := many.body[0]
	at := many.index(first)
	named := slices.ContainsFunc(single.records, func(r record) bool { return !r.hasNumber() && q.names(r.cells[0].text) })
	leadingZero := slices.ContainsFunc(many.body, func(r record) bool {
		last := r.cells[many.width-1].text
		return len(last) > 1 && last[0] == '0' && isDigit(last[1])
	})
	switch {
	case many.filled() == 1 && len(many.body) == len(single.body): // a separator beside each number
		return many, nil
	case named || leadingZero && position < 2 && !q.headsColumns(many):
		return single, nil
	case q.headsColumns(many) || position > 1 || position == 0 && q.Column != "":
		return many, nil
	case q.Decimal != "" && position == 0:
		return single, nil
	case at > 0 && !many.header && many.records[at-1].line == first.line-1:
		single.notef("took %s for one number, since the header has one name", excerpt(first.text))
		return single, nil
	case position == 1:
		return many, nil
	}
	return trial{}, faultf(first.line, "%s is ambiguous: one number or %d columns? Add a header, or give --decimal comma, or --column",
		excerpt(first.text), many.width)
}
