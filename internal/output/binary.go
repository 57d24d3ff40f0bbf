package output

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// raw encodes little-endian float64 values, row after row.
type raw struct{ verbatim }

func startRaw(w io.Writer, _ []Column, _ uint64) (encoder, error) { return raw{verbatim{w}}, nil }

// startNPY writes the header of NumPy's format, version 1.0; raw values follow it. The array has
// one dimension for a single column, and two for more. The npyio library would need it all in memory.
func startNPY(w io.Writer, columns []Column, rows uint64) (encoder, error) {
	shape := fmt.Sprintf("(%d,)", rows)
	if len(columns) > 1 {
		shape = fmt.Sprintf("(%d, %d)", rows, len(columns))
	}
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': %s, }", shape)
	header += strings.Repeat(" ", -(len(magic)+2+len(header)+1)&(alignment-1)) + "\n"
	_, err := w.Write(append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header))), header...))
	return raw{verbatim{w}}, err
}

func (raw) encode(buf []byte, block [][]float64) []byte {
	stride := 8 * len(block)
	start, size := len(buf), stride*len(block[0])
	buf = slices.Grow(buf, size)[:start+size]
	for i, column := range block {
		at := start + 8*i
		for _, x := range column {
			binary.LittleEndian.PutUint64(buf[at:at+8], math.Float64bits(x))
			at += stride
		}
	}
	return buf
}
