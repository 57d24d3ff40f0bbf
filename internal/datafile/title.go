package datafile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Above a table of labels, a title that ends in a number has the shape of a row: "Table 1" and
// "Survey 2024" are like "heads 3". Only what it says and how it is set off can tell them apart.

// withoutTitle drops the first record if it is such a title, and refuses one that may well be either.
func (d *delimited) withoutTitle(q request, records []record) ([]record, error) {
	top, rest := records[0], records[1:]
	if len(rest) == 0 || len(top.cells) != d.width || d.width < 2 || d.columns[0].content != words || top.cells[0].quoted ||
		!top.cells[d.width-1].isNumber() || q.roles[0].labels == always || q.names(top.cells[d.width-1].text) {
		return records, nil
	}
	caption, dated := d.blankSeparated() && isCaption(top, rest), isDated(top, rest)
	headed := len(rest) > 1 && len(rest[0].cells) == d.width && !rest[0].hasNumber()
	setOff := rest[0].line > top.line+1 && (len(rest) == 1 || rest[1].line == rest[0].line+1) ||
		d.blankSeparated() && (headed || isCapitalized(top) && !slices.ContainsFunc(rest, isCapitalized))
	switch {
	case (caption || dated) && setOff:
		d.notef("took %s for a title; if it is a row, put its label in quotes", excerpt(top.text))
		return rest, nil
	case caption:
		return nil, faultf(top.line, "%s is ambiguous: a title or a row? Put # before a title, or a label in quotes", excerpt(top.text))
	case dated:
		d.notef("took %s for a row; if it is a title or a header, put # before it", excerpt(top.text))
	}
	return records, nil
}

// isCaption reports whether r starts with a word that numbers captions, and no other record does.
func isCaption(r record, others []record) bool {
	word := strings.TrimSuffix(strings.Fields(r.text)[0], ".")
	return isAmong(word, []string{
		"table", "tab", "figure", "fig", "sheet", "appendix", "exercise", "problem", "example", "experiment", "dataset", "run", "trial",
		"tabelle", "tableau", "tabla",
	}) && !slices.ContainsFunc(others, func(other record) bool { return strings.HasPrefix(other.text, word) })
}

// isDated reports whether r ends in a year, and the other records in numbers that are far from one.
func isDated(r record, others []record) bool {
	const firstYear, lastYear, far = 1900, 2100, 500
	year, _ := strconv.Atoi(r.cells[len(r.cells)-1].text)
	return year >= firstYear && year <= lastYear && !slices.ContainsFunc(others, func(other record) bool {
		n, _ := parseNumeral(other.cells[len(other.cells)-1].text)
		return n.value >= far
	})
}

func isCapitalized(r record) bool {
	first, _ := utf8.DecodeRuneInString(r.cells[0].text)
	return unicode.IsUpper(first)
}
