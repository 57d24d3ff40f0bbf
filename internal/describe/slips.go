package describe

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/variate/variate/expr"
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
	{"logistic logis", "pdf", "dlogis(x, location, scale)"},
	{"laplace", "pdf", "exp(-abs(x - location)/scale)"},
	{"rayleigh", "pdf", "x > 0 ? x*exp(-x^2/(2*sigma^2)) : 0"},
	{"pareto", "pdf", "x >= scale ? x^(-shape - 1) : 0"},
	{"bernoulli", "pmf", "dbinom(k, 1, p)"},
	{"geometric geom", "pmf", "k >= 1 ? (1 - p)^(k - 1)*p : 0"},
	{"poisson pois", "pmf", "dpois(k, mean)"},
	{"binomial binom bin", "pmf", "dbinom(k, n, p)"},
}

// NameHint says how to state the distribution that text only names, as normal and beta(2, 3) do.
// Such a text may be a valid formula, a lone variable or a constant, but is hardly meant as one.
// For any other text it returns "".
func NameHint(text string) string {
	text = strings.TrimSpace(text)
	name, arguments, called := strings.Cut(strings.ReplaceAll(strings.ReplaceAll(text, "[", "("), "]", ")"), "(")
	if _, after, found := strings.Cut(name, "~"); found { // X ~ N(0, 1)
		name = strings.TrimSpace(after)
	}
	name = strings.ToLower(strings.TrimPrefix(strings.TrimPrefix(name, "scipy."), "stats."))
	if called && !areParameters(arguments) || !called && len(name) == 1 {
		return ""
	}
	for _, f := range families {
		// R draws with rnorm, and so on.
		if names := strings.Fields(f.names); slices.Contains(names, name) || called && slices.Contains(names, strings.TrimPrefix(name, "r")) {
			return fmt.Sprintf("if %s names a distribution, give its formula: --%s '%s'", text, f.key, f.formula)
		}
	}
	return ""
}

// areParameters reports whether text is numbers and the usual names of parameters, up to a closing bracket.
func areParameters(text string) bool {
	list, closed := strings.CutSuffix(text, ")")
	usual := strings.Fields("mu sigma lambda alpha beta a b n p μ σ λ α β")
	words := strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune("0123456789.,-/^ ", r) })
	isFormula := len(words) > 0 && strings.ContainsAny(list, "-/^") && !strings.Contains(list, ",") // as in exp(-p^2/2)
	return closed && !isFormula && !slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(usual, word) })
}

// buildFromFormula sets up the distribution, and points out a formula that is likely not what was meant.
func (d *Description) buildFromFormula(built *Built, text string, options []sampler.Option) (err error) {
	built.Distribution, err = d.source.formula(text, options...)
	hint := NameHint(text)
	switch _, unreadable := errors.AsType[*expr.SyntaxError](err); {
	case err != nil && hint == "":
		return err
	case unreadable: // how to mend it as a formula would only mislead
		return inputErrorf("%s is no formula; %s", strings.TrimSpace(text), strings.Replace(hint, strings.TrimSpace(text), "it", 1))
	case err != nil:
		return fmt.Errorf("%w\n%s", err, hint)
	}
	variable := built.Distribution.Variable()
	if _, arguments, _ := strings.Cut(text, "("); strings.Contains(arguments, variable) {
		hint = "" // gamma(a) may be a formula in a
	}
	if note := cmp.Or(hint, d.slipIn(text, variable)); note != "" {
		built.Notes = append(built.Notes, note)
	}
	return nil
}

// slipIn returns a note for a formula that gives a distribution, but may have been meant otherwise, or "".
func (d *Description) slipIn(text, variable string) string {
	head, _, defines := strings.Cut(strings.TrimSpace(text), "=")
	switch {
	case len(text) > 2 && text == variable:
		return text + " is taken to be the variable, so the formula is a straight line"
	case d.source.Name != "pdf":
		return ""
	case looksDiscrete(text, variable):
		return variable + " is taken to be continuous; for whole numbers, use --pmf"
	case defines && (strings.HasPrefix(head, "F(") || strings.HasPrefix(head, "F_")):
		return "F is taken to be a density; for a distribution function, use --cdf"
	}
	return ""
}

// looksDiscrete reports whether a formula calls itself a PMF, or has both the variable and the factorials of a count.
func looksDiscrete(text, variable string) bool {
	hasAny := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
	}
	if hasAny("P(X=", "P(X =") || hasAny("dpois("+variable, "dbinom("+variable, "dgeom("+variable, "dnbinom("+variable, ".pmf("+variable) {
		return true
	}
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
