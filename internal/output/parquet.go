package output

import (
	"encoding/binary"
	"io"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	parquetMagic = "PAR1"
	// groupBytes is the size of a row group that readers are tuned for.
	groupBytes = 128 << 20
	// heldBytes bounds what waits in memory: the columns after the first, until their row group ends.
	heldBytes = 8 << 20
)

// parquetFile makes a page of each column of a block. Numbers are plain doubles, since random digits
// do not compress, and labels are indices into a dictionary.
//
// It uses the library's structures and encodings, but not its top package, which would add a
// quarter to the start-up of every run and could not encode in parallel.
type parquetFile struct {
	w      io.Writer
	err    error // the first of w
	offset int64 // bytes written so far
	footer format.FileMetaData
	chunks []chunk

	// The open row group:
	rows, start int64
	held        int
}

// A chunk is one column of the open row group.
type chunk struct {
	element    format.SchemaElement
	dictionary []byte // its page, or nil for numbers
	pages      []byte // always empty for the first column, which is written at once
}

func startParquet(w io.Writer, columns []Column, rows uint64) (encoder, error) {
	p := &parquetFile{w: w, footer: format.FileMetaData{Version: 1, NumRows: int64(rows), CreatedBy: "variate"}}
	p.footer.Schema = append(p.footer.Schema, format.SchemaElement{Name: "draws", NumChildren: thrift.New(int32(len(columns)))})
	p.footer.RowGroups = []format.RowGroup{}
	for _, column := range columns {
		c := chunk{element: format.SchemaElement{Name: column.Name, Type: thrift.New(format.Double), RepetitionType: thrift.New(format.Required)}}
		if column.Labels != nil {
			c.element.Type, c.element.ConvertedType = thrift.New(format.ByteArray), thrift.New(deprecated.UTF8)
			c.dictionary = dictionaryPage(column.Labels)
		}
		p.chunks, p.footer.Schema = append(p.chunks, c), append(p.footer.Schema, c.element)
	}
	p.put([]byte(parquetMagic))
	p.start = p.offset
	return p, p.err
}

func dictionaryPage(labels []string) []byte {
	var body []byte
	for _, label := range labels {
		body = append(binary.LittleEndian.AppendUint32(body, uint32(len(label))), label...)
	}
	header := format.PageHeader{Type: format.DictionaryPage}
	header.DictionaryPageHeader.Set(format.DictionaryPageHeader{NumValues: int32(len(labels)), Encoding: format.Plain})
	return append(pageHeader(header, len(body)), body...)
}

func pageHeader(header format.PageHeader, size int) []byte {
	header.UncompressedPageSize, header.CompressedPageSize = int32(size), int32(size)
	encoded, _ := thrift.Marshal(new(thrift.CompactProtocol), &header) // only a wrong type could fail
	return encoded
}

func dataPageHeader(values int, encoding format.Encoding, size int) []byte {
	header := format.PageHeader{Type: format.DataPage}
	header.DataPageHeader.Set(format.DataPageHeader{
		NumValues: int32(values), Encoding: encoding, DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
	})
	return pageHeader(header, size)
}

// encode appends the pages, each after its length.
func (p *parquetFile) encode(buf []byte, block [][]float64) []byte {
	for i, column := range block {
		buf = append(buf, 0, 0, 0, 0)
		start := len(buf)
		if p.chunks[i].dictionary == nil {
			buf = raw{}.encode(append(buf, dataPageHeader(len(column), format.Plain, 8*len(column))...), block[i:i+1])
		} else {
			indices := make([]int32, len(column))
			for row, index := range column {
				indices[row] = int32(index)
			}
			body, _ := new(rle.DictionaryEncoding).EncodeInt32(nil, indices) // it picks a width that fits
			buf = append(append(buf, dataPageHeader(len(column), format.RLEDictionary, len(body))...), body...)
		}
		binary.LittleEndian.PutUint32(buf[start-4:], uint32(len(buf)-start))
	}
	return buf
}

func (p *parquetFile) write(encoded []byte, block [][]float64) error {
	if p.rows == 0 {
		p.put(p.chunks[0].dictionary)
	}
	for i := range p.chunks {
		page := encoded[4:][:binary.LittleEndian.Uint32(encoded)]
		encoded = encoded[4+len(page):]
		if i == 0 {
			p.put(page)
		} else {
			p.chunks[i].pages = append(p.chunks[i].pages, page...)
			p.held += len(page)
		}
	}
	// Labels take so little room that a group's rows, which some readers count in 32 bits, need a bound of their own.
	if p.rows += int64(len(block[0])); p.held >= heldBytes || p.offset-p.start >= groupBytes || p.rows >= groupBytes/8 {
		p.endGroup()
	}
	return p.err
}

func (p *parquetFile) endGroup() {
	group := format.RowGroup{NumRows: p.rows, FileOffset: p.start, Ordinal: int16(len(p.footer.RowGroups))}
	for i := range p.chunks {
		c := &p.chunks[i]
		if i > 0 {
			p.put(c.dictionary)
			p.put(c.pages)
			c.pages = c.pages[:0]
		}
		size := p.offset - p.start
		meta := format.ColumnMetaData{
			Type: c.element.Type.V, Encoding: []format.Encoding{format.Plain}, PathInSchema: []string{c.element.Name}, NumValues: p.rows,
			TotalUncompressedSize: size, TotalCompressedSize: size, DataPageOffset: p.start + int64(len(c.dictionary)),
		}
		if c.dictionary != nil {
			meta.Encoding, meta.DictionaryPageOffset = append(meta.Encoding, format.RLEDictionary), p.start
		}
		group.Columns, group.TotalByteSize = append(group.Columns, format.ColumnChunk{MetaData: meta}), group.TotalByteSize+size
		p.start = p.offset
	}
	p.footer.RowGroups, p.rows, p.held = append(p.footer.RowGroups, group), 0, 0
}

func (p *parquetFile) finish() error {
	if p.rows > 0 {
		p.endGroup()
	}
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &p.footer)
	if err != nil {
		return err
	}
	p.put(append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), parquetMagic...))
	return p.err
}

func (p *parquetFile) put(data []byte) {
	if p.err == nil && len(data) > 0 {
		_, p.err = p.w.Write(data)
		p.offset += int64(len(data))
	}
}
