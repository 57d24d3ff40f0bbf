// Package slurm submits a job array, and one job that follows it, through sbatch, and finds
// them again in the queue.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// TaskID is the shell's word for the number of an array's task.
const TaskID = `"$SLURM_ARRAY_TASK_ID"`

// A Submission is a job array, and a job that runs once all its tasks have ended, well or badly.
type Submission struct {
	Name    string
	Dir     string   // where the jobs run, and leave their logs
	Tasks   []uint64 // ascending; with none, only the last job is submitted
	Earlier []string // the ids of other jobs that the last one waits for
	Options []string // the user's own, for sbatch
	// Task and Last are shell commands, in which all that the user typed has gone through [Quote].
	Task, Last string
}

// Quote returns the words as a shell must be given them to take them literally.
func Quote(words ...string) string {
	plain := regexp.MustCompile(`^[\w@%+=:,./-]+$`)
	quoted := slices.Clone(words)
	for i, word := range words {
		if !plain.MatchString(word) {
			// sbatch refuses a script with DOS line ends, so quotes close between \r and \n.
			quoted[i] = "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(word) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// CheckOptions refuses options that would take the place of ours.
func CheckOptions(options []string) error {
	for i, option := range options {
		name, _, _ := strings.Cut(option, "=")
		abbreviates := func(long string) bool { return len(name) > 2 && strings.HasPrefix(long, name) }
		if abbreviates("--array") || abbreviates("--chdir") || abbreviates("--wrap") || strings.HasPrefix(name, "-a") || strings.HasPrefix(name, "-D") {
			return fmt.Errorf("sbatch's %s is set for you", name)
		}
		// sbatch would run a word that is no option's value as the script.
		isValue := i > 0 && strings.HasPrefix(options[i-1], "-") && !strings.Contains(options[i-1], "=")
		if !strings.HasPrefix(option, "-") && !isValue || option == "--" {
			return fmt.Errorf("%q is not an option of sbatch, such as --time=2:00:00", option)
		}
	}
	return nil
}

// arrayArgs and lastArgs put our defaults first, where the user's options override them.
func (s Submission) arrayArgs() []string {
	return slices.Concat([]string{"--parsable", "--job-name=" + s.Name, "--chdir=" + s.Dir, s.log("shard-%a.log")},
		s.Options, []string{"--array=" + ranges(s.Tasks)})
}

func (s Submission) lastArgs() []string {
	return slices.Concat([]string{"--parsable", "--job-name=" + s.Name + "-merge", "--chdir=" + s.Dir, s.log("merge.log")}, s.Options)
}

// log returns the option for a log in Dir. Slurm replaces %j and the like in the folder's name too,
// unless the path holds a backslash: then it replaces nothing, and the tasks share one log.
func (s Submission) log(pattern string) string {
	special := "%"
	if strings.Contains(s.Dir, `\`) {
		special = `\`
	}
	return "--output=" + strings.ReplaceAll(s.Dir, special, special+special) + "/" + pattern
}

// dependency returns the option that holds the last job back, given the array's id if there is one.
// That job runs whatever became of the tasks. It can then say which failed, where afterok would leave
// it in the queue for ever.
func (s Submission) dependency(array ...string) []string {
	jobs := slices.Concat(s.Earlier, array)
	if len(jobs) == 0 {
		return nil
	}
	return []string{"--dependency=afterany:" + strings.Join(jobs, ":")}
}

func batchScript(command string) string { return "#!/bin/sh\n" + command + "\n" }

// ranges writes ascending numbers as in 1-3,7.
func ranges(tasks []uint64) string {
	var parts []string
	for i := 0; i < len(tasks); i++ {
		start := i
		for i+1 < len(tasks) && tasks[i+1] == tasks[i]+1 {
			i++
		}
		part := strconv.FormatUint(tasks[start], 10)
		if i > start {
			part += "-" + strconv.FormatUint(tasks[i], 10)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}

// Script returns a shell script that does what [Submission.Submit] does, and makes Dir first.
func (s Submission) Script() string {
	end := "END"
	for strings.Contains(s.Task+s.Last, end) {
		end += "_"
	}
	input := func(command string) string { return " <<'" + end + "'\n" + batchScript(command) + end + "\n" }
	script := "#!/bin/sh\nset -eu\nmkdir -p " + Quote(s.Dir) + "\n\n"
	var array []string
	if len(s.Tasks) > 0 {
		// In a function, since old shells misread a here-document within $( ).
		script += "submit_array() {\nsbatch " + Quote(s.arrayArgs()...) + input(s.Task) + "}\narray=$(submit_array)\n\n"
		array = []string{`"${array%%;*}"`}
	}
	words := append([]string{"sbatch", Quote(s.lastArgs()...)}, s.dependency(array...)...)
	return script + strings.Join(words, " ") + input(s.Last)
}

// ErrNoSlurm says that there is no sbatch to call.
var ErrNoSlurm = errors.New("sbatch is not in the PATH")

// Submit hands the jobs to Slurm, and returns their ids. Dir must exist. What sbatch says beside
// an id goes to warn.
func (s Submission) Submit(ctx context.Context, warn func(string)) (array, last string, err error) {
	dependency := s.dependency()
	if len(s.Tasks) > 0 {
		if array, err = sbatch(ctx, s.arrayArgs(), s.Task, warn); err != nil {
			return "", "", err
		}
		dependency = s.dependency(array)
	}
	if last, err = sbatch(ctx, append(s.lastArgs(), dependency...), s.Last, warn); err != nil && array != "" {
		err = fmt.Errorf("the shards are queued as job %s, but their merge is not: %w", array, err)
	}
	return array, last, err
}

func sbatch(ctx context.Context, args []string, command string, warn func(string)) (id string, err error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, "sbatch", args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(batchScript(command)), &stderr
	stdout, err := cmd.Output()
	said := strings.TrimSpace(stderr.String())
	// The id is followed by the cluster's name if there are several, and a site may print more around it.
	found := regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:;\S+)?\s*$`).FindSubmatch(stdout)
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", ErrNoSlurm
	case found == nil && err != nil:
		return "", fmt.Errorf("sbatch failed (%w): %s", err, said)
	case found == nil:
		return "", fmt.Errorf("sbatch gave no job id: %s", strings.TrimSpace(said+"\n"+string(stdout)))
	case said != "":
		warn(said)
	}
	return string(found[1]), nil // even if it failed: under --wait its status is the job's
}
