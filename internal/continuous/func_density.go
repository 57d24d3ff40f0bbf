package continuous

import (
	"context"
	"math"
	"slices"

	"github.com/variate/variate/internal/law"
	"github.com/variate/variate/internal/survey"
	"github.com/variate/variate/internal/wide"
)

// FromDensityFunc returns the law whose density is a function in Go, up to a constant. It can only
// be sampled, so a feature much narrower than its distance from 0, from the ends of the domain and
// from the breaks may be missed. Under natural, it is taken as 0 where it is NaN.
func FromDensityFunc(ctx context.Context, f func(float64) float64, domain law.Range, natural bool, breaks []float64) (law.Law, error) {
	if natural {
		given := f
		f = func(x float64) float64 {
			if y := given(x); !math.IsNaN(y) {
				return y
			}
			return 0
		}
	}
	found, err := newPiecewise(ctx, function{f: f, breaks: breaks, domain: domain}, domain)
	if err != nil {
		return nil, wording{subject: aDensity, Statement: law.Statement{Variable: "x", Domain: domain}}.refusal(ctx, err)
	}
	return found, nil
}

// A function is a density in Go, times |x − center|^power.
type function struct {
	f      func(float64) float64
	domain law.Range
	breaks []float64
	center float64
	power  int
}

func (f function) moment(center float64, power int) (density, error) {
	f.center, f.power = center, power
	return f, nil
}

func (function) allowance() int { return survey.Allowance }

// at interpolates between the two float64 values around x, or rounding x would blur a narrow peak.
func (f function) at(x wide.Float) wide.Float {
	hi, lo := x.Split()
	hi = min(max(hi, f.domain.Low), f.domain.High)
	y, noise := f.f(hi), 0x1p-51
	if next := math.Nextafter(hi, math.Copysign(inf, lo)); lo != 0 && y > 0 && next >= f.domain.Low && next <= f.domain.High {
		if change := f.f(next)/y - 1; math.Abs(change) < 0.01 {
			y, noise = y*(1+change*lo/(next-hi)), noise+change*change
		}
	}
	value := wide.From(y).Blur(noise + 0x1p-1074/math.Abs(y))
	if y == 0 || math.IsNaN(y) || math.IsInf(y, 0) {
		return wide.From(y)
	}
	for range f.power {
		value = value.Mul(x.Sub(wide.From(f.center)).Abs())
	}
	return value
}

const (
	// A function is scanned at so many points in each octave of distance from an anchor, and its
	// domain, if finite, is also cut into about so many cells.
	pointsPerOctave = 16
	leastCells      = 128
	// The scan stops short of where x² overflows or underflows, as simple code would then give NaN.
	scanOctaves = 500
)

// isOrdinary reports whether x is of a size at which a NaN is a fault. Further out or closer in, simple
// code gives 0 × ∞ or 0/0.
func isOrdinary(x float64) bool { return math.Abs(x) > 1e-3 && math.Abs(x) < 100 }

func (f function) survey(m *measurer, domain law.Range) (survey.Result, error) {
	places := append([]float64{domain.Low, domain.High, 0}, f.breaks...)
	places = slices.DeleteFunc(places, func(x float64) bool { return !(x >= domain.Low && x <= domain.High) })
	slices.Sort(places)
	var anchors []survey.Anchor
	for _, x := range slices.Compact(places) {
		anchors = append(anchors, survey.Anchor{At: wide.From(x), AtBreak: x != 0 || slices.Contains(f.breaks, 0)})
	}
	var cells []scanned
	for _, p := range survey.Cover(anchors) {
		cells = append(cells, f.scan(p)...)
		if err := m.budget.Spend(2*scanOctaves, p.Anchor.Float64()); err != nil {
			return survey.Result{}, err
		}
	}
	heaviest := -inf
	for _, c := range cells {
		heaviest = max(heaviest, c.logMass)
	}
	for i, c := range cells {
		// The flank of a peak may be all that the scan saw of it.
		near := max(cells[max(i-1, 0)].logMass, c.logMass, cells[min(i+1, len(cells)-1)].logMass)
		const margin = 20 // e-folds, by which a rough mass may be too low
		if near < heaviest+m.depth-margin && !c.peak || math.IsInf(near, -1) || c.Tip && math.IsInf(c.logMass, -1) {
			continue
		}
		if _, err := m.weigh(c.Piece, heaviest); err != nil {
			return survey.Result{}, err
		}
	}
	return survey.Result{Live: domain}, nil
}

// A scanned piece has a rough mass, which is +Inf if the function is no density there.
type scanned struct {
	survey.Piece
	logMass float64
	peak    bool // it holds more than both its neighbours
}

// scan cuts p into octaves, with a tip at either end, and samples each.
func (f function) scan(p survey.Piece) []scanned {
	far := min(p.Far.Float64(), math.Ldexp(1, scanOctaves))
	t := min(max(math.Abs(p.Anchor.Float64())*0x1p-32, math.Ldexp(1, -scanOctaves)), far/leastCells)
	cells := []scanned{{Piece: p.Between(p.Near, wide.From(t))}}
	for t < far && t > 0 {
		next := min(2*t, far)
		if !p.Endless() {
			next = min(next, t+far/leastCells)
		}
		cell := scanned{Piece: p.Between(wide.From(t), wide.From(next))}
		if next == far && !p.Endless() {
			cell.Far = p.Far
		}
		cell.logMass = f.roughMass(&p, t, next)
		cells, t = append(cells, cell), next
		if cell.logMass == -inf && len(cells) > 2 && p.Endless() && math.IsNaN(f.f(p.At(wide.From(t)).Float64())) {
			break // it died away, and now overflows
		}
	}
	for i := 2; i < len(cells)-1; i++ {
		cells[i].peak = cells[i].logMass > max(cells[i-1].logMass, cells[i+1].logMass)
	}
	cells[0].Tip, cells[0].logMass = true, cells[min(1, len(cells)-1)].logMass
	if p.Endless() {
		tip := scanned{Piece: p.Between(wide.From(t), p.Far), logMass: cells[len(cells)-1].logMass}
		tip.Tip = true
		cells = append(cells, tip)
	}
	return cells
}

func (f function) roughMass(p *survey.Piece, near, far float64) float64 {
	anchor, highest := p.Anchor.Float64(), 0.0
	for i := range pointsPerOctave {
		y := f.f(anchor + p.Side*(near+(far-near)*(float64(i)+0.5)/pointsPerOctave))
		if !math.IsNaN(y) || isOrdinary(near) {
			highest = max(highest, math.Abs(y))
		}
	}
	if math.IsNaN(highest) {
		return inf
	}
	reach := max(math.Abs(anchor+p.Side*near-f.center), math.Abs(anchor+p.Side*far-f.center))
	return wide.From(highest).Log64() + math.Log(far-near) + float64(f.power)*math.Log(reach)
}
