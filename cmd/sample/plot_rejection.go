package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/chart"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/plots"
	"github.com/variate/variate/sampler"
)

func (p *plot) rejectionFigure(cmd *cobra.Command) (*chart.Figure, error) {
	s := p.supply
	switch {
	case cmd.Flags().Changed("input") || s.skip.given || cmp.Or(s.dist.Get("rng"), "philox") != "philox":
		return nil, usageError("--kind rejection shows the first candidates of the default generator, and takes no --input, --skip or --rng")
	case s.n.given && (s.n.value == 0 || s.n.value > mostPoints):
		return nil, usageError("-n: --kind rejection shows from 1 to %d candidates", mostPoints)
	}
	described, built, err := rejectionMethod(&s.dist.Description, describe.Env{Context: cmd.Context(), Stdin: s.dist.app.stdin})
	if err != nil {
		return nil, err
	}
	if built.Distribution == nil {
		return nil, errJointKind(rejectionKind)
	}
	method := "--method " + described.Get("method")
	if built.Distribution.Candidates(0, 1) == nil {
		return nil, usageError("%s rejects nothing; leave it out, or give rejection, envelope or ars", method)
	}
	for _, key := range []string{"proposal", "bound", "squeeze"} {
		if value := described.Get(key); value != "" {
			method += fmt.Sprintf(" --%s '%s'", key, value)
		}
	}
	s.dist.app.note(built.Notes...)
	s.dist.app.pickSeed(&s.start)
	candidates := built.Distribution.Candidates(s.seed.value, int(cmp.Or(s.n.value, p.defaultCount())))
	return asUsage(p.subject(built).Rejection(method, candidates))
}

// rejectionMethod sets up the distribution with the method that was given. If none was, it takes the
// simplest that accepts enough: the envelope method fits any density, but so closely that there is
// little to see.
func rejectionMethod(d *describe.Description, env describe.Env) (*describe.Description, *describe.Built, error) {
	const enough = 0.2
	method := cmp.Or(d.Get("method"), "auto")
	if method == "auto" && d.Get("proposal")+d.Get("bound")+d.Get("squeeze") != "" {
		method = "rejection"
	}
	if method != "auto" {
		d = d.With("method", method)
		built, err := d.Build(env)
		return d, built, err
	}
	tight := d.With("method", "envelope")
	built, err := tight.Build(env)
	if refusal, ok := errors.AsType[*sampler.RefusalError](err); ok && refusal.Reason == sampler.NotApplicable {
		return nil, nil, &statusError{exitRefused, fmt.Errorf("%s; choose another --kind", refusal.Problem)}
	} else if err != nil || built.Distribution == nil || d.File("") == "-" { // which can be read only once
		return tight, built, err
	}
	flat := d.With("method", "rejection")
	for _, simple := range []*describe.Description{flat, flat.With("proposal", plots.CauchyProposal(built.Distribution))} {
		if b, err := simple.Build(env); err == nil && b.Distribution.Explain().AcceptanceRate >= enough {
			return simple, b, nil
		}
	}
	return tight, built, nil
}
