package main

import (
	"cmp"
	"context"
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
	experiment    *experiment.Experiment
	shards        uint64
	name, dir     string
	program, file string
	overrides     []string // the flags that every shard is run with
}

func newCampaign(cmd *cobra.Command, r *run, e *experiment.Experiment) (*campaign, error) {
	seed, given := e.Seed()
	if !given {
		return nil, usageError("shards must share a seed; add one to the file, or give --seed")
	}
	if info, err := os.Stat(r.path); err != nil || !info.Mode().IsRegular() {
		return nil, usageError("%s is not a regular file, so the nodes could not read it", r.path)
	}
	program, errProgram := os.Executable()
	file, errFile := filepath.Abs(r.path)
	results, errResults := filepath.Abs(r.cluster.dir)
	rows, errRows := filepath.Abs(e.Output())
	if err := cmp.Or(errProgram, errFile, errResults, errRows); err != nil {
		return nil, err
	}
	c := &campaign{experiment: e, shards: r.cluster.shards.value, program: program, file: file}
	c.overrides = []string{"--digest", e.Digest(), "--seed", strconv.FormatUint(seed, 10), "-n", strconv.FormatUint(e.Rows(), 10)}
	for _, param := range slices.Sorted(slices.Values(r.params)) {
		c.overrides = append(c.overrides, "--param="+param)
	}
	if e.Output() != "" {
		c.overrides = append(c.overrides, "--output="+rows)
	} else if cmd.Flags().Changed("output") {
		c.overrides = append(c.overrides, "--output=")
	}
	// Any change gives another folder, so old results are neither mixed in nor overwritten.
	key := sha256.Sum256(fmt.Appendf(nil, "%q %d", c.overrides, c.shards))
	c.name = strings.TrimSuffix(filepath.Base(r.path), filepath.Ext(r.path))
	c.dir = filepath.Join(results, fmt.Sprintf("%s-%x", c.name, key[:4]))
	return c, nil
}

func (c *campaign) resultOf(shard uint64) string {
	return filepath.Join(c.dir, fmt.Sprintf("shard-%d.json", shard))
}

// A standing says how far the shards have come.
type standing struct {
	whole        []string // the paths of their results
	queued, idle []uint64 // the shards that have none
}

// standing looks at the results. The queue must have been read first, so that a task that ends in
// between is seen in one or the other.
func (c *campaign) standing(queue slurm.Queue) standing {
	s := standing{queued: []uint64{}, idle: []uint64{}} // in JSON, lists and not null
	for shard := uint64(1); shard <= c.shards; shard++ {
		switch {
		case c.isWhole(shard):
			s.whole = append(s.whole, c.resultOf(shard))
		case queue.Tasks[shard]:
			s.queued = append(s.queued, shard)
		default:
			s.idle = append(s.idle, shard)
		}
	}
	return s
}

func (c *campaign) isWhole(shard uint64) bool {
	seed, _ := c.experiment.Seed()
	r, err := experiment.ReadResult(c.resultOf(shard))
	return err == nil && r.Digest == c.experiment.Digest() && r.Seed == seed && r.N == c.experiment.Rows() &&
		r.Shard == shard && r.Shards == c.shards
}

func (c *campaign) submission(r *run, tasks []uint64, queue slurm.Queue) slurm.Submission {
	threads := `"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	if r.threads > 0 {
		threads = strconv.Itoa(int(r.threads))
	}
	enter := "cd " + slurm.Quote(c.dir) + " || exit\n"
	return slurm.Submission{
		Name: c.name, Dir: c.dir, Tasks: tasks, Earlier: slices.Concat(queue.Arrays, queue.Lasts), Options: r.cluster.options,
		Task: enter + fmt.Sprintf("exec %s \\\n  %s \\\n  --threads %s --shard %s/%d --save shard-%[4]s.json",
			slurm.Quote(c.program, "run", c.file), slurm.Quote(c.overrides...), threads, slurm.TaskID, c.shards),
		Last: enter + "exec " + slurm.Quote(c.program) + " merge --save result.json shard-*.json",
	}
}

// submit hands Slurm the shards that have no whole result and are not in its queue. Once all have a
// result, it reports the merge.
func (a *app) submit(cmd *cobra.Command, r *run, e *experiment.Experiment) error {
	c, err := newCampaign(cmd, r, e)
	if err != nil {
		return err
	}
	a.note(e.Notes()...)
	queue, err := slurm.Queued(cmd.Context(), c.dir, r.cluster.options)
	shards := c.standing(queue)
	if err != nil && len(shards.idle) > 0 { // that can cost time, but changes no result
		a.note(fmt.Sprintf("any shards that are still queued will run twice, since %v", err))
	}
	jobs := c.submission(r, shards.idle, queue)
	report := submitted{Shards: shards.idle, Queued: shards.queued, Result: filepath.Join(c.dir, "result.json")}
	switch {
	case r.cluster.script:
		_, err := io.WriteString(a.stdout, jobs.Script())
		return err
	case len(shards.idle)+len(shards.queued) == 0:
		a.note(fmt.Sprintf("every shard has its result in %s; nothing is submitted", c.dir))
		return a.merge(cmd.Context(), shards.whole, resultFlags{json: r.report.json, path: report.Result})
	case len(shards.idle) > 0 || len(queue.Lasts) == 0:
		if report.ArrayJob, report.MergeJob, err = a.enqueue(cmd.Context(), jobs); err != nil {
			return err
		}
	}
	if r.report.json {
		return output.WriteJSON(a.stdout, report)
	}
	_, err = io.WriteString(a.stdout, report.text(c.shards))
	return err
}

func (a *app) enqueue(ctx context.Context, jobs slurm.Submission) (array, merge string, err error) {
	if err := os.MkdirAll(jobs.Dir, 0o777); err != nil {
		return "", "", err
	}
	array, merge, err = jobs.Submit(ctx, func(warning string) { a.note(warning) })
	if err != nil && array == "" && len(jobs.Earlier) == 0 {
		_ = os.Remove(jobs.Dir) // only if it is empty
	}
	if errors.Is(err, slurm.ErrNoSlurm) {
		err = fmt.Errorf("%w; run this on a login node, or see the jobs with --print-script", err)
	}
	return array, merge, err
}

// submitted is what is reported while there is no result yet.
type submitted struct {
	ArrayJob string   `json:"array_job,omitempty"`
	MergeJob string   `json:"merge_job,omitempty"`
	Shards   []uint64 `json:"submitted"`
	Queued   []uint64 `json:"queued"`
	Result   string   `json:"result"`
}

func (s submitted) text(shards uint64) (text string) {
	if len(s.Queued) > 0 {
		text = fmt.Sprintf("still queued or running: %d of %d shards\n", len(s.Queued), shards)
	}
	switch {
	case s.ArrayJob != "":
		text += fmt.Sprintf("submitted %d of %d shards as job %s, and their merge as job %s\n", len(s.Shards), shards, s.ArrayJob, s.MergeJob)
	case s.MergeJob != "":
		text += fmt.Sprintf("submitted their merge as job %s\n", s.MergeJob)
	default:
		text += "nothing is submitted\n"
	}
	return text + "the result will be " + s.Result + "\n"
}
