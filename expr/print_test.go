package expr

import (
	"math"
	"testing"
)

func TestPrinting(t *testing.T) {
	for plain, latex := range map[string]string{
		"(1 + 6*x)/4":                   `\frac{1 + 6 x}{4}`,
		"6*x*(1 - x)":                   `6 x \left(1 - x\right)`,
		"exp(-x^2/2)/sqrt(2*pi)":        `\frac{e^{-x^{2}/2}}{\sqrt{2 \pi}}`,
		"-log(1 - u)/lambda":            `-\frac{\ln\left(1 - u\right)}{\lambda}`,
		"a - (b - c) + (-2*x)":          `a - \left(b - c\right) + \left(-2 x\right)`,
		"(-x)^2*(x^a)^b*x^(-1)":         `\left(-x\right)^{2} \left(x^{a}\right)^{b} x^{-1}`,
		"2*3^k/factorial(k + 1)":        `\frac{2 \cdot 3^{k}}{\left(k + 1\right)!}`,
		"gamma*(1 + x)/gamma(x_0)":      `\frac{\gamma \cdot \left(1 + x\right)}{\Gamma\left(x_{0}\right)}`,
		"1.5e-7*rate + 1e6 + 3628800":   `1.5 \cdot 10^{-7} \mathit{rate} + 10^{6} + 3628800`,
		"normcdf(abs(x))*erf(x)":        `\Phi\left(\left|x\right|\right) \operatorname{erf}\left(x\right)`,
		"x < 0 ? 0 : x <= 1 ? x : 1":    `\begin{cases} 0 & \text{if } x < 0 \\ x & \text{if } x \le 1 \\ 1 & \text{otherwise} \end{cases}`,
		"(x > 0 && !(x == 1))*cbrt(-x)": `\left(x > 0 \land \lnot \left[x = 1\right]\right) \sqrt[3]{-x}`,
	} {
		formula := mustParse(t, plain)
		if got := formula.LaTeX(); got != latex {
			t.Errorf("%s is set as\n%s, want\n%s", plain, got, latex)
		}
		if got := formula.String(); got != plain {
			t.Errorf("%s is printed as %s", plain, got)
		}
	}
}

func TestGreekNamesAreSetWithCommands(t *testing.T) {
	formula := mustParse(t, "λ*σ_1*Δt", "λ", "σ_1", "Δt")
	got, want := formula.LaTeX(), `\lambda \sigma_{1} \mathit{Deltat}`
	if got != want || !mustParse(t, got, formula.Names()...).Same(formula) {
		t.Errorf("got %s, want %s and that it reads back", got, want)
	}
}

func TestNumbersPrintExactly(t *testing.T) {
	for _, value := range []float64{0.1, 1.0 / 3, -2.5, 1e21, 123456789012, 5e-324, math.MaxFloat64, math.Copysign(0, -1)} {
		if got := mustParse(t, Number(value).String()); !got.Same(Number(value)) {
			t.Errorf("%v comes back as %v", value, got)
		}
	}
}

// Written out in full, this formula would have 2^200 terms.
func TestSharedPartsAreNamed(t *testing.T) {
	formula := Name("z1")
	for range 200 {
		formula = Apply(Add, Apply("sin", formula), Apply(Div, formula, Number(3)))
	}
	for _, text := range []string{formula.String(), formula.LaTeX()} {
		if len(text) > 20_000 || !mustParse(t, text, "z1").Same(formula) {
			t.Errorf("%d bytes that do not read back: %.200s", len(text), text)
		}
	}
}
