package discrete

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/wide"
)

// randomWeights returns a formula that is not negative from 1 to last.
func randomWeights(r *rand.Rand, depth, last int) string {
	place, small := 1+r.IntN(last), 2+r.IntN(6)
	if depth > 0 {
		a, b := randomWeights(r, depth-1, last), randomWeights(r, r.IntN(depth), last)
		return []string{
			fmt.Sprintf("(%s + %s)", a, b), fmt.Sprintf("(%s + 1e-%d*%s)", a, small, b), fmt.Sprintf("%s*%s", a, b),
			fmt.Sprintf("(%s/(1 + %s))", a, b), fmt.Sprintf("max(%s, %s)", a, b), fmt.Sprintf("(k < %d ? %s : %s)", place, a, b),
		}[r.IntN(6)]
	}
	leaves := []string{
		"1", "(1 + (-1)^k)", "(1 + cos(pi*k))", fmt.Sprintf("k^%.2f", 4*r.Float64()-3), fmt.Sprintf("exp(-k/%d)", place),
		fmt.Sprintf("exp(-(k - %d)^2/%d)", place, 1<<r.IntN(20)), fmt.Sprintf("(1/(1 + (k - %d)^2))", place),
		fmt.Sprintf("abs(k - %d)", place), fmt.Sprintf("(k == %d)", place), fmt.Sprintf("mod(k, %d)", small),
		fmt.Sprintf("(mod(k, %d) == 0)", place), fmt.Sprintf("floor(k/%d)", place), fmt.Sprintf("floor(sqrt(k)/%d)", small),
		fmt.Sprintf("sin(k/%d)^2", place), fmt.Sprintf("exp(-1e4*sin(k/%d)^2)", place), fmt.Sprintf("(choose(%d, k)/2^%d)", place, place),
		fmt.Sprintf("(%d^k*exp(-%d)/factorial(k))", place, place), fmt.Sprintf("beta(k, %d)", small), fmt.Sprintf("normcdf(k - %d)", place),
	}
	return leaves[r.IntN(len(leaves))]
}

// However a formula is cut up and fitted, its tails are those that adding every term gives.
func TestAgreesWithPlainSums(t *testing.T) {
	const last = 12_000
	r := rand.New(rand.NewPCG(1, 2))
	count := 40
	if testing.Short() {
		count = 5
	}
	for range count {
		formula := randomWeights(r, 1+r.IntN(3), last)
		node, err := expr.Parse(formula)
		if err != nil {
			t.Fatal(err)
		}
		tape, err := compile.Tape(node, "k")
		if err != nil {
			t.Fatal(err)
		}
		above := make([]wide.Float, last+1)
		for k := last; k > 0; k-- {
			above[k-1] = above[k].Add(tape.EvalWide(wide.From(float64(k))))
		}
		if above[0].Float64() < 1e-9 { // nothing, but for the rounding of pi
			continue
		}
		l := built(t, formula, between(1, last))
		for k := 0; k < last; k += 1 + r.IntN(50) {
			want := above[k].Div(above[0]).Float64()
			if got := l.Tail(float64(k), true); want > 1e-6 && !near(got, want, 1e-14) {
				t.Errorf("%s: P(X > %d) = %v, want %v", formula, k, got, want)
				break
			}
		}
	}
}
