package expr

import "github.com/variate/variate/internal/notation"

// The notations, for the tables below.
const (
	anywhere    notation.Dialect = 0
	python                       = notation.Python
	sympy                        = notation.SymPy
	rLanguage                    = notation.R
	matlab                       = notation.MATLAB
	julia                        = notation.Julia
	mathematica                  = notation.Mathematica
	cLanguage                    = notation.C
	javaScript                   = notation.JavaScript
	spreadsheet                  = notation.Spreadsheet
)

// foreignConstants are spelt exactly so: m_pi is the mass of a pion. One with a dialect needs its
// library's name in front, or Mathematica's brackets elsewhere in the formula.
func foreignConstants() []function {
	return []function{
		foreign("Pi|PI|M_PI", "pi", anywhere),
		foreign("M_E", "e", anywhere),
		foreign("∞|Inf|INF|Infinity|infinity|INFINITY|HUGE_VAL|oo", "inf", anywhere),
		foreign("true|True|TRUE", "1", anywhere),
		foreign("false|False|FALSE", "0", anywhere),
		foreign("M_PI_2|PiOver2", "pi/2", anywhere),
		foreign("M_PI_4|PiOver4", "pi/4", anywhere),
		foreign("M_1_PI|InvPi", "1/pi", anywhere),
		foreign("M_2_PI", "2/pi", anywhere),
		foreign("M_2_SQRTPI", "2/sqrt(pi)", anywhere),
		foreign("M_SQRT2", "sqrt(2)", anywhere),
		foreign("M_SQRT1_2|SQRT1_2", "sqrt(0.5)", anywhere),
		foreign("M_LN2", "log(2)", anywhere),
		foreign("M_LN10", "log(10)", anywhere),
		foreign("EulerGamma|euler_gamma", "0.5772156649015329", anywhere),
		foreign("tau|TwoPi", "2*pi", python|cLanguage),
		foreign("Sqrt2|sqrt2|SQRT2", "sqrt(2)", cLanguage|javaScript),
		foreign("SqrtPi", "sqrt(pi)", cLanguage),
		foreign("Ln2|ln2|LN2", "log(2)", cLanguage|javaScript),
		foreign("Ln10|ln10|LN10", "log(10)", cLanguage|javaScript),
		foreign("Degree", "pi/180", mathematica),
	}
}

// foreignFunctions mean the same wherever they exist. One with a dialect is evidence of it.
func foreignFunctions() []function {
	return []function{
		foreign("ln|logf(x)", "log(x)", anywhere),
		foreign("pow|power|powf|float_power(x, y)", "x^y", anywhere),
		foreign("expf(x)", "exp(x)", cLanguage),
		foreign("sqrtf(x)", "sqrt(x)", cLanguage),
		foreign("fabsf(x)", "abs(x)", cLanguage),
		foreign("square|sq(x)", "x^2", anywhere),
		foreign("exp2(x)", "2^x", anywhere),
		foreign("exp10(x)", "10^x", anywhere),
		foreign("log_(base, x)", "log(x)/log(base)", anywhere),
		foreign("log_e(x)", "log(x)", anywhere),
		foreign("nthroot|surd(x, n)", "mod(n, 2) == 1 ? sign(x)*abs(x)^(1/n) : x^(1/n)", anywhere),
		foreign("hypot(x, y)", "sqrt(x^2 + y^2)", anywhere),
		foreign("sum|plus(x, y, ...)", "x + y", anywhere),
		foreign("product|times(x, y, ...)", "x*y", anywhere),
		foreign("inf(sign)", "sign < 0 ? -inf : inf", cLanguage),
		foreign("float64|double|float|as.numeric|boole(x)", "x", anywhere),
		foreign("radians|deg2rad(x)", "x*pi/180", anywhere),
		foreign("degrees|rad2deg(x)", "x*180/pi", anywhere),

		foreign("if(condition, a, b=0)", "condition ? a : b", anywhere),
		foreign("where(condition, x, y)", "condition ? x : y", anywhere),
		foreign("ifelse|if_else(test, yes, no)", "test ? yes : no", rLanguage),
		foreign("and|logical_and(a, b, ...)", "a && b", anywhere),
		foreign("or|logical_or(a, b, ...)", "a || b", anywhere),
		foreign("not|logical_not(a)", "!a", anywhere),
		foreign("unitstep(x)", "x >= 0", anywhere),
		foreign("heaviside|heavisidetheta(x, h0=0.5)", "x < 0 ? 0 : x > 0 ? 1 : h0", anywhere),
		foreign("clip|clamp(x, low, high)", "min(max(x, low), high)", anywhere),
		foreign("trunc|fix|integerpart(x)", truncated, anywhere),
		foreign("rem|fmod(x, y)", remainder, anywhere),

		foreign("sec(x)", "1/cos(x)", anywhere),
		foreign("csc|cosec(x)", "1/sin(x)", anywhere),
		foreign("cot(x)", "cos(x)/sin(x)", anywhere),
		foreign("sech(x)", "1/cosh(x)", anywhere),
		foreign("csch|cosech(x)", "1/sinh(x)", anywhere),
		foreign("coth(x)", "1/tanh(x)", anywhere),
		foreign("asec|arcsec|sec^-1(x)", "acos(1/x)", anywhere),
		foreign("acsc|arccsc|csc^-1(x)", "asin(1/x)", anywhere),
		foreign("sinpi(x)", "sin(pi*x)", anywhere),
		foreign("cospi(x)", "cos(pi*x)", anywhere),

		foreign("expit|sigmoid|logisticsigmoid(x)", "1/(1 + exp(-x))", anywhere),
		foreign("logit(p)", "log(p/(1 - p))", anywhere),
		foreign("logaddexp(x, y)", "log(exp(x) + exp(y))", anywhere),
		foreign("xlogy(x, y)", "x == 0 ? 0 : x*log(y)", anywhere),
		foreign("erfcx(x)", "exp(x^2)*erfc(x)", anywhere),
		foreign("erfcinv|inverseerfc|erfc^-1(x)", "-norminv(x/2)/sqrt(2)", anywhere),
		foreign("lfactorial(n)", "lgamma(n + 1)", anywhere),
		foreign("lchoose(n, k)", "log(choose(n, k))", anywhere),
		foreign("poch|pochhammer(x, n)", "gamma(x + n)/gamma(x)", anywhere),
		foreign("γ|lowergamma(a, x)", "gamma(a)*gammainc(a, x)", anywhere),
		foreign("Γ|uppergamma(a, x)", upperGamma, anywhere),
		foreign("I_|betaregularized(x, a, b)", "betainc(a, b, x)", anywhere),
		foreign("i0|besseli0(x)", "besseli(0, x)", anywhere),
		foreign("i1|besseli1(x)", "besseli(1, x)", anywhere),
		foreign("k0|besselk0(x)", "besselk(0, x)", anywhere),
		foreign("k1|besselk1(x)", "besselk(1, x)", anywhere),

		foreign("qnorm(p, mean=0, sd=1)", "mean + sd*norminv(p)", rLanguage),
		foreign("norm.ppf(q, loc=0, scale=1)", "loc + scale*norminv(q)", python),
		foreign("norm.inv|norm.s.inv|normsinv(p, mean=0, sd=1)", "mean + sd*norminv(p)", spreadsheet),
		foreign("normsdist(z)", "normcdf(z)", spreadsheet),
		foreign("norm.s.dist(z, cumulative)", "cumulative ? normcdf(z) : normpdf(z)", spreadsheet),
		foreign("gaus(x, mean=0, sigma=1, norm=0)", "norm ? normpdf(x, mean, sigma) : exp(-((x - mean)/sigma)^2/2)", cLanguage),
		foreign("breitwigner(x, mean=0, width=1)", "width/(2*pi*((x - mean)^2 + width^2/4))", cLanguage),
		foreign("poisson(x, mean)", "x < 0 ? 0 : mean^x*exp(-mean)/gamma(x + 1)", cLanguage),
	}
}

