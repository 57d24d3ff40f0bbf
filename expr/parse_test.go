package expr

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

func mustParse(t testing.TB, text string, known ...string) *Node {
	t.Helper()
	formula, err := Parse(text, known...)
	if err != nil {
		t.Fatalf("Parse(%q): %v", text, err)
	}
	return formula
}

// disagreement says where want has a value and got has another, or returns "". Each name runs through
// its own positive values, so that no two can be mixed up.
func disagreement(got, want *Node, known ...string) string {
	names := slices.Compact(slices.Sorted(slices.Values(slices.Concat(want.Unknowns(), known))))
	gotTape, err := Compile(got, names...)
	if err != nil {
		return err.Error()
	}
	wantTape, err := Compile(want, names...)
	if err != nil {
		return err.Error()
	}
	for _, scale := range []float64{0.13, 0.41, 0.77, 1.31, 2.6} {
		args := make([]float64, len(names))
		for i := range args {
			args[i] = scale * (1 + 0.17*float64(i))
		}
		if g, w := gotTape.Eval(args...), wantTape.Eval(args...); !math.IsNaN(w) && !nearlyEqual(g, w) {
			return fmt.Sprintf("%v, not %v, at %v = %v", g, w, names, args)
		}
	}
	return ""
}

func nearlyEqual(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-11*min(math.Abs(a), math.Abs(b))
}

type pastedFormula struct {
	text, plain string
	known       []string
}

func pastedFormulas(t testing.TB) []pastedFormula {
	data, err := os.ReadFile("testdata/notations.txt")
	if err != nil {
		t.Fatal(err)
	}
	var cases []pastedFormula
	for line := range strings.Lines(string(data)) {
		if text, rest, found := strings.Cut(line, " ==> "); found && !strings.HasPrefix(line, "#") {
			plain, known, _ := strings.Cut(rest, " | ")
			cases = append(cases, pastedFormula{strings.ReplaceAll(text, "⏎", "\n"), plain, strings.Fields(known)})
		}
	}
	return cases
}

func TestNotations(t *testing.T) {
	for _, c := range pastedFormulas(t) {
		got, err := Parse(c.text, c.known...)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if problem := disagreement(got, mustParse(t, c.plain, c.known...), c.known...); problem != "" {
			t.Errorf("%s is read as %s: %s", c.text, got, problem)
		}
	}
}

// The plain language keeps its meaning, and earns no note.
func TestPlainLanguage(t *testing.T) {
	for _, c := range []struct{ text, known, want string }{
		{"-x^2", "", "-x^2"},
		{"2^3^x", "", "2^(3^x)"},
		{"2**-x", "", "2^(-x)"},
		{"e^-x^2/2", "", "e^(-x^2)/2"},
		{"1/2*x", "", "1/2*x"},
		{"x<-1", "", "x < -1"},
		{"t<-1 ? 1 : 0", "", "t < -1 ? 1 : 0"},
		{"k!=1", "", "k != 1"},
		{"0<x<=1", "", "0 < x && x <= 1"},
		{"not x>0 or x>1 and x<2", "", "!(x > 0) || x > 1 && x < 2"},
		{"x>0?.5:1", "", "x > 0 ? 0.5 : 1"},
		{"ln(x) + pow(x, 2)", "", "log(x) + x^2"},
		{"max(x, 1, 2)", "", "max(max(x, 1), 2)"},
		{"10000000000*10000000000 + 100000000000000000000", "", "1e10*1e10 + 1e20"},
		{"010 + 1. + 1_000 + 1E3", "", "10 + 1 + 1000 + 1000"},
		{"let z = x/2; let z = z + 1; z*z", "", "(x/2 + 1)*(x/2 + 1)"},
		{"(let x = 2; x) + x", "", "2 + x"},
		{"let unused = 1; x", "", "x"},
		{"gamma*gamma(x)/beta(beta, 2)", "gamma beta", "gamma*gamma(x)/beta(beta, 2)"},
		{"lambda*exp(-lambda*x)", "lambda", "lambda*exp(-lambda*x)"},
		{"mean + var + count + nil + in + sum + len", "mean var count nil in sum len", "mean + var + count + nil + in + sum + len"},
		{"true*Pi*PI*E^x", "true Pi PI E", "true*Pi*PI*E^x"},
		{"E^2*exp(-E)", "", "E^2*exp(-E)"},
		{"E^-gamma", "gamma", "E^(-gamma)"},
		{"exp(-m_pi*x)", "", "exp(-m_pi*x)"},
		{"exp(-xx^2)", "", "exp(-xx^2)"},
		{"exp(-logx^2)", "", "exp(-logx^2)"},
		{"exp(-pix)", "", "exp(-pix)"},
		{"exp(-cost/t0)", "t0", "exp(-cost/t0)"},
		{"exp(-theta/t)", "t h a", "exp(-theta/t)"},
		{"exp(-sec)*step^2", "step", "exp(-sec)*step^2"},
		{"exp(-(x0 - x_0)^2)", "x_0", "exp(-(x0 - x_0)^2)"},
		{"exp(-x_max/a)*x_a", "a m x_a", "exp(-x_max/a)*x_a"},
		{"import + where", "import where", "import + where"},
		{"asin(x)*a", "a", "asin(x)*a"},
		{"gammainc(2.*x, 3)", "", "gammainc(2*x, 3)"},
		{"max(0,5*x)", "", "max(0, 5*x)"},
	} {
		reading, err := Read(c.text, strings.Fields(c.known)...)
		if err != nil || reading.Formula.String() != c.want || reading.Rewritten {
			t.Errorf("%s: got %v, rewritten %v, error %v; want %s", c.text, reading.Formula, reading.Rewritten, err, c.want)
		}
	}
}

