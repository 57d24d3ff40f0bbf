package notation

import (
	"fmt"
	"strings"
)

// A parser reads tokens by recursive descent. After its first error it sees only the end of the
// text, so every loop stops and no caller needs to check.
type parser struct {
	text    string
	end     int // of the text, less trailing space
	words   Vocabulary
	tokens  []token
	pos     int
	dialect Dialect
	copied  bool // the text has the minus sign of a typeset page
	scope
	surroundings

	nesting    int
	statements bool   // a new line may start a new statement
	separator  string // of arguments, once one has been seen

	way        int // to follow at each doubt
	doubt      *doubt
	err        *Error
	variables  []string
	cumulative bool
	rewritten  bool
}

// The surroundings of the current token decide what some signs mean.
type surroundings struct {
	brackets  int  // open around it
	bars      int  // of absolute values, open within the innermost bracket
	comparing bool // it is on the right of a comparison, within that bracket
}

func newParser(text string, words Vocabulary, way int) *parser {
	l := lex(text, words)
	p := &parser{text: text, words: words, way: way, tokens: l.tokens, dialect: l.dialect, rewritten: l.foreign, err: l.err}
	p.copied = strings.Contains(text, "−")
	p.end = len(strings.TrimRight(text, " \t\r\n"))
	if p.err != nil {
		p.tokens = nil
	}
	if p.dialect.has(LaTeX) {
		p.tokens = dropLayout(p.tokens)
	}
	pairBrackets(p.tokens)
	p.scope = newScope(words.Known, p.tokens)
	p.gatherEvidence()
	p.rewritten = p.rewritten || !p.isPlain()
	return p
}

// at returns the token with the given index, or the end.
func (p *parser) at(i int) token {
	if i < 0 || i >= len(p.tokens) || p.err != nil {
		return token{at: p.end}
	}
	return p.tokens[i]
}

func (p *parser) peek() token { return p.at(p.pos) }

func (p *parser) done() bool { return p.peek().kind == endToken }

func (p *parser) next() token {
	p.pos++
	return p.at(p.pos - 1)
}

func (p *parser) accept(symbols ...string) bool {
	found := p.peek().is(symbols...)
	if found {
		p.pos++
	}
	return found
}

// seesKeyword reports whether one of the words comes next, and is not the name of a value.
func (p *parser) seesKeyword(words ...string) bool {
	return p.peek().says(words...) && !p.known[p.peek().text]
}

func (p *parser) acceptKeyword(words ...string) bool {
	found := p.seesKeyword(words...)
	if found {
		p.pos++
	}
	return found
}

// after returns the index that follows token i, or the whole bracket that it opens.
func (p *parser) after(i int) int { return max(i, p.at(i).partner) + 1 }

// fail keeps the first error, and returns a stand-in for what could not be read.
func (p *parser) fail(at int, problem, mend string) *node {
	if p.err == nil {
		p.err = &Error{Offset: at, Problem: problem, Mend: mend}
	}
	return number(0, at)
}

// nest counts a level of recursion, which unnest ends.
func (p *parser) nest() {
	if p.nesting++; p.nesting > maxNesting {
		p.fail(p.peek().at, TooDeep, "")
	}
}

func (p *parser) unnest() { p.nesting-- }

// unexpected refuses the next token, where an operator or the end should be.
func (p *parser) unexpected() *node {
	switch t := p.peek(); {
	case t.closes():
		return p.fail(t.at, fmt.Sprintf("this %s closes no open bracket", t.text), "remove it, or add the bracket that it should close")
	case t.is("="):
		return p.fail(t.at, "a formula is one value, not an equation", "keep one side of it, or write == to compare")
	case t.is(","):
		return p.fail(t.at, "a formula is one value, not a list", "")
	case t.is(":"):
		return p.fail(t.at, "this : has no ? before it", "a choice is written condition ? a : b")
	case t.is("|", "||"):
		return p.fail(t.at, "this bar is never closed", "write abs(...) for an absolute value")
	case t.kind == endToken:
		return p.fail(t.at, "the formula ends too early", "")
	default:
		return p.fail(t.at, "unexpected "+shorten(t.text), "")
	}
}

// close consumes the bracket that closes open.
func (p *parser) close(open token) {
	switch t, closer := p.peek(), open.closer(); {
	case p.accept(closer):
	case t.kind == endToken:
		p.fail(open.at, "this bracket is never closed", "add the missing "+closer)
	case t.closes():
		p.fail(t.at, fmt.Sprintf("the bracket %s is closed by %s", open.text, t.text), "close it with "+closer)
	default:
		p.unexpected()
	}
}

// inside parses what stands within the bracket that comes next.
func (p *parser) inside(parse func()) {
	open, outer := p.next(), p.surroundings
	p.surroundings = surroundings{brackets: outer.brackets + 1}
	parse()
	p.surroundings = outer
	p.close(open)
}

// skip consumes any run of the given symbols.
func (p *parser) skip(symbols ...string) {
	for p.peek().is(symbols...) {
		p.pos++
	}
}

// skipLine consumes a comment's sign and the rest of its line.
func (p *parser) skipLine() {
	for p.next(); !p.done() && p.peek().gap != newLine; {
		p.next()
	}
}
