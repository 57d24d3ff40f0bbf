package main

import (
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"
)

func completionCommand() *cobra.Command {
	writers := map[string]func(*cobra.Command, io.Writer) error{
		"bash":       func(root *cobra.Command, w io.Writer) error { return root.GenBashCompletionV2(w, true) },
		"fish":       func(root *cobra.Command, w io.Writer) error { return root.GenFishCompletion(w, true) },
		"powershell": (*cobra.Command).GenPowerShellCompletionWithDesc,
		"zsh":        (*cobra.Command).GenZshCompletion,
	}
	shells := slices.Sorted(maps.Keys(writers))
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for " + listOf(shells, "or"),
		Example: `  source <(sample completion bash)
  sample completion zsh > "${fpath[1]}/_sample"
  sample completion fish > ~/.config/fish/completions/sample.fish`,
		ValidArgs: shells,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 || writers[args[0]] == nil {
				return usageError("name one shell: %s", listOf(shells, "or"))
			}
			return writers[args[0]](cmd.Root(), cmd.OutOrStdout())
		},
	}
}

// completeWith has the shell offer choices, and no files, for a flag that cmd has.
func completeWith(cmd *cobra.Command, flag string, choices []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
