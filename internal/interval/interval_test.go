package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestArithmeticHoldsTheExactResult(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	number := func() float64 {
		return r.NormFloat64() * math.Pow(2, []float64{0, 0, 30, 900}[r.IntN(4)]*(2*r.Float64()-1))
	}
	random := func() Interval { return Point(number()).Hull(Point(number())) }
	operations := []struct {
		name  string
		rough func(a, b Interval) Interval
		exact func(z, a, b *big.Rat) *big.Rat
	}{{"+", Interval.Add, (*big.Rat).Add}, {"-", Interval.Sub, (*big.Rat).Sub}, {"*", Interval.Mul, (*big.Rat).Mul}, {"/", Interval.Div, (*big.Rat).Quo}}
	rat := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for range 1500 {
		a, b := random(), random()
		for _, op := range operations {
			got := op.rough(a, b)
			for _, corner := range [][2]float64{{a.Lo, b.Lo}, {a.Lo, b.Hi}, {a.Hi, b.Lo}, {a.Hi, b.Hi}} {
				want := op.exact(new(big.Rat), rat(corner[0]), rat(corner[1]))
				if got.Lo > -inf && rat(got.Lo).Cmp(want) > 0 || got.Hi < inf && rat(got.Hi).Cmp(want) < 0 {
					t.Fatalf("%v %s %v = %v misses the corner %v", a, op.name, b, got, corner)
				}
			}
		}
	}
}

func TestExactResultsStayExact(t *testing.T) {
	for _, c := range []struct {
		name      string
		got, want Interval
	}{
		{"1 - x²", Point(1).Sub(Of(-1, 0.5).Square()), Of(0, 1)},
		{"cube", Of(-2, 3).PowInt(3), Of(-8, 27)},
		{"negative cube", Of(-3, -2).PowInt(3), Of(-27, -8)},
		{"root", Of(4, 9).Sqrt(), Of(2, 3)},
		{"0 × ∞", Point(0).Mul(Entire()), Point(0)},
		{"1/[0, 2]", Of(0, 2).Inv(), Of(0.5, inf)},
		{"exp(-∞)", Point(-inf).Exp(), Point(0)},
		{"a whole wave", Of(1, 5).Sin(), Of(-1, 1)},
	} {
		if c.got != c.want {
			t.Errorf("%s = %v, want %v", c.name, c.got, c.want)
		}
	}
}
