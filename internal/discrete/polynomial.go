package discrete

import (
	"math"
	"math/bits"
	"slices"

	"github.com/variate/variate/internal/wide"
)

const (
	// mostNodes is where halving the stretch is cheaper than a higher degree.
	mostNodes = 40
	// confirmations is how many further nodes must lie on a polynomial.
	confirmations = 3
	// mostSpread is the log of the greatest ratio between the weights of one polynomial. It bounds
	// what the light end loses to the rounding of the heavy one.
	mostSpread = 5
	// roughError bounds the error of a float64 evaluation, relative to the sum of the coefficients' sizes.
	roughError = 0x1p-49
)

// A polynomial sums the weights of a long stretch: its value at k is that of the integers above
// before, up to k. Its argument t runs from −1 at before to 1 at last.
type polynomial struct {
	before, last float64
	radius       float64
	mass         wide.Float
	share        []wide.Float // coefficients, as a share of the mass
	rough        []float64    // the same, rounded
	slack        float64      // the error of rough
	bend         float64      // the most that its second derivative can be in size
	error        float64      // relative to the weights
	// carry, if not nil, is the share to take off at k, where the polynomial sums averages (waves.go).
	carry func(k float64) wide.Float
}

// place returns the i-th node in [0, 1]. The first 2^n + 1 are Chebyshev's, and each prefix is
// spread well enough to interpolate on.
func place(i int) float64 {
	if i < 2 {
		return float64(i)
	}
	angle := float64(bits.Reverse8(uint8(i-1))) / 256
	return (1 - math.Cos(math.Pi*angle)) / 2
}

// A fitter interpolates weights in Newton's form, so each new node first tests the fit so far.
// The nodes are integers: nothing is assumed of the formula between them.
type fitter struct {
	polynomial
	nodes       []float64
	differences []wide.Float
	least, most float64 // logs of the weights so far
	noise       float64 // their greatest relative noise
}

// fit returns the polynomial that follows the weights from first to last within the tolerance, or
// within their noise, at no fewer than so many nodes. It returns nil if there is none.
func fit(weight func(k float64) wide.Float, first, last, tolerance float64, fewest int) *polynomial {
	f := &fitter{least: math.Inf(1), most: math.Inf(-1)}
	f.before, f.last = previous(first), last
	f.radius = (last - f.before) / 2
	confirmed := 0
	for i := 0; len(f.nodes) < mostNodes && i < 2*mostNodes; i++ {
		k := min(first+math.Round((last-first)*place(i)), last)
		if slices.Contains(f.nodes, k) {
			continue
		}
		miss, ok := f.add(k, weight(k))
		if !ok {
			return nil
		}
		const amplified = 16 // interpolation's effect on the noise
		if miss > max(tolerance, amplified*f.noise) {
			confirmed, f.error = 0, 0
			continue
		}
		if confirmed++; confirmed >= confirmations && len(f.nodes) >= fewest {
			f.error = max(f.error, miss, f.noise)
			return f.summed(f.monomials(len(f.nodes) - confirmed))
		}
		f.error = max(f.error, miss)
	}
	return nil
}

// add takes in a node, and returns by how much the fit so far misses it, relative to the least weight.
func (f *fitter) add(k float64, weight wide.Float) (miss float64, ok bool) {
	size := weight.Log64()
	f.least, f.most, f.noise = min(f.least, size), max(f.most, size), max(f.noise, weight.RelativeNoise())
	if !(f.most-f.least <= mostSpread) {
		return 0, false
	}
	if len(f.nodes) == 0 {
		f.mass = weight.Exact() // the unit, for now
	}
	difference, product := weight.Exact().Div(f.mass), 1.0
	for i, node := range f.nodes {
		difference = difference.Sub(f.differences[i]).Scale(f.radius).Div(wide.Sum(k, -node))
		product *= (k - node) / f.radius
	}
	f.nodes, f.differences = append(f.nodes, k), append(f.differences, difference.Exact())
	return math.Abs(difference.Float64()*product) * math.Exp(f.mass.Log64()-f.least), true
}

// monomials returns the coefficients in t of the polynomial through the first count nodes.
func (f *fitter) monomials(count int) []wide.Float {
	c := slices.Clone(f.differences[:count])
	for node := count - 2; node >= 0; node-- {
		t := f.argument(f.nodes[node])
		for i := node; i < count-1; i++ {
			c[i] = c[i].Sub(t.Mul(c[i+1]))
		}
	}
	return c
}

