package datafile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"

	"github.com/parquet-go/parquet-go/compress/snappy"
	"github.com/parquet-go/parquet-go/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/plain"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A chunkReader reads one column of a row group, a page at a time.
type chunkReader struct {
	leaf       format.SchemaElement
	codec      format.CompressionCodec
	source     *bufio.Reader
	dictionary pageValues

	values  pageValues // of the open page, without its nulls
	indices []int32    // into values, if they are the dictionary
	defined []uint8    // 0 for each null, if the column may have any
	count   int        // entries in the page, nulls included
	entry   int        // the next of those
	value   int        // the next that is not null
}

// pageValues are numbers or texts.
type pageValues struct {
	numbers []float64
	texts   []string
}

func (v pageValues) len() int { return len(v.numbers) + len(v.texts) }

func newChunkReader(file *io.SectionReader, leaf format.SchemaElement, meta format.ColumnMetaData) *chunkReader {
	start := meta.DataPageOffset
	if meta.DictionaryPageOffset > 0 {
		start = meta.DictionaryPageOffset
	}
	return &chunkReader{leaf: leaf, codec: meta.Codec, source: bufio.NewReader(io.NewSectionReader(file, start, meta.TotalCompressedSize))}
}

func (r *chunkReader) next(c *cell) error {
	for r.entry >= r.count {
		if err := r.readPage(); err != nil {
			return err
		}
	}
	if r.entry++; r.defined != nil && r.defined[r.entry-1] == 0 {
		*c = cell{typed: true, null: true, number: math.NaN()}
		return nil
	}
	at := r.value
	if r.indices != nil {
		if at >= len(r.indices) {
			return errDamaged
		}
		at = int(r.indices[at])
	}
	switch r.value++; {
	case at < 0 || at >= r.values.len():
		return errDamaged
	case r.values.texts != nil:
		*c = cell{text: r.values.texts[at], quoted: true, literal: true}
	default:
		*c = cell{typed: true, number: r.values.numbers[at]}
	}
	return nil
}

func (r *chunkReader) readPage() (err error) {
	defer survive(&err)
	var header format.PageHeader
	if thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(r.source)).Decode(&header) != nil {
		return errDamaged
	}
	// It is read as it comes, so that a damaged size cannot claim memory.
	body, err := io.ReadAll(io.LimitReader(r.source, int64(header.CompressedPageSize)))
	if err != nil || len(body) != int(header.CompressedPageSize) || header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(body) {
		return errDamaged
	}
	var levels []byte
	v1, v2 := header.DataPageHeader.V, header.DataPageHeaderV2.V
	if header.Type == format.DataPageV2 { // its levels are never compressed
		levels, body = body[:v2.DefinitionLevelsByteLength], body[v2.DefinitionLevelsByteLength:]
	}
	if !v2.IsCompressed.Valid || v2.IsCompressed.V {
		if body, err = r.decompress(body); err != nil {
			return err
		}
	}
	switch header.Type {
	case format.DictionaryPage:
		r.dictionary, err = r.decode(format.Plain, body)
	case format.DataPageV2:
		err = r.openPage(int(v2.NumValues), v2.Encoding, levels, body)
	case format.DataPage:
		if r.leaf.RepetitionType.V == format.Optional {
			levels = body[4:][:binary.LittleEndian.Uint32(body)]
			body = body[4+len(levels):]
		}
		err = r.openPage(int(v1.NumValues), v1.Encoding, levels, body)
	}
	return err
}

func (r *chunkReader) decompress(body []byte) ([]byte, error) {
	if len(body) == 0 {
		return body, nil
	}
	switch r.codec {
	case format.Uncompressed:
		return body, nil
	case format.Snappy:
		return new(snappy.Codec).Decode(nil, body)
	case format.Zstd:
		return zstdCodec.Decode(nil, body)
	case format.Gzip:
		unzipped, err := gzip.NewReader(bytes.NewReader(body))
		if err != nil {
			return nil, err
		}
		return io.ReadAll(unzipped)
	}
	return nil, fmt.Errorf("it is compressed with %s; save it with snappy, zstd or gzip", r.codec)
}

// zstdCodec keeps its decoders for further pages.
var zstdCodec zstd.Codec

func (r *chunkReader) openPage(count int, method format.Encoding, levels, body []byte) (err error) {
	r.count, r.entry, r.value, r.defined, r.indices = count, 0, 0, nil, nil
	if r.leaf.RepetitionType.V == format.Optional {
		if r.defined, err = (&rle.Encoding{BitWidth: 1}).DecodeLevels(nil, levels); err != nil || len(r.defined) < count {
			return errDamaged
		}
	}
	if method == format.RLEDictionary || method == format.PlainDictionary { //nolint:staticcheck // older files have it
		r.values = r.dictionary
		r.indices, err = new(rle.DictionaryEncoding).DecodeInt32([]int32{}, body)
		return err
	}
	r.values, err = r.decode(method, body)
	return err
}

func (r *chunkReader) decode(method format.Encoding, body []byte) (pageValues, error) {
	decoder := map[format.Encoding]encoding.Encoding{
		format.Plain: new(plain.Encoding), format.RLE: new(rle.Encoding), format.ByteStreamSplit: new(bytestreamsplit.Encoding),
		format.DeltaBinaryPacked: new(delta.BinaryPackedEncoding), format.DeltaLengthByteArray: new(delta.LengthByteArrayEncoding),
		format.DeltaByteArray: new(delta.ByteArrayEncoding),
	}[method]
	if decoder == nil {
		return pageValues{}, fmt.Errorf("its encoding, %s, is not known", method)
	}
	switch r.leaf.Type.V {
	case format.Double:
		values, err := decoder.DecodeDouble(nil, body)
		return pageValues{numbers: values}, err
	case format.Float:
		values, err := decoder.DecodeFloat(nil, body)
		return widen[float32](values), err
	case format.Int32:
		values, err := decoder.DecodeInt32(nil, body)
		if isUnsigned(r.leaf) {
			return widen[uint32](values), err
		}
		return widen[int32](values), err
	case format.Int64:
		values, err := decoder.DecodeInt64(nil, body)
		if isUnsigned(r.leaf) {
			return widen[uint64](values), err
		}
		return widen[int64](values), err
	case format.Boolean:
		packed, err := decoder.DecodeBoolean(nil, body)
		bits := make([]float64, 8*len(packed))
		for i := range bits {
			bits[i] = float64(packed[i/8] >> (i % 8) & 1)
		}
		return pageValues{numbers: bits}, err
	}
	joined, offsets, err := decoder.DecodeByteArray(nil, body, nil)
	var texts []string
	for i := 1; i < len(offsets); i++ {
		texts = append(texts, string(joined[offsets[i-1]:offsets[i]]))
	}
	return pageValues{texts: texts}, err
}

// widen converts values that are stored as one type, and meant as another, to float64.
func widen[Meant, Stored int32 | uint32 | int64 | uint64 | float32](values []Stored) pageValues {
	wide := make([]float64, len(values))
	for i, x := range values {
		wide[i] = float64(Meant(x))
	}
	return pageValues{numbers: wide}
}
