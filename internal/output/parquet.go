package output

import (
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// groupBytes is the size of a row group, which is held in memory until it is complete.
const groupBytes = 8 << 20

// parquetFile writes numbers as plain doubles, since random digits do not compress, and labels as
// dictionaries of strings.
type parquetFile struct {
	writer    *parquet.Writer
	labels    [][]parquet.Value
	values    []parquet.Value
	groupRows int
	pending   int // rows in the open group
}

// orderedGroup keeps the columns in our order; a [parquet.Group] sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return slices.Clone(g.fields) }

func startParquet(w io.Writer, columns []Column, _ uint64) (encoder, error) {
	p := &parquetFile{labels: make([][]parquet.Value, len(columns)), groupRows: groupBytes / (8 * len(columns))}
	root := orderedGroup{Group: parquet.Group{}}
	for i, c := range columns {
		node := parquet.Leaf(parquet.DoubleType)
		if c.Labels != nil {
			node = parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
		}
		for _, label := range c.Labels {
			p.labels[i] = append(p.labels[i], parquet.ByteArrayValue([]byte(label)))
		}
		root.Group[c.Name] = node
		root.fields = append(root.fields, parquet.Group{c.Name: node}.Fields()...)
	}
	// Each page leaves an entry in the footer, which grows in memory: so pages are as large as they can be.
	pageBytes := min(1<<20, groupBytes/len(columns))
	p.writer = parquet.NewWriter(w, parquet.NewSchema("draws", root), parquet.PageBufferSize(pageBytes), parquet.DataPageVersion(1))
	return p, nil
}

// encode leaves all to write: the library's columns take their values in order.
func (*parquetFile) encode(buf []byte, _ [][]float64) []byte { return buf }

func (p *parquetFile) write(_ []byte, block [][]float64) error {
	for i, column := range p.writer.ColumnWriters() {
		p.values = p.values[:0]
		for _, x := range block[i] {
			if p.labels[i] != nil {
				p.values = append(p.values, p.labels[i][int(x)])
			} else {
				p.values = append(p.values, parquet.DoubleValue(x))
			}
		}
		if _, err := column.WriteRowValues(p.values); err != nil {
			return err
		}
	}
	if p.pending += len(block[0]); p.pending < p.groupRows {
		return nil
	}
	p.pending = 0
	return p.writer.Flush()
}

func (p *parquetFile) finish() error { return p.writer.Close() }
