// Package continuous builds laws from densities, distribution functions and quantile functions.
package continuous

import (
	"context"
	"errors"

	"github.com/variate/variate/internal/law"
)

// FromDensity returns the law whose density is the statement's formula, up to a constant.
func FromDensity(context.Context, law.Statement) (law.Law, error) { return nil, errors.ErrUnsupported }

// FromCDF returns the law whose distribution function is the statement's formula.
func FromCDF(context.Context, law.Statement) (law.Law, error) { return nil, errors.ErrUnsupported }

// FromQuantile returns the law whose quantile function is the statement's formula.
func FromQuantile(context.Context, law.Statement) (law.Law, error) { return nil, errors.ErrUnsupported }
