// Package describe turns a description of a distribution, in text, into calls of package sampler.
// The command's flags and the variables of an experiment file are both such descriptions.
package describe

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/suggest"
	"github.com/variate/variate/sampler"
)

// A Description holds the text given for some of the [Keys]. The zero value is empty.
type Description struct {
	values   map[string][]string
	source   Key  // the key that states the distribution
	hasInput bool // column and decimal are meant for another file
}

// Env is what a description is read against.
type Env struct {
	Context context.Context    // may be nil
	Dir     string             // where relative paths start; "" is the working folder
	Stdin   io.Reader          // the file "-", or nil if there is none
	Params  map[string]float64 // shared parameters, which the description's own override
}

func inputErrorf(format string, args ...any) error {
	return &sampler.InputError{Err: fmt.Errorf(format, args...)}
}

// Set gives a key a value, or one more if it repeats. Its errors are *[sampler.InputError].
func (d *Description) Set(name, value string) error {
	key, err := findKey(name)
	switch {
	case err != nil:
		return err
	case !key.Repeats && d.values[name] != nil && d.Get(name) != value:
		return inputErrorf("%s is given twice, as %q and as %q", name, d.Get(name), value)
	case key.States() && d.source.Name != "" && d.source.Name != name:
		return inputErrorf("both %s and %s are given; one is enough to state a distribution", d.source.Name, name)
	case strings.TrimSpace(value) == "":
		return inputErrorf("%s is empty", name)
	}
	if err := checkValue(name, value); err != nil {
		return err
	}
	if key.States() {
		d.source = key
	}
	if d.values == nil {
		d.values = map[string][]string{}
	}
	d.values[name] = append(d.values[name], value)
	return nil
}

func findKey(name string) (Key, error) {
	var names []string
	for _, key := range Keys {
		if key.Name == name {
			return key, nil
		}
		names = append(names, key.Name)
	}
	if meant := suggest.Closest(name, names); meant != "" {
		return Key{}, inputErrorf("unknown key %q; did you mean %s?", name, meant)
	}
	return Key{}, inputErrorf("unknown key %q; the keys are %s", name, strings.Join(names, ", "))
}

// decimalMark returns the mark that a value of the key decimal stands for, or "".
func decimalMark(value string) string {
	switch value {
	case "point", ".":
		return "."
	case "comma", ",":
		return ","
	}
	return ""
}

// checkValue finds the mistakes that package sampler will not see.
func checkValue(name, value string) error {
	switch _, notBool := strconv.ParseBool(value); {
	case name == "strict" && notBool != nil:
		return inputErrorf("strict is true or false, not %q", value)
	case name == "param" && !strings.Contains(value, "="):
		return inputErrorf("%q gives no value; write a parameter as NAME=VALUE, without spaces", value)
	case name == "param" && holdsSeveralParams(value):
		return inputErrorf("%q: give one parameter at a time, as in -p a=1 -p b=2", value)
	case name == "decimal" && decimalMark(value) == "":
		return inputErrorf("the decimal mark is point or comma, not %q", value)
	}
	return nil
}

// Get returns the first value of a key, or "".
func (d *Description) Get(name string) string {
	if values := d.values[name]; values != nil {
		return values[0]
	}
	return ""
}

// Source returns the name and the value of the key that states the distribution, or "" if there is none yet.
func (d *Description) Source() (name, value string) { return d.source.Name, d.Get(d.source.Name) }

// File returns the path of the file that the distribution is read from, or "" if there is none.
func (d *Description) File(dir string) string {
	name, path := d.Source()
	if !d.source.IsFile {
		return ""
	}
	located := path
	if path != "-" && !filepath.IsAbs(path) {
		located = filepath.Join(dir, path)
	}
	if _, err := os.Stat(located); err != nil && name == "table" && datafile.IsInline(path) {
		return ""
	}
	return located
}

// Input returns another file that a command reads beside the distribution. The keys column and
// decimal go to it, unless the distribution has a file of its own. Call it before [Description.Build].
func (d *Description) Input(path string, stdin io.Reader) (datafile.File, error) {
	switch own := d.File(""); {
	case own == "":
		d.hasInput = true
		return d.file(path, stdin), nil
	case own == "-" && path == "-":
		return datafile.File{}, inputErrorf("standard input cannot hold both the distribution and the values")
	}
	return datafile.File{Path: path, Stdin: stdin, Decimal: decimalMark(d.Get("decimal"))}, nil
}

func (d *Description) file(path string, stdin io.Reader) datafile.File {
	return datafile.File{Path: path, Stdin: stdin, Column: d.Get("column"), Decimal: decimalMark(d.Get("decimal"))}
}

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
