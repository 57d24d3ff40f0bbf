package rejection

import (
	"container/heap"
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
)

// Tiny is the size below which intervals cannot tell a number from 0.
const Tiny = 0x1p-1000

// resolution returns the width of a stretch at x that is not worth cutting: some 64 ulp.
func resolution(x float64) float64 { return max(math.Abs(x)*0x1p-46, Tiny) }

func narrow(x interval.Interval) bool { return x.Width() <= resolution(x.Mag()) }

// geometric reports whether x spans so many scales that its logarithm is the natural coordinate.
func geometric(x interval.Interval) bool { return x.Mag() > 4*x.Mig() }

// middle returns where to cut x: at 0, else between its scales, else halfway.
func middle(x interval.Interval) float64 {
	switch {
	case x.Lo < 0 && x.Hi > 0:
		return 0
	case geometric(x):
		return math.Copysign(Gallop(max(x.Mig(), Tiny/4), x.Mag()), x.Lo+x.Hi)
	}
	return x.Lo/2 + x.Hi/2
}

// Gallop returns a cut between two positive numbers, halfway in the logarithm of their logarithm.
// Ordinary scales are thus reached in three cuts, and any scale in ten.
func Gallop(low, high float64) float64 {
	return special.Exp(math.Sinh((math.Asinh(special.Log(low)) + math.Asinh(special.Log(high))) / 2))
}

// A view is what intervals show of a formula's positive part over a stretch, all in logarithms.
type view struct {
	x    interval.Interval
	log  interval.Interval
	ends [2]interval.Interval
	tape *eval.Tape // the formula, less what does not count here
}

// A viewer makes views, and counts the work.
type viewer struct {
	encloser eval.Encloser
	views    int
}

// work returns the steps of tapes enclosed so far, with an allowance for handling each view.
func (v *viewer) work() int { return v.encloser.Steps() + 10*v.views }

// view encloses the tape by the mean value theorem, so that the excess near a maximum falls with
// the square of the width.
func (v *viewer) view(tape *eval.Tape, x interval.Interval) view {
	v.views++
	log, ends := v.enclose(tape, enclosure.Linear(x))
	found := view{x: x, log: log, ends: ends, tape: v.encloser.Narrow()}
	if geometric(x) && x.Mig() > 0 { // powers have steady rates against log x
		log, _ = v.enclose(tape, enclosure.Logarithmic(x, x.Abs()))
		found.log = found.log.Meet(log)
	}
	return found
}

func (v *viewer) enclose(tape *eval.Tape, variable enclosure.Span) (log interval.Interval, ends [2]interval.Interval) {
	f := *v.encloser.Enclose(tape, variable)
	first, last := v.encloser.Ends()
	f.Tighten(first, last)
	return LogOfPositive(&f), [2]interval.Interval{LogOfPositive(first), LogOfPositive(last)}
}

// at encloses the logarithm of the tape's positive part at one point.
func (v *viewer) at(tape *eval.Tape, x float64) interval.Interval {
	return LogOfPositive(v.encloser.Enclose(tape, enclosure.Linear(interval.Point(x))))
}

// halves returns the views of the two parts of w.
func (v *viewer) halves(w *view) (low, high view) {
	cut := middle(w.x)
	return v.view(w.tape, interval.Of(w.x.Lo, cut)), v.view(w.tape, interval.Of(cut, w.x.Hi))
}

// drowned reports whether rounding alone blurs the logarithm by more than the tolerance all over w.
func (v *viewer) drowned(w *view, tolerance float64) bool {
	return w.ends[0].Width() > tolerance && w.ends[1].Width() > tolerance && !geometric(w.x) &&
		v.at(w.tape, middle(w.x)).Width() > tolerance
}

// LogOfPositive encloses log max(f, 0), where f counts as 0 if it has no value.
func LogOfPositive(f *enclosure.Span) interval.Interval {
	switch {
	case f.Defined == enclosure.Undefined || f.Sign < 0 || f.Value.Hi <= 0:
		return interval.Point(-inf)
	case f.Sign == 0 || f.Defined != enclosure.Defined:
		return interval.Of(-inf, min(f.Log.Hi, interval.Point(f.Value.Hi).Log().Hi))
	}
	return f.Log
}

// A Queue hands out its items in falling order of priority. The zero value is empty.
type Queue[T any] struct{ entries entries[T] }

// Len returns the number of items.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Add adds an item.
func (q *Queue[T]) Add(item T, priority float64) {
	q.entries = append(q.entries, entry[T]{item, priority})
	heap.Fix(&q.entries, len(q.entries)-1)
}

// Take removes and returns the item of highest priority.
func (q *Queue[T]) Take() T {
	top := q.entries[0].item
	heap.Pop(&q.entries)
	return top
}

// Items returns all the items, in no order.
func (q *Queue[T]) Items() []T {
	items := make([]T, len(q.entries))
	for i, e := range q.entries {
		items[i] = e.item
	}
	return items
}

type entry[T any] struct {
	item     T
	priority float64
}

type entries[T any] []entry[T]

func (e entries[T]) Len() int           { return len(e) }
func (e entries[T]) Less(i, j int) bool { return e[i].priority > e[j].priority }
func (e entries[T]) Swap(i, j int)      { e[i], e[j] = e[j], e[i] }
func (e entries[T]) Push(any)           {} // Add appends, which spares boxing the entry

func (e *entries[T]) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}
