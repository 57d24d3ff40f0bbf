package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Cutting a word costs the square of its length. Real formulas stay far below these bounds, beyond
// which a word is one name.
const (
	longestProduct = 24   // bytes
	mostProducts   = 2000 // different words
)

// separateWords cuts the words that are products, such as ax and λx, into their names, and drops
// the suffixes of C's numbers.
func (p *parser) separateWords() {
	for i := p.pos; i < len(p.tokens); i++ {
		if t := p.at(i); t.kind == wordToken && p.assignmentLength(i+1) > 0 && !p.dialect.has(LaTeX|Spreadsheet) &&
			!p.at(i-1).is("(", ",") {
			p.assigned[t.text] = true
		}
	}
	s := splitter{parser: p, plain: !p.rewritten, unknowns: map[string]bool{}, cuts: map[site][]string{}}
	for i := p.pos; i < len(p.tokens); i++ {
		if p.isVariable(i) && !p.isSuffix(i) {
			s.unknowns[p.at(i).text] = true
			s.hasVariable = s.hasVariable || isLetter(p.at(i).text) || p.hasValue(p.at(i).text)
		}
	}
	s.hasVariable = s.hasVariable || len(p.variables) > 0
	s.dropSuffixes()
	tokens := append(make([]token, 0, len(p.tokens)), p.tokens[:min(p.pos, len(p.tokens))]...)
	for i := p.pos; i < len(p.tokens) && len(tokens) <= maxTokens; i++ {
		tokens = append(tokens, s.separate(i)...)
	}
	if len(tokens) > maxTokens {
		p.fail(tokens[maxTokens].at, tooManyTokens, "")
	}
	p.tokens = tokens
	pairBrackets(p.tokens)
}

// isSuffix reports whether token i could be the f of 0.5f or the L of 2L.
func (p *parser) isSuffix(i int) bool {
	t, before := p.at(i), p.at(i-1)
	return t.says("f", "F", "L") && t.gap == tight && before.kind == numberToken && !p.hasValue(t.text) &&
		(!before.isInteger() || t.says("L") && p.dialect.has(R|C)) && !p.dialect.has(LaTeX)
}

type splitter struct {
	*parser
	plain       bool            // the formula is otherwise in the plain language
	unknowns    map[string]bool // the words that could be the variable
	hasVariable bool            // one of them is a letter or is declared
	cuts        map[site][]string
}

// A site is a word together with what follows it, which is all that its cutting depends on.
type site struct {
	word           string
	called, raised bool
}

func (s *splitter) dropSuffixes() {
	for i := s.pos; i < len(s.tokens) && s.hasVariable; i++ {
		if t := &s.tokens[i]; s.isSuffix(i) && !s.unknowns[t.text] {
			if t.text != "L" {
				s.dialect |= C
			}
			t.kind = endToken
		}
	}
	s.tokens = slices.DeleteFunc(s.tokens, func(t token) bool { return t.kind == endToken })
}

// separate returns the tokens that token i stands for.
func (s *splitter) separate(i int) []token {
	t, next := s.tokens[i], s.at(i+1)
	if t.kind != wordToken || t.whole || len(t.text) == 1 || len(t.text) > longestProduct {
		return s.tokens[i : i+1]
	}
	here := site{t.text, next.opensArguments(), next.is("^", "**")}
	names, seen := s.cuts[here]
	if !seen && len(s.cuts) < mostProducts && !s.hasValue(t.text) {
		names = s.cut(here, t.at)
		s.cuts[here] = names
	}
	if names == nil {
		return s.tokens[i : i+1]
	}
	s.rewritten = true
	tokens := make([]token, len(names))
	for j, name := range names {
		tokens[j] = token{kind: wordToken, text: name, at: t.at}
		if strings.HasPrefix(s.text[t.at:], name) {
			t.at += len(name)
		}
	}
	tokens[0].gap = t.gap
	return tokens
}

