package main

import (
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// markFormulas rewrites a bare formula that starts with a minus, such as -log(x), as --pdf=-log(x),
// since it would be taken for a run of short flags.
func markFormulas(root *cobra.Command, args []string) ([]string, error) {
	marked := append([]string{}, args...) // never nil, which would stand for os.Args
	cmd, _, _ := root.Find(args)
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.AddFlagSet(cmd.Flags())
	flags.AddFlagSet(root.PersistentFlags())
	if flags.Lookup("pdf") == nil || len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		return marked, nil
	}
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		name, isShort := strings.CutPrefix(args[i], "-")
		if long, isLong := strings.CutPrefix(name, "-"); isShort && isLong {
			if f := flags.Lookup(long); f != nil && f.NoOptDefVal == "" {
				i++
			}
		} else if long, _, _ := strings.Cut(name, "="); isShort && len(long) > 1 && flags.Lookup(long) != nil {
			return nil, usageError("-%s needs two dashes: --%[1]s", long)
		} else if isShort {
			isFlag, takesNext := readShortFlags(flags, name)
			if !isFlag {
				marked[i] = "--pdf=" + args[i]
			} else if takesNext {
				i++
			}
		}
	}
	return marked, nil
}

// readShortFlags tells -qn5 and -pa=2*pi, given without their dash, from the formulas -n*x and -pow(x,2).
func readShortFlags(flags *pflag.FlagSet, text string) (isFlag, takesNext bool) {
	if len(text) == 1 && text != "x" && flags.ShorthandLookup(text) == nil {
		return unicode.IsLetter(rune(text[0])), false // more likely a wrong flag than a variable
	}
	for i := range len(text) {
		f, value := flags.ShorthandLookup(text[i:i+1]), text[i+1:]
		if f == nil {
			return false, false
		}
		if f.NoOptDefVal == "" {
			name, _, _ := strings.Cut(value, "=")
			return !strings.ContainsAny(name, "()*^<> "), value == ""
		}
	}
	return true, false
}
