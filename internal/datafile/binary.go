package datafile

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	npyMagic = "\x93NUMPY"
	// maxArrayColumns and maxNPYHeader keep a damaged header from asking for all memory.
	maxArrayColumns = 1 << 16
	maxNPYHeader    = 1 << 16
)

// An array is rows of binary numbers of one type.
type array struct {
	r      io.Reader
	size   int // of one number, in bytes
	decode func([]byte) float64
	width  int
	rows   int // as the header says, or -1 if there is none
}

// looksRaw reports whether head is float64 values, which have no mark of their own: it is no text,
// and most values are of a size that data has. Of random bytes, a quarter would be.
func looksRaw(head []byte) bool {
	if len(head)%8 != 0 || !hasControls(head) || mostlyASCII(head, 2, 1) || mostlyASCII(head, 4, 3) {
		return false
	}
	plausible := 0
	for word := range slices.Chunk(head, 8) {
		if size := math.Abs(rawValue(word)); size == 0 || size > 0x1p-256 && size < 0x1p256 {
			plausible++
		}
	}
	return 4*plausible >= 3*len(head)/8
}

func rawValue(b []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(b)) }

func openRaw(r io.Reader, width int, declared bool) *sheet {
	s := array{r: r, size: 8, decode: rawValue, width: width, rows: -1}.sheet()
	if !declared {
		s.notes = func() []string { return []string{"it is not text, and was read as raw float64 values"} }
	}
	return s
}

// openNPY reads NumPy's format as a stream. The npyio library would first allocate all that the header claims.
func openNPY(r *bufio.Reader) (*sheet, error) {
	header, err := readNPYHeader(r)
	if err != nil {
		return nil, err
	}
	kind := regexp.MustCompile(`'descr':\s*'([<>|=])([fiub])(\d)'`).FindStringSubmatch(header)
	shape := regexp.MustCompile(`'shape':\s*\((\d*)L?,?\s*(\d*)L?,?\s*\)`).FindStringSubmatch(header)
	if kind == nil || npyDecoder(kind[1], kind[2]+kind[3]) == nil {
		return nil, faultf(0, "the array does not hold plain numbers; save it with .astype(float)")
	}
	if shape == nil {
		return nil, faultf(0, "the array has more than two dimensions; save it with .ravel()")
	}
	a := array{r: r, size: int(kind[3][0] - '0'), decode: npyDecoder(kind[1], kind[2]+kind[3])}
	rows, errRows := strconv.Atoi(cmp.Or(shape[1], "1"))
	width, errWidth := strconv.Atoi(cmp.Or(shape[2], "1"))
	if a.rows, a.width = rows, width; rows == 1 && width > 3 { // a row vector; no kind of file needs so many columns
		a.rows, a.width = width, 1
	}
	if errRows != nil || errWidth != nil || a.width > maxArrayColumns || a.width == 0 {
		return nil, faultf(0, "the array's shape is (%s, %s); each row must be one observation", shape[1], shape[2])
	}
	if a.width > 1 && regexp.MustCompile(`'fortran_order':\s*True`).MatchString(header) {
		if a.r, err = a.byRows(); err != nil {
			return nil, err
		}
	}
	return a.sheet(), nil
}

func readNPYHeader(r io.Reader) (string, error) {
	damaged := faultf(0, "the npy header is damaged")
	var start [len(npyMagic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil {
		return "", damaged
	}
	var length [4]byte
	lengthBytes := 4
	if version := start[len(npyMagic)]; version == 1 {
		lengthBytes = 2
	}
	if _, err := io.ReadFull(r, length[:lengthBytes]); err != nil {
		return "", damaged
	}
	header := make([]byte, min(binary.LittleEndian.Uint32(length[:]), maxNPYHeader))
	if _, err := io.ReadFull(r, header); err != nil || !strings.HasSuffix(strings.TrimSpace(string(header)), "}") {
		return "", damaged
	}
	return string(header), nil
}

// npyDecoder returns nil for a type that it does not know.
func npyDecoder(endian, kind string) func([]byte) float64 {
	var order binary.ByteOrder = binary.LittleEndian
	if endian == ">" {
		order = binary.BigEndian
	}
	return map[string]func([]byte) float64{
		"f8": func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) },
		"f4": func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) },
		"i8": func(b []byte) float64 { return float64(int64(order.Uint64(b))) },
		"i4": func(b []byte) float64 { return float64(int32(order.Uint32(b))) },
		"i2": func(b []byte) float64 { return float64(int16(order.Uint16(b))) },
		"i1": func(b []byte) float64 { return float64(int8(b[0])) },
		"u8": func(b []byte) float64 { return float64(order.Uint64(b)) },
		"u4": func(b []byte) float64 { return float64(order.Uint32(b)) },
		"u2": func(b []byte) float64 { return float64(order.Uint16(b)) },
		"u1": func(b []byte) float64 { return float64(b[0]) },
		"b1": func(b []byte) float64 { return float64(b[0]) },
	}[kind]
}

// byRows reorders an array that was saved column by column.
func (a array) byRows() (io.Reader, error) {
	columns, err := io.ReadAll(a.r)
	if err != nil {
		return nil, err
	}
	if len(columns)/(a.size*a.width) < a.rows {
		return nil, faultf(0, "the file is cut short: it should have %s", plural(a.rows, "row"))
	}
	rows := make([]byte, 0, len(columns))
	for row := range a.rows {
		for column := range a.width {
			rows = append(rows, columns[(column*a.rows+row)*a.size:][:a.size]...)
		}
	}
	return bytes.NewReader(rows), nil
}

func (a array) sheet() *sheet {
	s := &sheet{columns: slices.Repeat([]heading{{content: numbers}}, a.width), unit: "row"}
	buf, r := make([]byte, a.size*a.width), row{cells: slices.Repeat([]cell{{typed: true}}, a.width)}
	s.next = func() (row, error) {
		_, err := io.ReadFull(a.r, buf)
		switch {
		case r.line == a.rows && err == nil:
			return row{}, faultf(0, "there is more after the array's %s; were files joined?", plural(a.rows, "row"))
		case r.line == a.rows:
			return row{}, io.EOF
		case err == nil:
		case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) && a.rows >= 0:
			return row{}, faultf(r.line+1, "the file is cut short")
		default:
			return row{}, err
		}
		for i := range r.cells {
			r.cells[i].number = a.decode(buf[i*a.size:])
		}
		r.line++
		return r, nil
	}
	return s
}
