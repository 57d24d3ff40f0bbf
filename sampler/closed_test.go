package sampler

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/variate/variate/expr"
)

type constructor func(string, ...Option) (*Distribution, error)

// stated builds a distribution from a formula, a domain or "", and parameters such as "a=1 b=2".
func stated(t testing.TB, build constructor, formula, domain, params string, options ...Option) *Distribution {
	t.Helper()
	d, err := build(formula, append(statedOptions(domain, params), options...)...)
	if err != nil {
		t.Fatalf("%s: %v", formula, err)
	}
	return d
}

func statedOptions(domain, params string) (options []Option) {
	if domain != "" {
		options = append(options, Domain(domain))
	}
	for _, param := range strings.Fields(params) {
		name, value, _ := strings.Cut(param, "=")
		options = append(options, ParamFormula(name, value))
	}
	return options
}

func textOf(formula *expr.Node) string {
	if formula == nil {
		return ""
	}
	return formula.String()
}

func TestClosedFormsReadAsInATextbook(t *testing.T) {
	for _, c := range []struct {
		build                   constructor
		formula, domain, params string
		pdf, cdf, quantile      string
	}{
		{CDF, "(x + 3*x^2)/4", "0,1", "", "(1 + 6*x)/4", "(x + 3*x^2)/4", "(sqrt(1 + 48*u) - 1)/6"},
		{PDF, "exp(-lambda*t)", "0,inf", "lambda=3", "lambda*exp(-lambda*t)", "1 - exp(-lambda*t)", "-log(1 - u)/lambda"},
		{PDF, "r*exp(-r^2/2)", "0,inf", "", "r*exp(-r^2/2)", "1 - exp(-r^2/2)", "sqrt(-2*log(1 - u))"},
		{LogPDF, "-(x-m)^2/(2*s^2)", "", "m=170 s=7.5", "exp(-(x - m)^2/(2*s^2))/(sqrt(2*pi)*s)", "normcdf((x - m)/s)", "m + s*norminv(u)"},
		{PDF, "1", "a,b", "a=-1 b=2.5", "1/(b - a)", "(x - a)/(b - a)", "a + (b - a)*u"},
		{PDF, "exp(-abs(x))", "", "", "exp(-abs(x))/2", "x < 0 ? exp(x)/2 : 1 - exp(-x)/2", "u <= 1/2 ? log(2*u) : -log(2 - 2*u)"},
		{PDF, "6*x*(1-x)", "0,1", "", "6*x*(1 - x)", "x^2*(3 - 2*x)", "1/2 + sin(asin(2*u - 1)/3)"},
		{PDF, "exp(-x^2/2)", "45,inf", "", "exp(-x^2/2)/(sqrt(2*pi)*normcdf(-45))", "1 - normcdf(-x)/normcdf(-45)", "-norminv(normcdf(-45)*(1 - u))"},
		{Quantile, "tan(pi*(u-1/2))", "", "", "1/(pi*(1 + x^2))", "1/2 + atan(x)/pi", "-1/tan(pi*u)"},
		{Quantile, "exp(norminv(u))", "", "", "x < 0 ? 0 : exp(-log(x)^2/2)/(sqrt(2*pi)*x)", "x < 0 ? 0 : normcdf(log(x))", "exp(norminv(u))"},
		{PDF, "1-tanh(x)^2", "", "", "1/(2*cosh(x)^2)", "(1 + tanh(x))/2", "atanh(2*u - 1)"},
		// The domain goes on beyond the support.
		{PDF, "(x>a)*exp(-x)", "", "a=1.5", "x < a ? 0 : exp(a - x)", "x < a ? 0 : 1 - exp(a - x)", "a - log(1 - u)"},
		{PDF, "sqrt(x)*exp(-x)", "", "", "x < 0 ? 0 : 2*sqrt(x/pi)*exp(-x)", "x < 0 ? 0 : gammainc(3/2, x)", ""},
		// The shape depends on a parameter's value.
		{PDF, "x^k", "1,2", "k=-1", "1/(x*log(2))", "log(x)/log(2)", "2^u"},
		{PDF, "x^(a-1)*(1-x)^(b-1)", "0,1", "a=1 b=3", "x^(a - 1)*(1 - x)^(b - 1)/beta(a, b)", "betainc(a, b, x)", "1 - (1 - u)^(1/3)"},
		// A parameter hides a name that the results need.
		{PDF, "exp(-u*x)", "0,inf", "u=2", "2*exp(-2*x)", "1 - exp(-2*x)", "-log(1 - u)/2"},
		// Atoms leave no density, and a mass with no closed form is a number.
		{CDF, "x < 0 ? 0 : x < 1 ? x/2 : 1", "", "", "", "x < 0 ? 0 : x < 1 ? x/2 : 1", "u <= 1/2 ? 2*u : 1"},
		{CDF, "floor(x)/2", "1,2", "", "", "x < 1 ? 0 : x < 2 ? 1/2 : 1", "u <= 1/2 ? 1 : 2"},
		{PDF, "x^3/(exp(x)-1)", "0,inf", "", "x^3/(exp(x) - 1)/6.49393940227", "", ""}, // pi^4/15
	} {
		forms := stated(t, c.build, c.formula, c.domain, c.params).Explain().ClosedForm
		got, want := [3]string{textOf(forms.PDF), textOf(forms.CDF), textOf(forms.Quantile)}, [3]string{c.pdf, c.cdf, c.quantile}
		if got != want {
			t.Errorf("%s:\n got %q\nwant %q", c.formula, got, want)
		}
	}
}

