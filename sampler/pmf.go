package sampler

import (
	"context"

	"github.com/variate/variate/internal/discrete"
	"github.com/variate/variate/internal/law"
)

// integerStatement is the statement for a law on the integers, where an open end matters.
func (p *problem) integerStatement() law.Statement {
	s := p.statement()
	s.Domain = p.domain.withoutOpenEnds()
	return s
}

func (p *problem) pmfLaw(ctx context.Context) (law.Law, error) {
	return discrete.FromWeights(ctx, p.integerStatement())
}

func (p *problem) staircaseLaw(ctx context.Context) (law.Law, error) {
	return discrete.FromStaircase(ctx, p.integerStatement())
}
