package expr

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/special"
	"github.com/variate/variate/internal/vector"
	"github.com/variate/variate/internal/wide"
)

func elementaryFunctions() []function {
	xy := []string{"x", "y"}
	return []function{
		{name: "exp", latex: `\exp\left(#\right)`, derivative: []string{"exp(x)"}, inverse: "log(x)",
			evaluators: eval.Unary(special.Exp, wide.Exp, enclosure.Exp)},
		{name: "expm1", derivative: []string{"exp(x)"}, inverse: "log1p(x)",
			evaluators: eval.Unary(math.Expm1, wide.Expm1, enclosure.Expm1)},
		{name: "log", aliases: []string{"loge"}, latex: `\ln\left(#\right)`, derivative: []string{"1/x"}, inverse: "exp(x)",
			evaluators: eval.Unary(special.Log, wide.Log, enclosure.Log)},
		{name: "log1p", derivative: []string{"1/(1+x)"}, inverse: "expm1(x)",
			evaluators: eval.Unary(math.Log1p, wide.Log1p, enclosure.Log1p)},
		{name: "log2", latex: `\log_{2}\left(#\right)`, definition: "log(x)/log(2)"},
		{name: "log10", latex: `\log_{10}\left(#\right)`, definition: "log(x)/log(10)"},
		{name: "sqrt", latex: `\sqrt{#}`, derivative: []string{"1/(2*sqrt(x))"}, inverse: "x^2",
			evaluators: eval.Unary(math.Sqrt, wide.Sqrt, enclosure.Sqrt).WithUnaryLoop(vector.Sqrt)},
		{name: "cbrt", aliases: []string{"cuberoot"}, latex: `\sqrt[3]{#}`,
			derivative: []string{"1/(3*cbrt(x)^2)"}, inverse: "x^3",
			evaluators: eval.Unary(math.Cbrt, wide.Cbrt, enclosure.Cbrt)},

		{name: "abs", aliases: []string{"fabs", "absolute"}, latex: `\left|#\right|`, derivative: []string{"sign(x)"},
			evaluators: eval.Unary(math.Abs, wide.Float.Abs, enclosure.Abs)},
		{name: "sign", aliases: []string{"sgn", "signum"}, latex: `\operatorname{sgn}\left(#\right)`, derivative: []string{"0"},
			computedAs: "x > 0 ? 1 : x < 0 ? -1 : 0"},
		{name: "floor", latex: `\left\lfloor #\right\rfloor`, derivative: []string{"0"},
			evaluators: eval.Unary(math.Floor, wide.Floor, enclosure.Floor)},
		{name: "ceil", aliases: []string{"ceiling"}, latex: `\left\lceil #\right\rceil`, derivative: []string{"0"},
			computedAs: "0 - floor(-x)"},
		{name: "mod", params: xy, definition: "x - y*floor(x/y)"},
		{name: "min", aliases: []string{"minimum", "pmin", "fmin"}, latex: `\min\left(#, #\right)`, folds: true,
			params: xy, definition: "x < y ? x : y", computedAs: "-max(-x, -y)"},
		{name: "max", aliases: []string{"maximum", "pmax", "fmax"}, latex: `\max\left(#, #\right)`, folds: true,
			params: xy, definition: "x > y ? x : y"},

		{name: "sin", latex: `\sin\left(#\right)`, derivative: []string{"cos(x)"}, inverse: "asin(x)",
			evaluators: eval.Unary(vector.Sine, wide.Sin, enclosure.Sin).WithUnaryLoop(vector.Sin)},
		{name: "cos", latex: `\cos\left(#\right)`, derivative: []string{"-sin(x)"}, inverse: "acos(x)",
			evaluators: eval.Unary(vector.Cosine, wide.Cos, enclosure.Cos).WithUnaryLoop(vector.Cos)},
		{name: "tan", latex: `\tan\left(#\right)`, derivative: []string{"1/cos(x)^2"}, inverse: "atan(x)",
			computedAs: "sin(x)/cos(x)"},
		{name: "asin", aliases: []string{"arcsin", "sin^-1"}, latex: `\arcsin\left(#\right)`,
			derivative: []string{"1/sqrt(1-x^2)"}, inverse: "sin(x)",
			evaluators: eval.Unary(special.Asin, wide.Asin, enclosure.Asin)},
		{name: "acos", aliases: []string{"arccos", "cos^-1"}, latex: `\arccos\left(#\right)`,
			derivative: []string{"-1/sqrt(1-x^2)"}, inverse: "cos(x)",
			evaluators: eval.Unary(special.Acos, wide.Acos, enclosure.Acos)},
		{name: "atan", aliases: []string{"arctan", "tan^-1"}, latex: `\arctan\left(#\right)`,
			derivative: []string{"1/(1+x^2)"}, inverse: "tan(x)",
			evaluators: eval.Unary(math.Atan, wide.Atan, enclosure.Atan)},

		{name: "sinh", latex: `\sinh\left(#\right)`, derivative: []string{"cosh(x)"}, inverse: "asinh(x)",
			evaluators: eval.Unary(math.Sinh, wide.Sinh, enclosure.Sinh)},
		{name: "cosh", latex: `\cosh\left(#\right)`, derivative: []string{"sinh(x)"}, inverse: "acosh(x)",
			evaluators: eval.Unary(math.Cosh, wide.Cosh, enclosure.Cosh)},
		{name: "tanh", latex: `\tanh\left(#\right)`, derivative: []string{"1/cosh(x)^2"}, inverse: "atanh(x)",
			evaluators: eval.Unary(math.Tanh, wide.Tanh, enclosure.Tanh)},
		{name: "asinh", aliases: []string{"arcsinh", "arsinh", "sinh^-1"},
			derivative: []string{"1/sqrt(1+x^2)"}, inverse: "sinh(x)",
			evaluators: eval.Unary(math.Asinh, wide.Asinh, enclosure.Asinh)},
		{name: "acosh", aliases: []string{"arccosh", "arcosh", "cosh^-1"},
			derivative: []string{"1/sqrt(x^2-1)"}, inverse: "cosh(x)",
			evaluators: eval.Unary(math.Acosh, wide.Acosh, enclosure.Acosh)},
		{name: "atanh", aliases: []string{"arctanh", "artanh", "tanh^-1"}, derivative: []string{"1/(1-x^2)"}, inverse: "tanh(x)",
			evaluators: eval.Unary(math.Atanh, wide.Atanh, enclosure.Atanh)},
	}
}
