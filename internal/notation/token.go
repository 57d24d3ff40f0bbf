package notation

import (
	"slices"
	"strings"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	wordToken
	symbolToken
)

// A gap is the space before a token, which often says how the writer grouped things.
type gap uint8

const (
	tight gap = iota
	spaced
	parted // by one of LaTeX's thin spaces
	newLine
	apart // by a \quad, or in another column or row of a display
)

type token struct {
	text    string
	at      int // offset in the typed text
	partner int // of a bracket: the index of the one that matches it, or of the end
	kind    tokenKind
	gap     gap
	whole   bool    // a word that is no product of shorter ones: \sin, \mathrm{rate}, np.exp
	library Dialect // of a word like np.exp, whose text is then exp
}

// is reports whether t is one of the given symbols.
func (t token) is(symbols ...string) bool {
	return t.kind == symbolToken && oneOf(t.text, symbols...)
}

// says reports whether t is one of the given words.
func (t token) says(words ...string) bool {
	return t.kind == wordToken && oneOf(t.text, words...)
}

func oneOf(text string, choices ...string) bool { return slices.Contains(choices, text) }

// closer returns the bracket that closes t, or "" if t opens none.
func (t token) closer() string {
	if t.kind != symbolToken {
		return ""
	}
	switch t.text {
	case "(":
		return ")"
	case "[":
		return "]"
	case "{":
		return "}"
	case `\{`:
		return `\}`
	case "⌊":
		return "⌋"
	case "⌈":
		return "⌉"
	case `\lvert`:
		return `\rvert`
	case `\begin`:
		return `\end`
	}
	return ""
}

func (t token) opens() bool { return t.closer() != "" }

func (t token) closes() bool { return t.is(")", "]", "}", `\}`, "⌋", "⌉", `\rvert`, `\end`) }

// opensArguments reports whether t can begin the arguments of a function.
func (t token) opensArguments() bool { return t.is("(", "[", "{", `\{`) }

func (t token) compares() bool { return t.is("<", "<=", ">", ">=", "==", "!=", "=") }

func (t token) defines() bool { return t.is("=", ":=", "∝") }

// endsValue reports whether a value can end with t.
func (t token) endsValue() bool {
	return t.kind == numberToken || t.kind == wordToken && !isKeyword(t.text) || t.closes() || t.is("!", "|")
}

func (t token) isInteger() bool {
	return t.kind == numberToken && !strings.ContainsAny(t.text, ".eE")
}

// pairBrackets fills in the partners. Any closing bracket matches any opening one, as in [0, 1).
func pairBrackets(tokens []token) {
	var open []int
	for i := range tokens {
		tokens[i].partner = 0
		switch {
		case tokens[i].opens():
			open = append(open, i)
		case tokens[i].closes() && len(open) > 0:
			j := open[len(open)-1]
			open = open[:len(open)-1]
			tokens[i].partner, tokens[j].partner = j, i
		}
	}
	for _, i := range open {
		tokens[i].partner = len(tokens)
	}
}

// shorten keeps a word that is quoted in a message short.
func shorten(word string) string {
	const longest = 30
	if runes := []rune(word); len(runes) > longest {
		return string(runes[:longest]) + "..."
	}
	return word
}
