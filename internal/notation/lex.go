package notation

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A lexer cuts simplified text into tokens, and gathers evidence of the notation on the way.
type lexer struct {
	words   Vocabulary
	chars   []character
	pos     int
	length  int // of the typed text
	tokens  []token
	gap     gap
	dialect Dialect
	foreign bool   // something was seen that the plain language does not have
	braces  []bool // for each open brace, whether it only sets a font and makes no token
	upright int    // how many of braces do
	err     *Error
}

func lex(text string, words Vocabulary) *lexer {
	l := &lexer{words: words, length: len(text)}
	if len(text) <= maxBytes {
		l.chars = simplify(text)
	}
	if max(len(text), len(l.chars)) > maxBytes {
		l.fail(0, tooManyBytes, "")
		return l
	}
	l.tokens = make([]token, 0, min(len(l.chars), maxTokens+1))
	l.dialect = evidentDialect(text)
	l.foreign = l.dialect != 0 || strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	for l.pos < len(l.chars) && l.err == nil {
		l.step()
	}
	return l
}

func (l *lexer) fail(at int, problem, mend string) {
	if l.err == nil {
		l.err = &Error{Offset: at, Problem: problem, Mend: mend}
	}
}

// peek returns the character n places ahead, or 0 beyond the end.
func (l *lexer) peek(n int) rune {
	if l.pos+n >= len(l.chars) {
		return 0
	}
	return l.chars[l.pos+n].r
}

func (l *lexer) offset() int {
	if l.pos >= len(l.chars) {
		return l.length
	}
	return int(l.chars[l.pos].at)
}

func (l *lexer) sees(text string) bool {
	n := 0
	for _, r := range text {
		if l.peek(n) != r {
			return false
		}
		n++
	}
	return true
}

func (l *lexer) accept(text string) bool {
	if !l.sees(text) {
		return false
	}
	l.pos += len([]rune(text))
	return true
}

// take consumes characters for as long as they belong, and returns them.
func (l *lexer) take(belongs func(rune) bool) string {
	var taken strings.Builder
	for ; l.pos < len(l.chars) && belongs(l.peek(0)); l.pos++ {
		taken.WriteRune(l.peek(0))
	}
	return taken.String()
}

// skipPast consumes everything up to and including closing.
func (l *lexer) skipPast(closing string) {
	at := l.offset()
	for !l.accept(closing) {
		if l.pos++; l.pos >= len(l.chars) {
			l.fail(at, "this is never closed by "+closing, "")
			return
		}
	}
}

func (l *lexer) emit(t token) {
	if len(l.tokens) == maxTokens {
		l.fail(t.at, tooManyTokens, "")
	}
	t.gap, l.gap = l.gap, tight
	l.tokens = append(l.tokens, t)
}

func (l *lexer) emitSymbol(text string, at int) {
	l.emit(token{kind: symbolToken, text: text, at: at})
}

func (l *lexer) last() token {
	if len(l.tokens) == 0 {
		return token{}
	}
	return l.tokens[len(l.tokens)-1]
}

func (l *lexer) step() {
	switch r := l.peek(0); {
	case r == '\n':
		l.gap = max(l.gap, newLine)
		l.pos++
	case unicode.IsSpace(r) || r == '$' || r == '`' || r == '~' && l.dialect.has(LaTeX):
		l.foreign = l.foreign || !unicode.IsSpace(r)
		l.gap = max(l.gap, spaced)
		l.pos++
	case l.comment():
		l.foreign = true
	case isDigit(r) || r == '.' && isDigit(l.peek(1)):
		l.number()
	case unicode.IsLetter(r) || r == '_' && isWordPart(l.peek(1)) && !l.dialect.has(LaTeX):
		l.word()
	case r == '\\':
		l.command()
	case r == '{' || r == '}':
		l.brace()
	default:
		l.symbol()
	}
}

// comment skips a comment, or another part of a program that says nothing about the value.
func (l *lexer) comment() bool {
	switch {
	case l.accept("/*"):
		l.skipPast("*/")
	case l.sees("(* "):
		l.skipPast("*)")
	case l.last().is(":") && l.accept(`"""`):
		l.skipPast(`"""`)
	case l.isMATLAB() && l.accept("...\n"):
	case l.seesLineComment():
		l.take(func(r rune) bool { return r != '\n' })
	default:
		return false
	}
	l.gap = max(l.gap, spaced)
	return true
}

// seesLineComment takes // and % for operators wherever they could be.
func (l *lexer) seesLineComment() bool {
	noOperand := len(l.tokens) == 0 || l.last().is(";", "{")
	switch l.peek(0) {
	case '#':
		return l.peek(1) == ' ' || l.peek(1) == '#' || unicode.IsLetter(l.peek(1))
	case '/':
		return noOperand && l.peek(1) == '/'
	case '%':
		inWords := isLatin(l.peek(2)) && (isLatin(l.peek(1)) || l.peek(1) == ' ' && isLatin(l.peek(3)))
		return noOperand || l.dialect.has(LaTeX) && l.gap != tight || l.isMATLAB() && inWords
	}
	return len(l.tokens) == 0 && l.sees("import ") && isLatin(l.peek(len("import ")))
}

// isMATLAB reports whether the text so far shows MATLAB, and not Julia, which shares its dots.
func (l *lexer) isMATLAB() bool { return l.dialect.has(MATLAB) && !l.dialect.has(Julia) }

func (l *lexer) digits() string {
	digits := l.take(isDigit)
	for digits != "" && l.peek(0) == '_' && isDigit(l.peek(1)) && len(digits) < 400 { // no float64 is longer
		l.pos++
		digits += l.take(isDigit)
	}
	return digits
}

