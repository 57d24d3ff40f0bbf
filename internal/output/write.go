package output

import (
	"cmp"
	"context"
	"errors"
	"io"
	"runtime"
	"sync"
)

const (
	// blockBytes bounds a block's values and their text together. It is large enough that passing
	// the turn costs little, and small enough to stay in a core's cache.
	blockBytes = 1 << 20
	// budgetBytes bounds the blocks of all workers, and so their number. More of them would only
	// wait for the one writer.
	budgetBytes = 24 << 20
	// numberBytes is the most that a number and its punctuation take as text.
	numberBytes = 28
)

// A Filler puts the rows from first on into block, which has a slice for each column, all of one length.
type Filler func(first uint64, block [][]float64) error

// Rows says what to write, and how to compute it.
type Rows struct {
	Columns []Column
	Count   uint64
	// NewFiller is called once for each goroutine. A filler is asked for blocks in ascending order.
	NewFiller func() Filler

	Threads int  // 0 means all cores
	Block   int  // rows in every block but the last; 0 picks a number that suits the columns
	Serial  bool // one filler computes all the blocks, in order; they are still encoded in parallel
	// Progress, if not nil, is told the number of rows in each block that has been written.
	Progress func(rows uint64)
}

// Write writes the rows to w. The bytes do not depend on the number of threads, and neither does the
// error if fillers fail: it is that of the earliest block. If ctx ends, Write returns its cause.
func Write(ctx context.Context, w io.Writer, format Format, rows Rows) error {
	if len(rows.Columns) == 0 {
		return errors.New("there are no columns to write")
	}
	if err := format.Holds(rows.Columns); err != nil {
		return err
	}
	enc, err := format.start(w, rows.Columns, rows.Count)
	if err != nil {
		return err
	}
	if err := newPipeline(rows, enc).run(ctx); err != nil {
		return err
	}
	return enc.finish()
}

// A pipeline hands out blocks to workers. Each fills and encodes its block, then waits for the
// worker with the block before, and writes.
type pipeline struct {
	Rows
	encoder  encoder
	rowBytes int
	serial   Filler

	mu   sync.Mutex
	next uint64        // the first row that no worker has taken
	last chan struct{} // closed once the block before next is done with
}

// A turn is one block's place in the order of writing.
type turn struct {
	first        uint64
	before, done chan struct{}
	err          error // of the serial filler
}

func newPipeline(rows Rows, enc encoder) *pipeline {
	p := &pipeline{Rows: rows, encoder: enc, last: make(chan struct{})}
	close(p.last)
	for _, c := range rows.Columns {
		widest := 0
		for _, label := range c.Labels {
			widest = max(widest, len(label))
		}
		p.rowBytes += 8 + numberBytes + len(c.Name) + widest
	}
	p.Block = cmp.Or(p.Block, max(blockBytes/p.rowBytes, 1))
	p.Block = int(min(uint64(p.Block), max(p.Count, 1)))
	p.Threads = min(cmp.Or(p.Threads, runtime.GOMAXPROCS(0)), max(budgetBytes/(p.Block*p.rowBytes), 1))
	p.Threads = int(min(uint64(p.Threads), (max(p.Count, 1)-1)/uint64(p.Block)+1))
	if p.Serial {
		p.serial = p.NewFiller()
	}
	return p
}

func (p *pipeline) run(ctx context.Context) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var workers sync.WaitGroup
	for others := p.Threads - 1; others >= 0; others-- {
		var fill Filler
		if !p.Serial {
			fill = p.NewFiller()
		}
		if others == 0 { // a short job then wakes no other thread
			p.work(ctx, fail, fill)
		} else {
			workers.Go(func() { p.work(ctx, fail, fill) })
		}
	}
	workers.Wait()
	return context.Cause(ctx)
}

func (p *pipeline) work(ctx context.Context, fail context.CancelCauseFunc, fill Filler) {
	block := make([][]float64, len(p.Columns))
	for i := range block {
		block[i] = make([]float64, p.Block)
	}
	encoded := make([]byte, 0, p.Block*(p.rowBytes-8*len(block)))
	for ctx.Err() == nil {
		t, ok := p.take(block)
		if !ok {
			return
		}
		err := t.err
		if fill != nil {
			err = fill(t.first, block)
		}
		if err == nil {
			encoded = p.encoder.encode(encoded[:0], block)
		}
		<-t.before
		if err == nil && ctx.Err() == nil {
			err = p.encoder.write(encoded, block)
		}
		if err != nil {
			fail(err)
		} else if p.Progress != nil {
			p.Progress(uint64(len(block[0])))
		}
		close(t.done)
	}
}

// take claims the next block, cuts block to its length, and fills it if the rows are serial.
func (p *pipeline) take(block [][]float64) (t turn, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	length := min(uint64(p.Block), p.Count-p.next)
	if length == 0 {
		return t, false
	}
	for i := range block {
		block[i] = block[i][:length]
	}
	t = turn{first: p.next, before: p.last, done: make(chan struct{})}
	p.next, p.last = p.next+length, t.done
	if p.serial != nil {
		t.err = p.serial(t.first, block)
	}
	return t, true
}
