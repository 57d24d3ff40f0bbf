package discrete

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/variate/variate/expr"
	"github.com/variate/variate/internal/compile"
	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// A staircase is the source of a law that is given by its CDF, so that nothing needs summing.
type staircase struct {
	statement   law.Statement // its formula is the level of the step that starts at the integer k
	class                     // the same, compiled
	bottom, top wide.Float    // the levels before the first step and after the last
	landings    []landing     // ascending, from the first integer that is looked at to the last
	left, right remainder     // what it rises by beyond them
	support     law.Range
}

// A landing is an integer at which the level has been checked.
type landing struct {
	k     float64
	level wide.Float
}

// FromStaircase returns the law whose CDF is a formula that [IsStaircase], rescaled to its domain.
func FromStaircase(ctx context.Context, s law.Statement) (law.Law, error) {
	// Halfway along a step it makes no difference how its ends were typed, with floor or ceil, < or <=.
	halfway := expr.Apply(expr.Add, expr.Name(s.Variable), expr.Number(0.5))
	s.Formula = byResidue(s.Formula.Substitute(map[string]*expr.Node{s.Variable: halfway}), s.Variable, 1)[0]
	tape, err := compile.Tape(s.Formula, s.Variable)
	if err != nil {
		return nil, err
	}
	c := &staircase{statement: s, class: class{tape: tape, period: 1, summands: lazySummands(s.Formula, s.Variable)}}
	l, err := c.build(ctx)
	if f, ok := errors.AsType[*survey.Fault](err); ok {
		return nil, c.refuse(ctx, f)
	} else if err != nil {
		return nil, err
	}
	return l, nil
}

func (c *staircase) build(ctx context.Context) (*Integers, error) {
	r, err := integersIn(c.statement.Domain)
	if err != nil {
		return nil, err
	}
	var notes []string
	if c.statement.Natural {
		if r = c.whereDefined(r); !math.IsInf(r.Low, 0) || !math.IsInf(r.High, 0) {
			notes = []string{definedNote(r)}
		}
	}
	check := &climb{weights: weights{class: c.class, meter: &meter{ctx: ctx}}, proven: true}
	c.landings = check.run(c.lastSeen(r.Low), c.lastSeen(r.High))
	if check.err != nil {
		return nil, check.err
	}
	if err := c.findLevels(r); err != nil {
		return nil, err
	}
	c.support = c.findSupport(r)
	c.addLandings()
	l, err := newIntegers(c, c.support, c.rise())
	if err != nil {
		return nil, err
	}
	l.summary.Proven, l.summary.Notes, l.summary.Error, l.summary.Atoms = check.proven, notes, c.error(), listAtoms(l)
	return l, nil
}

func (c *staircase) whereDefined(r law.Range) law.Range {
	run, found := longestRun(r, func(k float64) (good, positive bool) {
		defined := !c.at(k).IsNaN()
		return defined || math.Abs(k) > overflowing, defined
	})
	if !found {
		return r
	}
	return run
}

// lastSeen returns the integer nearest to an end of the domain at which the formula can be read.
func (c *staircase) lastSeen(end float64) float64 {
	for _, horizon := range []float64{farthest, 0x1p64} {
		if k := max(-horizon, min(end, horizon)); legible(c.at(k)) {
			return k
		}
	}
	return max(-exactLimit, min(end, exactLimit))
}

// findLevels sets bottom and top, for the integers of r.
func (c *staircase) findLevels(r law.Range) error {
	first, last := c.landings[0], c.landings[len(c.landings)-1]
	c.bottom, c.top = first.level, last.level
	if first.k == r.Low {
		c.bottom = c.levelBefore(first)
	}
	var err error
	if first.k <= -exactLimit && first.k != r.Low {
		if c.bottom, c.left, err = c.limit(first, -r.High, -r.Low); err != nil {
			return err
		}
	}
	if last.k >= exactLimit && last.k != r.High {
		if c.top, c.right, err = c.limit(last, r.Low, r.High); err != nil {
			return err
		}
	}
	if c.rise().Sign() <= 0 || c.rise().RelativeNoise() >= 1 {
		return &survey.Fault{Reason: law.NoMass, At: math.NaN()}
	}
	return nil
}

// levelBefore returns the level that the domain's first step rises from. Outside its domain the
// formula may be anything, but a CDF starts from 0.
func (c *staircase) levelBefore(first landing) wide.Float {
	before, inside := c.at(previous(first.k)), c.statement.Domain.Low < first.k
	rises := legible(before) && before.Cmp(first.level) <= 0
	switch {
	case rises && (inside || before.Sign() >= 0 || first.level.Sign() < 0):
		return before
	case first.level.Sign() > 0:
		return wide.Float{}
	}
	return first.level
}

