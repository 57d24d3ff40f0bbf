package main

import (
	"github.com/spf13/cobra"

	"github.com/variate/variate/internal/describe"
)

// A dist is the DIST of a command line: its flags, and a bare formula.
type dist struct {
	describe.Description
	app *app
}

// distFlags gives cmd the DIST flags, and has it take a bare formula as its argument.
func (a *app) distFlags(cmd *cobra.Command) *dist {
	d := &dist{app: a}
	for _, key := range describe.Keys {
		shorthand := map[string]string{"param": "p"}[key.Name]
		f := cmd.Flags().VarPF(keyFlag{d, key}, key.Name, shorthand, key.Usage)
		heading := detailsSection
		if key.States() {
			heading = sourceSection
		} else if key.Drawing {
			heading = methodSection
		}
		f.Annotations = map[string][]string{sectionKey: {heading}}
		if key.Value == "" {
			f.NoOptDefVal = "true"
		} else if !key.IsFile {
			completeWith(cmd, key.Name, key.Choices)
		}
	}
	cmd.Args, cmd.ValidArgsFunction = d.takeArguments, cobra.NoFileCompletions
	return d
}

// A keyFlag passes the values of a flag on to the description.
type keyFlag struct {
	dist *dist
	key  describe.Key
}

func (f keyFlag) String() string         { return f.dist.Get(f.key.Name) }
func (f keyFlag) Type() string           { return f.key.Value }
func (f keyFlag) Set(value string) error { return f.dist.Set(f.key.Name, value) }

func (d *dist) takeArguments(cmd *cobra.Command, args []string) error {
	source, _ := d.Source()
	switch input, _ := cmd.Flags().GetString("input"); {
	case len(args) == 0 && source == "" && input != "" && cmd.Name() == "plot":
		return usageError("no distribution is given to set beside --input; to see the values alone, use --data %s", input)
	case len(args) == 0 && source == "":
		return usageError("no distribution is given; try %s 'exp(-x^2/2)', or see %[1]s --help", cmd.CommandPath())
	case len(args) == 0:
		return nil
	}
	if err := checkBareFormula(cmd, args); err != nil {
		return err
	}
	if source != "" {
		return unexpectedArgument(cmd, args[0])
	}
	return d.Set("pdf", args[0])
}

// build sets up the distribution, and passes on its notes.
func (d *dist) build(cmd *cobra.Command) (*describe.Built, error) {
	built, err := d.Build(describe.Env{Context: cmd.Context(), Stdin: d.app.stdin})
	if err == nil {
		d.app.note(built.Notes...)
	}
	return built, err
}
