package sampler

import "github.com/variate/variate/internal/rejection"

// newARSEngine sets up adaptive rejection, under tangents to log f and over its chords. It assumes
// that log f is concave, and proves it from the second derivative. A draw costs one logarithm, and
// one in a hundred evaluates the formula. It cannot draw a density with two modes, a pole, or a tail
// heavier than exponential.
//
// The method is that of Gilks and Wild, "Adaptive rejection sampling for Gibbs sampling" (1992). All
// adapting is done during set-up, so that no draw depends on those before it.
func newARSEngine(d *Distribution) (engine, error) { return d.underHat(rejection.NewTangents) }
