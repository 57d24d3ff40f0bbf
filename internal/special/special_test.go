package special

import (
	"flag"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var referenceFile = flag.String("reference", "testdata/reference.txt", "values written by ../wide/testdata/reference.py")

type function func(args []float64) float64

func unary(f func(x float64) float64) function {
	return func(v []float64) float64 { return f(v[0]) }
}

func binary(f func(a, b float64) float64) function {
	return func(v []float64) float64 { return f(v[0], v[1]) }
}

func ternary(f func(a, b, c float64) float64) function {
	return func(v []float64) float64 { return f(v[0], v[1], v[2]) }
}

var functions = map[string]function{
	"Exp": unary(Exp), "Log": unary(Log), "Pow": binary(Pow),
	"Gamma": unary(Gamma), "Lgamma": unary(Lgamma), "Digamma": unary(Digamma), "Trigamma": unary(Trigamma),
	"Erfcx": unary(Erfcx), "LogErfc": unary(LogErfc), "Erfinv": unary(Erfinv), "Norminv": unary(Norminv),
	"LambertW": unary(LambertW), "LambertWm1": unary(LambertWm1),
	"GammaInc": binary(GammaInc), "GammaIncUpper": binary(GammaIncUpper),
	"LogGammaInc": binary(LogGammaInc), "LogGammaIncUpper": binary(LogGammaIncUpper),
	"BetaInc": ternary(BetaInc), "LogBetaInc": ternary(LogBetaInc),
	"BesselI": binary(BesselI), "BesselK": binary(BesselK),
	"LogBesselI": binary(LogBesselI), "LogBesselK": binary(LogBesselK),
}

// check tests a line that holds a function's name, its arguments and its value, and
// returns the name and the relative error.
func check(t *testing.T, line string) (name string, relative float64) {
	t.Helper()
	fields := strings.Fields(line)
	var v []float64
	for _, field := range fields[1:] {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		v = append(v, x)
	}
	name = fields[0]
	got, want := functions[name](v), v[len(v)-1]
	if got == want || math.IsNaN(got) && math.IsNaN(want) {
		return name, 0
	}
	relative = (math.Abs(got-want) - math.SmallestNonzeroFloat64) / math.Abs(want)
	if !(relative <= RelativeError) {
		t.Errorf("%s%v = %v, want %v (off by %.2g)", name, v[:len(v)-1], got, want, relative)
	}
	return name, relative
}

func TestReference(t *testing.T) {
	text, err := os.ReadFile(*referenceFile)
	if err != nil {
		t.Fatal(err)
	}
	worst := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		name, relative := check(t, line)
		worst[name] = max(worst[name], relative)
	}
	for name := range functions {
		if _, ok := worst[name]; !ok {
			t.Errorf("%s has no reference values", name)
		}
		t.Logf("%-16s %.2g", name, worst[name])
	}
}

