package table

import "math"

const (
	// maxLevels is how many halvings one directory spans. A part that still has
	// no polynomial gets a link to a directory of its own, filled if it is hit.
	maxLevels = 9
	maxSlots  = 1 << maxLevels
	// maxMisfits bounds the time and memory that a rough Source can take. With
	// more such parts in a cell, the trouble is not at a few points that halving
	// can close in on: it stops, and what has no polynomial goes to the Source.
	maxMisfits = maxSlots / 4
	// minWidth is the least probability that gets a polynomial. A fit costs some
	// 20 calls of the Source, which a narrower cell repays only after 1e8 draws.
	minWidth = 0x1p-22
)

// fill makes the entry at the given position lead to the parts of c, unless
// another goroutine has done so.
func (t *Table) fill(at uint32, c cell) {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.store.Load()
	if s.entry(at) != unfilled {
		return
	}
	// Only p = 1/2 itself, by rounding, falls in a cell beyond the tail.
	if c.width < minWidth || c.high() > 0.5 {
		s.setEntry(at, exactEntry)
		return
	}
	s = s.withRoom()
	d := division{fitter: &t.fitter, store: s, root: c.depth}
	d.divide(c, 0, math.Inf(1))
	s.setEntry(at, d.directory())
	t.store.Store(s)
	if c.depth == 0 { // which links are filled depends on the draws, and Error must not
		t.worst = max(t.worst, d.worst)
	}
}

// A division halves a cell until its parts have polynomials.
type division struct {
	fitter *fitter
	store  *store
	root   uint // the cell's depth

	slots   [maxSlots]uint32 // at the finest level, whether or not it is reached
	levels  uint             // the most halvings made
	misfits int              // parts with no polynomial that are halved no further
	worst   float64          // the largest error of a polynomial
}

// wantsLink stands in a slot until it is known how many misfits there are.
const wantsLink = ^uint32(0)

// divide settles the slots that c covers, which start at first. parentError is
// that of the fit to the cell that c is half of.
func (d *division) divide(c cell, first int, parentError float64) {
	level := c.depth - d.root
	d.levels = max(d.levels, level)
	slots := d.slots[first:][:maxSlots>>level]
	p, err := d.fitter.fit(c)
	// Halving cuts the error of a smooth quantile 256-fold, and noise not at all.
	// So a loose tolerance costs accuracy only where the noise really is.
	stalled := err > parentError/16 || c.width <= minWidth
	switch {
	case err <= min(Tolerance, d.fitter.tolerance), err <= d.fitter.tolerance && stalled:
		d.worst = max(d.worst, err)
		setAll(slots, d.store.addRow(polynomialRow(p, c.depth)))
	case c.width <= minWidth || d.misfits > maxMisfits:
		setAll(slots, exactSlot)
		d.misfits++
	case level == maxLevels:
		slots[0] = wantsLink
		d.misfits++
	default:
		d.divide(c.half(0), first, err)
		d.divide(c.half(1), first+len(slots)/2, err)
	}
}

func setAll(slots []uint32, slot uint32) {
	for i := range slots {
		slots[i] = slot
	}
}

// directory stores the slots, no finer than the halvings need, and returns the
// entry that leads to them.
func (d *division) directory() entry {
	for i, slot := range &d.slots {
		if slot == wantsLink {
			d.slots[i] = d.link()
		}
	}
	start := d.store.alignDirectory(placeBits - d.root - d.levels)
	for i := 0; i < maxSlots; i += maxSlots >> d.levels {
		d.store.addIndex(d.slots[i])
	}
	return start
}

// link returns the slot for a part at the finest level that has no polynomial.
func (d *division) link() uint32 {
	if d.misfits > maxMisfits {
		return exactSlot
	}
	return d.store.addRow(linkRow(d.store.addIndex(uint32(unfilled)), d.root+maxLevels))
}
