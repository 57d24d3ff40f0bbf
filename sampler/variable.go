package sampler

import (
	"fmt"
	"slices"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/joint"
	"github.com/variate/variate/internal/suggest"
)

// findVariable returns the name that the formula or its domain declares, or else x, or else the
// one name that has no value.
func (p *problem) findVariable(declared []string, solved string) (string, error) {
	valued := func(name string) bool { return p.params[name] != nil || name == solved }
	free := slices.DeleteFunc(p.typed.Unknowns(), valued)
	candidates := slices.DeleteFunc(slices.Clone(declared), valued)
	if name := p.domain.stated.Variable; name != "" && p.form != formQuantile {
		if valued(name) {
			return "", inputErrorf("the domain is for %s, which is a parameter", name)
		}
		candidates = append([]string{name}, candidates...)
	}
	usual := "x"
	if p.form == formQuantile {
		usual = "u"
	}
	switch {
	case len(candidates) > 0:
	case slices.Contains(free, usual) || len(free) == 0 && !valued(usual):
		candidates = []string{usual}
	case len(free) == 0:
		return "", inputErrorf("the formula has no variable, since %s is given as a parameter", usual)
	case len(free) > 1:
		return "", inputErrorf("%s have no value, and only one can be the variable; give the others with --param NAME=VALUE%s",
			strings.Join(free, ", "), p.jointHint(free))
	default:
		candidates = free
	}
	variable := candidates[0]
	if missing := slices.DeleteFunc(free, func(name string) bool { return name == variable }); len(missing) > 0 {
		return "", inputErrorf("%w%s", p.params.missingError(missing, p.typed, variable), p.jointHint(append([]string{variable}, missing...)))
	}
	return variable, nil
}

// missingError reports names that have no value, and what may have been meant.
func (v params) missingError(missing []string, formula *expr.Node, variables ...string) error {
	name, used := missing[0], formula.Names()
	unused := slices.DeleteFunc(v.names(), func(name string) bool { return slices.Contains(used, name) })
	mend := fmt.Sprintf("give it one with --param %s=VALUE", name)
	if meant := suggest.Closest(name, slices.Concat(unused, v.names(), variables, []string{"pi", "inf"})); meant != "" {
		mend = fmt.Sprintf("did you mean %s? If not, %s", meant, mend)
	}
	if len(missing) > 1 {
		mend += ", and likewise " + strings.Join(missing[1:min(len(missing), 10)], ", ")
	}
	return inputErrorf("%s has no value; %s", name, mend)
}

// jointHint says how to make a joint density of a formula whose names may all be coordinates, or returns "".
func (p *problem) jointHint(names []string) string {
	coordinates := []string{"x", "y", "z", "w", "r", "theta", "phi"}
	isOther := func(name string) bool { return !slices.Contains(coordinates, strings.TrimRight(name, "_0123456789")) }
	if p.form != formPDF && p.form != formLogPDF || len(names) > joint.MaxVariables || slices.ContainsFunc(names, isOther) {
		return ""
	}
	return "\nfor a joint density, give each variable a domain: --domain " + strings.Join(names, "=A,B --domain ") + "=A,B"
}

// checkConstant refuses a formula without its variable, unless it reads as the height of a uniform
// distribution. Beta(2,3) is a number, and so is 4^k/k! where k is a parameter, but neither is meant as one.
func (p *problem) checkConstant(normalized bool) error {
	names := p.typed.Names()
	if p.form == formCDF || p.form == formQuantile || slices.Contains(names, p.variable) {
		return nil
	}
	// A parameter that is also in the domain is plainly no variable, as in 1/(b - a).
	suspects := slices.DeleteFunc(names, func(name string) bool { return p.params[name] == nil || p.domain.mentions(name) })
	switch {
	case normalized && isArithmetic(p.typed), len(suspects) == 0 && isAllArithmetic(p.typed):
		return nil
	case isHeight(p.typed):
		p.notes = append(p.notes, "the formula has no variable, so the distribution is uniform")
		return nil
	}
	uniform := "write 1 for a uniform distribution"
	if p.form == formLogPDF {
		uniform = "write 0 for a uniform distribution"
	}
	if len(suspects) > 0 {
		return inputErrorf("the formula has no variable, since there is a parameter called %s; write its variable as x, or %s",
			strings.Join(suspects, " and one called "), uniform)
	}
	return inputErrorf("the formula has no variable: %s is just a number; write a formula in x, or %s", shortened(p.typed.String()), uniform)
}

// isArithmetic reports whether the last step of a formula is one that people use to write a number.
func isArithmetic(n *expr.Node) bool {
	switch n.Op() {
	case expr.Literal, expr.Symbol, expr.Add, expr.Sub, expr.Mul, expr.Div, expr.Pow, expr.Neg, "sqrt", "log", "abs":
		return true
	}
	return false
}

func isAllArithmetic(formula *expr.Node) bool {
	all := true
	formula.Rewrite(func(n *expr.Node) *expr.Node {
		all = all && isArithmetic(n)
		return n
	})
	return all
}

// isHeight reports whether a formula is like c, 1/n or 1/(b - a).
func isHeight(n *expr.Node) bool {
	isLeaf := func(n *expr.Node) bool { return len(n.Args()) == 0 }
	if n.Op() != expr.Div {
		return isLeaf(n)
	}
	above, below := n.Args()[0], n.Args()[1]
	return isLeaf(above) && (isLeaf(below) || below.Op() == expr.Sub && isLeaf(below.Args()[0]) && isLeaf(below.Args()[1]))
}
