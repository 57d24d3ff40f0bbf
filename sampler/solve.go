package sampler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/algebra"
	"github.com/variate/variate/internal/law"
)

// solve sets the parameter name to the value that makes the mass 1.
func (p *problem) solve(ctx context.Context, name string) error {
	switch {
	case p.params[name] != nil:
		return inputErrorf("%s is both given a value and solved for; leave out one", name)
	case p.form == formQuantile:
		return inputErrorf("a quantile function always has mass 1, so %s cannot be solved for", name)
	case !slices.Contains(p.typed.Names(), name) && !p.domain.mentions(name):
		return inputErrorf("%s is to be solved for, but is in neither the formula nor the domain", name)
	}
	s := &massEquation{ctx: ctx, problem: p, name: name, trials: map[float64]trial{}}
	value, err := s.onlySolution()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		return err
	}
	solved, err := p.with(name, value)
	if err != nil {
		return err
	}
	*p = *solved
	p.notes = append(p.notes, fmt.Sprintf("%s = %v makes the mass 1", name, value))
	return nil
}

func (d domain) mentions(name string) bool {
	return d.given() && slices.Contains(append(d.stated.Low.Names(), d.stated.High.Names()...), name)
}

// readOpenDomain is readOnlyDomain, but leaves the ends to be worked out later if they hold the name to solve for.
func (s *spec) readOpenDomain(values params) (domain, error) {
	if s.solve != "" && values[s.solve] == nil && len(s.domains) == 1 && s.domains[0].ends == nil {
		stated, err := expr.ParseDomain(s.domains[0].text, append(values.names(), s.solve)...)
		if open := (domain{Range: wholeLine.Range, stated: stated}); err == nil && open.mentions(s.solve) {
			return open, nil
		}
	}
	return s.readOnlyDomain(values)
}

// with returns a copy of p in which a parameter has the given value.
func (p *problem) with(name string, value float64) (*problem, error) {
	q := *p
	q.params = maps.Clone(p.params)
	q.params[name] = expr.Number(value)
	var err error
	if p.domain.mentions(name) {
		q.domain, err = statedDomain{ends: &p.domain.stated}.read(q.params)
	}
	return &q, err
}

// A massEquation asks for the values of one parameter at which a problem has mass 1.
type massEquation struct {
	ctx     context.Context
	problem *problem
	name    string
	trials  map[float64]trial
}

// A trial is the law at one value of the parameter, or why there is none.
type trial struct {
	law law.Law
	err error
}

// maxTrials bounds the laws that are built, each in some milliseconds.
const maxTrials = 300

var errTooManyTrials = errors.New("too many trials")

func (s *massEquation) try(value float64) trial {
	t, known := s.trials[value]
	if known {
		return t
	}
	if len(s.trials) >= maxTrials {
		return trial{err: errTooManyTrials}
	}
	var p *problem
	if p, t.err = s.problem.with(s.name, value); t.err == nil {
		t.law, t.err = p.law(s.ctx)
	}
	if t.err != nil {
		t.law = nil
	}
	s.trials[value] = t
	return t
}

// logMass is infinite where the mass is infinite or 0, and NaN where the formula has another fault.
func (s *massEquation) logMass(value float64) float64 {
	switch t := s.try(value); {
	case t.err == nil:
		return t.law.Summary().LogMass
	case isRefusal(t.err, law.InfiniteMass):
		return math.Inf(1)
	case isRefusal(t.err, law.NoMass):
		return math.Inf(-1)
	}
	return math.NaN()
}

func isRefusal(err error, reason law.Reason) bool {
	var refusal *law.Refusal
	return errors.As(err, &refusal) && refusal.Reason == reason
}

func (s *massEquation) isSolution(value float64) bool {
	t := s.try(value)
	return t.err == nil && isNormalized(t.law.Summary())
}

func (s *massEquation) onlySolution() (float64, error) {
	degree := degreeIn(s.problem.typed, s.name, map[*expr.Node]float64{})
	if math.Abs(degree) == 1 && s.problem.form != formLogPDF && !s.problem.domain.mentions(s.name) {
		return s.factor(degree)
	}
	solutions := s.search()
	switch {
	case len(solutions) > 1:
		if value, ok := s.startingAtZero(solutions[0], solutions[len(solutions)-1]); ok {
			return value, nil
		}
		return 0, s.several(solutions)
	case len(s.trials) >= maxTrials:
		return 0, law.Refuse(law.OverLimit, math.NaN(), "%d trials did not settle which value of %s makes the mass 1", maxTrials, s.name).
			Advise("give it a value with --param %s=VALUE", s.name)
	case len(solutions) == 0:
		return 0, s.none()
	}
	return solutions[0], nil
}

