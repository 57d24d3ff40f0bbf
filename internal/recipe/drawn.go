package recipe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/variate/variate/internal/describe"
)

// Drawn says how a variable, or a part of a mixture, is drawn.
type Drawn struct {
	Line        int
	Settings    []Entry              // the keys that are also flags of the command, a value each
	Description describe.Description // the same
	Parts       []*Drawn             // of a mixture
	SumOf       Entry                // of a variable
	Weight      Entry                // of a part
}

// mixtureKeys are the settings that a mixture as a whole can have.
var mixtureKeys = []string{"domain", "method", "strict"}

func drawn(parent field, isPart bool) (*Drawn, error) {
	fields, err := mapping(parent.value, parent.name, "keys such as weight, pdf and domain")
	if err != nil {
		return nil, err
	}
	d := &Drawn{Line: parent.line}
	for _, f := range fields {
		if err := d.set(f, isPart); err != nil {
			return nil, err
		}
	}
	if isPart && d.Weight.Text == "" {
		return nil, Errorf(d.Line, "this part of the mixture has no weight")
	}
	if source, _ := d.Description.Source(); source == "" && d.Parts == nil {
		return nil, Errorf(d.Line, "%s has no distribution; state one with pdf, cdf, pmf, table, data, mixture or the like", parent.name)
	}
	for _, s := range d.Settings {
		if d.Parts != nil && !slices.Contains(mixtureKeys, s.Name) {
			return nil, Errorf(s.Line, "%s cannot stand beside mixture; give it to the parts", s.Name)
		}
	}
	return d, nil
}

func (d *Drawn) set(f field, isPart bool) (err error) {
	keys := []string{"sum_of", "mixture", "weight"}
	for _, key := range describe.Keys {
		keys = append(keys, key.Name)
	}
	if f.name == "params" { // as at the top of the file
		f.name = "param"
	}
	switch {
	case !slices.Contains(keys, f.name):
		return f.unknown(keys)
	case isPart && (f.name == "sum_of" || f.name == "rng"):
		return Errorf(f.line, "%s is for a whole variable, not for a part of a mixture", f.name)
	case !isPart && f.name == "weight":
		return Errorf(f.line, "weight is for a part of a mixture")
	case f.name == "sum_of":
		d.SumOf, err = entry(f)
	case f.name == "weight":
		d.Weight, err = entry(f)
	case f.name == "mixture":
		err = d.setParts(f)
	default:
		err = d.setFlag(f)
	}
	return err
}

func (d *Drawn) setParts(f field) error {
	if f.value.Kind != yaml.SequenceNode || len(f.value.Content) == 0 {
		return Errorf(f.line, "mixture is a list of parts, each such as {weight: 0.25, pdf: x, domain: \"0,1\"}")
	}
	for _, item := range f.value.Content {
		part, err := drawn(field{name: "a part of a mixture", line: item.Line, value: item}, true)
		if err != nil {
			return err
		}
		d.Parts = append(d.Parts, part)
	}
	return nil
}

func (d *Drawn) setFlag(f field) error {
	values, err := flagValues(f)
	if err != nil {
		return err
	}
	for _, value := range values {
		if err := d.Description.Set(f.name, value.Text); err != nil {
			return &Error{value.Line, err}
		}
		d.Settings = append(d.Settings, Entry{f.name, value.Text, value.Line})
	}
	return nil
}

// flagValues turns the lists and mappings that come naturally in YAML into what the flag takes.
func flagValues(f field) ([]Entry, error) {
	switch isMapping := f.value.Kind == yaml.MappingNode; {
	case f.name == "domain" && isMapping:
		return each(f, "names and ranges", func(f field) (Entry, error) { return assignment(ends(f)) })
	case f.name == "domain":
		return domains(f)
	case f.name == "param" && isMapping:
		return each(f, "names and values", func(f field) (Entry, error) { return assignment(entry(f)) })
	case f.name == "param":
		return f.list()
	case f.name == "table" && isMapping:
		pairs, err := each(f, "values and weights", entry)
		return []Entry{{Text: inlineTable(pairs), Line: f.line}}, err
	}
	value, err := entry(f)
	if f.name == "strict" {
		words := map[string]string{"yes": "true", "on": "true", "no": "false", "off": "false"}
		value.Text = cmp.Or(words[strings.ToLower(value.Text)], value.Text)
	}
	return []Entry{value}, err
}

func assignment(e Entry, err error) (Entry, error) {
	e.Text = e.Name + "=" + e.Text
	return e, err
}

// domains reads a range, its two ends as a list, or a list of ranges that each name their variable.
func domains(f field) ([]Entry, error) {
	items, err := f.list()
	if err != nil {
		return nil, err
	}
	isEnd := func(e Entry) bool {
		return !strings.ContainsAny(e.Text, "=<>≤≥∈") && !strings.Contains(e.Text, " in ")
	}
	if len(items) > 0 && !slices.ContainsFunc(items, isEnd) {
		return items, nil
	}
	one, err := ends(f)
	return []Entry{one}, err
}

func ends(f field) (Entry, error) {
	items, err := f.list()
	switch {
	case err != nil:
		return Entry{}, err
	case len(items) == 1:
		return items[0], nil
	case len(items) == 2:
		return Entry{f.name, items[0].Text + "," + items[1].Text, f.line}, nil
	}
	return Entry{}, Errorf(f.line, `a domain is two ends, as in [0, 1], or a range in quotes for each variable, as in ["x=0,1", "y=0,1"]`)
}

func inlineTable(pairs []Entry) string {
	texts := make([]string, len(pairs))
	for i, pair := range pairs {
		if strings.ContainsAny(pair.Name, ",;:\"'{} \n") {
			pair.Name = `"` + strings.ReplaceAll(pair.Name, `"`, `""`) + `"`
		}
		texts[i] = pair.Name + ":" + pair.Text
	}
	return strings.Join(texts, ", ")
}

// Canonical returns the distribution as one text that layout and the order of keys do not change.
// It is part of an experiment's digest, so it never changes either. textOf gives what stands for a setting.
func (d *Drawn) Canonical(textOf func(*Drawn, Entry) string) string {
	var text strings.Builder
	byName := func(a, b Entry) int { return strings.Compare(a.Name, b.Name) }
	for _, s := range slices.SortedStableFunc(slices.Values(d.Settings), byName) {
		text.WriteString(Token(s.Name) + Token(textOf(d, s)))
	}
	for _, part := range d.Parts {
		text.WriteString(Token("part") + Token(part.Weight.Text) + Token(part.Canonical(textOf)))
	}
	return text.String()
}

// Token returns text after its length, so that no two lists of texts join to the same.
func Token(text string) string { return fmt.Sprintf("%d:%s", len(text), text) }
