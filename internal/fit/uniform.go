package fit

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"sync"

	"github.com/variate/variate/internal/philox"
	"github.com/variate/variate/sampler"
)

// Uniforms returns F(x) for each draw x. A draw that stands for a range of probabilities, as an atom
// does, gets a random place in that range, so that right draws give independent uniform numbers.
func Uniforms(d *sampler.Distribution, draws []float64) []float64 {
	return newRuler(d, len(draws), roundingFor(d, draws), nil).uniforms(draws, 0)
}

func (r *ruler) uniforms(draws []float64, threads int) []float64 {
	const leastShare = 1 << 14 // draws that are worth a goroutine
	threads = cmp.Or(threads, runtime.GOMAXPROCS(0))
	each := max(len(draws)/threads+1, leastShare)
	uniforms, places := make([]float64, len(draws)), philox.Sequence{Seed: digest(draws)}
	var work sync.WaitGroup
	for first := 0; first < len(draws); first += each {
		end := min(first+each, len(draws))
		work.Go(func() { r.fillUniforms(uniforms[first:end], draws[first:end], places, first) })
	}
	work.Wait()
	return uniforms
}

func (r *ruler) fillUniforms(uniforms, draws []float64, places philox.Sequence, first int) {
	probabilities := remembered(r.probabilities)
	var words [256]uint64
	for i, x := range draws {
		if i%len(words) == 0 {
			places.Fill(words[:], uint64(first+i))
		}
		p := probabilities(x)
		u := p.low + (p.high-p.low)*philox.Uniform(words[i%len(words)])
		uniforms[i] = interior(u)
	}
}

// interior keeps u off 0 and 1, so that the logarithms of both its tails are finite.
func interior(u float64) float64 { return min(max(u, 0x1p-1000), 1-0x1p-53) }

// probabilities returns the values of the CDF at the ends of x's cell.
func (r *ruler) probabilities(x float64) span {
	cell, ok := r.lumpAt(x)
	if !ok && r.kind == continuousKind && r.rounding.isExact() {
		u := r.d.CDF(x)
		return span{u, u}
	} else if !ok {
		cell = r.rounding.cell(x)
	}
	return span{r.d.CDF(cell.low), r.d.CDF(cell.high)}
}

// digest seeds the random places. The same draws so always get the same verdict, while no one
// sequence of places, which might be an unlucky one, serves for all.
func digest(draws []float64) (sum uint64) {
	for _, x := range draws {
		sum = (sum ^ sum>>32 ^ math.Float64bits(x+0)) * golden
		sum++
	}
	return sum
}

// distanceTests compare the distribution function of the draws with the exact one.
func (s *sample) distanceTests() []Test {
	tests := []Test{s.kolmogorovSmirnov(), s.andersonDarling()}
	if len(s.coarse) > 0 && len(s.draws) > 0 {
		tests = append(tests, s.withinLumps())
	}
	return tests
}

func (s *sample) kolmogorovSmirnov() Test {
	t := Test{Name: "kolmogorov_smirnov", Title: "Kolmogorov-Smirnov", share: fullShare}
	if reason := s.orderedObstacle(1); reason != "" {
		return t.skip(reason)
	}
	n, at := s.size(), 0
	for i, u := range s.uniforms {
		if gap := max(u-float64(i)/n, float64(i+1)/n-u); gap > t.Statistic {
			t.Statistic, at = gap, i
		}
	}
	t.P = kolmogorovTail(len(s.draws), t.Statistic)
	t.finding = func() string { return s.describeSide(s.widestCutNear(s.sorted[at])) }
	return t
}

func (s *sample) andersonDarling() Test {
	t := Test{Name: "anderson_darling", Title: "Anderson-Darling", share: fullShare}
	if reason := s.orderedObstacle(leastForAndersonDarling); reason != "" {
		return t.skip(reason)
	}
	t.Statistic = andersonDarlingStatistic(s.uniforms)
	t.P = andersonDarlingTail(t.Statistic)
	t.finding = func() string { return cmp.Or(s.describeShape(), s.describeSide(s.leastLikelyCut())) }
	return t
}

