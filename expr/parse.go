package expr

import (
	"regexp"
	"strings"
)

// A Reading is a formula together with what its text said about it.
type Reading struct {
	Formula   *Node
	Variables []string // declared by a left-hand side such as f(r) =, or by a lambda
	Rewritten bool     // the text was not in the plain language: show the user how it was read
}

// Parse reads a formula in any notation. The known names are those that have values, parameters
// and variables alike. An error is a [*SyntaxError].
func Parse(text string, known ...string) (*Node, error) {
	reading, err := Read(text, known...)
	return reading.Formula, err
}

// Read is [Parse] with more detail.
func Read(text string, _ ...string) (Reading, error) {
	if strings.TrimSpace(text) == "" {
		return Reading{}, &SyntaxError{Text: text, Problem: "the formula is empty"}
	}
	if at := strings.Index(text, "//"); at >= 0 {
		return Reading{}, &SyntaxError{Text: text, Offset: at, Problem: "// is ambiguous: floor division or a comment"}
	}
	plain := regexp.MustCompile(`[\pL_][\pL\w]*|[\d.][\d._]*([eE][-+]?\d+)?|\?`).ReplaceAllStringFunc(text, func(word string) string {
		if word == "?" {
			return "? "
		}
		if len(word) > 18 && strings.Trim(word, "0123456789") == "" {
			return word + ".0"
		}
		return word
	})
	node, err := parsePlain(plain)
	if err != nil {
		return Reading{}, &SyntaxError{Text: text, Offset: err.From, Problem: err.Message}
	}
	return Reading{Formula: node}, nil
}
