// Package algebra is the symbolic engine. It reads a formula into a canonical form with exact
// rationals, and there simplifies, integrates, takes limits and solves equations by general rules.
//
// Simplifying uses only what is proven. The searches also use witnesses: each variable carries a
// few sample values, and so each form has values that decide a sign or pick a branch. What a search
// returns is therefore a candidate, which the caller holds against numbers before it trusts it.
package algebra

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/variate/variate/expr"
)

// kind is the sort of a form. The order is that in which factors are written.
type kind uint8

const (
	number  kind = iota // rat
	symbol              // name
	sum                 // args are two or more unlike terms, none a sum
	call                // op on args
	power               // args are the base and the exponent; exp(z) is a power of e
	product             // rat times args, which have distinct bases and are no products
)

// A form is a formula in canonical form. Within one calc, equal forms are the same pointer.
type form struct {
	kind   kind
	rat    *big.Rat
	name   string
	op     expr.Op
	args   []*form
	id     int
	size   int  // of the tree, counting shared parts each time
	varies bool // it holds a variable

	// What has been worked out about it.
	monomial, primitive, expanded, factored, simplest *form

	content *big.Rat
	values  *witness
	span    *span
	written *written
}

const (
	// maxSize bounds a form's tree, so that walks need no memory. Nobody reads a formula of this size.
	maxSize = 3000
	// maxBits bounds a rational. The product of the two most extreme floats fits.
	maxBits = 4400
	// maxWhole bounds the floats that are taken as ints, on any machine.
	maxWhole = 1 << 30
)

// A calc holds the forms of one calculation, and what is left of its budget.
type calc struct {
	forms map[string]*form
	key   []byte
	count int
	steps int

	// searching lets witnesses decide what is not proven, and takes isolated points as of no account.
	searching bool
	// keepDecimals reads each unwieldy number as a name; sawDecimal says that there was one.
	keepDecimals, sawDecimal bool
	// reciprocalRoots solves quadratics for 1/x; sawQuadratic says that there was one to solve.
	reciprocalRoots, sawQuadratic bool

	names   map[string]*form
	typical []float64 // ascending values of the variable that witnesses are drawn from

	slopes, integrals map[[2]*form]*form // by form and variable

	zero, one, minusOne, two, half *form
	e, pi, infinity, undefined     *form
}

func newCalc() *calc {
	c := &calc{
		forms: map[string]*form{}, names: map[string]*form{}, steps: math.MaxInt,
		slopes: map[[2]*form]*form{}, integrals: map[[2]*form]*form{},
	}
	c.zero, c.one, c.minusOne, c.two, c.half = c.integer(0), c.integer(1), c.integer(-1), c.integer(2), c.ratio(1, 2)
	c.pi, c.e = c.constant("pi", math.Pi), c.constant("e", math.E)
	c.infinity, c.undefined = c.constant("inf", math.Inf(1)), c.constant("nan", math.NaN())
	return c
}

// overBudget is the panic that unwinds a calculation. It never leaves the package: see within.
type overBudget struct{}

func (c *calc) spend(steps int) {
	if c.steps -= steps; c.steps < 0 {
		panic(overBudget{})
	}
}

func (c *calc) spent() int { return math.MaxInt - c.steps }

// within runs work on at most the given steps of what is left, and abandons it if they run out.
func (c *calc) within(steps int, work func()) {
	reserve := max(c.steps-steps, 0)
	c.steps -= reserve
	defer func() {
		c.steps = max(c.steps, 0) + reserve
		if r := recover(); r != nil && r != (overBudget{}) {
			panic(r)
		}
	}()
	work()
}

// intern returns the one form with these parts. It keeps rat and args, which must not change.
func (c *calc) intern(k kind, op expr.Op, rat *big.Rat, args []*form) *form {
	c.spend(1 + len(args))
	key := append(append(c.key[:0], byte(k)), op...)
	if rat != nil {
		bits := rat.Num().BitLen() + rat.Denom().BitLen()
		if bits > maxBits {
			panic(overBudget{})
		}
		c.spend(bits / 64)
		key = appendInt(appendInt(key, rat.Num()), rat.Denom())
	}
	key = append(key, 0)
	for _, arg := range args {
		key = binary.AppendUvarint(key, uint64(arg.id))
	}
	c.key = key
	if f := c.forms[string(key)]; f != nil {
		return f
	}
	c.count++
	f := &form{kind: k, op: op, rat: rat, args: args, id: c.count, size: 1}
	for _, arg := range args {
		f.size += arg.size
		f.varies = f.varies || arg.varies
	}
	if f.size > maxSize {
		panic(overBudget{})
	}
	c.forms[string(key)] = f
	return f
}

func appendInt(key []byte, n *big.Int) []byte {
	key = binary.AppendVarint(key, int64(n.Sign()*len(n.Bits())))
	for _, word := range n.Bits() {
		key = binary.AppendUvarint(key, uint64(word))
	}
	return key
}

