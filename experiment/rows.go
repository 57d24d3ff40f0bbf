package experiment

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/recipe"
	"github.com/variate/variate/internal/vector"
)

// setOutput settles where the rows go, and that they can.
func (e *Experiment) setOutput(file *recipe.File, o overrides) (err error) {
	line := file.Output.Line
	if e.output = file.Output.Text; o.output != nil {
		e.output, line = *o.output, 0
	} else if e.output != "" && e.output != "-" && !filepath.IsAbs(e.output) {
		e.output = filepath.Join(o.dir, e.output)
	}
	switch {
	case e.output == "" && len(e.estimates) == 0:
		return recipe.Errorf(0, "there is nothing to do; add an estimate, as in estimate: {mean: %s}, or an output", e.symbols[0])
	case e.output == "":
		return nil
	case e.output == "-":
		return recipe.Errorf(line, "output: the rows go to a file, since standard output is for the result")
	}
	if e.format, err = output.Choose("", e.output); err == nil {
		err = e.format.Holds(e.columns)
	}
	if err != nil {
		return recipe.Errorf(line, "output: %w", err)
	}
	if e.Reads(e.output) {
		return recipe.Errorf(line, "output: %s is read by the experiment, and would be overwritten", e.output)
	}
	return nil
}

// Output returns the path that the rows are written to, or "" if they are not.
func (e *Experiment) Output() string { return e.output }

// Reads reports whether path is the experiment's file or one of its data files.
func (e *Experiment) Reads(path string) bool {
	info, err := os.Stat(path)
	if err != nil || e.library == nil {
		return false
	}
	inputs := []string{e.source}
	for d := range e.library.shelves {
		inputs = append(inputs, d.Description.File(e.library.dir))
	}
	return slices.ContainsFunc(inputs, func(input string) bool {
		other, err := os.Stat(input)
		return err == nil && os.SameFile(info, other)
	})
}

// outputPath gives each shard a name of its own. The names sort in the order of the rows.
func (r *runner) outputPath() string {
	if r.job.Shards == 1 {
		return r.output
	}
	extension, shards := filepath.Ext(r.output), strconv.FormatUint(r.job.Shards, 10)
	return fmt.Sprintf("%s.%0*d-of-%s%s", strings.TrimSuffix(r.output, extension), len(shards), r.job.Shard, shards, extension)
}

// write computes the rows again and writes them, run after run, with a column in front for each
// swept parameter. Drawing twice costs little beside encoding, and keeps the estimates' blocks apart from the file's.
func (r *runner) write(ctx context.Context, w io.Writer, result *Result) error {
	var columns []output.Column
	for _, name := range r.sweep.swept {
		columns = append(columns, output.Column{Name: name})
	}
	s := &sheet{runner: r, firstNotFinite: map[int]uint64{}}
	err := output.Write(ctx, w, r.format, output.Rows{
		Columns: append(columns, r.columns...), Count: r.count * uint64(r.sweep.runs),
		NewFiller: func() output.Filler { return s.filler(ctx) },
		Threads:   r.job.Threads, Progress: r.advance,
	})
	for place, column := range r.columns {
		if row, ok := s.firstNotFinite[place]; ok {
			result.notes = append(result.notes, fmt.Sprintf("variable %s is not finite in row %d of %s, and maybe in later ones",
				column.Name, row+1, r.outputPath()))
		}
	}
	return err
}

// A sheet is the rows of all runs, one below the other.
type sheet struct {
	runner *runner

	mu             sync.Mutex
	firstNotFinite map[int]uint64 // the row, by the place of its column
}

// filler returns a source of rows for one goroutine. A block may reach over the ends of runs.
func (s *sheet) filler(ctx context.Context) output.Filler {
	r, run := s.runner, -1
	var c *calculator
	return func(first uint64, block [][]float64) error {
		part, swept := make([][]float64, len(block)), len(r.sweep.swept)
		for done, rows := uint64(0), uint64(len(block[0])); done < rows; done += uint64(len(part[0])) {
			row := first + done
			if int(row/r.count) != run {
				run = int(row / r.count)
				p, err := r.plan(ctx, run)
				if err != nil {
					return err
				}
				c = p.calculator(r.seed)
			}
			for i := range part {
				part[i] = block[i][done:][:min(rows-done, r.count-row%r.count)]
			}
			for i, name := range r.sweep.swept {
				for j := range part[i] {
					part[i][j] = c.params[name]
				}
			}
			if err := c.fill(ctx, r.first+row%r.count, part[swept:]); err != nil {
				return err
			}
			s.findNotFinite(row, part[swept:])
		}
		return nil
	}
}

func (s *sheet) findNotFinite(first uint64, columns [][]float64) {
	for place, column := range columns {
		if vector.Finite(column) {
			continue
		}
		row := first + uint64(slices.IndexFunc(column, notFinite))
		s.mu.Lock()
		if earlier, ok := s.firstNotFinite[place]; !ok || row < earlier {
			s.firstNotFinite[place] = row
		}
		s.mu.Unlock()
	}
}
