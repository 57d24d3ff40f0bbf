package datafile

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/variate/variate/internal/suggest"
)

// sameName ignores letter case, the way that accents are encoded, and the kind of space between words.
func sameName(a, b string) bool {
	tidy := func(name string) string {
		return strings.Join(strings.Fields(strings.ReplaceAll(norm.NFC.String(name), "_", " ")), " ")
	}
	return strings.EqualFold(tidy(a), tidy(b))
}

func isAmong(heading string, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return sameName(name, heading) })
}

// asked returns the columns that the user named.
func (q request) asked() []string {
	switch {
	case q.Column == "":
		return nil
	case len(q.roles) == 1:
		return []string{q.Column}
	}
	return strings.Split(q.Column, ",")
}

// names reports whether the user asked for a column of that name.
func (q request) names(name string) bool {
	return q.Column != "" && (isAmong(name, q.asked()) || sameName(name, q.Column))
}

// choose returns the index of the column for each role.
func (q request) choose(columns []heading) ([]int, error) {
	var filled, numeric, textual []int
	for i, c := range columns {
		switch c.content {
		case numbers:
			filled, numeric = append(filled, i), append(numeric, i)
		case words:
			filled, textual = append(filled, i), append(textual, i)
		}
	}
	if q.Column != "" {
		return q.chooseAsked(columns, filled)
	}
	if named := q.chooseByHeading(columns); named != nil {
		return named, nil
	}
	want, rule := len(q.roles), q.roles[0].labels
	switch {
	case rule == ifAny && len(textual) == 1 && len(numeric) == 1: // in either order: uniq -c counts first
		return []int{textual[0], numeric[0]}, nil
	case rule == ifAny && len(numeric) == 1 && slices.Index(filled, numeric[0]) == 1: // remarks follow
		return filled[:2], nil
	case rule == always && len(textual) == 1:
		return textual, nil
	case len(filled) == want:
		return filled, nil
	case len(numeric) == want && rule != ifAny:
		return numeric, nil
	case len(filled) == 0:
		return nil, faultf(0, "there are no values in it")
	case len(filled) < want:
		return nil, faultf(0, "it has %s, but needs %d: %s", plural(len(filled), "column"), want, q.roleNames())
	case want == 1:
		return nil, faultf(0, "it has %s; pick one with --column: %s", plural(len(columns), "column"), list(columns))
	}
	return nil, faultf(0, "it has %s; pick those for %s with --column, from: %s", plural(len(columns), "column"), q.roleNames(), list(columns))
}

func (q request) roleNames() string {
	names := make([]string, len(q.roles))
	for i, r := range q.roles {
		names[i] = r.names[0]
	}
	return strings.Join(names, ",")
}

// chooseByHeading returns nil unless every role has exactly one heading: "weight" beside "n" is
// more likely in kilograms. A single role goes by its heading only if that is a variable's name.
func (q request) chooseByHeading(columns []heading) []int {
	if len(q.roles) == 1 && q.roles[0].labels != never {
		return nil
	}
	var chosen []int
	for _, r := range q.roles {
		found := matching(columns, func(heading string) bool { return isAmong(heading, r.names) })
		if len(found) != 1 || columns[found[0]].content == foreignType || slices.Contains(chosen, found[0]) {
			return nil
		}
		chosen = append(chosen, found[0])
	}
	return chosen
}

// chooseAsked gives the columns that the user named to the last roles, and the file's first columns
// to the roles before them: one name is enough to pick the weights of a table.
func (q request) chooseAsked(columns []heading, filled []int) ([]int, error) {
	names := q.asked()
	if slices.ContainsFunc(columns, func(h heading) bool { return sameName(h.name, q.Column) }) { // as is "weight, kg"
		names = []string{q.Column}
	}
	var chosen []int
	for _, name := range names {
		i, err := find(columns, strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		if columns[i].content == foreignType {
			return nil, faultf(0, "column %s holds neither text nor plain numbers; save it as floats", excerpt(columns[i].name))
		}
		chosen = append(chosen, i)
	}
	others := slices.DeleteFunc(filled, func(i int) bool { return slices.Contains(chosen, i) })
	lacking := len(q.roles) - len(chosen)
	if lacking < 0 || lacking > len(others) {
		return nil, faultf(0, "--column must name the columns for %s", q.roleNames())
	}
	return append(others[:lacking], chosen...), nil
}

// checkHeadings refuses a column that was picked by its place, but is headed as something else.
func (q request) checkHeadings(columns []heading, chosen []int) error {
	for i, at := range chosen {
		name := columns[at].name
		if isAmong(name, q.roles[i].unlike) && !q.names(name) && !q.names(strconv.Itoa(at+1)) {
			return faultf(0, "column %s would be read as the %s of %s; if that is meant, name it with --column",
				excerpt(name), q.roles[i].names[0], q.roleNames())
		}
	}
	return nil
}

// remarks says which column was taken, where another may have been meant.
func (q request) remarks(columns []heading, chosen []int) []string {
	var n notebook
	for _, asked := range q.asked() {
		position, err := strconv.Atoi(asked)
		named := slices.IndexFunc(columns, func(h heading) bool { return h.name == asked })
		if err == nil && named >= 0 && named != position-1 && slices.Contains(chosen, position-1) {
			n.notef("took %d for the number of a column; the one called %s is number %d", position, excerpt(asked), named+1)
		}
	}
	first := columns[chosen[0]]
	count := func(kind content) (found int) {
		for _, h := range columns {
			if h.content == kind && (kind != blank || h.name != "") {
				found++
			}
		}
		return found
	}
	switch {
	case q.Column != "":
	case len(chosen) == 1 && first.content == numbers && count(numbers) == 1 && count(words)+count(blank) > 0:
		n.notef("took column %s, the only one of numbers", first.shown(chosen[0]))
	case first.content == words && count(words) > 1:
		n.notef("took column %s for the labels", first.shown(chosen[0]))
	}
	return n.notes
}

func find(columns []heading, name string) (int, error) {
	found := matching(columns, func(heading string) bool { return heading == name })
	if len(found) == 0 {
		found = matching(columns, func(heading string) bool { return sameName(heading, name) })
	}
	position, err := strconv.Atoi(name)
	isPosition := err == nil && position >= 1 && position <= len(columns)
	switch {
	case isPosition:
		return position - 1, nil
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, faultf(0, "columns %d and %d are both called %s; pick one by its number", found[0]+1, found[1]+1, excerpt(name))
	}
	var names []string
	for _, c := range columns {
		names = append(names, c.name)
	}
	if closest := suggest.Closest(name, names); closest != "" && err != nil {
		return 0, faultf(0, "there is no column %s; did you mean %s? It has: %s", excerpt(name), excerpt(closest), list(columns))
	}
	return 0, faultf(0, "there is no column %s; it has: %s", excerpt(name), list(columns))
}

func matching(columns []heading, match func(heading string) bool) (found []int) {
	for i, c := range columns {
		if c.name != "" && match(c.name) {
			found = append(found, i)
		}
	}
	return found
}

// shown returns the name of the column with index i or, failing that, its number.
func (h heading) shown(i int) string {
	if h.name == "" {
		return strconv.Itoa(i + 1)
	}
	return excerpt(h.name)
}

func list(columns []heading) string {
	const most = 20
	var shown []string
	for i, c := range columns[:min(len(columns), most)] {
		shown = append(shown, c.shown(i))
	}
	if len(columns) > most {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}