func TestReadingTellsVariablesAndRewriting(t *testing.T) {
	for text, want := range map[string]string{
		"f(r) = r": "r", "f(x, y) = 1": "x y", "p(θ | a) = θ": "theta", "lambda t, s=1: t": "t", "P(X ≤ q) = q": "q",
		"f[y_] := y": "y", "@(v) v": "v", "f(time) = exp(-time)": "time", "y = x": "", "2x": "", "Pi": "", "sec(x)": "",
	} {
		reading, err := Read(text, "a")
		if got := strings.Join(reading.Variables, " "); err != nil || got != want || !reading.Rewritten {
			t.Errorf("%s: variables %q, rewritten %v, error %v; want %q", text, got, reading.Rewritten, err, want)
		}
	}
}

func TestReadingTellsACDF(t *testing.T) {
	for text, want := range map[string]bool{`P(X \le x) = x^2`: true, "Pr(T < t) = t": true, "P(X = k) = k": false, "P(x) = x": false} {
		if reading, err := Read(text); err != nil || reading.Cumulative != want {
			t.Errorf("%s: cumulative %v, error %v", text, reading.Cumulative, err)
		}
	}
}

func refusal(t *testing.T, text string, known ...string) *SyntaxError {
	t.Helper()
	formula, err := Parse(text, known...)
	syntax, ok := errors.AsType[*SyntaxError](err)
	if !ok {
		t.Errorf("%.80s: got %.80v and error %v, want a SyntaxError", text, formula, err)
		return &SyntaxError{}
	}
	return syntax
}

