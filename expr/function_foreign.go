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
var foreignConstants = []entry{
	{"Pi|PI|M_PI", "pi", anywhere},
	{"M_E", "e", anywhere},
	{"∞|Inf|INF|Infinity|infinity|INFINITY|HUGE_VAL|oo", "inf", anywhere},
	{"true|True|TRUE|kTRUE", "1", anywhere},
	{"false|False|FALSE|kFALSE", "0", anywhere},
	{"M_PI_2|PiOver2", "pi/2", anywhere},
	{"M_PI_4|PiOver4", "pi/4", anywhere},
	{"M_1_PI|InvPi", "1/pi", anywhere},
	{"M_2_PI", "2/pi", anywhere},
	{"M_2_SQRTPI", "2/sqrt(pi)", anywhere},
	{"M_SQRT2", "sqrt(2)", anywhere},
	{"M_SQRT1_2|SQRT1_2", "sqrt(0.5)", anywhere},
	{"M_LN2", "log(2)", anywhere},
	{"M_LN10", "log(10)", anywhere},
	{"EulerGamma|euler_gamma", "0.5772156649015329", anywhere},
	{"tau|TwoPi", "2*pi", python | cLanguage},
	{"Sqrt2|sqrt2|SQRT2", "sqrt(2)", cLanguage | javaScript},
	{"SqrtPi", "sqrt(pi)", cLanguage},
	{"Ln2|ln2|LN2", "log(2)", cLanguage | javaScript},
	{"Ln10|ln10|LN10", "log(10)", cLanguage | javaScript},
	{"Degree", "pi/180", mathematica},
}

