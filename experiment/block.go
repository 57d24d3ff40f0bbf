package experiment

import (
	"context"

	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/vector"
)

// A calculator computes blocks of one run's rows, on one goroutine. It is fastest in ascending order.
type calculator struct {
	*plan
	seed    uint64
	fillers [][]output.Filler // for each source, those of its first terms
	next    uint64            // the row after the last block
	term    [][]float64
	inputs  [][]float64
}

func (p *plan) calculator(seed uint64) *calculator {
	c := &calculator{plan: p, seed: seed, fillers: make([][]output.Filler, len(p.sources))}
	for i, s := range p.sources {
		for term := range min(s.terms, keptTerms) {
			c.fillers[i] = append(c.fillers[i], c.filler(i, term))
		}
	}
	return c
}

func (c *calculator) filler(source, term int) output.Filler {
	if kept := c.fillers[source]; term < len(kept) {
		return kept[term]
	}
	s := c.sources[source]
	return s.Filler(streamSeed(c.seed, uint64(term), s.name))
}

// fill sets the columns, all of one length, to the rows from first on.
func (c *calculator) fill(ctx context.Context, first uint64, columns [][]float64) error {
	for i, s := range c.sources {
		sums := columns[s.place : s.place+s.width]
		for term := range s.terms {
			block := sums
			if term > 0 {
				c.term = resize(c.term, s.width, len(sums[0]))
				block = c.term
			}
			if err := c.draw(ctx, s, c.filler(i, term), first, block); err != nil {
				return err
			}
			for j := 0; term > 0 && j < s.width; j++ {
				vector.Add(sums[j], sums[j], block[j])
			}
		}
	}
	for _, s := range c.steps {
		c.evaluate(columns[s.place], s, columns)
	}
	c.next = first + uint64(len(columns[0]))
	return context.Cause(ctx)
}

func (c *calculator) draw(ctx context.Context, s source, fill output.Filler, first uint64, block [][]float64) error {
	// A sequential generator may have to draw all that it skips. In strides, that can be interrupted.
	const stride = 1 << 22
	for at := c.next + stride; s.Generator != nil && at < first && ctx.Err() == nil; at += stride {
		if err := fill(at, make([][]float64, s.width)); err != nil {
			return err
		}
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	return fill(first, block)
}

func (c *calculator) evaluate(dst []float64, s step, columns [][]float64) {
	c.inputs = c.inputs[:0]
	for _, place := range s.inputs {
		c.inputs = append(c.inputs, columns[place])
	}
	s.tape.EvalSlice(dst, c.inputs...)
}

// resize returns a block of the given shape, in the memory of the old one where that is enough.
func resize(block [][]float64, width, rows int) [][]float64 {
	if cap(block) < width {
		block = make([][]float64, width)
	}
	block = block[:width]
	for i := range block {
		if cap(block[i]) < rows {
			block[i] = make([]float64, rows)
		}
		block[i] = block[i][:rows]
	}
	return block
}