// TestClosedFormsOfFamilies reads each form back as a user would, and requires the same distribution.
func TestClosedFormsOfFamilies(t *testing.T) {
	const invertible, notInvertible = true, false
	for name, c := range map[string]struct {
		formula, domain, params string
		invertible              bool
	}{
		"Burr":                {"x^(-c-1)/(1+x^(-c))^(d+1)", "0,inf", "c=10.5 d=4.3", invertible},
		"Birnbaum-Saunders":   {"(x+1)*x^-1.5*exp(-(x-1)^2/(2*x*c^2))", "0,inf", "c=2", invertible},
		"extreme value":       {"exp(-(1-c*x)^(1/c))*(1-c*x)^(1/c-1)", "-10,inf", "c=-0.1", invertible},
		"Fermi":               {"1/(1+exp(x))", "0,inf", "", invertible},
		"folded Cauchy":       {"1/(1+(x-c)^2) + 1/(1+(x+c)^2)", "0,inf", "c=4.7", invertible},
		"Gompertz":            {"exp(x-c*exp(x))", "0,inf", "c=0.95", invertible},
		"hyperbolic secant":   {"1/cosh(x)", "", "", invertible},
		"Johnson SB":          {"normpdf(a+b*log(x/(1-x)))/(x*(1-x))", "0,1", "a=4.3 b=3.2", invertible},
		"Levy":                {"exp(-1/(2*x))/x^1.5", "0,inf", "", invertible},
		"Lindley":             {"(1+x)*exp(-t*x)", "0,inf", "t=2", invertible},
		"Mielke":              {"x^(k-1)/(1+x^s)^(1+k/s)", "0,inf", "k=10.4 s=4.6", invertible},
		"Moyal":               {"exp(-(x+exp(-x))/2)", "", "", invertible},
		"Rutherford":          {"sin(x)/sin(x/2)^4", "0.1,pi", "", invertible},
		"secant of a uniform": {"1/(x*sqrt(x^2-1))", "1,inf", "", invertible},
		"Student, 2":          {"(2+x^2)^-1.5", "", "", invertible},
		"trapezoid":           {"x<c ? x/c : x<d ? 1 : (1-x)/(1-d)", "0,1", "c=0.2 d=0.8", invertible},
		"wrapped Cauchy":      {"1/(1+c^2-2*c*cos(x))", "0,2*pi", "c=0.3", invertible},
		"with a gap":          {"x > 0 && x < 2 ? 1/8 : x > 6 && x < 7 ? 3/4 : 0", "", "", invertible},
		"cosine":              {"1+cos(x)", "-pi,pi", "", notInvertible},
		"exponential-normal":  {"exp(-x/k)*erfc((1/k-x)/sqrt(2))", "", "k=1.5", notInvertible},
		"F":                   {"x^(m/2-1)/(n+m*x)^((m+n)/2)", "0,inf", "m=29 n=18", notInvertible},
		"inverse gamma":       {"x^(-a-1)*exp(-1/x)", "0,inf", "a=4.1", notInvertible},
		"inverse Gaussian":    {"exp(-(x-m)^2/(2*x*m^2))/x^1.5", "0,inf", "m=0.7", notInvertible},
		"Marchenko-Pastur":    {"sqrt((b-x)*(x-a))/x", "a,b", "a=0.25 b=2.25", notInvertible},
		"Kepler's anomaly":    {"1/(1+cos(x)/2)^2", "0,2*pi", "", notInvertible},
		"Maxwell":             {"x^2*exp(-x^2/2)", "0,inf", "", notInvertible},
		"Student":             {"(1+x^2/n)^(-(n+1)/2)", "", "n=2.7", notInvertible},
	} {
		t.Run(name, func(t *testing.T) {
			d := stated(t, PDF, c.formula, c.domain, c.params)
			forms := d.closedForms()
			if forms.PDF == nil || forms.CDF == nil || forms.Mass == nil || (forms.Quantile != nil) != c.invertible {
				t.Fatalf("got %+v", forms)
			}
			again := []*Distribution{
				stated(t, PDF, forms.PDF.String(), c.domain, c.params, Strict()),
				stated(t, CDF, forms.CDF.String(), c.domain, c.params, Strict()),
			}
			if c.invertible {
				again = append(again, stated(t, Quantile, forms.Quantile.String(), "", c.params))
			}
			for i, other := range again {
				for _, p := range []float64{1e-4, 0.1, 0.45, 0.8, 0.9999} {
					if got := d.CDF(other.Quantile(p)); !(math.Abs(got-p) <= 1e-8*min(p, 1-p)) {
						t.Errorf("form %d of %+v gives the quantile of %v for %v", i, forms, got, p)
					}
				}
			}
		})
	}
}

