package sampler

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/internal/rejection"
	"github.com/variate/variate/symbolic"
)

// A hatEngine draws by rejection. The methods "rejection", "envelope" and "ars" differ in its hat.
type hatEngine struct {
	rejection.Result
	sampler    rejection.Sampler
	method     string
	candidates engine // draws from the proposal; nil if the hat has none
}

// density returns d as the rejection methods need it: with a formula for its density.
func (d *Distribution) density() (rejection.Density, error) {
	refuse := func(at float64, why string) (rejection.Density, error) {
		return rejection.Density{}, law.Refuse(law.NotApplicable, at, "the method %s needs a formula for the density, and %s", d.spec.method, why).
			Advise("leave out --method")
	}
	p, summary := d.problem, d.law.Summary()
	switch {
	case summary.Kind == law.Discrete:
		return refuse(math.NaN(), "a discrete distribution has none")
	case len(summary.Atoms) > 0:
		at := summary.Atoms[0].Value
		return refuse(at, fmt.Sprintf("there is none where the CDF jumps, at %.7g", at))
	case p == nil || p.form == formQuantile:
		return refuse(math.NaN(), "only --pdf, --logpdf and --cdf give one")
	}
	f := rejection.Density{Formula: p.bound(), Variable: p.variable, Law: d.law}
	switch p.form {
	case formLogPDF:
		f.Formula = expr.Apply("exp", f.Formula)
	case formCDF:
		var err error
		if f.Formula, err = symbolic.Derivative(f.Formula, p.variable); err != nil {
			return refuse(math.NaN(), "none was found for the derivative of this CDF")
		}
	}
	return f, nil
}

// underHat returns the engine for the hat that build makes.
func (d *Distribution) underHat(build func(context.Context, rejection.Density) (rejection.Result, error)) (engine, error) {
	f, err := d.density()
	if err != nil {
		return nil, err
	}
	found, err := build(d.spec.ctx, f)
	if err != nil {
		return nil, err
	}
	return d.newHatEngine(found), nil
}

func (d *Distribution) newHatEngine(found rejection.Result) *hatEngine {
	d.notes = append(d.notes, slowNotes(found.Rate)...)
	return &hatEngine{Result: found, sampler: rejection.NewSampler(found.Hat, 1, found.Rate), method: d.spec.method}
}

// slowNotes warns of an acceptance rate at which a million draws take more than a few seconds.
func slowNotes(rate float64) []string {
	if rate >= 2e-3 {
		return nil
	}
	return []string{fmt.Sprintf("only one candidate in %.0f is accepted, so drawing is slow", 1/rate)}
}

func (e *hatEngine) fill(dst []float64, words philox.Sequence, first uint64) {
	if len(dst) == 0 && e.candidates != nil {
		e.candidates.fill(nil, words, first)
	}
	e.sampler.Fill([][]float64{dst}, words, first)
}

func (e *hatEngine) sample(src rand.Source) float64 {
	var row [1]float64
	e.sampler.Sample(row[:], src)
	return row[0]
}

func (e *hatEngine) explain(x *Explanation) {
	x.Error = e.Error
	if e.candidates != nil {
		e.candidates.explain(x) // adds the error of their table
	}
	x.Method, x.Proven = e.method, x.Proven && e.Proven
	x.Bound, x.BoundAt, x.AcceptanceRate = e.Bound, e.BoundAt, e.Rate
}

// A Candidate is a point under the envelope of a rejection method.
type Candidate struct {
	X, Height float64 // it is accepted if Height is below Prob(X)
	Accepted  bool
}

// Candidates returns the first attempts at the first n draws of a seed, under the default
// generator. It returns nil unless the method is "rejection", "envelope" or "ars".
func (d *Distribution) Candidates(seed uint64, n int) []Candidate {
	e, ok := d.engine.(*hatEngine)
	if !ok {
		return nil
	}
	var found []Candidate
	for _, c := range rejection.Candidates(e.Hat, philox.Sequence{Seed: seed}, n) {
		found = append(found, Candidate(c))
	}
	return found
}

// Envelope returns the height at x of the curve that [Distribution.Candidates] lie under, in the
// units of Prob. It returns NaN for a method that has none.
func (d *Distribution) Envelope(x float64) float64 {
	if e, ok := d.engine.(*hatEngine); ok && !math.IsNaN(x) {
		return e.Hat.Height(x)
	}
	return math.NaN()
}
