package main

import (
	"math"
	"strconv"

	"github.com/variate/variate/sampler"
)

func newJointReport(j *sampler.Joint) *report {
	e := j.Explain()
	r := &report{
		Kind: "joint", Variables: j.Variables(), Support: supportOf(j.Domain()),
		Mass: number(e.Mass), LogMass: number(e.LogMass), Normalized: e.Normalized, Solved: solvedOf(e.Solved), Median: absent, Mode: absent,
		Method: "rejection", Error: number(e.Error), Proven: e.Proven,
		Bound: number(e.Bound), BoundAt: absent, AcceptanceRate: number(e.AcceptanceRate),
		Notes: append([]string{}, j.Notes()...), central: [2]number{absent, absent}, momentError: number(e.MomentError),
	}
	for v := range r.Variables {
		r.Mean, r.Variance = append(r.Mean, number(e.Means[v])), append(r.Variance, number(e.Variances[v]))
	}
	return r
}

// roundEstimates drops the digits of a joint density's figures that are only the noise of estimating them.
func (r *report) roundEstimates() {
	if len(r.Variables) == 1 {
		return
	}
	r.Mass, r.LogMass = roundedTo(r.Mass, r.Mass*r.Error), roundedTo(r.LogMass, r.Error)
	for v, variance := range r.Variance {
		width := number(math.Sqrt(float64(variance)))
		if math.IsInf(float64(width), 0) {
			width = max(r.Mean[v], -r.Mean[v], 1)
		}
		r.Mean[v], r.Variance[v] = roundedTo(r.Mean[v], r.momentError*width), roundedTo(variance, r.momentError*variance)
	}
}

// roundedTo returns x without the decimal places that are smaller than its error.
func roundedTo(x, err number) number {
	digits := math.Floor(math.Log10(math.Abs(float64(x)))) + 1 - math.Ceil(math.Log10(float64(err)))
	if math.IsNaN(digits) || digits > 17 {
		return x
	}
	if math.Abs(float64(x)) < float64(err) {
		return 0
	}
	near, _ := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'g', max(int(digits), 1), 64), 64)
	return number(near)
}
