package expr

import (
	"slices"
	"strings"

	"github.com/variate/variate/internal/notation"
)

// A Reading is a formula together with what its text said about it.
type Reading struct {
	Formula    *Node
	Variables  []string // declared by a left-hand side such as f(r) =, or by a lambda
	Cumulative bool     // the left-hand side is P(X ≤ x) =, so the formula is a CDF
	Rewritten  bool     // the text was not in the plain language: show the user how it was read
}

// Parse reads a formula in any notation: the plain language, handwriting, LaTeX, or the code of a
// common language. The known names are those that have values, parameters and variables alike; they
// tell that ax is a product, or that e is no constant. A text that people would read in two ways
// is refused with both. An error is a [*SyntaxError].
func Parse(text string, known ...string) (*Node, error) {
	reading, err := Read(text, known...)
	return reading.Formula, err
}

// Read is like [Parse], and also returns what the text said about the formula.
func Read(text string, known ...string) (Reading, error) {
	translation, refusal := notation.Translate(text, vocabulary(known))
	if refusal != nil {
		return Reading{}, newSyntaxError(text, refusal, known)
	}
	formula, err := build(text, translation.Plain, slices.Concat(known, translation.Variables))
	if err != nil {
		return Reading{}, err
	}
	return Reading{
		Formula: formula, Variables: translation.Variables, Cumulative: translation.Cumulative, Rewritten: translation.Rewritten,
	}, nil
}

// build returns the graph of a translation of text.
func build(text string, plain notation.Plain, known []string) (*Node, error) {
	shadowed := map[string]*Node{}
	for _, name := range known {
		if value, ok := constants[name]; ok {
			shadowed[name] = Number(value)
		}
	}
	formula, err := parsePlain(plain.Text, shadowed)
	if err != nil {
		return nil, &SyntaxError{Text: text, Offset: plain.Origin(err.From), Problem: err.Message}
	}
	return formula, nil
}

func newSyntaxError(text string, refusal *notation.Error, known []string) *SyntaxError {
	err := &SyntaxError{Text: text, Offset: refusal.Offset, Problem: refusal.Problem, Mend: refusal.Mend}
	var readings []string
	for _, plain := range refusal.Readings {
		if formula, err := build(text, plain, known); err == nil && !slices.Contains(readings, formula.String()) {
			readings = append(readings, formula.String())
		}
	}
	switch len(readings) {
	case 0:
	case 1:
		err.Mend = "if this is what you mean, write it so:\n  " + whereTheyDiffer(readings)[0]
	default:
		err.Mend = "write the one that you mean:\n  " + strings.Join(whereTheyDiffer(readings), "\n  ")
	}
	return err
}

// whereTheyDiffer cuts readings that are too long for a message down to the place where they part.
func whereTheyDiffer(readings []string) []string {
	const longest, reach = 1000, 35
	first, last := []rune(readings[0]), []rune(readings[len(readings)-1])
	if max(len(first), len(last)) <= longest {
		return readings
	}
	common := 0
	for common < min(len(first), len(last)) && first[common] == last[common] {
		common++
	}
	excerpts := make([]string, len(readings))
	for i, reading := range readings {
		runes := []rune(reading)
		to := min(common+reach, len(runes))
		excerpts[i] = "..." + string(runes[max(to-2*reach, 0):to]) + "..."
	}
	return excerpts
}
