package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/output"
)

const (
	// shownDigits hides the last digits, which are noise, and so prints 3 for 2.9999999999998.
	shownDigits = 10
	// mostShown bounds the lists of ranges and atoms; JSON has them whole.
	mostShown = 12
)

func exists(x number) bool { return !math.IsNaN(float64(x)) }

func rounded(x number, digits int) string {
	if x == number(math.Round(float64(x))) && math.Abs(float64(x)) <= 1<<53 {
		digits = 17
	}
	near, err := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'g', digits, 64), 64)
	if err != nil {
		near = float64(x)
	}
	return output.Number(near + 0) // never -0
}

func shown(x number) string { return rounded(x, shownDigits) }

// located shows a place within a distribution of the given width: with more digits if it lies
// far out for that width, and as 0 if it is within noise of that.
func located(x, width number) string {
	ratio := math.Abs(float64(x / width))
	switch {
	case !(width > 0) || math.IsInf(float64(width), 0):
	case ratio < 1e-12:
		return "0"
	case ratio > 1e4:
		return rounded(x, min(17, 6+int(math.Log10(min(ratio, 1e17)))+1))
	}
	return shown(x)
}

// A sheet is text in paragraphs of named lines.
type sheet struct{ strings.Builder }

func (s *sheet) line(name, text string) { fmt.Fprintf(s, "  %-11s %s\n", name, text) }

func (s *sheet) lines(name string, texts []string) {
	for i, text := range texts {
		if i == mostShown && len(texts) > mostShown+1 {
			s.line("", fmt.Sprintf("and %d more", len(texts)-i))
			return
		}
		s.line(name, text)
		name = ""
	}
}

func (s *sheet) paragraph() {
	if !strings.HasSuffix(s.String(), "\n\n") {
		s.WriteString("\n")
	}
}

func (r *report) text() string {
	var s sheet
	fmt.Fprintf(&s, "A %s distribution of %s\n", r.Kind, output.Printable(listOf(r.Variables, "and")))
	for _, paragraph := range []func(*sheet){r.writeMass, r.writeClosedForms, r.writeMoments, r.writeMethod} {
		s.paragraph()
		paragraph(&s)
	}
	return s.String()
}

func (r *report) writeMass(s *sheet) {
	if r.labels == nil && (r.Kind != "discrete" || r.Atoms == nil) {
		s.lines("support", r.supportLines())
	}
	s.lines("atoms", r.atomLines())
	mass := shown(r.Mass)
	if math.Abs(float64(r.LogMass)) > 700 {
		mass = "exp(" + shown(r.LogMass) + ")"
	}
	if closed := r.ClosedForm.Mass; closed.Node != nil && closed.Op() != expr.Literal {
		mass = closed.String() + " = " + mass
	}
	if !r.Normalized {
		mass += " as given; all else here is normalized"
	}
	s.line("mass", mass)
	for name, value := range r.Solved {
		s.line("solved", name+" = "+shown(value))
	}
}

func (r *report) supportLines() []string {
	var lines []string
	for i, ends := range r.Support {
		width := ends[1] - ends[0]
		line := shown(ends[0]) + " to " + shown(ends[1])
		if width == 0 {
			line = shown(ends[0])
		} else if shown(ends[0]) == shown(ends[1]) {
			line = located(ends[0], width) + " to " + located(ends[1], width)
		}
		if len(r.Variables) > 1 {
			line = r.Variables[i] + " from " + line
		}
		lines = append(lines, line)
	}
	return lines
}

func (r *report) atomLines() []string {
	lines, widest := make([]string, len(r.Atoms)), 0
	for i, a := range r.Atoms {
		if lines[i] = output.Number(float64(a.Value)); r.labels != nil {
			lines[i] = output.Printable(a.Label)
		}
		if i <= mostShown {
			widest = max(widest, utf8.RuneCountInString(lines[i]))
		}
	}
	for i, a := range r.Atoms {
		lines[i] = fmt.Sprintf("%-*s  with probability %s", widest, lines[i], shown(a.Prob))
	}
	return lines
}

