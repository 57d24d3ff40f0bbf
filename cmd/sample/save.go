package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/progress"
)

// A destination is where rows go, and in which format.
type destination struct {
	path, formatName string
	format           output.Format
}

func (d *destination) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&d.path, "output", "o", "", "write to `FILE`, which is replaced only once it is whole")
	cmd.Flags().StringVar(&d.formatName, "format", "", "`F` is "+listOf(output.Names(), "or")+" (default: by extension)")
	completeWith(cmd, "format", output.Names())
	_ = cmd.MarkFlagFilename("output") // it was just added
}

func isStdout(path string) bool { return path == "" || path == "-" }

// settle picks the format, so that a mistake shows before any work is done.
func (d *destination) settle(cmd *cobra.Command, stdout io.Writer) (err error) {
	if d.path == "" && cmd.Flags().Changed("output") {
		return usageError("the name given to -o is empty")
	}
	if d.format, err = output.Choose(d.formatName, d.path); err != nil {
		return usageError("%w", err)
	}
	if _, terminal := progress.Terminal(stdout); terminal && d.format.Binary && isStdout(d.path) {
		return usageError("%s is a binary format, and would garble the terminal; give -o FILE, or a pipe", d.format.Name)
	}
	return nil
}

// writeRows writes rows to their destination. Long work shows its progress, in the given unit.
func (a *app) writeRows(ctx context.Context, to destination, rows output.Rows, unit string) error {
	if err := to.format.Holds(rows.Columns); err != nil {
		return usageError("%w", err)
	}
	// Rows that scroll past are their own progress, and a bar would be mixed into them.
	if _, terminal := progress.Terminal(a.stdout); !terminal || !isStdout(to.path) {
		bar := a.startProgress(rows.Count, unit)
		defer bar.Stop()
		rows.Progress = bar.Add
	}
	return a.save(ctx, to.path, func(ctx context.Context, w io.Writer) error {
		return output.Write(ctx, w, to.format, rows)
	})
}

func (a *app) startProgress(total uint64, unit string) *progress.Bar {
	if a.quiet {
		return nil
	}
	return progress.Start(a.stderr, total, unit)
}

// save has write fill the file at path, or standard output if path is "" or "-". If the user
// interrupts, write's context ends and the old file stays.
func (a *app) save(ctx context.Context, path string, write func(context.Context, io.Writer) error) error {
	if isStdout(path) {
		return write(ctx, a.stdout)
	}
	// With nothing to clean up, a signal may as well end the process, even while it waits for a pipe.
	if output.Replaces(path) {
		var stop func()
		ctx, stop = untilInterrupted(ctx)
		defer stop()
	}
	return output.Save(ctx, path, func(w io.Writer) error { return write(ctx, w) })
}

// untilInterrupted returns a context that ends at Ctrl-C, or when the process is told to stop. Its
// cause then carries the exit status that shells give to that signal.
func untilInterrupted(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // as it is under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		select {
		case s := <-signals:
			number, _ := s.(syscall.Signal)
			cancel(&statusError{exitSignal + int(number), errors.New("interrupted")})
		case <-ctx.Done():
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		cancel(nil)
	}
}
