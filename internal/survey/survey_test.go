package survey

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/wide"
)

// surveyed returns the pieces that count, each weighed by its middle.
func surveyed(t *testing.T, text string, low, high float64, steps int) ([]Piece, Result, error) {
	t.Helper()
	graph, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	tape, err := compile.Tape(graph, "x")
	if err != nil {
		t.Fatal(err)
	}
	var pieces []Piece
	result, err := Run(Job{Formula: tape, Domain: law.Range{Low: low, High: high}, Natural: true, Negligible: -50,
		Budget: NewBudget(t.Context(), steps),
		Weigh: func(p Piece, _ float64) (float64, error) {
			pieces = append(pieces, p)
			return tape.EvalWide(wide.From(p.Middle())).Mul(p.Far.Sub(p.Near)).Log64(), nil
		}})
	return pieces, result, err
}

func TestPiecesCloseInOnADistantPeak(t *testing.T) {
	pieces, result, err := surveyed(t, "exp(-((x - 123456789)/1e-3)^2)", math.Inf(-1), math.Inf(1), Allowance)
	if err != nil || !result.Proven || len(pieces) == 0 || len(pieces) > 60 {
		t.Fatalf("got %d pieces, %+v, %v", len(pieces), result, err)
	}
	for _, p := range pieces {
		if low, high := p.Ends(); math.Abs(p.Middle()-123456789) > 0.02 || high.Sub(low).Float64() > 6e-3 {
			t.Errorf("a piece runs from %v to %v", low, high)
		}
	}
}

func TestAPoleBetweenFloatsBecomesAnAnchor(t *testing.T) {
	pieces, _, err := surveyed(t, "abs(x^2 - 2)^-0.5", 1, 2, Allowance)
	tips := slices.DeleteFunc(pieces, func(p Piece) bool { return !p.Tip })
	if err != nil || len(tips) != 2 {
		t.Fatalf("got %d tips, %v", len(tips), err)
	}
	if miss := tips[0].Anchor.Sub(wide.Sqrt(wide.From(2))).Float64(); math.Abs(miss) > 1e-30 {
		t.Errorf("the anchor is off by %g", miss)
	}
}

func TestEmptyAndUndefinedStretchesAreListed(t *testing.T) {
	_, result, err := surveyed(t, "sqrt(x + 1)*(x < 2 || x > 3)", -5, 4, Allowance)
	if err != nil {
		t.Fatal(err)
	}
	if empty, undefined := law.Union(result.Empty), law.Union(result.Undefined); !slices.Equal(empty, []law.Range{{Low: 2, High: 3}}) ||
		!slices.Equal(undefined, []law.Range{{Low: -5, High: -1}}) {
		t.Errorf("it is empty on %v and undefined on %v", empty, undefined)
	}
}

func TestTheBudgetEndsEndlessDetail(t *testing.T) {
	var fault *Fault
	if _, _, err := surveyed(t, "sin(1/x)^2", 0, 1, 20_000); !errors.As(err, &fault) || fault.Reason != law.OverLimit {
		t.Errorf("got %v", err)
	}
}
