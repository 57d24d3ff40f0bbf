package notation

import (
	"strings"
	"unicode"
)

// A Dialect is a set of notations.
type Dialect uint16

// The notations that differ on the meaning of some text.
const (
	Python Dialect = 1 << iota // with NumPy and SciPy
	SymPy
	R
	MATLAB
	Julia
	Mathematica
	C // with C++, ROOT, Go and Java
	JavaScript
	Spreadsheet
	LaTeX

	// capitals marks functions written like EXP with no = in front: a spreadsheet's, or Fortran's.
	capitals
)

func (d Dialect) has(some Dialect) bool { return d&some != 0 }

// evidentDialect returns the notation that must be known before a text can be cut into tokens.
func evidentDialect(text string) Dialect {
	trimmed := strings.TrimSpace(text)
	if strings.HasPrefix(trimmed, "$") && strings.HasSuffix(trimmed, "$") ||
		strings.Contains(text, "^{") || strings.Contains(text, "_{") || hasLaTeXCommand(text) {
		return LaTeX
	}
	if strings.HasPrefix(trimmed, "=") {
		return Spreadsheet
	}
	return 0
}

// hasLaTeXCommand reports whether text has a backslash other than that of Mathematica's \[Sigma],
// or one that continues a line of Python.
func hasLaTeXCommand(text string) bool {
	for {
		_, rest, found := strings.Cut(text, `\`)
		if !found {
			return false
		}
		name, bracket := strings.CutPrefix(rest, "[")
		text = strings.TrimLeftFunc(name, isLatin)
		if (!bracket || !strings.HasPrefix(text, "]")) && !strings.HasPrefix(rest, "\n") {
			return true
		}
	}
}

// stripLibrary turns scipy.special.erf into erf and Python. What is left of a name from an unknown
// library still has a dot.
func stripLibrary(word string) (string, Dialect) {
	var dialect Dialect
	for {
		library, member, found := strings.Cut(word, ".")
		if !found {
			return word, dialect
		}
		switch library {
		case "np", "numpy", "jnp", "scipy", "special", "stats", "sc", "sps", "st", "ss", "torch", "tf", "jax":
			dialect = Python
		case "sympy", "sym":
			dialect = SymPy
		case "sp": // stands for either
			dialect = Python | SymPy
		case "std", "numbers", "TMath", "ROOT", "boost", "mathext":
			dialect = C
		case "base":
			dialect = R
		case "Math":
			if dialect == 0 {
				dialect = JavaScript
			}
		case "math":
			if unicode.IsUpper(rune(member[0])) { // Go's
				dialect = C
			} else if dialect == 0 {
				dialect = Python
			}
		default:
			return word, dialect
		}
		word = member
	}
}

// gatherEvidence adds what the words of the formula show of its notation.
func (p *parser) gatherEvidence() {
	for i, t := range p.tokens {
		if t.kind != wordToken || t.library != 0 {
			continue
		}
		if strings.HasPrefix(t.text, "M_") && len(p.words.Meanings(t.text)) > 0 {
			p.dialect |= C
		}
		if next := p.at(i + 1); next.is("(", "[") {
			p.dialect |= p.evidenceOfCall(t, next)
		}
	}
}

func (p *parser) evidenceOfCall(name, bracket token) Dialect {
	meanings := p.meanings(name.text)
	if len(meanings) == 0 || !isLatin(rune(name.text[0])) || len(name.text) == 1 || p.dialect.has(LaTeX) {
		return 0
	}
	if bracket.is("[") && unicode.IsUpper(rune(name.text[0])) {
		return Mathematica
	}
	var dialect Dialect
	if inCapitals(name.text) {
		dialect = capitals
	}
	// A function that only one language has, such as dnorm, shows that language.
	if only := meanings[0].Dialects; len(meanings) == 1 && only&(only-1) == 0 && !p.hasValue(name.text) {
		dialect |= only
	}
	return dialect
}

func inCapitals(word string) bool { return len(word) > 1 && word == strings.ToUpper(word) }

// isPlain reports whether the tokens could be a formula of the plain language.
func (p *parser) isPlain() bool {
	afterOperand, hasLet := false, false
	for i, t := range p.tokens {
		next := p.at(i + 1)
		switch {
		case t.says("and", "or", "not", "let"):
			afterOperand, hasLet = false, hasLet || t.says("let")
		case t.kind == numberToken || t.kind == wordToken:
			called := t.kind == wordToken && next.is("(")
			if afterOperand || t.says("if") || called && !p.isPlainFunction(t.text) {
				return false
			}
			afterOperand = !called
		case t.is("(", "!"):
			if afterOperand {
				return false
			}
		case t.is("=") && p.at(i-2).says("let"), t.is(";") && hasLet,
			t.is("+", "-", "*", "/", "^", "**", ")", ",", "?", ":", "&&", "<", "<=", ">", ">=", "==", "!="),
			t.is("||") && afterOperand:
			afterOperand = t.is(")")
		default:
			return false
		}
	}
	return true
}

func (p *parser) isPlainFunction(spelling string) bool {
	meanings := p.words.Meanings(spelling)
	return len(meanings) > 0 && (meanings[0].Name == spelling || oneOf(spelling, "ln", "pow"))
}
