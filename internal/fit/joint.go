package fit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/variate/variate/sampler"
)

// A joint density has no distribution function to test against. So each row is ranked among a few
// fresh rows of our own, by some aspect such as one variable or the density. The rank of a right row
// is uniform, exactly and independently of the other rows, and is tested as F(x) would be.

// An aspect is one number made of a row, with words for when it runs too low and too high.
type aspect struct {
	name, title string
	of          func(row []float64) float64
	low, high   string
	spread      string // what is spread too widely or narrowly
}

// A jointSample is rows that are being ranked.
type jointSample struct {
	j         *sampler.Joint
	roundings []Rounding
	source    *rand.Rand
}

// CheckJoint tests rows, given as a column for each variable, against j.
func CheckJoint(j *sampler.Joint, columns [][]float64, options Options) *Report {
	roundings := make([]Rounding, len(columns))
	for i, column := range columns {
		if options.MayBeRounded && slices.Min(column) < slices.Max(column) { // one that is stuck has no such excuse
			roundings[i] = RoundingOf(column)
		}
	}
	s := &jointSample{j, roundings, rand.New(rand.NewPCG(digest(columns[0]), digest(columns[1])))}
	aspects := s.aspects()
	ranks := make([][]float64, len(aspects))
	row, n := make([]float64, len(columns)), len(columns[0])
	var outside strays
	for i := range n {
		for k, column := range columns {
			row[k] = column[i]
		}
		if !s.supports(row) {
			outside.add(i, func() string { return fmt.Sprint(row) })
			continue
		}
		s.rank(ranks, aspects, row, rivalsFor(n))
	}
	order := (&sample{ruler: &ruler{}, draws: ranks[0], uniforms: ranks[0]}).dependenceTests()
	report := &Report{N: n, Tests: []Test{outside.test(options.NaNs)}}
	for i, a := range aspects {
		report.Tests = append(report.Tests, a.test(ranks[i]))
	}
	report.Tests = append(report.Tests, order...)
	for i, r := range roundings {
		if !r.isExact() {
			report.Rounded = true
			report.Notes = append(report.Notes, fmt.Sprintf("%s was rounded to %s; the tests allow for that", j.Variables()[i], r))
		}
	}
	report.judge(options.Alpha)
	return report
}

// rivalsFor returns among how many rows to rank each of n. With k of them a test of the mean rank has
// k/(k+2) of the efficiency that F(x) would give.
func rivalsFor(n int) int {
	const budget, fewest, most = 2_000_000, 3, 31
	return min(max(budget/n, fewest), most)
}

func (s *jointSample) aspects() (aspects []aspect) {
	names, centres := s.j.Variables(), s.centres()
	for i, x := range names {
		aspects = append(aspects, aspect{
			"marginal_" + x, "marginal of " + x, func(row []float64) float64 { return row[i] },
			x + " runs too low", x + " runs too high", x,
		})
	}
	for i, x := range names {
		for k, y := range names[:i] {
			both := y + " and " + x
			aspects = append(aspects, aspect{
				"product_" + y + "_" + x, "product of " + both,
				func(row []float64) float64 { return (row[i] - centres[i]) * (row[k] - centres[k]) },
				both + " rise together less than they should", both + " rise together more than they should", "the product of " + both,
			})
		}
	}
	return append(aspects, aspect{
		"density", "density at the draws", s.j.LogProb,
		"too many draws lie where the density is low", "too many draws lie where the density is high", "the density at the draws",
	})
}

// centres returns about the median of each variable.
func (s *jointSample) centres() []float64 {
	const rows = 255
	row := make([]float64, len(s.roundings))
	columns := make([][]float64, len(row))
	for range rows {
		for i, x := range s.j.Sample(row, s.source) {
			columns[i] = append(columns[i], x)
		}
	}
	for i, column := range columns {
		slices.Sort(column)
		row[i] = column[rows/2]
	}
	return row
}

// supports reports whether the row can be a right draw. One that was rounded may have left the
// support, but not by much its bounding box.
func (s *jointSample) supports(row []float64) bool {
	if s.j.LogProb(row) > math.Inf(-1) {
		return true
	}
	for i, ends := range s.j.Domain() {
		if reach := s.roundings[i].reach(row[i]); !isFinite(row[i]) || reach.high < ends.Low || reach.low > ends.High {
			return false
		}
	}
	return slices.ContainsFunc(s.roundings, func(r Rounding) bool { return !r.isExact() })
}

// rank appends the row's rank by each aspect, as a number from 0 to 1. Ties are broken at random.
func (s *jointSample) rank(ranks [][]float64, aspects []aspect, row []float64, rivals int) {
	type standing struct{ own, below, ties float64 }
	standings, rival := make([]standing, len(aspects)), make([]float64, len(row))
	for i, a := range aspects {
		standings[i].own = a.of(row)
	}
	for range rivals {
		for i, x := range s.j.Sample(rival, s.source) {
			rival[i] = s.roundings[i].round(x)
		}
		for i, a := range aspects {
			if value := a.of(rival); value < standings[i].own {
				standings[i].below++
			} else if !(value > standings[i].own) {
				standings[i].ties++
			}
		}
	}
	for i, at := range standings {
		ranks[i] = append(ranks[i], interior((at.below+s.source.Float64()*(at.ties+1))/float64(rivals+1)))
	}
}

// test is the Anderson-Darling test of the ranks, which it sorts.
func (a aspect) test(ranks []float64) Test {
	t := Test{Name: a.name, Title: a.title, share: fullShare}
	if len(ranks) < leastForAndersonDarling {
		return t.skip(tooFew)
	}
	sortFloats(ranks)
	t.Statistic = andersonDarlingStatistic(ranks)
	t.P = andersonDarlingTail(t.Statistic)
	t.finding = func() string {
		// The first two Legendre polynomials, each with variance 1 for uniform ranks.
		mean, variance := stat.PopMeanVariance(ranks, nil)
		shift, stretch := math.Sqrt(12)*(mean-0.5), math.Sqrt(180)*(variance+(mean-0.5)*(mean-0.5)-1.0/12)
		if math.Abs(shift) > math.Abs(stretch) {
			return either(shift < 0, a.low, a.high)
		}
		return a.spread + " is spread too " + either(stretch > 0, "widely", "narrowly")
	}
	return t
}