// foreignFunctions mean the same wherever they exist. One with a dialect is evidence of it.
var foreignFunctions = []entry{
	{"ln|logf(x)", "log(x)", anywhere},
	{"pow|power|powf|float_power(x, y)", "x^y", anywhere},
	{"expf(x)", "exp(x)", cLanguage},
	{"sqrtf(x)", "sqrt(x)", cLanguage},
	{"fabsf(x)", "abs(x)", cLanguage},
	{"square|sq|abs2(x)", "x^2", anywhere},
	{"exp2(x)", "2^x", anywhere},
	{"exp10(x)", "10^x", anywhere},
	{"log_(base, x)", "log(x)/log(base)", anywhere},
	{"log_e(x)", "log(x)", anywhere},
	{"nthroot|surd(x, n)", "mod(n, 2) == 1 ? sign(x)*abs(x)^(1/n) : x^(1/n)", anywhere},
	{"hypot(x, y)", "sqrt(x^2 + y^2)", anywhere},
	{"sum|plus(x, y, ...)", "x + y", anywhere},
	{"product|times(x, y, ...)", "x*y", anywhere},
	{"add(x, y)", "x + y", python},
	{"subtract(x, y)", "x - y", anywhere},
	{"multiply(x, y)", "x*y", python},
	{"divide|true_divide|rational(x, y)", "x/y", anywhere},
	{"reciprocal|inv(x)", "1/x", anywhere},
	{"copysign(x, y)", "y < 0 ? -abs(x) : abs(x)", anywhere},
	{"Inf(sign)", "sign < 0 ? -inf : inf", cLanguage},
	{"float64|double|float|as.numeric|boole(x)", "x", anywhere},
	{"radians|deg2rad(x)", "x*pi/180", anywhere},
	{"degrees|rad2deg(x)", "x*180/pi", anywhere},

	{"if(condition, a, b=0)", "condition ? a : b", anywhere},
	{"where(condition, x, y)", "condition ? x : y", anywhere},
	{"ifelse|if_else(test, yes, no)", "test ? yes : no", rLanguage},
	{"and|logical_and(a, b, ...)", "a && b", anywhere},
	{"or|logical_or(a, b, ...)", "a || b", anywhere},
	{"not|logical_not(a)", "!a", anywhere},
	{"unitstep(x)", "x >= 0", anywhere},
	{"unitbox(x)", "abs(x) <= 0.5", anywhere},
	{"unittriangle(x)", "max(0, 1 - abs(x))", anywhere},
	{"conditionalexpression(a, condition)", "condition ? a : 0", anywhere},
	{"heaviside|heavisidetheta(x, h0=0.5)", "x < 0 ? 0 : x > 0 ? 1 : h0", anywhere},
	{"clip|clamp(x, low, high)", "min(max(x, low), high)", anywhere},
	{"trunc|fix|integerpart(x)", truncated, anywhere},
	{"rem|fmod(x, y)", remainder, anywhere},

	{"sec(x)", "1/cos(x)", anywhere},
	{"csc|cosec(x)", "1/sin(x)", anywhere},
	{"cot(x)", "cos(x)/sin(x)", anywhere},
	{"sech(x)", "1/cosh(x)", anywhere},
	{"csch|cosech(x)", "1/sinh(x)", anywhere},
	{"coth(x)", "1/tanh(x)", anywhere},
	{"asec|arcsec|sec^-1(x)", "acos(1/x)", anywhere},
	{"acsc|arccsc|csc^-1(x)", "asin(1/x)", anywhere},
	{"sinpi(x)", "sin(pi*x)", anywhere},
	{"cospi(x)", "cos(pi*x)", anywhere},
	{"sind(x)", "sin(x*pi/180)", anywhere},
	{"cosd(x)", "cos(x*pi/180)", anywhere},

	{"expit|sigmoid|logisticsigmoid(x)", "1/(1 + exp(-x))", anywhere},
	{"logit(p)", "log(p/(1 - p))", anywhere},
	{"logaddexp(x, y)", "log(exp(x) + exp(y))", anywhere},
	{"softplus(x)", "log1p(exp(x))", anywhere},
	{"log_ndtr(x)", "log(normcdf(x))", anywhere},
	{"xlogy(x, y)", "x == 0 ? 0 : x*log(y)", anywhere},
	{"erfcx(x)", "exp(x^2)*erfc(x)", anywhere},
	{"erfcinv|inverseerfc|erfc^-1(x)", "-norminv(x/2)/sqrt(2)", anywhere},
	{"lfactorial(n)", "lgamma(n + 1)", anywhere},
	{"lchoose(n, k)", "log(choose(n, k))", anywhere},
	{"poch|pochhammer(x, n)", "gamma(x + n)/gamma(x)", anywhere},
	{"γ|lowergamma(a, x)", "gamma(a)*gammainc(a, x)", anywhere},
	{"Γ|uppergamma(a, x)", upperGamma, anywhere},
	{"I_|betaregularized|betaincomplete(x, a, b)", "betainc(a, b, x)", anywhere},
	{"i0|besseli0(x)", "besseli(0, x)", anywhere},
	{"i1|besseli1(x)", "besseli(1, x)", anywhere},
	{"k0|besselk0(x)", "besselk(0, x)", anywhere},
	{"k1|besselk1(x)", "besselk(1, x)", anywhere},
	{"i0e(x)", "besseli(0, x)*exp(-abs(x))", anywhere},
	{"i1e(x)", "besseli(1, x)*exp(-abs(x))", anywhere},
	{"ive(v, x)", "besseli(v, x)*exp(-abs(x))", anywhere},
	{"kve(v, x)", "besselk(v, x)*exp(x)", anywhere},

	{"qnorm(p, mean=0, sd=1)", "mean + sd*norminv(p)", rLanguage},
	{"norm.ppf(q, loc=0, scale=1)", "loc + scale*norminv(q)", python},
	{"norm.inv|norm.s.inv|normsinv(p, mean=0, sd=1)", "mean + sd*norminv(p)", spreadsheet},
	{"normsdist(z)", "normcdf(z)", spreadsheet},
	{"norm.s.dist(z, cumulative)", "cumulative ? normcdf(z) : normpdf(z)", spreadsheet},
	{"erf.precise(x)", "erf(x)", spreadsheet},
	{"erfc.precise(x)", "erfc(x)", spreadsheet},
	{"gammaln.precise(x)", "lgamma(x)", spreadsheet},
	{"sqrtpi(x)", "sqrt(x*pi)", spreadsheet},
	{"gaus(x, mean=0, sigma=1, norm=0)", "norm ? normpdf(x, mean, sigma) : exp(-((x - mean)/sigma)^2/2)", cLanguage},
	{"breitwigner(x, mean=0, width=1)", "width/(2*pi*((x - mean)^2 + width^2/4))", cLanguage},
	{"cauchydist(x, t=0, s=1)", "1/(pi*s*(1 + ((x - t)/s)^2))", cLanguage},
	{"poisson(x, mean)", "x < 0 ? 0 : mean^x*exp(-mean)/gamma(x + 1)", cLanguage},
}

