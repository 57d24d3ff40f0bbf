package datafile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const parquetMagic = "PAR1"

// parquetRows reads the chosen columns of a Parquet file. It uses the library's structures,
// encodings and codecs, but not its top package, which would add a quarter to the start-up of every run.
type parquetRows struct {
	file    *io.SectionReader
	groups  []format.RowGroup // those still to be read
	leaves  []format.SchemaElement
	chosen  []int
	readers []*chunkReader // for the chosen columns of the open row group
	left    int64          // rows in it
	row     row
}

// openParquet reads a regular file in place. Anything else is first read whole from buffered, since
// Parquet starts at the end.
func openParquet(source, buffered io.Reader) (*sheet, error) {
	file, err := randomAccess(source, buffered)
	if err != nil {
		return nil, err
	}
	footer, err := readFooter(file)
	if err != nil || len(footer.Schema) == 0 {
		return nil, faultf(0, "the Parquet file is damaged or cut short")
	}
	p := &parquetRows{file: file, groups: footer.RowGroups}
	s := &sheet{next: p.next, unit: "row", choose: func(columns []int) { p.chosen = columns }}
	nested := 0 // elements still to come that lie within a list or a structure
	for _, element := range footer.Schema[1:] {
		if element.NumChildren.V == 0 {
			h := heading{name: element.Name, content: parquetContent(element)}
			if nested > 0 {
				h.content = foreignType
			}
			s.columns, p.leaves = append(s.columns, h), append(p.leaves, element)
		}
		nested = max(nested-1, 0) + int(element.NumChildren.V)
	}
	p.row.cells = make([]cell, len(s.columns))
	return s, nil
}

func randomAccess(source, buffered io.Reader) (*io.SectionReader, error) {
	if file, ok := source.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(file, 0, info.Size()), nil
		}
	}
	all, err := io.ReadAll(buffered)
	return io.NewSectionReader(bytes.NewReader(all), 0, int64(len(all))), err
}

var errDamaged = errors.New("it is damaged")

// survive turns a panic over damaged bytes, in the library's decoders or in ours, into an error.
func survive(err *error) {
	if recover() != nil {
		*err = errDamaged
	}
}

func readFooter(file *io.SectionReader) (footer format.FileMetaData, err error) {
	defer survive(&err)
	var end [8]byte
	if _, err := file.ReadAt(end[:], file.Size()-8); err != nil {
		return footer, err
	}
	size := int64(binary.LittleEndian.Uint32(end[:]))
	if string(end[4:]) != parquetMagic || size > file.Size()-8 {
		return footer, errDamaged
	}
	encoded := make([]byte, size)
	if _, err := file.ReadAt(encoded, file.Size()-8-size); err != nil {
		return footer, err
	}
	err = thrift.Unmarshal(new(thrift.CompactProtocol), encoded, &footer)
	return footer, err
}

// parquetContent counts dates and decimals as foreign, since their stored integers are not their values.
func parquetContent(e format.SchemaElement) content {
	converted, isConverted := e.ConvertedType.Get()
	_, isInteger := e.LogicalType.Value.(*format.IntType)
	isInteger = isInteger || isConverted && converted >= deprecated.Uint8 && converted <= deprecated.Int64
	switch kind := e.Type.V; {
	case e.RepetitionType.V == format.Repeated || kind == format.Int96 || kind == format.FixedLenByteArray:
	case strings.HasPrefix(e.Name, "__index_level_"): // pandas
		return rowNumbers
	case kind == format.ByteArray && !e.Precision.Valid:
		return words
	case kind != format.ByteArray && (isInteger || !isConverted && e.LogicalType.Value == nil):
		return numbers
	}
	return foreignType
}

func isUnsigned(e format.SchemaElement) bool {
	integer, isInteger := e.LogicalType.Value.(*format.IntType)
	return isInteger && !integer.IsSigned || slices.Contains([]deprecated.ConvertedType{deprecated.Uint32, deprecated.Uint64}, e.ConvertedType.V)
}

func (p *parquetRows) next() (row, error) {
	for p.left <= 0 {
		if len(p.groups) == 0 {
			return row{}, io.EOF
		}
		group := p.groups[0]
		if len(group.Columns) != len(p.leaves) {
			return row{}, faultf(0, "the Parquet file is damaged")
		}
		p.groups, p.left, p.readers = p.groups[1:], group.NumRows, nil
		for _, i := range p.chosen {
			p.readers = append(p.readers, newChunkReader(p.file, p.leaves[i], group.Columns[i].MetaData))
		}
	}
	p.left--
	p.row.line++
	for i, r := range p.readers {
		if err := r.next(&p.row.cells[p.chosen[i]]); err != nil {
			return row{}, faultf(p.row.line, "cannot read Parquet column %s: %v", excerpt(r.leaf.Name), err)
		}
	}
	return p.row, nil
}
