package datafile

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// parquetBatch is the number of rows that are decoded at a time.
const parquetBatch = 1024

// parquetRows reads a file whose columns are flat.
type parquetRows struct {
	reader  *parquet.Reader
	columns []func(parquet.Value) cell
	buffer  []parquet.Row
	pending []parquet.Row
	row     row
}

// openParquet reads a regular file in place. Anything else is first read whole from buffered, since
// Parquet starts at the end.
func openParquet(source, buffered io.Reader) (s *sheet, err error) {
	defer blameParquet(&err)
	at, size, err := randomAccess(source, buffered)
	if err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(at, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, faultf(0, "the Parquet file is damaged or cut short: %v", err)
	}
	p := &parquetRows{reader: parquet.NewReader(file), buffer: make([]parquet.Row, parquetBatch)}
	s = &sheet{next: p.next, unit: "row"}
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		h := heading{name: strings.Join(path, "."), content: words, single: leaf.Node.Type().Kind() == parquet.Float}
		switch {
		case leaf.MaxRepetitionLevel > 0:
			return nil, faultf(0, "column %s holds lists, not single values", excerpt(h.name))
		case strings.HasPrefix(h.name, "__index_level_"): // pandas
			h.content = rowNumbers
		case isNumeric(leaf.Node.Type()):
			h.content = numbers
		case leaf.Node.Type().Kind() != parquet.ByteArray || strings.HasPrefix(leaf.Node.Type().String(), "DECIMAL"):
			h.content = foreignType
		}
		s.columns, p.columns = append(s.columns, h), append(p.columns, parquetDecoder(leaf.Node.Type()))
	}
	p.row.cells = make([]cell, len(s.columns))
	return s, nil
}

// blameParquet turns a panic of the library over a damaged file into an error.
func blameParquet(err *error) {
	if recover() != nil {
		*err = faultf(0, "the Parquet file is damaged")
	}
}

func randomAccess(source, buffered io.Reader) (io.ReaderAt, int64, error) {
	if file, ok := source.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return file, info.Size(), nil
		}
	}
	all, err := io.ReadAll(buffered)
	return bytes.NewReader(all), int64(len(all)), err
}

// isNumeric is false for dates and decimals too, whose stored integers are not their values.
func isNumeric(t parquet.Type) bool {
	switch t.Kind() {
	case parquet.Float, parquet.Double, parquet.Boolean:
		return true
	case parquet.Int32, parquet.Int64:
		return strings.HasPrefix(t.String(), "INT")
	}
	return false
}

func (p *parquetRows) refill() (err error) {
	defer blameParquet(&err)
	n, err := p.reader.ReadRows(p.buffer)
	switch p.pending = p.buffer[:n]; {
	case err != nil && !errors.Is(err, io.EOF):
		return faultf(p.row.line+n+1, "the Parquet file is damaged: %v", err)
	case n == 0:
		return io.EOF
	}
	return nil
}

func (p *parquetRows) next() (row, error) {
	if len(p.pending) == 0 {
		if err := p.refill(); err != nil {
			return row{}, err
		}
	}
	p.row.line++
	if len(p.pending[0]) != len(p.columns) {
		return row{}, faultf(p.row.line, "the Parquet file is damaged")
	}
	for i, v := range p.pending[0] {
		p.row.cells[i] = p.columns[i](v)
	}
	p.pending = p.pending[1:]
	return p.row, nil
}

// parquetDecoder returns the function that makes cells of a column's values.
func parquetDecoder(t parquet.Type) func(parquet.Value) cell {
	number := func(x float64) cell { return cell{typed: true, number: x} }
	unsigned := strings.HasSuffix(t.String(), "false)")
	return func(v parquet.Value) cell {
		switch kind := v.Kind(); {
		case v.IsNull():
			return number(math.NaN())
		case kind == parquet.Double:
			return number(v.Double())
		case kind == parquet.Float:
			return number(float64(v.Float()))
		case kind == parquet.ByteArray:
			return cell{text: string(v.ByteArray()), quoted: true, literal: true}
		case unsigned && kind == parquet.Int32:
			return number(float64(v.Uint32()))
		case unsigned:
			return number(float64(v.Uint64()))
		}
		return number(float64(v.Int64()))
	}
}
