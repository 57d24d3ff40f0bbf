package expr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	vm "github.com/expr-lang/expr"
)

// A formulaSource draws formulas in x, a and sigma.
type formulaSource struct {
	*rand.Rand
	numbers    []float64
	names      []string
	operations []Op
	// typed keeps conditions and numbers apart, as most languages do.
	typed bool
}

var generatedNames = []string{"x", "a", "sigma"}

// commonFormulas draws from what every notation can say.
func commonFormulas(seed uint64) formulaSource {
	return formulaSource{
		Rand: rand.New(rand.NewPCG(seed, 1)), numbers: []float64{1, 2, 3, 10, 0.5, 2.25}, typed: true,
		names:      []string{"x", "x", "x", "a", "sigma", "pi"},
		operations: []Op{Add, Sub, Mul, Mul, Mul, Div, Pow, Neg, If, "exp", "log", "sqrt", "sin", "abs", "gamma"},
	}
}

// anyFormulas draws from the whole language, with awkward names and numbers.
func anyFormulas(seed uint64) formulaSource {
	s := commonFormulas(seed)
	s.typed = false
	s.numbers = append(s.numbers, 0, -1, -0.5, 1e-7, -1e-7, 2.5e10, 3628800, 0.1+0.2)
	s.names = append(s.names, "e", "gamma", "Gamma", "lambda", "phi", "Phi", "B", "I", "E", "x_0", "K_1", "mu1", "rate", "n_max_2")
	s.operations = append(s.operations, s.operations...)
	s.operations = append(s.operations, Less, LessEq, Greater, GreaterEq, Equal, NotEqual, And, Or, Not)
	for _, name := range functionNames() {
		if lookup(Op(name)) != nil {
			s.operations = append(s.operations, Op(name))
		}
	}
	return s
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (s formulaSource) formula(depth int) *Node {
	if depth == 0 || s.IntN(8) == 0 {
		if s.IntN(3) == 0 {
			return Number(pick(s.Rand, s.numbers...))
		}
		return Name(pick(s.Rand, s.names...))
	}
	f := lookup(pick(s.Rand, s.operations...))
	args := make([]*Node, len(f.params)-len(f.defaults)*s.IntN(2))
	for i := range args {
		args[i] = s.formula(depth - 1)
	}
	switch {
	case f.name == If && s.typed:
		args[0] = s.condition(depth - 1)
	case f.name == Neg && args[0].op == Literal:
		return Number(-args[0].value)
	}
	return Apply(f.name, args...)
}

func (s formulaSource) condition(depth int) *Node {
	if depth > 0 && s.IntN(3) == 0 {
		return Apply(pick(s.Rand, And, Or), s.condition(depth-1), s.condition(depth-1))
	}
	return Apply(pick(s.Rand, Less, LessEq, Greater, GreaterEq), s.formula(depth), s.formula(depth))
}

func generatedCount() int {
	if testing.Short() {
		return 100
	}
	return 600
}

// A style writes formulas in one notation, without the product's printers. A template has %[1]s for
// the first operand, and so on.
type style struct {
	whole     string
	words     map[string]string // names, functions and operators that differ from the plain language
	call      string
	number    string
	bracketed Op // an operator that gets brackets within a minus or a power, where it would be ambiguous
}

func styles() map[string]style {
	return map[string]style{
		"handwriting": {whole: "f(x) = %s", call: "%s(%s)", words: map[string]string{
			"*": "%s %s", "log": "ln(%s)", "abs": "|(%s)|", "exp": "(e^(%s))", "&&": "%s and %s", "||": "%s or %s"}},
		"page": {whole: "%s", call: "%s(%s)", words: map[string]string{
			"*": "%s·%s", "-": "%s\u00a0− %s", "neg": "−%s", "sqrt": "√(%s)", "gamma": "Γ(%s)", "pi": "π", "sigma": "σ",
			"<=": "%s ≤ %s", ">=": "%s ≥ %s", "&&": "%s ∧ %s", "||": "%s ∨ %s"}},
		"NumPy": {whole: "lambda x: %s", call: "np.%s(%s)", words: map[string]string{
			"^": "%s**%s", "?": "np.where(%s, %s, %s)", "&&": "(%s) & (%s)", "||": "(%s) | (%s)", "pi": "np.pi", "gamma": "scipy.special.gamma(%s)"}},
		"Python": {whole: "def f(x):\n    return %s", call: "math.%s(%s)", words: map[string]string{
			"^": "%s**%s", "?": "%[2]s if %[1]s else %[3]s", "&&": "%s and %s", "||": "%s or %s", "pi": "math.pi", "abs": "math.fabs(%s)"}},
		"R": {whole: "function(x) %s", call: "%s(%s)", words: map[string]string{"?": "ifelse(%s, %s, %s)", "&&": "%s & %s", "||": "%s | %s"}},
		"MATLAB": {whole: "@(x) %s;", call: "%s(%s)", words: map[string]string{
			"*": "%s.*%s", "/": "%s./%s", "^": "%s.^%s", "?": "piecewise(%s, %s, %s)", "&&": "%s & %s", "||": "%s | %s"}},
		"Mathematica": {whole: "f[x_] := %s", words: map[string]string{
			"*": "%s %s", "?": "If[%s, %s, %s]", "pi": "Pi", "sigma": `\[Sigma]`, "exp": "(E^(%s))",
			"log": "Log[%s]", "sqrt": "Sqrt[%s]", "sin": "Sin[%s]", "abs": "Abs[%s]", "gamma": "Gamma[%s]"}},
		"C++": {whole: "return %s;", call: "std::%s(%s)", number: "%.2f", words: map[string]string{
			"^": "std::pow(%s, %s)", "pi": "M_PI", "abs": "fabs(%s)", "gamma": "std::tgamma(%s)"}},
		"ROOT": {whole: "%s", number: "%.2f", words: map[string]string{
			"^": "TMath::Power(%s,%s)", "pi": "TMath::Pi()", "exp": "TMath::Exp(%s)", "log": "TMath::Log(%s)",
			"sqrt": "TMath::Sqrt(%s)", "sin": "TMath::Sin(%s)", "abs": "TMath::Abs(%s)", "gamma": "TMath::Gamma(%s)"}},
		"spreadsheet": {whole: "=%s", bracketed: Pow, words: map[string]string{
			"?": "IF(%s;%s;%s)", "&&": "AND(%s;%s)", "||": "OR(%s;%s)", "pi": "PI()", "exp": "EXP(%s)", "log": "LN(%s)",
			"sqrt": "SQRT(%s)", "sin": "SIN(%s)", "abs": "ABS(%s)", "gamma": "GAMMA(%s)"}},
		"LaTeX": {whole: "$%s$", words: map[string]string{
			"*": `%s \cdot %s`, "/": `\dfrac{%s}{%s}`, "^": "{%s}^{%s}", "pi": `\pi`, "sigma": `\sigma`, "<=": `%s \leq %s`, ">=": `%s \geq %s`,
			"&&": `%s \text{ and } %s`, "||": `%s \text{ or } %s`, "?": `\begin{cases} %[2]s, & %[1]s \\ %[3]s, & \text{else} \end{cases}`,
			"exp": `\exp\left\{%s\right\}`, "log": `\log(%s)`, "sqrt": `\sqrt{%s}`, "sin": `\sin\left(%s\right)`,
			"abs": `\lvert %s \rvert`, "gamma": `\Gamma(%s)`}},
	}
}

func (s style) write(n *Node) string {
	switch {
	case n.op == Literal && s.number != "":
		return fmt.Sprintf(s.number, n.value)
	case n.op == Literal:
		return fmt.Sprint(n.value)
	case n.op == Symbol && s.words[n.name] != "":
		return s.words[n.name]
	case n.op == Symbol:
		return n.name
	}
	template := s.words[string(n.op)]
	var operands []any
	for i, arg := range n.args {
		text := s.write(arg)
		if n.op.isOperator() && s.needsBrackets(n, i) {
			text = "(" + text + ")"
		}
		operands = append(operands, text)
	}
	switch {
	case template != "":
		return fmt.Sprintf(template, operands...)
	case n.op == Neg:
		return fmt.Sprintf("-%s", operands...)
	case n.op == If:
		return fmt.Sprintf("%s ? %s : %s", operands...)
	case n.op.isOperator():
		return fmt.Sprintf("%s"+string(n.op)+"%s", operands...)
	}
	return fmt.Sprintf(s.call, n.op, operands[0])
}

func (s style) needsBrackets(n *Node, i int) bool {
	arg := n.args[i]
	own, inner := n.precedence(), arg.precedence()
	if n.op == Mul && s.words["*"] == "%s %s" {
		// Side by side, these would be read as a difference, one number, or part of a denominator.
		if i == 1 && (inner == prefixed || strings.ContainsAny(s.write(arg)[:1], "0123456789")) || i == 0 && arg.op == Div {
			return true
		}
	}
	if arg.op == s.bracketed && n.op == Neg {
		return true
	}
	return inner < own || inner == own && (i > 0 || n.op == Pow || n.op == If)
}

func TestEachNotationReadsBack(t *testing.T) {
	for name, style := range styles() {
		source := commonFormulas(7)
		for range generatedCount() / 2 {
			want := source.formula(4)
			text := fmt.Sprintf(style.whole, style.write(want))
			got, err := Parse(text, generatedNames...)
			if err != nil {
				t.Fatalf("%s: %s: %v", name, text, err)
			}
			if problem := disagreement(got, want, generatedNames...); problem != "" {
				t.Fatalf("%s: %s is read as %s: %s", name, text, got, problem)
			}
		}
	}
}

func TestStringReadsBack(t *testing.T) {
	source := anyFormulas(8)
	for range 3 * generatedCount() {
		want := source.formula(4)
		got, err := Read(want.String(), want.Unknowns()...)
		if err != nil || !got.Formula.Same(want) || got.Rewritten {
			t.Fatalf("%s is read as %s, rewritten %v, error %v", want, got.Formula, got.Rewritten, err)
		}
	}
}

func TestLaTeXReadsBack(t *testing.T) {
	source := anyFormulas(9)
	for range 3 * generatedCount() {
		want := source.formula(3)
		got, err := Parse(want.LaTeX(), want.Unknowns()...)
		if err != nil {
			t.Fatalf("%s, set as %s: %v", want, want.LaTeX(), err)
		}
		if problem := disagreement(got, want); problem != "" {
			t.Fatalf("%s, set as %s, is read as %s: %s", want, want.LaTeX(), got, problem)
		}
	}
}

// expr-lang's virtual machine shares neither our translation nor our graph nor our tape.
func TestAgreesWithExprLang(t *testing.T) {
	source, compared := commonFormulas(10), 0
	env := map[string]any{
		"x": 0.0, "a": 1.7, "sigma": 0.6, "pi": math.Pi,
		"exp": math.Exp, "log": math.Log, "sqrt": math.Sqrt, "sin": math.Sin, "gamma": math.Gamma,
	}
	for range generatedCount() {
		text := style{call: "%s(%s)", number: "%.2f"}.write(source.formula(3))
		program, err := vm.Compile(text, vm.Env(env), vm.AsFloat64())
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		tape, err := Compile(mustParse(t, text, generatedNames...), generatedNames...)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		x := 4*source.Float64() - 1
		env["x"] = x
		result, err := vm.Run(program, env)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		// The machine takes a comparison with NaN as false, where ours has no value.
		want, got := result.(float64), tape.Eval(x, 1.7, 0.6)
		if math.IsNaN(want) || math.IsInf(want, 0) || math.IsNaN(got) && strings.Contains(text, "?") {
			continue
		}
		compared++
		if !(math.Abs(got-want) <= 1e-10*max(1, math.Abs(want))) {
			t.Errorf("%s at x = %v: got %v, want %v", text, x, got, want)
		}
	}
	if compared < generatedCount()/2 {
		t.Errorf("only %d formulas had a value", compared)
	}
}

// FuzzParse checks that any text is either refused with a short message and a place, or read as a
// formula that survives printing.
func FuzzParse(f *testing.F) {
	for _, c := range pastedFormulas(f) {
		f.Add(c.text, strings.Join(c.known, " "))
	}
	for _, domain := range []string{"y=0,a", "]0,1[", "0 < x <= 1", "k = 0,1,2,...", "{x, 0, 1}", "|x| < a"} {
		f.Add(domain, "a")
	}
	f.Fuzz(func(t *testing.T, text, names string) {
		known := strings.Fields(names)
		_, domainErr := ParseDomain(text, known...)
		formula, err := Parse(text, known...)
		for _, err := range []error{err, domainErr} {
			syntax, ok := err.(*SyntaxError) //nolint:errorlint // it must not be wrapped
			if err != nil && (!ok || syntax.Offset < 0 || syntax.Offset > len(text) || utf8.RuneCountInString(err.Error()) > 4000) {
				t.Fatalf("%q: %#v", text, err)
			}
		}
		if err != nil {
			return
		}
		known = formula.Names()
		if again, err := Parse(formula.String(), known...); err != nil || again.String() != formula.String() {
			t.Fatalf("%q is printed as %s, and then read as %s: %v", text, formula, again, err)
		}
	})
}
