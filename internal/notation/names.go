package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A scope holds what is known about the names of one formula.
type scope struct {
	given    map[string]bool   // the names that have values from outside
	known    map[string]bool   // those, and the ones that the formula's head declares
	bySound  map[string]string // known names by their other spellings
	assigned map[string]bool   // words that stand before an =
	defined  map[string]bool   // names that a definition has bound so far
	alone    map[string]bool   // words that somewhere stand as a value, not before a bracket
	integral map[string]bool   // names that C would give an integer type
	uses     map[string]int    // how often each name has been read so far
	euler    *bool             // whether E is the constant, once that has been asked
}

func newScope(known []string, tokens []token) scope {
	s := scope{
		given: map[string]bool{}, known: map[string]bool{}, bySound: map[string]string{},
		assigned: map[string]bool{}, defined: map[string]bool{}, alone: map[string]bool{}, uses: map[string]int{},
		integral: map[string]bool{},
	}
	for i, t := range tokens {
		called := i+1 < len(tokens) && (tokens[i+1].opensArguments() || tokens[i+1].is("^") && t.says("Φ", "Phi", "Γ"))
		if t.kind == wordToken && t.library == 0 && !called {
			s.alone[t.text] = true
		}
	}
	for _, name := range known {
		s.given[name] = true
		s.declare(name)
	}
	return s
}

func (s *scope) declare(name string) {
	s.known[name] = true
	// Where x_0 itself is written, x0 is another name.
	if sound := soundOf(name); !s.alone[name] || hasGreek(name) || GreekLetter(name) != 0 {
		s.bySound[sound] = name
	}
}

// soundOf is the same for σ₁, \sigma_1 and sigma1.
func soundOf(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return !isLatin(r) && !isDigit(r) }) {
		return name
	}
	var simple strings.Builder
	for _, c := range simplify(name) {
		if !strings.ContainsRune("_{}", c.r) {
			simple.WriteRune(c.r)
		}
	}
	return SpellOut(simple.String())
}

// resolve returns the name that a word stands for.
func (s *scope) resolve(word string) string {
	if s.known[word] {
		return word
	}
	if len(s.bySound) > 0 {
		if name := s.bySound[soundOf(word)]; name != "" {
			return name
		}
	}
	return SpellOut(word)
}

func (s *scope) hasValue(word string) bool { return s.known[s.resolve(word)] || s.assigned[word] }

// name returns the node for a word that is a variable or a parameter.
func (p *parser) name(word string, at int) *node {
	name := p.resolve(word)
	if name == "" || isDigit(rune(name[0])) || strings.ContainsFunc(name, func(r rune) bool { return !isWordPart(r) }) {
		return p.fail(at, "unknown name "+shorten(word), "a name is made of letters, digits and underscores, and starts with no digit")
	}
	p.uses[name]++
	p.rewritten = p.rewritten || name != word
	return &node{kind: nameNode, text: name, at: at, integral: p.integral[name]}
}

// value returns the node for a word that is not called: a name or another language's constant.
func (p *parser) value(t token) *node {
	if t.library == 0 && p.hasValue(t.text) {
		return p.name(t.text, t.at)
	}
	if t.text == "E" && (t.library != 0 || p.isEuler()) {
		p.rewritten = true
		return &node{kind: constantNode, text: "e", at: t.at}
	}
	for _, f := range p.words.Meanings(t.text) {
		if len(f.Params) == 0 && (f.Dialects == 0 || f.Dialects.has(t.library|p.dialect&Mathematica)) {
			p.rewritten = true
			return call(f.Name, t.at)
		}
	}
	if t.library != 0 {
		if isConstant(t.text) {
			return &node{kind: constantNode, text: t.text, at: t.at}
		}
		return p.fail(t.at, "unknown constant "+shorten(t.text), "")
	}
	return p.name(t.text, t.at)
}

func isConstant(name string) bool { return oneOf(name, "pi", "e", "inf") }

// isEuler tells Mathematica's E from an energy. Without other evidence, it must only ever be raised
// to powers, in a formula that has some other variable and is not LaTeX.
func (p *parser) isEuler() bool {
	if p.euler == nil {
		raised, other := true, false
		for i, t := range p.tokens {
			if t.says("E") {
				raised = raised && p.at(i+1).is("^", "**")
			} else {
				other = other || p.isVariable(i)
			}
		}
		p.euler = new(p.dialect.has(Mathematica) || raised && other && !p.dialect.has(LaTeX))
	}
	return *p.euler
}

// isVariable reports whether token i is x, a declared variable or a name with no value.
func (p *parser) isVariable(i int) bool {
	t := p.at(i)
	if t.kind != wordToken || t.library != 0 || isKeyword(t.text) || isType(t.text) || p.assigned[t.text] {
		return false
	}
	name := p.resolve(t.text)
	if name == "x" || p.known[name] || isConstant(name) {
		return name == "x" || p.known[name] && !p.given[name]
	}
	meanings := p.meanings(t.text)
	return len(meanings) == 0 || p.alone[t.text] && !isClassic(t.text) && len(meanings[0].Params) > 0
}

// isLetter reports whether a word is one letter, perhaps with an index: x, σ, x_0, μ1.
func isLetter(word string) bool {
	letter, size := utf8.DecodeRuneInString(word)
	index := word[size:]
	return unicode.IsLetter(letter) && (strings.HasPrefix(index, "_") || strings.TrimFunc(index, isDigit) == "")
}
