package eval

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/wide"
)

// EvalWide is [Tape.Eval] with about 30 digits, an exponent that does not overflow, and an
// estimate of the rounding noise.
func (t *Tape) EvalWide(args ...wide.Float) wide.Float { return t.evalWideTo(t.result, args, nil) }

// EvalWideChecked is EvalWide for one variable. It also reports whether a step overflowed even the wide
// exponent, as exp does beyond 8e17. The noise does not show what that does to the result.
func (t *Tape) EvalWideChecked(x wide.Float) (y wide.Float, overflowed bool) {
	y = t.evalWideTo(t.result, []wide.Float{x}, &overflowed)
	return y, overflowed
}

func (t *Tape) evalWideTo(last Slot, args []wide.Float, overflowed *bool) wide.Float {
	if len(args) != t.variables {
		return wide.From(math.NaN())
	}
	var short [shortTape]wide.Float
	values := short[:]
	if len(t.steps) > shortTape {
		long := wideScratch.borrow(len(t.steps))
		defer wideScratch.pool.Put(long)
		values = *long
	}
	copy(values, args)
	for i := t.variables; i <= int(last); i++ {
		if s := &t.steps[i]; s.f != nil {
			values[i] = s.f.Wide(values[s.args[0]], values[s.args[1]], values[s.args[2]])
			if overflowed != nil && values[i].IsInf() {
				*overflowed = *overflowed || t.outOfRange(values[:i+1])
			}
		} else {
			values[i] = s.constant.wide
		}
	}
	return values[last]
}

// outOfRange reports whether the last of the values is infinite for want of range: it overflowed, or
// it follows a function that underflowed, as in log(normcdf(x)).
func (t *Tape) outOfRange(values []wide.Float) bool {
	isExtreme := func(i Slot) bool { return values[i].Sign() == 0 || values[i].IsInf() }
	for i := range values {
		s := &t.steps[i]
		if s.f == nil || !isExtreme(Slot(i)) || slices.ContainsFunc(s.operands(), isExtreme) {
			continue
		}
		switch s.f.Name {
		case opAdd, opSub, opLess, opLessEq, opEqual, "floor": // their zeros are exact
		default:
			return true
		}
	}
	return false
}