// limit returns the level that the formula tends to beyond its furthest landing on one side, and the
// way there. The domain runs between the distances start and end on that side.
func (c *staircase) limit(furthest landing, start, end float64) (wide.Float, remainder, error) {
	// What it gains over its last octaves, up to half of them, must be little beside its whole rise.
	// For log k that share is a half.
	const little = 0.1
	side, horizon := math.Copysign(1, furthest.k), math.Abs(furthest.k)
	infinity, rest := side*math.Inf(1), remainder{horizon: horizon}
	gain := furthest.level.Sub(c.at(side * min(horizon/16, math.Sqrt(farthest)))).Abs()
	if horizon < settled && gain.RelativeNoise() < mostDoubt {
		if t := findPowerTail(func(distance float64) wide.Float { return c.slope(side * distance) }, start, horizon); t != nil {
			rest = t.remainder(horizon, end)
			rest.mass = rest.mass.Blur(slopeError)
		}
	}
	if rest.diverges() || !(gain.Div(c.rise()).Float64() < little) && c.rise().Sign() != 0 {
		return furthest.level, rest, &survey.Fault{Reason: law.InfiniteMass, At: infinity}
	}
	// The formula may give its limit, and otherwise it is likely to be the 0 or 1 of a CDF.
	limit, doubt := furthest.level.Add(rest.mass.Scale(side)), gain
	if rest.stand != nil {
		doubt = limit.Noise()
	}
	for _, exact := range []wide.Float{c.at(infinity), nearestInteger(limit)} {
		if legible(exact) && exact.Sub(limit).Abs().Cmp(doubt.Add(limit.Noise())) <= 0 {
			return exact, rest, nil
		}
	}
	return limit, rest, nil
}

const (
	// slopeReach is how far a slope looks to each side, as a share of the distance. A power's curvature
	// then costs about as many digits as the difference of two levels does.
	slopeReach = 0x1p-16
	slopeError = 4 * slopeReach * slopeReach // from that curvature, for the powers that leave a remainder
)

// slope returns the mean of the steps around a distant k.
func (c *staircase) slope(k float64) wide.Float {
	reach := math.Ceil(math.Abs(k) * slopeReach)
	low, high := k-reach, k+reach
	return c.at(high).Sub(c.at(low)).Div(wide.From(high - low))
}

func (c *staircase) rise() wide.Float { return c.top.Sub(c.bottom) }

// findSupport returns the first and the last step. A level that only comes to its end by underflow,
// or by drowning in its rounding, goes on for as long as the domain does.
func (c *staircase) findSupport(r law.Range) law.Range {
	low, high := c.landings[0].k, c.landings[len(c.landings)-1].k
	first := firstInteger(func(k float64) bool { return c.tail(k, false).Sign() > 0 }, low, high)
	last := firstInteger(func(k float64) bool { return c.tail(k, true).Sign() <= 0 }, low, high)
	const faint, blurred = underflow + 100, 1e-3 // a last tail that the next step may take to 0, or drown
	fades := func(inside, outside float64, upper bool) bool {
		tail := c.tail(inside, upper)
		return min(tail.Log64(), tail.Mul(c.rise()).Log64()) < faint || tail.Sub(c.tail(outside, upper)).RelativeNoise() > blurred
	}
	if first == low || fades(first, previous(first), false) {
		first = r.Low
	}
	if last == high || fades(previous(last), last, true) {
		last = r.High
	}
	return law.Range{Low: first, High: last}
}

// addLandings adds one in each octave of either tail, so that the search for a quantile starts close by.
func (c *staircase) addLandings() {
	for p := 0.5; p > 0x1p-66; p /= 2 { // as far as draws go
		for _, upper := range []bool{false, true} {
			k := c.quantile(p, upper)
			i, known := slices.BinarySearchFunc(c.landings, k, func(l landing, k float64) int { return cmp.Compare(l.k, k) })
			if !known && i > 0 && i < len(c.landings) {
				c.landings = slices.Insert(c.landings, i, landing{k, c.at(k)})
			}
		}
	}
}

// error returns the greatest noise of a tail at the landings, where the promise's floor does not hide it.
func (c *staircase) error() float64 {
	worst := 0x1p-53
	for _, l := range c.landings {
		if next(l.k) > c.statement.Domain.High { // the top itself, whose tail is exactly 0
			continue
		}
		nearer := min(c.share(l.level, false).Float64(), c.share(l.level, true).Float64())
		worst = max(worst, l.level.Noise().Div(c.rise()).Float64()/(max(nearer, 0)+floorShare))
	}
	return worst
}

