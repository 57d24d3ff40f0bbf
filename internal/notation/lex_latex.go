package notation

import (
	"slices"
	"strings"
	"unicode"

	"github.com/variate/variate/internal/suggest"
)

// command reads what follows a backslash.
func (l *lexer) command() {
	at := l.offset()
	l.pos++
	l.foreign = true
	name := l.take(isLatin)
	if name == "" {
		l.escapedSign(at)
		return
	}
	if symbol := commandSymbol(name); symbol != "" {
		l.emitSymbol(symbol, at)
		return
	}
	switch name {
	case "left", "right", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr", "Biggl", "Biggr":
		l.delimiter(name == "left" || strings.HasSuffix(name, "l"), at)
	case "big", "Big", "bigg", "Bigg", "middle", "displaystyle", "textstyle", "scriptstyle", "limits", "nonumber", "notag", "rm", "it", "bf":
	case "enspace", "thinspace":
		l.gap = max(l.gap, parted)
	case "quad", "qquad":
		l.gap = apart
	case "label", "tag", "hspace", "phantom", "vphantom":
		l.skipPast("}")
		l.gap = apart
	case "mathrm", "operatorname", "text", "textrm", "textit", "mbox", "mathit", "mathbf", "mathsf", "mathbb", "mathbbm",
		"mathds", "mathcal", "boldsymbol", "bm", "mathop":
		l.font(name, at)
	case "hat", "widehat", "bar", "overline", "tilde", "widetilde":
		l.accent(strings.Replace(strings.TrimPrefix(name, "wide"), "overline", "bar", 1), at)
	case "begin", "end":
		l.environment(name, at)
	case "sim":
		l.fail(at, `\sim may name a distribution or give a formula's trend`, `write the density itself, after = or \propto`)
	case "sum", "prod", "int":
		l.fail(at, noSums, "")
	default:
		l.commandWord(name, at)
	}
}

