package describe

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/variate/variate/sampler"
)

// build takes keys and values in turn.
func build(env Env, pairs ...string) (*Built, error) {
	var d Description
	for pair := range slices.Chunk(pairs, 2) {
		if err := d.Set(pair[0], pair[1]); err != nil {
			return nil, err
		}
	}
	return d.Build(env)
}

func TestEverySourceIsBuilt(t *testing.T) {
	env := Env{Dir: t.TempDir(), Stdin: strings.NewReader("1\n2\n6\n"), Params: map[string]float64{"a": 1, "s": 2}}
	for name, text := range map[string]string{"a:b.csv": "1,1\n5,3\n", "two.csv": "a,b\n0,1\n0,3\n", "bins.csv": "0,2,1\n2,4,3\n", "ramp.csv": "0,0\n3,7\n"} {
		if err := os.WriteFile(filepath.Join(env.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		mean  float64
		pairs []string
	}{
		{2, []string{"pdf", "exp(-x/s)", "domain", "0,inf"}},
		{6, []string{"logpdf", "-x/s", "domain", "0,inf", "param", "s=6*a"}},
		{0.5, []string{"cdf", "x", "domain", "0,1", "strict", "true"}},
		{1, []string{"quantile", "s*u"}},
		{3.5, []string{"pmf", "1", "domain", "1,6"}},
		{2.0 / 3, []string{"pdf", "s*x", "domain", "0,1", "solve", "s"}},
		{2.5, []string{"table", "1:1, 3:3"}},
		{4, []string{"table", "a:b.csv"}},
		{2, []string{"data", "two.csv", "column", "B"}},
		{3, []string{"data", "-"}},
		{2.5, []string{"histogram", "bins.csv"}},
		{2, []string{"curve", "ramp.csv"}},
	} {
		built, err := build(env, c.pairs...)
		if err != nil {
			t.Errorf("%q: %v", c.pairs, err)
		} else if got := built.Distribution.Mean(); math.Abs(got-c.mean) > 1e-9 {
			t.Errorf("%q: the mean is %v, want %v", c.pairs, got, c.mean)
		}
	}
}

func TestMistakesAreInputErrors(t *testing.T) {
	for want, pairs := range map[string][]string{
		"no distribution":     {"domain", "0,1"},
		"did you mean domain": {"domian", "0,1"},
		"the keys are":        {"zzz", "1"},
		"true or false":       {"strict", "maybe"},
		"no such file":        {"data", "absent.csv"},
		"name a file":         {"data", "-"},
		"VALUE:WEIGHT":        {"table", "a:1, b"},
	} {
		_, err := build(Env{}, pairs...)
		if _, ok := errors.AsType[*sampler.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an input error that says %q", pairs, err, want)
		}
	}
}

func TestFillerReachesBlocksInAnyOrder(t *testing.T) {
	for _, generator := range []string{"philox", "mt19937"} {
		built, err := build(Env{}, "pdf", "1", "domain", "0,1", "rng", generator)
		if err != nil {
			t.Fatal(err)
		}
		want, got := make([]float64, 40), make([]float64, 40)
		built.Distribution.Stream(7).Fill(want)
		fill := built.Filler(7)
		for _, first := range []uint64{20, 0, 10, 30} {
			err = errors.Join(err, fill(first, [][]float64{got[first : first+10]}))
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: the draws differ, error %v", generator, err)
		}
	}
}

func TestABoundUsesItsParameters(t *testing.T) {
	built, err := build(Env{}, "pdf", "2*x", "domain", "0,1", "method", "rejection", "bound", "c", "param", "c=2", "param", "idle=1")
	if err != nil {
		t.Fatal(err)
	}
	if notes := strings.Join(built.Notes, "\n"); strings.Contains(notes, "parameter c") || !strings.Contains(notes, "parameter idle") {
		t.Errorf("got the notes %q", notes)
	}
}
