package discrete

import (
	"context"
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A meter counts the work of one sum in steps of a tape, so that what is accepted does not depend
// on the machine. It also keeps the first error, after which nothing that is computed counts.
// Unlike a [survey.Budget] it may run out without an error, if what is left to sum is negligible.
type meter struct {
	ctx   context.Context
	steps int
	err   error
}

const (
	// allowance is about a second's work. After easyWork, a sum settles for what the promise needs.
	allowance = 30_000_000
	easyWork  = 2_000_000
	// enclosedStep is the cost of a step over an interval, and overhead that of keeping a weight.
	enclosedStep = 4
	overhead     = 10
)

func (m *meter) fail(reason law.Reason, at float64) {
	if m.err == nil {
		m.err = &survey.Fault{Reason: reason, At: at}
	}
}

// running reports whether there is no error, and work left.
func (m *meter) running() bool {
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	return m.err == nil && m.steps < allowance
}

// A class is a formula on the integers k = period·j + offset, in j.
type class struct {
	tape                *eval.Tape
	period, offset      float64
	filter              *filter             // nil unless it has waves that never repeat
	summands            func() []*eval.Tape // compiled on first use
	leftTail, rightTail *powerTail          // nil unless the formula gives out on that side
}

func (c class) at(j float64) wide.Float {
	return c.leftTail.mend(c.rightTail.mend(c.tape.EvalWide(wide.From(j)), j), -j)
}

// value returns the k that j stands for.
func (c class) value(j float64) float64 { return math.FMA(c.period, j, c.offset) }

// index returns the last j that stands for k or less.
func (c class) index(k float64) float64 {
	if c.period == 1 || math.IsInf(k, 0) {
		return k
	}
	j := math.Floor((k - c.offset) / c.period)
	if math.FMA(c.period, j, c.offset-k) > 0 {
		return previous(j)
	}
	return j
}

// indexes returns the range of j that stands for the integers of r.
func (c class) indexes(r law.Range) law.Range {
	low := c.index(r.Low)
	if c.value(low) < r.Low {
		low = next(low)
	}
	return law.Range{Low: low, High: c.index(r.High)}
}

// weights evaluates a class for one goroutine, and checks what it finds.
type weights struct {
	class
	*meter
	natural  bool // an undefined weight is 0
	encloser eval.Encloser
}

// weight returns the weight at j, which is 0 if there is a fault.
func (w *weights) weight(j float64) wide.Float {
	w.steps += w.tape.Len() + overhead
	y := w.at(j)
	switch {
	case y.IsNaN():
		if !w.natural {
			w.fail(law.Undefined, w.value(j))
		}
	case y.IsInf() && y.Sign() > 0:
		w.fail(law.InfiniteMass, w.value(j))
	case y.RelativeNoise() >= 1: // not even its sign is known
	case y.Sign() < 0:
		if !w.roundsToZero(j, y) {
			w.fail(law.Negative, w.value(j))
		}
	default:
		return y
	}
	return wide.Float{}
}

// roundsToZero reports whether the negative weight y is no more than the rounding of the formula's
// constants, as 1 − 0.1·k is at 10. It goes by the positive weight next to it.
func (w *weights) roundsToZero(j float64, y wide.Float) bool {
	// A constant's rounding moves a zero at j by about j·2^-52 of a step, but a real share of a step is no rounding.
	moved := min(1e-15*(1+math.Abs(j)), 1e-6)
	for _, beside := range []wide.Float{w.at(j - 1), w.at(j + 1)} {
		if beside.Sign() > 0 && !beside.IsInf() && y.Abs().Cmp(beside.Scale(moved)) <= 0 {
			return true
		}
	}
	return false
}

// enclose returns what the formula can do from low to high. It holds until the next call.
func (w *weights) enclose(low, high float64) *enclosure.Span { return w.encloseTape(w.tape, low, high) }

func (w *weights) encloseTape(tape *eval.Tape, low, high float64) *enclosure.Span {
	before := w.encloser.Steps()
	span := w.encloser.Enclose(tape, enclosure.Linear(interval.Of(low, high)))
	w.steps += enclosedStep * (w.encloser.Steps() - before)
	return span
}

// outermost returns the first integer with a weight, going from one end of a range to the other.
// If it cannot tell soon, it returns the first that may have one.
func (w *weights) outermost(from, to float64) float64 {
	const patience = 400 // stretches: several descents from the top
	pending := [][2]float64{{from, to}}
	for tries := 0; len(pending) > 0; tries++ {
		from, to = pending[len(pending)-1][0], pending[len(pending)-1][1]
		pending = pending[:len(pending)-1]
		low, high := min(from, to), max(from, to)
		span, y, cut := w.enclose(low, high), w.at(from), middle(low, high)
		switch {
		case tries == patience || y.Sign() > 0 || span.Sign > 0 && span.Defined == enclosure.Defined:
			return from
		case low == high || span.IsZero() || span.Defined == enclosure.Undefined || math.IsInf(span.Log.Hi, -1):
		case math.Abs(from) >= exactLimit && !y.IsNaN() && !w.enclose(from, from).IsZero(): // it has underflowed
			return from
		case from < to:
			pending = append(pending, [2]float64{next(cut), to}, [2]float64{from, cut})
		default:
			pending = append(pending, [2]float64{cut, to}, [2]float64{from, next(cut)})
		}
	}
	return from
}
