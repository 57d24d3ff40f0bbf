package algebra

import (
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/special"
)

// witnessCount is enough to tell branches apart, and few enough to cost less than the algebra.
const witnessCount = 7

// A witness holds the values of a form at the sample points of its variable.
type witness [witnessCount]float64

func uniformWitness(value float64) (w witness) {
	for i := range w {
		w[i] = value
	}
	return w
}

// variable returns a new variable on the open range from low to high.
func (c *calc) variable(name string, low, high float64) *form {
	points := slices.DeleteFunc(slices.Clone(c.typical), func(x float64) bool { return !(low < x && x < high) })
	if len(points) < witnessCount {
		points = Spread(low, high, witnessCount)
	}
	var w witness
	for i := range w {
		w[i] = points[i*(len(points)-1)/(witnessCount-1)]
	}
	return c.newSymbol(name, true, span{low, high}, w)
}

// Spread returns count ascending points between low and high, within a few units of 0 or of the
// finite end if the range is infinite. They are skewed, so as to miss round numbers and symmetries.
func Spread(low, high float64, count int) []float64 {
	points := make([]float64, count)
	for i := range points {
		t := (float64(i) + 0.4321) / float64(count)
		switch {
		case isFinite(low) && isFinite(high):
			points[i] = low*(1-t) + high*t
		case isFinite(low):
			points[i] = low + t/(1-t)/3*max(1, math.Abs(low)/16)
		case isFinite(high):
			points[i] = high - (1-t)/t/3*max(1, math.Abs(high)/16)
		default:
			points[i] = math.Log(t / (1 - t))
		}
	}
	return points
}

// value returns the value of a constant.
func (c *calc) value(f *form) float64 { return c.witness(f)[witnessCount/2] }

func (c *calc) witness(f *form) *witness {
	if f.values != nil {
		return f.values
	}
	c.spend(2)
	var w witness
	args := make([]float64, len(f.args))
	for i := range w {
		if i > 0 && !f.varies {
			w[i] = w[0]
			continue
		}
		for j, arg := range f.args {
			args[j] = c.witness(arg)[i]
		}
		w[i] = c.evaluate(f, args)
	}
	f.values = &w
	return f.values
}

// evaluate applies the outermost operation of f to args.
func (c *calc) evaluate(f *form, args []float64) float64 {
	switch f.kind {
	case sum:
		return total(args)
	case call:
		return evaluator(f.op, len(args)).Eval(args...)
	case power:
		if f.args[0] == c.e {
			return special.Exp(args[1])
		}
		return special.Pow(args[0], args[1])
	}
	value, _ := f.rat.Float64()
	for _, arg := range args {
		value *= arg
	}
	return value
}

// total adds terms, and takes a result that is only their rounding as 0.
func total(terms []float64) float64 {
	const rounding = 0x1p-49 // 8 ulp
	var result, largest float64
	for _, term := range terms {
		result, largest = result+term, max(largest, math.Abs(term))
	}
	if math.Abs(result) < rounding*largest {
		return 0
	}
	return result
}

// isZero reports whether f is 0, in form or at all its witnesses.
func (c *calc) isZero(f *form) bool {
	switch f.kind {
	case sum:
		return c.searching && *c.witness(f) == witness{}
	case product:
		return slices.ContainsFunc(f.args, c.isZero)
	}
	return f == c.zero
}

// agreement returns at how many witnesses f and g have the same value, to the six digits or so that
// outlast the cancellation in a plain formula.
func (c *calc) agreement(f, g *form) int {
	fs, gs := c.witness(f), c.witness(g)
	spread := math.Abs(gs[witnessCount/2+1] - gs[witnessCount/2-1])
	count := 0
	for i := range fs {
		if math.Abs(fs[i]-gs[i]) <= 1e-6*spread+1e-9*math.Abs(gs[i]) {
			count++
		}
	}
	return count
}

// matching returns the first candidate that takes the values of want, or nil. One witness may
// differ, since the outermost may be lost to rounding.
func (c *calc) matching(want *form, candidates ...*form) *form {
	var best *form
	least := witnessCount - 1
	for _, f := range candidates {
		if count := c.agreement(f, want); count >= least {
			best, least = f, count+1
		}
	}
	return best
}

type signature struct {
	op    expr.Op
	arity int
}

// evaluators caches a tape for each signature.
var evaluators sync.Map

func evaluator(op expr.Op, arity int) *expr.Tape {
	if cached, ok := evaluators.Load(signature{op, arity}); ok {
		return cached.(*expr.Tape)
	}
	node := template(op, arity)
	tape, _ := expr.Compile(node, node.Names()...) // every name is a variable, so it cannot fail
	evaluators.Store(signature{op, arity}, tape)
	return tape
}

// template returns op applied to placeholders.
func template(op expr.Op, arity int) *expr.Node {
	args := make([]*expr.Node, arity)
	for i := range args {
		args[i] = expr.Name(placeholder(i))
	}
	return expr.Apply(op, args...)
}

// placeholder returns a name that no formula can hold.
func placeholder(i int) string { return "#" + strconv.Itoa(i) }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
