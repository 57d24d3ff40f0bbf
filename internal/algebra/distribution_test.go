package algebra

import (
	"math"
	"testing"

	"github.com/variate/variate/expr"
)

func acceptAll() Tests {
	accept := func(*expr.Node) bool { return true }
	return Tests{accept, accept, accept, accept}
}

func density(t *testing.T, text string, low, high float64) Distribution {
	t.Helper()
	f, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return Distribution{
		Problem: Problem{Formula: f, Variable: "x", Low: low, High: high, Values: map[string]float64{"a": 1}},
		Domain:  [2]*expr.Node{expr.Number(low), expr.Number(high)},
	}
}

func TestEqualFormulasHaveOneForm(t *testing.T) {
	for _, pair := range [][2]string{
		{"a*x + x*a", "2*x*a"}, {"2/(2 + 2*x)", "1/(x + 1)"}, {"(1 - x)^2", "(x - 1)^2"}, {"sqrt(1 - x)*(x - 1)", "-(1 - x)^1.5"},
		{"sqrt(12)", "6/sqrt(3)"}, {"e^x*e", "exp(1 + x)"}, {"0.3333333333333333", "1/3"}, {"sin(-x)", "cos(x + pi/2)"},
	} {
		a, b := density(t, pair[0], math.Inf(-1), math.Inf(1)), density(t, pair[1], 0, 0)
		if c, _ := a.start(false, byName); c.read(a.Formula) != c.read(b.Formula) {
			t.Errorf("%s and %s differ", pair[0], pair[1])
		}
	}
}

func TestEndsAreRecognized(t *testing.T) {
	if got := density(t, "1", -math.Pi/2, 4.0/3).Mass().String(); got != "4/3 + pi/2" {
		t.Errorf("got %s", got)
	}
}

func TestFormsThatFailAreSoughtAgainByValue(t *testing.T) {
	tests := acceptAll()
	tests.CDF = func(f *expr.Node) bool { return len(f.Unknowns()) == 1 }
	forms := density(t, "x^a", 0, 1).Forms(tests)
	if forms.CDF.String() != "x^2" || forms.Quantile.String() != "u^(1/(1 + a))" {
		t.Errorf("got %+v", forms)
	}
}

// A search may run out of steps anywhere, and must then give a whole result or none.
func TestEveryBudgetEndsCleanly(t *testing.T) {
	d := density(t, "x < 1 ? x : exp(1 - x)", 0, math.Inf(1))
	whole := d.derive(byName, searchSteps, (*derivation).fromDensityOrCDF)
	needed := whole.spent()
	for steps := 0; steps <= needed; steps += 1 + needed/200 {
		w := d.derive(byName, steps, (*derivation).fromDensityOrCDF)
		if spent := w.spent(); spent > steps+100 {
			t.Fatalf("%d steps were spent of %d", spent, steps)
		}
		if w.forms.Quantile == nil {
			continue
		}
		// The mass is 3/2, of which 1/2 lies below 1.
		if tape, err := expr.Compile(w.forms.Quantile, "u"); err != nil || math.Abs(tape.Eval(2.0/3)-1-math.Ln2) > 1e-14 {
			t.Errorf("%d steps gave %s", steps, w.forms.Quantile)
		}
	}
	if whole.forms.Quantile == nil {
		t.Error("no quantile was found")
	}
}

func TestExtremeNumbersEndTheSearch(t *testing.T) {
	for _, text := range []string{"normpdf((1e300 - 2)*x^b)", "(1e-320 + x)^1e300", "1e308^x*1e308", "floor(1e18*x)"} {
		if forms := density(t, text, 0, math.Inf(1)).Forms(acceptAll()); forms.CDF != nil && len(forms.CDF.String()) > 1000 {
			t.Errorf("%s gave %s", text, forms.CDF)
		}
	}
}
