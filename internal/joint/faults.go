package joint

import (
	"fmt"
	"math"
	"strings"

	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/internal/wide"
)

// faceShare is the most of the mass that may lie within rounding of a face of the domain.
const faceShare = 1e-7

// checkRanges refuses a range that the boxes could not fill.
func (p Problem) checkRanges() error {
	const least, most = 1e-280, 1e300 // well inside rejection.Tiny and huge
	beyond := func(end float64) bool { return math.Abs(end) > most && !math.IsInf(end, 0) }
	for v, r := range p.Domain {
		switch name := p.Variables[v]; {
		case r.Low == r.High:
			return law.Refuse(law.NoMass, math.NaN(), "the domain of %s is a single point, so there is no mass", name).
				Advise("make it a parameter, with --param %s=%g", name, r.Low)
		case beyond(r.Low) || beyond(r.High) || max(-r.Low, r.High) < least:
			return law.Refuse(law.OverLimit, math.NaN(), "a joint density takes scales from %g to %g, and the domain of %s is beyond them", least, most, name).
				Advise("change its units, or write inf for an end that is meant to be out of reach")
		}
	}
	return nil
}

// checkEnds refuses a density whose mass per octave does not fall as some of the variables go to
// infinity or to 0 together. Boxes would show that too, but only after seconds of cutting.
func (p Problem) checkEnds(f *eval.Tape) error {
	const (
		scale    = 1e145 // its square is near the end of the boxes
		rounding = 1e-6  // of the logarithms
	)
	choices := 1
	for range p.Variables {
		choices *= 3
	}
	for _, orthant := range p.orthants() {
		for choice := 1; choice < choices; choice++ {
			nearer, _ := p.massPerOctave(f, &orthant, choice, scale)
			if further, ends := p.massPerOctave(f, &orthant, choice, scale*scale); further > nearer-rounding {
				return law.Refuse(law.InfiniteMass, math.NaN(), "the density has infinite mass: it is not integrable as %s", strings.Join(ends, " and ")).
					Advise("give domains that leave that out")
			}
		}
	}
	return nil
}

// massPerOctave returns the log of f times the size of each variable that is sent to an end, or NaN.
// Each ternary digit of choice leaves one variable inside, or sends it to 1/scale or to scale.
func (p Problem) massPerOctave(f *eval.Tape, orthant *box, choice int, scale float64) (log float64, ends []string) {
	var x [MaxVariables]wide.Float
	for v, name := range p.Variables {
		side, odd := orthant.sides[v], 1-0.0731*float64(v+1) // off the diagonals
		at, digit := usualCut(side)-(1-odd)*min(side.Width(), 1)/8, choice%3
		switch choice /= 3; {
		case digit == 1 && side.Mig() == rejection.Tiny:
			at, ends = math.Copysign(odd/scale, side.Lo), append(ends, name+" goes to 0")
		case digit == 2 && side.Mag() == huge:
			at, ends = math.Copysign(odd*scale, side.Lo), append(ends, name+" goes to "+infinity(side))
		case digit != 0:
			return math.NaN(), nil
		}
		if x[v] = wide.From(at); digit != 0 {
			log += math.Log(math.Abs(at))
		}
		if !side.Contains(at) {
			return math.NaN(), nil
		}
	}
	y := f.EvalWide(x[:len(p.Variables)]...)
	if y.Sign() <= 0 || !(y.RelativeNoise() < 1e-9 && math.Abs(y.Log64()) < 1e8) { // the two scales could not be compared
		return math.NaN(), nil
	}
	return log + y.Log64(), ends
}

// infinity returns the name of the end that a side points to.
func infinity(side interval.Interval) string {
	if side.Hi < 0 {
		return "-inf"
	}
	return "inf"
}

func (p Problem) place(x point) string {
	texts := make([]string, len(p.Variables))
	for v, name := range p.Variables {
		if math.Abs(x[v]) < 1/far {
			x[v] = 0
		}
		texts[v] = fmt.Sprintf("%s = %.4g", name, x[v])
	}
	return strings.Join(texts, ", ")
}

