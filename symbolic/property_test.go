package symbolic_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/wide"
	"github.com/variate/variate/symbolic"
)

// A generator makes random formulas in x.
type generator struct {
	*rand.Rand
	functions []expr.Op
}

var (
	smoothFunctions = []expr.Op{"exp", "log", "sqrt", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "erf", "asin", "asinh", expr.Neg}
	allFunctions    = append([]expr.Op{
		"abs", "sign", "floor", "cbrt", "expm1", "log1p", "log2", "erfc", "normcdf", "normpdf", "norminv", "acos", "acosh", "atanh", "gamma", "lambertw",
	}, smoothFunctions...)
)

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) formula(depth int) *expr.Node {
	if depth == 0 {
		if g.IntN(5) < 3 {
			return expr.Name("x")
		}
		return expr.Number(pick(g, 1, 2, 3, 4, 0.5, 1.5, 0.25))
	}
	operand := func() *expr.Node { return g.formula(depth - 1 - g.IntN(depth)*g.IntN(2)) }
	switch g.IntN(16) {
	case 0, 1, 2, 3:
		return expr.Apply(pick(g, g.functions...), operand())
	case 4, 5:
		return expr.Apply(expr.Pow, operand(), expr.Number(pick(g, 2, 2, 3, -1, -2, 0.5, 1.5, -0.5)))
	case 6:
		if len(g.functions) == len(allFunctions) {
			condition := expr.Apply(pick(g, expr.Less, expr.GreaterEq), operand(), g.formula(0))
			return pick(g, expr.Apply(expr.If, condition, operand(), operand()), condition, expr.Apply(pick(g, expr.Pow, "min", "max"), operand(), operand()))
		}
	}
	return expr.Apply(pick(g, expr.Add, expr.Sub, expr.Mul, expr.Mul, expr.Div), operand(), operand())
}

// trials returns how many formulas a property is tried on.
func trials(count int) int {
	if testing.Short() {
		return count / 10
	}
	return count
}

// hasValue reports whether f and all its parts are finite and well determined at x. Through an
// infinity, as in 1/(1/0), floats give a value to what has none.
func hasValue(t *testing.T, f *expr.Node, x float64) bool {
	for _, arg := range f.Args() {
		if !hasValue(t, arg, x) {
			return false
		}
	}
	value := compiled(t, f, "x").EvalWide(wide.From(x))
	size := math.Abs(value.Float64())
	return size < 1e9 && (size > 1e-9 || value.Sign() == 0) && !(value.RelativeNoise() > 1e-20)
}

func TestSimplifyKeepsTheValue(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 1)), allFunctions}
	compared := 0
	for range trials(1500) {
		f := g.formula(1 + g.IntN(4))
		domain := pick(g, [2]float64{-inf, inf}, [2]float64{-inf, inf}, [2]float64{0, inf}, [2]float64{0, 1}, [2]float64{-2, 0})
		simple := symbolic.Simplify(f, symbolic.On("x", domain[0], domain[1]))
		before, after := compiled(t, f, "x"), compiled(t, simple, "x")
		for _, x := range []float64{-2.7, -1.3, -0.4, 0.3, 0.8, 1.7, 3.1} {
			want, got := before.EvalWide(wide.From(x)).Float64(), after.EvalWide(wide.From(x)).Float64()
			if x <= domain[0] || x >= domain[1] || math.IsNaN(want) {
				continue
			}
			if compared++; !(math.Abs(got-want) <= 1e-11*(1+math.Abs(want))) && hasValue(t, f, x) {
				t.Errorf("%s is %g at %g, but %s is %g (on %v)", f, want, x, simple, got, domain)
				break
			}
		}
	}
	if compared < trials(1500) {
		t.Errorf("only %d values were compared", compared)
	}
}

func TestPrintingAndParsingGiveTheSameGraph(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(2, 2)), allFunctions}
	for range trials(1000) {
		f := g.formula(1 + g.IntN(4))
		if simple := symbolic.Simplify(f); simple != f && !parse(t, simple.String()).Same(simple) {
			t.Errorf("%s is read back as %s", simple, parse(t, simple.String()))
		}
	}
}

