package survey

import (
	"context"
	"fmt"

	"github.com/variate/variate/internal/eval"
	"github.com/variate/variate/internal/law"
)

// A Fault is a reason to refuse, with its place but not yet in words: those depend on whether the
// user gave a density, a CDF or a quantile function.
type Fault struct {
	Reason law.Reason
	At     float64
}

func (f *Fault) Error() string { return fmt.Sprintf("%s at %g", f.Reason, f.At) }

// A Budget bounds the work of one build. It counts steps of a tape, not time, so that what is
// accepted does not depend on the machine.
type Budget struct {
	ctx  context.Context
	left int
}

// Allowance is the work that any formula may take, in enclosed steps: about a second.
const Allowance = 9_000_000

// AllowanceFor returns the work that a formula may take. Each term of a long mixture has its own
// peak to be resolved, so the allowance grows with the length.
func AllowanceFor(formula *eval.Tape) int { return Allowance + min(2500*formula.Len(), 10*Allowance) }

// NewBudget returns a budget of so many steps, which also ends when ctx does.
func NewBudget(ctx context.Context, steps int) *Budget { return &Budget{ctx: ctx, left: steps} }

// Spend takes steps from the budget, for work near x.
func (b *Budget) Spend(steps int, x float64) error {
	if b.left -= steps; b.left < 0 {
		return &Fault{Reason: law.OverLimit, At: x}
	}
	return b.ctx.Err()
}
