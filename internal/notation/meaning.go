package notation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/variate/variate/internal/suggest"
)

type argument struct {
	name  string // "" unless it is given as sd = 2
	at    int    // of the name
	value *node
}

// apply returns the call of whichever function the notation means by name.
func (p *parser) apply(name token, args []argument) *node {
	if p.err != nil {
		return number(0, name.at)
	}
	if isSelector(name.text) {
		return p.selection(name, values(args))
	}
	all := p.meanings(name.text)
	if len(all) == 0 {
		return p.unknownFunction(name)
	}
	if name.text == "gaus" && len(args) == 1 && args[0].value.kind == numberNode {
		return p.fail(name.at, "in ROOT this is a shorthand, and its argument is the number of a parameter",
			"write it out, as in [0]*TMath::Gaus(x, [1], [2])")
	}
	if all[0].Folds && len(args) == 1 && args[0].value.kind == listNode { // max([a, b])
		list := args[0].value.args
		args = make([]argument, len(list))
		for i, item := range list {
			args[i].value = item
		}
	}
	candidates := p.narrow(name, all, args)
	if len(candidates) == 0 {
		return p.wrongArguments(name, all[0], args)
	}
	f := candidates[0]
	if len(candidates) > 1 {
		why := "languages differ on what " + name.text + " does with these arguments"
		f = candidates[p.choose(name.at, len(candidates), why)]
	}
	p.rewritten = p.rewritten || f.Name != name.text && !oneOf(name.text, "ln", "pow")
	return call(f.Name, name.at, f.bind(args, name.at)...)
}

func values(args []argument) []*node {
	nodes := make([]*node, len(args))
	for i, arg := range args {
		nodes[i] = arg.value
	}
	return nodes
}

// narrow returns the meanings that fit both the arguments and the evidence.
func (p *parser) narrow(name token, all []Function, args []argument) []Function {
	evidence := name.library
	if evidence == 0 {
		evidence = p.dialect
	}
	unsure := inCapitals(name.text) && name.library == 0 && !evidence.has(Spreadsheet)
	if unsure {
		evidence = Spreadsheet
	}
	var evident, usual, others []Function
	for _, f := range all {
		switch {
		case f.bind(args, 0) == nil:
		case f.Dialects.has(evidence):
			evident = append(evident, f)
		case f.Dialects == 0:
			usual = append(usual, f)
		default:
			others = append(others, f)
		}
	}
	switch {
	case unsure && evident != nil:
		return slices.Concat(evident, usual)
	case evident != nil:
		return evident
	case usual != nil:
		return usual
	case len(others) == 1 && others[0].Dialects == Spreadsheet && name.library != 0:
		return nil // a spreadsheet has no libraries
	case len(others) == 1 && all[0].Dialects == 0:
		return nil // gamma(a, x) is a mistake, though Mathematica has such a function
	}
	return others
}

// bind returns args in the order of f's parameters, with defaults for the rest, or nil if they do not fit.
func (f Function) bind(args []argument, at int) []*node {
	named := slices.ContainsFunc(args, func(a argument) bool { return a.name != "" })
	required := len(f.Params) - len(f.Defaults)
	switch {
	case !named && f.Folds && len(args) >= 2, !named && len(args) == len(f.Params), !named && f.Together && len(args) == required:
		return values(args)
	case len(args) > len(f.Params), f.Together && !named:
		return nil
	}
	bound := make([]*node, len(f.Params))
	for _, arg := range args {
		if i := slices.Index(f.Params, arg.name); i >= 0 && bound[i] == nil {
			bound[i] = arg.value
		} else if arg.name != "" {
			return nil
		}
	}
	for _, arg := range args {
		if arg.name == "" {
			bound[slices.Index(bound, nil)] = arg.value
		}
	}
	for i, value := range bound {
		if value == nil && i < required {
			return nil
		} else if value == nil {
			bound[i] = number(f.Defaults[i-required], at)
		}
	}
	return bound
}

func (p *parser) wrongArguments(name token, f Function, args []argument) *node {
	spelling := strings.TrimSuffix(name.text, "^-1")
	usage := fmt.Sprintf("write %s(%s)", spelling, strings.Join(f.Params, ", "))
	for _, arg := range args {
		if arg.name != "" && !slices.Contains(f.Params, arg.name) {
			return p.fail(arg.at, fmt.Sprintf("%s has no argument named %s", spelling, shorten(arg.name)), usage)
		}
	}
	most, least := len(f.Params), len(f.Params)-len(f.Defaults)
	var count string
	switch {
	case f.Folds:
		count = "2 or more arguments"
	case most == 1 && least == 1:
		count = "1 argument"
	case most == least:
		count = fmt.Sprintf("%d arguments", most)
	case f.Together:
		count = fmt.Sprintf("%d or %d arguments", least, most)
	case least <= len(args) && len(args) <= most:
		return p.fail(name.at, "an argument of "+spelling+" is missing or given twice", usage)
	default:
		count = fmt.Sprintf("%d to %d arguments", least, most)
	}
	return p.fail(name.at, fmt.Sprintf("%s takes %s, not %d", spelling, count, len(args)), usage)
}

func (p *parser) unknownFunction(name token) *node {
	mend := "for a product, write * before the bracket"
	member := name.text[strings.LastIndex(name.text, ".")+1:]
	switch meant := suggest.Closest(name.text, p.words.Spellings()); {
	case meant != "":
		mend = "did you mean " + meant + "?"
	case member != name.text && p.isPlainFunction(member):
		mend = "if it is the usual " + member + ", leave out the library's name"
	case name.library != 0 || member != name.text || p.countArguments(p.pos) != 1:
		mend = "write it in terms of other functions"
	}
	return p.fail(name.at, "unknown function "+shorten(name.text), mend)
}
