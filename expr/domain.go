package expr

import "github.com/variate/variate/internal/notation"

// A Domain is a range of a variable. Its ends are formulas, which may hold parameters.
type Domain struct {
	Variable          string // "" if the text names none
	Low, High         *Node  // never nil: an end that is left out is infinite
	LowOpen, HighOpen bool   // the end itself is left out, which matters on the integers
}

// ParseDomain reads a domain such as "0,2*pi", "y=0,1", "[0, ∞)", "0..1" or "0 < x < 1". The known
// names are as for [Parse]. It does not check that the ends are in order. An error is a [*SyntaxError].
func ParseDomain(text string, known ...string) (Domain, error) {
	plain, refusal := notation.TranslateDomain(text, vocabulary(known))
	if refusal != nil {
		return Domain{}, newSyntaxError(text, refusal, known)
	}
	low, err := build(text, plain.Low, known)
	if err != nil {
		return Domain{}, err
	}
	high, err := build(text, plain.High, known)
	if err != nil {
		return Domain{}, err
	}
	return Domain{Variable: plain.Variable, Low: low, High: high, LowOpen: plain.LowOpen, HighOpen: plain.HighOpen}, nil
}
