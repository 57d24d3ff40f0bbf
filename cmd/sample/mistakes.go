package main

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/variate/variate/internal/counts"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/suggest"
)

// flagSynonym returns our flag for one that people try, from other tools, or "".
func flagSynonym(name string) string {
	return map[string]string{
		"size": "count", "samples": "count", "num": "count", "n": "count", "out": "output", "range": "domain", "support": "domain",
		"min": "domain", "max": "domain", "density": "pdf", "ppf": "quantile", "file": "data", "jobs": "threads",
		"random_state": "seed", "random-state": "seed", "params": "param", "weights": "table",
	}[name]
}

// explainFlagError makes an error of the flag parser one of usage, and adds what was likely meant.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		f, cause := invalid.GetFlag(), invalid.Unwrap()
		if f.Annotations[sectionKey] != nil { // the message names the key
			return usageError("%w", cause)
		} else if f.Shorthand != "" {
			return usageError("-%s: %w", f.Shorthand, cause)
		}
		return usageError("--%s: %w", f.Name, cause)
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError("%w", err)
	}
	if wrong := checkCommandName(cmd, cmd.Flags().Arg(0)); wrong != nil { // the flag may be the meant command's
		return wrong
	}
	name := unknown.GetSpecifiedName()
	if unknown.GetSpecifiedShortnames() != "" {
		return usageError("unknown flag -%s; see %s --help", name, cmd.CommandPath())
	}
	var names, owners []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	for _, other := range append([]*cobra.Command{cmd.Root()}, cmd.Root().Commands()...) {
		if other.Flags().Lookup(name) != nil {
			owners = append(owners, `"`+other.CommandPath()+`"`)
		}
	}
	switch mend := didYouMean("--"+name, names); {
	case cmd.Flags().Lookup(flagSynonym(name)) != nil:
		return usageError("unknown flag --%s; did you mean --%s?", name, flagSynonym(name))
	case owners != nil:
		return usageError("--%s is a flag of %s, but not of %q", name, listOf(owners, "and"), cmd.CommandPath())
	case slices.Contains(strings.FieldsFunc(cmd.Flags().Arg(0), isNoPartOfName), name) && cmd.Flags().Lookup("param") != nil:
		return usageError("unknown flag --%s; a parameter is given as -p %[1]s=VALUE", name)
	case mend != "":
		return usageError("unknown flag --%s%s", name, mend)
	}
	return usageError("unknown flag --%s; see %s --help", name, cmd.CommandPath())
}

func isNoPartOfName(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// didYouMean returns a clause that names the candidate closest to word, or "".
func didYouMean(word string, candidates []string) string {
	if meant := suggest.Closest(word, candidates); meant != "" {
		return "; did you mean " + meant + "?"
	}
	return ""
}

func commandNames(root *cobra.Command) []string {
	var names []string
	for _, cmd := range root.Commands() {
		names = append(names, cmd.Name())
	}
	return names
}

// commandSynonym returns what people need here for a command of other tools, or "".
func commandSynonym(name string) string {
	return map[string]string{
		"pmf": "pdf", "density": "pdf", "ppf": "quantile", "icdf": "quantile", "survival": "cdf --upper", "test": "check",
		"hist": "plot", "describe": "explain", "info": "explain", "stats": "explain", "version": "--version",
		"mean": "explain", "variance": "explain", "median": "explain", "moments": "explain", "isf": "quantile --upper", "logpdf": "pdf --log",
	}[name]
}

// isWord reports whether text is more likely a word than a formula.
func isWord(text string) bool {
	return len(text) > 2 && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

// checkCommandName returns an error if the first argument looks like an attempt at a command.
func checkCommandName(cmd *cobra.Command, first string) error {
	if cmd.HasParent() || !isWord(first) {
		return nil
	}
	switch mend := didYouMean(first, commandNames(cmd)); {
	case slices.Contains([]string{"draw", "sample", "generate", "rvs"}, first):
		return usageError("drawing needs no command; leave out %q", first)
	case commandSynonym(first) != "":
		return usageError("unknown command %q; did you mean %s?", first, commandSynonym(first))
	case mend != "":
		return usageError("unknown command %q%s", first, mend)
	}
	return nil
}

// checkBareFormula finds what else may have been meant by the arguments that are no flags.
func checkBareFormula(cmd *cobra.Command, args []string) error {
	first := args[0]
	if err := checkCommandName(cmd, first); err != nil {
		return err
	}
	info, err := os.Stat(first)
	switch {
	case isWord(first) && !cmd.Flags().Changed("domain"):
		mend := cmp.Or(describe.NameHint(first), "give a density itself, such as 'exp(-x^2/2)'")
		return usageError("%q is neither a command nor a formula; %s", first, mend)
	case err == nil && (strings.HasSuffix(first, ".yaml") || strings.HasSuffix(first, ".yml")):
		return usageError("%s looks like an experiment; did you mean sample run %[1]s?", first)
	case err == nil && info.Mode().IsRegular() && strings.Contains(first, "."):
		return usageError("%s is a file; say what it holds with --data, --table, --histogram or --curve", first)
	case len(args) == 1:
		return nil
	case slices.Contains(commandNames(cmd.Root()), args[1]):
		return usageError("the command comes first: sample %s ...", args[1])
	}
	return unexpectedArgument(cmd, args[1])
}

func unexpectedArgument(cmd *cobra.Command, arg string) error {
	flags := cmd.Flags()
	_, notCount := counts.Parse(arg)
	isNumbers := arg == "inf" || strings.Trim(arg, "0123456789.,e-") == ""
	low := strings.TrimSuffix(flags.Lookup("domain").Value.String(), ",")
	_, notFile := os.Stat(arg)
	name, value, isAssignment := strings.Cut(arg, "=")
	takesInput := flags.Lookup("input") != nil && !flags.Changed("input")
	mend := "there can be one formula, and it needs quotes if it has spaces"
	switch {
	case takesInput && (notFile == nil || arg == "-"):
		mend = "did you mean --input " + arg + "?"
	case takesInput && flags.Changed("data"):
		mend = "--data already states the distribution; draws to set beside it go to --input"
	case isAssignment && !strings.ContainsAny(name, "()<>!*^ ") && !strings.HasPrefix(value, "="):
		mend = "did you mean -p " + arg + "?"
	case isNumbers && low != "" && !strings.ContainsAny(low, ",<>"):
		mend = "did you mean --domain " + low + "," + arg + "?"
	case notCount == nil && flags.Lookup("count") != nil:
		mend = "did you mean -n " + arg + "?"
	case isNumbers && flags.Changed("at"):
		mend = "points are separated by commas, without spaces"
	case isNumbers && flags.Lookup("at") != nil:
		mend = "did you mean --at " + arg + "?"
	}
	return usageError("unexpected argument %q; %s", arg, mend)
}