// cut returns the names whose product a word is, or nil if it is one name.
func (s *splitter) cut(here site, at int) []string {
	word := here.word
	oneLetter := isLetter(word) && !strings.Contains(word, "_") && !s.dialect.has(LaTeX) // a_1x may be two
	if isKeyword(word) || isType(word) || isConstant(word) || oneLetter ||
		GreekLetter(word) != 0 || s.isFunctionName(word) && (here.called || len(word) > 2 || isClassic(word)) {
		return nil
	}
	names, strangers := s.cheapestCut(here)
	// Letters side by side are a product in LaTeX and next to Greek. Elsewhere a word may hold at
	// most one letter that is otherwise unheard of, and only if that can be the variable.
	allowed := 0
	switch {
	case hasGreek(word):
		allowed = len(names)
	case s.dialect.has(LaTeX):
		allowed = 2
	case !s.hasVariable && !slices.Contains(names, "x") && !here.called && len(names) > 1:
		allowed = 1
	}
	repeats := len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) // nobody writes x² as xx
	if len(names) < 2 || strangers > allowed || repeats && !hasGreek(word) {
		return nil
	}
	if s.plain && !here.called && !s.overridesPlain(word, names, at) {
		return nil
	}
	return names
}

// overridesPlain reports whether a word of a plain formula, where it would be the variable or lack
// a value, is a product all the same. That needs a name in it which the user is known to have.
func (s *splitter) overridesPlain(word string, names []string, at int) bool {
	vouched, needed := false, len(s.unknowns) > 1
	for _, name := range names {
		given := name != "x" && s.hasValue(name)
		vouched = vouched || given || s.alone[name] && !isConstant(name)
		needed = needed || name == "x" || given && !s.alone[name]
	}
	if !vouched || needed {
		return vouched
	}
	why := fmt.Sprintf("%s may be a product or the name of the variable; for the latter, start with f(%[1]s) =", word)
	return s.choose(at, 2, why) == 0
}

// The costs of the pieces of a word: few long names are likelier than many letters.
const (
	familiar   = 2
	stranger   = 5
	impossible = 1 << 20
)

// cheapestCut returns the likeliest names in a word and how many of them are strangers, or nil if
// there is no single best way.
func (s *splitter) cheapestCut(here site) (names []string, strangers int) {
	type way struct {
		cost, end int
		tied      bool
	}
	word := here.word
	best := make([]way, len(word)+1) // from each offset to the end
	for start := len(word) - 1; start >= 0; start-- {
		best[start].cost = impossible
		for end := start + 1; end <= len(word) && utf8.RuneStart(word[start]); end++ {
			switch cost := best[end].cost + s.cost(word[start:end], end == len(word), here); {
			case cost < best[start].cost:
				best[start] = way{cost, end, best[end].tied}
			case cost == best[start].cost:
				best[start].tied = true
			}
		}
	}
	if best[0].cost >= impossible || best[0].tied {
		return nil, 0
	}
	for start := 0; start < len(word); start = best[start].end {
		names = append(names, word[start:best[start].end])
		if best[start].cost-best[best[start].end].cost == stranger {
			strangers++
		}
	}
	return names, strangers
}

func (s *splitter) cost(piece string, last bool, here site) int {
	_, index, _ := strings.Cut(piece, "_")
	switch {
	case !utf8.ValidString(piece) || piece[0] == '_' || strings.HasSuffix(piece, "_"):
		return impossible
	case piece == "x", piece == "pi", piece == "π", s.hasValue(piece), s.alone[piece] && isLetter(piece) && piece != here.word,
		piece == "e" && last && here.raised,
		last && here.called && s.isFunctionName(piece) && (len(piece) > 2 || isClassic(piece) || hasGreek(piece)),
		isClassic(piece) && (last || !here.called):
		return familiar
	case isLetter(piece) && (len(index) <= 1 || last) && (hasGreek(piece) || index != "" || utf8.RuneCountInString(piece) == 1):
		return stranger
	}
	return impossible
}
