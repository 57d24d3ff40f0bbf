package wide

import (
	"math"
	"math/rand/v2"
	"testing"
)

// TestLowWordSurvives checks differences that float64, and a plain double-double, lose.
// The values are leading terms of series, or mpmath's.
func TestLowWordSurvives(t *testing.T) {
	const small = 1e-200
	s, three := From(small), From(3)
	below, above := one.Sub(s), one.Add(s)
	for name, c := range map[string]struct{ got, want Float }{
		"1-(1-t)":         {one.Sub(below), s},
		"1-(1-t)^2":       {one.Sub(Pow(below, two)), From(2 * small)},
		"1-(1-t)^2.5":     {one.Sub(Pow(below, From(2.5))), From(2.5 * small)},
		"exp(t)-1":        {Exp(s).Sub(one), s},
		"log(1+t)":        {Log(above), s},
		"1-cos(t)":        {one.Sub(Cos(From(1e-100))), From(small / 2)},
		"1-cos(1e-20)":    {one.Sub(Cos(From(1e-20))), From(5e-41)},
		"cosh(t)-1":       {Cosh(From(1e-100)).Sub(one), From(small / 2)},
		"1-1/(1+t)":       {one.Sub(one.Div(above)), s},
		"1-sqrt(1-t)":     {one.Sub(Sqrt(below)), From(small / 2)},
		"1-cbrt(1-t)":     {one.Sub(Cbrt(below)), From(small / 3)},
		"acos(1-t)":       {Acos(below), From(math.Sqrt(2 * small))},
		"acosh(1+t)":      {Acosh(above), From(math.Sqrt(2 * small))},
		"atanh(1-t)":      {Atanh(below), From(math.Log(2/small) / 2)},
		"norminv(1-t)":    {Norminv(below), From(30.205594179579643)},
		"erfinv(1-t)":     {Erfinv(below), From(21.374783049026258)},
		"1-erf(20)":       {one.Sub(Erf(From(20))), From(5.395865611607901e-176)},
		"1+erf(-20)":      {one.Add(Erf(From(-20))), From(5.395865611607901e-176)},
		"1-tanh(100)":     {one.Sub(Tanh(From(100))), From(2 * math.Exp(-200))},
		"1-gamma(1+t)":    {one.Sub(Gamma(above)), From(eulerGamma.hi * small)},
		"lgamma(1+t)":     {Lgamma(above), From(-eulerGamma.hi * small)},
		"1-P(3,200)":      {one.Sub(GammaInc(three, From(200))), From(20201 * math.Exp(-200))},
		"1-I(1-t;2,3)":    {one.Sub(BetaInc(two, three, Sum(1, -1e-30))), From(4e-90)},
		"I0(t)-1":         {BesselI(Float{}, From(1e-100)).Sub(one), From(small / 4)},
		"1-(1-1e-300)^-3": {one.Sub(Pow(Sum(1, -1e-300), three.Neg())), From(-3e-300)},
	} {
		e := math.Abs(c.got.Div(c.want).Float64() - 1)
		if noise := c.got.RelativeNoise(); !(e < 2e-15 && noise < 2e-14) {
			t.Errorf("%s = %v, want %v: error %.2g, noise %.2g", name, c.got, c.want, e, noise)
		}
	}
}

func TestExactOperationsAddNoNoise(t *testing.T) {
	for name, x := range map[string]Float{
		"sum":        Sum(1, 1e-200),
		"difference": Sum(1e100, 3).Sub(From(1e100)),
		"product":    From(0.1).Mul(From(0.3)),
		"quotient":   From(6).Div(From(4)),
		"root":       Sqrt(From(2.25)),
		"cube root":  Cbrt(From(-27)),
		"power":      Pow(From(3), From(40)),
		"scaling":    Sum(1, 1e-30).Ldexp(5000).Ldexp(-5000),
		"exp(0)":     Exp(Float{}),
		"log(1)":     Log(one),
		"cos(0)":     Cos(Float{}),
		"gamma(20)":  Gamma(From(20)),
		"lgamma(1)":  Lgamma(one),
		"1/gamma":    one.Div(Gamma(From(-4))),
		"floor":      Floor(Pi()),
		"0·unknown":  Float{}.Mul(one.unknown()),
	} {
		if x.noise != 0 {
			t.Errorf("%s = %v", name, x)
		}
	}
}

