package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/variate/variate/experiment"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/slurm"
)

// maxTasks keeps the names of all results within what the shell can pass to the merge.
const maxTasks = 50_000

// clusterFlags are the flags of a run on Slurm.
type clusterFlags struct {
	shards  count
	script  bool
	dir     string
	options []string // for sbatch
}

func (c *clusterFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&c.shards, "slurm", "submit N shards and their merge; options after -- go to sbatch")
	cmd.Flags().BoolVar(&c.script, "print-script", false, "with --slurm: print the shell script, and submit nothing")
	cmd.Flags().StringVar(&c.dir, "results", "", "with --slurm: make the folder of results in `DIR` (default: here)")
	_ = cmd.MarkFlagDirname("results") // it was just added
}

func (c *clusterFlags) check(cmd *cobra.Command) error {
	switch {
	case !c.shards.given && (c.script || c.dir != "" || len(c.options) > 0):
		return usageError("--print-script, --results and the options after -- are for --slurm N")
	case !c.shards.given:
		return nil
	case c.shards.value < 1 || c.shards.value > maxTasks:
		return usageError("--slurm takes from 1 to %d shards", maxTasks)
	case cmd.Flags().Changed("shard") || cmd.Flags().Changed("save"):
		return usageError("--slurm sets --shard and --save itself")
	}
	if err := slurm.CheckOptions(c.options); err != nil {
		return usageError("%w", err)
	}
	return nil
}

// A campaign is one experiment, with its overrides, cut into shards. It has a folder of its own.
type campaign struct {
	experiment *experiment.Experiment
	shards     uint64
	name, dir  string
	file       string
	overrides  []string // the flags that every shard is run with
}

func newCampaign(cmd *cobra.Command, r *run, e *experiment.Experiment) (*campaign, error) {
	seed, given := e.Seed()
	if !given {
		return nil, usageError("shards must share a seed; add one to the file, or give --seed")
	}
	if info, err := os.Stat(r.path); err != nil || !info.Mode().IsRegular() {
		return nil, usageError("%s is not a regular file, so the nodes could not read it", r.path)
	}
	here, err := os.Getwd()
	absolute := func(path string) string {
		if filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(here, path)
	}
	c := &campaign{experiment: e, shards: r.cluster.shards.value, file: absolute(r.path)}
	c.overrides = []string{"--digest", e.Digest(), "--seed", strconv.FormatUint(seed, 10), "-n", strconv.FormatUint(e.Rows(), 10)}
	for _, param := range slices.Sorted(slices.Values(r.params)) {
		c.overrides = append(c.overrides, "--param="+param)
	}
	rows := e.Output()
	if rows != "" {
		rows = absolute(rows)
	}
	if rows != "" || cmd.Flags().Changed("output") {
		c.overrides = append(c.overrides, "--output="+rows)
	}
	// Any change gives another folder, so old results are neither mixed in nor overwritten.
	key := sha256.Sum256(fmt.Appendf(nil, "%q %d", c.overrides, c.shards))
	c.name = strings.TrimSuffix(filepath.Base(r.path), filepath.Ext(r.path))
	c.dir = filepath.Join(absolute(r.cluster.dir), fmt.Sprintf("%s-%x", c.name, key[:4]))
	return c, err
}

func (c *campaign) resultOf(shard uint64) string {
	return filepath.Join(c.dir, fmt.Sprintf("shard-%d.json", shard))
}

// survey returns the shards that have no whole result, and the paths of the results of the others.
func (c *campaign) survey() (missing []uint64, whole []string) {
	seed, _ := c.experiment.Seed()
	for shard := uint64(1); shard <= c.shards; shard++ {
		r, err := experiment.ReadResult(c.resultOf(shard))
		if err == nil && r.Digest == c.experiment.Digest() && r.Seed == seed && r.N == c.experiment.Rows() &&
			r.Shard == shard && r.Shards == c.shards {
			whole = append(whole, c.resultOf(shard))
		} else {
			missing = append(missing, shard)
		}
	}
	return missing, whole
}

func (c *campaign) submission(r *run, program string, tasks []uint64) slurm.Submission {
	threads := `"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	if r.threads > 0 {
		threads = strconv.Itoa(int(r.threads))
	}
	enter := "cd " + slurm.Quote(c.dir) + " || exit\n"
	return slurm.Submission{
		Name: c.name, Dir: c.dir, Tasks: tasks, Options: r.cluster.options,
		Task: enter + fmt.Sprintf("exec %s \\\n  %s \\\n  --threads %s --shard %s/%d --save shard-%[4]s.json",
			slurm.Quote(program, "run", c.file), slurm.Quote(c.overrides...), threads, slurm.TaskID, c.shards),
		Last: enter + "exec " + slurm.Quote(program) + " merge --save result.json shard-*.json",
	}
}

// submit hands the shards that have no whole result to Slurm. If there are none, it reports the merge.
func (a *app) submit(cmd *cobra.Command, r *run, e *experiment.Experiment) error {
	c, err := newCampaign(cmd, r, e)
	if err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	a.note(e.Notes()...)
	missing, whole := c.survey()
	jobs, merged := c.submission(r, program, missing), filepath.Join(c.dir, "result.json")
	switch {
	case r.cluster.script:
		_, err := io.WriteString(a.stdout, jobs.Script())
		return err
	case len(missing) == 0:
		a.note(fmt.Sprintf("every shard has its result in %s; nothing is submitted", c.dir))
		return a.merge(cmd.Context(), whole, resultFlags{json: r.report.json, path: merged})
	}
	if err := os.MkdirAll(c.dir, 0o777); err != nil {
		return err
	}
	array, last, err := jobs.Submit(cmd.Context(), func(warning string) { a.note(warning) })
	if err != nil {
		if array == "" {
			_ = os.Remove(c.dir) // only if it is empty
		}
		if errors.Is(err, slurm.ErrNoSlurm) {
			err = fmt.Errorf("%w; run this on a login node, or see the jobs with --print-script", err)
		}
		return err
	}
	if r.report.json {
		return output.WriteJSON(a.stdout, submitted{array, last, missing, merged})
	}
	_, err = fmt.Fprintf(a.stdout, "submitted %d of %d shards as job %s, and their merge as job %s\nthe result will be %s\n",
		len(missing), c.shards, array, last, merged)
	return err
}

// submitted is what --json prints when there is no result yet.
type submitted struct {
	ArrayJob string   `json:"array_job"`
	MergeJob string   `json:"merge_job"`
	Shards   []uint64 `json:"submitted"`
	Result   string   `json:"result"`
}
