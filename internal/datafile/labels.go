package datafile

import (
	"slices"
	"strings"

	"github.com/variate/variate/internal/output"
)

// label returns the cell as text, less the apostrophe that keeps a spreadsheet from running it.
func (c cell) label() string {
	if c.typed {
		return output.Number(c.number)
	}
	if c.quoted && !c.literal && strings.HasPrefix(c.text, "'") && output.LooksLive(c.text) {
		return c.text[1:]
	}
	return c.text
}

// intern returns the index of the cell's text among the distinct ones.
func (s *series) intern(c cell, line int) int {
	label := c.label()
	i, ok := s.index[label]
	if !ok {
		c.text, c.literal, i = strings.Clone(label), true, len(s.texts)
		s.index[c.text], s.texts = i, append(s.texts, sighting{c, line})
	}
	return i
}

// settleLabels decides whether the texts of s are labels or numbers. One odd cell among numbers is
// more likely a slip than a label, unless it is in quotes.
func (c *collector) settleLabels(s *series) error {
	var odd []sighting // neither numbers nor missing
	var numeric, plainWords int
	for _, t := range s.texts {
		if _, ok := parseNumeral(t.text); ok {
			numeric++
		} else if s.typed || !t.isMissing() {
			odd = append(odd, t)
			if !resemblesNumber(t.text) {
				plainWords++
			}
		}
	}
	switch {
	case s.labels == always:
	case s.labels == ifWords:
		if at := slices.IndexFunc(s.texts, func(t sighting) bool { return resemblesNumber(t.text) }); at >= 0 && len(odd) > 0 {
			return s.notNumber(odd[0].cell, odd[0].line)
		}
	case numeric == 0:
	case len(odd) == 0 && numeric >= len(s.texts)-numeric:
		if at := slices.IndexFunc(s.texts, sighting.isCode); at < 0 {
			return c.convert(s)
		} else if code := s.texts[at]; !code.quoted {
			c.notef("took %s for a number; put it in quotes if all are labels", excerpt(code.text))
			return c.convert(s)
		}
	case len(odd) == 0:
	case plainWords < 2 && len(odd) < numeric && !odd[0].quoted:
		return faultf(odd[0].line, "%s is not a number, though other values are; put it in quotes if all are labels", excerpt(odd[0].text))
	default:
		c.notef("all values are taken as labels, since %s is not a number", excerpt(odd[0].text))
	}
	for _, t := range s.texts {
		s.Labels = append(s.Labels, t.text)
	}
	return nil
}

// isCode reports whether the text is digits that would not be written back the same, as with the
// postal code 02134 or a serial number of twenty digits.
func (t sighting) isCode() bool {
	const surelyExact = 15 // digits
	if len(t.text) < 2 || t.text[0] != '0' && len(t.text) <= surelyExact || strings.Trim(t.text, "0123456789") != "" {
		return false
	}
	n, _ := parsePlain(t.text)
	return output.Number(n.value) != t.text
}

// convert turns a table's values from indices of texts into the numbers that the texts are, and
// drops the rows where they are missing.
func (c *collector) convert(s *series) error {
	indices, weights := s.Values, &c.series[1]
	distinct := series{role: s.role, Column: Column{Name: s.Name}}
	var dropped []int
	for i, t := range s.texts {
		if ok, err := c.addNumber(&distinct, t.cell, t.line); err != nil {
			return err
		} else if !ok {
			distinct.Values, dropped = append(distinct.Values, 0), append(dropped, i)
			if c.firstNA == 0 || t.line < c.firstNA {
				c.firstNA = t.line
			}
		}
	}
	// Doubts about the weights go by row, so they are settled before any row goes.
	for _, one := range []*series{&distinct, weights} {
		if err := c.settleDoubts(one); err != nil {
			return err
		}
	}
	kept := 0
	for row, index := range indices {
		if slices.Contains(dropped, int(index)) {
			c.missing++
			continue
		}
		s.Values[kept], weights.Values[kept] = distinct.Values[int(index)], weights.Values[row]
		kept++
	}
	s.Values, weights.Values = s.Values[:kept], weights.Values[:kept]
	return nil
}
