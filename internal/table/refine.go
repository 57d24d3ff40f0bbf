package table

const (
	// maxLevels is how many halvings one directory spans. A part that still has
	// no polynomial gets a link to a directory of its own, filled if it is hit.
	maxLevels = 8
	maxSlots  = 1 << maxLevels
	// maxLinks bounds the memory that a rough Source can take. With more bad
	// parts than this in a cell, the trouble is not at a few points that halving
	// can close in on, and they go to the Source.
	maxLinks = maxSlots / 8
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
	d.divide(c, 0)
	s.setEntry(at, d.directory())
	t.store.Store(s)
	if c.depth == 0 {
		t.worst = max(t.worst, d.worst)
	}
}

// A division halves a cell until its parts have polynomials.
type division struct {
	fitter *fitter
	store  *store
	root   uint // the cell's depth

	slots  [maxSlots]uint32 // at the finest level, whether or not it is reached
	levels uint             // the most halvings made
	links  int              // how many slots are wantsLink
	worst  float64          // the largest error of a polynomial
}

// wantsLink stands in a slot until it is known how many others do.
const wantsLink = ^uint32(0)

// divide settles the slots that c covers, which start at first.
func (d *division) divide(c cell, first int) {
	level := c.depth - d.root
	d.levels = max(d.levels, level)
	slots := d.slots[first:][:maxSlots>>level]
	p, err := d.fitter.fit(c)
	switch {
	case err <= d.fitter.tolerance:
		d.worst = max(d.worst, err)
		setAll(slots, d.store.addRow(polynomialRow(p, c.depth)))
	case c.width <= minWidth:
		setAll(slots, exactSlot)
	case level == maxLevels:
		slots[0] = wantsLink
		d.links++
	default:
		d.divide(c.half(0), first)
		d.divide(c.half(1), first+len(slots)/2)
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
	if d.links > maxLinks {
		return exactSlot
	}
	return d.store.addRow(linkRow(d.store.addIndex(uint32(unfilled)), d.root+maxLevels))
}
