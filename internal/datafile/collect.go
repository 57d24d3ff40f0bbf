package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/variate/variate/internal/output"
)

// A collector turns the cells of the chosen columns into values.
type collector struct {
	series  []series
	marks   marks
	likely  byte // the decimal mark that the kind of file suggests, or 0
	missing int
	nans    int
	firstNA int // the line of the first missing value
	notes   []string
}

// A series is one column while it is collected.
type series struct {
	Column
	role
	content content
	at      int // its place in a row

	total  float64 // of the first summed values
	summed int

	// Numerals such as 1,234 wait here, as decimal fractions, until the file has shown its decimal mark.
	doubtful []doubt
	example  [2]sighting // the first of those with a comma, and with a point

	// While it is open whether the cells are labels, each distinct text is kept and Values are indices.
	asText bool
	index  map[string]int
	texts  []sighting
}

type doubt struct {
	row   uint32
	comma bool
}

// A sighting is a cell and the line where it was first seen.
type sighting struct {
	cell
	line int
}

func (q request) collect(s *sheet) (*Data, error) {
	chosen, err := q.choose(s.columns)
	if err != nil {
		// A row that cannot be read at all explains more than the columns that seem to be there.
		if _, broken := s.next(); broken != nil && !errors.Is(broken, io.EOF) {
			err = broken
		}
		return nil, err
	}
	if s.choose != nil {
		s.choose(chosen)
	}
	c := q.newCollector(s.columns, chosen)
	c.likely = s.decimal
	if err = c.readRows(s); err == nil {
		err = c.finish()
	}
	if fault, ok := errors.AsType[*Error](err); ok && s.unit != "" {
		fault.Place = strings.Replace(fault.Place, "line", s.unit, 1)
	}
	if err != nil {
		return nil, err
	}
	data := &Data{NaNs: c.nans}
	if s.notes != nil {
		data.Notes = s.notes()
	}
	if c.missing > 0 {
		data.Notes = append(data.Notes, fmt.Sprintf("skipped %s, the first at %s %d",
			plural(c.missing, "missing value"), cmp.Or(s.unit, "line"), c.firstNA))
	}
	data.Notes = append(data.Notes, c.notes...)
	for _, one := range c.series {
		data.Columns = append(data.Columns, one.Column)
	}
	return data, nil
}

func (q request) newCollector(columns []heading, chosen []int) *collector {
	c := &collector{series: make([]series, len(chosen))}
	if q.Decimal != "" {
		c.marks.decimal = q.Decimal[0]
	}
	for i, at := range chosen {
		s, h := &c.series[i], columns[at]
		*s = series{Column: Column{Name: h.name}, role: q.roles[i], content: h.content, at: at, index: map[string]int{}}
		s.asText = s.labels >= ifAny || s.labels == ifWords && h.content == words && q.names(h.name)
		for _, label := range s.known {
			s.intern(cell{text: label, literal: true}, 0)
		}
	}
	return c
}

func (c *collector) readRows(s *sheet) error {
	// After so many rows their number in all can be foreseen, and room made once. Growing step by
	// step would take three times the memory.
	const sampleRows, spare = 1 << 18, 1.1
	for rows := 0; ; rows++ {
		if rows == sampleRows && s.shareRead != nil {
			for i := range c.series {
				c.series[i].Values = slices.Grow(c.series[i].Values, int(spare*sampleRows/s.shareRead())-sampleRows)
			}
		}
		r, err := s.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := c.add(r); err != nil {
			return err
		}
	}
}

// add appends a whole row or, if a value is missing, nothing.
func (c *collector) add(r row) error {
	if c.isTotal(r) {
		c.notes = append(c.notes, fmt.Sprintf("skipped the total on line %d", r.line))
		return nil
	}
	rows, complete := len(c.series[0].Values), true
	for i := len(c.series) - 1; i >= 0 && complete; i-- { // labels last, so that those of skipped rows leave no trace
		s := &c.series[i]
		if cell := r.cells[s.at]; !s.asText {
			var err error
			if complete, err = c.addNumber(s, cell, r.line); err != nil {
				return err
			}
		} else if complete = s.typed || !cell.isMissingLabel() || slices.Contains(s.known, cell.text); complete {
			s.Values = append(s.Values, float64(s.intern(cell, r.line)))
		}
	}
	if complete {
		return c.checkOrder(rows, r.line)
	}
	for i := range c.series {
		c.series[i].truncate(rows)
	}
	c.missing++
	c.firstNA = cmp.Or(c.firstNA, r.line)
	return nil
}

func (s *series) truncate(rows int) {
	s.Values = s.Values[:rows]
	if last := len(s.doubtful) - 1; last >= 0 && int(s.doubtful[last].row) == rows {
		s.doubtful = s.doubtful[:last]
	}
}

// checkOrder leaves numerals in doubt to whoever takes the finished columns.
func (c *collector) checkOrder(row, line int) error {
	for i := 1; i < len(c.series); i++ {
		low, high := &c.series[i-1], &c.series[i]
		if high.above && len(low.doubtful)+len(high.doubtful) == 0 && high.Values[row] <= low.Values[row] {
			return faultf(line, "the high end, %s, must be above the low end, %s", output.Number(high.Values[row]), output.Number(low.Values[row]))
		}
	}
	return nil
}

