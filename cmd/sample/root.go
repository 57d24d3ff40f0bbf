package main

import (
	"cmp"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
)

// version is set by the release script. Other builds take theirs from the module.
var version string

// commands lists every command but drawing, which is the root.
func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		a.explainCommand(),
		a.quantileCommand(),
		a.cdfCommand(),
		a.pdfCommand(),
		a.checkCommand(),
		a.plotCommand(),
		a.runCommand(),
		a.mergeCommand(),
		completionCommand(),
	}
}

// rootCommand returns the command for a command line. Setting up the flags of all the others would
// add a tenth to the time of a short draw, so they are added only once they may be asked for.
func (a *app) rootCommand(args []string) *cobra.Command {
	root := a.drawCommand()
	root.Version = buildVersion()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "no notes, and no progress bar")
	root.PersistentFlags().BoolP("help", "h", false, "show this help")
	root.Flags().Bool("version", false, "show the version")
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	addCommands := sync.OnceFunc(func() {
		root.AddCommand(a.commands()...)
		root.SetHelpCommand(helpCommand())
	})
	root.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		addCommands()
		root.InitDefaultHelpCmd()
		showHelp(cmd)
	})
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		addCommands()
		return explainFlagError(cmd, err)
	})
	if slices.ContainsFunc(args, mayNameCommand) {
		addCommands()
	}
	return root
}

// mayNameCommand also holds for the hidden command that shells call for completions.
func mayNameCommand(arg string) bool { return isWord(strings.TrimLeft(arg, "_")) }

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return cmp.Or(version, info.Main.Version, "(devel)")
	}
	return cmp.Or(version, "(devel)")
}

// listOf joins words as in "a, b or c".
func listOf(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
