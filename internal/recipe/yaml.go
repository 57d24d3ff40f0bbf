package recipe

import (
	"cmp"
	"encoding/json"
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
	if json.Valid([]byte(text)) {
		text = withYAMLEscapes(text)
	}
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

// withYAMLEscapes rewrites the strings of a JSON text, since the YAML parser takes neither \/ nor the
// surrogate pairs that many programs write for rare characters.
func withYAMLEscapes(text string) string {
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"`).ReplaceAllStringFunc(text, func(quoted string) string {
		var meant string
		if json.Unmarshal([]byte(quoted), &meant) != nil {
			return quoted
		}
		return strconv.Quote(meant) // YAML has all of Go's escapes
	})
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
