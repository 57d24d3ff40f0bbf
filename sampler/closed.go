package sampler

import (
	"math"
	"slices"
	"strconv"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/algebra"
	"github.com/variate/variate/internal/law"
)

// closedForms searches for formulas, and keeps those that agree with the numeric law and can be read back.
func (d *Distribution) closedForms() ClosedForms {
	p := d.problem
	if p == nil || p.form == formPMF {
		return ClosedForms{}
	}
	posed, check := d.posed(), newFormCheck(p, d.law)
	tests := algebra.Tests{
		PDF:      func(f *expr.Node) bool { return check.isDensity(f) && check.readsBack(formPDF, f) },
		CDF:      func(f *expr.Node) bool { return check.isCDF(f) && check.readsBack(formCDF, f) },
		Quantile: func(f *expr.Node) bool { return check.isQuantile(f) && check.readsBack(formQuantile, f) },
		Mass:     check.isMass,
	}
	found := posed.Forms(tests)
	if found.PDF == nil {
		if density := overNumericMass(posed.Density(), d.law.Summary()); density != nil && tests.PDF(density) {
			found.PDF = density
		}
	}
	return ClosedForms(found)
}

// closedQuantile returns a quantile function that agrees with the numeric law, or nil. It is for
// drawing, so it need not be one that can be read back.
func (d *Distribution) closedQuantile() *expr.Node {
	if d.problem == nil || d.problem.form == formPMF {
		return nil
	}
	check := newFormCheck(d.problem, d.law)
	return d.posed().Forms(algebra.Tests{PDF: check.isDensity, CDF: check.isCDF, Quantile: check.isQuantile, Mass: check.isMass}).Quantile
}

// posed returns d's problem for the symbolic engine. A solved parameter that is a plain fraction is written as one.
func (d *Distribution) posed() algebra.Distribution {
	posed := d.problem.pose(d.law)
	if name := d.spec.solve; name != "" && isFraction(d.problem.params[name].Value()) {
		return posed.WithNumber(name)
	}
	return posed
}

// pose states the problem for the symbolic engine, which learns from l where the mass lies.
// If l is nil, the mass is taken to fill the domain.
func (p *problem) pose(l law.Law) algebra.Distribution {
	posed := algebra.Distribution{
		Problem: algebra.Problem{
			Formula: p.typed, Variable: p.variable, Low: p.domain.Low, High: p.domain.High, Values: map[string]float64{},
		},
		Domain: [2]*expr.Node{p.domain.stated.Low, p.domain.stated.High},
	}
	for name, value := range p.params {
		posed.Values[name] = value.Value()
	}
	switch p.form {
	case formQuantile:
		posed.Role, posed.Low, posed.High = algebra.Quantile, 0, 1
		return posed
	case formCDF:
		posed.Role = algebra.Cumulative
	case formLogPDF:
		posed.Formula = expr.Apply("exp", p.typed)
	}
	if l != nil {
		support := hullOf(l)
		posed.Low, posed.High, posed.Typical = support.Low, support.High, typicalValues(l)
	}
	return posed
}

// hullOf returns the range from the least to the greatest value of a law.
func hullOf(l law.Law) law.Range {
	support := l.Summary().Support
	return law.Range{Low: support[0].Low, High: support[len(support)-1].High}
}

// typicalValues returns quantiles that are dense enough for a piece with a tenth of the mass to get several.
func typicalValues(l law.Law) []float64 {
	const count = 40 // on each side
	var values []float64
	for i := range count {
		// The probabilities are neither round nor symmetric, so as to miss breaks and chance agreements.
		p := (float64(i) + 0.37) / (2 * count)
		values = append(values, l.Quantile(p, false), l.Quantile(p*0.99, true))
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// overNumericMass divides a density by a mass that has no closed form, given to the digits that are known.
func overNumericMass(density *expr.Node, summary law.Summary) *expr.Node {
	rounded := func(x float64, digits int) *expr.Node {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		return expr.Number(x)
	}
	switch {
	case density == nil || math.Abs(summary.LogMass) <= promisedError:
		return density
	case math.Abs(summary.LogMass) > 700: // the mass is near the end of float64, or beyond it
		return expr.Apply(expr.Div, density, expr.Apply("exp", rounded(summary.LogMass, 15)))
	}
	return expr.Apply(expr.Div, density, rounded(summary.Mass, 12))
}