func TestAmbiguitiesShowEachReading(t *testing.T) {
	for text, readings := range map[string][]string{
		"1/2x":             {"1/(2*x)", "1/2*x"},
		"1/2 x":            {"1/(2*x)", "1/2*x"},
		"exp(-x^2/2s^2)":   {"exp(-x^2/(2*s^2))", "exp(-x^2/2*s^2)"},
		`e^{-x^2/2\sigma}`: {"e^(-x^2/(2*sigma))", "e^(-x^2/2*sigma)"},
		"1/x(1-x)":         {"1/(x*(1 - x))", "1/x*(1 - x)"},
		"1/(1+x) (2+x)":    {"1/((1 + x)*(2 + x))", "1/(1 + x)*(2 + x)"},
		"exp(-x/st)*t":     {"exp(-x/(s*t))*t", "exp(-x/s*t)*t"},
		"Exp[-x/2s]":       {"exp(-x/(2*s))", "exp(-x/2*s)"},
		"x/2×10³":          {"x/2000", "x/2*1000"},
		"x e^-x^2/2":       {"x*e^(-x^2/2)", "x*e^(-x^2)/2"},
		"e^-2x":            {"e^(-2*x)", "e^(-2)*x"},
		"e^-s(x-1)":        {"e^(-s*(x - 1))", "e^(-s)*(x - 1)"},
		"x^2s":             {"x^(2*s)", "x^2*s"},
		"√2π":              {"sqrt(2*pi)", "sqrt(2)*pi"},
		"sin x/2":          {"sin(x/2)", "sin(x)/2"},
		"ln x (1-x)":       {"log(x*(1 - x))", "log(x)*(1 - x)"},
		"sin^-1(x)":        {"asin(x)", "sin(x)^(-1)"},
		"=EXP(-x^2/2)":     {"exp(-x^2/2)", "exp((-x)^2/2)"},
		"EXP(-(x-1)^2)":    {"exp(-(x - 1)^2)", "exp((-(x - 1))^2)"},
		"=2^x^2":           {"2^(x^2)", "(2^x)^2"},
		"x.^2.^s":          {"x^(2^s)", "(x^2)^s"},
		"x//2":             {"floor(x/2)", "x"},
		"0,5*x":            {"0.5*x"},
		"exp(-0,5*x)":      {"exp(-0.5*x)"},
		"1,000x":           {"1*x", "1000*x"},
		"=MAX(0,5*x;1)":    {"max(0.5*x, 1)"},
		"LOG(x)":           {"log10(x)", "log(x)"},
		"log(x, 2)":        {"log(x)/log(2)", "log(2)/log(x)"},
		"sinc(x)":          {"x == 0 ? 1 : sin(pi*x)/(pi*x)", "x == 0 ? 1 : sin(x)/x"},
		"std::pow(x, 3/2)": {"x^(3/2)", "x"},
		"!x > 0":           {"!(x > 0)", "(!x) > 0"},
		"exp(-x) x > 0":    {"x > 0 ? exp(-x) : 0", "exp(-x)*x > 0"},
		`y = e^x \; x < 0`: {"x < 0 ? e^x : 0", "e^x*x < 0"},
		"1 - x (x < 1)":    {"x < 1 ? 1 - x : 0", "1 - x*(x < 1)"},
		"sin 2*x":          {"sin(2*x)", "sin(2)*x"},
		"ln 2 x":           {"log(2*x)", "log(2)*x"},
		"@(x) x % 2":       {"mod(x, 2)", "x"},
		"s*exp(-st)":       {"s*exp(-s*t)", "s*exp(-st)"},
	} {
		err := refusal(t, text, "s")
		if got := strings.Split(err.Mend, "\n  ")[1:]; !strings.HasPrefix(err.Problem, "ambiguous") || !slices.Equal(got, readings) {
			t.Errorf("%s: %v\nwant the readings %q", text, err, readings)
		}
	}
}

