package datafile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// sniffBytes is how much of a file is looked at to tell its kind and encoding.
const sniffBytes = 4096

// A sheet is a file of any kind, seen as rows of cells.
type sheet struct {
	columns []heading
	// next returns the next row, which is valid until the next call, or io.EOF.
	next func() (row, error)
	// choose, if not nil, is told the only columns whose cells will be looked at.
	choose func(columns []int)
	// shareRead, if not nil, returns how far reading has come.
	shareRead func() float64
	// unit is what rows are counted in, if not lines.
	unit string
	// decimal is the mark that the kind of file makes likely, or 0.
	decimal byte
	// notes, if not nil, says at the end what was skipped or assumed.
	notes func() []string
}

// A heading describes a column.
type heading struct {
	name    string
	content content
}

// content is what the first rows of a column hold.
type content int

const (
	blank content = iota
	numbers
	words
	rowNumbers  // the index that pandas and R write in front
	foreignType // dates and the like, in a file that has types
)

type row struct {
	line  int
	cells []cell
}

// A cell is text, or a number from a file that has types.
type cell struct {
	text    string
	quoted  bool
	literal bool // no apostrophe was put in front for the sake of spreadsheets
	typed   bool
	null    bool // typed, with NaN for its number
	number  float64
}

// A request is a file and the columns that are wanted of it.
type request struct {
	File
	roles []role
}

func (f File) name() string {
	if f.Path == "-" {
		return "standard input"
	}
	return f.Path
}

func (f File) read(roles ...role) (*Data, error) {
	name := f.name()
	data, err := request{f, roles}.read()
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.File = name
		return nil, fault
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	for i, note := range data.Notes {
		data.Notes[i] = name + ": " + note
	}
	return data, nil
}

func (q request) read() (*Data, error) {
	source := q.Stdin
	if q.Path != "-" {
		file, err := Open(q.Path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		source = file
	} else if source == nil {
		return nil, faultf(0, "cannot be read here; name a file")
	}
	s, err := q.open(source)
	if err != nil {
		return nil, err
	}
	if file, ok := source.(*os.File); ok && s.choose == nil { // a sheet that picks columns jumps about
		s.shareRead = func() float64 { return shareRead(file) }
	}
	return q.collect(s)
}

// shareRead returns how much of a regular file has been read, or 1 if that cannot be told.
func shareRead(file *os.File) float64 {
	info, errStat := file.Stat()
	at, errSeek := file.Seek(0, io.SeekCurrent)
	if errStat != nil || errSeek != nil || at <= 0 || at > info.Size() {
		return 1
	}
	return float64(at) / float64(info.Size())
}

// Open opens a file that the user named. A name that leads to no file is an [Error].
func Open(path string) (*os.File, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &Error{File: path, Problem: "no such file"}
	case err == nil && info.IsDir():
		return nil, &Error{File: path, Problem: "is a folder, not a file"}
	}
	return os.Open(path)
}

// foreign maps the first bytes of files that we do not read to what they are.
var foreign = [][2]string{
	{"PK\x03\x04", "a spreadsheet workbook or a zip archive"},
	{"\xD0\xCF\x11\xE0", "an Excel workbook"},
	{"\x89HDF", "an HDF5 file"},
	{"\x89PNG", "a picture"},
	{"%PDF-", "a PDF document"},
	{"ARROW1", "an Arrow file"},
}

func (q request) open(source io.Reader) (*sheet, error) {
	r, head, err := peek(source)
	if err != nil {
		return nil, err
	}
	extension := strings.ToLower(filepath.Ext(q.Path))
	namedRaw := extension == ".f64" || extension == ".bin"
	if !namedRaw && bytes.HasPrefix(head, []byte("\x1F\x8B\x08")) {
		if source, err = gzip.NewReader(r); err == nil {
			r, head, err = peek(unpacked{source})
		}
		if err != nil {
			return nil, faultf(0, "the gzip file is damaged")
		}
	}
	for _, kind := range foreign {
		if bytes.HasPrefix(head, []byte(kind[0])) {
			return nil, faultf(0, "this is %s; save the data as CSV", kind[1])
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte(npyMagic)):
		return openNPY(r)
	case bytes.HasPrefix(head, []byte(parquetMagic)) && hasControls(head):
		return openParquet(source, r)
	case extension == ".f64" && !isPlainText(head), looksRaw(head):
		return openRaw(r, len(q.roles), namedRaw), nil
	}
	lines, err := newLineReader(r, head)
	if err != nil {
		return nil, err
	}
	return q.openText(lines)
}

func peek(source io.Reader) (*bufio.Reader, []byte, error) {
	r := bufio.NewReaderSize(source, chunkBytes)
	head, err := r.Peek(sniffBytes)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return r, head, err
}

// unpacked turns the failures of a decompressor into faults of the file.
type unpacked struct{ io.Reader }

func (u unpacked) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = faultf(0, "the gzip file is damaged or cut short")
	}
	return n, err
}
