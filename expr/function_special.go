package expr

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/wide"
)

func specialFunctions() []function {
	normal, standard := []string{"x", "mu", "sigma"}, []float64{0, 1}
	ab, ax, vx := []string{"a", "b"}, []string{"a", "x"}, []string{"v", "x"}
	return []function{
		{name: "erf", derivative: []string{"2/sqrt(pi)*exp(-x^2)"}, inverse: "erfinv(x)",
			evaluators: eval.Unary(math.Erf, wide.Erf, enclosure.Erf)},
		{name: "erfc", derivative: []string{"-2/sqrt(pi)*exp(-x^2)"}, inverse: "-norminv(x/2)/sqrt(2)",
			evaluators: eval.Unary(math.Erfc, wide.Erfc, enclosure.Erfc)},
		{name: "erfinv", aliases: []string{"inverseerf", "erfinverse", "erf^-1"}, latex: `\operatorname{erf}^{-1}\left(#\right)`,
			derivative: []string{"sqrt(pi)/2*exp(erfinv(x)^2)"}, inverse: "erf(x)",
			evaluators: eval.Unary(special.Erfinv, wide.Erfinv, enclosure.Erfinv)},
		{name: "norminv", aliases: []string{"ndtri", "probit", "Φ^-1", "Phi^-1"}, latex: `\Phi^{-1}\left(#\right)`,
			derivative: []string{"1/normpdf(norminv(x))"}, inverse: "normcdf(x)",
			evaluators: eval.Unary(special.Norminv, wide.Norminv, enclosure.Norminv)},
		{name: "normpdf", aliases: []string{"φ"},
			params: normal, defaults: standard, definition: "exp(-((x-mu)/sigma)^2/2)/(sigma*sqrt(2*pi))"},
		{name: "normcdf", aliases: []string{"ndtr", "Φ", "Phi"}, latex: `\Phi\left(#\right)`,
			params: normal, defaults: standard, definition: "erfc((mu-x)/(sigma*sqrt(2)))/2"},

		{name: "gamma", aliases: []string{"tgamma", "Γ"}, latex: `\Gamma\left(#\right)`,
			derivative: []string{"gamma(x)*digamma(x)"},
			evaluators: eval.Unary(special.Gamma, wide.Gamma, enclosure.Gamma)},
		{name: "lgamma", aliases: []string{"gammaln", "loggamma", "lngamma"}, derivative: []string{"digamma(x)"},
			evaluators: eval.Unary(special.Lgamma, wide.Lgamma, enclosure.Lgamma)},
		{name: "digamma", aliases: []string{"psi", "ψ"}, derivative: []string{""},
			evaluators: eval.Unary(special.Digamma, wide.Digamma, enclosure.Digamma)},
		{name: "factorial", aliases: []string{"fact"}, definition: "gamma(x+1)"},
		{name: "choose", aliases: []string{"binom", "binomial", "comb", "combin", "nchoosek", "ncr", "C"}, latex: `\binom{#}{#}`,
			params: []string{"n", "k"}, definition: "gamma(n+1)/(gamma(k+1)*gamma(n-k+1))", overflows: true},
		{name: "beta", aliases: []string{"B", "Β"}, latex: `\mathrm{B}\left(#, #\right)`,
			params: ab, definition: "gamma(a)*gamma(b)/gamma(a+b)", overflows: true},
		{name: "lbeta", aliases: []string{"betaln", "logbeta"}, params: ab, definition: "lgamma(a)+lgamma(b)-lgamma(a+b)"},
		{name: "gammainc", params: ax, derivative: []string{"", "x^(a-1)*exp(-x)/gamma(a)"},
			evaluators: eval.Binary(special.GammaInc, wide.GammaInc, enclosure.GammaInc)},
		{name: "gammaincc", aliases: []string{"gammaregularized"},
			params: ax, derivative: []string{"", "-x^(a-1)*exp(-x)/gamma(a)"},
			evaluators: eval.Binary(special.GammaIncUpper, wide.GammaIncUpper, enclosure.GammaIncUpper)},
		{name: "betainc", params: []string{"a", "b", "x"}, derivative: []string{"", "", "x^(a-1)*(1-x)^(b-1)/beta(a,b)"},
			evaluators: eval.Evaluators{Value: special.BetaInc, Wide: wide.BetaInc,
				Enclose: func(a, b, x *enclosure.Span) enclosure.Span { return enclosure.BetaInc(*a, *b, *x) }}},

		{name: "besseli", aliases: []string{"iv", "cyl_bessel_i", "I_"}, latex: `I_{#}\left(#\right)`,
			params: vx, derivative: []string{"", "(besseli(v-1,x)+besseli(v+1,x))/2"},
			evaluators: eval.Binary(special.BesselI, wide.BesselI, enclosure.BesselI)},
		{name: "besselk", aliases: []string{"kv", "kn", "cyl_bessel_k", "K_"}, latex: `K_{#}\left(#\right)`,
			params: vx, derivative: []string{"", "-(besselk(v-1,x)+besselk(v+1,x))/2"},
			evaluators: eval.Binary(special.BesselK, wide.BesselK, enclosure.BesselK)},
		{name: "lambertw", aliases: []string{"productlog"},
			derivative: []string{"exp(-lambertw(x))/(1+lambertw(x))"}, inverse: "x*exp(x)",
			evaluators: eval.Unary(special.LambertW, wide.LambertW, enclosure.LambertW)},
		{name: "lambertwm1", derivative: []string{"exp(-lambertwm1(x))/(1+lambertwm1(x))"}, inverse: "x*exp(x)",
			evaluators: eval.Unary(special.LambertWm1, wide.LambertWm1, enclosure.LambertWm1)},
	}
}
