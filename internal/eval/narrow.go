package eval

import (
	"math"
	"slices"

	"github.com/variate/variate/internal/chebyshev"
	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/wide"
)

// Narrow returns a tape that gives the same values as the last one on its stretch, without the
// branches that are not taken there and the terms that do not count. That makes the cost of a
// long mixture follow the few parts that overlap.
func (e *Encloser) Narrow() *Tape {
	const (
		worthwhile = 64  // steps
		lost       = -80 // the log of a ratio that even 30 digits cannot see
	)
	t := e.tape
	if len(t.steps) < worthwhile && !t.narrowed {
		return t
	}
	// floors[i] is the log of the size below which a term of step i is lost in every use of it.
	// It is +Inf for a step that has no use.
	e.floors = slices.Grow(e.floors[:0], len(t.steps))[:len(t.steps)]
	e.standIn = slices.Grow(e.standIn[:0], len(t.steps))[:len(t.steps)]
	fill(e.floors, math.Inf(1))
	e.floors[t.result] = math.Inf(-1)
	needed, outerSum := 0, Slot(0)
	for i := Slot(len(t.steps) - 1); i >= 0; i-- {
		e.standIn[i] = i
		if math.IsInf(e.floors[i], 1) {
			continue
		}
		s, floor := &t.steps[i], math.Inf(-1)
		if s.f != nil && (s.f.Name == opAdd || s.f.Name == opSub) {
			floor = min(max(e.floors[i], e.spans[i].Log.Lo+lost), math.MaxFloat64)
		}
		if only, ok := e.soleOperand(s, floor); ok {
			e.standIn[i] = only
			e.floors[only] = min(e.floors[only], max(floor, e.floors[i]))
			continue
		}
		needed++
		if outerSum == 0 && e.isSum(i) && (e.isSum(s.args[0]) || e.isSum(s.args[1])) {
			outerSum = i
		}
		for _, arg := range s.operands() {
			e.floors[arg] = min(e.floors[arg], floor)
		}
	}
	for i, only := range e.standIn {
		e.standIn[i] = e.standIn[only]
	}
	narrow := e.withBackground(outerSum)
	if narrow == nil && needed > len(t.steps)*3/4 {
		return t
	} else if narrow == nil {
		narrow = t.keep(func(i Slot) Slot { return e.standIn[i] })
	}
	narrow.narrowed = true
	return narrow
}

// soleOperand returns the one operand that s comes down to on the stretch, if there is one.
func (e *Encloser) soleOperand(s *step, floor float64) (Slot, bool) {
	if s.f == nil {
		return 0, false
	}
	lost := func(i Slot) bool {
		return e.spans[i].Defined == enclosure.Defined && (e.spans[i].Log.Hi < floor || e.spans[i].IsZero())
	}
	switch a, b := s.args[0], s.args[1]; {
	case s.f.Name == opIf:
		holds, decided := e.spans[a].Decided()
		if !holds {
			b = s.args[2]
		}
		return b, decided
	case (s.f.Name == opAdd || s.f.Name == opSub) && lost(b):
		return a, true
	case s.f.Name == opAdd && lost(a):
		return b, true
	}
	return 0, false
}

func (e *Encloser) isSum(i Slot) bool {
	f := e.tape.steps[i].f
	return f != nil && f.Name == opAdd
}

// withBackground returns the narrowed tape with the slow terms of a sum replaced by one polynomial,
// or nil if there are too few. As in a tree code, each of a thousand lines with long wings is then
// evaluated only near itself.
func (e *Encloser) withBackground(sum Slot) *Tape {
	const (
		leastTerms = 6
		slowness   = 1.5 // e-folds: a pole of such a term is far enough away for one polynomial
	)
	t := e.tape
	if sum == 0 || t.variables != 1 || e.spans[0].Slope != interval.Point(1) {
		return nil
	}
	var slow, rest []Slot
	for open, budget := []Slot{sum}, len(t.steps); len(open) > 0; budget-- {
		term := e.standIn[open[len(open)-1]]
		open = open[:len(open)-1]
		switch span := &e.spans[term]; {
		case e.isSum(term) && budget > 0:
			open = append(open, t.steps[term].operands()...)
		case span.Tame() && span.Sign > 0 && span.Log.Width() < slowness:
			slow = append(slow, term)
		default:
			rest = append(rest, term)
		}
	}
	if len(slow) < leastTerms {
		return nil
	}
	whole := e.spans[slow[0]]
	for _, term := range slow[1:] {
		whole = enclosure.Add(whole, e.spans[term])
	}
	terms := e.withSum(sum, nil, slow, true)
	e.steps += len(terms.steps) * chebyshev.N / 8
	background := fitBackground(terms, e.spans[0].Value, whole)
	if background == nil {
		return nil
	}
	return e.withSum(sum, background, rest, false)
}

// withSum returns the narrowed tape in which the step sum adds up first, if there is one, and the
// terms. If alone, that sum is the result.
func (e *Encloser) withSum(sum Slot, first *Primitive, terms []Slot, alone bool) *Tape {
	t := e.tape
	steps, total := slices.Clone(t.steps[:sum]), Slot(0)
	if first == nil {
		total, terms = terms[0], terms[1:]
	} else {
		steps, total = append(steps, step{f: first}), sum
	}
	for _, term := range terms {
		steps = append(steps, step{f: t.steps[sum].f, args: [MaxOperands]Slot{total, term}})
		total = Slot(len(steps) - 1)
	}
	shift := total - sum
	moved := func(i Slot) Slot {
		if i = e.standIn[i]; i >= sum {
			return i + shift
		}
		return i
	}
	joined := &Tape{variables: 1, result: total, overflows: t.overflows}
	if !alone {
		joined.result = moved(t.result)
		for _, s := range t.steps[sum+1:] {
			for j, arg := range s.operands() {
				s.args[j] = moved(arg)
			}
			steps = append(steps, s)
		}
	}
	joined.steps = steps
	return joined.keep(func(i Slot) Slot {
		if i < sum {
			return e.standIn[i]
		}
		return i
	})
}

// fitBackground returns a function of the variable that equals terms on x to nearly full precision,
// or nil if no polynomial does. span encloses the terms there.
func fitBackground(terms *Tape, x interval.Interval, span enclosure.Span) *Primitive {
	const tolerance = 1e-13 // of the least value; some ten levels of them add up
	low, width := wide.From(x.Lo), wide.Sum(x.Hi, -x.Lo)
	scale := wide.Exp(wide.From(span.Log.Hi)).Exact()
	var samples [chebyshev.N]float64
	noise := 0.0
	for i, tau := range chebyshev.Nodes() {
		y := terms.EvalWide(low.Add(width.Scale(tau))).Div(scale)
		samples[i], noise = y.Float64(), max(noise, y.Noise().Float64())
	}
	series, err := chebyshev.Fit(&samples)
	least := slices.Min(samples[:])
	if !(err < tolerance*least) {
		return nil
	}
	value := func(x wide.Float) wide.Float {
		return scale.Scale(series.At(x.Sub(low).Div(width).Float64())).Blur(max(err, noise) / least)
	}
	f := &Primitive{Name: "background", Operands: 1}
	f.Evaluators = Unary(func(x float64) float64 { return value(wide.From(x)).Float64() }, value,
		func(x enclosure.Span) enclosure.Span {
			middle := x.Value.Lo + x.Value.Width()/2
			return span.Within(x, value(wide.From(middle)).Log64(), middle)
		})
	return f
}
