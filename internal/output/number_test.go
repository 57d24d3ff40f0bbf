package output

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNumber(t *testing.T) {
	for want, x := range map[string]float64{
		"0": 0, "-0": math.Copysign(0, -1), "-7": -7, "0.1": 0.1, "-1.5": -1.5, "0.0001": 1e-4, "9.9e-05": 9.9e-5,
		"10000000": 1e7, "9007199254740992": 1 << 53, "100000000000000000000": 1e20, "1e+21": 1e21,
		"0.30000000000000004": 0.30000000000000004, "4503599627370495.5": 1<<52 - 0.5, "5e-324": 5e-324,
		"inf": math.Inf(1), "-inf": math.Inf(-1), "nan": math.NaN(),
	} {
		if got := Number(x); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func agreesWithStrconv(t *testing.T, x float64) {
	var fast, plain [64]byte
	if got, want := AppendNumber(fast[:1], x), appendPlainly(plain[:1], x); string(got) != string(want) {
		t.Fatalf("%b: got %q, want %q", x, got[1:], want[1:])
	}
}

func TestNumberAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for exponent := -16; exponent <= 54; exponent++ {
		for range 1000 {
			// Few significant bits give ties and powers of two; few digits give trailing zeros.
			few := math.Ldexp(1+float64(random.Uint64()>>12<<random.UintN(53)&(1<<52-1))/(1<<52), exponent)
			short := float64(random.Uint64()>>random.UintN(64)) / math.Pow10(random.IntN(22))
			for _, x := range []float64{math.Ldexp(1+random.Float64(), exponent), few, short} {
				agreesWithStrconv(t, x)
				agreesWithStrconv(t, -math.Nextafter(x, 0))
				agreesWithStrconv(t, math.Nextafter(x, math.Inf(1)))
			}
		}
	}
}

func FuzzNumber(f *testing.F) {
	f.Add(0.1)
	f.Fuzz(agreesWithStrconv)
}

func BenchmarkNumber(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	xs := make([]float64, 1<<16)
	for i := range xs {
		xs[i] = random.NormFloat64()
	}
	for name, format := range map[string]func([]byte, float64) []byte{"ours": AppendNumber, "strconv": appendPlainly} {
		b.Run(name, func(b *testing.B) {
			buf := make([]byte, 0, 64)
			for i := 0; b.Loop(); i++ {
				format(buf, xs[i%len(xs)])
			}
		})
	}
}
