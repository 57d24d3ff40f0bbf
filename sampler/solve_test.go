package sampler

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestSolve(t *testing.T) {
	for _, c := range []struct {
		build           constructor
		formula, domain string
		want            float64
	}{
		{PDF, "c*sqrt(x)", "0,1", 1.5},
		{PDF, "c*x*(x-1)", "0,1", -6},
		{PDF, "x > 0 ? exp(-x^2/2)/c : 0", "", math.Sqrt(math.Pi / 2)},
		{PDF, "x^c + 1/2", "0,1", 1},
		{PDF, "c + x^2", "0,1", 2.0 / 3},
		{PDF, "x^2", "0,c", math.Cbrt(3)},
		{PDF, "0 < x < c ? x : 0", "", math.Sqrt2},
		{PDF, "1e-9*exp(-x/c)", "0,inf", 1e9},
		{PDF, "c + 1e40*x", "0,1e-20", 5e19},
		{PDF, "1 + (c-1.3)^2*x", "0,1", 1.3},                             // the mass only touches 1
		{PDF, "(c-7)*x + (7.5-c)*9*x^2", "0,1", 7.2},                     // valid only from about 7 to 7.6
		{PDF, "x^3/(exp(c*x)-1)", "0,inf", math.Pi / math.Pow(15, 0.25)}, // the mass has no closed form
		{LogPDF, "c - x^2/2", "", -math.Log(2*math.Pi) / 2},
		{CDF, "c*x^2 + x/3", "0,1", 2.0 / 3},
		{PMF, "c/k^2", "1,inf", 6 / (math.Pi * math.Pi)},
		{CDF, "c + atan(x)/pi", "", 0.5},
		{CDF, "c - exp(-x)", "0,inf", 1},
		{PMF, "k/10", "1,c", 4},
		{PMF, "2^-k", "c,inf", 1},
		{PMF, "c^k", "1,inf", 0.5},
	} {
		told := stated(t, c.build, c.formula, c.domain, "", Solve("c"), Strict()).Explain()
		if got := told.Solved["c"]; !(math.Abs(got/c.want-1) <= 1e-11) {
			t.Errorf("%s: got %v, want %v", c.formula, got, c.want)
		}
	}
}

func TestSolveSaysWhyNot(t *testing.T) {
	for _, c := range []struct {
		formula, domain, params string
		says                    string
		isRefusal               bool
	}{
		{"(x-c)^2", "0,1", "", "several values of c make the mass 1: -0.457427107756, 1.45742710776", true}, // 1/2 ± sqrt(11/12)
		{"exp(c*cos(x))/10", "0,2*pi", "", "several values", true},
		{"c*exp(-c*x)", "0,inf", "", "and more", true},
		{"2 + c^2*x", "0,1", "", "no value of c", true},
		{"c - x^2", "-1,1", "", "no value of c", true}, // 5/6 has the integral 1, but is negative near the ends
		{"1 + exp(-c)*x", "0,1", "", "no value of c", true},
		{"c*exp(x)", "0,inf", "", "infinite mass", true},
		{"c*exp(-x^2/2)", "45,inf", "", "no float64 value", true},
		{"x", "0,1", "", "neither the formula nor the domain", false},
		{"c*x", "0,1", "c=2", "both", false},
	} {
		_, err := PDF(c.formula, append(statedOptions(c.domain, c.params), Solve("c"))...)
		var refusal *RefusalError
		if err == nil || !strings.Contains(err.Error(), c.says) || errors.As(err, &refusal) != c.isRefusal {
			t.Errorf("%s: got %v, want it to say %q", c.formula, err, c.says)
		}
	}
}