func TestClosedFormsThatCancelAreRewrittenOrDropped(t *testing.T) {
	// The usual root of the quadratic cancels as x goes to -inf. Q(1/2) is log(2).
	forms := stated(t, Quantile, "log(u)-2*log(1-u)", "", "").closedForms()
	for _, d := range []*Distribution{stated(t, PDF, textOf(forms.PDF), "", ""), stated(t, CDF, textOf(forms.CDF), "", "")} {
		if got := d.Median(); !(math.Abs(got-math.Ln2) < 1e-10) {
			t.Errorf("%+v give the median %v", forms, got)
		}
	}
	if cdf := stated(t, PDF, "tanh(x+1)-tanh(x-1)", "", "").closedForms().CDF; cdf != nil {
		stated(t, CDF, cdf.String(), "", "")
	}
}

func TestWrongClosedFormsAreDropped(t *testing.T) {
	d := stated(t, PDF, "x < 0 ? 0 : exp(-x)", "", "")
	check := newFormCheck(d.problem, d.law)
	for _, c := range []struct {
		passes func(*expr.Node) bool
		right  string
		wrong  []string
	}{
		{check.isDensity, "x < 0 ? 0 : exp(-x)", []string{"exp(-x)", "x < 0 || x > 20 ? 0 : exp(-x)", "x < 0 ? 0 : -exp(-x)", "y"}},
		{check.isCDF, "x < 0 ? 0 : 1-exp(-x)", []string{"1-exp(-x)", "x < 0 ? 0 : 1-exp(-1.0000001*x)", "x < 0 ? 0 : x > 20 ? 1 : 1-exp(-x)"}},
		{check.isQuantile, "-log(1-u)", []string{"-log(u)", "1e-10-log(1-u)", "min(20, -log(1-u))", "sqrt(-u)", "inf"}},
		{check.isMass, "1", []string{"-1", "1.000001", "0/0"}},
	} {
		for _, text := range append(c.wrong, c.right) {
			formula, err := expr.Parse(text)
			if err != nil || c.passes(formula) != (text == c.right) {
				t.Errorf("%s is misjudged (%v)", text, err)
			}
		}
	}
}

// givenWords is a source of chosen words.
type givenWords []uint64

func (w *givenWords) Uint64() uint64 {
	word := (*w)[0]
	*w = (*w)[1:]
	return word
}

