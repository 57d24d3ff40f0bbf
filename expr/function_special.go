package expr

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

func specialFunctions() []function {
	normal, standard := []string{"x", "mu", "sigma"}, []float64{0, 1}
	ab, ax, vx := []string{"a", "b"}, []string{"a", "x"}, []string{"v", "x"}
	return []function{
		{name: "erf", derivative: []string{"2/sqrt(pi)*exp(-x^2)"}, inverse: "erfinv(x)",
			evaluators: unary(math.Erf, wide.Erf, enclosure.Erf)},
		{name: "erfc", derivative: []string{"-2/sqrt(pi)*exp(-x^2)"}, inverse: "-norminv(x/2)/sqrt(2)",
			evaluators: unary(math.Erfc, wide.Erfc, enclosure.Erfc)},
		{name: "erfinv", derivative: []string{"sqrt(pi)/2*exp(erfinv(x)^2)"}, inverse: "erf(x)",
			evaluators: unary(special.Erfinv, wide.Erfinv, enclosure.Erfinv)},
		{name: "norminv", derivative: []string{"1/normpdf(norminv(x))"}, inverse: "normcdf(x)",
			evaluators: unary(special.Norminv, wide.Norminv, enclosure.Norminv)},
		{name: "normpdf", params: normal, defaults: standard, definition: "exp(-((x-mu)/sigma)^2/2)/(sigma*sqrt(2*pi))"},
		{name: "normcdf", params: normal, defaults: standard, definition: "erfc((mu-x)/(sigma*sqrt(2)))/2"},

		{name: "gamma", derivative: []string{"gamma(x)*digamma(x)"},
			evaluators: unary(special.Gamma, wide.Gamma, enclosure.Gamma)},
		{name: "lgamma", derivative: []string{"digamma(x)"},
			evaluators: unary(special.Lgamma, wide.Lgamma, enclosure.Lgamma)},
		{name: "digamma", derivative: []string{""},
			evaluators: unary(special.Digamma, wide.Digamma, enclosure.Digamma)},
		{name: "factorial", definition: "gamma(x+1)"},
		{name: "choose", params: []string{"n", "k"}, definition: "gamma(n+1)/(gamma(k+1)*gamma(n-k+1))"},
		{name: "beta", params: ab, definition: "gamma(a)*gamma(b)/gamma(a+b)"},
		{name: "lbeta", params: ab, definition: "lgamma(a)+lgamma(b)-lgamma(a+b)"},
		{name: "gammainc", params: ax, derivative: []string{"", "x^(a-1)*exp(-x)/gamma(a)"},
			evaluators: binary(special.GammaInc, wide.GammaInc, enclosure.GammaInc)},
		{name: "gammaincc", params: ax, derivative: []string{"", "-x^(a-1)*exp(-x)/gamma(a)"},
			evaluators: binary(special.GammaIncUpper, wide.GammaIncUpper, enclosure.GammaIncUpper)},
		{name: "betainc", params: []string{"a", "b", "x"}, derivative: []string{"", "", "x^(a-1)*(1-x)^(b-1)/beta(a,b)"},
			evaluators: evaluators{value: special.BetaInc, wide: wide.BetaInc,
				enclose: func(a, b, x *enclosure.Span) enclosure.Span { return enclosure.BetaInc(*a, *b, *x) }}},

		{name: "besseli", params: vx, derivative: []string{"", "(besseli(v-1,x)+besseli(v+1,x))/2"},
			evaluators: binary(special.BesselI, wide.BesselI, enclosure.BesselI)},
		{name: "besselk", params: vx, derivative: []string{"", "-(besselk(v-1,x)+besselk(v+1,x))/2"},
			evaluators: binary(special.BesselK, wide.BesselK, enclosure.BesselK)},
		{name: "lambertw", derivative: []string{"exp(-lambertw(x))/(1+lambertw(x))"}, inverse: "x*exp(x)",
			evaluators: unary(special.LambertW, wide.LambertW, enclosure.LambertW)},
		{name: "lambertwm1", derivative: []string{"exp(-lambertwm1(x))/(1+lambertwm1(x))"}, inverse: "x*exp(x)",
			evaluators: unary(special.LambertWm1, wide.LambertWm1, enclosure.LambertWm1)},
	}
}
