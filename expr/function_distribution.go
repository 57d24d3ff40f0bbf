package expr

import (
	"strings"

	"github.com/variate/variate/internal/notation"
)

// A family is a distribution that other languages have functions for, such as dnorm and norm.pdf.
//
// Its formulas are in x, in z = (x - loc)/scale and in its own parameters. Each language's line is
// a signature without x, followed by lets that give those parameters their values.
type family struct {
	below, above string // where x is outside the support; "" if nowhere
	density, cdf string // within it
	discrete     bool
	noncentral   bool // R's next argument is ncp, so its flag is left at the default

	r, scipy, matlab, mathematica, spreadsheet string
}

var families = []family{{
	density: "normpdf(x, loc, scale)", cdf: "normcdf(x, loc, scale)",
	r:           "norm(mean=0, sd=1) let loc = mean; let scale = sd;",
	scipy:       "norm(loc=0, scale=1)",
	mathematica: "normal(loc=0, scale=1)",
	spreadsheet: "norm.dist|normdist(loc, scale)",
}, {
	below: "z < 0", density: "rate*exp(-rate*z)/scale", cdf: "1 - exp(-rate*z)",
	r:           "exp(rate=1)",
	scipy:       "expon(loc=0, scale=1) let rate = 1;",
	matlab:      "exp(scale=1) let rate = 1;",
	mathematica: "exponential(rate)",
	spreadsheet: "expon.dist|expondist(rate)",
}, {
	below: "z < 0", density: "z^(a - 1)*exp(-z)/(gamma(a)*scale)", cdf: "gammainc(a, z)",
	r:           "gamma(shape, rate=1, scale=1) let a = shape; let scale = scale/rate;",
	scipy:       "gamma(a, loc=0, scale=1)",
	matlab:      "gam(a, scale=1)",
	mathematica: "gamma(a, scale)",
	spreadsheet: "gamma.dist|gammadist(a, scale)",
}, {
	below: "z < 0", density: "(z/2)^(df/2 - 1)*exp(-z/2)/(2*gamma(df/2)*scale)", cdf: "gammainc(df/2, z/2)",
	noncentral: true, r: "chisq(df)", scipy: "chi2(df, loc=0, scale=1)", matlab: "chi2(df)",
	mathematica: "chisquare(df)", spreadsheet: "chisq.dist(df)",
}, {
	below: "z < 0", above: "z > 1", density: "z^(a - 1)*(1 - z)^(b - 1)/(beta(a, b)*scale)", cdf: "betainc(a, b, z)",
	noncentral: true, r: "beta(shape1, shape2) let a = shape1; let b = shape2;",
	scipy: "beta(a, b, loc=0, scale=1)", matlab: "beta(a, b)", mathematica: "beta(a, b)", spreadsheet: "beta.dist(a, b)",
}, {
	below: "z < 0", above: "z > 1", density: "1/scale", cdf: "z",
	r:      "unif(min=0, max=1) let loc = min; let scale = max - min;",
	scipy:  "uniform(loc=0, scale=1)",
	matlab: "unif(a=0, b=1) let loc = a; let scale = b - a;",
}, {
	below: "z <= 0", density: "normpdf(log(z), mu, s)/(z*scale)", cdf: "normcdf(log(z), mu, s)",
	r:     "lnorm(meanlog=0, sdlog=1) let mu = meanlog; let s = sdlog;",
	scipy: "lognorm(s, loc=0, scale=1) let mu = 0;", matlab: "logn(mu=0, s=1)",
	mathematica: "lognormal(mu, s)", spreadsheet: "lognorm.dist(mu, s)",
}, {
	below: "z < 0", density: "c*z^(c - 1)*exp(-z^c)/scale", cdf: "1 - exp(-z^c)",
	r:     "weibull(shape, scale=1) let c = shape;",
	scipy: "weibull_min(c, loc=0, scale=1)", matlab: "wbl(scale=1, c=1)",
	mathematica: "weibull(c, scale)", spreadsheet: "weibull.dist|weibull(c, scale)",
}, {
	density:    "(1 + z^2/df)^(-(df + 1)/2)/(sqrt(df)*beta(df/2, 0.5)*scale)",
	cdf:        "let tail = betainc(df/2, 0.5, df/(df + z^2))/2; z < 0 ? tail : 1 - tail",
	noncentral: true, r: "t(df)", scipy: "t(df, loc=0, scale=1)", matlab: "t(df)",
	mathematica: "studentt(df)", spreadsheet: "t.dist(df)",
}, {
	density: "1/(pi*scale*(1 + z^2))", cdf: "0.5 + atan(z)/pi",
	r:     "cauchy(location=0, scale=1) let loc = location;",
	scipy: "cauchy(loc=0, scale=1)", mathematica: "cauchy(loc=0, scale=1)",
}, {
	density: "1/(4*scale*cosh(z/2)^2)", cdf: "1/(1 + exp(-z))",
	r:     "logis(location=0, scale=1) let loc = location;",
	scipy: "logistic(loc=0, scale=1)", mathematica: "logistic(loc=0, scale=1)",
}, {
	density: "exp(-abs(z))/(2*scale)", cdf: "z < 0 ? exp(z)/2 : 1 - exp(-z)/2",
	scipy: "laplace(loc=0, scale=1)", mathematica: "laplace(loc=0, scale=1)",
}, {
	discrete: true, below: "z < 0", density: "mu^z*exp(-mu)/factorial(z)", cdf: "gammaincc(floor(z) + 1, mu)",
	r:     "pois(lambda) let mu = lambda;",
	scipy: "poisson(mu, loc=0)", matlab: "poiss(mu)", mathematica: "poisson(mu)", spreadsheet: "poisson.dist|poisson(mu)",
}, {
	discrete: true, below: "z < 0", above: "z > n", density: "choose(n, z)*p^z*(1 - p)^(n - z)",
	cdf:   "z == n ? 1 : betainc(n - floor(z), floor(z) + 1, 1 - p)",
	r:     "binom(size, prob) let n = size; let p = prob;",
	scipy: "binom(n, p, loc=0)", matlab: "bino(n, p)", mathematica: "binomial(n, p)", spreadsheet: "binom.dist|binomdist(n, p)",
}}

