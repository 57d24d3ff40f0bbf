package sampler

import (
	"context"
	"errors"

	"github.com/variate/variate/internal/law"
)

func (p *problem) pmfLaw(context.Context) (law.Law, error) { return nil, errors.ErrUnsupported }
