package joint

import (
	"math"

	"github.com/variate/variate/internal/rejection"
)

// sums holds the integrals of a curve, times 1, times each x − centre, and times their squares.
type sums struct {
	mass          float64
	first, second point
	error         float64 // of the mass
}

// add adds a multiple of other.
func (s *sums) add(other sums, weight float64) {
	s.mass += weight * other.mass
	s.error += weight * other.error
	for v := range s.first {
		s.first[v] += weight * other.first[v]
		s.second[v] += weight * other.second[v]
	}
}

// setOffset puts all the mass at one value of x − centre.
func (s *sums) setOffset(v int, offset float64) {
	s.first[v], s.second[v] = s.mass*offset, s.mass*offset*offset
}

// dot returns the weighted sum of the integrals. One without weight may have overflowed.
func (s *sums) dot(weights *sums) float64 {
	total := s.mass * weights.mass
	for v := range s.first {
		if weights.first[v] != 0 {
			total += s.first[v] * weights.first[v]
		}
		if weights.second[v] != 0 {
			total += s.second[v] * weights.second[v]
		}
	}
	return total
}

// A Mass is the integral of a density as it was typed.
type Mass struct {
	Log   float64
	Error float64 // relative
	Rate  float64 // of acceptance, which is the mass over the area under the hat
}

// RoughMass estimates the mass in a few milliseconds.
func (d *Density) RoughMass() Mass {
	c := d.cover
	return c.mass(c.estimate(c.curve, quickPoints, repeats, point{}).sums)
}

// Mass works out the mass, which may take a second the first time.
func (d *Density) Mass() Mass { return d.mass() }

// LogHatArea returns the log of the area under the boxes.
func (d *Density) LogHatArea() float64 { return d.cover.logArea }

func (c *cover) mass(s sums) Mass {
	// Beside a pole the mass beyond a face is a geometric series, whose first term faces gives.
	const series = 64
	lost, _ := c.faces()
	rounding := 0x1p-46 * (1 + math.Abs(c.logArea))
	return Mass{Log: c.logArea + math.Log(s.mass), Error: (s.error+series*lost)/s.mass + rounding, Rate: min(s.mass, 1)}
}

// centred holds sums with the centre that they are about.
type centred struct {
	sums
	centre point
}

// integrate returns the sums of a density's curve under the cover: by cubature where that converges,
// and otherwise estimated. The cover is that of the integrand which the gauge makes of them.
func (c *cover) integrate(density Problem, curve *rejection.Curve, centre point, gauge sums) centred {
	const (
		useful = 1e-5 // an error that an estimate could match
		// A rough estimate guards against a formula that float64 gets wrong where it was not tested.
		roughly = 1e-3
	)
	if s, ok := c.cubature(density, curve, centre, gauge); ok {
		rough := c.estimate(curve, quickPoints, repeats, centre)
		if s.error < useful*s.mass && math.Abs(s.mass-rough.mass) < 2*rough.error+roughly*s.mass {
			return centred{s, centre}
		}
	}
	return centred{c.estimate(curve, carefulPoints, repeats, centre).sums, centre}
}

// moments returns the mean and the variance of each variable.
func (s centred) moments() (mean, variance point) {
	for v := range mean {
		offset := s.first[v] / s.mass
		mean[v], variance[v] = s.centre[v]+offset, s.second[v]/s.mass-offset*offset
	}
	return mean, variance
}

// roughMoments returns the moments from a few points, taken about the trial's mean so that they do not cancel.
func (c *cover) roughMoments() (mean, variance point) {
	mean, _ = centred{sums: c.trial.sums}.moments()
	return centred{c.estimate(c.curve, trialPoints, 1, mean).sums, mean}.moments()
}
