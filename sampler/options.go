package sampler

import (
	"context"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/rng"
)

// An Option adds to the description of a distribution.
type Option func(*spec)

// A spec is the one description of a distribution, as its options left it. Nothing in it is checked yet.
type spec struct {
	ctx       context.Context
	domains   []statedDomain
	params    []statedParam
	solve     string
	strict    bool
	breaks    []float64
	method    string
	proposal  string
	bound     *float64
	squeeze   string
	generator string

	sequential rng.Kind // what generator names, once checked; nil for Philox
}

// A statedDomain is given either by its ends or as text.
type statedDomain struct {
	ends *expr.Domain
	text string
}

// A statedParam is given either by its value or as text.
type statedParam struct {
	name  string
	value *expr.Node
	text  string
}

func newSpec(options []Option) *spec {
	s := &spec{ctx: context.Background(), method: autoMethod}
	for _, option := range options {
		if option != nil {
			option(s)
		}
	}
	return s
}

// On restricts the distribution to the values from low to high, either of which may be infinite.
// Without a domain, a formula holds wherever it is defined.
func On(low, high float64) Option {
	ends := &expr.Domain{Low: expr.Number(low), High: expr.Number(high)}
	return func(s *spec) { s.domains = append(s.domains, statedDomain{ends: ends}) }
}

// Domain is like [On] for a domain in text, such as "0,2*pi", "[0, ∞)" or "x > 0". A joint density
// takes one for each variable, such as "y=-1,1".
func Domain(text string) Option {
	return func(s *spec) { s.domains = append(s.domains, statedDomain{text: text}) }
}

// Param gives a value to a name in the formula.
func Param(name string, value float64) Option {
	return func(s *spec) { s.params = append(s.params, statedParam{name: name, value: expr.Number(value)}) }
}

// ParamFormula is like [Param] for a formula of constants and earlier parameters, such as "2*pi".
func ParamFormula(name, formula string) Option {
	return func(s *spec) { s.params = append(s.params, statedParam{name: name, text: formula}) }
}

// Solve gives the parameter name the value that makes the mass 1.
func Solve(name string) Option { return func(s *spec) { s.solve = name } }

// Strict refuses a mass that is not within 1e-9 of 1, in place of normalizing it.
func Strict() Option { return func(s *spec) { s.strict = true } }

// Breaks tells [PDFFunc] and [CDFFunc] where the function has a peak, a kink, a jump or a pole.
// Formulas need none.
func Breaks(points ...float64) Option {
	return func(s *spec) { s.breaks = append(s.breaks, points...) }
}

// Method picks how draws are made: "auto" (the default), "table", "inverse", "root", "rejection",
// "envelope", "ars" or "composition".
func Method(name string) Option { return func(s *spec) { s.method = name } }

// Proposal gives the method "rejection" a density G to draw candidates from. The default is 1.
func Proposal(formula string) Option { return func(s *spec) { s.proposal = formula } }

// Bound gives the method "rejection" a constant c with f ≤ c·G, for f and G as typed. It is
// verified. The default is the least such constant.
func Bound(c float64) Option { return func(s *spec) { s.bound = &c } }

// Squeeze gives the method "rejection" a cheap formula L with L ≤ f. It is verified.
func Squeeze(formula string) Option { return func(s *spec) { s.squeeze = formula } }

// Generator picks the source of randomness behind a [Stream]: "philox" (the default), "pcg",
// "chacha8", "mt19937", "lcg", "mlcg", or "lcg:A,C,M" for any linear congruential generator.
func Generator(name string) Option { return func(s *spec) { s.generator = name } }

// Context lets ctx cancel the building of the distribution, which then fails with ctx's error.
func Context(ctx context.Context) Option {
	return func(s *spec) {
		if ctx != nil {
			s.ctx = ctx
		}
	}
}
