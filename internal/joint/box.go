package joint

import (
	"math"

	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/special"
)

// A region has a range for each variable. None of them holds 0.
type region [MaxVariables]interval.Interval

// A point has a value for each variable.
type point = [MaxVariables]float64

// A box is a region with bounds on the density.
type box struct {
	sides     region
	log       interval.Interval // encloses log f
	logVolume float64
	cuts      [MaxVariables]uint16 // how often each side has been cut
	steepest  int                  // the side along which log f changes most, or −1 if that is not known
	// stretched says that the box is even in log|x| along its long sides, so that its hat falls as
	// 1/|x| there. Its volume and bounds are then those in the logarithms, of f times each such |x|.
	stretched bool
	doubtful  bool // f may be negative or undefined in it
}

func (b *box) logArea() float64 { return b.log.Hi + b.logVolume }

// logGap returns the log of the volume between the box's hat and its squeeze.
func (b *box) logGap() float64 {
	if math.IsInf(b.log.Hi, 0) {
		return b.log.Hi
	}
	return b.logArea() + math.Log(-math.Expm1(b.log.Lo-b.log.Hi))
}

// at returns the value of variable v at the share t of the way out from 0.
func (b *box) at(v int, t float64) float64 {
	near, far := b.sides[v].Lo, b.sides[v].Hi
	if far < 0 {
		near, far = far, near
	}
	x := near + float64((far-near)*t) // the conversion forbids fusing, which would make draws differ between CPUs
	if b.stretched && long(b.sides[v]) {
		x = near * special.Exp(t*special.Log(far/near))
	}
	if x > b.sides[v].Hi {
		return b.sides[v].Hi
	}
	if x < b.sides[v].Lo {
		return b.sides[v].Lo
	}
	return x
}

// long reports whether a side spans three decades or more, none of them small.
func long(side interval.Interval) bool { return side.Mig() > 0.1 && side.Mag() > 1e3*side.Mig() }

// logDrop returns by how many e-folds the hat at x lies below the box's bound.
func (b *box) logDrop(x *point) (drop float64) {
	for v, side := range b.sides {
		if b.stretched && long(side) {
			drop += special.Log(math.Abs(x[v]))
		}
	}
	return drop
}

// believed returns a value that float64 gave for a curve in b, or NaN if the bounds belie it.
func (b *box) believed(curve *rejection.Curve, value float64) float64 {
	if b.log.Lo > -inf {
		return curve.Positive(value)
	}
	return value
}

// inner returns a point inside the box, off any line that a formula is likely to single out.
func (b *box) inner() (x point) {
	for v := range x {
		x[v] = b.at(v, 0.4873913+0.0131*float64(v))
	}
	return x
}

// halves returns the two parts of b, with no bounds yet.
func (b *box) halves(v int, cut float64) (low, high box) {
	low = box{sides: b.sides, cuts: b.cuts}
	low.cuts[v]++
	high = low
	low.sides[v].Hi, high.sides[v].Lo = cut, cut
	return low, high
}
