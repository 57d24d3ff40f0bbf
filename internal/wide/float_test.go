package wide

import (
	"cmp"
	"math"
	"math/big"
	"testing"
)

var edges = []float64{
	math.NaN(), math.Inf(-1), -1e300, -3, -2.5, -2, -1, -0.5, -1e-300, math.Copysign(0, -1),
	0, 1e-300, 0.5, 1, 2, 2.5, 3, 1e300, math.Inf(1),
}

// agree reports whether x rounds to about want, which is package math's.
func agree(x Float, want float64) bool {
	got := x.Float64()
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got/want-1) < 1e-12
}

func TestSpecialCasesFollowMath(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"Sqrt": math.Sqrt, "Cbrt": math.Cbrt, "Exp": math.Exp, "Expm1": math.Expm1, "Log": math.Log, "Log1p": math.Log1p,
		"Sin": math.Sin, "Cos": math.Cos, "Asin": math.Asin, "Acos": math.Acos, "Atan": math.Atan,
		"Sinh": math.Sinh, "Cosh": math.Cosh, "Tanh": math.Tanh, "Asinh": math.Asinh, "Acosh": math.Acosh, "Atanh": math.Atanh,
		"Erf": math.Erf, "Erfc": math.Erfc, "Erfinv": math.Erfinv,
	} {
		for _, x := range edges {
			if got := functions[name].call([]Float{From(x)}); !agree(got, f(x)) {
				t.Errorf("%s(%v) = %v, want %v", name, x, got, f(x))
			}
		}
	}
	for _, x := range edges {
		for _, y := range edges {
			for name, want := range map[string]float64{"Add": x + y, "Sub": x - y, "Mul": x * y, "Div": x / y, "Pow": math.Pow(x, y)} {
				if got := functions[name].call([]Float{From(x), From(y)}); !agree(got, want) {
					t.Errorf("%s(%v, %v) = %v, want %v", name, x, y, got, want)
				}
			}
		}
	}
}

// ascending returns numbers in order, across every change of representation.
func ascending() []Float {
	return []Float{
		nan(), inf(-1), one.Ldexp(maxExp - 1).Neg(), From(-1e300), From(-200), Sum(-1, -1e-200), From(-1), From(-5e-324), {},
		one.Ldexp(1 - maxExp), From(5e-324), From(ordinaryMin / 2), From(ordinaryMin), From(0.3), Sum(1, -1e-200), one,
		From(150), From(1e18), Sum(ordinaryMax, -1), From(ordinaryMax), From(1e308), one.Ldexp(5000), one.Ldexp(maxExp - 1), inf(1),
	}
}

func TestCmp(t *testing.T) {
	for i, x := range ascending() {
		for j, y := range ascending() {
			if got := x.Blur(0.5).Cmp(y); got != cmp.Compare(i, j) {
				t.Errorf("Cmp(%v, %v) = %d", x, y, got)
			}
		}
	}
}

// wellFormed reports whether x has the form that Float describes.
func wellFormed(x Float) bool {
	switch size := math.Abs(x.hi); {
	case x.IsNaN():
		return x.exp == 0
	case !(x.noise >= 0) || x.hi+x.lo != x.hi:
		return false
	case x.exp == 0:
		return !x.isRegular() || ordinary(size)
	default:
		size = cmp.Or(size, x.noise)
		return 0.5 <= size && size < 1 && (x.exp <= -ordinaryExp || x.exp > ordinaryExp)
	}
}

// TestAnyArgumentIsSafe tries every function on all the extremes, with noise and without.
func TestAnyArgumentIsSafe(t *testing.T) {
	values := ascending()
	for _, x := range []Float{{}, one.Ldexp(-5000), From(0.3), one, From(-200), From(1e300)} {
		values = append(values, x.unknown(), x.withNoise(one.Ldexp(-5001)), x.withNoise(half), x.withNoise(one.Ldexp(5000)))
	}
	for name, f := range functions {
		args := make([]Float, f.arity)
		for n := range int(math.Pow(float64(len(values)), float64(f.arity))) {
			for i := range args {
				args[i], n = values[n%len(values)], n/len(values)
			}
			if got := f.call(args); !wellFormed(got) {
				t.Errorf("%s%v = %v", name, args, got)
				break
			}
		}
	}
}

