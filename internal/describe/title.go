package describe

import (
	"maps"
	"strings"
)

// With returns a copy of the description in which a key has the given value, and no other.
func (d *Description) With(name, value string) *Description {
	changed := *d
	changed.values = map[string][]string{}
	maps.Copy(changed.values, d.values)
	changed.values[name] = []string{value}
	return &changed
}

// Title returns the distribution as it was stated, in one line: "pdf: x^2*exp(-x/s) on 0,inf with s=2".
func (d *Description) Title() string {
	name, value := d.Source()
	title := name + ": " + value
	if domains := d.values["domain"]; domains != nil {
		title += " on " + strings.Join(domains, " and ")
	}
	if params := d.values["param"]; params != nil {
		title += " with " + strings.Join(params, ", ")
	}
	return title
}