// Definitions that several entries share.
const (
	truncated  = "x < 0 ? ceil(x) : floor(x)"
	remainder  = "sign(x)*mod(abs(x), abs(y))"
	upperGamma = "gamma(a)*gammaincc(a, x)"
	angle      = "x > 0 ? atan(y/x) : x < 0 ? atan(y/x) + (y < 0 ? -pi : pi) : sign(y)*pi/2"
)

// disputedFunctions differ between languages, in meaning or in the order of their arguments. Where
// our own language has the name, it stays ours unless the formula shows another notation.
func disputedFunctions() []function {
	return []function{
		foreign("log(x)", "log10(x)", spreadsheet),
		foreign("log(x, base)", "log(x)/log(base)", python|sympy|rLanguage|spreadsheet),
		foreign("log(base, x)", "log(x)/log(base)", mathematica|julia),
		foreign("lg(x)", "log10(x)", anywhere),
		foreign("lg(x)", "log2(x)", anywhere),

		foreign("gammainc(x, a)", "gammainc(a, x)", matlab),
		foreign("betainc(x, a, b)", "betainc(a, b, x)", matlab),
		foreign("gamma(a, x)", upperGamma, mathematica|julia),
		foreign("gamma(a, x)", "gammainc(a, x)", cLanguage), // ROOT
		foreign("beta(x, a, b)", "beta(a, b)*betainc(a, b, x)", mathematica),
		foreign("besselI(x, nu)", "besseli(nu, x)", rLanguage),
		foreign("besselK(x, nu)", "besselk(nu, x)", rLanguage),
		foreign("besseli(x, n)", "besseli(n, x)", spreadsheet),
		foreign("besselk(x, n)", "besselk(n, x)", spreadsheet),
		foreign("norminv(p, mean, sd)", "mean + sd*norminv(p)", matlab|spreadsheet),

		foreign("sinc(x)", "x == 0 ? 1 : sin(pi*x)/(pi*x)", python|matlab|julia),
		foreign("sinc(x)", "x == 0 ? 1 : sin(x)/x", mathematica|sympy),
		foreign("atan2|arctan2(y, x)", angle, anywhere),
		foreign("atan2|arctan(x, y)", angle, spreadsheet|mathematica),

		foreign("Mod|%(x, y)", "mod(x, y)", anywhere),
		foreign("Mod|%(x, y)", remainder, cLanguage|javaScript),
		foreign("int(x)", truncated, python|sympy|cLanguage),
		foreign("int(x)", "floor(x)", spreadsheet),
		foreign("round(x)", "mod(x, 2) == 0.5 ? floor(x) : floor(x + 0.5)", python|sympy|rLanguage|julia|mathematica),
		foreign("round(x)", "sign(x)*floor(abs(x) + 0.5)", cLanguage|matlab|spreadsheet),
		foreign("round(x)", "floor(x + 0.5)", javaScript),
		foreign("round(x, digits)", "sign(x)*floor(abs(x)*10^digits + 0.5)/10^digits", spreadsheet),
	}
}
