package notation

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// An interval is a pair of ends, of which an infinite one may be nil.
type interval struct {
	low, high         *node
	lowOpen, highOpen bool
}

// seesInterval reports whether a bracket with two ends in it comes next.
func (p *parser) seesInterval() bool {
	if !p.peek().is("(", "[", "]") {
		return false
	}
	for i := p.pos + 1; p.at(i).kind != endToken && !p.at(i).closes(); i = p.after(i) {
		if p.at(i).is(",", ";", "..") {
			return true
		}
	}
	return false
}

// interval parses [a, b), the French ]a, b[, or the name of a set of numbers.
func (p *parser) interval() interval {
	open := p.peek()
	if open.kind == wordToken {
		return p.numberSet()
	}
	if !p.seesInterval() {
		p.fail(open.at, "an interval should follow", "write it as [0, 1] or (0, inf)")
		return interval{}
	}
	p.next()
	span := interval{low: p.sum(), lowOpen: !open.is("[")}
	if !p.accept(",", ";", "..") {
		p.unexpected()
	}
	if last := len(p.tokens) - 1; p.at(last).is("[") { // else it would open a factor
		p.tokens[last].text = ")"
	}
	span.high = p.sum()
	span.highOpen = p.peek().is(")")
	switch {
	case p.done():
		p.fail(open.at, "this bracket is never closed", "add the missing ] or )")
	case !p.accept(")", "]"):
		p.fail(p.peek().at, "an interval has two ends", "write it as [0, 1.5] or (0, inf)")
	}
	return span
}

// numberSet parses ℝ, ℤ or ℕ, perhaps with a raised or lowered sign, as in ℝ⁺ and ℕ_0.
func (p *parser) numberSet() interval {
	t := p.next()
	name := strings.Replace(t.text, "_", "", 1)
	lowered := p.peek().is("_")
	for p.accept("^", "_") {
		for end := p.after(p.pos); p.pos < end; {
			if part := p.next(); !part.opens() && !part.closes() {
				name += part.text
			}
		}
	}
	name = norm.NFKC.String(name) // ℝ becomes R
	if name == "Z+" && lowered {
		name = "N" // as unclear about 0
	}
	switch name {
	case "R", "Z", "Reals", "reals":
		return interval{}
	case "N0", "R0+", "R+0", "R>=0", "Z>=0":
		return interval{low: number(0, t.at)}
	case "R+", "R>0", "Z+", "Z>0", "N+", "N>0", "N*", "N1":
		return interval{low: number(0, t.at), lowOpen: true}
	case "N":
		p.fail(t.at, "ambiguous: the natural numbers may start at 0 or at 1", "write [0, inf) or [1, inf)")
	default:
		p.fail(t.at, "an interval should follow", "write it as [0, 1] or (0, inf)")
	}
	return interval{}
}

// holds returns the condition that element lies in the interval.
func (span interval) holds(element *node) *node {
	low, high := span.ends(element.at)
	return chain(low).compare(lessThan(span.lowOpen), element.at, element).compare(lessThan(span.highOpen), element.at, high)
}

func lessThan(strictly bool) string {
	if strictly {
		return "<"
	}
	return "<="
}

func (span interval) ends(at int) (low, high *node) {
	low, high = span.low, span.high
	infinity := &node{kind: constantNode, text: "inf", at: at}
	if low == nil {
		low = prefix("-", at, infinity)
	}
	if high == nil {
		high = infinity
	}
	return low, high
}

// indicator parses the rest of 1_{x > 0} or 1_{[0, 1]}(x), from the underscore.
func (p *parser) indicator() *node {
	at := p.next().at
	var span interval
	var condition *node
	if !p.peek().is("{") {
		return p.fail(at, "an indicator needs a condition or an interval in braces", "write 1_{x > 0}, or (x > 0)")
	}
	p.inside(func() {
		if p.seesInterval() {
			span = p.interval()
		} else {
			condition = p.expression()
		}
	})
	applied := p.peek().is("(") && p.after(p.pos) == p.pos+3
	switch {
	case condition == nil && p.peek().is("("):
		return span.holds(p.group())
	case condition == nil || !condition.isCondition():
		return p.fail(at, "an indicator needs a condition, or an interval and an argument", "write 1_{x > 0} or 1_{[0,1]}(x)")
	case applied && p.choose(p.peek().at, 2, "this may be the indicator's argument or a factor") == 0:
		p.group()
	}
	condition.bracketed = true
	return condition
}
