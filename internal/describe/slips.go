package describe

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/variate/variate/sampler"
)

// families lists what people call the common distributions, and how to state each.
var families = [...]struct{ names, key, formula string }{
	{"normal norm gaussian gauss gaus n", "pdf", "normpdf(x, mu, sigma)"},
	{"uniform unif u", "pdf", "dunif(x, a, b)"},
	{"exponential expon expo exp", "pdf", "dexp(x, rate)"},
	{"gamma", "pdf", "dgamma(x, shape, rate)"},
	{"beta", "pdf", "dbeta(x, a, b)"},
	{"lognormal lognorm", "pdf", "dlnorm(x, mu, sigma)"},
	{"weibull", "pdf", "dweibull(x, shape, scale)"},
	{"cauchy", "pdf", "dcauchy(x, location, scale)"},
	{"chisq chi2", "pdf", "dchisq(x, df)"},
	{"student t", "pdf", "dt(x, df)"},
	{"poisson pois", "pmf", "dpois(k, mean)"},
	{"binomial binom bin", "pmf", "dbinom(k, n, p)"},
}

// NameHint says how to state the distribution that text only names, as normal and beta(2, 3) do.
// Such a text may be a valid formula, a lone variable or a constant, but is hardly meant as one.
// For any other text it returns "".
func NameHint(text string) string {
	text = strings.TrimSpace(text)
	name, arguments, called := strings.Cut(text, "(")
	if called && strings.TrimLeft(arguments, "0123456789.,-/ ") != ")" || !called && len(name) == 1 {
		return ""
	}
	for _, f := range families {
		if slices.Contains(strings.Fields(f.names), strings.ToLower(name)) {
			return fmt.Sprintf("if %s names a distribution, give its formula: --%s '%s'", text, f.key, f.formula)
		}
	}
	return ""
}

// buildFromFormula sets up the distribution, and points out a formula that is likely not what was meant.
func (d *Description) buildFromFormula(built *Built, text string, options []sampler.Option) (err error) {
	built.Distribution, err = d.source.formula(text, options...)
	switch hint := NameHint(text); {
	case hint != "" && err != nil:
		return fmt.Errorf("%w\n%s", err, hint)
	case hint != "":
		built.Notes = append(built.Notes, hint)
	case err == nil && len(text) > 2 && text == built.Distribution.Variable():
		built.Notes = append(built.Notes, text+" is taken to be the variable, so the formula is a straight line")
	case err == nil && d.source.Name == "pdf" && looksDiscrete(text, built.Distribution.Variable()):
		built.Notes = append(built.Notes, built.Distribution.Variable()+" is taken to be continuous; for whole numbers, use --pmf")
	}
	return err
}

// looksDiscrete reports whether a formula has both the variable and the factorials of a count.
func looksDiscrete(text, variable string) bool {
	return slices.Contains([]string{"i", "j", "k", "m", "n"}, variable) &&
		regexp.MustCompile(`[\w)]!($|[^=])|factorial|choose|binom|pois`).MatchString(text)
}

// listHint returns a clause for a missing file whose name looks like a list of values, or "".
func (d *Description) listHint(path string) string {
	_, typed := d.Source()
	if _, err := os.Stat(path); err == nil || path == "" || !strings.ContainsAny(typed, ",=") {
		return ""
	}
	return "; to list values, give each a weight, as in --table 'a:1, b:3'"
}

// holdsSeveralParams reports whether text is like a=1,b=2, and not like a=dnorm(1, sd=2).
func holdsSeveralParams(text string) bool {
	_, rest, found := strings.Cut(text, ",")
	return found && regexp.MustCompile(`^\s*\w+\s*=[^=]`).MatchString(rest) && !strings.ContainsAny(text, "([{")
}
