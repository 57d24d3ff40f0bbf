package joint

import (
	"math"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/wide"
)

// Intervals take each use of a variable for a new one, so they see no lower bound for
// x² − 1.6xy + y² where x and y are large. They do for (x − 0.8y)² + 0.36y². This file rewrites every
// definite quadratic in that way. Its unknowns are the variables, or other parts such as log(x).

// mostUnknowns bounds the size of a quadratic. The unknown 0 is the number 1.
const mostUnknowns = 9

// A quadratic is Σ q[i][j]·zᵢ·zⱼ, with q symmetric.
type quadratic [mostUnknowns][mostUnknowns]wide.Float

// A squarer reads one sum.
type squarer struct {
	unknowns []*expr.Node
	visits   int
	failed   bool
}

// completeSquares returns a formula of the same value, to 30 digits, with tighter enclosures.
func completeSquares(f *expr.Node) *expr.Node {
	done := map[*expr.Node]*expr.Node{}
	var visit func(n *expr.Node) *expr.Node
	visit = func(n *expr.Node) *expr.Node {
		if done[n] != nil {
			return done[n]
		}
		done[n] = n
		if whole, ok := squared(n, visit); ok {
			done[n] = whole
		} else if len(n.Args()) > 0 {
			args := make([]*expr.Node, len(n.Args()))
			for i, arg := range n.Args() {
				args[i] = visit(arg)
			}
			done[n] = expr.Apply(n.Op(), args...)
		}
		return done[n]
	}
	return visit(f)
}

// squared returns the sum n as squares, if that gains anything. Its other parts go through rewrite.
func squared(n *expr.Node, rewrite func(*expr.Node) *expr.Node) (*expr.Node, bool) {
	if n.Op() != expr.Add && n.Op() != expr.Sub {
		return nil, false
	}
	s := &squarer{unknowns: []*expr.Node{expr.Number(1)}}
	q := s.read(n)
	if s.failed || q.degree() < 2 {
		return nil, false
	}
	for i, unknown := range s.unknowns {
		s.unknowns[i] = rewrite(unknown)
	}
	return s.write(q)
}

// read returns n as a quadratic.
func (s *squarer) read(n *expr.Node) *quadratic {
	const mostVisits = 400 // shared parts are read again at each use
	q, args := new(quadratic), n.Args()
	if s.visits++; s.visits > mostVisits {
		s.failed = true
		return q
	}
	if value, ok := constant(n); ok {
		q[0][0] = value
		return q
	}
	switch n.Op() {
	case expr.Add:
		return s.read(args[0]).plus(s.read(args[1]), wide.From(1))
	case expr.Sub:
		return s.read(args[0]).plus(s.read(args[1]), wide.From(-1))
	case expr.Neg:
		return q.plus(s.read(args[0]), wide.From(-1))
	case expr.Mul:
		return s.product(args[0], args[1])
	case expr.Div:
		if divisor, ok := constant(args[1]); ok && divisor.Sign() != 0 {
			return q.plus(s.read(args[0]), wide.From(1).Div(divisor))
		}
	case expr.Pow:
		if power, ok := constant(args[1]); ok && power.Cmp(wide.From(2)) == 0 {
			return s.product(args[0], args[0])
		}
	}
	return s.unknown(n)
}

// constant returns the value of a formula without variables, if it is one of ordinary size.
func constant(n *expr.Node) (wide.Float, bool) {
	tape, err := compile.Tape(n)
	if err != nil {
		return wide.Float{}, false
	}
	value := tape.EvalWide()
	return value, math.Abs(value.Float64()) < 1e100
}

// unknown returns n as an unknown of its own.
func (s *squarer) unknown(n *expr.Node) *quadratic {
	q, i := new(quadratic), 1
	for i < len(s.unknowns) && !s.unknowns[i].Same(n) {
		i++
	}
	if i == mostUnknowns {
		s.failed = true
		return q
	}
	if i == len(s.unknowns) {
		s.unknowns = append(s.unknowns, n)
	}
	q[0][i], q[i][0] = wide.From(0.5), wide.From(0.5)
	return q
}

// product returns a·b. A factor whose degree is too high becomes an unknown.
func (s *squarer) product(a, b *expr.Node) *quadratic {
	p, q := s.read(a), s.read(b)
	switch {
	case p.degree() == 0:
		return new(quadratic).plus(q, p[0][0])
	case q.degree() == 0:
		return new(quadratic).plus(p, q[0][0])
	}
	if p.degree() == 2 {
		p = s.unknown(a)
	}
	if q.degree() == 2 {
		q = s.unknown(b)
	}
	r := new(quadratic)
	for i := range r {
		for j := range r {
			r[i][j] = p.linear(i).Mul(q.linear(j)).Add(p.linear(j).Mul(q.linear(i))).Ldexp(-1)
		}
	}
	return r
}

// plus adds c·p to q, and returns q.
func (q *quadratic) plus(p *quadratic, c wide.Float) *quadratic {
	for i := range q {
		for j := range q {
			q[i][j] = q[i][j].Add(p[i][j].Mul(c))
		}
	}
	return q
}

// linear returns the coefficient of the unknown i alone.
func (q *quadratic) linear(i int) wide.Float {
	if i == 0 {
		return q[0][0]
	}
	return q[0][i].Ldexp(1)
}

func (q *quadratic) degree() int {
	degree := 0
	for i := range q {
		for j := range q {
			if q[i][j].Sign() != 0 {
				degree = max(degree, min(i, 1)+min(j, 1))
			}
		}
	}
	return degree
}

// write takes a square out of q for each unknown that has one, as in an LDLᵀ factorization, and
// adds what is left. It fails unless the squares have one sign and take in some other term.
func (s *squarer) write(q *quadratic) (*expr.Node, bool) {
	sum, sign, gained := expr.Number(0), 0, false
	add := func(to *expr.Node, c wide.Float, factor *expr.Node) *expr.Node {
		if c.Sign() == 0 {
			return to
		}
		hi, lo := c.Split()
		return expr.Apply(expr.Add, expr.Apply(expr.Mul, expr.Apply(expr.Add, expr.Number(hi), expr.Number(lo)), factor), to)
	}
	for k := 1; k < len(s.unknowns); k++ {
		pivot, row, base := q[k][k], q[k], expr.Number(0)
		if pivot.Sign() == 0 || pivot.RelativeNoise() > 1e-6 { // or it is 0 but for rounding
			continue
		}
		if pivot.Sign() == -sign {
			return nil, false
		}
		sign = pivot.Sign()
		for i, unknown := range s.unknowns {
			base, gained = add(base, row[i].Div(pivot), unknown), gained || i != k && row[i].Sign() != 0
			for j := range s.unknowns {
				if q[i][j] = q[i][j].Sub(row[i].Mul(row[j]).Div(pivot)); i == k || j == k {
					q[i][j] = wide.Float{}
				}
			}
		}
		sum = add(sum, pivot, expr.Apply(expr.Pow, base, expr.Number(2)))
	}
	for i, a := range s.unknowns {
		for j, b := range s.unknowns[:i+1] {
			if c := q[i][j]; i == j {
				sum = add(sum, c, expr.Apply(expr.Mul, a, b))
			} else {
				sum = add(sum, c.Ldexp(1), expr.Apply(expr.Mul, a, b))
			}
		}
	}
	return sum, gained
}
