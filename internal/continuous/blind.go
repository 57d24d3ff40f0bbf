package continuous

import (
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// Where a formula's terms cancel beyond 30 digits, its parts are blind. Their noise may add up without
// bound, so the density is taken to go on as it was last seen to from the shore: to stay negligible,
// or to follow a power law toward a pole or infinity. What that leaves in doubt counts as error.

func isBlind(p *part) bool { return p.blind }

// holdsFeature reports whether the survey had to cut p much finer than its distance, for the sake of
// some term. That term may be a peak, which the noise of the others hides.
func (p *part) holdsFeature() bool {
	const fine = 0x1p-10
	if p.Tape == nil || p.Blurred || p.Endless() || p.Far.Sub(p.Near).Cmp(p.Far.Scale(fine)) > 0 {
		return false
	}
	// The place where wide numbers start to overflow is cut finely too.
	return !slices.ContainsFunc([]float64{0.25, 4}, func(beside float64) bool {
		y, overflowed := p.Tape.EvalWideChecked(p.At(p.Far.Scale(beside)))
		return overflowed || y.IsNaN() || y.Noise().IsInf()
	})
}

func (m *measurer) settleBlind(domain law.Range) error {
	for _, p := range m.parts {
		if p.blind && (m.total.Sign() == 0 || p.holdsFeature() && p.err.Cmp(m.total.Scale(tailTolerance)) > 0) {
			return &survey.Fault{Reason: drowned, At: p.Middle()}
		}
	}
	if err := m.replaceBlindEnds(domain); err != nil {
		return err
	}
	m.sortParts()
	m.bridgeBlindGaps()
	return m.refineAll()
}

// replaceBlindEnds replaces the blind parts that lie between the mass and a pole or an end of the domain.
func (m *measurer) replaceBlindEnds(domain law.Range) error {
	rising, n := m.parts, len(m.parts)
	falling := slices.Clone(rising)
	slices.Reverse(falling)
	m.parts = nil // it gathers the replacements
	gone := map[*part]bool{}
	for i, p := range rising {
		low, high := p.Ends()
		atPole := p.Touches() && (p.Tip || p.AtBreak) && p.Far.Sign() > 0
		line, upper := rising[i:], false
		switch {
		case atPole && p.Side > 0, !atPole && i == 0 && low.Float64() <= domain.Low:
		case atPole, i == n-1 && high.Float64() >= domain.High:
			line, upper = falling[n-1-i:], true
		default:
			continue
		}
		replaced, err := m.replaceEnd(line, upper)
		if err != nil {
			return err
		}
		for _, p := range line[:replaced] {
			gone[p] = true
		}
	}
	m.parts = append(m.parts, slices.DeleteFunc(rising, func(p *part) bool { return gone[p] })...)
	return nil
}

// replaceEnd takes the parts from an end inward, which is downward if upper, and returns how many
// of them are to go.
func (m *measurer) replaceEnd(line []*part, upper bool) (replaced int, err error) {
	// The shore is the last blind part before the mass. A few that are clear by luck may lie beyond it.
	shore := m.firstSolid(line)
	for shore >= 0 && !line[shore].blind {
		shore--
	}
	if shore < 0 {
		return 0, nil
	}
	end, last, seen := line[0], line[shore], line[shore+1]
	lost := lostPast(seen, last, upper)
	if lost.IsInf() && shore > 0 {
		return 0, nil
	}
	if lost.IsInf() || !m.counts(lost) {
		lost = wide.Float{}
	}
	for _, lucky := range line[:shore] {
		lost = lost.Add(lucky.mass)
	}
	if !m.counts(lost) {
		return shore + 1, nil
	}
	last.err = lost // it stays, to stand for the others, unless a power law can
	ray := line
	if other := slices.IndexFunc(line[1:], func(p *part) bool { return !onOneRay(p, end) || p.Tip }); other >= 0 {
		ray = line[:other+1]
	}
	if (end.Endless() || end.Touches()) && shore+1 < len(ray) {
		replaced, err = m.extrapolate(ray, shore)
	}
	return max(replaced, shore), err
}

func (m *measurer) counts(mass wide.Float) bool { return mass.Log64() > m.total.Log64()+drawingDepth }

// firstSolid returns where several parts in a row first have a mass that counts and is well known, or −1.
func (m *measurer) firstSolid(line []*part) int {
	const several = 3
	run := 0
	for i, p := range line {
		if run++; !m.counts(p.mass) || p.err.Cmp(p.mass.Scale(steady)) > 0 {
			run = 0
		}
		if run == several || run > 0 && p.mass.Cmp(m.total.Scale(steady)) > 0 {
			return i + 1 - run
		}
	}
	return -1
}

// bridgeBlindGaps gives each run of blind parts between clear ones the error that its shores
// suggest, if that is less than its noise.
func (m *measurer) bridgeBlindGaps() {
	for first := 1; first < len(m.parts); first++ {
		length := slices.IndexFunc(m.parts[first:], func(p *part) bool { return !p.blind })
		if length <= 0 || m.parts[first-1].blind {
			continue
		}
		gap := m.parts[first : first+length]
		var noise wide.Float
		for _, p := range gap {
			noise = noise.Add(p.err)
		}
		below, above := lostPast(m.parts[first-1], gap[0], true), lostPast(m.parts[first+length], gap[length-1], false)
		if lost := below.Add(above); lost.Cmp(noise) < 0 {
			for _, p := range gap {
				p.err = wide.Float{}
			}
			gap[0].err = lost
		}
		first += length
	}
}

func onOneRay(a, b *part) bool { return a.Side == b.Side && a.Anchor.Cmp(b.Anchor) == 0 }

// lostPast guesses at the mass in the blind parts that start beside a clear one, above it if upper,
// as if the density went on for a few e-folds of distance. Past a break it could be anything.
func lostPast(seen, blind *part, upper bool) wide.Float {
	const eFolds = 4
	fitted, ok := seen.shape.(*panel)
	switch {
	case blind.Touches() && blind.AtBreak && (blind.Side > 0) == upper:
		return wide.From(inf)
	case upper && !joined(seen, blind), !upper && !joined(blind, seen):
		return wide.Float{} // what lies between them is negligible
	case !ok:
		return seen.err
	}
	perExtent := fitted.endMass(upper).Add(seen.err).Div(fitted.extent).Scale(eFolds)
	if fitted.geometric {
		return perExtent
	}
	return perExtent.Mul(seen.Far)
}

// steady is the most relative error of a part or a trend that may speak for a blind end.
const steady = 1e-3

// extrapolate puts a power law in the place of a ray's blind end, the first of its parts, and of
// those after it that the law knows better than their samples do. It returns how many that makes.
func (m *measurer) extrapolate(ray []*part, shore int) (replaced int, err error) {
	tip := &ray[0].Piece
	best, err := m.steadiestTrend(ray, shore)
	switch {
	case err != nil:
		return 0, err
	case best.decay < -best.wobble, best.wobble <= steady && best.decay <= best.wobble:
		return 0, divergence(tip)
	case best.wobble > steady:
		return 0, nil
	}
	replaced, _ = partsBeyond(ray, best.from)
	m.parts = append(m.parts, powerTail(tip, best))
	if replaced == len(ray) {
		return replaced, nil
	}
	// The part that the law starts in keeps its inner end.
	inner := startToward(tip, &ray[replaced].Piece)
	kept, err := m.fit(ray[replaced].Between(wide.Min(inner, best.from), wide.Max(inner, best.from)))
	m.parts = append(m.parts, kept)
	return replaced + 1, err
}

// partsBeyond counts the parts of a ray that lie wholly beyond a distance, and returns the least mass that they hold.
func partsBeyond(ray []*part, from wide.Float) (count int, mass wide.Float) {
	tip := &ray[0].Piece
	for ; count < len(ray) && !beyond(tip, from, startToward(tip, &ray[count].Piece)); count++ {
		mass = mass.Add(wide.Max(ray[count].mass.Sub(ray[count].err), wide.Float{}))
	}
	return count, mass
}

// steadiestTrend goes inward from the shore of a ray's blind end, for as long as the noise falls
// faster than the density departs from a power, and no peak is passed.
func (m *measurer) steadiestTrend(ray []*part, shore int) (best trend, err error) {
	const stride, mostStrides = 2, 200 // octaves
	tip := &ray[0].Piece
	start, limit := startToward(tip, &ray[shore].Piece), startToward(tip, &ray[len(ray)-1].Piece)
	outward := stride * outwardOf(tip)
	best.wobble = inf
	for i := int64(2); i < mostStrides && !beyond(tip, limit, start.Ldexp(-i*outward)); i++ {
		next, err := m.trendAt(tip, start.Ldexp(-i*outward), outward)
		if err != nil {
			return best, err
		}
		if _, measured := partsBeyond(ray, next.from); next.decay > 0 && measured.Cmp(next.rest.Scale(1+next.doubt)) > 0 {
			break
		}
		if next.wobble < best.wobble {
			best = next
		}
		if next.pure || !next.noisy {
			break
		}
	}
	return best, nil
}