// The expected values are stable forms of the quantile at a tail probability p.
func TestInverseAndRootKeepThePromiseInTheTails(t *testing.T) {
	lower := func(p float64) float64 { return 8 * p / (1 + math.Sqrt(1+48*p)) }
	for _, method := range []string{"inverse", "root"} {
		quadratic := stated(t, CDF, "(x + 3*x^2)/4", "0,1", "", Method(method))
		pareto := stated(t, PDF, "x^-2", "1,inf", "", Method(method))
		for word := uint64(0); word < 1<<62; word = word*3/2 + 1 {
			p := (float64(word) + 0.5) * 0x1p-64
			if got := quadratic.Sample(&givenWords{word}); !(math.Abs(got/lower(p)-1) <= 1e-10+0x1p-64/p) {
				t.Errorf("%s: the quantile of %g is %g, not %g", method, p, lower(p), got)
			}
			if got := pareto.Sample(&givenWords{^word}); !(math.Abs(1/(got*p)-1) <= 1e-10+0x1p-64/p) {
				t.Errorf("%s: the upper quantile of %g is %g, not %g", method, p, 1/p, got)
			}
		}
	}
}

// Near 448462 the allowance of 4 ulp is about as large as what the rounding of 1 − p does.
func TestInverseKeepsThePromiseWhereOneMinusPRounds(t *testing.T) {
	const mode, ulp = 448462, 0x1p-34
	d := stated(t, CDF, "exp(-exp(448462-x))", "", "", Method("inverse"))
	for word := uint64(1 << 36); word < 1<<48; word += word / 100 {
		p := (float64(word) + 0.5) * 0x1p-64
		if got, want := d.Sample(&givenWords{^word})-mode, -math.Log(-math.Log1p(-p)); !(math.Abs(got-want) <= 1e-10+4*ulp) {
			t.Fatalf("the upper quantile of %g is %v above the mode, not %v", p, got, want)
		}
	}
}

func TestInverseAndRootDrawWhatTheTableDraws(t *testing.T) {
	for _, c := range []struct {
		build           constructor
		formula, domain string
		methods         []string
	}{
		{PDF, "exp(-(x-650)^2/2)", "", []string{"inverse", "root"}},
		{PDF, "1/sqrt(1-x^2)", "-1,1", []string{"inverse", "root"}},
		{PDF, "abs(x) > 1 ? x^-4 : 0", "", []string{"inverse", "root"}},
		{CDF, "x < 0 ? 0 : 1 - 0.7*exp(-x)", "", []string{"inverse", "root"}},
		{PDF, "cos(x)^2*exp(-x^2)", "", []string{"root"}},
		{PMF, "3^x/factorial(x)", "0,inf", []string{"root"}},
	} {
		table := stated(t, c.build, c.formula, c.domain, "")
		want, got := make([]float64, 1000), make([]float64, 1000)
		table.Stream(7).Fill(want)
		for _, method := range c.methods {
			d := stated(t, c.build, c.formula, c.domain, "", Method(method))
			stream := d.Stream(7)
			stream.Fill(got)
			for i := range got {
				if !(math.Abs(table.CDF(got[i])-table.CDF(want[i])) <= 1e-10) {
					t.Fatalf("%s by %s: draw %d is %v, not %v", c.formula, method, i, got[i], want[i])
				}
			}
			if name := d.Explain().Method; name != method {
				t.Errorf("%s is explained as %s", method, name)
			}
			if allocations := testing.AllocsPerRun(1, func() { stream.Fill(got) }); allocations > 0 && !testing.Short() {
				t.Errorf("%s by %s: Fill allocates %v times", c.formula, method, allocations)
			}
		}
	}
}

func TestInverseNeedsAClosedForm(t *testing.T) {
	_, err := PDF("1/2 + x^3 + 6/4*x^5", On(0, 1), Method("inverse"))
	var refusal *RefusalError
	if !errors.As(err, &refusal) || refusal.Reason != NotApplicable {
		t.Errorf("got %v", err)
	}
}

func BenchmarkInverseAndRoot(b *testing.B) {
	for _, method := range []string{"table", "inverse", "root"} {
		stream := stated(b, PDF, "r*exp(-r^2/2)", "0,inf", "", Method(method)).Stream(1)
		draws := make([]float64, 1000)
		b.Run(method, func(b *testing.B) {
			for b.Loop() {
				stream.Fill(draws)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(draws)), "ns/draw")
		})
	}
}
