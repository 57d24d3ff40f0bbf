package rejection

import (
	"math"

	"github.com/variate/variate/internal/enclosure"
	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/special"
)

// Tiny is the size below which intervals cannot tell a number from 0.
const Tiny = 0x1p-1000

// flushed returns x, or 0 for a place in the last few stretches beside it.
func flushed(x float64) float64 {
	if math.Abs(x) < 4*Tiny {
		return 0
	}
	return x
}

// resolution returns the width of a stretch at x that is not worth cutting: some 64 ulp.
func resolution(x float64) float64 { return max(math.Abs(x)*0x1p-46, Tiny) }

// Narrow reports whether x is not worth cutting.
func Narrow(x interval.Interval) bool { return x.Width() <= resolution(x.Mag()) }

// Geometric reports whether x spans so many scales that its logarithm is the natural coordinate.
func Geometric(x interval.Interval) bool { return x.Mag() > 4*x.Mig() }

// Middle returns where to cut x: at 0, else between its scales, else halfway.
func Middle(x interval.Interval) float64 {
	switch {
	case x.Lo < 0 && x.Hi > 0:
		return 0
	case Geometric(x):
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
func (v *viewer) work() int {
	const handling = 10
	return v.encloser.Steps() + handling*v.views
}

// view encloses the tape by the mean value theorem, so that the excess near a maximum falls with
// the square of the width.
func (v *viewer) view(tape *eval.Tape, x interval.Interval) view {
	v.views++
	log, ends := v.enclose(tape, enclosure.Linear(x))
	found := view{x: x, log: log, ends: ends, tape: v.encloser.Narrow()}
	if Geometric(x) && x.Mig() > 0 { // powers have steady rates against log x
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
	cut := Middle(w.x)
	return v.view(w.tape, interval.Of(w.x.Lo, cut)), v.view(w.tape, interval.Of(cut, w.x.Hi))
}

// drowned reports whether rounding alone blurs the logarithm by more than the tolerance all over w.
func (v *viewer) drowned(w *view, tolerance float64) bool {
	return w.ends[0].Width() > tolerance && w.ends[1].Width() > tolerance && !Geometric(w.x) &&
		v.at(w.tape, Middle(w.x)).Width() > tolerance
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
