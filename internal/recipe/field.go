package recipe

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/variate/variate/internal/counts"
	"github.com/variate/variate/internal/suggest"
)

// A field is one key of a mapping, with its value.
type field struct {
	name  string
	line  int
	value *yaml.Node
	flow  bool // the mapping stands in braces
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

// mapping returns the fields of n in order, and then those that it takes over by the key <<.
func mapping(n *yaml.Node, what, holds string) ([]field, error) {
	if n.Kind != yaml.MappingNode {
		return nil, Errorf(n.Line, "%s is a mapping of %s", what, holds)
	}
	var fields []field
	var bases []*yaml.Node
	lines := map[string]int{}
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		name := strings.TrimSpace(key.Value)
		switch {
		case key.Kind != yaml.ScalarNode || name == "":
			return nil, Errorf(key.Line, "a key of %s is not a name", what)
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			bases = append(bases, value.Content...)
		case key.Tag == "!!merge":
			bases = append(bases, value)
		case lines[name] != 0:
			return nil, Errorf(key.Line, "%q is given twice, first on line %d", name, lines[name])
		default:
			fields, lines[name] = append(fields, field{name, key.Line, value, n.Style&yaml.FlowStyle != 0}), key.Line
		}
	}
	for _, base := range bases {
		inherited, err := mapping(base, "what << stands for", holds)
		if err != nil {
			return nil, err
		}
		for _, f := range inherited {
			if lines[f.name] == 0 {
				fields, lines[f.name] = append(fields, f), f.line
			}
		}
	}
	return fields, nil
}

// isStray reports whether f is likely the rest of a value that YAML has cut at a comma.
func (f field) isStray() bool { return f.flow && isNull(f.value) && f.value.Value == "" }

func (f field) stray() error {
	return Errorf(f.line, "%q stands alone; within braces, write KEY: VALUE with a space, and put a value that holds a comma in quotes", f.name)
}

// entry returns f's one value as it was typed, so that YAML's ideas of numbers play no part.
func entry(f field) (Entry, error) {
	text := strings.TrimSpace(f.value.Value)
	switch {
	case f.isStray():
		return Entry{}, f.stray()
	case f.value.Kind != yaml.ScalarNode:
		return Entry{}, Errorf(f.line, "%s takes a single value; if this is one, put it in quotes", f.name)
	case isNull(f.value) || text == "":
		return Entry{}, Errorf(f.line, "%s has no value", f.name)
	case f.value.Tag == "!!float" && strings.HasSuffix(strings.ToLower(text), ".inf"):
		text = strings.Replace(strings.ToLower(text), ".", "", 1)
	}
	return Entry{f.name, text, f.value.Line}, nil
}

// list returns f's values, be it one or a list of them.
func (f field) list() ([]Entry, error) {
	items := []*yaml.Node{f.value}
	if f.value.Kind == yaml.SequenceNode {
		items = f.value.Content
	}
	entries := make([]Entry, len(items))
	for i, item := range items {
		var err error
		if entries[i], err = entry(field{name: f.name, line: item.Line, value: item}); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// each reads every field of a mapping, which holds what is said. It may be left empty.
func each[T any](parent field, holds string, read func(field) (T, error)) ([]T, error) {
	if isNull(parent.value) {
		return nil, nil
	}
	fields, err := mapping(parent.value, parent.name, holds)
	if err != nil {
		return nil, err
	}
	items := make([]T, len(fields))
	for i, f := range fields {
		if items[i], err = read(f); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func (f field) count() (*uint64, error) {
	e, err := entry(f)
	if err != nil {
		return nil, err
	}
	n, err := counts.Parse(e.Text)
	if err != nil {
		return nil, Errorf(e.Line, "%s: %w", f.name, err)
	}
	return &n, nil
}

func (f field) unknown(keys []string) error {
	if meant := suggest.Closest(f.name, keys); meant != "" {
		return Errorf(f.line, "unknown key %q; did you mean %s?", f.name, meant)
	}
	if f.isStray() {
		return f.stray()
	}
	for _, key := range keys {
		if startAlike(f.name, key) {
			return Errorf(f.line, "unknown key %q; did you mean %s?", f.name, key)
		}
	}
	return Errorf(f.line, "unknown key %q; the keys here are %s", f.name, strings.Join(keys, ", "))
}

// startAlike finds a key that is abbreviated or spelled out, as in "vars" and "parameters".
func startAlike(word, key string) bool {
	const fewest, stem = 3, 5 // letters: fewer match by chance, and more miss "param" in "params"
	word = strings.TrimSuffix(word, "s")
	return min(len(word), len(key)) >= fewest && (strings.HasPrefix(key, word) || strings.HasPrefix(word, key[:min(len(key), stem)]))
}
