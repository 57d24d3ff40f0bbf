package discrete

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/wide"
)

// Weights such as sin(k)²/k² never repeat and follow no polynomial, but a moving average of them
// does, if it has zeros at the frequencies of the waves. For any coefficients p that add up to 1,
//
//	w(j) = Σ p[i]·w(j+i) + A(j−1) − A(j),  where A(j) = Σ (p[i+1] + p[i+2] + …)·w(j+1+i).
//
// So a sum of weights is that of their averages, which a polynomial gives, plus A at its two ends.
// What the average leaves of a wave makes the fit fail, so a poor choice of p gives no wrong sum.

const (
	// mostWaves bounds the distinct frequencies, each of which lengthens the average.
	mostWaves = 6
	// With zeros of order n, (ωk)^−n of a wave is left. Below the least order, too many weights
	// would be summed one by one before that is under the tolerance of a fit.
	leastOrder, mostOrder = 4, 8
	// mostGain bounds how far an average magnifies the rounding of 32 digits. Slow waves have the most.
	mostGain = 1e15
	// shortestAveraged is where a fit to averages, were it to fail, costs little beside the plain sum.
	shortestAveraged = 4096
)

// A filter is the moving average that removes the waves of one class.
type filter struct {
	average []wide.Float // p
	carry   []wide.Float // the coefficients of A
	apart   *eval.Tape   // the formula with a second variable in its waves
	calm    *eval.Tape   // the formula with a constant for each wave: its enclosures vouch for the rest
}

// newFilter returns nil unless the formula is a polynomial in a few sines and cosines of lines.
func newFilter(formula *expr.Node, variable string) *filter {
	s := &spectra{newShapes(variable), map[*expr.Node][]float64{}}
	frequencies := slices.DeleteFunc(s.of(formula), func(omega float64) bool { return omega < sameFrequency })
	if len(frequencies) == 0 {
		return nil
	}
	f := &filter{average: notches(frequencies)}
	withWavesAt := func(place *expr.Node) *expr.Node {
		return formula.Rewrite(func(n *expr.Node) *expr.Node {
			if s.frequency(n) == 0 {
				return n
			}
			return n.Substitute(map[string]*expr.Node{variable: place})
		})
	}
	var errApart, errCalm error
	f.apart, errApart = compile.Tape(withWavesAt(expr.Name(variable+"'")), variable, variable+"'")
	f.calm, errCalm = compile.Tape(withWavesAt(expr.Number(math.Phi)), variable) // where no wave is likely to be 0
	if errApart != nil || errCalm != nil || f.average == nil {
		return nil
	}
	f.carry = slices.Clone(f.average[1:])
	for i := len(f.carry) - 2; i >= 0; i-- {
		f.carry[i] = f.carry[i].Add(f.carry[i+1])
	}
	return f
}

// notches returns the coefficients of a power of the product of (1 − 2z·cos ω + z²)/(2 − 2·cos ω),
// or nil if their gain is too great.
func notches(frequencies []float64) []wide.Float {
	gain := 1.0
	for _, omega := range frequencies {
		gain *= (1 + math.Abs(math.Cos(omega))) / (1 - math.Cos(omega))
	}
	order := mostOrder
	for ; !(math.Pow(gain, float64(order)) <= mostGain); order-- {
		if order == leastOrder {
			return nil
		}
	}
	p := []wide.Float{wide.From(1)}
	for _, omega := range slices.Repeat(frequencies, order) {
		middle := -2 * math.Cos(omega)
		product := make([]wide.Float, len(p)+2)
		for i, c := range p {
			c = c.Div(wide.Sum(2, middle)).Exact()
			product[i], product[i+1], product[i+2] = product[i].Add(c), product[i+1].Add(c.Scale(middle)), c
		}
		p = product
	}
	return p
}

// trend returns the weight at j, averaged if the class has waves. An average is the same at every
// phase, so the waves are taken at a small place, whose angles keep all their digits.
func (c class) trend(j float64) wide.Float {
	if c.filter == nil {
		return c.at(j)
	}
	const cycle = 1021 // a prime, so that the nodes of a fit fall on all phases
	var sum wide.Float
	for i, p := range c.filter.average {
		sum = sum.Add(p.Mul(c.filter.apart.EvalWide(wide.Sum(j, float64(i)), wide.From(math.Mod(j, cycle)+float64(i)))))
	}
	return sum
}

