package wide

import (
	"flag"
	"math"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"
)

var referenceFile = flag.String("reference", "testdata/reference.txt", "values written by testdata/reference.py")

// function is a function under test, with the relative accuracy promised for it.
type function struct {
	arity    int
	call     func(args []Float) Float
	accuracy func(y Float) float64
}

func unary(f func(Float) Float, accuracy func(Float) float64) function {
	return function{1, func(v []Float) Float { return f(v[0]) }, accuracy}
}

func binary(f func(a, b Float) Float, accuracy func(Float) float64) function {
	return function{2, func(v []Float) Float { return f(v[0], v[1]) }, accuracy}
}

func full(Float) float64 { return 1e-30 }

// viaLog is for values that are the Exp of a computed number.
func viaLog(y Float) float64 { return 1e-30 * (1 + math.Abs(y.Log64())) }

// cancelling is for sums whose terms are up to a hundred or so, and which have zeros.
func cancelling(y Float) float64 { return 1e-28 * max(1, 1/math.Abs(y.Float64())) }

// branching is for Lambert's function, whose slope at -1/e is infinite.
func branching(y Float) float64 { return 1e-30 * max(1, 1/math.Abs(y.Float64()+1)) }

func double(Float) float64 { return 1e-14 }

var functions = map[string]function{
	"Add": binary(Float.Add, full), "Sub": binary(Float.Sub, full),
	"Mul": binary(Float.Mul, full), "Div": binary(Float.Div, full),
	"Sqrt": unary(Sqrt, full), "Cbrt": unary(Cbrt, full),
	"Pow": binary(Pow, func(y Float) float64 { return viaLog(y) + maxMultiplied*2e-32 }),
	"Exp": unary(Exp, viaLog), "Expm1": unary(Expm1, viaLog),
	"Log": unary(Log, full), "Log1p": unary(Log1p, full),
	"Sin": unary(Sin, full), "Cos": unary(Cos, full),
	"Asin": unary(Asin, full), "Acos": unary(Acos, full), "Atan": unary(Atan, full),
	"Sinh": unary(Sinh, viaLog), "Cosh": unary(Cosh, viaLog), "Tanh": unary(Tanh, full),
	"Asinh": unary(Asinh, full), "Acosh": unary(Acosh, full), "Atanh": unary(Atanh, full),
	"Erf": unary(Erf, full), "Erfc": unary(Erfc, viaLog),
	"Erfinv": unary(Erfinv, full), "Norminv": unary(Norminv, full),
	"Gamma": unary(Gamma, viaLog), "Lgamma": unary(Lgamma, cancelling), "Digamma": unary(Digamma, cancelling),
	"logBeta":  binary(logBeta, cancelling),
	"LambertW": unary(LambertW, branching), "LambertWm1": unary(LambertWm1, branching),
	"GammaInc": binary(GammaInc, double), "GammaIncUpper": binary(GammaIncUpper, double),
	"BesselI": binary(BesselI, double), "BesselK": binary(BesselK, double),
	"BetaInc": {3, func(v []Float) Float { return BetaInc(v[0], v[1], v[2]) }, double},
}

// number is a sum of float64s times a power of two.
type number struct {
	exp   int64
	words [3]float64
}

func parseNumber(t *testing.T, text string) (n number) {
	t.Helper()
	fields := strings.Split(text, ",")
	var err error
	n.exp, err = strconv.ParseInt(fields[0], 10, 64)
	for i := 1; i < len(fields) && err == nil; i++ {
		n.words[i-1], err = strconv.ParseFloat(fields[i], 64)
	}
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// relativeError returns |got/want - 1|, by arithmetic that is not under test.
func relativeError(got Float, want number) float64 {
	if !got.isFinite() {
		return math.Inf(1)
	}
	d := new(big.Float).SetPrec(2200).SetFloat64(got.hi)
	d.Add(d, big.NewFloat(got.lo)).SetMantExp(d, int(got.exp-want.exp))
	for _, w := range want.words {
		d.Sub(d, big.NewFloat(w))
	}
	difference, _ := d.Float64()
	return math.Abs(difference / want.words[0])
}

// TestReference holds every function to mpmath: its error is within what is promised and
// within its noise, and the noise does not cry wolf.
func TestReference(t *testing.T) {
	const maxOverestimate = 100
	text, err := os.ReadFile(*referenceFile)
	if err != nil {
		t.Fatal(err)
	}
	worst := map[string][3]float64{}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		name, f := fields[0], functions[fields[0]]
		args := make([]Float, f.arity)
		for i := range args {
			n := parseNumber(t, fields[1+i])
			args[i] = Float{hi: n.words[0], lo: n.words[1], exp: n.exp}.normal()
		}
		got := f.call(args)
		e, noise := relativeError(got, parseNumber(t, fields[1+f.arity])), got.RelativeNoise()
		promised := f.accuracy(got)
		if !(e <= promised && e <= noise*(1+1e-9) && noise <= maxOverestimate*promised) {
			t.Errorf("%s%v = %v: error %.2g, noise %.2g, promised %.2g", name, args, got, e, noise, promised)
		}
		w := worst[name]
		worst[name] = [3]float64{max(w[0], e/promised), max(w[1], e/(noise+underflowError)), max(w[2], noise/promised)}
	}
	for name := range functions {
		w, ok := worst[name]
		if !ok {
			t.Errorf("%s has no reference values", name)
		}
		t.Logf("%-13s error/promised %.2g, error/noise %.2g, noise/promised %.2g", name, w[0], w[1], w[2])
	}
}
