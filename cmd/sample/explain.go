package main

import (
	"encoding/json"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/describe"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/sampler"
)

func (a *app) explainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain DIST",
		Short: "Show the support, mass, closed forms, moments, method and error",
		Example: `  sample explain 'x^2*exp(-x)' --domain 0,inf
  sample explain 'c*sqrt(x)' --domain 0,1 --solve c --latex
  sample explain '6*x*(1-x)' --domain 0,1 --method rejection --json`,
	}
	d := a.distFlags(cmd)
	asJSON := cmd.Flags().Bool("json", false, "as JSON, with every digit")
	asLaTeX := cmd.Flags().Bool("latex", false, "the closed forms and moments as LaTeX")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *asJSON && *asLaTeX {
			return usageError("give --json or --latex, not both")
		}
		built, err := d.build(cmd)
		if err != nil {
			return err
		}
		r := newReport(built)
		if *asJSON {
			return output.WriteJSON(a.stdout, r)
		}
		if r.roundEstimates(); *asLaTeX {
			_, err = io.WriteString(a.stdout, r.latex())
		} else {
			_, err = io.WriteString(a.stdout, r.text())
		}
		return err
	}
	return cmd
}

type number = output.JSONNumber

var absent = number(math.NaN())

// A report is what explain tells, in any of its three forms. What does not exist is NaN or nil.
type report struct {
	Kind       string            `json:"kind"`
	Variables  []string          `json:"variables"`
	Support    [][2]number       `json:"support"`
	Atoms      []atom            `json:"atoms"`
	Mass       number            `json:"mass"`
	LogMass    number            `json:"log_mass"`
	Normalized bool              `json:"normalized"`
	Solved     map[string]number `json:"solved"`
	ClosedForm struct {
		PDF      formula `json:"pdf"`
		CDF      formula `json:"cdf"`
		Quantile formula `json:"quantile"`
		Mass     formula `json:"mass"`
	} `json:"closed_form"`

	Mean     moment `json:"mean"`
	Variance moment `json:"variance"`
	Median   number `json:"median"`
	Mode     number `json:"mode"`

	Method         string    `json:"method"`
	Error          number    `json:"error"`
	Proven         bool      `json:"proven"`
	Bound          number    `json:"bound"`
	BoundAt        number    `json:"bound_at"`
	AcceptanceRate number    `json:"acceptance_rate"`
	Weights        []number  `json:"weights"`
	Parts          []formula `json:"parts"`
	Notes          []string  `json:"notes"`

	central     [2]number // the middle 95%
	labels      []string
	momentError number // of a joint density
}

// A formula is a closed form, or none.
type formula struct{ *expr.Node }

func (f formula) MarshalJSON() ([]byte, error) {
	if f.Node == nil {
		return json.Marshal(nil)
	}
	return []byte(output.QuoteJSON(f.String())), nil
}

// A moment has a number for each variable. In JSON it is a list only if there are several.
type moment []number

func (m moment) MarshalJSON() ([]byte, error) {
	if len(m) == 1 {
		return m[0].MarshalJSON()
	}
	return json.Marshal([]number(m))
}

type atom struct {
	Value number `json:"value"`
	Label string `json:"label,omitempty"`
	Prob  number `json:"probability"`
}

func newReport(built *describe.Built) *report {
	if built.Joint != nil {
		return newJointReport(built.Joint)
	}
	d := built.Distribution
	e := d.Explain()
	r := &report{
		Kind: e.Kind, Variables: []string{built.Columns()[0].Name}, Support: supportOf(e.Support),
		Mass: number(e.Mass), LogMass: number(e.LogMass), Normalized: e.Normalized, Solved: solvedOf(e.Solved),
		Mean: moment{number(e.Mean)}, Variance: moment{number(e.Variance)}, Median: number(e.Median), Mode: number(e.Mode),
		Method: e.Method, Error: number(e.Error), Proven: e.Proven,
		Bound: number(e.Bound), BoundAt: number(e.BoundAt), AcceptanceRate: number(e.AcceptanceRate),
		Notes:   append([]string{}, built.Notes...),
		central: [2]number{number(d.Quantile(0.025)), number(d.UpperQuantile(0.025))}, labels: d.Labels(),
	}
	closed := &r.ClosedForm
	closed.PDF.Node, closed.CDF.Node = e.ClosedForm.PDF, e.ClosedForm.CDF
	closed.Quantile.Node, closed.Mass.Node = e.ClosedForm.Quantile, e.ClosedForm.Mass
	for _, part := range e.Parts {
		r.Weights, r.Parts = append(r.Weights, number(part.Weight)), append(r.Parts, formula{part.Formula})
	}
	for _, one := range e.Atoms {
		r.Atoms = append(r.Atoms, atom{Value: number(one.Value), Prob: number(one.Prob)})
		if r.labels != nil {
			r.Atoms[len(r.Atoms)-1].Label = r.labels[int(one.Value)]
		}
	}
	if r.labels != nil { // the moments of their indices mean nothing
		r.Mean, r.Variance, r.Median, r.Mode = moment{absent}, moment{absent}, absent, absent
	}
	return r
}

func supportOf(ranges []sampler.Range) [][2]number {
	support := make([][2]number, len(ranges))
	for i, r := range ranges {
		support[i] = [2]number{number(r.Low), number(r.High)}
	}
	return support
}

// solvedOf returns the one solved parameter, or nil.
func solvedOf(solved map[string]float64) map[string]number {
	for name, value := range solved {
		return map[string]number{name: number(value)}
	}
	return nil
}
