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

// synonyms maps what people try, from other tools, to our flags.
var synonyms = map[string]string{
	"size": "count", "samples": "count", "num": "count", "n": "count", "out": "output", "range": "domain", "support": "domain",
	"min": "domain", "max": "domain", "density": "pdf", "ppf": "quantile", "file": "data", "jobs": "threads",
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
	case cmd.Flags().Lookup(synonyms[name]) != nil:
		return usageError("unknown flag --%s; did you mean --%s?", name, synonyms[name])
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

// commandSynonyms maps what people try, from other tools, to what they need here.
var commandSynonyms = map[string]string{
	"pmf": "pdf", "density": "pdf", "ppf": "quantile", "icdf": "quantile", "survival": "cdf --upper", "test": "check",
	"hist": "plot", "describe": "explain", "info": "explain", "stats": "explain", "version": "--version",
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
	case commandSynonyms[first] != "":
		return usageError("unknown command %q; did you mean %s?", first, commandSynonyms[first])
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

// A count is the value of a flag such as -n or --seed.
type count struct {
	value uint64
	given bool
}

func (c *count) String() string { return "" }
func (c *count) Type() string   { return "N" }

func (c *count) Set(text string) (err error) {
	c.value, err = counts.Parse(text)
	c.given = true
	return err
}

// A threadCount is the value of --threads. Zero, which stands for all cores, is only its default.
type threadCount int

func (t *threadCount) String() string { return "" }
func (t *threadCount) Type() string   { return "T" }

func (t *threadCount) Set(text string) error {
	const most = 1 << 16 // more than any machine has, and safe to convert
	n, err := counts.Parse(text)
	if *t = threadCount(min(n, most)); err == nil && n == 0 {
		return errors.New("at least one thread is needed")
	}
	return err
}

// A shard is the value of --shard.
type shard struct{ counts.Shard }

func (s *shard) Type() string { return "K/N" }

func (s *shard) Set(text string) (err error) {
	s.Shard, err = counts.ParseShard(text)
	return err
}
