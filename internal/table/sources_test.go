package table

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// A law is a Source with closed forms.
type law struct {
	name         string
	lower, upper func(p float64) float64
	breaks       []float64 // as values of the CDF
	probes       []float64
}

func (l law) Quantile(p float64, upper bool) float64 {
	if upper {
		return l.upper(p)
	}
	return l.lower(p)
}

func (l law) Knots(upper bool) (breaks, probes []float64) {
	return inTail(l.breaks, upper), inTail(l.probes, upper)
}

func inTail(ascending []float64, upper bool) (tail []float64) {
	for i, u := range ascending {
		if upper {
			u = 1 - ascending[len(ascending)-1-i]
		}
		if u <= 0.5 {
			tail = append(tail, u)
		}
	}
	return tail
}

// symmetric mirrors a lower tail about centre.
func symmetric(name string, centre float64, offset func(p float64) float64) law {
	return law{
		name:  name,
		lower: func(p float64) float64 { return centre + offset(p) },
		upper: func(p float64) float64 { return centre - offset(p) },
	}
}

// ofU is for a quantile function that is gentle enough near u = 1 to be given 1 − p.
func ofU(name string, q func(u float64) float64, breaks ...float64) law {
	return law{name: name, lower: q, upper: func(p float64) float64 { return q(1 - p) }, breaks: breaks}
}

// power has the quantile function u^k, or for k < 0 (1 − u)^k.
func power(name string, k float64) law {
	l := law{
		name:  name,
		lower: func(p float64) float64 { return math.Exp2(k * math.Log2(p)) },
		upper: func(p float64) float64 { return math.Exp(k * math.Log1p(-p)) },
	}
	if k < 0 {
		l.lower, l.upper = l.upper, l.lower
	}
	return l
}

// fringes has a density with 100 double zeros, none of them declared.
var fringes = ofU("fringes", func(u float64) float64 {
	whole, part := math.Modf(100 * u)
	return 2*whole + math.Cbrt(2*part-1)
})

// histogram has n bins of equal mass, and of widths 1 and 3 in turn.
func histogram(name string, n int) law {
	breaks := make([]float64, n-1)
	for i := range breaks {
		breaks[i] = float64(i+1) / float64(n)
	}
	return ofU(name, func(u float64) float64 {
		pair, part := math.Modf(u * float64(n) / 2)
		return 4*pair + max(2*part, 6*part-2)
	}, breaks...)
}

var (
	normal  = symmetric("normal", 0, mathext.NormalQuantile)
	uniform = ofU("uniform", func(u float64) float64 { return u })
	// gap is uniform on [0, 2] with mass 1/4, and on [6, 7].
	gap = ofU("gap", func(u float64) float64 {
		if u <= 0.25 {
			return 8 * u
		}
		return 6 + (u-0.25)/0.75
	}, 0.25)
	// atoms has mass 0.3 at 0, and 0.2 at 0.1.
	atoms = ofU("atoms", func(u float64) float64 {
		return max(0, min((u-0.3)/2, 0.1), u-0.6)
	}, 0.3, 0.5, 0.7)
)

// blip leaves the uniform only within 1e-6 of u = 0.3, between any cell's samples.
func blip() law {
	l := ofU("blip", func(u float64) float64 {
		z := (u - 0.3) / 2e-7
		return u + 1e-7*math.Exp(-z*z)
	})
	l.probes = []float64{0.3 - 8e-7, 0.3 - 4e-7, 0.3, 0.3 + 4e-7, 0.3 + 8e-7}
	return l
}

func laws() []law {
	return []law{
		normal, uniform, gap, atoms, blip(),
		symmetric("cauchy", 0, func(p float64) float64 { return -math.Sin(math.Pi*(0.5-p)) / math.Sin(math.Pi*p) }),
		symmetric("far narrow peak", 1e9, func(p float64) float64 { return 1e-3 * mathext.NormalQuantile(p) }),
		symmetric("peak a few floats wide", 1, func(p float64) float64 { return 1e-15 * mathext.NormalQuantile(p) }),
		symmetric("poles at both ends", 0, func(p float64) float64 { return math.Pow(2*p, 10) - 1 }),
		symmetric("zero at the median", 0, func(p float64) float64 { return math.Cbrt(2*p - 1) }),
		symmetric("as wide as floats", 0, func(p float64) float64 { return (2*p - 1) * math.MaxFloat64 }),
		power("pole", 20),
		power("underflow", 500),
		power("heavy tail", -10),
		power("overflow", -200),
		fringes,
		histogram("histogram", 300),
	}
}
