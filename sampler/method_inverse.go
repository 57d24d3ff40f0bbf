package sampler

import (
	"math"
	"math/rand/v2"

	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
)

// A closedInverse draws by the closed form of the quantile function, at the cost of evaluating it.
// It needs a formula for which one is found.
//
// A right formula can still lose digits in a tail, as (sqrt(1 + 48*u) - 1)/6 does for small u. So
// it is held against the numeric law octave by octave, and each octave of each tail gets the
// quickest evaluation that keeps the promised accuracy.
type closedInverse struct {
	tape    *eval.Tape
	law     law.Law
	support law.Range
	ways    [2][octaves]evaluation // by side and octave
}

// An evaluation is a way to get a quantile.
type evaluation uint8

const (
	inFloats evaluation = iota
	inWideNumbers
	numerically
)

func newInverseEngine(d *Distribution) (engine, error) {
	quantile := d.closedQuantile()
	if quantile == nil {
		return nil, law.Refuse(law.NotApplicable, math.NaN(), "no closed form was found for the quantile function").
			Advise("leave out --method, or use --method root")
	}
	c := &closedInverse{tape: d.problem.compile(quantile, "u"), law: d.law, support: hullOf(d.law)}
	// Rounding errors vary from point to point, so the points that are tried must keep well within the promise.
	tolerance := max(promisedError/8, d.law.Summary().Error)
	for _, upper := range []bool{false, true} {
		// Digits that are lost do not come back further out, even where a few points happen to agree.
		way := inFloats
		for octave := range octaves {
			for way < numerically && !c.holds(way, octave, upper, tolerance) {
				way++
			}
			c.ways[law.Side(upper)][octave] = way
		}
	}
	return quantileEngine{"inverse", max(promisedError/2, tolerance), c.quantile}, nil
}

// holds tries a way at several points of an octave. They are random to the last bit: evenly spaced
// ones would all round alike in 1 − p.
func (c *closedInverse) holds(way evaluation, octave int, upper bool, tolerance float64) bool {
	const tried, halfStep = 8, 0x1p-65 // of the uniform

	// Of the 4 ulp that are promised, half is left to the law, and more where float64's rounding varies.
	rounding := fourUlp / 2
	if way == inFloats {
		rounding /= 2
	}
	for i := range tried {
		within := philox.Uniform(philox.Sequence{}.Word(uint64(octave*tried + i)))
		t := tailPoint{math.Ldexp(1+(float64(i)+within)/tried, -octave-2), upper}
		if !isQuantileOf(c.law, t, c.evaluate(way, t), tolerance*t.p+halfStep, rounding) {
			return false
		}
	}
	return true
}

func (c *closedInverse) evaluate(way evaluation, t tailPoint) float64 {
	switch {
	case way == numerically:
		return c.law.Quantile(t.p, t.upper)
	case way == inWideNumbers:
		return c.tape.EvalWide(t.u()).Float64()
	case t.upper:
		return c.tape.Eval(1 - t.p)
	}
	return c.tape.Eval(t.p)
}

func (c *closedInverse) quantile(t tailPoint) float64 {
	x := c.evaluate(c.ways[law.Side(t.upper)][octaveOf(t.p)], t)
	if !(c.support.Low <= x && x <= c.support.High) || math.IsInf(x, 0) {
		return c.evaluate(numerically, t)
	}
	return x
}

// octaves is the number of them that the tail probability of a 64-bit word can lie in.
const octaves = 64

// octaveOf returns the k with 2^-(k+2) ≤ p < 2^-(k+1), and 0 for p = 1/2.
func octaveOf(p float64) int { return max(-math.Ilogb(p)-2, 0) }

// A quantileEngine gives each draw the quantile of its uniform, as the table does, but works it out afresh.
type quantileEngine struct {
	name     string
	error    float64 // that it adds to the law's
	quantile func(tailPoint) float64
}

func (e quantileEngine) draw(word uint64) float64 {
	p, upper := philox.Tail(word)
	return e.quantile(tailPoint{p, upper})
}

func (e quantileEngine) fill(dst []float64, words philox.Sequence, first uint64) {
	var buffer [256]uint64
	for len(dst) > 0 {
		n := min(len(dst), len(buffer))
		words.Fill(buffer[:n], first)
		e.invert(dst[:n], buffer[:n])
		dst, first = dst[n:], first+uint64(n)
	}
}

func (e quantileEngine) invert(dst []float64, words []uint64) {
	for i := range dst {
		dst[i] = e.draw(words[i])
	}
}

func (e quantileEngine) sample(src rand.Source) float64 { return e.draw(src.Uint64()) }

func (e quantileEngine) explain(x *Explanation) {
	x.Method = e.name
	x.Error += e.error
}
