package recipe

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/variate/variate/internal/datafile"
)

const (
	// MaxBytes is the size of the largest file. Long tables belong in files of their own.
	MaxBytes = 1 << 20
	// maxExpanded bounds the text, at nodeBytes more for each value, once aliases are written out.
	// No file without aliases reaches it.
	maxExpanded = 8 * MaxBytes
	nodeBytes   = 8
	// maxDepth leaves room for mixtures within mixtures twenty deep, and ends an alias of itself.
	maxDepth = 48
)

// document returns the one YAML document in data, with aliases replaced by what they stand for.
func document(data []byte) (*yaml.Node, error) {
	if len(data) > MaxBytes {
		return nil, Errorf(0, "the file is larger than %d MB; put long tables into files of their own", MaxBytes>>20)
	}
	text, err := datafile.Text(data)
	if err != nil {
		return nil, Errorf(0, "this is not a text file; an experiment is written in YAML or JSON")
	}
	text = strings.ReplaceAll(text, "\u00A0", " ") // what indentation becomes when it is copied from a web page
	e := expander{lines: strings.Split(text, "\n")}
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var next yaml.Node
		switch err := decoder.Decode(&next); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, Errorf(0, "the file is empty")
		case errors.Is(err, io.EOF):
			return root, e.expand(root, 0, root.Line)
		case err != nil:
			return nil, e.syntaxError(err)
		case len(next.Content) == 0 || isNull(next.Content[0]):
		case root != nil:
			return nil, Errorf(next.Line, "a second document starts here; a file holds one experiment")
		default:
			root = next.Content[0]
		}
	}
}

// An expander walks a document before anything else does, and bounds what later walks can cost.
type expander struct {
	lines []string
	size  int
}

// expand checks n and replaces the aliases under it. blame is the line of the outermost alias.
func (e *expander) expand(n *yaml.Node, depth, blame int) error {
	if e.size += len(n.Value) + nodeBytes; e.size > maxExpanded {
		return Errorf(blame, "aliases make the file larger than %d MB", maxExpanded>>20)
	}
	if depth > maxDepth {
		return Errorf(blame, "values are nested more than %d deep, or an alias holds itself", maxDepth)
	}
	if e.isTagged(n) {
		return Errorf(n.Line, "YAML takes a leading ! for a tag; put the formula in quotes")
	}
	for i, child := range n.Content {
		line := max(blame, child.Line) // what an alias stands for is never further down
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
		}
		if err := e.expand(n.Content[i], depth+1, line); err != nil {
			return err
		}
	}
	return nil
}

// isTagged finds negations that YAML would drop. That of "! x" leaves no trace but in the text.
func (e *expander) isTagged(n *yaml.Node) bool {
	if strings.HasPrefix(n.Tag, "!") && !strings.HasPrefix(n.Tag, "!!") {
		return true
	}
	line := e.line(n.Line)
	if n.Kind != yaml.ScalarNode || n.Style&yaml.TaggedStyle != 0 || !strings.Contains(line, "! ") {
		return false
	}
	e.size += len(line) / 64 // a long line is searched again for each of its values
	column := 0
	for _, r := range line {
		if column++; column == n.Column {
			return r == '!'
		}
	}
	return false
}

func (e *expander) line(number int) string {
	if number < 1 || number > len(e.lines) {
		return ""
	}
	return e.lines[number-1]
}

// syntaxError adds the likely cause to the parser's complaint.
func (e *expander) syntaxError(err error) error {
	parts := regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`).FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	problem, mend := parts[2], "check the indentation, and put a value that holds : , # ! | or brackets in quotes"
	for _, near := range []int{line, line + 1, line - 1} {
		switch text := strings.TrimLeft(e.line(near), " "); {
		case strings.HasPrefix(text, "\t") && (strings.Contains(problem, "tab") || strings.Contains(problem, "cannot start")):
			return Errorf(near, "this line is indented with a tab; YAML takes only spaces")
		case strings.HasPrefix(text, "```"):
			return Errorf(near, "the fence ``` is Markdown, not YAML; remove it")
		case strings.HasPrefix(text, "//"):
			return Errorf(near, "a comment starts with #, not with //")
		}
	}
	switch {
	case strings.Contains(problem, "escape") || strings.Contains(problem, "hexdecimal"):
		mend = `a value with a backslash needs 'single quotes'`
	case strings.Contains(problem, "anchor"):
		return Errorf(line, "this is not valid YAML: %s", problem)
	}
	return Errorf(cmp.Or(line, 1), "this is not valid YAML: %s; %s", problem, mend)
}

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
