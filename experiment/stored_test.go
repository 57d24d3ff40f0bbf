package experiment

// Every later release must read what is in testdata/v1. Files may be added there, but none may change.

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/variate/variate/internal/describe"
)

func storedText(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/v1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func storedExperiment(t *testing.T, name string) *Experiment {
	t.Helper()
	e, err := Load(t.Context(), "testdata/v1/"+name, Output(""))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// The stored shards must merge into what their file gives now, up to the accuracy of the draws. Those of
// sparse.json have one row or none, and so hold nulls and infinities.
func TestStoredShardsMergeIntoTodaysResult(t *testing.T) {
	for _, c := range []struct {
		file, shard string
		count       int
	}{{"experiment.yaml", "shard-%d.json", 2}, {"sparse.json", "sparse-%d.json", 3}} {
		shards := make([]*Result, c.count)
		for i := range shards {
			var err error
			if shards[i], err = ReadResult("testdata/v1/" + fmt.Sprintf(c.shard, i+1)); err != nil {
				t.Fatal(err)
			}
		}
		checkMerge(t, shards, compute(t, storedExperiment(t, c.file), Job{}), 1e-9)
	}
}

func TestEveryKeyKeepsItsMeaning(t *testing.T) {
	for _, key := range describe.Keys {
		if !regexp.MustCompile(`[{,] ?` + key.Name + `:`).MatchString(storedText(t, "keys.yaml")) {
			t.Errorf("no stored file has the key %s", key.Name)
		}
	}
	e := storedExperiment(t, "keys.yaml")
	if want := "sha256:f368c5e4a364baa9b2cdac394e7103c01b9743cfb63c5e28ee169bf087b42bf7"; e.Digest() != want {
		t.Errorf("the digest is %s, and was %s", e.Digest(), want)
	}
	means := values{
		"pdf": 1, "logpdf": 2, "cdf": 3. / 4, "quantile": 3, "pmf": 4, "solved": 2, "inline": 19, "table": 4, "data": 2,
		"histogram": 2.5, "curve": 2, "rejected": 2. / 3, "alias": 1, "merged": 4, "listed": 1. / 3, "mapped": 6, "nested": 5, "formula": 0.5,
	}
	run := compute(t, e, Job{}).Runs[0]
	for name, want := range means {
		if got, _ := run.Estimate(name); !(math.Abs(got.Mean-want) < 4*got.StdErr) {
			t.Errorf("%s is %v ± %v, want %v", name, got.Mean, got.StdErr, want)
		}
	}
}

// Keys may be added to a result: those that were there stay, and those not known are passed over.
func TestResultsKeepTheirKeysAndTakeNewOnes(t *testing.T) {
	stored := storedText(t, "shard-1.json")
	var r Result
	if err := json.Unmarshal([]byte(strings.ReplaceAll(stored, `"n":`, `"later": {"a": [1]}, "n":`)), &r); err != nil {
		t.Fatal(err)
	}
	key := regexp.MustCompile(`"\w+":`)
	written := key.FindAllString(encode(t, &r), -1)
	for _, name := range key.FindAllString(stored, -1) {
		if !slices.Contains(written, name) {
			t.Errorf("%s is no longer written", name)
		}
	}
}
