package joint

import (
	"math"
	"sync"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
)

const (
	// degree is that of the polynomial that follows a tame function to full precision.
	degree = 24
	nodes  = degree + 1
)

// A rule is the Clenshaw-Curtis rule on [0, 1]. Its nodes take in the ends, so no jump passes unseen.
type rule struct {
	places, weights [nodes]float64
	// last holds the weights that give the last Chebyshev coefficients, which measure the error.
	// There are three, since any one may vanish by chance or by symmetry.
	last [3][nodes]float64
}

var clenshawCurtis = sync.OnceValue(func() *rule {
	const inset = 0x1p-48 // keeps an end off a jump that lies right at it
	r := new(rule)
	for i := range nodes {
		angle := math.Pi * float64(i) / degree
		r.places[i] = min(max((1-math.Cos(angle))/2, inset), 1-inset)
		for k := range nodes {
			coefficient := 2.0 / degree * math.Cos(float64(k)*angle) * halfAtEnds(i) * halfAtEnds(k)
			if k%2 == 0 {
				r.weights[i] += coefficient / float64(1-k*k)
			}
			if degree-k < len(r.last) {
				r.last[degree-k][i] = coefficient
			}
		}
	}
	return r
})

func halfAtEnds(i int) float64 {
	if i == 0 || i == degree {
		return 0.5
	}
	return 1
}

// spread sets x to the nodes on a side, and lengths to dx/dt at each.
func (r *rule) spread(side interval.Interval, x, lengths *[nodes]float64) {
	if !logarithmic(side) {
		for i, t := range r.places {
			x[i], lengths[i] = side.Lo+side.Width()*t, side.Width()
		}
		return
	}
	from := special.Log(side.Mig())
	extent := special.Log(side.Mag()) - from
	for i, t := range r.places {
		size := min(max(special.Exp(from+extent*t), side.Mig()), side.Mag())
		x[i], lengths[i] = math.Copysign(size, side.Lo), size*extent
	}
}

// error estimates that of the rule on the values at its nodes.
func (r *rule) error(values *[nodes]float64) (sum float64) {
	for k := range r.last {
		coefficient := 0.0
		for i, y := range values {
			coefficient += r.last[k][i] * y
		}
		sum += math.Abs(coefficient)
	}
	return sum
}
