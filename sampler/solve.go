package sampler

import (
	"context"
	"errors"
)

// solve sets the parameter name to the value that makes the mass 1.
func (p *problem) solve(context.Context, string) error { return errors.ErrUnsupported }
