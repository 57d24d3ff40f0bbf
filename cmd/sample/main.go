// Sample draws random numbers from a distribution that is given as a formula, a table or data.
//
//	sample 'x^2*exp(-x)' --domain 0,inf -n 5
//
// Run "sample --help" for more examples, the other commands and the flags.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/kernel"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/sampler"
)

// The exit statuses.
const (
	exitDone    = 0
	exitFailure = 1 // of input or output, or of a check
	exitUsage   = 2 // bad flags, formula text or input file
	exitRefused = 3 // no distribution, or the method cannot apply
	exitSignal  = 128
)

// An app is one run of the command.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	quiet          bool
}

func main() {
	// A closed pipe then shows as an error of Write, and not as death by a signal.
	signal.Ignore(syscall.SIGPIPE)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(a.run(context.Background(), os.Args[1:]))
}

// run carries out a command line, and returns the exit status.
func (a *app) run(ctx context.Context, args []string) int {
	root := a.rootCommand(args)
	args, err := markFormulas(root, args)
	if setting := kernel.CheckSetting(); setting != nil {
		err = usageError("%w", setting)
	}
	if err == nil {
		root.SetArgs(args)
		err = root.ExecuteContext(ctx)
	}
	if err == nil || output.ClosedPipe(err) {
		return exitDone
	}
	if message := err.Error(); message != "" {
		fmt.Fprintln(a.stderr, "sample:", message)
	}
	return exitStatus(err)
}

// note tells the user how the input was taken.
func (a *app) note(notes ...string) {
	for _, note := range notes {
		if !a.quiet {
			fmt.Fprintln(a.stderr, "note:", note)
		}
	}
}

// A statusError ends the run with a status of its own. With no cause, nothing more is printed.
type statusError struct {
	status int
	cause  error
}

func (e *statusError) Error() string {
	if e.cause == nil {
		return ""
	}
	return e.cause.Error()
}

func (e *statusError) Unwrap() error { return e.cause }

func usageError(format string, args ...any) error {
	return &statusError{exitUsage, fmt.Errorf(format, args...)}
}

func exitStatus(err error) int {
	if e, ok := errors.AsType[*statusError](err); ok {
		return e.status
	}
	switch {
	case is[*sampler.RefusalError](err):
		return exitRefused
	case is[*sampler.InputError](err), is[*expr.SyntaxError](err), is[*datafile.Error](err):
		return exitUsage
	}
	return exitFailure
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
