package fit

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/variate/variate/internal/output"
)

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

// notes says what limits the check.
func (r *ruler) notes() (notes []string) {
	if !r.rounding.isExact() {
		note := fmt.Sprintf("the draws were rounded to %s; the tests allow for that", r.rounding)
		const much = 0.4 // a normal in whole standard deviations has 0.38, and its shape still shows
		if middle := massOf(r.d, r.rounding.cell(r.d.Median())); r.kind == continuousKind && middle > much {
			note += fmt.Sprintf(", but can see little, since %s of the mass rounds to one value", percent(middle))
		}
		notes = append(notes, note)
	}
	if len(r.coarse) > 0 {
		mass := 0.0
		for _, lump := range r.coarse {
			mass += massOf(r.d, lump)
		}
		places := make([]string, len(r.coarse))
		for i, lump := range r.coarse {
			places[i] = roundestIn(lump)
		}
		notes = append(notes, fmt.Sprintf("%s of the mass piles up on a few floating-point values near %s; draws there may be off by %d such steps",
			percent(mass), someOf(places), slack))
	}
	return notes
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (c Count) describe() string {
	const none = 1e-3 // the digits of a smaller expectation tell nothing more
	expected := fmt.Sprintf("%.0f", c.Expected)
	if c.Expected < none {
		expected = "none"
	} else if c.Expected < 10 {
		expected = fmt.Sprintf("%.2g", c.Expected)
	}
	return fmt.Sprintf("too %s draws %s: %d, expected %s", either(float64(c.Observed) < c.Expected, "few", "many"), c.Where, c.Observed, expected)
}

// describeSide compares the count on the less likely side of c with its expectation.
func (s *sample) describeSide(c cut) string { return s.countSide(c, c.above < c.below).describe() }

// side names what lies on one side of c.
func (r *ruler) side(c cut, upper bool) string {
	value := r.roughly(c.value)
	if c.valueBelow != upper && r.isGrainy(c.value) {
		return "of " + value + either(upper, " or more", " or less")
	}
	return either(upper, "above ", "below ") + value
}

// between names what lies between two cuts, of which one may be an end of the line.
func (r *ruler) between(from, to cut) string {
	const inward = 1e-6 // of the mass between them, to be clear of the error in a CDF
	mass := to.below - from.below
	first, last := r.rounding.round(r.d.Quantile(from.below+inward*mass)), r.rounding.round(r.d.Quantile(to.below-inward*mass))
	switch {
	case first == last:
		return "equal to " + r.exactly(first)
	case r.labels != nil:
		return fmt.Sprintf("among the labels from %s to %s", r.exactly(first), r.exactly(last))
	case from.below == 0:
		return r.side(to, false)
	case to.below == 1:
		return r.side(from, true)
	}
	const leeway = 0.02 // of the mass between them, which rounder ends may leave out or take in
	return fmt.Sprintf("from %s to %s", r.within(first, leeway*mass), r.within(last, leeway*mass))
}

// isGrainy reports whether x has enough probability of its own to matter in a count.
func (r *ruler) isGrainy(x float64) bool {
	return r.kind == discreteKind || massOf(r.d, r.cell(x)) > countAccuracy/10*r.nearerTail(x)
}

// countAccuracy is the part by which an expected count may be off for the sake of a round number in words.
const countAccuracy = 1e-3

func (r *ruler) nearerTail(x float64) float64 { return min(r.d.CDF(x), r.d.Survival(x)) }

// exactly writes a value, or its label, in full.
func (r *ruler) exactly(x float64) string {
	if i := int(x); r.labels != nil && i >= 0 && i < len(r.labels) {
		return strconv.Quote(r.labels[i])
	}
	if r.rounding.unit == toFloat32 {
		x = reread(x, 'e', -1, 32)
	}
	return output.Number(x + 0)
}

// roughly writes x with the digits that matter to the count on either side of it.
func (r *ruler) roughly(x float64) string {
	return r.within(x, countAccuracy*r.nearerTail(x))
}

// within writes the roundest number near x that has at most the given mass between itself and x.
func (r *ruler) within(x, mass float64) string {
	if r.isGrainy(x) {
		return r.exactly(x)
	}
	if mass == 0 { // beyond the support, or so far out that no digit matters
		return r.exactly(reread(x, 'e', 5, 64))
	}
	return roundest(x, func(y float64) bool {
		return massOf(r.d, span{min(x, y), max(x, y)}) <= mass && r.meetsSupport(span{y, y})
	})
}

func roundestIn(s span) string {
	middle := s.low/2 + s.high/2
	return roundest(middle, func(y float64) bool { return s.low <= y && y <= s.high })
}

// roundest writes x with the fewest digits that will do.
func roundest(x float64, willDo func(float64) bool) string {
	if willDo(0) {
		return "0"
	}
	for precision := range fullDigits + 1 {
		if y := reread(x, 'e', precision, 64); willDo(y) {
			return output.Number(y)
		}
	}
	return output.Number(x)
}

// percent writes a fraction with two digits, or as many as its whole part has.
func percent(fraction float64) string {
	if fraction >= 0.1 {
		return output.Number(math.Round(100*fraction)) + "%"
	}
	return output.Number(reread(100*fraction, 'e', 1, 64)) + "%"
}

// someOf lists the first few items.
func someOf(items []string) string {
	const most = 3
	if len(items) > most {
		return fmt.Sprintf("%s and %d other places", strings.Join(items[:most-1], ", "), len(items)-most+1)
	}
	return strings.Join(items, " and ")
}