// fault returns why nothing can be drawn under the cover, or nil.
func (c *cover) fault() error {
	if len(c.boxes) == 0 {
		return law.Refuse(law.NoMass, math.NaN(), "the density is zero everywhere on its domain, so there is no mass").
			Advise("check the domains and the conditions")
	}
	tallest := c.tallest()
	hopeless, v := !(c.trial.mass >= rejection.LeastRate), c.farSide(tallest)
	if err := c.checkNoise(); err != nil {
		return err
	}
	switch {
	case c.escapes() || !hopeless && c.trial.farMass > farShare*c.trial.mass:
		return law.Refuse(law.InfiniteMass, math.NaN(), "the density has infinite mass, or too much of it beyond %g: it does not fall fast enough%s", far, c.toward()).
			Advise("give a finite --domain")
	case hopeless && v >= 0:
		return law.Refuse(law.InfiniteMass, math.NaN(), "the density seems to have infinite mass: no bound on it was found that falls fast enough%s", c.toward()).
			Advise("give a finite --domain or, if terms of the formula cancel there, rewrite it so that they do not")
	case c.logArea == inf:
		return law.Refuse(law.NotApplicable, math.NaN(), "the density is unbounded, or 0/0, near %s, so no boxes cover it", c.place(tallest.inner())).
			Advise("a pole must lie where a variable is 0: change the variables so that it does")
	case hopeless && c.trial.mass == 0:
		return law.Refuse(law.NoMass, math.NaN(), "no mass was found: the density is zero but for a set too thin to hit, near %s, so the acceptance rate is hopeless", c.place(tallest.inner())).
			Advise("check the conditions; draw a curve or a surface through its parameters")
	case hopeless:
		return law.Refuse(law.NotApplicable, math.NaN(), "the acceptance rate would be about %.1g, too low for the job to end (the limit is %g)", c.trial.mass, rejection.LeastRate).
			Advise("the mass lies on a thin ridge: change the variables so that it runs along one of them")
	}
	return c.checkFaces()
}

// checkNoise refuses a density that even 30 digits cannot evaluate under a part of the hat that
// counts. Candidates there would be judged by rounding errors. Intervals are blurred far more, so
// the boxes there have loose bounds and much of the hat's area.
func (c *cover) checkNoise() error {
	const (
		loose      = 1    // e-folds between the bounds
		noiseShare = 1e-9 // of the mass
	)
	if c.curve == nil {
		return nil
	}
	allowed := noiseShare * max(c.trial.mass, rejection.LeastRate)
	for _, b := range c.spread(trialPoints) {
		if b.log.Width() < loose {
			continue
		}
		x := b.inner()
		if noise := c.curve.At(x[:len(c.Variables)]...).Noise(); noise.Log64()+b.logVolume+b.logDrop(&x) > math.Log(allowed) {
			return law.Refuse(law.OverLimit, math.NaN(), "the density loses too many digits to rounding near %s", c.place(x)).
				Advise("rewrite it so that its terms do not cancel, or give domains that leave that out")
		}
	}
	return nil
}

// checkFaces refuses a density with more of its mass within rounding of a face than a bounded one has.
func (c *cover) checkFaces() error {
	const (
		ordinary = 16   // times the share of a standard deviation that an ulp takes up
		coarsest = 1e-3 // beyond this, a pole could pass for coarse rounding
	)
	share, worst := c.faces()
	if share /= c.trial.mass; share <= faceShare {
		return nil
	}
	rounding := 0.0
	mean, variance := c.roughMoments()
	for v := range c.Variables {
		rounding += ordinary * 0x1p-52 * math.Abs(mean[v]) / math.Sqrt(variance[v])
	}
	switch {
	case share <= min(rounding, coarsest):
		return nil
	case share <= rounding:
		return law.Refuse(law.OverLimit, math.NaN(), "the mass lies on too few float64 values, near %s", c.place(worst.inner())).
			Advise("shift the variables so that it lies near 0")
	}
	return law.Refuse(law.InfiniteMass, math.NaN(), "the density has infinite mass, or a pole too sharp for float64, near %s", c.place(worst.inner())).
		Advise("give domains that leave that out")
}

// toward names the end that the tallest of the far boxes reaches for.
func (c *cover) toward() string {
	text, most := "", -inf
	for _, b := range c.boxes {
		if v := c.farSide(b); v >= 0 && b.logArea() > most {
			text, most = fmt.Sprintf(" as %s goes to %s", c.Variables[v], infinity(b.sides[v])), b.logArea()
		}
	}
	return text
}
