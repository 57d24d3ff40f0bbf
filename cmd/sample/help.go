package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// sectionKey is the annotation that puts a flag under one of the headings of the help.
const sectionKey = "section"

const (
	sourceSection  = "DIST is a bare formula, which means --pdf, or one of"
	detailsSection = "More about DIST"
	methodSection  = "How to draw"
)

func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "help [COMMAND]",
		Short: "Show a command's examples and flags",
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, rest, err := cmd.Root().Find(args)
			if err != nil || len(rest) > 0 {
				return usageError("there is no command %q%s", strings.Join(args, " "), didYouMean(args[0], commandNames(cmd.Root())))
			}
			return topic.Help()
		},
	}
}

// showHelp opens with examples, which are what most people came for.
func showHelp(cmd *cobra.Command) {
	w := cmd.OutOrStdout()
	fmt.Fprintf(w, "%s.\n", cmd.Short)
	section(w, "Examples", cmd.Example)
	cmd.DisableFlagsInUseLine = true
	usage := "  " + cmd.UseLine() + " [flags]"
	var commands strings.Builder
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			fmt.Fprintf(&commands, "  %-11s %s\n", sub.Name(), sub.Short)
		}
	}
	if commands.Len() > 0 {
		usage += "\n  " + cmd.Name() + " COMMAND ...    (see " + cmd.Name() + " COMMAND --help)"
	}
	section(w, "Usage", usage)
	section(w, "Commands", commands.String())
	section(w, sourceSection, flagLines(cmd, sourceSection))
	section(w, detailsSection, flagLines(cmd, detailsSection))
	section(w, "Flags", flagLines(cmd, ""))
	section(w, methodSection, flagLines(cmd, methodSection))
	if cmd.Long != "" {
		fmt.Fprintf(w, "\n%s\n", strings.TrimSpace(cmd.Long))
	}
}

func section(w io.Writer, heading, body string) {
	if body != "" {
		fmt.Fprintf(w, "\n%s:\n%s\n", heading, strings.Trim(body, "\n"))
	}
}

// flagLines lists the flags of one section, in the order in which they were added.
func flagLines(cmd *cobra.Command, heading string) string {
	var lines strings.Builder
	cmd.Flags().AddFlagSet(cmd.PersistentFlags())
	cmd.Flags().AddFlagSet(cmd.InheritedFlags())
	cmd.Flags().SortFlags = false
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Hidden || strings.Join(f.Annotations[sectionKey], "") != heading {
			return
		}
		name := "    --" + f.Name
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", --" + f.Name
		}
		value, usage := pflag.UnquoteUsage(f)
		fmt.Fprintf(&lines, "  %-23s %s\n", name+" "+value, usage)
	})
	return lines.String()
}