// Definitions that several entries share.
const (
	truncated  = "x < 0 ? ceil(x) : floor(x)"
	remainder  = "sign(x)*mod(abs(x), abs(y))"
	upperGamma = "gamma(a)*gammaincc(a, x)"
	branchOfW  = "k == 0 ? lambertw(x) : k == -1 ? lambertwm1(x) : 0/0"
	angle      = "x > 0 ? atan(y/x) : x < 0 ? atan(y/x) + (y < 0 ? -pi : pi) : sign(y)*pi/2"
)

// disputedFunctions differ between languages, in meaning or in the order of their arguments. Where
// our own language has the name, it stays ours unless the formula shows another notation.
var disputedFunctions = []entry{
	{"log(x)", "log10(x)", spreadsheet},
	{"log(x, base)", "log(x)/log(base)", python | sympy | rLanguage | spreadsheet},
	{"log(base, x)", "log(x)/log(base)", mathematica | julia},
	{"lg(x)", "log10(x)", anywhere},
	{"lg(x)", "log2(x)", anywhere},

	{"gammainc(x, a)", "gammainc(a, x)", matlab},
	{"betainc(x, a, b)", "betainc(a, b, x)", matlab},
	{"gamma(a, x)", upperGamma, mathematica | julia},
	{"gamma(a, x)", "gammainc(a, x)", cLanguage}, // ROOT
	{"beta(x, a, b)", "beta(a, b)*betainc(a, b, x)", mathematica},
	{"gammadist(x, a, mu=0, s=1)", "x < mu ? 0 : ((x - mu)/s)^(a - 1)*exp(-(x - mu)/s)/(s*gamma(a))", cLanguage}, // ROOT
	{"productlog(k, x)", branchOfW, mathematica},
	{"lambertw(x, k)", branchOfW, python | sympy | julia},
	{"besselI(x, nu)", "besseli(nu, x)", rLanguage},
	{"besselK(x, nu)", "besselk(nu, x)", rLanguage},
	{"besseli(x, n)", "besseli(n, x)", spreadsheet},
	{"besselk(x, n)", "besselk(n, x)", spreadsheet},
	{"norminv(p, mean, sd)", "mean + sd*norminv(p)", matlab | spreadsheet},

	{"sinc(x)", "x == 0 ? 1 : sin(pi*x)/(pi*x)", python | matlab | julia},
	{"sinc(x)", "x == 0 ? 1 : sin(x)/x", mathematica | sympy},
	{"atan2|arctan2(y, x)", angle, anywhere},
	{"atan2|arctan(x, y)", angle, spreadsheet | mathematica},

	{"Mod|%(x, y)", "mod(x, y)", anywhere},
	{"Mod|%(x, y)", remainder, cLanguage | javaScript | julia},
	{"int(x)", truncated, python | sympy | cLanguage},
	{"int(x)", "floor(x)", spreadsheet},
	{"round(x)", "mod(x, 2) == 0.5 ? floor(x) : floor(x + 0.5)", python | sympy | rLanguage | julia | mathematica},
	{"round(x)", "sign(x)*floor(abs(x) + 0.5)", cLanguage | matlab | spreadsheet},
	{"round(x)", "floor(x + 0.5)", javaScript},
	{"round(x, digits)", "sign(x)*floor(abs(x)*10^digits + 0.5)/10^digits", spreadsheet},
}