// isTotal reports whether r is called a total and holds the sum of the last column so far.
func (c *collector) isTotal(r row) bool {
	if len(r.cells) < 2 || len(r.cells[0].text) > len("grand total:") || !startsWithLetter(r.cells[0].text) {
		return false
	}
	name := strings.TrimSuffix(r.cells[0].text, ":")
	if !slices.ContainsFunc([]string{"total", "totals", "grand total", "sum", "summe", "gesamt"},
		func(total string) bool { return strings.EqualFold(total, name) }) {
		return false
	}
	last := &c.series[len(c.series)-1]
	n, ok := parseNumeral(r.cells[last.at].text)
	if !ok || last.asText || len(last.Values) < 2 || len(c.notes) > 0 {
		return false
	}
	const rounding = 0.01 // percentages that are shown rounded miss their total by about this much
	sum := last.sum()
	return math.Abs(sum-n.value) <= rounding*math.Abs(sum) || n.doubtful && math.Abs(sum-1000*n.value) <= rounding*math.Abs(sum)
}

// sum adds only the values that came since it was last called, so that many totals cost no more than one.
func (s *series) sum() float64 {
	for ; s.summed < len(s.Values); s.summed++ {
		s.total += s.Values[s.summed]
	}
	return s.total
}

// addNumber reports false for a missing value.
func (c *collector) addNumber(s *series, cell cell, line int) (bool, error) {
	n, ok := numeral{value: cell.number}, cell.typed && !math.IsNaN(cell.number)
	if !cell.typed {
		if n, ok = parseNumeral(cell.text); !ok && s.weight {
			n, ok = parseFraction(cell.text)
		}
	}
	switch {
	case !ok && cell.isMissing():
		if cell.isNaN() {
			c.nans++
		}
		return false, nil
	case !ok:
		return false, s.notNumber(cell, line)
	case math.IsInf(n.value, 0) && !s.infinite:
		return false, faultf(line, "%s is not a finite number", excerpt(cell.label()))
	case n.doubtful && n.mark != c.marks.decimal:
		s.doubtful = append(s.doubtful, doubt{uint32(len(s.Values)), n.mark == ','})
		if first := &s.example[(n.mark-',')/2]; first.line == 0 {
			*first = sighting{cell, line}
		}
	case n.mark != c.marks.decimal:
		if err := c.marks.observe(n, cell.text, line); err != nil {
			return false, err
		}
	}
	s.Values = append(s.Values, n.value)
	return true, nil
}

func (s *series) notNumber(cell cell, line int) error {
	fault := faultf(line, "%s is not a number", excerpt(cell.text))
	if s.Name != "" {
		fault.Problem = fmt.Sprintf("%s in column %s is not a number", excerpt(cell.text), excerpt(s.Name))
	}
	if s.labels == ifWords && s.content == words && !resemblesNumber(cell.text) {
		fault.Problem += "; to draw labels, name their column with --column"
	}
	return fault
}

// finish settles what was left open.
func (c *collector) finish() error {
	if len(c.series[0].Values) == 0 {
		if c.missing > 0 {
			return faultf(0, "there are no values in it, only %d that are missing", c.missing)
		}
		return faultf(0, "there are no values in it")
	}
	if s := &c.series[0]; s.asText {
		if err := c.settleLabels(s); err != nil {
			return err
		}
	}
	for i := range c.series {
		if err := c.settleDoubts(&c.series[i]); err != nil {
			return err
		}
	}
	return nil
}

// settleDoubts multiplies by a thousand the numerals whose mark turned out to group digits.
func (c *collector) settleDoubts(s *series) error {
	comma, point := s.example[0], s.example[1]
	if c.marks.decimal == 0 && comma.line > 0 {
		if c.likely != ',' || point.line > 0 {
			return faultf(comma.line, "%s is ambiguous: is the comma a decimal mark, or does it group thousands? "+
				"Give --decimal comma or --decimal point", excerpt(comma.text))
		}
		c.marks.decimal = ','
		c.notes = append(c.notes, fmt.Sprintf("took the comma in %s for a decimal mark; if it is not, give --decimal point", comma.text))
	}
	if c.marks.decimal == 0 && point.line > 0 && c.likely == ',' {
		c.notes = append(c.notes, fmt.Sprintf("took the point in %s for a decimal mark; if it is not, give --decimal comma", point.text))
	}
	grouping := comma
	if c.marks.decimal == ',' {
		grouping = point
	}
	if grouping.line > 0 && c.marks.witness != "" {
		c.notes = append(c.notes, fmt.Sprintf("took %s for thousands, since %s on line %d shows the decimal mark", grouping.text, c.marks.witness, c.marks.line))
	}
	for _, d := range s.doubtful {
		if d.comma != (c.marks.decimal == ',') {
			s.Values[d.row] = math.Round(1000 * s.Values[d.row])
		}
	}
	s.doubtful, s.example = nil, [2]sighting{}
	return nil
}