// commandSymbol returns the symbol that a command stands for, or "".
func commandSymbol(name string) string {
	switch name {
	case "cdot", "times", "ast", "cdotp":
		return "*"
	case "div":
		return "/"
	case "le", "leq", "leqslant", "leqq", "LessEqual":
		return "<="
	case "ge", "geq", "geqslant", "geqq", "GreaterEqual":
		return ">="
	case "lt":
		return "<"
	case "gt":
		return ">"
	case "ne", "neq", "NotEqual":
		return "!="
	case "land", "wedge":
		return "&&"
	case "mid", "vert":
		return "|"
	case "in":
		return "∈"
	case "propto":
		return "∝"
	case "equiv", "coloneqq", "triangleq", "approx", "simeq":
		return ":="
	case "mapsto":
		return "->"
	case "ldots", "dots", "cdots", "dotsc":
		return "..."
	case "lfloor":
		return "⌊"
	case "rfloor":
		return "⌋"
	case "lceil":
		return "⌈"
	case "rceil":
		return "⌉"
	case "lbrace":
		return `\{`
	case "rbrace":
		return `\}`
	case "lbrack":
		return "["
	case "rbrack":
		return "]"
	case "frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac":
		return `\frac`
	case "binom", "dbinom", "tbinom":
		return `\binom`
	case "sqrt", "over", "choose", "lvert", "rvert":
		return `\` + name
	}
	return ""
}

// commandLetter returns the word that a command such as \sigma or \infty stands for, or "".
func commandLetter(name string) string {
	if letter := GreekLetter(strings.TrimPrefix(strings.TrimPrefix(name, "var"), "up")); letter != 0 {
		return string(letter)
	}
	switch name {
	case "upsilon":
		return "υ"
	case "infty", "infinity":
		return "∞"
	case "ell":
		return "l"
	case "hbar":
		return "ħ"
	case "lor", "vee":
		return "or"
	case "neg", "lnot":
		return "not"
	case "bmod":
		return "mod"
	case "Pr":
		return "P"
	}
	return ""
}

func (l *lexer) commandWord(name string, at int) {
	text := commandLetter(name)
	if text == "" {
		if len(l.words.Meanings(name)) == 0 && !slices.Contains(l.words.Known, name) {
			l.fail(at, `unknown command \`+shorten(name), l.suggestCommand(name))
		}
		text = name
	}
	l.emit(token{kind: wordToken, text: l.withSubscript(text), at: at, whole: true})
}

func (l *lexer) suggestCommand(name string) string {
	commands := slices.Concat([]string{"frac", "binom", "cdot", "left", "right", "infty"}, greekNames[:], l.words.Spellings())
	if meant := suggest.Closest(name, commands); meant != "" {
		return `did you mean \` + meant + "?"
	}
	return ""
}

// escapedSign reads a backslash and one sign, or one of Mathematica's named characters.
func (l *lexer) escapedSign(at int) {
	r := l.peek(0)
	l.pos++
	switch {
	case r == '[' && !l.dialect.has(LaTeX):
		l.namedCharacter(at)
	case r == '{' || r == '}':
		l.emitSymbol(`\`+string(r), at)
	case r == '|':
		l.emitSymbol("|", at)
	case r == '\\':
		if l.peek(0) == '[' && (isDigit(l.peek(1)) || l.peek(1) == '.') { // \\[4pt]
			l.skipPast("]")
		}
		l.emitSymbol(`\\`, at)
	case strings.ContainsRune(",;:>", r) || unicode.IsSpace(r):
		l.gap = max(l.gap, parted)
	case !strings.ContainsRune("!()[]", r):
		l.fail(at, "this backslash starts no command", "")
	}
}

// namedCharacter reads the rest of \[Sigma] or \[CapitalGamma].
func (l *lexer) namedCharacter(at int) {
	name := l.take(isLatin)
	l.skipPast("]")
	l.dialect |= Mathematica
	bare, capital := strings.CutPrefix(strings.TrimPrefix(name, "Curly"), "Capital")
	if !capital {
		bare = strings.ToLower(bare)
	}
	switch symbol, letter := commandSymbol(name), commandLetter(bare); {
	case symbol != "":
		l.emitSymbol(symbol, at)
	case letter != "":
		l.emit(token{kind: wordToken, text: letter + l.take(isDigit), at: at, whole: true})
	case name == "ExponentialE":
		l.emit(token{kind: wordToken, text: "E", at: at, whole: true})
	default:
		l.fail(at, `unknown character \[`+shorten(name)+"]", "")
	}
}

// delimiter reads what follows \left or \right. These tell an opening bar from a closing one.
func (l *lexer) delimiter(opening bool, at int) {
	l.take(unicode.IsSpace)
	if l.accept(".") || !l.accept("|") && !l.accept(`\vert`) && !l.accept(`\|`) {
		return
	}
	if opening {
		l.emitSymbol(`\lvert`, at)
	} else {
		l.emitSymbol(`\rvert`, at)
	}
}

// font reads the start of \mathrm{...} and its kin, in which words are whole.
func (l *lexer) font(name string, at int) {
	l.accept("*")
	l.take(unicode.IsSpace)
	if name == "mathbb" {
		for i, set := range []string{"ℝ", "ℕ", "ℤ"} {
			if letter := "RNZ"[i : i+1]; l.accept("{"+letter+"}") || l.accept(letter) {
				l.emit(token{kind: wordToken, text: set, at: at, whole: true})
				return
			}
		}
	}
	if l.accept("{") {
		l.braces = append(l.braces, true)
		l.upright++
	}
}

func (l *lexer) brace() {
	at, text := l.offset(), string(l.peek(0))
	l.pos++
	if text == "{" {
		l.braces = append(l.braces, false)
		l.emitSymbol(text, at)
		return
	}
	font := false
	if last := len(l.braces) - 1; last >= 0 {
		font, l.braces = l.braces[last], l.braces[:last]
	}
	switch n := len(l.tokens); {
	case font:
		l.upright--
		if l.last().kind == wordToken {
			l.tokens[n-1].text = l.withSubscript(l.last().text)
		}
	case l.last().is("{") && (n < 2 || !l.tokens[n-2].is("^", `\frac`, `\sqrt`, "}")): // {} only spaces
		l.tokens = l.tokens[:n-1]
	case n >= 2 && l.tokens[n-2].is("{") && l.last().whole && (isKeyword(l.last().text) || isClassic(l.last().text)):
		l.tokens = slices.Delete(l.tokens, n-2, n-1) // {\text{if }}, {\mathrm{erf}}
	case n >= 2 && l.tokens[n-2].is("{") && l.last().kind == wordToken && l.peek(0) == '_' && (n == 2 || !l.tokens[n-3].is("^")):
		l.tokens[n-1].text = l.withSubscript(l.last().text) // {\bar n}_i
		l.tokens = slices.Delete(l.tokens, n-2, n-1)
	default:
		l.emitSymbol(text, at)
	}
}

// accent reads the letter under \hat or \bar: \hat\mu is the name mu_hat.
func (l *lexer) accent(kind string, at int) {
	label, parts := l.label()
	if parts == 0 {
		l.fail(at, "an accent must stand on a name", "")
	}
	l.emit(token{kind: wordToken, text: l.withSubscript(label + "_" + kind), at: at, whole: true})
}

// longestLabel bounds the parts of a subscript and the name before it, to keep each attempt cheap.
const longestLabel = 100

// withSubscript returns word and the subscript that follows, if that is part of its name, as in x_0
// or x_{\min}. One that is a formula, as in K_{1/3} or K_{2n}, is left for the parser.
func (l *lexer) withSubscript(word string) string {
	if len(word) > longestLabel {
		return word
	}
	l.putSubscriptFirst()
	start := l.pos
	if l.accept("_") {
		if label, parts := l.label(); parts == 1 || parts > 1 && len(l.words.Meanings(word+"_")) == 0 {
			return word + "_" + label
		}
	}
	l.pos = start
	return word
}

// putSubscriptFirst turns the ^2_x or ^{2}_x that comes next into _x^2.
func (l *lexer) putSubscriptFirst() {
	start, length := l.pos, 0
	switch {
	case l.sees("^") && isDigit(l.peek(1)):
		length = len("^2")
	case l.sees("^{") && isDigit(l.peek(2)) && l.peek(3) == '}':
		length = len("^{2}")
	}
	if length == 0 || l.peek(length) != '_' {
		return
	}
	l.pos += length + 1
	if _, parts := l.label(); parts > 0 {
		power := slices.Clone(l.chars[start : start+length])
		copy(l.chars[start:], l.chars[start+length:l.pos])
		copy(l.chars[l.pos-length:], power)
	}
	l.pos = start
}

// label consumes a character, a command or a group. It returns the words and numbers in it, joined,
// and their count, which is 0 if there is anything else.
func (l *lexer) label() (label string, parts int) {
	depth := 0
	for range longestLabel {
		part := ""
		switch r := l.peek(0); {
		case l.accept("{"):
			depth++
		case depth > 0 && l.accept("}"):
			depth--
		case l.accept(" "):
		case l.accept(`\`):
			name := l.take(isLatin)
			if name == "" || commandSymbol(name) != "" {
				return "", 0
			}
			if name != "rm" && !strings.HasPrefix(name, "math") && !strings.HasPrefix(name, "text") {
				part = strings.TrimPrefix(name, "var")
			}
		case !unicode.IsLetter(r) && !isDigit(r):
			return "", 0
		case depth == 0:
			l.pos++
			part = string(r)
		case isDigit(r):
			part = l.take(isDigit)
		default:
			part = l.take(func(r rune) bool { return unicode.IsLetter(r) || isDigit(r) })
		}
		if part != "" {
			label, parts = label+part, parts+1
		}
		if depth == 0 && parts > 0 {
			return label, parts
		}
	}
	return "", 0
}

// environment reads \begin{...} or \end{...}. Cases make tokens, and mere displays do not.
func (l *lexer) environment(command string, at int) {
	l.take(unicode.IsSpace)
	l.accept("{")
	name := l.take(isLatin)
	l.skipPast("}")
	switch name {
	case "cases", "dcases", "array", "matrix":
		if command == "begin" {
			if name == "array" {
				l.skipPast("}")
			}
			if l.last().is(`\{`) && !strings.HasSuffix(name, "cases") { // the brace of \left\{ ... \right.
				l.tokens = l.tokens[:len(l.tokens)-1]
			}
		}
		l.emitSymbol(`\`+command, at)
	case "equation", "align", "aligned", "gather", "multline", "split", "displaymath", "math", "eqnarray":
	default:
		l.fail(at, "the environment "+shorten(name)+" cannot be read", "")
	}
}

// dropLayout removes the alignment marks and line breaks that stand outside cases.
func dropLayout(tokens []token) []token {
	kept, depth := tokens[:0], 0
	for i, t := range tokens {
		switch {
		case t.is(`\begin`):
			depth++
		case t.is(`\end`):
			depth--
		}
		if depth != 0 || !t.is("&", `\\`) {
			kept = append(kept, t)
		} else if i+1 < len(tokens) {
			tokens[i+1].gap = apart
		}
	}
	return kept
}
