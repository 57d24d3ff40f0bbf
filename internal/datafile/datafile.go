// Package datafile reads columns of numbers or labels from files as people save them, and from
// every format that package output writes.
//
// A file's first bytes say what kind it is (open.go), and each kind becomes a sheet: named columns
// and a stream of rows. The columns that were asked for are picked (choose.go) and their cells
// collected (collect.go). What could be read in two ways is an [Error], or else earns a note.
package datafile

import (
	"fmt"
	"io"
	"slices"
	"strconv"
)

// A File says what to read.
type File struct {
	Path    string // "-" stands for Stdin
	Stdin   io.Reader
	Column  string // a name in any letter case, or a number from 1; several are separated by commas
	Decimal string // "." or ",", for a file that does not show which it uses
}

// Data is the rows of a file that have no missing value.
type Data struct {
	Columns []Column
	Notes   []string // what was skipped or assumed
	NaNs    int      // how many of the missing values are NaN, as from a computation, and not blank, NA or null
}

// A Column is a series of numbers or, if it has labels, of indices into them.
type Column struct {
	Name   string
	Values []float64
	Labels []string
}

// An Error says why a file cannot be read.
type Error struct {
	File    string
	Place   string // such as "line 7", or "" if the fault has no place
	Problem string
}

func (e *Error) Error() string {
	if e.Place == "" {
		return e.File + ": " + e.Problem
	}
	return e.File + ", " + e.Place + ": " + e.Problem
}

// faultf returns an error at a line, or at none if line is 0. [File.read] adds the file's name.
func faultf(line int, format string, args ...any) *Error {
	e := &Error{Problem: fmt.Sprintf(format, args...)}
	if line > 0 {
		e.Place = fmt.Sprintf("line %d", line)
	}
	return e
}

// A notebook gathers what was skipped or assumed.
type notebook struct{ notes []string }

func (n *notebook) notef(format string, args ...any) {
	n.notes = append(n.notes, fmt.Sprintf(format, args...))
}

// excerpt quotes text for a message.
func excerpt(text string) string {
	const most = 40
	if runes := []rune(text[:min(len(text), 4*(most+1))]); len(runes) > most {
		text = string(runes[:most]) + "..."
	}
	return strconv.Quote(text)
}

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// A role is what one of the wanted columns is for.
type role struct {
	names    []string // headings that mark it, in lower case; the first is for messages
	unlike   []string // headings that show a column to be something else
	labels   labelRule
	known    []string // labels to expect
	infinite bool     // inf is a value
	weight   bool     // 1/6 is a value, and a last row may hold the total
	typed    bool     // nobody types a missing value, so NA is a label
	above    bool     // each value exceeds that of the role before
}

// A labelRule says when a column's cells are labels.
type labelRule int

const (
	never   labelRule = iota
	ifWords           // it was asked for by name, and holds nothing like a number
	ifAny             // some cell is plainly no number
	always
)

func tableRoles() []role {
	return []role{{names: []string{"value", "values", "label", "x", "outcome", "name"}, labels: ifAny}, weightRole("weight")}
}

func weightRole(name string) role {
	return role{
		names:  []string{name, "weight", "weights", "count", "counts", "frequency", "freq", "probability", "prob", "p", "n"},
		unlike: cumulativeNames(), weight: true,
	}
}

func cumulativeNames() []string { return []string{"cdf", "cumulative", "cumsum"} }

// Observations reads one column of finite numbers, or of labels if [File.Column] names such a column.
func (f File) Observations() (*Data, error) {
	return f.read(role{names: []string{"value"}, labels: ifWords})
}

// Table reads values or labels, and their weights.
func (f File) Table() (*Data, error) { return f.read(tableRoles()...) }

// Histogram reads the low ends, the high ends and the counts of bins. A column that is headed as a
// density is turned into counts.
func (f File) Histogram() (*Data, error) {
	data, err := f.read(
		role{names: []string{"low", "lower", "lo", "from", "left", "start", "min"}, unlike: []string{"centre", "center", "mid", "midpoint"}},
		role{names: []string{"high", "upper", "hi", "to", "right", "end", "max"}, unlike: []string{"width", "count"}, above: true},
		weightRole("count"))
	if err != nil || !isAmong(data.Columns[2].Name, []string{"density", "pdf"}) {
		return data, err
	}
	low, high, counts := data.Columns[0].Values, data.Columns[1].Values, data.Columns[2]
	for i := range counts.Values {
		counts.Values[i] *= high[i] - low[i]
	}
	data.Notes = append(data.Notes, fmt.Sprintf("%s: took column %s for heights, and multiplied them by the widths", f.name(), excerpt(counts.Name)))
	return data, nil
}

// Curve reads points and the density at each.
func (f File) Curve() (*Data, error) {
	return f.read(role{names: []string{"x"}}, role{names: []string{"density", "pdf", "y", "f"}, unlike: cumulativeNames()})
}

// Numbers reads a column for each of the named variables. Infinities are values.
func (f File) Numbers(variables ...string) (*Data, error) {
	roles := make([]role, len(variables))
	for i, name := range variables {
		roles[i] = role{names: []string{name}, infinite: true}
	}
	return f.read(roles...)
}

// Labels reads one column of labels. The column's Labels are known, followed by any others.
func (f File) Labels(known []string) (*Data, error) {
	return f.read(role{names: []string{"label"}, labels: always, known: slices.Clone(known)})
}