// degreeIn returns the d for which f is name^d times something without name, as far as products,
// sums and conditions show it, and else NaN.
func degreeIn(f *expr.Node, name string, known map[*expr.Node]float64) float64 {
	if degree, ok := known[f]; ok {
		return degree
	}
	var degrees []float64
	for _, arg := range f.Args() {
		degrees = append(degrees, degreeIn(arg, name, known))
	}
	isZero := func(i int) bool { return f.Args()[i].Op() == expr.Literal && f.Args()[i].Value() == 0 }
	degree := math.NaN()
	switch op := f.Op(); {
	case op == expr.Symbol && f.Name() == name:
		degree = 1
	case !slices.ContainsFunc(degrees, func(d float64) bool { return d != 0 }):
		degree = 0
	case op == expr.Mul:
		degree = degrees[0] + degrees[1]
	case op == expr.Div:
		degree = degrees[0] - degrees[1]
	case op == expr.Neg, (op == expr.Add || op == expr.Sub) && degrees[0] == degrees[1]:
		degree = degrees[0]
	case op == expr.If && degrees[0] == 0 && (degrees[1] == degrees[2] || isZero(2)):
		degree = degrees[1]
	case op == expr.If && degrees[0] == 0 && isZero(1):
		degree = degrees[2]
	}
	known[f] = degree
	return degree
}

// factor solves for a parameter that multiplies or divides the whole formula.
func (s *massEquation) factor(degree float64) (float64, error) {
	sign := 1.0
	if s.try(1).err != nil && s.try(-1).err == nil {
		sign = -1
	}
	t := s.try(sign)
	if t.err != nil {
		return 0, t.err
	}
	summary := t.law.Summary()
	value := sign * math.Pow(summary.Mass, -degree)
	if !(math.Abs(value) > 0x1p-1022 && math.Abs(value) < math.MaxFloat64) {
		return 0, law.Refuse(law.NotNormalized, math.NaN(), "no float64 value of %s makes the mass 1: at %s = %g it is %s",
			s.name, s.name, sign, massText(summary)).Advise("give --param %s=%g to have it normalized", s.name, sign)
	}
	return snapped(value), nil
}

// startingAtZero solves for a constant that is added to a CDF, as in c + atan(x)/pi. Any two values
// a and b give it mass 1, but only one lets it rise from 0 to 1.
func (s *massEquation) startingAtZero(a, b float64) (float64, bool) {
	tape := s.problem.compile(s.problem.typed, s.problem.variable, s.name)
	if s.problem.form != formCDF || tape == nil {
		return 0, false
	}
	start := func(value float64) float64 {
		l := s.try(value).law
		median := l.Quantile(0.5, false)
		return tape.Eval(median, value) - l.Tail(median, false)
	}
	if !(math.Abs(start(b)-start(a)) > promisedError) {
		return 0, false
	}
	value := snapped(a - start(a)*(b-a)/(start(b)-start(a)))
	return value, s.isSolution(value) && math.Abs(start(value)) <= promisedError
}

// snapped returns the simple fraction that a computed value is but for the quadrature's error, or else the value.
func snapped(value float64) float64 {
	value, _ = algebra.NearFraction(value, quadratureError)
	return value
}

func isFraction(value float64) bool {
	_, ok := algebra.NearFraction(value, 0)
	return ok
}

func (s *massEquation) several(solutions []float64) error {
	const mostListed = 5
	slices.SortFunc(solutions, func(a, b float64) int { return cmp.Or(cmp.Compare(math.Abs(a), math.Abs(b)), cmp.Compare(b, a)) })
	listed := solutions[:min(len(solutions), mostListed)]
	slices.Sort(listed)
	var texts []string
	for _, value := range listed {
		texts = append(texts, strconv.FormatFloat(value, 'g', 12, 64))
	}
	if len(solutions) > mostListed {
		texts = append(texts, "and more")
	}
	return law.Refuse(law.NotNormalized, math.NaN(), "several values of %s make the mass 1: %s", s.name, strings.Join(texts, ", ")).
		Advise("choose one with --param %s=VALUE", s.name)
}

// none says how near the mass comes to 1, or else what is wrong at a plain value.
func (s *massEquation) none() error {
	nearest := math.NaN()
	for _, value := range slices.Sorted(maps.Keys(s.trials)) {
		if s.trials[value].err == nil && (math.IsNaN(nearest) || math.Abs(s.logMass(value)) < math.Abs(s.logMass(nearest))) {
			nearest = value
		}
	}
	if math.IsNaN(nearest) {
		return fmt.Errorf("no value of %s was found that gives a distribution; with %s = 1, %w", s.name, s.name, s.try(1).err)
	}
	return law.Refuse(law.NotNormalized, math.NaN(), "no value of %s was found that makes the mass 1; the nearest is %s, at %s = %.6g",
		s.name, massText(s.try(nearest).law.Summary()), s.name, nearest).
		Advise("give it a value with --param %s=VALUE, and the formula is normalized", s.name)
}
