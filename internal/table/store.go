package table

import (
	"math"
	"sync/atomic"
)

// A store is the memory that the kernels read. A draw takes three loads and no
// branch: its cell's entry names a directory of 2^k slots; k bits of its place
// pick a slot; the slot names a row. A part larger than the directory's finest
// has its row in several slots, and a cell that was never halved has k = 0.
//
// Rows and slots are written once, before the atomic write of the entry that
// leads to them, so readers need no lock.
type store struct {
	index []uint32 // the top cells' entries, then slots and the entries of links
	rows  []row

	indexUsed, rowsUsed int // guarded by Table.mu
}

// An entry is the position of a directory in the index. Directories are so laid
// that the position's last six bits, which are all that an x86 shift reads, say
// how far to shift a place right to get the slot.
type entry uint32

const (
	// rowWords scales a row's number in a slot, as x86 addresses scale by at most 8.
	rowWords = degree + 1
	// exactSlot names the first row, which sends its draws to the Source.
	exactSlot = 0
	// The first two directories have that slot alone. To a kernel they are the
	// same miss; Draw tells them apart.
	unfilled   entry = topCells + placeBits
	exactEntry entry = unfilled + 1
)

// Room is set aside so that drawing does not allocate: enough for every top cell
// that can be fitted, and to close in on a zero or a kink of the density at each
// knot. A Source with more trouble than its knots foretell makes the store grow.
const (
	baseRows, rowsPerKnot   = 1792, 64
	baseSlots, slotsPerKnot = 8192, 1024
	baseKnots               = 8    // the base covers so many
	mostKnots               = 2048 // beyond this, they share their cells and directories
)

func newStore(knots int) *store {
	knots = max(min(knots, mostKnots)-baseKnots, 0)
	s := &store{
		index:     make([]uint32, topCells+baseSlots+slotsPerKnot*knots),
		rows:      make([]row, baseRows+rowsPerKnot*knots),
		indexUsed: int(exactEntry) + 1,
	}
	for i := range topCells {
		s.index[i] = uint32(unfilled)
	}
	s.addRow(linkRow(noLink, 0))
	return s
}

// withRoom returns s if it has room for any one directory with its rows and
// links, or else a larger copy. Readers of s are not disturbed.
func (s *store) withRoom() *store {
	if s.indexUsed+shiftMask+maxSlots+maxMisfits <= len(s.index) && s.rowsUsed+maxSlots <= len(s.rows) {
		return s
	}
	const growth = 4 // so that even the wildest density grows the store only a few times
	larger := *s
	larger.index = make([]uint32, max(len(s.index), growth*s.indexUsed))
	larger.rows = make([]row, max(len(s.rows), growth*s.rowsUsed))
	copy(larger.index, s.index)
	copy(larger.rows, s.rows)
	return &larger
}

// addRow returns the slot that names r.
func (s *store) addRow(r row) uint32 {
	s.rows[s.rowsUsed] = r
	s.rowsUsed++
	return uint32(s.rowsUsed-1) * rowWords
}

// alignDirectory pads the index to where a directory with the given shift may
// start. Any shift that clears a whole place will do for a single slot.
func (s *store) alignDirectory(shift uint) entry {
	for min(uint(s.indexUsed)&shiftMask, placeBits) != shift {
		s.indexUsed++
	}
	return entry(s.indexUsed)
}

// addIndex returns the position that v is given in the index.
func (s *store) addIndex(v uint32) uint32 {
	s.index[s.indexUsed] = v
	s.indexUsed++
	return uint32(s.indexUsed - 1)
}

func (s *store) entry(at uint32) entry       { return entry(atomic.LoadUint32(&s.index[at])) }
func (s *store) setEntry(at uint32, e entry) { atomic.StoreUint32(&s.index[at], uint32(e)) }

// row returns the row for a place within the cell of entry e.
func (s *store) row(e entry, place uint64) *row {
	return &s.rows[s.index[uint64(e)+place>>(e&shiftMask)]/rowWords]
}

// lookUpGeneric is the kernel in plain Go. It does words[from:], and marks in
// missed those whose top cell does not lead straight to a polynomial.
func (s *store) lookUpGeneric(dst []float64, words []uint64, from int, missed *missSet) {
	for i := from; i < len(words); i++ {
		top, place := locate(words[i])
		r := s.row(s.entry(top), place)
		dst[i] = (*polynomial)(r).valueWithLead(trimmed(r[degree]), r.argument(place)) // r.at, which is too long to be inlined
		if math.IsNaN(dst[i]) {
			missed[i/64] |= 1 << (uint(i) % 64)
		}
	}
}