// TestCancellationShows checks results of which nothing is left but their noise.
func TestCancellationShows(t *testing.T) {
	s, far := From(1e-30), From(1e-200).square()
	lost, truth := one.Sub(Cos(far)), far.square().Ldexp(-1)
	for name, c := range map[string]struct{ got, want Float }{
		"sin t - t cos t": {Sin(s).Sub(s.Mul(Cos(s))), From(1e-90 / 3)},
		"1-cos t":         {lost, truth},
		"(1+t)-1":         {one.Add(far).Sub(one), far},
		"(1+t)(1-t)-1":    {Sum(1, 1e-200).Mul(Sum(1, -1e-200)).Sub(one), far.Neg()},
		"1-tanh(1000)":    {one.Sub(Tanh(From(1000))), Exp(From(-2000)).Scale(2)},
		"sin(π)":          {Sin(Pi()), Float{}},
		"product":         {lost.Scale(1e-40).Mul(far), truth.Scale(1e-40).Mul(far)},
		"quotient":        {lost.Div(truth), one},
		"reciprocal":      {one.Div(one.Div(lost).Add(one)), truth},
		"square":          {Pow(lost, two), truth.square()},
		"power":           {Pow(lost, From(0.001)), Pow(truth, From(0.001))},
		"root":            {Sqrt(lost), Sqrt(truth)},
		"exp of log":      {Exp(Log(lost)), truth},
		"exp(7e16±3e16)":  {Exp(From(7e16).Blur(0.4)), Exp(From(7e16).Add(From(7e16).Scale(0.4)))},
		"1^Inf":           {Pow(one.Blur(eps), inf(1)), Float{}},
		"sin(1e400)":      {Sin(one.Div(far)), one.Neg()},
	} {
		if e := c.got.Exact().Sub(c.want).Abs(); c.got.IsNaN() || c.got.Noise().Scale(1.001).Cmp(e) < 0 {
			t.Errorf("%s = %v, which does not reach %v", name, c.got, c.want)
		}
	}
}

// TestNoisePropagates moves an argument within its noise: the result must stay within its own.
func TestNoisePropagates(t *testing.T) {
	all := map[string]function{"Floor": unary(Floor, nil)}
	for name, f := range functions {
		all[name] = f
	}
	for name, f := range all {
		rng := rand.New(rand.NewPCG(1, 2))
		for range 5000 {
			args := randomArguments(rng, f.arity)
			i := rng.IntN(f.arity)
			x := args[i]
			n := x.Abs().Scale([]float64{1e-25, 1e-10, 1e-4, 0.02, 0.4, 3}[rng.IntN(6)]).Exact()
			args[i] = x.Add(n.Scale(float64(2*rng.IntN(2) - 1))).Exact()
			moved := f.call(args)
			args[i] = x.withNoise(n)
			got := f.call(args)
			if !got.isFinite() || !moved.isFinite() || name == "Floor" && n.Float64() <= mereRounding {
				continue
			}
			// The estimate is of first order, hence the factor.
			if got.Sub(moved).Exact().Abs().Cmp(got.Noise().Add(moved.Noise()).Scale(2)) > 0 {
				t.Errorf("%s%v = %v, but can be %v", name, args, got, moved)
				break
			}
		}
	}
}

func randomArguments(rng *rand.Rand, count int) []Float {
	args := make([]Float, count)
	for i := range args {
		spread := []float64{1, 1, 3, 10, 400}[rng.IntN(5)]
		args[i] = Exp(From(spread * rng.NormFloat64())).Exact()
		if rng.IntN(4) == 0 {
			args[i] = args[i].Neg()
		}
	}
	return args
}

// TestHugeAngles checks the angles beyond reduce, against mpmath.
func TestHugeAngles(t *testing.T) {
	for _, c := range []struct {
		x   Float
		sin float64
	}{
		{Sum(100000000000.0, 0), 0.928693660496592},
		{Sum(1e+22, 0.5), -0.4970340746900952},
		{Sum(-1e+300, 1e+200), 0.9962527037986618},
	} {
		if got := Sin(c.x); !(math.Abs(got.Float64()-c.sin) <= got.noise && got.noise < 1e-14) {
			t.Errorf("Sin(%v) = %v, want %v", c.x, got, c.sin)
		}
	}
}
