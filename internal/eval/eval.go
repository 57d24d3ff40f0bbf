package eval

import (
	"math"
	"sync"

	"github.com/variate/variate/internal/vector"
	"github.com/variate/variate/internal/wide"
)

// shortTape is the most steps whose values are kept on the stack.
const shortTape = 32

// A scratch lends out slices for the values of longer tapes, so that evaluating does not allocate.
type scratch[T float64 | wide.Float] struct{ pool sync.Pool }

func (s *scratch[T]) borrow(size int) *[]T {
	values, ok := s.pool.Get().(*[]T)
	if !ok || len(*values) < size {
		grown := make([]T, size)
		return &grown
	}
	return values
}

var (
	floatScratch scratch[float64]
	wideScratch  scratch[wide.Float]
)

// Eval returns the formula's value at args, one for each variable, or NaN where it has none.
// Where an overflow on the way leaves no finite result, it computes again with a wide exponent.
// One that only turns a quotient into 0 is not noticed.
func (t *Tape) Eval(args ...float64) float64 {
	if len(args) != t.variables {
		return math.NaN()
	}
	var short [shortTape]float64
	values := short[:]
	if len(t.steps) > shortTape {
		long := floatScratch.borrow(len(t.steps))
		defer floatScratch.pool.Put(long)
		values = *long
	}
	copy(values, args)
	for i := t.variables; i < len(t.steps); i++ {
		if s := &t.steps[i]; s.f != nil {
			values[i] = s.f.Value(values[s.args[0]], values[s.args[1]], values[s.args[2]])
		} else {
			values[i] = s.constant.value
		}
	}
	if y := values[t.result]; !t.suspect(y) {
		return y
	}
	return t.evalWidely(func(i int) float64 { return args[i] })
}

// suspect reports whether y may come from an overflow.
func (t *Tape) suspect(y float64) bool {
	return !(math.Abs(y) <= math.MaxFloat64) || y == 0 && t.overflows
}

func (t *Tape) evalWidely(arg func(int) float64) float64 {
	var few [4]wide.Float
	args := few[:0]
	for i := range t.variables {
		args = append(args, wide.From(arg(i)))
	}
	return t.EvalWide(args...).Float64()
}

// EvalSlice sets dst[i] to the value at row i of the columns, one for each variable. It gives the
// same results as [Tape.Eval], several times as fast. A column that is missing or too short gives NaN.
func (t *Tape) EvalSlice(dst []float64, columns ...[]float64) {
	whole := len(columns) == t.variables
	for _, column := range columns {
		whole = whole && len(column) >= len(dst)
	}
	if !whole {
		fill(dst, math.NaN())
		return
	}
	// A block of all steps should stay in the first or second level of cache.
	block := min(len(dst), max(16, min(256, 1<<15/len(t.steps)&^15)))
	memory := floatScratch.borrow(block * len(t.steps))
	defer floatScratch.pool.Put(memory)
	for i := range t.steps {
		if k := t.steps[i].constant; k != nil {
			fill((*memory)[i*block:(i+1)*block], k.value)
		}
	}
	for first := 0; first < len(dst); first += block {
		rows := min(block, len(dst)-first)
		values := func(i Slot) []float64 {
			if int(i) < t.variables {
				return columns[i][first : first+rows]
			}
			return (*memory)[int(i)*block:][:rows]
		}
		for i := range t.steps {
			switch s := &t.steps[i]; {
			case s.f == nil:
			case t.isSquare(s):
				vector.Mul(values(Slot(i)), values(s.args[0]), values(s.args[0]))
			default:
				s.f.overSlices(values(Slot(i)), values(s.args[0]), values(s.args[1]), values(s.args[2]))
			}
		}
		results := values(t.result)
		if !t.overflows && vector.Finite(results) {
			copy(dst[first:], results)
			continue
		}
		for row, y := range results {
			if t.suspect(y) {
				y = t.evalWidely(func(i int) float64 { return columns[i][first+row] })
			}
			dst[first+row] = y
		}
	}
}

// isSquare reports whether s is a power of constant exponent 2, which needs no test for each row.
func (t *Tape) isSquare(s *step) bool {
	k := t.steps[s.args[1]].constant
	return k != nil && k.value == 2 && s.f.Name == opPow
}

func fill(dst []float64, value float64) {
	const seed = 8 // from there on, copying what is done is faster
	for i := range min(len(dst), seed) {
		dst[i] = value
	}
	for done := seed; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}