// newSymbol returns a symbol that differs from all others, even from those of the same name.
func (c *calc) newSymbol(name string, varies bool, s span, values witness) *form {
	c.count++
	return &form{kind: symbol, name: name, id: c.count, size: 1, varies: varies, span: &s, values: &values}
}

func (c *calc) constant(name string, value float64) *form {
	return c.newSymbol(name, false, span{value, value}, uniformWitness(value))
}

// standIn returns a new variable that takes the values of f.
func (c *calc) standIn(name string, f *form) *form {
	s := c.bounds(f)
	switch c.sign(f) {
	case 1:
		s.low = max(s.low, 0)
	case -1:
		s.high = min(s.high, 0)
	}
	return c.newSymbol(name, true, s, *c.witness(f))
}

func (f *form) is(op expr.Op) bool { return f.kind == call && f.op == op }

func (f *form) isInteger() bool { return f.kind == number && f.rat.IsInt() }

func (f *form) isEven() bool { return f.isInteger() && f.rat.Num().Bit(0) == 0 }

// small returns f as an int, if it is an integer of at most the given magnitude.
func (f *form) small(limit int) (int, bool) {
	if !f.isInteger() || !f.rat.Num().IsInt64() {
		return 0, false
	}
	n := f.rat.Num().Int64()
	return int(n), -int64(limit) <= n && n <= int64(limit)
}

// terms returns the terms of a sum, or else f alone.
func (f *form) terms() []*form {
	if f.kind == sum {
		return f.args
	}
	return []*form{f}
}

// factors returns the factors of f apart from its rational coefficient.
func (f *form) factors() []*form {
	switch f.kind {
	case number:
		return nil
	case product:
		return f.args
	}
	return []*form{f}
}

func (c *calc) coefficient(f *form) *big.Rat {
	if f.rat != nil {
		return f.rat
	}
	return c.one.rat
}

// monomial returns f without its rational coefficient.
func (c *calc) monomial(f *form) *form {
	switch {
	case f.kind == number:
		return c.one
	case f.kind != product:
		return f
	case f.monomial == nil:
		f.monomial = c.assemble(c.one.rat, f.args)
	}
	return f.monomial
}

// asPower returns the base and exponent of any form.
func (c *calc) asPower(f *form) (base, exponent *form) {
	if f.kind == power {
		return f.args[0], f.args[1]
	}
	return f, c.one
}

// find returns the first part of f, innermost first, that passes the test, or nil.
func (f *form) find(test func(*form) bool) *form {
	for _, arg := range f.args {
		if found := arg.find(test); found != nil {
			return found
		}
	}
	if test(f) {
		return f
	}
	return nil
}

// parts returns the distinct parts of f that pass the test, outermost first.
func (f *form) parts(test func(*form) bool) []*form {
	var found []*form
	f.find(func(g *form) bool {
		if test(g) && !slices.Contains(found, g) {
			found = append(found, g)
		}
		return false
	})
	slices.Reverse(found)
	return found
}

func (f *form) has(part *form) bool {
	return f.find(func(g *form) bool { return g == part }) != nil
}

// calls reports whether f applies one of ops.
func (f *form) calls(ops ...expr.Op) bool {
	return f.find(func(g *form) bool { return g.kind == call && slices.Contains(ops, g.op) }) != nil
}

// compare orders forms as they are written: constants first, then by rising powers.
func (c *calc) compare(f, g *form) int {
	if f == g {
		return 0
	}
	if f.varies != g.varies {
		if f.varies {
			return 1
		}
		return -1
	}
	if f.kind == product || g.kind == product {
		return cmp.Or(c.compareLists(f.factors(), g.factors()), c.coefficient(f).Cmp(c.coefficient(g)))
	}
	if f.kind == power || g.kind == power || f == c.e || g == c.e {
		return c.comparePowers(f, g)
	}
	if f.kind == number && g.kind == number {
		return f.rat.Cmp(g.rat)
	}
	if order := cmp.Or(cmp.Compare(f.kind, g.kind), cmp.Compare(f.name, g.name), cmp.Compare(f.op, g.op)); order != 0 {
		return order
	}
	return cmp.Or(c.compareLists(f.args, g.args), cmp.Compare(f.id, g.id))
}

// comparePowers goes by base, then by exponent, but puts exponentials last.
func (c *calc) comparePowers(f, g *form) int {
	fBase, fExponent := c.asPower(f)
	gBase, gExponent := c.asPower(g)
	switch {
	case fBase == gBase:
		return c.compare(fExponent, gExponent)
	case fBase == c.e:
		return 1
	case gBase == c.e:
		return -1
	}
	return c.compare(fBase, gBase)
}

// compareLists starts from the last entries, which matter most.
func (c *calc) compareLists(fs, gs []*form) int {
	for i := 1; i <= min(len(fs), len(gs)); i++ {
		if order := c.compare(fs[len(fs)-i], gs[len(gs)-i]); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(fs), len(gs))
}
