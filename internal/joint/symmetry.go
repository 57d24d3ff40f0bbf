package joint

import (
	"math"
	"slices"

	"github.com/variate/variate/expr"
)

// A mirror changes the sign of the variables whose bits are set. Many densities look the same in
// some, and then one orthant's boxes serve for several: in four variables, for up to sixteen.
type mirror uint

func (m mirror) flips(v int) bool { return m>>v&1 == 1 }

// image returns the box that m turns b into.
func (m mirror) image(b box) box {
	for v, side := range b.sides {
		if m.flips(v) {
			b.sides[v] = side.Neg()
		}
	}
	return b
}

// mirrors returns some that leave the problem as it is. They form a group, and the first is 0.
func (p Problem) mirrors() []mirror {
	group := []mirror{0}
	for m := mirror(1); m < 1<<len(p.Variables); m++ {
		if !slices.Contains(group, m) && p.keptBy(m) {
			for _, other := range group {
				group = append(group, m^other)
			}
		}
	}
	return group
}

func (p Problem) keptBy(m mirror) bool {
	var flipped []string
	for v, r := range p.Domain {
		if !m.flips(v) {
			continue
		}
		if r.Low != -r.High {
			return false
		}
		flipped = append(flipped, p.Variables[v])
	}
	return parity(p.Formula, flipped, map[*expr.Node]int{}) == 1
}

// parity returns the factor, 1 or −1, by which n changes when the named variables change sign, or 0
// if its operations do not show one.
func parity(n *expr.Node, flipped []string, known map[*expr.Node]int) int {
	if found, ok := known[n]; ok {
		return found
	}
	var args []int
	for _, arg := range n.Args() {
		args = append(args, parity(arg, flipped, known))
	}
	found := 0
	switch op := n.Op(); {
	case op == expr.Symbol && slices.Contains(flipped, n.Name()):
		found = -1
	case slices.Contains(args, 0):
	case !slices.Contains(args, -1), op == "abs", op == "cos", op == "cosh":
		found = 1
	case op == expr.Mul, op == expr.Div:
		found = args[0] * args[1]
	case op == expr.Neg, (op == expr.Add || op == expr.Sub) && args[0] == args[1]:
		found = args[0]
	case op == expr.Pow && n.Args()[1].Op() == expr.Literal && math.Mod(n.Args()[1].Value(), 2) == 0:
		found = 1
	}
	known[n] = found
	return found
}

// unmirrored returns the boxes that are no image of an earlier one.
func unmirrored(boxes []box, mirrors []mirror) (kept []box) {
	for _, b := range boxes {
		isImage := func(m mirror) bool { return slices.Contains(kept, m.image(b)) }
		if !slices.ContainsFunc(mirrors, isImage) {
			kept = append(kept, b)
		}
	}
	return kept
}

// withImages returns the boxes with their images in each of the mirrors.
func withImages(boxes []*box, mirrors []mirror) []*box {
	all := slices.Grow(boxes, len(boxes)*(len(mirrors)-1))
	for _, m := range mirrors[1:] {
		for _, b := range boxes {
			image := m.image(*b)
			all = append(all, &image)
		}
	}
	return all
}
