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

// A Mass is the estimated integral of a density as it was typed.
type Mass struct {
	Log   float64
	Error float64 // relative
	Rate  float64 // of acceptance, which is the mass over the area under the hat
}

// Mass estimates the mass, in a few milliseconds or, if careful, in about a tenth of a second.
func (d *Density) Mass(careful bool) Mass {
	points := quickPoints
	if careful {
		points = carefulPoints
	}
	c := d.cover
	e := c.integrate(c.curve, points, repeats, point{})
	lost, _ := c.faces()
	rounding := 0x1p-46 * (1 + math.Abs(c.logArea))
	return Mass{Log: c.logArea + math.Log(e.rate), Error: (e.rateError+lost)/e.rate + rounding, Rate: min(e.rate, 1)}
}

// An estimate holds integrals of a curve.
type estimate struct {
	rate      float64 // its integral; for the cover's own curve, the acceptance rate
	rateError float64 // four standard errors, which sixteen repeats exceed about once in a thousand
	farRate   float64 // the part of it that lies beyond far
	// The integrals of the curve times x − centre, and times its square.
	first, second point
	highest       point // where the curve came nearest to the hat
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

// An integrator adds up weighted values of a curve, a batch at a time.
type integrator struct {
	*cover
	estimate
	curve  *rejection.Curve
	centre point
	best   float64

	n              int
	x              [MaxVariables][rejection.BatchSize]float64
	height, weight [rejection.BatchSize]float64
	box            [rejection.BatchSize]*box
}

// integrate estimates the integrals of a curve under the hat, by randomized quasi-Monte Carlo. Each
// repeat shares out so many points among the boxes, with a shift of its own in each.
func (c *cover) integrate(curve *rejection.Curve, points, repeats int, centre point) estimate {
	points = max(points, len(c.boxes)/repeats) // many boxes mean a low rate
	in := &integrator{cover: c, curve: curve, centre: centre}
	steps, sum, squares, base := kronecker(len(c.Variables)), 0.0, 0.0, 0.0
	for repeat := range repeats {
		in.rate = 0
		for i, b := range c.boxes {
			word := func(k int) uint64 { return philox.Sequence{Attempt: uint32(k), Stream: uint32(repeat)}.Word(uint64(i)) }
			// A box that is due far less than a point gets one by chance, with a weight to match.
			share := c.share(b)
			chance := min(8*share*float64(points), 1)
			if chance < 1 && rejection.Fraction(word(MaxVariables)) > chance {
				continue
			}
			var shift [MaxVariables]uint64
			for v := range c.Variables {
				shift[v] = word(v)
			}
			in.addBox(b, share/chance, 1+int(share*float64(points)), shift, steps)
		}
		if in.flush(); repeat == 0 {
			base = in.rate
		}
		sum, squares = sum+(in.rate-base), squares+(in.rate-base)*(in.rate-base)
	}
	n := float64(repeats)
	in.rate, in.farRate = base+sum/n, in.farRate/n
	in.rateError = 4 * math.Sqrt(max(squares-sum*sum/n, 0)/(n*(n-1)))
	for v := range in.first {
		in.first[v], in.second[v] = in.first[v]/n, in.second[v]/n
	}
	return in.estimate
}

func (in *integrator) addBox(b *box, share float64, points int, at, steps [MaxVariables]uint64) {
	height := math.Exp(b.log.Hi - in.logArea)
	for range points {
		for v := range in.Variables {
			at[v] += steps[v]
			// Folding the cube makes the integrand periodic, which is what such sequences are best at.
			folded := bits.RotateLeft64(at[v], 1) ^ uint64(int64(at[v])>>63)
			in.x[v][in.n] = b.at(v, rejection.Fraction(folded))
		}
		in.height[in.n], in.weight[in.n], in.box[in.n] = height, share/float64(points), b
		if in.n++; in.n == rejection.BatchSize {
			in.flush()
		}
	}
}

func (in *integrator) flush() {
	var values [rejection.BatchSize]float64
	var columns [MaxVariables][]float64
	d := len(in.Variables)
	for v := range d {
		columns[v] = in.x[v][:in.n]
	}
	in.curve.Values(values[:in.n], columns[:d]...)
	for i, value := range values[:in.n] {
		var x point
		for v := range d {
			x[v] = in.x[v][i]
		}
		b, height := in.box[i], in.height[i]
		if b.stretched {
			height *= math.Exp(-b.logDrop(&x))
		}
		level := value / height
		if !rejection.Legible(height, value) {
			level = in.curve.At(x[:d]...).Mul(wide.Exp(wide.Sum(in.logArea, b.logDrop(&x)-b.log.Hi))).Float64()
		}
		if level > 0 && level < inf {
			in.add(&x, level, level*in.weight[i])
		}
	}
	in.n = 0
}

func (in *integrator) add(x *point, level, mass float64) {
	isFar := false
	for v, r := range in.Domain {
		offset := x[v] - in.centre[v]
		in.first[v] += mass * offset
		in.second[v] += mass * offset * offset
		isFar = isFar || x[v] > far && r.High > huge || x[v] < -far && r.Low < -huge
	}
	if in.rate += mass; isFar {
		in.farRate += mass
	}
	if level > in.best {
		in.best, in.highest = level, *x
	}
}
