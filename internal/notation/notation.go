// Package notation translates formulas as people type and paste them into the plain language.
//
// There is one grammar, the union of all notations. Text becomes characters, tokens, a tree, and
// at last plain text for expr-lang's parser, and each keeps its place in what was typed. Where
// notations disagree, the evidence in the formula settles it, or else the formula is refused with
// each of its readings.
package notation

import "sort"

// Limits on a formula, which bound the time and the stack that every later stage needs. A mixture
// of a thousand normals has about 25,000 tokens, and a polynomial in Horner's form nests as deep as
// its degree.
const (
	maxBytes   = 1_000_000
	maxTokens  = 250_000
	maxTerms   = 25_000 // operations that each wait for the one before, as in a long sum
	maxNesting = 2000
)

// The problems of a formula beyond the limits.
const (
	tooManyBytes  = "the formula is too long: the limit is 1,000,000 bytes"
	tooManyTokens = "the formula is too long: the limit is 250,000 numbers, names and signs"
	tooManyTerms  = "the formula is too long: the limit is 25,000 terms in one sum or product"
	TooDeep       = "the formula is nested too deeply: the limit is 2,000 levels"
)

// Escape precedes each name in a translation, so that none is taken for a word of expr-lang. Only
// the constants pi, e and inf go without it, where no parameter may shadow them.
const Escape = "$"

// A Function is one meaning of a spelling. With no parameters it is a constant.
type Function struct {
	Name     string // what the translation calls it
	Params   []string
	Defaults []float64 // for the last Params
	Together bool      // the defaults are given all together or not at all
	Folds    bool      // takes any number of arguments, two at a time
	Dialects Dialect   // the notations in which the spelling means this; 0 is all others
}

// A Vocabulary tells what words mean.
type Vocabulary struct {
	Known     []string                         // the names that have values
	Meanings  func(spelling string) []Function // case matters
	Spellings func() []string                  // to suggest from
}

// Plain is a formula in the plain language, with every grouping made explicit.
type Plain struct {
	Text  string
	marks []mark
}

// A mark ties a character of a translation to a byte of the typed text.
type mark struct{ plain, typed int }

// Origin returns the byte offset, in the typed text, of the given character of p.Text.
func (p Plain) Origin(character int) int {
	i := sort.Search(len(p.marks), func(i int) bool { return p.marks[i].plain > character })
	if i == 0 {
		return 0
	}
	return p.marks[i-1].typed
}

// A Translation is a formula and what its text said about it.
type Translation struct {
	Plain
	Variables  []string // declared by a left-hand side or a lambda
	Cumulative bool     // the left-hand side is P(X ≤ x)
	Rewritten  bool     // the text was not in the plain language
}

// An Error says why a text has no translation.
type Error struct {
	Offset   int // in bytes
	Problem  string
	Mend     string
	Readings []Plain // of an ambiguous formula
}

func (e *Error) Error() string { return e.Problem }

// Translate reads a formula in any notation.
func Translate(text string, words Vocabulary) (Translation, *Error) {
	p := newParser(text, words, 0)
	tree := p.formula()
	switch {
	case p.doubt != nil:
		return Translation{}, explainDoubt(p)
	case p.err != nil:
		return Translation{}, blameDecimalComma(text, words, p.err)
	}
	return Translation{Plain: emit(tree), Variables: p.variables, Cumulative: p.cumulative, Rewritten: p.rewritten}, nil
}