// In each text, ‸ stands where the caret should.
func TestMistakesGetACaretAndAMend(t *testing.T) {
	for marked, says := range map[string]string{
		"‸ ":                               "empty",
		"2*‸expp(-x)":                      "did you mean exp?",
		"x²·‸sqr(x)":                       "did you mean sqrt?",
		"‸np.foo(x)":                       "unknown function foo",
		"‸mylib.exp(x)":                    "leave out the library",
		"‸rate(x)":                         "write * before",
		`x ‸\frak{1}{2}`:                   `did you mean \frac?`,
		"exp‸(-(x^2)/2":                    "never closed",
		"exp(-x)‸)":                        "closes no open bracket",
		"exp(-x‸]":                         "close it with )",
		"‸|x":                              "bar is never closed",
		"‸|2|x| - 1|":                      "which of these bars",
		"‸exp(x, 2)":                       "takes 1 argument, not 2",
		"‸normpdf(x, 1)":                   "takes 1 or 3 arguments, not 2",
		"‸max(x)":                          "2 or more arguments",
		"‸beta()":                          "2 arguments, not 0",
		"dnorm(x, ‸sigma=2)":               "no argument named sigma",
		"exp‸^(-x)":                        "needs an argument",
		"x +‸":                             "ends where a value",
		"x * ‸/ 2":                         "value is missing",
		"(x-1)‸2":                          "operator is missing",
		"λe‸−λx":                           "flattened",
		"2e‸-x":                            "flattened",
		"exp(−‸x2/2)":                      "write x^2",
		"x > 0 ‸and np.exp(-x)":            "one of its operands",
		`e^{-x} ‸&& x > 0`:                 "two columns",
		`X ‸\sim \mathrm{Exp}(2)`:          "density itself",
		"(1 - x)^{2}‸_+":                   "unexpected",
		"x, where ‸z = 1":                  "not used",
		"double f(int k) { return k‸/2; }": "without the remainder",
		"P(X ‸> x) = x^-3":                 "upper tail",
		"f(Q‸^2) = 1/Q^2":                  "must name the variable",
		`f(‸\cos\theta) = \cos^2\theta`:    "must name the variable",
		"‸log_10a(x)":                      "starts with no digit",
		"1 ‸000":                           "operator is missing",
		"1‸½":                              "ambiguous",
		`1‸\frac{1}{2}`:                    "ambiguous",
		"x‸!!":                             "double factorial",
		"x > 0 ‸? 1":                       "has no :",
		"x‸; 2":                            "one value",
		"‸(x, 2)":                          "list",
		"x^2 ‸= 2":                         "write ==",
		"k ‸= 0 ? 0.3 : 0.7":               "write ==",
		"‸y = 2x\nexp(-x)":                 "never used",
		"let ‸z = 1":                       "a value must follow",
		"k ‸& 1":                           "two conditions",
		"0 < x ‸== 1":                      "chain",
		"len(‸'abc')":                      "quotes",
		"‸1e999*x":                         "range",
		"‸1e-999*x":                        "range",
		"‸0x10":                            "hexadecimal",
		`‸\sum_{i=1}^n x`:                  "sums",
		"x ‸\x1b[2J":                       "no meaning",
		"2^-k, k = 1, ‸2, 3":               "belongs in the domain",
		`0‸{,}5 x`:                         "decimal comma",
		"‸if (x > 0) 1":                    "no else",
		"‸np.piecewise(x, 1, 2)":           "not conditions",
	} {
		before, after, _ := strings.Cut(marked, "‸")
		if err := refusal(t, before+after); err.Offset != len(before) || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: want %q at %d, got at %d: %v", marked, says, len(before), err.Offset, err)
		}
	}
}

