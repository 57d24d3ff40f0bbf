package eval

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/wide"
)

// mostDegree is the highest degree that is recognized. Beyond it, even 30 digits cancel.
const mostDegree = 24

// markPolynomials gives its coefficients to each sum of powers of the variable that is not just part
// of a longer one. Its terms may cancel, as in x⁴ − 400x³ + ..., which plain intervals cannot see.
func (t *Tape) markPolynomials() {
	degrees := make([]int, len(t.steps))
	inner := make([]bool, len(t.steps))
	for i := range t.steps {
		s := &t.steps[i]
		if degrees[i] = t.degree(s, degrees); degrees[i] >= 0 && s.isSum() {
			inner[s.args[0]], inner[s.args[1]] = true, true
		}
	}
	known := map[Slot]enclosure.Polynomial{}
	for i := range t.steps {
		if s := &t.steps[i]; degrees[i] >= 2 && s.isSum() && !inner[i] && t.varyingTerms(Slot(i), mostDegree) >= 2 {
			coefficients := t.coefficients(Slot(i), known)
			s.polynomial = &coefficients
		}
	}
}

func (s *step) isSum() bool { return s.f != nil && (s.f.Name == opAdd || s.f.Name == opSub) }

// varyingTerms counts the terms of a sum that are not constant, up to 2.
func (t *Tape) varyingTerms(i Slot, depth int) int {
	switch s := &t.steps[i]; {
	case s.constant != nil:
		return 0
	case !s.isSum() || depth == 0:
		return 1
	default:
		if count := t.varyingTerms(s.args[1], depth-1); count < 2 {
			return count + t.varyingTerms(s.args[0], depth-1)
		}
		return 2
	}
}

// degree returns the degree of s as a polynomial in the variable, or −1 if it is none.
func (t *Tape) degree(s *step, degrees []int) int {
	switch {
	case s.constant != nil && (s.constant.wide.IsInf() || s.constant.wide.IsNaN()):
		return -1
	case s.constant != nil:
		return 0
	case s.f == nil:
		return 1
	}
	a, b, degree := degrees[s.args[0]], degrees[s.args[1]], -1
	k := t.steps[s.args[1]].constant
	switch op := s.f.Name; {
	case op == opNeg:
		degree = a
	case a < 0 || b < 0:
	case op == opAdd || op == opSub:
		degree = max(a, b)
	case op == opMul:
		degree = a + b
	case op == opDiv && k != nil && k.value != 0:
		degree = a
	case op == opPow && k != nil && k.value >= 0 && k.value <= mostDegree && k.value == math.Floor(k.value):
		degree = a * int(k.value)
	}
	if degree > mostDegree {
		return -1
	}
	return degree
}

// coefficients returns those of a step that has a degree.
func (t *Tape) coefficients(i Slot, known map[Slot]enclosure.Polynomial) enclosure.Polynomial {
	s := &t.steps[i]
	switch {
	case s.constant != nil:
		return enclosure.Polynomial{s.constant.wide}
	case s.f == nil:
		return enclosure.Polynomial{{}, wide.From(1)}
	case known[i] != nil:
		return known[i]
	}
	minusOne := enclosure.Polynomial{wide.From(-1)}
	p := t.coefficients(s.args[0], known)
	switch s.f.Name {
	case opNeg:
		p = p.Times(minusOne)
	case opAdd:
		p = p.Plus(t.coefficients(s.args[1], known))
	case opSub:
		p = p.Plus(t.coefficients(s.args[1], known).Times(minusOne))
	case opMul:
		p = p.Times(t.coefficients(s.args[1], known))
	case opDiv:
		p = p.Times(enclosure.Polynomial{wide.From(1).Div(t.steps[s.args[1]].constant.wide)})
	case opPow:
		base := p
		p = enclosure.Polynomial{wide.From(1)}
		for range int(t.steps[s.args[1]].constant.value) {
			p = p.Times(base)
		}
	}
	known[i] = p
	return p
}