func TestDerivativeAgreesWithFiniteDifferences(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(3, 3)), allFunctions}
	const step = 0x1p-40 // with 30 digits, the quotient is good to about 18
	for range trials(1500) {
		f, x := g.formula(1+g.IntN(4)), 6*g.Float64()-2
		tape := compiled(t, f, "x")
		want := tape.EvalWide(wide.Sum(x, step)).Sub(tape.EvalWide(wide.Sum(x, -step))).Float64() / (2 * step)
		got := compiled(t, derivative(t, f), "x").EvalWide(wide.From(x)).Float64()
		if math.Abs(got-want) > 1e-8*(1+math.Abs(want)) && max(math.Abs(got), math.Abs(want)) < 1e6 && hasValue(t, f, x) {
			t.Errorf("the slope of %s at %g is %g, not %g", f, x, want, got)
		}
	}
}

func TestDerivativeIsLinearInTheGraph(t *testing.T) {
	f := expr.Name("x")
	for range 1000 {
		f = expr.Apply(expr.Mul, expr.Apply("sin", f), f)
	}
	count := 0
	derivative(t, f).Rewrite(func(n *expr.Node) *expr.Node { count++; return n })
	if count > 10*2000 {
		t.Errorf("2000 nodes gave %d", count)
	}
}

func TestDerivativeByAnOrder(t *testing.T) {
	if _, err := symbolic.Derivative(parse(t, "besseli(x, 2)"), "x"); !errors.Is(err, symbolic.ErrNoClosedForm) {
		t.Errorf("got %v", err)
	}
	if got := derivative(t, parse(t, "besseli(floor(x), 2) + a*x")).String(); got != "a" {
		t.Errorf("got %s, want a", got)
	}
}

// isTame reports whether f has a value all over a range, and no pole or step that a short scan shows.
func isTame(t *testing.T, f *expr.Node, low, high float64) bool {
	tape := compiled(t, f, "x")
	for x := low; x < high; x += (high - low) / 200 {
		if !(math.Abs(tape.Eval(x)) < 30) {
			return false
		}
	}
	return hasValue(t, f, (low+high)/2)
}

func TestIntegralHasTheIntegrandAsItsSlope(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(4, 4)), allFunctions}
	found := 0
	for range trials(300) {
		f, low := g.formula(1+g.IntN(3)), pick(g, -2.1, 0.1, 1.1)
		high := low + pick(g, 0.8, 3.3)
		if !isTame(t, f, low, high) {
			continue
		}
		if integral, err := symbolic.Integral(f, "x", symbolic.On("x", low, high)); err == nil {
			checkAgainstQuadrature(t, f, integral, low, high)
			found++
		}
	}
	if found < trials(300)/3 {
		t.Errorf("only %d integrals were found", found)
	}
}

func TestInverseLeadsBack(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(5, 5)), smoothFunctions}
	found := 0
	for range trials(400) {
		f, low := g.formula(1+g.IntN(3)), pick(g, -2.1, 0.1, 1.1)
		if !isTame(t, f, low, low+0.8) {
			continue
		}
		if inverse, err := symbolic.Inverse(f, "x", "y", symbolic.On("x", low, low+0.8)); err == nil {
			checkRoundTrip(t, f, inverse, low, low+0.8)
			found++
		}
	}
	if found < trials(400)/4 {
		t.Errorf("only %d inverses were found", found)
	}
}

// FuzzSearches holds the promise that no formula makes a search panic or hang.
func FuzzSearches(f *testing.F) {
	for _, text := range []string{"x^2*exp(-x)", "0^x + inf*x", "floor(1e300*x)^1e300", "(x+1e-320)^-16/(x-x)", "!x ? tan(x) : 2^2^2^2^x", "x^a*sqrt(1e300-2)"} {
		f.Add(text, 0.0, inf)
	}
	f.Fuzz(func(t *testing.T, text string, low, high float64) {
		formula, err := expr.Parse(text)
		if err != nil {
			return
		}
		on := symbolic.On("x", low, high)
		if symbolic.Simplify(formula, on) == nil {
			t.Error("Simplify returned nil")
		}
		for _, search := range []func() (*expr.Node, error){
			func() (*expr.Node, error) { return symbolic.Integral(formula, "x", on) },
			func() (*expr.Node, error) { return symbolic.Inverse(formula, "x", "y", on) },
			func() (*expr.Node, error) { return symbolic.Limit(formula, "x", high, on) },
		} {
			if got, err := search(); (got == nil) == (err == nil) {
				t.Errorf("got %v, %v", got, err)
			}
		}
	})
}