// A closedForm is a formula with the names that it goes by.
type closedForm struct {
	name, symbol, argument string
	formula
}

func (r *report) closedForms() []closedForm {
	x := r.Variables[0]
	density := closedForm{"pdf", "f", x, r.ClosedForm.PDF}
	if r.Kind == "discrete" {
		density.name, density.symbol = "pmf", "p"
	}
	var found []closedForm
	for _, c := range []closedForm{density, {"cdf", "F", x, r.ClosedForm.CDF}, {"quantile", "Q", "u", r.ClosedForm.Quantile}} {
		if c.Node != nil {
			found = append(found, c)
		}
	}
	return found
}

func (r *report) writeClosedForms(s *sheet) {
	for _, c := range r.closedForms() {
		s.line(c.name, fmt.Sprintf("%s(%s) = %s", c.symbol, c.argument, c.String()))
	}
}

func (r *report) writeMoments(s *sheet) {
	if r.labels != nil {
		return
	}
	width := r.central[1] - r.central[0]
	var means, variances []string
	for i, name := range r.Variables {
		mean, variance := located(r.Mean[i], width), shown(r.Variance[i])
		if !exists(r.Mean[i]) {
			mean = "does not exist"
		}
		if deviation := math.Sqrt(float64(r.Variance[i])); math.IsNaN(deviation) {
			variance = "does not exist"
		} else if !math.IsInf(deviation, 0) {
			digits := shownDigits
			if len(r.Variables) > 1 {
				digits = 4 // an estimate
			}
			variance += " (standard deviation " + rounded(number(deviation), digits) + ")"
		}
		if len(r.Variables) > 1 {
			mean, variance = name+": "+mean, name+": "+variance
		}
		means, variances = append(means, mean), append(variances, variance)
	}
	s.lines("mean", means)
	s.lines("variance", variances)
	if exists(r.Median) {
		s.line("median", located(r.Median, width))
	}
	if exists(r.Mode) {
		s.line("mode", located(r.Mode, width))
	}
	if exists(width) {
		s.line("middle 95%", located(r.central[0], width)+" to "+located(r.central[1], width))
	}
}

func methodMeaning(name string) string {
	return map[string]string{
		"table":       "inversion, by look-up",
		"inverse":     "inversion, by the closed-form quantile",
		"root":        "inversion, by solving F(x) = u for each draw",
		"rejection":   "candidates under a proven bound",
		"envelope":    "rejection under a piecewise hat",
		"ars":         "adaptive rejection, under tangents to log f",
		"composition": "a part by its weight, then a draw from it",
	}[name]
}

func (r *report) writeMethod(s *sheet) {
	s.line("method", strings.TrimSuffix(r.Method+": "+methodMeaning(r.Method), ": "))
	if exists(r.Bound) && exists(r.BoundAt) {
		s.line("bound", fmt.Sprintf("%s, for the maximum at %s = %s", shown(r.Bound), r.Variables[0], rounded(r.BoundAt, 7)))
	} else if exists(r.Bound) {
		s.line("bound", shown(r.Bound))
	}
	if exists(r.AcceptanceRate) {
		s.line("accepts", rounded(100*r.AcceptanceRate, 4)+"% of the candidates")
	}
	var parts []string
	for i, part := range r.Parts {
		if parts = append(parts, "weight "+shown(r.Weights[i])); part.Node != nil {
			parts[i] += ": " + part.String()
		}
	}
	s.lines("parts", parts)
	switch {
	case r.Error == 0:
		s.line("error", "none but rounding")
	case len(r.Variables) > 1:
		s.line("error", "about "+rounded(r.Error, 1)+" of the mass; the draws are exact")
	default:
		s.line("error", "about "+rounded(r.Error, 1)+" of the nearer tail's probability")
	}
	if r.Proven {
		s.line("proven", "yes: no stretch was left to numerical checks")
	} else {
		s.line("proven", "no: some stretches were only checked numerically")
	}
}
