package notation

import "fmt"

// maxReread is the most bytes of a faulty formula that are parsed again for a better message.
// Each reading is built and printed, which takes up to 5 µs a byte.
const maxReread = 10_000

// A doubt is the first place where a formula can be read in several ways.
type doubt struct {
	at, ways int
	why      string
}

// choose notes that the formula can be read in several ways here, and returns the one to follow.
// Such a formula is parsed once for each way, to show the user every reading in full.
func (p *parser) choose(at, ways int, why string) int {
	if p.doubt == nil && p.err == nil {
		p.doubt = &doubt{at, ways, why}
	}
	return min(p.way, ways-1)
}

// explainDoubt returns the refusal of the ambiguous formula that first has parsed.
func explainDoubt(first *parser) *Error {
	err := &Error{Offset: first.doubt.at, Problem: "ambiguous: " + first.doubt.why}
	if len(first.text) > maxReread {
		err.Mend = "add brackets or a *"
		return err
	}
	for way := range first.doubt.ways {
		p := newParser(first.text, first.words, way)
		if tree := p.formula(); p.err == nil {
			err.Readings = append(err.Readings, emit(tree))
		}
	}
	if len(err.Readings) == 0 && first.err != nil {
		return first.err
	}
	return err
}

// blameDecimalComma returns a better error than err if the text makes sense once the commas
// between its digits are taken as parts of numbers.
func blameDecimalComma(text string, words Vocabulary, err *Error) *Error {
	commas := commasInNumbers(text)
	if len(commas) == 0 || len(text) > maxReread {
		return err
	}
	for _, suspects := range [][]int{commas, commas[:1], commas[len(commas)-1:]} {
		var readings []Plain
		for _, separator := range []byte{'.', '_'} {
			if mended, ok := replaceCommas(text, suspects, separator); ok {
				p := newParser(mended, words, 0)
				if tree := p.formula(); p.err == nil {
					readings = append(readings, emit(tree))
				}
			}
		}
		if readings != nil {
			problem := fmt.Sprintf("ambiguous: this may be a decimal comma or a separator (%s)", err.Problem)
			return &Error{Offset: suspects[0], Problem: problem, Readings: readings}
		}
	}
	return err
}

func commasInNumbers(text string) []int {
	var commas []int
	for i := 1; i+1 < len(text); i++ {
		if text[i] == ',' && isDigit(rune(text[i-1])) && isDigit(rune(text[i+1])) {
			commas = append(commas, i)
		}
	}
	return commas
}

// replaceCommas puts a decimal point, or the underscore that groups thousands, in place of commas.
func replaceCommas(text string, commas []int, separator byte) (string, bool) {
	mended := []byte(text)
	for _, at := range commas {
		end := at + 1
		for end < len(text) && isDigit(rune(text[end])) {
			end++
		}
		afterZero := text[at-1] == '0' && (at == 1 || !isDigit(rune(text[at-2])))
		if separator == '_' && (end-at != 4 || afterZero) {
			return "", false
		}
		mended[at] = separator
	}
	return string(mended), true
}
