package eval_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

var enclosedFormulas = flag.Int("enclosed", 6000, "how many random formulas to enclose")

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

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// randomFormula uses every primitive, with constants that provoke overflow and cancellation.
func randomFormula(r *rand.Rand, depth int) *expr.Node {
	number := func() *expr.Node { return expr.Number(oneOf(r, 0, 1, 1, 2, -1, 0.5, -0.3, 3, 2.5, 40, -7, 900, 1e-9)) }
	if depth == 0 {
		return oneOf(r, expr.Name("x"), expr.Name("x"), number())
	}
	part := func() *expr.Node { return randomFormula(r, r.IntN(depth)) }
	switch r.IntN(13) {
	case 12:
		x := expr.Name("x")
		term := func() *expr.Node {
			return expr.Apply(expr.Mul, number(), expr.Apply(expr.Pow, oneOf(r, x, expr.Apply(expr.Sub, x, number())), expr.Number(float64(r.IntN(6)))))
		}
		return expr.Apply(expr.Sub, expr.Apply(expr.Add, term(), term()), term())
	case 0, 1, 2, 3:
		return expr.Apply(oneOf(r, expr.Add, expr.Sub, expr.Mul, expr.Div), part(), part())
	case 4, 5:
		return expr.Apply(expr.Pow, part(), oneOf(r, number(), number(), part()))
	case 6:
		return expr.Apply(oneOf[expr.Op](r, "exp", "log", "sqrt", expr.Neg), part())
	case 7:
		return expr.Apply(expr.If, expr.Apply(oneOf(r, expr.Less, expr.GreaterEq, expr.Equal), part(), part()), part(), part())
	case 8:
		op := oneOf[expr.Op](r, "min", "max", "mod", "gammainc", "gammaincc", "besseli", "besselk", "betainc")
		if op == "betainc" {
			return expr.Apply(op, number(), oneOf(r, number(), part()), part())
		}
		return expr.Apply(op, oneOf(r, number(), number(), part()), part())
	}
	names := "expm1 log1p cbrt abs sign floor ceil sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh " +
		"erf erfc erfinv norminv gamma lgamma digamma lambertw lambertwm1"
	return expr.Apply(expr.Op(oneOf(r, strings.Fields(names)...)), part())
}

// A stretch is a range of x with the coordinate s that runs through it.
type stretch struct {
	x         interval.Interval
	geometric bool
}

func randomStretch(r *rand.Rand) stretch {
	start := math.Exp(r.NormFloat64() * oneOf(r, 1.0, 1, 5, 100))
	s := stretch{x: interval.Of(start, start*(1+math.Exp(r.NormFloat64()*3-2))), geometric: r.IntN(2) == 0}
	if r.IntN(2) == 0 {
		s.x = s.x.Neg()
	} else if !s.geometric && r.IntN(4) == 0 {
		s.x.Lo = -start * r.Float64()
	}
	return s
}

func (s stretch) span() enclosure.Span {
	if s.geometric {
		return enclosure.Logarithmic(s.x, s.x.Abs())
	}
	return enclosure.Linear(s.x)
}

// run returns how far the coordinate moves from a to b.
func (s stretch) run(a, b float64) wide.Float {
	if s.geometric {
		return wide.Log(wide.From(b).Div(wide.From(a))).Abs()
	}
	return wide.Sum(b, -a)
}

// holds reports whether y, give or take its noise, lies in the interval.
func holds(i interval.Interval, y wide.Float) bool {
	slack := y.Noise().Scale(4)
	return slack.IsInf() || y.Add(slack).Cmp(wide.From(i.Lo)) >= 0 && y.Sub(slack).Cmp(wide.From(i.Hi)) <= 0
}

// saturated reports whether y may be the work of a step that went beyond even the wide exponent.
func saturated(y wide.Float) bool {
	return y.IsNaN() || y.IsInf() || y.Sign() == 0 || y.RelativeNoise() > 1e-3
}