// andersonDarlingStatistic returns A² = −n − Σ((2i−1)·log u + (2n+1−2i)·log(1−u))/n for ascending u.
// Each term takes its part of the n, so that the sum stays small.
func andersonDarlingStatistic(uniforms []float64) (sum float64) {
	for i, u := range uniforms {
		rank := (float64(i) + 0.5) / float64(len(uniforms))
		sum -= 1 + 2*(rank*math.Log(u)+(1-rank)*math.Log(1-u))
	}
	return sum
}

// withinLumps looks where the other tests do not. It is the Kolmogorov-Smirnov test with each draw
// moved as far as its slack allows toward a better fit, so its p-value is an upper bound.
func (s *sample) withinLumps() Test {
	t := Test{Name: "within_piles", Title: "distance within piles", share: halfShare}
	n := s.size()
	var worst cut
	for _, lump := range s.coarse {
		for i, end := s.countUpTo(s.rounding.cell(lump.low).low), s.countUpTo(s.rounding.cell(lump.high).high); i < end; {
			x := s.sorted[i]
			reach, next := s.reach(x), s.countUpTo(x)
			if gap := s.d.CDF(reach.low) - float64(i)/n; gap > t.Statistic {
				t.Statistic, worst = gap, s.cutAt(reach.low, reach.low, true)
			}
			if gap := float64(next)/n - s.d.CDF(reach.high); gap > t.Statistic {
				t.Statistic, worst = gap, s.cutAt(reach.high, reach.high, true)
			}
			i = next
		}
	}
	t.P = kolmogorovTail(len(s.draws), t.Statistic)
	t.finding = func() string { return s.describeSide(worst) }
	return t
}

// widestCutNear returns the cut on that side of x's cell where the count is further off.
func (s *sample) widestCutNear(x float64) cut {
	gap := func(c cut) float64 { return math.Abs(float64(s.countUpTo(c.edge)) - s.size()*c.below) }
	before, after := s.cutBefore(x), s.cutAfter(x)
	if gap(before) > gap(after) {
		return before
	}
	return after
}

// leastLikelyCut returns the cut beside a draw at which the count is off by the most standard errors.
func (s *sample) leastLikelyCut() cut {
	worst, at := 0.0, 0
	for i, u := range s.uniforms {
		gap := (float64(i)+0.5)/s.size() - u
		if score := gap * gap / (u * (1 - u)); score > worst {
			worst, at = score, i
		}
	}
	return s.widestCutNear(s.sorted[at])
}

// describeShape says whether the draws are shifted or stretched, or returns "" if neither is clear.
func (s *sample) describeShape() string {
	const (
		clearly = 4   // standard errors
		outer   = 0.1 // the spread is measured between this quantile and its mirror image
	)
	if s.kind != continuousKind || len(s.coarse) > 0 {
		return ""
	}
	n := s.size()
	at := func(values []float64, p float64) float64 { return values[int(p*n)] }
	shift := math.Abs(at(s.uniforms, 0.5)-0.5) / math.Sqrt(0.25/n)
	stretch := math.Abs(at(s.uniforms, 1-outer)-at(s.uniforms, outer)-(1-2*outer)) / math.Sqrt(2*outer*(1-2*outer)/n)
	found, exact := at(s.sorted, 1-outer)-at(s.sorted, outer), s.d.UpperQuantile(outer)-s.d.Quantile(outer)
	switch {
	case max(shift, stretch) < clearly:
		return ""
	case stretch < clearly || shift >= clearly && 2*math.Abs(at(s.sorted, 0.5)-s.d.Median()) > math.Abs(found-exact):
		return fmt.Sprintf("the draws lie too %s: their median is %s, expected %s",
			either(at(s.uniforms, 0.5) > 0.5, "high", "low"), s.roughly(at(s.sorted, 0.5)), s.roughly(s.d.Median()))
	}
	return fmt.Sprintf("the draws are spread %s too %s: their middle %s spans %.4g, expected %.4g",
		percent(math.Abs(found/exact-1)), either(found > exact, "widely", "narrowly"), percent(1-2*outer), found, exact)
}
