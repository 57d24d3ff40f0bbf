package describe

import (
	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/sampler"
)

// A Key is one part of a description: a flag of the command, and a key of an experiment's variable.
type Key struct {
	Name    string
	Value   string // what stands for the value in help, or "" for a switch
	Usage   string
	Repeats bool
	Choices []string // the usual values, for completion
	IsFile  bool
	// Drawing marks the keys that say how to draw, and leave the distribution as it is.
	Drawing bool

	// A key that states a distribution has a formula, or else reads a file and builds from its columns.
	formula func(string, ...sampler.Option) (*sampler.Distribution, error)
	joint   func(string, ...sampler.Option) (*sampler.Joint, error) // for a formula with several domains
	read    func(datafile.File) (*datafile.Data, error)
	build   func([]datafile.Column, ...sampler.Option) (*sampler.Distribution, error)
}

// States reports whether k is one of the keys that state a distribution, of which a description has exactly one.
func (k Key) States() bool { return k.formula != nil || k.read != nil }

// Keys is the one list of what a description can say.
var Keys = []Key{
	{Name: "pdf", Value: "F", Usage: "a density, up to a constant factor", formula: sampler.PDF, joint: sampler.JointPDF},
	{Name: "logpdf", Value: "F", Usage: "a log-density, up to a constant term", formula: sampler.LogPDF, joint: sampler.JointLogPDF},
	{Name: "cdf", Value: "F", Usage: "a distribution function; it may jump and be flat", formula: sampler.CDF},
	{Name: "quantile", Value: "F", Usage: "an inverse CDF, in u", formula: sampler.Quantile},
	{Name: "pmf", Value: "F", Usage: "weights on the integers, up to a constant factor", formula: sampler.PMF},
	{Name: "table", Value: "T", Usage: "values or labels with weights: 'a:1, b:3', or a file", IsFile: true, read: datafile.File.Table, build: table},
	{Name: "data", Value: "FILE", Usage: "observations, each as likely as the next", IsFile: true, read: datafile.File.Observations, build: empirical},
	{Name: "histogram", Value: "FILE", Usage: "rows of low, high, count", IsFile: true, read: datafile.File.Histogram, build: histogram},
	{Name: "curve", Value: "FILE", Usage: "rows of x, density, joined by straight lines", IsFile: true, read: datafile.File.Curve, build: curve},

	{Name: "domain", Value: "A,B", Usage: "such as 0,inf or 0,2*pi; y=A,B for each of several variables", Repeats: true},
	{Name: "param", Value: "NAME=VALUE", Usage: "give a name in the formula its value (repeatable)", Repeats: true},
	{Name: "solve", Value: "NAME", Usage: "give NAME the value that makes the mass 1"},
	{Name: "strict", Usage: "refuse a mass that is not 1, in place of normalizing"},
	{Name: "column", Value: "C", Usage: "the file's column, by name or by number from 1"},
	{Name: "decimal", Value: "MARK", Usage: "point or comma, if a file's numbers leave it open", Choices: []string{"point", "comma"}},

	{
		Name: "method", Value: "M", Usage: "auto, table, inverse, root, rejection, envelope, ars or composition", Drawing: true,
		Choices: []string{"auto", "table", "inverse", "root", "rejection", "envelope", "ars", "composition"},
	},
	{Name: "proposal", Value: "G", Usage: "for rejection: the density of the candidates (default 1)", Drawing: true},
	{Name: "bound", Value: "C", Usage: "for rejection: a constant with f <= C*G (default: the least)", Drawing: true},
	{Name: "squeeze", Value: "L", Usage: "for rejection: a cheap formula with L <= f", Drawing: true},
	{
		Name: "rng", Value: "R", Usage: "philox, pcg, chacha8, mt19937, lcg, lcg:A,C,M or mlcg", Drawing: true,
		Choices: []string{"philox", "pcg", "chacha8", "mt19937", "lcg", "mlcg"},
	},
}
