package main

import (
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/variate/variate/experiment"
)

const clusterExperiment = `version: 1
seed: 7
n: 100_003
params: {cut: 1}
variables:
  wait: {pdf: exp(-x/scale), domain: "0,inf", sum_of: 2}
estimate:
  mean: wait
  late: wait > cut
sweep: {scale: [1, 2]}
output: rows.f64
`

// A cluster runs commands in a folder whose name would trip an unquoted script.
type cluster struct {
	*testing.T
	dir string
}

func (c cluster) do(name string, args ...string) string {
	c.Helper()
	cmd := exec.CommandContext(c.Context(), name, args...)
	cmd.Dir = c.dir
	said, err := cmd.CombinedOutput()
	if err != nil {
		c.Fatalf("%s %q: %v\n%s", name, args, err, said)
	}
	return string(said)
}

func (c cluster) await(what string, done func() bool) {
	c.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !done(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.Fatalf("gave up waiting until %s:\n%s", what, c.do("squeue"))
		}
	}
}

func (c cluster) run() string {
	c.Helper()
	return c.do("sample", "run", "it's.yaml", "-q", "-p", "cut=2 * (1 < 2)", "--slurm", "3", "--", "--time=5", "--comment", "two words")
}

// submit returns the array's id and the folder of results.
func (c cluster) submit(wanted string) (array, results string) {
	c.Helper()
	said := c.run()
	found := regexp.MustCompile(`submitted ` + wanted + ` of 3 shards as job (\d+).*\nthe result will be (.*)/result.json`).FindStringSubmatch(said)
	if found == nil {
		c.Fatalf("%s of 3 shards should have been submitted: %s", wanted, said)
	}
	return found[1], found[2]
}

func (c cluster) drain() {
	c.await("the queue is empty", func() bool { return c.do("squeue", "--noheader") == "" })
}

// TestSlurmCluster needs the cluster of its own that .ci/slurm starts.
func TestSlurmCluster(t *testing.T) {
	if os.Getenv("VARIATE_TEST_SLURM") == "" {
		t.Skip("run .ci/slurm")
	}
	c := cluster{t, filepath.Join(t.TempDir(), `a "b" $HOME; 100%j`)}
	if err := errors.Join(os.Mkdir(c.dir, 0o777), os.WriteFile(filepath.Join(c.dir, "it's.yaml"), []byte(clusterExperiment), 0o666)); err != nil {
		t.Fatal(err)
	}
	// The second task waits at this pipe, so it is surely killed before it has a result.
	c.do("mkfifo", "rows.2-of-3.f64")
	array, results := c.submit("3")
	c.await("only the second task runs", func() bool {
		entries, _ := os.ReadDir(results)
		var names string
		for _, entry := range entries {
			names += entry.Name() + " "
		}
		return strings.Contains(names, "shard-1.json") && strings.Contains(names, "shard-3.json") && strings.Contains(names, ".tmp")
	})
	if job := c.do("squeue", "--noheader", "--jobs="+array+"_2", "--format=%T %l %k"); job != "RUNNING 5:00 two words\n" {
		t.Errorf("the task should run with the user's options: %s", job)
	}
	if said := c.run(); !strings.Contains(said, "running: 1 of 3 shards\nnothing is submitted") {
		t.Errorf("a task that is running should not be submitted again: %s", said)
	}
	c.do("scancel", "--signal=KILL", "--full", array+"_2")
	c.drain()
	if log := c.do("cat", filepath.Join(results, "merge.log")); !strings.Contains(log, "shard 2/3 is missing") {
		t.Fatalf("the merge should name the killed shard: %s", log)
	}

	c.do("rm", "rows.2-of-3.f64", "rows.1-of-3.f64")
	c.submit("1")
	c.drain()
	if left := c.do("ls"); strings.Contains(left, "rows.1") || !strings.Contains(left, "rows.2") {
		t.Errorf("only the second shard should have run again:\n%s", left)
	}
	c.do("sample", "run", "it's.yaml", "-p", "cut=2", "--save", "local.json")
	compareResults(t, filepath.Join(results, "result.json"), filepath.Join(c.dir, "local.json"))
}

func compareResults(t *testing.T, path, reference string) {
	got, err := experiment.ReadResult(path)
	want, wantErr := experiment.ReadResult(reference)
	if err != nil || wantErr != nil || got.Digest != want.Digest || len(got.Runs) != 2 {
		t.Fatalf("got %v (%v), want %v (%v)", got, err, want, wantErr)
	}
	for i, run := range want.Runs {
		for _, w := range run.Estimates {
			g, _ := got.Runs[i].Estimate(w.Name)
			if !(math.Abs(g.Mean/w.Mean-1) < 1e-14 && math.Abs(g.StdErr/w.StdErr-1) < 1e-13) {
				t.Errorf("%s at %v: %v ± %v on Slurm, %v ± %v here", w.Name, run.Params, g.Mean, g.StdErr, w.Mean, w.StdErr)
			}
		}
	}
}