// TestEdges covers limits, poles, the ends of domains, and the places where math and
// gonum go wrong. The values are limits, closed forms or mpmath's.
func TestEdges(t *testing.T) {
	const cases = `Exp 709.7 1.6549840276802644e308; Exp 709.79 Inf; Exp Inf Inf; Exp -Inf 0; Exp -745 5e-324
		Log 1e-320 -736.8272408909739; Log 0 -Inf; Log -1 NaN; Log Inf Inf
		Pow 5e-324 0.25 1.4908919308538354e-81; Pow -2 1023 -8.98846567431158e307; Pow -2 100.5 NaN; Pow 0 -1 Inf
		Gamma 0 Inf; Gamma -3 Inf; Gamma 171.7 Inf; Gamma Inf Inf; Gamma -Inf NaN; Gamma -200.5 0
		Lgamma 1.1926128570926706 -0.08320423096232481; Lgamma 1 0; Lgamma 2 0; Lgamma 0 Inf; Lgamma -2 Inf; Lgamma Inf Inf; Lgamma 1e-320 736.8272408909739
		Digamma 0 -Inf; Digamma -1 NaN; Digamma Inf Inf; Digamma -Inf NaN; Digamma 1.4616321449683622 -9.241265521729427e-17
		Trigamma 0 Inf; Trigamma -2 Inf; Trigamma Inf 0; Trigamma -Inf NaN
		Erfcx Inf 0; Erfcx -Inf Inf; Erfcx -26.8 Inf; Erfcx 1e300 5.641895835477563e-301
		LogErfc Inf -Inf; LogErfc -Inf 0.6931471805599453; LogErfc 0 0
		Erfinv 1 Inf; Erfinv -1 -Inf; Erfinv 1.5 NaN
		Norminv 0 -Inf; Norminv 1 Inf; Norminv 0.5 0; Norminv -1e-17 NaN; Norminv 1.5 NaN
		LambertW 0 0; LambertW Inf Inf; LambertW -0.36787944117144233 -1; LambertW -0.37 NaN; LambertW -Inf NaN
		LambertWm1 0 -Inf; LambertWm1 -0.36787944117144233 -1; LambertWm1 -0.37 NaN; LambertWm1 1 NaN
		GammaInc 2 0 0; GammaInc 2 Inf 1; GammaInc Inf 2 0; GammaInc 0 2 1; GammaInc 2 -1e-17 NaN; GammaInc -1 2 NaN
		GammaInc 1e300 1e300 0.5; GammaInc 1e308 1e308 0.5; GammaIncUpper 2 0 1; GammaIncUpper 2 Inf 0; GammaIncUpper 1e-300 1 2.1938393439552027e-301
		LogGammaInc 2 0 -Inf; LogGammaInc 2 Inf 0; LogGammaIncUpper 1 1e300 -1e300; LogGammaIncUpper 2 Inf -Inf
		BetaInc 2 3 0 0; BetaInc 2 3 1 1; BetaInc 2 3 1.5 NaN; BetaInc 2 3 -1e-17 NaN; BetaInc -2 3 0.5 NaN
		BetaInc 1e15 1e15 0.5 0.5; BetaInc 1e30 1e30 0.5 0.5; BetaInc 1e300 1e300 0.5 0.5; BetaInc 1 1e300 1e-300 0.6321205588285577
		BetaInc 1e-300 1e-300 0.25 0.5; BetaInc 1 1e-300 0.5 6.931471805599453e-301; BetaInc 50 1e-300 0.5 3.4855905508397519e-317
		LogBetaInc 2 3 0 -Inf; LogBetaInc 1e300 1 0.5 -6.931471805599453e299
		BesselI 0 0 1; BesselI 1 0 0; BesselI -1 0 0; BesselI -0.5 0 Inf; BesselI 1 Inf Inf; BesselI 0.5 -1 NaN
		BesselI 1 -1 -0.565159103992485; BesselI 2 -1 0.13574766976703828; BesselI -1.5 1 -0.2935253263474798; BesselI Inf 1 0
		BesselK 0 0 Inf; BesselK 1 Inf 0; BesselK 1 -1 NaN; LogBesselI 0 1e300 1e300; LogBesselK 0 1e300 -1e300
		LogBesselI 0 1e-100 2.5e-201; LogBesselI 1 0 -Inf; LogBesselK 1 0 Inf`
	for line := range strings.FieldsFuncSeq(cases, func(r rune) bool { return r == ';' || r == '\n' }) {
		check(t, line)
	}
}

func TestNaNGivesNaN(t *testing.T) {
	for name, f := range functions {
		for _, other := range []float64{math.NaN(), 0.25, 3} {
			if got := f([]float64{math.NaN(), other, other}); !math.IsNaN(got) {
				t.Errorf("%s(NaN, %v) = %v", name, other, got)
			}
		}
	}
}

func BenchmarkFunctions(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		args := []float64{0.83, 2.6, 0.3}
		if name == "LambertWm1" {
			args[0] = -0.1
		}
		b.Run(name, func(b *testing.B) {
			f := functions[name]
			for b.Loop() {
				f(args)
			}
		})
	}
}
