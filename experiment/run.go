package experiment

import (
	"context"
	"io"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/variate/variate/internal/counts"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/tally"
)

// The rows are cut into blocks, and the blocks into chunks, by fixed lengths. A chunk is tallied by
// one thread and the chunks are added in order, so the number of threads cannot change a bit.
const (
	blockRows = 2048 // a few columns of it stay in the first two levels of cache
	chunkRows = 16 * blockRows
	// Threads meet after so many chunks each, which bounds both the tallies that wait and the idling.
	chunksPerThread = 64
)

// A Job says which part of an experiment to compute, and how. The zero Job is all of it, on all cores.
type Job struct {
	// Shard and Shards pick the Shard-th of so many consecutive slices of each run's rows, from 1.
	Shard, Shards uint64
	Threads       int // 0 means all cores
	// Progress, if not nil, is told how many of the rows are done, by one goroutine at a time. A row
	// that is both estimated from and written counts twice.
	Progress func(done, total uint64)
}

// A runner carries out one job.
type runner struct {
	*Experiment
	job          Job
	first, count uint64 // of each run's rows

	mu          sync.Mutex
	done, total uint64
}

// Run computes the estimates, and writes the rows if there is an output. That file is replaced only
// once it is whole, and a shard writes one of its own. If ctx ends, Run returns its cause.
func (e *Experiment) Run(ctx context.Context, job Job) (*Result, error) {
	r, err := e.runner(job)
	if err != nil {
		return nil, err
	}
	result := &Result{Release: release(), Digest: e.digest, Seed: e.seed, N: e.n, Shard: r.job.Shard, Shards: r.job.Shards}
	if e.output == "" {
		err = r.estimate(ctx, result)
	} else { // the file is opened first, so that a path that cannot be written costs no work
		err = output.Save(ctx, r.outputPath(), func(w io.Writer) error {
			if err := r.estimate(ctx, result); err != nil {
				return err
			}
			return r.write(ctx, w, result)
		})
	}
	if err != nil {
		return nil, e.locate(ctx, err)
	}
	return result, nil
}

func (e *Experiment) runner(job Job) (*runner, error) {
	if job.Shard == 0 && job.Shards == 0 {
		job.Shard, job.Shards = 1, 1
	}
	switch {
	case e.sweep == nil:
		return nil, errorf("the experiment was not made by Load or Parse")
	case job.Shard < 1 || job.Shard > job.Shards:
		return nil, errorf("there is no shard %d/%d: shards count from 1", job.Shard, job.Shards)
	case job.Shards > 1 && !e.seeded:
		return nil, errorf("shards must share a seed; add one to the file, or give --seed")
	}
	if cores := runtime.GOMAXPROCS(0); job.Threads < 1 || job.Threads > 4*cores { // more would only take memory
		job.Threads = cores
	}
	r := &runner{Experiment: e, job: job}
	r.first, r.count = counts.Shard{K: job.Shard, N: job.Shards}.Slice(e.n)
	if r.total = r.count * uint64(e.sweep.runs); e.output != "" && len(e.estimates) > 0 {
		r.total *= 2
	}
	return r, nil
}

func (r *runner) advance(rows uint64) {
	if r.job.Progress != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.done += rows
		r.job.Progress(r.done, r.total)
	}
}

func (r *runner) estimate(ctx context.Context, result *Result) error {
	for i := range r.sweep.runs {
		p, err := r.plan(ctx, i)
		if err != nil {
			return err
		}
		tallies, err := r.tallyRun(ctx, p.pruned())
		if err != nil {
			return err
		}
		run := Run{Params: p.params, N: r.count}
		for j, possible := range p.ranges() {
			run.Estimates = append(run.Estimates, newEstimate(r.estimates[j].Name, tallies[j], possible))
		}
		result.Runs = append(result.Runs, run)
	}
	return nil
}

// A chunk is the tallies of some rows, or the first failure among them.
type chunk struct {
	tallies []tally.Tally
	err     error
}

func (r *runner) tallyRun(ctx context.Context, p *plan) ([]tally.Tally, error) {
	totals := make([]tally.Tally, len(p.estimates))
	if len(totals) == 0 {
		return nil, nil
	}
	left := (r.count + chunkRows - 1) / chunkRows
	workers := make([]*worker, min(uint64(r.job.Threads), left))
	for i := range workers {
		workers[i] = &worker{runner: r, calculator: p.calculator(r.seed)}
	}
	chunks := make([]chunk, min(uint64(len(workers))*chunksPerThread, left))
	for first := r.first; left > 0; first += uint64(len(chunks)) * chunkRows {
		chunks = chunks[:min(uint64(len(chunks)), left)]
		left -= uint64(len(chunks))
		shareOut(ctx, workers, first, chunks)
		for _, c := range chunks {
			if c.err != nil {
				return nil, c.err
			}
			for i, t := range c.tallies {
				totals[i] = totals[i].Plus(t)
			}
		}
	}
	return totals, nil
}

// shareOut has the workers fill the chunks that start at row first, at least up to the first that fails.
func shareOut(ctx context.Context, workers []*worker, first uint64, chunks []chunk) {
	var taken atomic.Uint64
	var group sync.WaitGroup
	for _, w := range workers {
		group.Go(func() {
			for i := taken.Add(1) - 1; i < uint64(len(chunks)); i = taken.Add(1) - 1 {
				c := &chunks[i]
				if c.tallies == nil {
					c.tallies = make([]tally.Tally, len(w.calculator.estimates))
				}
				if c.err = w.tallyChunk(ctx, first+i*chunkRows, c.tallies); c.err != nil {
					taken.Store(uint64(len(chunks)))
				}
			}
		})
	}
	group.Wait()
}

// A worker tallies chunks on one goroutine.
type worker struct {
	runner     *runner
	calculator *calculator
	block      [][]float64 // the variables, and then the values of an estimate
}

func (w *worker) tallyChunk(ctx context.Context, first uint64, tallies []tally.Tally) error {
	clear(tallies)
	width, end := len(w.runner.columns), min(first+chunkRows, w.runner.first+w.runner.count)
	for at := first; at < end; at += blockRows {
		w.block = resize(w.block, width+1, int(min(blockRows, end-at)))
		if err := w.calculator.fill(ctx, at, w.block[:width]); err != nil {
			return err
		}
		for i, s := range w.calculator.estimates {
			w.calculator.evaluate(w.block[width], s, w.block)
			t, finite := tally.Of(w.block[width])
			if !finite {
				return w.valueError(at)
			}
			tallies[i] = tallies[i].Plus(t)
		}
	}
	w.runner.advance(end - first)
	return nil
}
