package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/output"
)

// latex returns the report's mathematics as an align* environment, for amsmath.
func (r *report) latex() string {
	var lines []string
	add := func(left, right string) { lines = append(lines, "  "+left+" &"+right) }
	for name, value := range r.Solved {
		add(latexName(name), "= "+latexNumber(value))
	}
	if r.labels == nil {
		for i, name := range r.Variables {
			support := r.Support
			if len(r.Variables) > 1 {
				support = support[i : i+1]
			}
			add(latexName(name), `\in `+latexSupport(support))
		}
	}
	for _, c := range r.closedForms() {
		add(fmt.Sprintf("%s(%s)", c.symbol, latexName(c.argument)), "= "+c.LaTeX())
	}
	for _, a := range r.Atoms[:min(len(r.Atoms), mostShown)] {
		value := latexNumber(a.Value)
		if r.labels != nil {
			value = latexText(a.Label)
		}
		add(fmt.Sprintf("P(%s = %s)", latexName(r.Variables[0]), value), "= "+latexNumber(a.Prob))
	}
	if len(r.Atoms) > mostShown {
		add("", `\vdots`)
	}
	width := r.central[1] - r.central[0]
	for i, name := range r.Variables {
		if mean := r.Mean[i]; located(mean, width) == "0" {
			add(`\operatorname{E}[`+latexName(name)+"]", "= 0")
		} else if exists(mean) {
			add(`\operatorname{E}[`+latexName(name)+"]", "= "+latexNumber(mean))
		}
		if exists(r.Variance[i]) {
			add(`\operatorname{Var}[`+latexName(name)+"]", "= "+latexNumber(r.Variance[i]))
		}
	}
	return "\\begin{align*}\n" + strings.Join(lines, " \\\\\n") + "\n\\end{align*}\n"
}

func latexSupport(support [][2]number) string {
	var ranges []string
	for _, ends := range support[:min(len(support), mostShown)] {
		left, right := "[", "]"
		if math.IsInf(float64(ends[0]), 0) {
			left = "("
		}
		if math.IsInf(float64(ends[1]), 0) {
			right = ")"
		}
		if ends[0] == ends[1] {
			ranges = append(ranges, `\{`+latexNumber(ends[0])+`\}`)
		} else {
			ranges = append(ranges, left+latexNumber(ends[0])+", "+latexNumber(ends[1])+right)
		}
	}
	if len(support) > mostShown {
		ranges = append(ranges, `\dots`)
	}
	return strings.Join(ranges, ` \cup `)
}

func latexNumber(x number) string {
	text := strings.Replace(shown(x), "inf", `\infty`, 1)
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		return mantissa + ` \cdot 10^{` + strings.Replace(strings.TrimPrefix(exponent, "+"), "-0", "-", 1) + "}"
	}
	return text
}

// latexName takes any name, since a file's heading may be the variable's.
func latexName(name string) string {
	if node, err := expr.Parse(name, name); err == nil && node.Name() == name {
		return node.LaTeX()
	}
	return latexText(name)
}

func latexText(text string) string {
	return `\text{` + strings.NewReplacer(
		`\`, `\textbackslash{}`, "^", `\textasciicircum{}`, "~", `\textasciitilde{}`,
		"{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	).Replace(output.Printable(text)) + "}"
}