// carry returns A(j). It is a few weights, which no longer count among 2^53 of them.
func (c class) carry(j float64) wide.Float {
	var sum wide.Float
	if math.Abs(j) < exactLimit {
		for i, p := range c.filter.carry {
			sum = sum.Add(p.Mul(c.tape.EvalWide(wide.Sum(j, float64(1+i)))))
		}
	}
	return sum.Exact()
}

// sumWaves sums s by a polynomial through the averages, if one fits.
func (e *explorer) sumWaves(s *stretch) bool {
	// An average may be positive where a weight is not, so that has to be known.
	if e.filter == nil || s.count() < shortestAveraged || !s.valid || !e.encloseTape(e.filter.calm, s.low, s.high).Tame() {
		return false
	}
	p := fit(func(j float64) wide.Float {
		e.steps += len(e.filter.average) * e.tape.Len()
		return wide.Max(e.trend(j), wide.Float{})
	}, s.low, s.high, e.tolerance(s), fewestUntame)
	if p == nil {
		return false
	}
	var gain wide.Float
	for _, c := range e.filter.carry {
		gain = gain.Add(c.Abs())
	}
	heaviest := wide.Exp(wide.From(s.bound)).Scale(1 / s.count())
	// The last carries reach a little past s, hence the factor.
	p.addCarry(e.carry, gain.Mul(heaviest).Scale(2))
	e.keep(s, p)
	return true
}

// sameFrequency is how far the sums of the same few frequencies can differ by rounding.
const sameFrequency = 1e-12

// spectra finds the frequencies in the parts of a formula.
type spectra struct {
	*shapes
	known map[*expr.Node][]float64
}

// frequency returns the slope of the line whose sine or cosine n is, or else 0.
func (s *spectra) frequency(n *expr.Node) float64 {
	if op := n.Op(); (op == "sin" || op == "cos") && s.line(n.Args()[0]) != nil {
		return math.Abs(s.line(n.Args()[0]).slope.Float64())
	}
	return 0
}

// of returns the ascending frequencies of n, none negative: only 0 if it has no wave, and nil if
// it has too many or is no polynomial in them.
func (s *spectra) of(n *expr.Node) []float64 { return remembered(s.known, n, s.find) }

func (s *spectra) find(n *expr.Node) []float64 {
	args := n.Args()
	wavy := func(n *expr.Node) bool { return !slices.Equal(s.of(n), []float64{0}) }
	switch op := n.Op(); {
	case s.frequency(n) != 0:
		return []float64{s.frequency(n)}
	case !slices.ContainsFunc(args, wavy):
		return []float64{0}
	case slices.ContainsFunc(args, func(arg *expr.Node) bool { return s.of(arg) == nil }):
	case op == expr.Neg, op == expr.Div && !wavy(args[1]):
		return s.of(args[0])
	case op == expr.Add, op == expr.Sub, op == expr.If && !wavy(args[0]):
		return tidied(slices.Concat(s.of(args[len(args)-2]), s.of(args[len(args)-1])))
	case op == expr.Mul:
		return beats(s.of(args[0]), s.of(args[1]))
	case op == expr.Pow:
		if power := s.constant(args[1]); isInteger(power) && power >= 0 && power <= 2*mostWaves {
			product := []float64{0}
			for range int(power) {
				product = beats(product, s.of(args[0]))
			}
			return product
		}
	}
	return nil
}

// beats returns the frequencies of a product.
func beats(these, those []float64) []float64 {
	var all []float64
	for _, a := range these {
		for _, b := range those {
			all = append(all, a+b, math.Abs(a-b))
		}
	}
	return tidied(all)
}

func tidied(frequencies []float64) []float64 {
	slices.Sort(frequencies)
	frequencies = slices.CompactFunc(frequencies, func(a, b float64) bool { return math.Abs(a-b) < sameFrequency })
	if len(frequencies) > mostWaves+1 { // with 0
		return nil
	}
	return frequencies
}