// listAtoms returns the steps of l but for a far tail, or nil if they are many.
func listAtoms(l *Integers) []law.Atom {
	const most, far = 10_000, 1e-12
	var atoms []law.Atom
	low, high := l.Quantile(far, false), l.Quantile(far, true)
	for k := low; k <= high && high-low < most; k = next(k) {
		if p := l.Prob(k); p > 0 {
			atoms = append(atoms, law.Atom{Value: k, Prob: p})
		}
	}
	return atoms
}

func (c *staircase) share(level wide.Float, upper bool) wide.Float {
	if upper {
		return c.top.Sub(level).Div(c.rise())
	}
	return level.Sub(c.bottom).Div(c.rise())
}

func (c *staircase) level(k float64) wide.Float {
	switch {
	case k < c.landings[0].k:
		return c.bottom.Add(c.left.beyond(-k))
	case k > c.landings[len(c.landings)-1].k:
		return c.top.Sub(c.right.beyond(k))
	}
	return c.at(k)
}

func (c *staircase) prob(k float64) wide.Float {
	return c.level(k).Sub(c.level(previous(k))).Div(c.rise()).Div(wide.From(k - previous(k)))
}

func (c *staircase) tail(k float64, upper bool) wide.Float { return c.share(c.level(k), upper) }

func (c *staircase) roughTail(k float64, upper bool) float64 { return c.tail(k, upper).Float64() }

func (c *staircase) quantile(p float64, upper bool) float64 {
	rise := c.rise().Scale(p)
	switch {
	case upper && rise.Cmp(c.right.mass) < 0:
		return c.right.reach(rise)
	case !upper && rise.Cmp(c.left.mass) < 0:
		return -c.left.reach(rise)
	}
	excess := func(level wide.Float) float64 {
		if upper {
			return rise.Sub(c.top.Sub(level)).Div(rise).Float64()
		}
		return level.Sub(c.bottom).Sub(rise).Div(rise).Float64()
	}
	i := sort.Search(len(c.landings)-1, func(i int) bool { return excess(c.landings[i].level) >= 0 })
	return LeastInteger(func(k float64) float64 { return excess(c.at(k)) }, c.landings[max(i-1, 0)].k, c.landings[i].k)
}

// moment sums by parts: each integer's tail counts with the growth of the power from there to the next.
func (c *staircase) moment(centre float64, order int, upper bool) wide.Float {
	s, k := c.statement, expr.Name(c.statement.Variable)
	distance := expr.Apply(expr.Sub, expr.Number(centre-0.5), k)
	if upper {
		s.Domain, s.Formula = law.Range{Low: centre, High: c.support.High - 1}, shortfall(s.Formula, c.top)
		distance = expr.Apply(expr.Neg, distance)
	} else {
		s.Domain, s.Formula = law.Range{Low: c.support.Low, High: centre - 1}, expr.Apply(expr.Neg, shortfall(s.Formula, c.bottom))
	}
	if order == 2 {
		s.Formula = expr.Apply(expr.Mul, s.Formula, expr.Apply(expr.Mul, expr.Number(2), distance))
	}
	return sumOrDiverge(s, usualPeriod(s.Domain)).Div(c.rise())
}

// shortfall returns level − f, taken into f's branches so that 1 − (1 − g) can be g.
func shortfall(f *expr.Node, level wide.Float) *expr.Node {
	hi, lo := level.Split()
	known := map[*expr.Node]*expr.Node{}
	var find func(*expr.Node) *expr.Node
	find = func(f *expr.Node) *expr.Node {
		switch args := f.Args(); {
		case f.Op() == expr.If:
			return expr.Apply(expr.If, args[0], remembered(known, args[1], find), remembered(known, args[2], find))
		case f.Op() == expr.Sub && args[0].Op() == expr.Literal && args[0].Value() == hi:
			return expr.Apply(expr.Add, args[1], expr.Number(lo))
		}
		return expr.Apply(expr.Add, expr.Apply(expr.Sub, expr.Number(hi), f), expr.Number(lo))
	}
	return find(f)
}

// probes returns the ends of the steps that the check has singled out.
func (c *staircase) probes() []float64 {
	var places []float64
	for i, l := range c.landings[1:] {
		if before := c.landings[i].k; l.k == before+1 {
			places = append(places, before, l.k)
		}
	}
	return places
}

func (c *staircase) peak() float64 {
	peak, steepest := c.landings[0].k, c.prob(c.landings[0].k)
	for i, l := range c.landings[1:] {
		before := c.landings[i]
		if slope := l.level.Sub(before.level).Div(c.rise()).Scale(1 / (l.k - before.k)); slope.Cmp(steepest) > 0 {
			peak, steepest = l.k, slope
		}
	}
	return peak
}