// summed completes the polynomial from the coefficients of the weights w. The sum G has
// G(t) − G(t − h) = w(t) for the step h = 1/radius. Solving that from the top power down gives the
// Euler-Maclaurin formula, which for a polynomial ends and is exact.
func (f *fitter) summed(w []wide.Float) *polynomial {
	powers := []wide.Float{wide.From(1)} // of −h
	for i := range w {
		powers = append(powers, powers[i].Div(wide.From(-f.radius)))
	}
	g := make([]wide.Float, len(w)+1) // of h·G
	for m := len(w); m >= 1; m-- {
		g[m] = w[m-1].Div(wide.From(float64(m)))
		binomial := float64(m)
		for i := m - 2; i >= 0; i-- {
			binomial = binomial * float64(i+1) / float64(m-i)
			w[i] = w[i].Sub(g[m].Mul(powers[m-1-i]).Scale(binomial))
		}
	}
	g[0] = horner(g, wide.From(-1)).Neg()
	p, whole := f.polynomial, horner(g, wide.From(1))
	p.mass = p.mass.Mul(whole).Scale(p.radius).Exact()
	p.setShares(g, whole)
	return &p
}

func (p *polynomial) setShares(coefficients []wide.Float, whole wide.Float) {
	p.share, p.rough, p.slack, p.bend = coefficients, make([]float64, len(coefficients)), 0, 0
	for i, c := range coefficients {
		p.share[i] = c.Div(whole).Exact()
		p.rough[i] = p.share[i].Float64()
		p.slack += roughError * math.Abs(p.rough[i])
		p.bend += float64(i*(i-1)) * math.Abs(p.rough[i])
	}
}

// addCarry adds carry(before) − carry(k) to the sum up to k. No carry is greater in size than most.
func (p *polynomial) addCarry(carry func(k float64) wide.Float, most wide.Float) {
	start := carry(p.before)
	mass := p.mass.Add(start).Sub(carry(p.last)).Exact()
	p.share[0] = p.share[0].Add(start.Div(p.mass))
	p.setShares(p.share, mass.Div(p.mass))
	p.mass, p.slack = mass, p.slack+most.Div(mass).Float64()
	p.carry = func(k float64) wide.Float { return carry(k).Div(mass) }
}

func horner(coefficients []wide.Float, t wide.Float) wide.Float {
	var sum wide.Float
	for _, c := range slices.Backward(coefficients) {
		sum = sum.Mul(t).Add(c)
	}
	return sum
}

func (p *polynomial) argument(k float64) wide.Float {
	return wide.Sum(k, -p.before).Div(wide.From(p.radius)).Sub(wide.From(1))
}

// upTo returns the share of the mass that the integers up to k have.
func (p *polynomial) upTo(k float64) wide.Float {
	share := horner(p.share, p.argument(k))
	if p.carry != nil {
		return share.Sub(p.carry(k))
	}
	return share
}

// roughly returns the share and its slope at t.
func (p *polynomial) roughly(t float64) (share, slope float64) {
	for i := len(p.rough) - 1; i >= 0; i-- {
		share, slope = math.FMA(share, t, p.rough[i]), math.FMA(slope, t, share)
	}
	return share, slope
}

// roughlyUpTo is upTo to within the slack.
func (p *polynomial) roughlyUpTo(k float64) float64 {
	share, _ := p.roughly((k-p.before)/p.radius - 1)
	return share
}

// bracket returns the first and the last integer that may be the least to reach a share. They are
// the same but for a near tie.
func (p *polynomial) bracket(share float64) (low, high float64) {
	const (
		mostSteps = 12   // Newton's method needs about five
		closeBy   = 1e-3 // a step after which it converges quadratically
	)
	t := 2*share - 1
	for range mostSteps {
		got, slope := p.roughly(t)
		step := (share - got) / slope
		t = max(-1, min(t+step, 1))
		rest := p.bend / slope * step * step // twice the most that Newton's next step can be
		reach := (rest + p.slack/slope) * p.radius
		at := (t + 1) * p.radius
		low, high = math.Ceil(at-reach), math.Ceil(at+reach)
		if math.Abs(step) < closeBy && (low == high || rest < p.slack) {
			return max(p.before+low, next(p.before)), max(min(p.before+high, p.last), next(p.before))
		}
	}
	return next(p.before), p.last
}
