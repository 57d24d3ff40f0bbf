package experiment

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const merged = withU + "params: {a: 1}\nestimate: {offset: 1e9 + a*u, event: u < 0.01, tiny: 1e-250*u, never: u > 2}\nsweep: {b: [1, inf]}"

func encode(t testing.TB, r *Result) string {
	t.Helper()
	text, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// shardsOf returns the results of all shards, by way of their JSON.
func shardsOf(t *testing.T, e *Experiment, count uint64) []*Result {
	t.Helper()
	shards := make([]*Result, count)
	for i := range count {
		if err := json.Unmarshal([]byte(encode(t, compute(t, e, Job{Shard: i + 1, Shards: count}))), &shards[i]); err != nil {
			t.Fatal(err)
		}
	}
	return shards
}

func checkMerge(t *testing.T, shards []*Result, want *Result, tolerance float64) {
	t.Helper()
	got, err := Merge(shards...)
	if err != nil {
		t.Fatal(err)
	}
	if difference := got.differenceFrom(want); difference != "" {
		t.Fatal(difference)
	}
	for i, run := range want.Runs {
		for j, w := range run.Estimates {
			if g := got.Runs[i].Estimates[j]; g.Name != w.Name || got.Runs[i].N != run.N || !near(g.Mean, w.Mean, tolerance) ||
				!near(g.StdErr, w.StdErr, tolerance) || !near(g.Low, w.Low, tolerance) || !near(g.High, w.High, tolerance) {
				t.Errorf("from %d shards: got %v, want %v", len(shards), g, w)
			}
		}
	}
}

func TestShardsMergeIntoTheWhole(t *testing.T) {
	for _, c := range []struct{ n, shards uint64 }{{10007, 1}, {10007, 7}, {3, 5}} {
		e := load(t, merged, Rows(c.n))
		shards := shardsOf(t, e, c.shards)
		slices.Reverse(shards)
		checkMerge(t, shards, compute(t, e, Job{}), 1e-14)
	}
}

func TestShardsThatDoNotFitAreNamed(t *testing.T) {
	s := shardsOf(t, load(t, merged), 5)
	other := func(text string, count uint64, options ...Option) []*Result {
		return []*Result{shardsOf(t, load(t, text, options...), count)[0], s[1], s[2], s[3], s[4]}
	}
	for want, shards := range map[string][]*Result{
		"no result":                               nil,
		"shard 5/5 is missing":                    s[:4],
		"4 shards are missing: 1/5 to 3/5, 5/5":   s[3:4],
		"shard 2/5 is repeated":                   append(s[:5:5], s[1]),
		"shard 1/5 does not belong with shard 3/": other(strings.Replace(merged, "0.01", "0.02", 1), 5),
		"its seed is 1, not 42":                   other(merged, 5, Seed(1)),
		"its n is 999, not 1000":                  other(merged, 5, Rows(999)),
		`its parameters are "a = 2, b = 1"`:       other(merged, 5, Param("a", 2)),
		"it is one of 4 shards, not of 5":         other(merged, 4),
	} {
		if _, err := Merge(shards...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAResultThatIsNotWholeIsRefused(t *testing.T) {
	text := encode(t, compute(t, load(t, merged), Job{Shard: 1, Shards: 2}))
	for end := range len(text) {
		if err := new(Result).decode([]byte(text[:end])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("after %d bytes: %v", end, err)
		}
	}
	for _, c := range []struct{ old, changed, want string }{
		{`"version":1`, `"version":2`, "newer release"},
		{`"n":500`, `"n":400`, "cut short"},
		{`"n":1000`, `"n":2000`, "should have 1000 rows"},
		{`"sum":[5`, `"sum":[6`, "damaged"},
		{`"tally"`, `"other"`, "lacks the tally"},
		{`"seed":42,`, ``, "lacks the version, the digest or the seed"},
		{`{`, `note: {`, "not JSON"},
		{text, text + text, "more follows"},
	} {
		path := filepath.Join(t.TempDir(), "part.json")
		if err := os.WriteFile(path, []byte(strings.Replace(text, c.old, c.changed, 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		_, err := ReadResult(path)
		if mistake, ok := errors.AsType[*Error](err); !ok || mistake.File != path || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestTheDigestFollowsContentAlone(t *testing.T) {
	dir := t.TempDir()
	digestOf := func(text, data string) string {
		if err := os.WriteFile(filepath.Join(dir, "d.txt"), []byte(data), 0o666); err != nil {
			t.Fatal(err)
		}
		return load(t, text, Dir(dir)).Digest()
	}
	const text = withU + "  d: {data: d.txt}\nestimate: {m: u*d}"
	want := digestOf(text, "1\n2\n")
	if digestOf(`{"estimate": {"m": "u*d"}, "variables": {"d": {"data": "d.txt"}, "u": {"domain": [0, 1], "pdf": 1}}, "n": 5, "version": 1}`, "1\n2\n") != want {
		t.Error("the layout changed the digest")
	}
	if digestOf(text, "1\n3\n") == want || digestOf(strings.Replace(text, "0,1", "0,2", 1), "1\n2\n") == want {
		t.Error("other data, or another domain, left the digest as it was")
	}
}

func FuzzResult(f *testing.F) {
	stored, err := os.ReadFile("testdata/v1/shard-1.json")
	if err != nil {
		f.Fatal(err)
	}
	f.Add([]byte(strings.NewReplacer(`"shards": 2`, `"shards": 1`, "10001", "5000", " ", "", "\n", "").Replace(string(stored))))
	f.Fuzz(func(t *testing.T, data []byte) {
		if r := new(Result); r.decode(data) == nil && r.Shards == 1 {
			whole, err := Merge(r)
			if err != nil {
				t.Fatalf("a whole result does not merge: %v", err)
			}
			whole.Notes()
		}
	})
}
