package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/describe"
)

// mostHeld bounds the draws that check and plot make, since they hold them all in memory.
const mostHeld = 200_000_000

// A supply is where check and plot get their draws: from the distribution, or from --input.
type supply struct {
	dist *dist
	path string
	n    count
	start
	threads threadCount

	file datafile.File
	nans int // that the file has beside its draws
}

func (a *app) supplyFlags(cmd *cobra.Command, defaultCount string) *supply {
	s := &supply{dist: a.distFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&s.path, "input", "", "take the draws from `FILE`, or from stdin if that is -")
	flags.VarP(&s.n, "count", "n", "how many draws (default: "+defaultCount+", or all of --input)")
	s.addStartFlags(cmd)
	flags.Var(&s.threads, "threads", "never changes the result (default: all cores)")
	_ = cmd.MarkFlagFilename("input") // it was just added
	return s
}

func (s *supply) isOurs() bool { return s.path == "" }

// build finds the mistakes in the flags, and then sets up the distribution.
func (s *supply) build(cmd *cobra.Command) (built *describe.Built, err error) {
	switch {
	case s.isOurs() && cmd.Flags().Changed("input"):
		return nil, usageError("the name given to --input is empty")
	case s.n.given && s.n.value == 0:
		return nil, usageError("-n: at least one draw is needed")
	case s.isOurs() && s.n.value > mostHeld:
		return nil, usageError("-n: %s holds its draws in memory, and takes at most %.0e", cmd.Name(), float64(mostHeld))
	case s.isOurs():
		// Or else a verdict on our draws would be taken for one on the user's.
		if isFed(s.dist.app.stdin) && s.dist.File("") != "-" {
			s.dist.app.note("standard input is not read, and the draws are our own; to use piped ones, add --input -")
		}
		return s.dist.build(cmd)
	}
	for _, name := range []string{"seed", "rng", "method"} {
		if cmd.Flags().Changed(name) {
			s.dist.app.note(fmt.Sprintf("--%s has no effect on the draws of --input", name))
		}
	}
	if s.file, err = s.dist.Input(s.path, s.dist.app.stdin); err != nil {
		return nil, err
	}
	return s.dist.build(cmd)
}

// isFed reports whether stdin is a pipe or a file, as opposed to a terminal or the null device.
func isFed(stdin io.Reader) bool {
	file, ok := stdin.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && (info.Mode()&os.ModeNamedPipe != 0 || info.Mode().IsRegular() && info.Size() > 0)
}

// draws returns a column of draws for each variable. It makes n of them unless -n says otherwise.
func (s *supply) draws(built *describe.Built, n uint64) ([]datafile.Column, error) {
	if !s.isOurs() {
		return s.read(built)
	}
	if s.n.given {
		n = s.n.value
	}
	if err := s.checkRoom(n); err != nil {
		return nil, err
	}
	a := s.dist.app
	rows := a.drawRows(built, &s.start, 0, n)
	columns, block := make([]datafile.Column, len(rows.Columns)), make([][]float64, len(rows.Columns))
	for i, c := range rows.Columns {
		columns[i] = datafile.Column{Name: c.Name, Labels: c.Labels, Values: make([]float64, n)}
	}
	bar, fill := a.startProgress(n, "draws"), rows.NewFiller()
	defer bar.Stop()
	const blockSize = 1 << 16
	for first := uint64(0); first < n; first += blockSize {
		end := min(first+blockSize, n)
		for i, c := range columns {
			block[i] = c.Values[first:end]
		}
		if err := fill(first, block); err != nil {
			return nil, err
		}
		bar.Add(end - first)
	}
	return columns, nil
}

func (s *supply) read(built *describe.Built) ([]datafile.Column, error) {
	var names []string
	for _, c := range built.Columns() {
		names = append(names, c.Name)
	}
	read := func() (*datafile.Data, error) { return s.file.Numbers(names...) }
	if labels := built.Columns()[0].Labels; labels != nil {
		read = func() (*datafile.Data, error) { return s.file.Labels(labels) }
	}
	data, err := read()
	if err != nil {
		return nil, err
	}
	s.dist.app.note(data.Notes...)
	s.nans = data.NaNs
	held := uint64(len(data.Columns[0].Values))
	if held <= s.skip.value {
		return nil, usageError("%s has %d draws, which leaves none to use", s.name(), held)
	}
	n := held - s.skip.value
	if s.n.value > n {
		s.dist.app.note(fmt.Sprintf("%s has only %d draws to use", s.name(), n))
	} else if s.n.given {
		n = s.n.value
	}
	for i := range data.Columns {
		data.Columns[i].Values = data.Columns[i].Values[s.skip.value:][:n]
	}
	return data.Columns, nil
}

// name says where the draws came from.
func (s *supply) name() string {
	switch s.path {
	case "":
		return fmt.Sprintf("seed %d", s.seed.value)
	case "-":
		return "stdin"
	}
	return s.path
}