func disprove(tape *eval.Tape, span *enclosure.Span, s stretch, r *rand.Rand) string {
	xs := [3]float64{s.x.Lo, min(s.x.Lo+s.x.Width()*math.Pow(r.Float64(), 3), s.x.Hi), s.x.Hi}
	var ys [3]wide.Float
	for i, x := range xs {
		ys[i] = tape.EvalWide(wide.From(x))
		switch y := ys[i]; {
		case saturated(y):
		case span.Defined == enclosure.Undefined:
			return fmt.Sprintf("it has the value %v at %v", y, x)
		case !holds(span.Value, y) || !holds(span.Log, wide.Log(y.Abs())) || span.Sign != 0 && int(span.Sign) != y.Sign():
			return fmt.Sprintf("it is %v at %v", y, x)
		}
	}
	for i := range 2 {
		if saturated(ys[i]) || saturated(ys[i+1]) || xs[i] == xs[i+1] || span.Edge.Found {
			continue
		}
		// A term too faint to count may be left out of the derivatives.
		a, b, run := ys[i].Blur(1e-20), ys[i+1].Blur(1e-20), s.run(xs[i], xs[i+1])
		if slope := b.Sub(a).Div(run); !holds(span.Slope, slope) {
			return fmt.Sprintf("its slope is %v from %v to %v", slope, xs[i], xs[i+1])
		}
		if rate := wide.Log(b.Div(a)).Div(run); span.Sign != 0 && !holds(span.Rate, rate) {
			return fmt.Sprintf("its rate is %v from %v to %v", rate, xs[i], xs[i+1])
		}
	}
	return ""
}

func TestAnEnclosureHoldsEveryValueAndSlope(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var e eval.Encloser
	informative, failures := 0, 0
	for range *enclosedFormulas {
		f := randomFormula(r, 1+r.IntN(4))
		// (−2)^x and besseli(x, −2) have values at single points, which do not count.
		tape, singlePoints := compiled(t, f), false
		f.Rewrite(func(n *expr.Node) *expr.Node {
			singlePoints = singlePoints || n.Op() == expr.Pow && len(n.Args()[1].Names()) > 0 ||
				n.Op() == "besseli" && len(n.Args()[0].Names()) > 0
			return n
		})
		for range 4 {
			s := randomStretch(r)
			span := e.Enclose(tape, s.span())
			if span.Value.Width() < math.Inf(1) && span.Slope.Width() < math.Inf(1) {
				informative++
			}
			if singlePoints && span.Defined != enclosure.Defined {
				continue
			}
			if fault := disprove(tape, span, s, r); fault != "" {
				t.Errorf("%s on %v: %s, outside %v", f, s, fault, []interval.Interval{span.Value, span.Log, span.Slope, span.Rate})
				if failures++; failures > 20 {
					t.FailNow()
				}
				break
			}
		}
	}
	if informative < *enclosedFormulas {
		t.Errorf("only %d enclosures were finite", informative)
	}
}

func TestANeedleIsNeverTame(t *testing.T) {
	for _, needle := range []string{
		"1 + 1e-9*exp(-((x-0.637)/1e-7)^2)",
		"exp(-x + 1e-9*exp(-((x-0.637)/1e-7)^2))",
		"1 + 1e-25/(1e-16 + (x-0.637)^2)",
		"(1e-20 + (x-0.637)^2)/(1e-22 + (x-0.637)^2)",
		"1 + erf((x-0.637)*1e9) - erf((x-0.6370001)*1e9)",
		"1 + 1e-6*cos(x-0.637)^1e9",
		"2 + (abs(x-0.637) < 1e-12)",
		"log(2 + normpdf(x, 0.637, 1e-9)*1e-15)",
	} {
		var e eval.Encloser
		tape := compiled(t, parsed(t, needle))
		if e.Enclose(tape, enclosure.Linear(interval.Of(0.6, 0.7))).Tame() {
			t.Errorf("%s is tame around its needle", needle)
		}
		if !e.Enclose(tape, enclosure.Linear(interval.Of(0.8, 0.81))).Tame() {
			t.Errorf("%s is not tame far from its needle", needle)
		}
	}
}

func TestNarrowKeepsTheValueWithFewerSteps(t *testing.T) {
	terms := make([]string, 200)
	for i := range terms {
		terms[i] = fmt.Sprintf("normpdf(x, %d, 1)", 10*i)
	}
	tape := compiled(t, parsed(t, "x < 0 ? 0 : "+strings.Join(terms, " + ")))
	var e eval.Encloser
	e.Enclose(tape, enclosure.Linear(interval.Of(995, 1003)))
	narrow := e.Narrow()
	if narrow.Len() > tape.Len()/20 {
		t.Errorf("%d of %d steps are left", narrow.Len(), tape.Len())
	}
	for x := 995.0; x <= 1003; x += 0.25 {
		if got, want := narrow.Eval(x), tape.Eval(x); math.Abs(got-want) > 1e-15*want {
			t.Errorf("at %v: got %v, want %v", x, got, want)
		}
	}
}