func TestRange(t *testing.T) {
	big, small := one.Ldexp(maxExp-1), one.Ldexp(1-maxExp)
	if got := big.Mul(small); got != one {
		t.Errorf("huge·tiny = %v", got)
	}
	for _, x := range []Float{big.Mul(big), big.Div(small), one.Ldexp(math.MaxInt64), Exp(From(1e18))} {
		if x != inf(1) {
			t.Errorf("%v has not saturated to Inf", x)
		}
	}
	for _, x := range []Float{small.Mul(small), one.Ldexp(math.MinInt64), Exp(From(-1e18))} {
		if !x.isExactZero() {
			t.Errorf("%v has not saturated to 0", x)
		}
	}
}

func TestConversions(t *testing.T) {
	for _, v := range append([]float64{5e-324, 1e-310, math.MaxFloat64}, edges[1:]...) {
		frac, exp := From(v).Frexp()
		wantFrac, wantExp := math.Frexp(v)
		if got := From(v).Float64(); math.Float64bits(got) != math.Float64bits(v) || frac != wantFrac || exp != int64(wantExp) {
			t.Errorf("%v comes back as %v, or %v·2^%d", v, got, frac, exp)
		}
	}
	if hi, lo := Sum(1e300, -1e200).Split(); hi != 1e300 || lo != -1e200 {
		t.Errorf("Split = %v, %v", hi, lo)
	}
	for _, log := range []float64{-1e9, -3, 1e-200, 800} {
		if got := Exp(From(log)).Neg().Log64(); math.Abs(got/log-1) > 4*eps {
			t.Errorf("Log64(-exp(%v)) = %v", log, got)
		}
	}
}

func TestFloor(t *testing.T) {
	for _, c := range []struct{ x, floor Float }{
		{From(-2.5), From(-3)},
		{Sum(3, -1e-200), two},
		{Sum(-3, 1e-200), From(-3)},
		{Sum(1e20, 0.5), From(1e20)},
		{Sum(-1e20, -0.5), Sum(-1e20, -1)},
		{Sum(1e100, -0.5), Sum(1e100, -1)},
		{one.Ldexp(-5000), Float{}},
		{one.Ldexp(-5000).Neg(), one.Neg()},
		{one.Ldexp(5000), one.Ldexp(5000)},
		{inf(-1), inf(-1)},
	} {
		if floor := Floor(c.x); floor != c.floor {
			t.Errorf("Floor(%v) = %v, want %v", c.x, floor, c.floor)
		}
	}
}

func TestFloorOfARoundedIntegerIsThatInteger(t *testing.T) {
	for _, base := range []Float{two, From(3), From(10)} {
		for n := -30.0; n <= 30; n++ {
			if got := Floor(Log(Pow(base, From(n))).Div(Log(base))); got.Cmp(From(n)) != 0 || got.noise != 0 {
				t.Errorf("the floor of log %v^%v in that base is %v", base, n, got)
			}
		}
	}
}

func TestGammaOfSmallIntegersIsExact(t *testing.T) {
	for n := int64(1); n < stirlingStart; n++ {
		hi, lo := Gamma(From(float64(n))).Split()
		got, _ := new(big.Float).SetPrec(256).Add(big.NewFloat(hi), big.NewFloat(lo)).Int(nil)
		if want := new(big.Int).MulRange(1, n-1); got.Cmp(want) != 0 {
			t.Errorf("Gamma(%d) = %v, want %v", n, got, want)
		}
	}
}