func TestErrorText(t *testing.T) {
	got := refusal(t, "x²·expp(x)\t+ 1").Error()
	if want := "unknown function expp\n  x²·expp(x) + 1\n     ^\ndid you mean exp?"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func mixtureText(terms int) string {
	parts := make([]string, terms)
	for i := range parts {
		parts[i] = fmt.Sprintf("0.001*normpdf(x, %d, 0.5)", i)
	}
	return strings.Join(parts, " + ")
}

func TestLimits(t *testing.T) {
	repeat := strings.Repeat
	for _, text := range []string{
		mixtureText(5000),
		repeat("1 + x*(", 900) + "1" + repeat(")", 900),
		repeat("x < 1 ? 2 : ", 1500) + "0",
		repeat("(0 < ", 200) + "x" + repeat(" < 1)", 200), // each middle is shared
	} {
		if formula := mustParse(t, text); !mustParse(t, formula.String()).Same(formula) {
			t.Errorf("%.40s... does not survive printing", text)
		}
	}
	for _, text := range []string{
		repeat("(", 30000) + "x" + repeat(")", 30000), repeat("-", 5000) + "x", repeat("x^", 5000) + "x",
		repeat("sin ", 5000) + "x", repeat("√", 5000) + "x", repeat(`\sqrt`, 5000) + " x", repeat("not ", 5000) + "x",
		repeat("|", 5000) + "x", repeat("let z = 1; ", 5000) + "x", "x" + repeat(" % 2", 20000),
		repeat("x+", 26_000) + "x", repeat("x<", 26_000) + "x", repeat("x+", 130_000) + "x", repeat(" ", 1_000_000) + "x",
	} {
		if message := refusal(t, text).Error(); !strings.Contains(message, "the limit is") || len(message) > 400 {
			t.Errorf("%.20s...: %.500s", text, message)
		}
	}
	if message := refusal(t, mixtureText(100)+" + 1/2x").Error(); len(message) > 500 || !strings.Contains(message, "1/(2*x)") {
		t.Errorf("the readings of a long formula: %s", message)
	}
}

func TestDomains(t *testing.T) {
	for text, want := range map[string]string{
		"0,1": "[0, 1]", "-inf,+inf": "[-inf, inf]", " -pi, 2pi ": "[-pi, 2*pi]", "y=0,a": "y [0, a]", "θ = 0,π": "theta [0, pi]",
		"(1+2)*3,max(a,10)": "[(1 + 2)*3, max(a, 10)]", "(0),(1)": "[0, 1]", "0;1": "[0, 1]",
		"[0, ∞)": "[0, inf)", "(0,1]": "(0, 1]", "]0,1[": "(0, 1)", "[0;1[": "[0, 1)", `\left[0, \infty\right)`: "[0, inf)",
		"(-np.inf, 0)": "(-inf, 0)", "c(0, Inf)": "[0, inf]", "{x, 0, Infinity}": "x [0, inf]",
		"0..1": "[0, 1]", "-1.5..2.": "[-1.5, 2]", "1..": "[1, inf]", "..0": "[-inf, 0]", "0...a": "[0, a]", "0 to 1": "[0, 1]",
		"k = 0,1,2,…": "k [0, inf]", `\{1, 2, \dots, a\}`: "[1, a]", "{0..5}": "[0, 5]",
		`{\displaystyle x\in [0,+\infty ),}`: "x [0, inf)", `k \in \mathbb{N}_{0}`: "k [0, inf]", "ℝ⁺": "(0, inf]", "x > a > 0": "x (a, inf]",
		"{1, 2, 3}": "[1, 3]", "{0, 5}": "[0, 5]", "-1, 0, 1, ...": "[-1, inf]", `\{a, a+1, a+2, \dots\}`: "[a, inf]",
		"x ∈ [0,1)": "x [0, 1)", "t in (0, a)": "t (0, a)", "ℝ": "[-inf, inf]", `x \in \mathbb{R}`: "x [-inf, inf]", "ℕ₀": "[0, inf]",
		"x > 0": "x (0, inf]", "k ≥ 1": "k [1, inf]", "a > t": "t [-inf, a)", "x<-1": "x [-inf, -1)", "0 < x <= 1": "x (0, 1]",
		"1 > r >= 0": "r [0, 1)", "x > 0 and x < a": "x (0, a)", "x>=0, x<1": "x [0, 1)", "|x| < a": "x (-a, a)", `$0 \le y < 2\pi$`: "y [0, 2*pi)",
	} {
		d, err := ParseDomain(text, "a")
		opening, closing := map[bool]string{true: "(", false: "["}, map[bool]string{true: ")", false: "]"}
		got := strings.TrimSpace(fmt.Sprintf("%s %s%v, %v%s", d.Variable, opening[d.LowOpen], d.Low, d.High, closing[d.HighOpen]))
		if err != nil || got != want {
			t.Errorf("%s: got %s, error %v; want %s", text, got, err, want)
		}
	}
	for text, says := range map[string]string{
		"": "empty", "5": "two ends", "0,": "two ends", "0:10": "two ends", "0,5,1": "decimal comma", "0,5;1,5": "decimal comma",
		"[0,1": "never closed", "[0,5,1]": "two ends", "0,2,4,...": "steps of 1", "ℕ": "0 or at 1", "0,1/2pi": "ambiguous",
		"x < 0 or x > 1": "one interval", "|x| > 1": "one interval", "x != 0": "one interval", "x > 0, x > 1": "twice",
		"x > 0, y < 1": "one variable", "2x > 1": "one variable", `\{-1, 1\}`: "steps of 1", "k in {0, 5}": "steps of 1", "ℤ₊": "0 or at 1",
	} {
		if _, err := ParseDomain(text); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: got error %v, want %q", text, err, says)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	for _, terms := range []int{1, 100, 10_000} {
		text := mixtureText(terms)
		b.Run(fmt.Sprint(terms, "terms"), func(b *testing.B) {
			for b.Loop() {
				mustParse(b, text)
			}
		})
	}
}