// within returns formula on the support and the given values on each side of it, in brackets.
func (f *family) within(below, formula, above string) string {
	if f.above != "" {
		formula = f.above + " ? " + above + " : (" + formula + ")"
	}
	if f.below != "" {
		formula = f.below + " ? " + below + " : (" + formula + ")"
	}
	return "(" + formula + ")"
}

// A form is one language's function for any family.
type form struct {
	dialect        notation.Dialect
	prefix, suffix string // around the family's name
	flag           string // a last parameter
	formula        string // in PDF, CDF and SF, the survival function
}

var forms = []form{
	{rLanguage, "d", "", "log=0", "log ? log(PDF) : PDF"},
	{rLanguage, "p", "", "lower_tail=1", "lower_tail ? CDF : SF"},
	{python, "", ".pdf", "", "PDF"},
	{python, "", ".logpdf", "", "log(PDF)"},
	{python, "", ".cdf", "", "CDF"},
	{python, "", ".logcdf", "", "log(CDF)"},
	{python, "", ".sf", "", "SF"},
	{matlab, "", "pdf", "", "PDF"},
	{matlab, "", "cdf", "", "CDF"},
	{mathematica, "", "distribution.pdf", "", "PDF"},
	{mathematica, "", "distribution.cdf", "", "CDF"},
	{spreadsheet, "", "", "cumulative", "cumulative ? CDF : PDF"},
}

// A distribution is one form of one family, such as dnorm.
type distribution struct {
	*family
	*form
	spelt string
}

// appendDistributions adds each family's functions, under the names that each language gives them.
func appendDistributions(sources []source) []source {
	all := make([]distribution, 0, len(families)*len(forms))
	for i := range families {
		for j := range forms {
			d := distribution{family: &families[i], form: &forms[j]}
			name, _, exists := strings.Cut(d.line(), "(")
			if !exists {
				continue
			}
			if d.spelt = d.prefix + name + d.suffix; d.discrete && d.dialect == python {
				d.spelt = strings.Replace(d.spelt, "pdf", "pmf", 1)
			}
			all = append(all, d)
			sources = append(sources, &all[len(all)-1])
		}
	}
	return sources
}

// line returns the family's line for the form's language.
func (d *distribution) line() string {
	switch d.dialect {
	case rLanguage:
		return d.r
	case python:
		return d.scipy
	case matlab:
		return d.matlab
	case mathematica:
		return d.mathematica
	}
	return d.spreadsheet
}

func (d *distribution) spellings() string { return d.spelt }

func (d *distribution) entry() entry {
	_, rest, _ := strings.Cut(d.line(), "(")
	params, lets, _ := strings.Cut(rest, ")")
	if !strings.Contains(params, "loc=") && !strings.Contains(params, "loc,") {
		lets = "let loc = 0; " + lets
	}
	if !strings.Contains(params, "scale") {
		lets = "let scale = 1; " + lets
	}
	switch {
	case d.noncentral && d.dialect == rLanguage:
		lets = "let " + d.flag + "; " + lets
	case d.flag != "":
		params += ", " + d.flag
	}
	formula := strings.NewReplacer(
		"PDF", d.within("0", d.density, "0"), "CDF", d.within("0", d.cdf, "1"), "SF", d.within("1", "1 - ("+d.cdf+")", "0"),
	).Replace(d.formula)
	return entry{d.spelt + "(x, " + params + ")", lets + " let z = (x - loc)/scale; " + formula, d.dialect}
}
