package expr

type evaluators struct{}

func operators() []function {
	return []function{
		{name: Add, params: []string{"x", "y"}, derivative: []string{"1", "1"}},
		{name: Sub, params: []string{"x", "y"}, derivative: []string{"1", "-1"}},
		{name: Mul, params: []string{"x", "y"}, derivative: []string{"y", "x"}},
		{name: Div, params: []string{"x", "y"}, derivative: []string{"1/y", "-x/y^2"}},
		{name: Pow, params: []string{"x", "y"}, derivative: []string{"y*x^(y-1)", "x^y*log(x)"}},
		{name: Neg, params: []string{"x"}, derivative: []string{"-1"}},
		{name: Less, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: LessEq, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: Greater, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: GreaterEq, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: Equal, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: NotEqual, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: And, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: Or, params: []string{"x", "y"}, derivative: []string{"0", "0"}},
		{name: Not, params: []string{"x"}, derivative: []string{"0"}},
		{name: If, params: []string{"c", "x", "y"}, derivative: []string{"0", "c ? 1 : 0", "c ? 0 : 1"}},
	}
}

func elementaryFunctions() []function {
	return []function{
		{name: "exp", derivative: []string{"exp(x)"}, inverse: "log(x)"},
		{name: "expm1", derivative: []string{"exp(x)"}, inverse: "log1p(x)"},
		{name: "log", derivative: []string{"1/x"}, inverse: "exp(x)"},
		{name: "log1p", derivative: []string{"1/(1+x)"}, inverse: "expm1(x)"},
		{name: "sqrt", derivative: []string{"1/(2*sqrt(x))"}, inverse: "x^2"},
		{name: "cbrt", derivative: []string{"1/(3*cbrt(x)^2)"}, inverse: "x^3"},
		{name: "abs", derivative: []string{"sign(x)"}, inverse: ""},
		{name: "sign", derivative: []string{"0"}, inverse: ""},
		{name: "floor", derivative: []string{"0"}, inverse: ""},
		{name: "ceil", derivative: []string{"0"}, inverse: ""},
		{name: "sin", derivative: []string{"cos(x)"}, inverse: "asin(x)"},
		{name: "cos", derivative: []string{"-sin(x)"}, inverse: "acos(x)"},
		{name: "tan", derivative: []string{"1/cos(x)^2"}, inverse: "atan(x)"},
		{name: "asin", derivative: []string{"1/sqrt(1-x^2)"}, inverse: "sin(x)"},
		{name: "acos", derivative: []string{"-1/sqrt(1-x^2)"}, inverse: "cos(x)"},
		{name: "atan", derivative: []string{"1/(1+x^2)"}, inverse: "tan(x)"},
		{name: "sinh", derivative: []string{"cosh(x)"}, inverse: "asinh(x)"},
		{name: "cosh", derivative: []string{"sinh(x)"}, inverse: "acosh(x)"},
		{name: "tanh", derivative: []string{"1/cosh(x)^2"}, inverse: "atanh(x)"},
		{name: "asinh", derivative: []string{"1/sqrt(1+x^2)"}, inverse: "sinh(x)"},
		{name: "acosh", derivative: []string{"1/sqrt(x^2-1)"}, inverse: "cosh(x)"},
		{name: "atanh", derivative: []string{"1/(1-x^2)"}, inverse: "tanh(x)"},
		{name: "erf", derivative: []string{"2/sqrt(pi)*exp(-x^2)"}, inverse: "erfinv(x)"},
		{name: "erfc", derivative: []string{"-2/sqrt(pi)*exp(-x^2)"}, inverse: "-norminv(x/2)/sqrt(2)"},
		{name: "erfinv", derivative: []string{"sqrt(pi)/2*exp(erfinv(x)^2)"}, inverse: "erf(x)"},
		{name: "norminv", derivative: []string{"1/normpdf(norminv(x))"}, inverse: "normcdf(x)"},
		{name: "gamma", derivative: []string{"gamma(x)*digamma(x)"}, inverse: ""},
		{name: "lgamma", derivative: []string{"digamma(x)"}, inverse: ""},
		{name: "digamma", derivative: []string{""}, inverse: ""},
		{name: "lambertw", derivative: []string{"exp(-lambertw(x))/(1+lambertw(x))"}, inverse: "x*exp(x)"},
		{name: "lambertwm1", derivative: []string{"exp(-lambertwm1(x))/(1+lambertwm1(x))"}, inverse: "x*exp(x)"},
	}
}

func specialFunctions() []function {
	return []function{
		{name: "log2", params: []string{"x"}, definition: "log(x)/log(2)"},
		{name: "log10", params: []string{"x"}, definition: "log(x)/log(10)"},
		{name: "mod", params: []string{"x", "y"}, definition: "x - y*floor(x/y)"},
		{name: "min", params: []string{"x", "y"}, definition: "x < y ? x : y"},
		{name: "max", params: []string{"x", "y"}, definition: "x > y ? x : y"},
		{name: "beta", params: []string{"a", "b"}, definition: "gamma(a)*gamma(b)/gamma(a+b)"},
		{name: "lbeta", params: []string{"a", "b"}, definition: "lgamma(a)+lgamma(b)-lgamma(a+b)"},
		{name: "factorial", params: []string{"x"}, definition: "gamma(x+1)"},
		{name: "choose", params: []string{"n", "k"}, definition: "gamma(n+1)/(gamma(k+1)*gamma(n-k+1))"},
		{name: "normpdf", params: []string{"x", "mu", "sigma"}, defaults: []float64{0, 1}, definition: "exp(-((x-mu)/sigma)^2/2)/(sigma*sqrt(2*pi))"},
		{name: "normcdf", params: []string{"x", "mu", "sigma"}, defaults: []float64{0, 1}, definition: "erfc((mu-x)/(sigma*sqrt(2)))/2"},
		{name: "gammainc", params: []string{"a", "x"}, derivative: []string{"", "x^(a-1)*exp(-x)/gamma(a)"}},
		{name: "gammaincc", params: []string{"a", "x"}, derivative: []string{"", "-x^(a-1)*exp(-x)/gamma(a)"}},
		{name: "betainc", params: []string{"a", "b", "x"}, derivative: []string{"", "", "x^(a-1)*(1-x)^(b-1)/beta(a,b)"}},
		{name: "besseli", params: []string{"v", "x"}, derivative: []string{"", "(besseli(v-1,x)+besseli(v+1,x))/2"}},
		{name: "besselk", params: []string{"v", "x"}, derivative: []string{"", "-(besselk(v-1,x)+besselk(v+1,x))/2"}},
	}
}
