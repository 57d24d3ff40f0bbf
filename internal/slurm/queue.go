package slurm

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A Queue is what earlier submissions still have waiting or running.
type Queue struct {
	Tasks  map[uint64]bool
	Arrays []string // the ids of the jobs that those belong to
	Lasts  []string // the ids of the jobs that follow them
}

// Queued asks squeue for the user's jobs that run in dir. Going by the folder needs no record that
// could grow stale, and also finds the jobs of a printed script. The options are those for sbatch.
func Queued(ctx context.Context, dir string, options []string) (Queue, error) {
	folder, err := os.Stat(dir)
	if err != nil {
		return Queue{}, nil // nothing was submitted, or it has nowhere to put a result
	}
	listing, err := squeue(ctx, options)
	if err != nil {
		return Queue{}, err
	}
	q := Queue{Tasks: map[uint64]bool{}}
	for line := range strings.Lines(listing) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), "|", 3)
		if len(fields) < 3 || filepath.Base(fields[2]) != filepath.Base(dir) {
			continue
		}
		if info, err := os.Stat(fields[2]); err == nil && os.SameFile(info, folder) { // by whatever links it was reached
			q.add(fields[0], fields[1])
		}
	}
	return q, nil
}

func (q *Queue) add(job, task string) {
	number, err := strconv.ParseUint(task, 10, 64)
	if err != nil { // "N/A"
		q.Lasts = append(q.Lasts, job)
		return
	}
	q.Tasks[number] = true
	if !slices.Contains(q.Arrays, job) {
		q.Arrays = append(q.Arrays, job)
	}
}

// squeue returns a line "job|task|folder" for each task. It leaves out those that have ended and are
// only being cleared away, which can take minutes.
func squeue(ctx context.Context, options []string) (string, error) {
	args := []string{
		"--noheader", "--all", "--array", "--user=" + strconv.Itoa(os.Getuid()),
		"--states=PENDING,CONFIGURING,RUNNING,SUSPENDED", "--format=%F|%K|%Z",
	}
	if clusters := clustersIn(options); clusters != "" {
		args = append(args, "--clusters="+clusters)
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, "squeue", args...)
	cmd.Stderr = &stderr
	// The user's defaults, such as a partition, could hide jobs.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "SQUEUE_") })
	listing, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("squeue failed: %s", strings.TrimSpace(err.Error()+"\n"+stderr.String()))
	}
	return string(listing), nil
}

// clustersIn returns the clusters that sbatch is sent to, or "" for the local one.
func clustersIn(options []string) string {
	clusters := os.Getenv("SBATCH_CLUSTERS")
	for i, option := range options {
		switch {
		case i > 0 && (options[i-1] == "-M" || options[i-1] == "--clusters"):
			clusters = option
		case strings.HasPrefix(option, "-M"):
			clusters = strings.TrimPrefix(option, "-M")
		case strings.HasPrefix(option, "--clusters="):
			clusters = strings.TrimPrefix(option, "--clusters=")
		}
	}
	return clusters
}
