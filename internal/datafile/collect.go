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
	series   []series
	marks    marks
	totalled bool // a total has been skipped, and there is only one
	missing  int
	nans     int
	firstNA  int // the line of the first missing value
	notebook
}

// A series is one column while it is collected.
type series struct {
	Column
	role
	content content
	at      int // its place in a row

	total  float64 // of the first summed values
	summed int

	doubts doubts

	// While it is open whether the cells are labels, each distinct text is kept and Values are indices.
	asText bool
	index  map[string]int
	texts  []sighting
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
	if err := q.checkHeadings(s.columns, chosen); err != nil {
		return nil, err
	}
	if s.choose != nil {
		s.choose(chosen)
	}
	c := q.newCollector(s.columns, chosen)
	c.marks.likely = s.decimal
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
	data.Notes = slices.Concat(data.Notes, q.remarks(s.columns, chosen), c.notes)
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
		s.asText = s.labels == ifAny || s.labels == always || s.labels == ifWords && h.content == words && q.names(h.name)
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
	if c.skipsTotal(r) {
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
		s := &c.series[i]
		s.Values = s.Values[:rows]
		s.doubts.forget(rows)
	}
	c.missing++
	c.firstNA = cmp.Or(c.firstNA, r.line)
	return nil
}

// checkOrder leaves numerals in doubt to whoever takes the finished columns.
func (c *collector) checkOrder(row, line int) error {
	for i := 1; i < len(c.series); i++ {
		low, high := &c.series[i-1], &c.series[i]
		if high.above && len(low.doubts.rows)+len(high.doubts.rows) == 0 && high.Values[row] <= low.Values[row] {
			return faultf(line, "the high end, %s, must be above the low end, %s", output.Number(high.Values[row]), output.Number(low.Values[row]))
		}
	}
	return nil
}

// skipsTotal reports whether r is called a total and holds the sum of the last column so far.
func (c *collector) skipsTotal(r row) bool {
	last := &c.series[len(c.series)-1]
	if len(r.cells) < 2 || !callsItATotal(r.cells[0].text) || c.totalled || last.asText || len(last.Values) < 2 {
		return false
	}
	n, ok := parseNumeral(r.cells[last.at].text)
	if !ok {
		return false
	}
	const rounding = 0.01 // percentages that are shown rounded miss their total by about this much
	sum := last.sum()
	switch near := func(x float64) bool { return math.Abs(sum-x) <= rounding*math.Abs(sum) }; {
	case near(n.value) || n.doubtful && near(1000*n.value):
		c.totalled = true
		c.notef("skipped the total on line %d", r.line)
	case n.value > sum/2 && len(c.notes) == 0: // once is enough
		c.notef("took %s on line %d for a row, since it is not the sum of those above", excerpt(r.cells[0].text), r.line)
	}
	return c.totalled
}

func callsItATotal(text string) bool {
	if len(text) > len("grand total:") || !startsWithLetter(text) { // quickly, since every row is asked
		return false
	}
	return slices.ContainsFunc([]string{"total", "totals", "grand total", "sum", "all", "summe", "gesamt"},
		func(total string) bool { return strings.EqualFold(total, strings.TrimSuffix(text, ":")) })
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
		s.doubts.add(len(s.Values), n.mark, sighting{cell, line})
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
