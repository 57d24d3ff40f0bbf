package datafile

import (
	"math"
	"strings"
)

// marks settles what the points and commas of one file mean, from the numerals that leave no doubt.
type marks struct {
	decimal byte
	witness string // the numeral that showed it, or "" if it was given
	line    int
	likely  byte // the mark that the kind of file suggests, or 0
}

// observe takes note of a numeral that is not doubtful.
func (m *marks) observe(n numeral, text string, line int) error {
	switch {
	case n.mark == 0 || n.mark == m.decimal:
		return nil
	case m.decimal == 0:
		m.decimal, m.witness, m.line = n.mark, strings.Clone(text), line
		return nil
	case m.witness == "":
		return faultf(line, "%s is not a number if the decimal mark is %q", excerpt(text), string(m.decimal))
	}
	return faultf(line, "%s and %s on line %d have different decimal marks; use a point or a comma throughout",
		excerpt(text), excerpt(m.witness), m.line)
}

// doubts are a column's numerals such as 1,234. They stand in it as decimal fractions until the file
// has shown its decimal mark.
type doubts struct {
	rows         []doubt
	comma, point sighting // the first with each mark
}

type doubt struct {
	row   uint32
	comma bool
}

func (d *doubts) add(row int, mark byte, seen sighting) {
	d.rows = append(d.rows, doubt{uint32(row), mark == ','})
	first := &d.point
	if mark == ',' {
		first = &d.comma
	}
	if first.line == 0 {
		*first = seen
	}
}

// forget takes back the doubt about a last row that is skipped after all.
func (d *doubts) forget(row int) {
	if last := len(d.rows) - 1; last >= 0 && int(d.rows[last].row) == row {
		d.rows = d.rows[:last]
	}
}

// settleDoubts multiplies by a thousand the numerals whose mark turned out to group digits.
func (c *collector) settleDoubts(s *series) error {
	m, comma, point := &c.marks, s.doubts.comma, s.doubts.point
	if m.decimal == 0 && comma.line > 0 {
		if m.likely != ',' || point.line > 0 {
			return faultf(comma.line, "%s is ambiguous: is the comma a decimal mark, or does it group thousands? "+
				"Give --decimal comma or --decimal point", excerpt(comma.text))
		}
		m.decimal = ','
		c.notef("took the comma in %s for a decimal mark; if it is not, give --decimal point", comma.text)
	}
	if m.decimal == 0 && point.line > 0 && m.likely == ',' {
		c.notef("took the point in %s for a decimal mark; if it is not, give --decimal comma", point.text)
	}
	grouping := comma
	if m.decimal == ',' {
		grouping = point
	}
	if grouping.line > 0 && m.witness != "" {
		c.notef("took %s for thousands, since %s on line %d shows the decimal mark", grouping.text, m.witness, m.line)
	}
	for _, d := range s.doubts.rows {
		if d.comma != (m.decimal == ',') {
			s.Values[d.row] = math.Round(1000 * s.Values[d.row])
		}
	}
	s.doubts = doubts{}
	return nil
}
