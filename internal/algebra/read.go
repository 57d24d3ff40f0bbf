package algebra

import (
	"math"
	"strconv"

	"github.com/variate/variate/expr"
)

// A reader turns a graph into a form.
type reader struct {
	*calc
	bound map[string]*form // names that come before the calc's own
	basic bool             // write functions in terms of the few that the rules know
	done  map[*expr.Node]*form
}

// read returns the canonical form of n, with its functions as they are named.
func (c *calc) read(n *expr.Node) *form {
	return reader{calc: c, done: map[*expr.Node]*form{}}.read(n)
}

// readBasic is read in terms of the basic functions: erf for normcdf, a condition for min, and so on.
func (c *calc) readBasic(n *expr.Node) *form {
	return reader{calc: c, basic: true, done: map[*expr.Node]*form{}}.read(n)
}

// fill returns a formula of a template's placeholders, with args in their place.
func (c *calc) fill(n *expr.Node, args ...*form) *form {
	r := reader{calc: c, basic: true, bound: map[string]*form{"pi": c.pi, "e": c.e}, done: map[*expr.Node]*form{}}
	for i, arg := range args {
		r.bound[placeholder(i)] = arg
	}
	return r.read(n)
}

func (r reader) read(n *expr.Node) *form {
	f := r.done[n]
	if f != nil {
		return f
	}
	r.spend(1)
	switch n.Op() {
	case expr.Literal:
		f = r.literal(n.Value())
	case expr.Symbol:
		if f = r.bound[n.Name()]; f == nil {
			f = r.named(n.Name())
		}
	default:
		args := make([]*form, len(n.Args()))
		for i, arg := range n.Args() {
			if isExponent := n.Op() == expr.Pow && i == 1; isExponent && arg.Op() == expr.Literal {
				args[i] = r.decimal(arg.Value())
			} else {
				args[i] = r.read(arg)
			}
		}
		f = r.apply(n.Op(), args)
	}
	r.done[n] = f
	return f
}

// literal returns a typed number, or a name that is written as that number.
func (c *calc) literal(x float64) *form {
	f, size := c.decimal(x), math.Abs(x)
	handy := 0.1 < size && size < 100 // its powers and products stay short as fractions
	if f.kind != number || f == c.zero || handy && !readsAsDecimal(f.rat) {
		return f
	}
	if c.sawDecimal = true; !c.keepDecimals {
		return f
	}
	name := strconv.FormatFloat(size, 'g', -1, 64)
	if c.names[name] == nil {
		c.names[name] = c.constant(name, size)
		c.names[name].written = &written{expr.Number(size), leafCost}
	}
	return c.times(f.rat.Sign(), c.names[name])
}

// named returns what a name stands for. One without a value can be any number, except in a search,
// where it is a positive constant with no special value.
func (c *calc) named(name string) *form {
	if f := c.names[name]; f != nil {
		return f
	}
	switch {
	case name == "pi":
		return c.pi
	case name == "e":
		return c.e
	case name == "inf":
		return c.infinity
	case c.searching:
		c.names[name] = c.constant(name, Generic(name))
	default:
		c.names[name] = c.variable(name, math.Inf(-1), math.Inf(1))
	}
	return c.names[name]
}

// Generic returns the value, between 1 and 2, that a search gives to a name that has none.
func Generic(name string) float64 {
	fraction := 0.0
	for _, r := range name {
		_, fraction = math.Modf(fraction*math.E + math.Sqrt(float64(r)+0.5)*math.Phi*100)
	}
	return 1 + fraction
}

func (r reader) apply(op expr.Op, args []*form) *form {
	switch op {
	case expr.Add:
		return r.add(args...)
	case expr.Sub:
		return r.sub(args[0], args[1])
	case expr.Mul:
		return r.mul(args...)
	case expr.Div:
		return r.div(args[0], args[1])
	case expr.Neg:
		return r.neg(args[0])
	case expr.Pow:
		return r.pow(args[0], args[1])
	case "exp":
		return r.exp(args[0])
	case "sqrt":
		return r.sqrt(args[0])
	}
	if r.basic {
		if f := r.unfold(op, args); f != nil {
			return f
		}
	}
	return r.call(op, args...)
}

// unfold returns op(args) in terms of basic functions, or nil if it is one.
func (c *calc) unfold(op expr.Op, args []*form) *form {
	switch op {
	case "expm1":
		return c.sub(c.exp(args[0]), c.one)
	case "log1p":
		return c.log(c.add(c.one, args[0]))
	case "lgamma":
		return c.log(c.call("abs", c.call("gamma", args[0])))
	case "erfc":
		return c.sub(c.one, c.call("erf", args[0]))
	case "gammaincc":
		return c.sub(c.one, c.call("gammainc", args...))
	case "norminv":
		return c.mul(c.sqrt(c.two), c.call("erfinv", c.sub(c.times(2, args[0]), c.one)))
	case "beta":
		return nil
	}
	if definition := template(op, len(args)).Definition(); definition != nil {
		return c.fill(definition, args...)
	}
	return nil
}
