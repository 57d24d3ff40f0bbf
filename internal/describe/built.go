package describe

import (
	"cmp"
	"math/rand/v2"

	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/rng"
	"github.com/variate/variate/sampler"
)

// Built is a distribution that is ready to draw from.
type Built struct {
	Distribution *sampler.Distribution // nil if there are several variables
	Joint        *sampler.Joint        // nil if there is one
	Generator    rng.Kind              // nil for the default, which alone is not sequential
	Notes        []string

	heading string // of the file's column of values, or ""
}

// Columns returns the columns of the draws. They are named after the variables, or as in the file.
func (b *Built) Columns() []output.Column {
	if b.Joint != nil {
		var columns []output.Column
		for _, name := range b.Joint.Variables() {
			columns = append(columns, output.Column{Name: name})
		}
		return columns
	}
	return []output.Column{{Name: cmp.Or(b.heading, b.Distribution.Variable()), Labels: b.Distribution.Labels()}}
}

// WordsPerDraw estimates how many words of a sequential generator a draw takes. It is 1 for the default.
func (b *Built) WordsPerDraw() float64 {
	return rng.WordsPerDraw(b.Generator, func(src rand.Source) {
		if b.Joint != nil {
			b.Joint.Sample(nil, src)
		} else {
			b.Distribution.Sample(src)
		}
	})
}

// Draws returns the n draws of a seed from the first on, as rows to write.
func (b *Built) Draws(seed, first, n uint64) output.Rows {
	rows := output.Rows{Columns: b.Columns(), Count: n, NewFiller: func() output.Filler { return b.filler(seed, first) }}
	if b.Generator != nil {
		// Skipping may take as long as drawing. It is done here, before there is a file to clean up after Ctrl-C.
		fill := b.filler(seed, first)
		rows.Serial, rows.NewFiller = true, func() output.Filler { return fill }
	}
	return rows
}

// Filler returns a source of the draws of a seed, for one goroutine. Blocks in ascending order cost least.
func (b *Built) Filler(seed uint64) output.Filler { return b.filler(seed, 0) }

func (b *Built) filler(seed, offset uint64) output.Filler {
	stream := b.stream(seed)
	stream.Skip(offset)
	var next uint64
	return func(first uint64, block [][]float64) error {
		if first < next { // a stream cannot go back
			stream, next = b.stream(seed), 0
			stream.Skip(offset)
		}
		stream.Skip(first - next)
		stream.Fill(block...)
		next = first + uint64(len(block[0]))
		return nil
	}
}

// A rowStream draws a column for each variable.
type rowStream interface {
	Fill(columns ...[]float64)
	Skip(n uint64)
}

type oneColumn struct{ *sampler.Stream }

func (s oneColumn) Fill(columns ...[]float64) { s.Stream.Fill(columns[0]) }

func (b *Built) stream(seed uint64) rowStream {
	if b.Joint != nil {
		return b.Joint.Stream(seed)
	}
	return oneColumn{b.Distribution.Stream(seed)}
}
