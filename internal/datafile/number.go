package datafile

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A numeral is a number as it was written.
type numeral struct {
	value float64
	// mark is the decimal mark that the text shows, '.' or ',', or 0 if it shows none.
	mark byte
	// doubtful is set for 1,234 and 1.234. Value and mark are those of a decimal fraction, but the
	// mark may as well group thousands.
	doubtful bool
}

// parseNumeral reads 1234.5, 1234,5, 1,234.5, 1.234,5, 1 234,5, 1'234.5, 1.2e3, 1.2D3, 25%, $5 and inf.
func parseNumeral(text string) (numeral, bool) {
	if n, ok := parsePlain(text); ok {
		return n, true
	}
	text = strings.TrimFunc(width.Narrow.String(text), isDecoration)
	sign := ""
	for _, minus := range []string{"-", "−", "–"} {
		if rest, ok := strings.CutPrefix(text, minus); ok && sign == "" {
			sign, text = "-", strings.TrimLeftFunc(rest, isDecoration)
		}
	}
	if sign == "" {
		text = strings.TrimPrefix(text, "+")
	}
	if text == "∞" || strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity") {
		value, _ := strconv.ParseFloat(sign+"inf", 64)
		return numeral{value: value}, true
	}
	mantissa, exponent := text, ""
	if at := strings.IndexAny(text, "eEdD"); at >= 0 {
		mantissa, exponent = text[:at], "e"+strings.Replace(text[at+1:], "−", "-", 1)
	} else if rest, ok := strings.CutSuffix(text, "%"); ok {
		mantissa, exponent = strings.TrimSpace(rest), "e-2"
	}
	mantissa, mark, grouped := ungroup(mantissa)
	n, ok := parsePlain(sign + mantissa + exponent)
	n.mark, n.doubtful = mark, n.doubtful && !grouped
	return n, ok && !strings.ContainsAny(mantissa, "+-")
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isDecoration(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Sc, r) }

// ungroup rewrites digits with a point for the decimal mark and nothing between the thousands, and
// returns the mark that they show. Digits that are not grouped properly stay as they are.
func ungroup(digits string) (plain string, mark byte, grouped bool) {
	whole, fraction := digits, ""
	if at := strings.LastIndexAny(digits, ".,"); at >= 0 {
		mark = digits[at]
		if strings.IndexByte(digits, mark) == at {
			whole, fraction = digits[:at], "."+digits[at+1:]
		} else {
			mark = otherMark(mark) // one that is repeated can only group
		}
	}
	at := strings.IndexFunc(whole, func(r rune) bool { return strings.ContainsRune(".,'’_ \u00A0\u202F\u2009", r) })
	if at < 0 {
		return whole + fraction, mark, false
	}
	separator, _ := utf8.DecodeRuneInString(whole[at:])
	groups := strings.Split(whole, string(separator))
	proper := at >= 1 && at <= 3 && whole[0] != '0'
	for _, group := range groups[1:] {
		proper = proper && len(group) == 3 && strings.Trim(group, "0123456789") == ""
	}
	if !proper {
		return "?", 0, false
	}
	return strings.Join(groups, "") + fraction, mark, true
}

func otherMark(mark byte) byte {
	if mark == '.' {
		return ','
	}
	return '.'
}

// parsePlain reads the numbers that programs write, such as -12.5e3.
func parsePlain(text string) (n numeral, ok bool) {
	start := 0
	if text != "" && (text[0] == '-' || text[0] == '+') {
		start = 1
	}
	end, point := start, -1
	for ; end < len(text); end++ {
		if c := text[end]; c == '.' {
			point = end
		} else if !isDigit(c) {
			break
		}
	}
	if point >= 0 {
		n.mark = '.'
		n.doubtful = end-point == 4 && end == len(text) && point > start && point-start <= 3 && text[start] != '0'
	}
	if end < len(text) && text[end] != 'e' && text[end] != 'E' { // ParseFloat takes hexadecimals and words too
		return n, false
	}
	value, err := strconv.ParseFloat(text, 64)
	n.value = value
	return n, err == nil || math.IsInf(value, 0)
}

// parseFraction reads a weight such as 1/6.
func parseFraction(text string) (numeral, bool) {
	above, below, _ := strings.Cut(text, "/")
	a, okA := parsePlain(strings.TrimSpace(above))
	b, okB := parsePlain(strings.TrimSpace(below))
	return numeral{value: a.value / b.value}, okA && okB && b.value > 0
}

func (c cell) isNumber() bool {
	if c.typed {
		return !math.IsNaN(c.number)
	}
	_, ok := parseNumeral(c.text)
	if !ok {
		_, ok = parseFraction(c.text)
	}
	return ok
}

// isMissing reports whether c stands for no value in a column of numbers.
func (c cell) isMissing() bool {
	if c.typed {
		return math.IsNaN(c.number)
	}
	switch strings.ToLower(strings.TrimSpace(c.text)) {
	case "", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "null", `\n`, "none", "missing", "?", ".", "-", "--", "–", "—":
		return true
	}
	return false
}

// isNaN tells a missing value that was computed from one that was left out.
func (c cell) isNaN() bool {
	return c.typed && !c.null || strings.EqualFold(strings.Trim(c.text, " -"), "nan")
}

// isMissingLabel is stricter than isMissing: "None" and "-" are fair labels, and so is "NA" in quotes.
func (c cell) isMissingLabel() bool {
	if c.typed {
		return math.IsNaN(c.number)
	}
	return c.text == "" || !c.quoted && (c.text == "NA" || c.text == "#N/A" || c.text == "NaN")
}

// resemblesNumber reports whether text is more likely a mistyped number, or one with a unit, than a word.
func resemblesNumber(text string) bool {
	rest := strings.TrimLeft(text, "+-−.,<>~(")
	return rest != "" && isDigit(rest[0])
}
