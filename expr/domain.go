package expr

import "strings"

// A Domain is a range of a variable. Its ends are formulas, which may hold parameters.
type Domain struct {
	Variable          string // "" if the text names none
	Low, High         *Node  // never nil: an end that is left out is infinite
	LowOpen, HighOpen bool   // the end itself is left out, which matters on the integers
}

// ParseDomain reads a domain such as "0,2*pi" or "y=0,1". The known names are as for [Parse].
func ParseDomain(text string, known ...string) (Domain, error) {
	var d Domain
	ends := text
	if name, rest, ok := strings.Cut(text, "="); ok {
		d.Variable, ends = strings.TrimSpace(name), rest
	}
	for i, r := range ends {
		if r != ',' || strings.Count(ends[:i], "(") != strings.Count(ends[:i], ")") {
			continue
		}
		var err error
		if d.Low, err = Parse(ends[:i], known...); err == nil {
			d.High, err = Parse(ends[i+1:], known...)
		}
		return d, err
	}
	return Domain{}, &SyntaxError{Text: text, Problem: "a domain needs two ends", Mend: "write it as 0,1 or 0,inf"}
}
