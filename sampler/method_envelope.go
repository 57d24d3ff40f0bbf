package sampler

import "github.com/variate/variate/internal/rejection"

// newEnvelopeEngine sets up rejection under a hat and over a squeeze that are constant on each of
// some hundreds of pieces. Both are enclosures by interval arithmetic, so it assumes nothing of
// the density's shape. Set-up costs a millisecond or so; then 98% of the candidates are accepted
// without evaluating the formula. It cannot enclose the last few ulp before a pole, or a stretch
// that is drowned in rounding noise: those it draws by inversion.
//
// The hat is that of Ahrens, "Sampling from general distributions by suboptimal division of
// domains" (1993), with enclosures in place of known extrema.
func newEnvelopeEngine(d *Distribution) (engine, error) { return d.underHat(rejection.NewSteps) }
