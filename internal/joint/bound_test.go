package joint

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

func planeProblem(t *testing.T, text string) (Problem, *eval.Tape) {
	t.Helper()
	formula, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	line := law.Range{Low: -inf, High: inf}
	p := Problem{Formula: formula, Variables: []string{"x", "y"}, Domain: []law.Range{line, line}}
	tape, err := compile.Tape(formula, p.Variables...)
	if err != nil {
		t.Fatal(err)
	}
	return p, tape
}

func TestCompletingSquaresKeepsTheValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for text, rewritten := range map[string]bool{
		"x^2 - 1.6*x*y + y^2":                       true,
		"-(x*x/3 + (x-2)*(y+1)/5 + y^2 - 8*y) + 1":  true,
		"sin(x)^2 - sin(x)*y^3 + (y^3)^2 + exp(y)":  true,
		"x^2 - 2*x*y + y^2":                         true,
		"(x^2 + x*y + y^2 < 4) * (x^2*y^2 + x^2+x)": true,
		"x^2 + 3*x*y + y^2":                         false,
		"x^2 + y^2 + 1":                             false,
		"x + x*y":                                   false,
	} {
		p, want := planeProblem(t, text)
		squares := completeSquares(p.Formula)
		got, err := compile.Tape(squares, p.Variables...)
		if err != nil || squares.Same(p.Formula) == rewritten {
			t.Fatalf("%s became %s: %v", text, squares, err)
		}
		for range 20 {
			x, y := wide.From(random.NormFloat64()), wide.From(random.NormFloat64())
			if off := got.EvalWide(x, y).Sub(want.EvalWide(x, y)).Float64(); !(math.Abs(off) < 1e-25) {
				t.Fatalf("%s is off by %g as %s", text, off, squares)
			}
		}
	}
}

func TestMirrorsLeaveTheProblemAsItIs(t *testing.T) {
	for text, want := range map[string][]mirror{
		"exp(-x^2 - abs(y))":      {0, 1, 2, 3},
		"x^2 - 1.6*x*y + y^2 < 1": {0, 3},
		"cos(x - y)/(1 + x/y)^4":  {0, 3},
		"exp(-x*x - (y - 1)^2)":   {0, 1},
		"exp(-x^3 - y^2.5)":       {0},
		"x*y^2":                   {0, 2},
		"2^x + (y < 0)":           {0},
	} {
		p, _ := planeProblem(t, text)
		if got := p.mirrors(); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
		if p.Domain = []law.Range{{Low: -1, High: 2}, {Low: 0, High: inf}}; len(p.mirrors()) != 1 {
			t.Errorf("%s: got %v on a lopsided domain", text, p.mirrors())
		}
	}
}

// The draws are exact if the bounds of every box hold.
func TestBoxesEncloseTheDensity(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, text := range []string{
		"exp(-(x^2 - 1.9*x*y + y^2))",
		"1/((1 + x^2)*(2 + y + y^2))",
		"(1 + x^2 + y^2)^-1.5",
		"exp(-x^2/18 - y^2*exp(-x)/2 - x/2)",
		"(y > 0)*y^-100*exp(-(100 + 100*(x-5)^2)/(2*y^2))",
		"(1 + x^2)^-(2 + cos(y))*exp(-abs(y - 1))",
		"exp(x)/(1 + exp(x))^2*(abs(y - sin(x)) < 1)",
	} {
		p, f := planeProblem(t, text)
		c, err := newCoverer(t.Context(), p, coverWork, false)
		if err != nil {
			t.Fatal(err)
		}
		c.refine(500)
		for _, b := range withImages(c.queue.Items(), c.mirrors) {
			for range 5 {
				x := point{b.at(0, random.Float64()), b.at(1, random.Float64())}
				log := f.EvalWide(wide.From(x[0]), wide.From(x[1])).Log64() + b.logDrop(&x)
				if blur := 1e-12 * (1 + math.Abs(log)); math.Abs(log) < 1e15 && (log > b.log.Hi+blur || log < b.log.Lo-blur) {
					t.Fatalf("%s: log f is %g at %v, outside the bounds of %+v", text, log, x, *b)
				}
			}
		}
	}
}
