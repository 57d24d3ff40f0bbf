package joint

import (
	"math"
	"math/bits"

	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/wide"
)

const (
	repeats = 16
	// The points of one repeat, for a quick estimate and for a careful one.
	quickPoints, carefulPoints = 1 << 11, 1 << 17
)

// An estimate is what points under a hat show of a curve. Its error is four standard errors, which
// sixteen repeats exceed about once in a thousand.
type estimate struct {
	sums
	farMass float64 // the part of the mass that lies beyond far
	highest point   // where the curve came nearest to the hat
}

// kronecker returns the steps, in units of 2^−64, of a sequence that spreads evenly over the unit
// cube however many points are taken: the powers of 1/φ, where φ^(d+1) = φ + 1.
func kronecker(d int) (steps [MaxVariables]uint64) {
	phi := 1.0
	for range 64 {
		phi = math.Pow(1+phi, 1/float64(d+1))
	}
	for v := range d {
		steps[v] = uint64(math.Pow(phi, -float64(v+1))*0x1p63) << 1
	}
	return steps
}

// An estimator adds up weighted values of a curve, a batch at a time.
type estimator struct {
	*cover
	found  estimate
	curve  *rejection.Curve
	centre point
	best   float64

	n              int
	x              [MaxVariables][rejection.BatchSize]float64
	height, weight [rejection.BatchSize]float64
	box            [rejection.BatchSize]*box
}

// estimate returns the sums of a curve under the hat, by randomized quasi-Monte Carlo: the mean of
// some repeats, each of about so many points.
func (c *cover) estimate(curve *rejection.Curve, points, repeats int, centre point) estimate {
	points = max(points, len(c.boxes)/repeats) // many boxes mean a low rate
	e := &estimator{cover: c, curve: curve, centre: centre}
	n, masses := float64(repeats), make([]float64, repeats)
	var mean sums
	for i := range masses {
		e.found.sums = sums{}
		e.repeat(uint32(i), points)
		masses[i] = e.found.mass
		mean.add(e.found.sums, 1/n)
	}
	squares := 0.0
	for _, mass := range masses {
		squares += (mass - mean.mass) * (mass - mean.mass)
	}
	mean.error = 4 * math.Sqrt(squares/(n*(n-1)))
	return estimate{mean, e.found.farMass / n, e.found.highest}
}

// repeat shares out the points among the boxes, with a random shift of its own in each.
func (e *estimator) repeat(number uint32, points int) {
	const farLess = 8 // a box that is due so much less than a point gets one by chance, with a weight to match
	steps := kronecker(len(e.Variables))
	for i, b := range e.boxes {
		word := func(k int) uint64 { return philox.Sequence{Attempt: uint32(k), Stream: number}.Word(uint64(i)) }
		share := e.share(b)
		chance := min(farLess*share*float64(points), 1)
		if chance < 1 && rejection.Fraction(word(MaxVariables)) > chance {
			continue
		}
		var shift [MaxVariables]uint64
		for v := range e.Variables {
			shift[v] = word(v)
		}
		e.addBox(b, share/chance, 1+int(share*float64(points)), shift, steps)
	}
	e.flush()
}

func (e *estimator) addBox(b *box, share float64, points int, at, steps [MaxVariables]uint64) {
	height := math.Exp(b.log.Hi - e.logArea)
	for range points {
		for v := range e.Variables {
			at[v] += steps[v]
			// Folding the cube makes the integrand periodic, which is what such sequences are best at.
			folded := bits.RotateLeft64(at[v], 1) ^ uint64(int64(at[v])>>63)
			e.x[v][e.n] = b.at(v, rejection.Fraction(folded))
		}
		e.height[e.n], e.weight[e.n], e.box[e.n] = height, share/float64(points), b
		if e.n++; e.n == rejection.BatchSize {
			e.flush()
		}
	}
}

func (e *estimator) flush() {
	var values [rejection.BatchSize]float64
	var columns [MaxVariables][]float64
	d := len(e.Variables)
	for v := range d {
		columns[v] = e.x[v][:e.n]
	}
	e.curve.Values(values[:e.n], columns[:d]...)
	for i, value := range values[:e.n] {
		var x point
		for v := range d {
			x[v] = e.x[v][i]
		}
		b, height := e.box[i], e.height[i]
		if b.stretched {
			height *= math.Exp(-b.logDrop(&x))
		}
		level := value / height
		if !rejection.Legible(height, b.believed(e.curve, value)) {
			level = e.curve.At(x[:d]...).Mul(wide.Exp(wide.Sum(e.logArea, b.logDrop(&x)-b.log.Hi))).Float64()
		}
		if level > 0 && level < inf {
			e.add(&x, level, level*e.weight[i])
		}
	}
	e.n = 0
}

func (e *estimator) add(x *point, level, mass float64) {
	isFar := false
	for v, r := range e.Domain {
		offset := x[v] - e.centre[v]
		e.found.first[v] += mass * offset
		e.found.second[v] += mass * offset * offset
		isFar = isFar || x[v] > far && r.High > huge || x[v] < -far && r.Low < -huge
	}
	if e.found.mass += mass; isFar {
		e.found.farMass += mass
	}
	if level > e.best {
		e.best, e.found.highest = level, *x
	}
}