func (l *lexer) number() {
	at := l.offset()
	if l.sees("0x") && (isDigit(l.peek(2)) || unicode.Is(unicode.ASCII_Hex_Digit, l.peek(2)) && !l.dialect.has(LaTeX)) {
		l.fail(at, "hexadecimal numbers are not read", "write it in decimal")
	}
	text := l.digits()
	if l.peek(0) == '.' && l.peek(1) != '.' {
		l.pos++
		text += "." + l.digits()
	}
	nonzero := strings.Trim(text, "0.") != ""
	text += l.exponent()
	if l.sees("{,}") {
		l.fail(l.offset(), "ambiguous: this may be a decimal comma or a separator of thousands", "write 1.5 or 1500")
	}
	if value, err := strconv.ParseFloat(text, 64); err != nil || value == 0 && nonzero {
		l.fail(at, "this number is beyond the range of float64", "write it as a power, such as 10^400 or 10^-400")
	}
	l.emit(token{kind: numberToken, text: text, at: at})
}

// exponent consumes the e-3 of 2e-3, or Mathematica's *^-3, but not the e of 2e^-x.
func (l *lexer) exponent() string {
	start := l.pos
	if l.accept("e") || l.accept("E") || l.accept("*^") {
		sign := ""
		if l.peek(0) == '-' || l.peek(0) == '+' {
			sign = string(l.peek(0))
			l.pos++
		}
		if isDigit(l.peek(0)) {
			return "e" + sign + l.take(isDigit)
		}
	}
	l.pos = start
	return ""
}

func isWordPart(r rune) bool { return unicode.IsLetter(r) || isDigit(r) || r == '_' }

func (l *lexer) word() {
	t := token{kind: wordToken, at: l.offset(), whole: l.upright > 0}
	var text strings.Builder
	for {
		text.WriteString(l.take(isWordPart))
		if l.dialect.has(Spreadsheet) && l.peek(0) == '$' { // $A$1
			l.pos++
			continue
		}
		if l.accept(`\_`) {
			text.WriteByte('_')
			continue
		}
		if l.dialect.has(LaTeX) || !l.acceptQualifier() {
			break
		}
		text.WriteByte('.')
		t.whole = true
	}
	t.text = text.String()
	if strings.HasSuffix(t.text, "_") && (l.peek(0) == '{' || l.peek(0) == '\\') {
		l.pos--
		t.text = l.withSubscript(t.text[:len(t.text)-1])
	} else if l.dialect.has(LaTeX) && l.peek(0) == '^' {
		t.text = l.withSubscript(t.text)
	}
	if t.whole && !slices.Contains(l.words.Known, t.text) {
		t.text, t.library = stripLibrary(t.text)
		l.dialect |= t.library
		l.foreign = true
	}
	if l.sees(".(") { // exp.(x)
		l.pos++
		l.dialect |= Julia
		l.foreign = true
	}
	l.emit(t)
}

// acceptQualifier consumes the dot of np.exp or the colons of std::exp.
func (l *lexer) acceptQualifier() bool {
	return isLatin(l.peek(1)) && l.accept(".") || isLatin(l.peek(2)) && l.accept("::")
}

// An operator is a spelling of a symbol, and the notation that it is evidence of.
type operator struct {
	typed, means string
	dialect      Dialect
}

// longOperators are tried in order, before single characters.
var longOperators = [...]operator{
	{"===", "==", C}, {"!==", "!=", C}, {"%/%", "%/%", R}, {"...", "...", 0},
	{"**", "**", 0}, {"<=", "<=", 0}, {">=", ">=", 0}, {"==", "==", 0}, {"!=", "!=", 0}, {"&&", "&&", 0}, {"||", "||", 0},
	{".*", "*", MATLAB}, {"./", "/", MATLAB}, {".^", "^", MATLAB}, {"~=", "!=", MATLAB},
	{".+", "+", Julia}, {".-", "-", Julia}, {"%%", "%%", R}, {"<>", "!=", 0},
	{"/;", ",", Mathematica}, {"//", "//", 0}, {"..", "..", 0}, {":=", ":=", 0}, {"->", "->", 0}, {"=>", "->", 0},
}

const shortOperators = "+-*/^()[],;?:!<>=|&%~._√∛∈∝⌊⌋⌈⌉"

func (l *lexer) symbol() {
	at, r := l.offset(), l.peek(0)
	for _, op := range longOperators {
		if rune(op.typed[0]) == r && l.accept(op.typed) {
			l.dialect |= op.dialect
			l.foreign = l.foreign || op.typed != op.means
			l.emitSymbol(op.means, at)
			return
		}
	}
	l.pos++
	switch {
	case r == '@':
		l.dialect |= MATLAB
		l.emitSymbol("@", at)
	case strings.ContainsRune(shortOperators, r):
		l.emitSymbol(string(r), at)
	case r == '∞':
		l.emit(token{kind: wordToken, text: "∞", at: at, whole: true})
	case strings.ContainsRune(`'"‘’“”′`, r):
		l.fail(at, "quotes and primes have no meaning in a formula", "a formula holds numbers, names, operators and functions")
	case strings.ContainsRune("∑∏∫", r):
		l.fail(at, noSums, "")
	case strings.ContainsRune(fractions, r):
		l.fail(at, "ambiguous: a number before a fraction may add to it or multiply it", "write a + or a * between them")
	default:
		l.fail(at, fmt.Sprintf("the character %q has no meaning in a formula", r), "")
	}
}

const noSums = "sums, products and integrals over a range cannot be read: write out their terms or their value"
