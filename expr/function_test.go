package expr_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/symbolic"
)

func parsed(t *testing.T, text string) *expr.Node {
	t.Helper()
	f, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func compiled(t *testing.T, f *expr.Node) *eval.Tape {
	t.Helper()
	tape, err := compile.Tape(f, "x")
	if err != nil {
		t.Fatal(err)
	}
	return tape
}

// One suite of values from mpmath runs over every evaluator.
func TestFunctionsAgainstMpmath(t *testing.T) {
	table, err := os.ReadFile("testdata/functions.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		var numbers [4]float64
		for i := range numbers {
			if numbers[i], err = strconv.ParseFloat(fields[i+1], 64); err != nil {
				t.Fatal(err)
			}
		}
		x, sign, log, slope := numbers[0], numbers[1], numbers[2], numbers[3]
		f := parsed(t, fields[0])
		tape, name := compiled(t, f), fields[0]+" at "+fields[1]
		near := func(got, tolerance float64) bool {
			return got == log || math.Abs(got-log) <= tolerance*max(1, math.Abs(log))
		}

		if got := tape.EvalWide(wide.From(x)); got.Sign() != int(sign) || !near(got.Log64(), 2e-14) {
			t.Errorf("%s: wide %v, want %v × e^%v", name, got, sign, log)
		}
		got := tape.Eval(x)
		if math.Abs(log) < 700 && (got*sign <= 0 || !near(math.Log(math.Abs(got)), 1e-9*min(1, 1e-4+1e-6*math.Abs(x)))) {
			t.Errorf("%s: value %v, want %v × e^%v", name, got, sign, log)
		}
		var e eval.Encloser
		span := e.Enclose(tape, enclosure.Linear(interval.Point(x)))
		if !span.Log.Widen(1e-16).Contains(log) || span.Sign != int8(sign) || span.Log.Width() > 1e-6*max(1, math.Abs(log)) {
			t.Errorf("%s: enclosure %v × e^%v, want %v × e^%v", name, span.Sign, span.Log, sign, log)
		}
		if derivative, err := symbolic.Derivative(f, "x"); err == nil && !math.IsNaN(slope) {
			if got := compiled(t, derivative).EvalWide(wide.From(x)).Float64(); !(math.Abs(got-slope) <= 1e-11*math.Abs(slope)) {
				t.Errorf("%s: derivative %v, want %v", name, got, slope)
			}
		} else if err != nil && fields[0] != "digamma(x)" {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCancellationsAreRewritten(t *testing.T) {
	for _, c := range []struct {
		formula string
		x, want float64
	}{
		{"exp(x) - 1", 1e-20, 1e-20},
		{"-1 + e^x", 1e-20, 1e-20},
		{"1 - exp(-x)", 1e-20, 1e-20},
		{"log(1 - x)", 1e-20, -1e-20},
		{"log(x + 1)", 1e-20, 1e-20},
		{"1 - cos(x)", 1e-10, 5e-21},
		{"cosh(x) - 1", 1e-10, 5e-21},
		{"1 - (1 + x)^-2.5", 1e-20, 2.5e-20},
		{"sqrt(1 + x) - 1", 1e-20, 5e-21},
		{"2^x - 1", 1e-20, 1e-20 * math.Ln2},
		{"1 - erf(x)", 10, 2.088487583762545e-45},
		{"1 + erf(x)", -10, 2.088487583762545e-45},
		{"1 - normcdf(x)", 10, 7.619853024160525e-24},
		{"1 + tanh(x)", -50, 2 * 3.720075976020836e-44},
		{"1 - tanh(x)^2", 50, 4 * 3.720075976020836e-44},
		{"1 - 1/(1 + exp(-x))", 100, 3.720075976020836e-44},
		{"exp(x)/(2 + exp(x))", 1e20, 1},
		{"1 - exp(x)/(1 + exp(x))", 100, 3.720075976020836e-44},
		{"log(x + sqrt(x^2 + 1))", -1e20, -math.Ln2 - 20*math.Ln10},
		{"1 - x/(x + 3)", 1e30, 3e-30},
		{"erf(x) - erf(2*x)", -10, 2.088487583762545e-45},
		{"erf(2*x) - erf(x)", 10, 2.088487583762545e-45},
		{"erf(2*x) - erf(x)", 1e-20, 2e-20 / math.SqrtPi},
		{"normcdf(2*x) - normcdf(x)", 10, 7.619853024160525e-24},
		{"0.5*(1 + erf(2*x)) - 0.5*(1 + erf(x))", 10, 0.5 * 2.088487583762545e-45},
		{"1 - gammainc(1, x)", 100, 3.720075976020836e-44},
		{"x^900 * exp(-x) / gamma(901)", 900, 0.013296844767100208},
		{"(x > 0) * 2 * sqrt(x)", -1, 0},
		{"x > 0 && log(x) < 1", -1, 0},
		{"floor(0.1*10) + x", 0, 1},
	} {
		if got := compiled(t, parsed(t, c.formula)).Eval(c.x); !(math.Abs(got-c.want) <= 1e-13*math.Abs(c.want)) {
			t.Errorf("%s at %g = %v, want %v", c.formula, c.x, got, c.want)
		}
	}
}

func TestCompileNamesWhatHasNoValue(t *testing.T) {
	if _, err := compile.Tape(parsed(t, "rate*x"), "x"); err == nil || !strings.Contains(err.Error(), "rate") {
		t.Errorf("got %v, want an error about rate", err)
	}
}
