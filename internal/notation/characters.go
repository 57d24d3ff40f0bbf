package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A character is a rune of the simplified text, with the offset of what was typed for it.
type character struct {
	r  rune
	at int32
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵃᵇᶜᵈᵉᶠᵍʰʲᵏˡᵐᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟᶿᵠᵡᐟ"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₊ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
	fractions    = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒"
)

// simplify replaces typography by what it stands for: x² by x^(2), − by -, an italic 𝑥 by x.
func simplify(text string) []character {
	out := make([]character, 0, len(text))
	closing, previous := "", rune(0)
	put := func(s string, at int) {
		for _, r := range s {
			out = append(out, character{r, int32(at)})
		}
	}
	for at, r := range text {
		if len(out) > maxBytes {
			break // the lexer refuses it
		}
		opens, closes := script(r)
		if closing == ")" && strings.ContainsRune("/⁄.", r) { // x³⁄² and x⁰.⁵ have no raised sign
			if next, _ := utf8.DecodeRuneInString(text[at+utf8.RuneLen(r):]); strings.ContainsRune(superscripts, next) {
				closes = closing
			}
		}
		switch {
		case closes != closing:
			put(closing+opens, at)
			closing = closes
		case closes == ")" && unicode.IsLetter(previous) && !unicode.IsLetter(r):
			put(" ", at) // eˣ² must not hold the name x2
		}
		switch {
		case isSimple(r):
			out = append(out, character{r, int32(at)})
		case isDigit(previous) && strings.ContainsRune(fractions, r):
			put(string(r), at) // 1½ is no product: leave it for the lexer to refuse
		default:
			put(plainForm(r), at)
		}
		previous = r
	}
	put(closing, len(text))
	return out
}

// script returns the text that opens and closes a run of raised or lowered characters like r.
func script(r rune) (opens, closes string) {
	switch {
	case isSimple(r):
		return "", ""
	case strings.ContainsRune(superscripts, r):
		return "^(", ")"
	case strings.ContainsRune(subscripts, r):
		return "_{", "}"
	}
	return "", ""
}

func plainForm(r rune) string {
	switch r {
	case '−', '–', '—', '‐', '‑', '‒', '⁻', '﹣':
		return "-"
	case '×', '·', '⋅', '∙', '•', '∗', '✕':
		return "*"
	case '÷', '⁄', '∕', 'ᐟ':
		return "/"
	case '≤', '⩽', '≦':
		return "<="
	case '≥', '⩾', '≧':
		return ">="
	case '≠':
		return "!="
	case '∧':
		return "&&"
	case '∨':
		return " or "
	case '¬':
		return " not "
	case '∣', '│':
		return "|"
	case '→', '↦':
		return "->"
	case '≔', '≡', '≈':
		return ":="
	case 'ˆ':
		return "^"
	case 'ᵅ':
		return "α"
	case '∆':
		return "Δ"
	case 'ℝ', 'ℕ', 'ℤ':
		return string(r)
	case '\u2062': // invisible times
		return " "
	}
	switch {
	case unicode.Is(unicode.Cf, r): // zero-width spaces, byte order marks, function application
		return ""
	case strings.ContainsRune(fractions, r):
		return "(" + strings.Replace(norm.NFKC.String(string(r)), "⁄", "/", 1) + ")"
	}
	return norm.NFKC.String(string(r))
}

// isSimple reports whether r is one of the common characters that stand for themselves.
func isSimple(r rune) bool { return r < utf8.RuneSelf || 'α' <= r && r <= 'ω' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLatin(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// greekNames spells α to ω, with the final sigma, in the order of Unicode.
var greekNames = [...]string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
	"xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
}

// letterName returns "sigma" for σ, "Gamma" for Γ, and "" for a letter that needs no spelling out.
func letterName(r rune) string {
	switch {
	case 'α' <= r && r <= 'ω':
		return greekNames[r-'α']
	case 'Α' <= r && r <= 'Ω':
		name := greekNames[r-'Α']
		return strings.ToUpper(name[:1]) + name[1:]
	case r == 'ħ':
		return "hbar"
	}
	return ""
}

// GreekLetter returns the letter with the given name, such as "sigma" or "Gamma", or else 0.
func GreekLetter(name string) rune {
	for i := len(greekNames) - 1; i >= 0; i-- {
		switch spelt := greekNames[i]; {
		case name == spelt:
			return 'α' + rune(i)
		case len(name) == len(spelt) && name[0] == spelt[0]-'a'+'A' && name[1:] == spelt[1:]:
			return 'Α' + rune(i)
		}
	}
	return 0
}

func hasGreek(word string) bool {
	return strings.ContainsFunc(word, func(r rune) bool { return letterName(r) != "" })
}

// SpellOut returns word with its Greek letters by name.
func SpellOut(word string) string {
	if !hasGreek(word) {
		return word
	}
	var spelt strings.Builder
	for _, r := range word {
		if name := letterName(r); name != "" {
			spelt.WriteString(name)
		} else {
			spelt.WriteRune(r)
		}
	}
	return spelt.String()
}
